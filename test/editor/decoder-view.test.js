// The layout view on a sensor's decoder, in a project that the ESLint extension's own server lints too.
import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { configOf, NEGATIVE_LENGTH } from "../language-server/support/fixtures.js";
import { Workspace } from "../language-server/support/workspace.js";
import { packageEslintServer } from "./eslint-server.js";
import { LayoutView } from "./layout-view.js";
import { VsCode } from "./vscode.js";

const SENSOR = readFileSync("examples/layouts/sensor.js", "utf8");
const PAYLOAD = "CB F6 FF 38 02 5C 81";
const READER = "export function word(view, at) {\n  return view.getUint16(at, true);\n}\n";
const WIDE = `import { word } from "./reader.js";
export function counters(view) {
  return {
    ${"aVeryLongName".repeat(6)}: word(view, 0),
    total: view.getBigUint64(2, true),
  };
}
`;

const code = new VsCode();
const view = new LayoutView(code);
const scratch = new Workspace();
const workspace = new Workspace({
  "eslint.config.mjs": configOf('endian.configs.recommended, { rules: { "no-var": "warn" } }'),
  "hazard.js": `${NEGATIVE_LENGTH}\nexport var unused;\n`,
  "sensor.js": SENSOR,
  "reader.js": READER,
  "wide.js": WIDE,
  "payload.bin": Buffer.from(PAYLOAD.replaceAll(" ", ""), "hex"),
}).install("eslint-plugin-endian", "eslint");
const give = (text) => view.frame.getByLabel("Values that are not in the bytes").fill(text);
const decoded = async () => Object.fromEntries((await view.rows()).map(([, , , name, , value]) => [name, value]));
const DECODED = { status: "3", battery: "3.062", temperature: "-2", humidity: "60.4", isOpen: "true", probe: "1" };

beforeAll(async () => {
  await code.start({ extensions: [await packageEslintServer(scratch)] });
  await code.openFolder(workspace, "hazard.js");
});
afterEach(({ task }) => code.photographIfFailed(task));
afterAll(async () => {
  await code.stop();
  workspace.remove();
  scratch.remove();
});

test("beside ESLint's server, a problem is listed once", async () => {
  await code.run("View: Focus Problems");
  const listed = (rule) => code.page.locator(".markers-panel .monaco-list-row", { hasText: rule }).allInnerTexts();
  await expect.poll(() => listed("no-var")).toHaveLength(1);
  await expect.poll(() => listed("endian/")).toEqual([expect.stringContaining("eslint")]);
  await code.run("View: Toggle Panel Visibility");
});

test("bit fields and decoded values are rows, and a port chooses among them", async () => {
  await view.showAt("sensor.js", SENSOR, "bytes, fPort");
  await view.frame.getByLabel("Hex bytes").fill(PAYLOAD);
  await expect.poll(decoded).toHaveProperty(["model?"]);
  await give("fPort=2");
  await expect.poll(decoded).toEqual(DECODED);
  await view.row("battery").click();
  await expect.poll(() => view.frame.locator(".bits").textContent()).toBe("..001011 11110110  battery");
  expect(await view.frame.locator(".run.selected").allTextContents()).toEqual(["CB", "F6", ".", "."]);
});

test("the view and its sample are back after a reload", async () => {
  await view.applyTo(workspace.path("payload.bin"));
  await expect.poll(decoded).toEqual(DECODED);
  // A window whose address names a file to open restores no editors.
  const address = new URL(code.page.url());
  address.searchParams.delete("payload");
  await code.page.evaluate((url) => globalThis.history.replaceState(null, "", url), address.href);
  await Promise.all([code.page.waitForEvent("load"), code.run("Developer: Reload Window")]);
  await view.frame.getByRole("status").filter({ hasText: "applied to payload.bin" }).waitFor({ timeout: 200_000 });
  await expect.poll(decoded).toEqual(DECODED);
  expect(await view.frame.getByLabel("Values that are not in the bytes").inputValue()).toBe("fPort=2");
});

test("it follows its source to a new name", async () => {
  await code.page.locator(".explorer-folders-view").getByText("sensor.js").click({ button: "right" });
  await code.chooseFromMenu("Rename");
  await code.page.locator(".explorer-folders-view input").fill("renamed.js");
  await code.page.keyboard.press("Enter");
  await view.frame.getByRole("status").filter({ hasText: "in renamed.js" }).waitFor();
  expect(await decoded()).toEqual(DECODED);
  await give("");
});

test("a file is applied to the parser at the cursor", async () => {
  await code.run("View: Focus First Editor Group");
  await code.openFile("wide.js");
  await code.goTo(WIDE, "view) {");
  await code.page.locator(".explorer-folders-view").getByText("payload.bin").click({ button: "right" });
  await code.chooseFromMenu("Apply layout to a file");
  await view.frame.getByRole("status").filter({ hasText: "in wide.js, applied to payload.bin" }).waitFor();
});

test("a long name and 64-bit values fit a narrow view", async () => {
  await view.frame.getByLabel("Hex bytes").fill("01 02 F1 F2 F3 F4 F5 F6 F7 F8");
  await expect.poll(() => view.values()).toMatchObject({ total: ["17940079176890708721"] });
  const hidden = await view.frame
    .locator("td")
    .evaluateAll(
      (cells) =>
        cells.filter(
          (cell) =>
            cell.scrollWidth > cell.clientWidth ||
            cell.getBoundingClientRect().right > cell.ownerDocument.body.clientWidth,
        ).length,
    );
  expect(hidden).toBe(0);
});

test("a row that is read in another file offers that read", async () => {
  await view.frame.getByRole("button", { name: "Go to the access in reader.js:2" }).click();
  await code.page.locator('.monaco-editor[data-uri$="/reader.js"] .selected-text').first().waitFor();
});
