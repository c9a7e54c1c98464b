import type { Content, FromView } from "../src/layout-view/messages";
import { byId } from "./elements";

const RUN = "Run with these bytes";

/** Sets up the buttons that run the code, and gives the function that brings them up to date. */
export function runControls(post: (message: FromView) => void): (content: Content) => void {
  const run = byId("run", HTMLButtonElement);
  const leave = byId("leave-run", HTMLButtonElement);
  const offer = byId("offer", HTMLElement);
  for (const button of [run, byId("offered-run", HTMLButtonElement)]) {
    button.addEventListener("click", () => {
      post({ kind: "run" });
    });
  }
  leave.addEventListener("click", () => {
    post({ kind: "leave run" });
  });

  return ({ run: state, isIncomplete = false }) => {
    run.disabled = state === "running";
    run.textContent = state === "shown" ? "Run again" : RUN;
    leave.hidden = state === undefined;
    leave.textContent = state === "running" ? "Stop" : "Back to analysis";
    offer.hidden = !isIncomplete || state !== undefined;
  };
}
