import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { Workspace } from "../language-server/support/workspace.js";
import { LayoutView } from "./layout-view.js";
import { REAL_FILES } from "./real-files.js";
import { VsCode } from "./vscode.js";

const HEADER = `export function header(buffer) {
  const view = new DataView(buffer);
  const width = view.getUint16(0, true);
  const depth = view.getInt16(18, false);
  return { width, depth };
}
`;
const PNG = REAL_FILES.find(({ parser }) => parser === "png.js");
const MARKUP = "<img src=x><b>b</b>";
const HOSTILE = `require("node:fs").writeFileSync(__dirname + "/ran", "");
exports.read = (bytes) => ({ ${JSON.stringify(MARKUP)}: bytes.readUInt16LE(0), note: bytes.toString("utf8", 2, ${2 + MARKUP.length}) });
`;

const code = new VsCode();
const view = new LayoutView(code);
const workspace = new Workspace({
  "header.js": HEADER,
  "edited.js": HEADER,
  "both.js": PNG.code + HEADER,
  "hostile.js": HOSTILE,
  "sample.bin": Uint8Array.of(1, 0),
  ...Object.fromEntries(REAL_FILES.map(({ parser, code }) => [parser, code])),
  ...Object.fromEntries(REAL_FILES.map(({ file }) => [path.basename(file), readFileSync(file)])),
});
const paste = (hex) => view.frame.getByLabel("Hex bytes").fill(hex);
const cursor = (line, column) => code.page.getByText(`Ln ${line}, Col ${column}`).waitFor({ state: "attached" });

beforeAll(async () => {
  await code.start({ pageOptions: { permissions: ["clipboard-read", "clipboard-write"] } });
  await code.openFolder(workspace, "header.js");
});

afterEach(({ task }) => code.photographIfFailed(task));

afterAll(async () => {
  await code.stop();
  workspace.remove();
});

test("the link in a hover opens the record, in decimal or hexadecimal", async () => {
  await code.goTo(HEADER, "view =");
  await (await code.showHover()).getByText("Show layout").click();
  await expect
    .poll(() => view.rows())
    .toEqual([
      ["0", "2", "uint16 LE", "width"],
      ["18", "2", "int16 BE", "depth"],
    ]);
  // The hover may still lie over the view.
  await code.run("View: Focus First Editor Group");
  await code.page.keyboard.press("Escape");
  await view.frame.getByLabel("Hex offsets").check();
  await expect.poll(async () => (await view.rows())[1][0]).toBe("0x12");
  await view.frame.getByLabel("Hex offsets").uncheck();
});

test("pasted hex gives values, marks a field past the end, and is copied as Markdown", async () => {
  await view.showAt("header.js", HEADER, "view =");
  await paste("00 01 ff");
  await view.frame.getByLabel("Start at offset").fill("1");
  await expect
    .poll(() => view.rows())
    .toEqual([
      ["1", "2", "uint16 LE", "width", "65281", "511", "-255"],
      ["19", "2", "int16 BE", "depth", "past the end", "", ""],
    ]);
  await view.frame.getByRole("button", { name: "Copy as Markdown" }).click();
  await expect
    .poll(() => code.page.evaluate(() => navigator.clipboard.readText()))
    .toContain("| 1 | 2 | uint16 LE | width | 65281 |");

  await paste("0g");
  await view.frame.getByRole("alert").filter({ hasText: "is not hex" }).waitFor();
  await view.frame.getByRole("button", { name: "Clear" }).click();
  await expect.poll(async () => (await view.rows())[0]).toEqual(["0", "2", "uint16 LE", "width"]);
});

test("the keyboard reaches each row, picks out its bytes and jumps to its code, as a click does", async () => {
  await view.showAt("header.js", HEADER, "view =");
  await paste(`${"00".repeat(18)}abcd`);
  await view.frame.locator(".dump").waitFor();
  await view.frame.getByRole("button", { name: "Copy as Markdown" }).press("Tab");
  await code.page.keyboard.press("ArrowDown");
  await expect.poll(() => view.frame.locator(".run.selected").allTextContents()).toEqual(["AB CD", ".."]);
  await code.page.keyboard.press("Enter");
  await cursor(4, 41);

  await view.row("width").click();
  await code.run("View: Focus First Editor Group");
  await cursor(3, 40);
});

test("it follows edits to the code and to the sample, and stays while a line is half typed", async () => {
  await view.showAt("edited.js", HEADER, "view =");
  await view.applyTo(workspace.path("sample.bin"));
  await expect.poll(() => view.values()).toMatchObject({ width: ["1"] });
  workspace.write("sample.bin", Uint8Array.of(2, 0));
  await expect.poll(() => view.values()).toMatchObject({ width: ["2"] });

  await code.run("View: Focus First Editor Group");
  await code.goTo(HEADER, "true");
  await code.page.keyboard.type("!");
  await expect.poll(() => view.values()).toMatchObject({ width: ["512"] });
  await code.page.keyboard.press("Control+Home");
  await code.page.keyboard.type("const = ");
  await view.frame.getByRole("status").filter({ hasText: "as it last parsed" }).waitFor();
  expect(await view.values()).toMatchObject({ width: ["512"] });
});

test("the Explorer's menu applies it to a file, whose bytes take one line, and it lists every record", async () => {
  await view.showAt("both.js", PNG.code, "bytes)");
  await code.page.locator(".explorer-folders-view").getByText(path.basename(PNG.file)).click({ button: "right" });
  await code.chooseFromMenu("Apply layout to a file");
  await expect.poll(() => view.values()).toMatchObject({ signature: ["89 50 4E 47 0D 0A 1A 0A"] });
  const heightOf = async (name) => (await view.row(name).boundingBox()).height;
  await expect.poll(async () => (await heightOf("signature")) / (await heightOf("width"))).toBe(1);

  await view.frame.getByLabel("All records of the file").check();
  await expect.poll(() => view.frame.getByRole("grid").count()).toBe(2);
  await view.frame.getByLabel("All records of the file").uncheck();
  await expect.poll(() => view.frame.getByRole("grid").count()).toBe(1);
});

test("names and bytes stay text, under a policy that allows nothing else", async () => {
  await view.showAt("hostile.js", HOSTILE, "bytes)");
  await paste(`0100${Buffer.from(MARKUP).toString("hex")}`);
  await expect.poll(() => view.values()).toEqual({ [MARKUP]: ["1"], note: [MARKUP] });
  expect(await view.frame.locator("main img, main b").count()).toBe(0);
  const policy = await view.frame.locator("meta[http-equiv=Content-Security-Policy]").getAttribute("content");
  expect(policy).toMatch(/^default-src 'none'/);
  expect(policy).not.toContain("unsafe");
  expect(existsSync(workspace.path("ran"))).toBe(false);
});

test.each(REAL_FILES)("it reads $title as an independent tool does", async ({ parser, code: text, file, expected }) => {
  await view.showAt(parser, text, /bytes\)|buffer\)/.exec(text)[0]);
  await view.applyTo(workspace.path(path.basename(file)));
  await expect.poll(() => view.values()).toMatchObject(expected());
  await expect.poll(async () => new Set(await view.colours()).size).toBe(6);
});
