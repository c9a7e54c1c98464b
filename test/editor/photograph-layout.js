// Usage: node test/editor/photograph-layout.js [output.png [theme]]
// Photographs the layout view on a real WAV file, for the docs.
import { readFileSync } from "node:fs";
import { Workspace } from "../language-server/support/workspace.js";
import { LayoutView } from "./layout-view.js";
import setup from "./setup.js";
import { VsCode } from "./vscode.js";

const [path = "docs/images/layout-view.png", theme = "Dark Modern"] = process.argv.slice(2);
const text = readFileSync("examples/layouts/wav.js", "utf8").replace(/^.*\n/, "");
const workspace = new Workspace({ "wav.js": text, "tone.wav": readFileSync("examples/records/tone.wav") });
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
  await code.start({ settings, pageOptions: { viewport: { width: 1440, height: 680 }, deviceScaleFactor: 1.5 } });
  await code.openFolder(workspace, "wav.js");
  await code.run("View: Toggle Primary Side Bar Visibility");
  await view.showAt("wav.js", text, "bytes)");
  await view.applyTo(workspace.path("tone.wav"));
  await view.row("sampleRate").click();
  await code.page.mouse.move(0, 0);
  await code.page.waitForTimeout(2000);
  await code.page.locator(".part.editor").screenshot({ path });
} finally {
  await code.stop();
  workspace.remove();
}
