// Usage: node test/editor/photograph-layout.js [wav|sensor [output.png [theme]]]
// Photographs the layout view on a real WAV file or on a sensor's payload, for the docs.
import { readFileSync } from "node:fs";
import { Workspace } from "../language-server/support/workspace.js";
import { LayoutView } from "./layout-view.js";
import setup from "./setup.js";
import { VsCode } from "./vscode.js";

const [example = "wav", given, theme = "Dark Modern"] = process.argv.slice(2);
const isSensor = example === "sensor";
const path = given ?? `docs/images/layout-view${isSensor ? "-sensor" : ""}.png`;
const file = `${example}.js`;
const text = readFileSync(`examples/layouts/${file}`, "utf8").replace(/^.*\n/, "");
const workspace = new Workspace({ [file]: text, "tone.wav": readFileSync("examples/records/tone.wav") });
const code = new VsCode();
const view = new LayoutView(code);

try {
  setup();
  const settings = {
    "workbench.colorTheme": theme,
    "editor.minimap.enabled": false,
    "editor.fontSize": 13,
    "breadcrumbs.enabled": false,
  };
  await code.start({
    settings,
    pageOptions: { viewport: { width: 1440, height: isSensor ? 520 : 680 }, deviceScaleFactor: 1.5 },
  });
  await code.openFolder(workspace, file);
  await code.run("View: Toggle Primary Side Bar Visibility");
  await view.showAt(file, text, isSensor ? "bytes," : "bytes)");
  if (isSensor) {
    await view.frame.getByLabel("Hex bytes").fill("CB F6 FF 38 02 5C 81");
    await view.frame.getByLabel("Values that are not in the bytes").fill("fPort=2");
    await view.row("model").waitFor({ state: "detached" });
  } else {
    await view.applyTo(workspace.path("tone.wav"));
  }
  await view.row(isSensor ? "uint14" : "sampleRate").click();
  await code.page.mouse.move(0, 0);
  await code.page.waitForTimeout(2000);
  await code.page.locator(".part.editor").screenshot({ path });
} finally {
  await code.stop();
  workspace.remove();
}
