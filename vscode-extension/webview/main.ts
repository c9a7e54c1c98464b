import type { Content, Controls, FromView, Saved, ToView } from "../src/layout-view/messages";
import { byId, element } from "./elements";
import { runControls } from "./running";
import { Section } from "./section";

declare function acquireVsCodeApi(): { postMessage(message: FromView): void; setState(state: Saved): void };

const NO_RECORDS = "A record is what the code reads or writes through one DataView, Buffer, byte array or reader.";

const extension = acquireVsCodeApi();
const records = byId("records", HTMLElement);
const hex = byId("hex", HTMLTextAreaElement);
const at = byId("at", HTMLInputElement);
const given = byId("given", HTMLInputElement);
const hexadecimal = byId("hexadecimal", HTMLInputElement);
const wholeFile = byId("whole-file", HTMLInputElement);
const buttons = {
  "choose file": byId("choose", HTMLButtonElement),
  clear: byId("clear", HTMLButtonElement),
  copy: byId("copy", HTMLButtonElement),
};

const drawRunControls = runControls((message) => {
  extension.postMessage(message);
});

let sections: Section[] = [];
let drawnTables = "";

function draw({ tables, status, error = "", hasSample }: Content): void {
  byId("status", HTMLElement).textContent = status;
  byId("error", HTMLElement).textContent = error;
  buttons.clear.disabled = !hasSample;
  buttons.copy.disabled = tables.length === 0;
  // Most edits to the code change nothing here, and drawing again would drop the user's text selection.
  const json = JSON.stringify(tables);
  if (json === drawnTables) return;
  drawnTables = json;

  const states = sections.map(({ state }) => state);
  sections = tables.map((table, index) => {
    return new Section(table, (field, takesFocus, isElsewhere) => {
      extension.postMessage({ kind: "reveal", table: index, field, takesFocus, isElsewhere });
    });
  });
  const roots = sections.map(({ root }) => root);
  records.replaceChildren(...(roots.length > 0 ? roots : [element("p", { className: "note" }, [NO_RECORDS])]));
  for (const [index, section] of sections.entries()) section.state = states[index] ?? section.state;
}

function setControls(controls: Controls): void {
  hex.value = controls.hex;
  at.value = controls.at;
  given.value = controls.given;
  hexadecimal.checked = controls.isHexadecimal;
  wholeFile.checked = controls.isWholeFile;
}

for (const control of [hex, at, given, hexadecimal, wholeFile]) {
  control.addEventListener("input", () => {
    const controls = {
      hex: hex.value,
      at: at.value,
      given: given.value,
      isHexadecimal: hexadecimal.checked,
      isWholeFile: wholeFile.checked,
    };
    extension.postMessage({ kind: "controls", controls });
  });
}

for (const kind of ["choose file", "clear", "copy"] as const) {
  buttons[kind].addEventListener("click", () => {
    extension.postMessage({ kind });
  });
}

window.addEventListener("message", ({ data: { content, controls, saved } }: MessageEvent<ToView>) => {
  extension.setState(saved);
  if (controls) setControls(controls);
  draw(content);
  drawRunControls(content);
});

extension.postMessage({ kind: "ready" });
