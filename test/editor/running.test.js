import { existsSync, readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { Workspace } from "../language-server/support/workspace.js";
import { LayoutView } from "./layout-view.js";
import { VsCode } from "./vscode.js";

const MAIN = `import { appendFileSync } from "node:fs";
import { HANDLERS } from "./handlers.ts";
appendFileSync(new URL("runs", import.meta.url), "x");

export function decode(bytes) {
  const items = [];
  for (let at = 0; at < bytes.length; at += 3) {
    const tag = bytes[at];
    items.push(HANDLERS.get(tag)(bytes, at + 1));
  }
  return items;
}

export const version = (buffer) => new DataView(buffer).getUint16(0, true);
`;
const HANDLERS = `type Handler = (bytes: Buffer, at: number) => object;

export const HANDLERS = new Map<number, Handler>();
HANDLERS.set(1, (bytes, at) => ({ temperature: bytes.readInt16BE(at) / 100 }));
HANDLERS.set(2, (bytes, at) => ({ pressure: bytes[at] | (bytes[at + 1] << 8) }));
`;
const SCRIPT = `const bytes = require("node:fs").readFileSync(process.argv[2]);
const header = { riff: bytes.toString("ascii", 0, 4), rate: bytes.readUInt32LE(24) };
while (process.argv[2].endsWith(".bin"));
`;

const code = new VsCode();
const view = new LayoutView(code);
const workspace = new Workspace({
  "main.mjs": MAIN,
  "handlers.ts": HANDLERS,
  "script.cjs": SCRIPT,
  "tone.wav": readFileSync("examples/records/tone.wav"),
});
const runCount = () => (existsSync(workspace.path("runs")) ? readFileSync(workspace.path("runs")).length : 0);
const paste = (hex) => view.frame.getByLabel("Hex bytes").fill(hex);
const button = (name) => view.frame.getByRole("button", { name });
const status = (text) => view.frame.getByRole("status").filter({ hasText: text }).waitFor();
const alert = (text) => view.frame.getByRole("alert").filter({ hasText: text }).waitFor();
const fields = async () => (await view.rows()).map((cells) => cells.slice(0, 5).join(" "));

beforeAll(async () => {
  await code.start({ trustsEverything: false });
  await code.openFolder(workspace, "main.mjs");
});

afterEach(({ task }) => code.photographIfFailed(task));

afterAll(async () => {
  await code.stop();
  workspace.remove();
});

test("the view offers a run where analysis gave up, but runs nothing in Restricted Mode", async () => {
  await view.showAt("main.mjs", MAIN, "bytes) {");
  await paste("01 FF 38 02 F5 03");
  await status("the pasted hex");
  await view.frame.locator("#offer").getByRole("button", { name: "Run with these bytes" }).click();
  await alert("Restricted Mode");
  expect(runCount()).toBe(0);
});

test("once trusted, the button runs the function, and a byte leads to the line that read it", async () => {
  await code.run("Workspaces: Manage Workspace Trust");
  await code.page.locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust$/ }).click();
  await code.page.getByText("You trust this folder").first().waitFor();
  await code.page.keyboard.press("Escape");
  await view.showAt("main.mjs", MAIN, "bytes) {");
  await paste("01 FF 38 02 F5 03");
  expect(runCount()).toBe(0);

  await button("Run with these bytes").first().click();
  await status("Ran main.mjs");
  expect(await fields()).toEqual([
    "0 1 uint8 tag 1",
    "1 2 int16 BE temperature -200",
    "3 1 uint8 tag 2",
    "4 2 uint16 LE pressure 1013",
  ]);
  await view.frame.locator(".run", { hasText: "F5 03" }).click();
  await code.page.locator('.monaco-editor[data-uri$="/handlers.ts"]').waitFor();
  await code.page.locator(".tab", { hasText: "handlers.ts" }).click();
  await code.page.getByText(/^Ln 5, Col 77/).waitFor({ state: "attached" });
  expect(runCount()).toBe(1);
});

test("an edit, a hover and other bytes run nothing, and unsaved code is not run", async () => {
  await code.openFile("main.mjs");
  await code.goTo(MAIN, "getUint16");
  await code.showHover();
  await code.page.keyboard.press("Escape");
  await code.goTo(MAIN, "return items");
  await code.page.keyboard.type(" ");
  await status("The code has changed since");
  await button("Run again").click();
  await alert("Save main.mjs first");
  await code.run("View: Focus First Editor Group");
  await code.run("File: Revert File");
  await paste("01 FF");
  await status("applied to the pasted hex");
  expect(runCount()).toBe(1);
});

test("a program that throws shows the read that failed", async () => {
  await button("Run with these bytes").first().click();
  await view.frame.getByText("The program threw: RangeError").waitFor();
  expect(await fields()).toEqual(["0 1 uint8 tag 1", "1 2 int16 BE (failed) past the end"]);
  await button("Back to analysis").click();
  await status("applied to the pasted hex");
});

test("a script is run on a file, and can be stopped", async () => {
  await view.showAt("script.cjs", SCRIPT, "bytes =");
  await view.applyTo(workspace.path("tone.wav"));
  await button("Run with these bytes").first().click();
  await status("Ran script.cjs on tone.wav");
  expect(await fields()).toEqual(['0 4 text riff "RIFF"', "24 4 uint32 LE rate 8000"]);
  await view.frame.locator("tr.gap", { hasText: "not read" }).first().waitFor();

  await paste("00".repeat(28));
  await status("the pasted hex");
  await button("Run with these bytes").first().click();
  await status("Running script.cjs");
  await button("Stop").click();
  await status("applied to the pasted hex");
});
