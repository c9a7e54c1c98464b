// Usage: node test/editor/screenshots.js [name...]
// Photographs each kind of hover in VS Code, for the docs.
import { fileURLToPath } from "node:url";
import { HOVER_SAMPLES } from "../language-server/support/samples.js";
import { Workspace } from "../language-server/support/workspace.js";
import setup from "./setup.js";
import { VsCode } from "./vscode.js";

const MARGIN = 12;
const SETTINGS = {
  "editor.minimap.enabled": false,
  "editor.lightbulb.enabled": "off",
  "editor.hover.above": false,
  "editor.stickyScroll.enabled": false,
  "editor.renderLineHighlight": "none",
  "editor.occurrencesHighlight": "off",
  "editor.lineNumbersMinChars": 2,
  "breadcrumbs.enabled": false,
  // The syntax server marks TypeScript's own line in a hover as "loading".
  "typescript.tsserver.useSyntaxServer": "never",
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(HOVER_SAMPLES);
const workspace = new Workspace(Object.fromEntries(names.map((name) => [`${name}.js`, HOVER_SAMPLES[name].code])));
const code = new VsCode();

async function photograph(name) {
  const { code: text, at } = HOVER_SAMPLES[name];
  await code.openFile(`${name}.js`);
  await code.goTo(text, at);
  const hover = await code.showHover();
  await hover.getByText("Loading...").waitFor({ state: "detached" });
  await code.page.waitForTimeout(1000);
  const editor = await code.page.locator(".editor-instance").boundingBox();
  const spans = await code.page.locator(".editor-instance .view-line > span").all();
  const boxes = await Promise.all([hover, ...spans].map((element) => element.boundingBox()));
  const width = Math.max(...boxes.map((box) => box.x + box.width)) + MARGIN - editor.x;
  const height = Math.max(...boxes.map((box) => box.y + box.height)) + MARGIN - editor.y;
  const path = fileURLToPath(new URL(`../../docs/images/hover-${name}.png`, import.meta.url));
  await code.page.screenshot({ path, clip: { x: editor.x, y: editor.y, width, height } });
  await code.page.keyboard.press("Escape");
}

try {
  setup();
  await code.start({
    settings: SETTINGS,
    pageOptions: { viewport: { width: 1500, height: 1800 }, deviceScaleFactor: 1.5 },
  });
  await code.openFolder(workspace, `${names[0]}.js`);
  for (const name of names) await photograph(name);
} finally {
  await code.stop();
  workspace.remove();
}
