// Usage: node test/editor/photograph-run.js [output.png [theme]]
// Photographs the layout view after it has run a published parser on a real file, for the docs.
import { readFileSync, symlinkSync } from "node:fs";
import { Workspace } from "../language-server/support/workspace.js";
import { installed } from "../real-code/parsers/install.js";
import { LayoutView } from "./layout-view.js";
import setup from "./setup.js";
import { VsCode } from "./vscode.js";

const SCRIPT = `import { readFileSync } from "node:fs";
import exif from "exif-parser";

console.log(exif.create(readFileSync(process.argv[2])).parse().tags);
`;

const [path = "docs/images/layout-run.png", theme = "Dark Modern"] = process.argv.slice(2);
const workspace = new Workspace({
  "parse.mjs": SCRIPT,
  "photo.jpg": readFileSync("test/real-code/parsers/samples/exif.jpg"),
});
symlinkSync(`${installed("exif", ["exif-parser@0.1.12"])}/node_modules`, workspace.path("node_modules"));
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
  await code.openFolder(workspace, "parse.mjs");
  await code.run("View: Toggle Primary Side Bar Visibility");
  await view.showAt("parse.mjs", SCRIPT, "exif.create");
  await view.applyTo(workspace.path("photo.jpg"));
  await view.frame.getByRole("button", { name: "Run with these bytes" }).first().click();
  await view.frame.locator(".run", { hasText: "01 0F" }).first().click();
  await code.page.mouse.move(0, 0);
  await code.page.waitForTimeout(5000);
  await code.page.locator(".part.editor").screenshot({ path });
} finally {
  await code.stop();
  workspace.remove();
}
