import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CancellationTokenSource, LSPErrorCodes } from "vscode-languageserver";
import { MAX_FILE_BYTES } from "../../eslint-plugin/src/standalone/limits";
import { Editor } from "./support/editor.js";
import {
  codesOf,
  editorForTest,
  HOST_ORDER,
  MIXED_ORDER,
  NEGATIVE_LENGTH,
  OMITTED_ORDER,
  shareEditor,
} from "./support/fixtures.js";
import { Workspace } from "./support/workspace.js";

const PUBLISH = "textDocument/publishDiagnostics";
/** How many characters of a message VS Code shows in a window 1,440 pixels wide. */
const PANEL_WIDTH = 90;
let editor;
let workspace;

beforeAll(async () => {
  workspace = new Workspace();
  editor = await Editor.start();
});

afterAll(async () => {
  await editor.stop();
  workspace.remove();
});

describe("with no config", () => {
  test("reports the recommended rules, with the rule id as the code", async () => {
    const uri = await editor.open(workspace.uri("plain.js"), OMITTED_ORDER + NEGATIVE_LENGTH);
    expect(await editor.diagnostics(uri)).toMatchObject([
      { code: "endian/explicit-byte-order", source: "endian", severity: 2, range: { start: { line: 2 } } },
      { code: "endian/no-shift-overflow", source: "endian", severity: 1, range: { start: { line: 6 } } },
    ]);
    expect(editor.all(PUBLISH)).toEqual([]);
    const reason = "The recommended rules run, as there is no ESLint config.";
    expect(await editor.status(uri)).toMatchObject({ label: "recommended rules", reason });
  });

  test.each([
    ["view.getUint16(0) + view.getUint16(2, true)", "State the byte order"],
    ["(bytes[0] << 24) | (bytes[1] << 16) | (bytes[2] << 8) | bytes[3]", ">>> 0"],
    ["(bytes[0] << 32) | bytes[1]", "2 ** n"],
    ["(signed[0] << 8) | signed[1]", "& 0xff"],
    ["new DataView(bytes.subarray(12).buffer)", "byteOffset"],
    ["bytes[0] << 8 + bytes[1]", "parentheses"],
    ["new Int16Array(buffer)", "asInt16ArrayLE"],
  ])("the remedy for %s comes before the Problems panel cuts the message off", async (expression, remedy) => {
    const views = "bytes = new Uint8Array(buffer), signed = new Int8Array(buffer), view = new DataView(buffer)";
    const text = `export function read(buffer) { const ${views}; return ${expression}; }`;
    const [{ message }] = await editor.diagnostics(await editor.open(workspace.uri("remedy.js"), text));
    expect(message.slice(0, PANEL_WIDTH)).toContain(remedy);
  });

  test("host order is a warning, and an omitted flag beside a little-endian read an error", async () => {
    const text = HOST_ORDER + MIXED_ORDER;
    expect(await editor.diagnostics(await editor.open(workspace.uri("severities.js"), text))).toMatchObject([
      { code: "endian/no-host-order-view", severity: 2 },
      { code: "endian/explicit-byte-order", severity: 1 },
    ]);
  });

  test.each([
    ["a.jsx", "javascriptreact", "const a = <b c={1} />;"],
    ["a.ts", "typescript", "const a = <number>1;"],
    ["a.tsx", "typescriptreact", "const a: unknown = <b c={1} />;"],
    ["a.cts", "typescript", "import a = require('a');"],
    ["no-extension", "javascript", "#!/usr/bin/env node"],
    ["node_modules/dependency/index.js", "javascript", ""],
    [".hidden/a b#%.mjs", "javascript", ""],
  ])("reads %s", async (name, languageId, prelude) => {
    const uri = await editor.open(workspace.uri(name), `${prelude}\n${OMITTED_ORDER}`, languageId);
    expect(codesOf(await editor.diagnostics(uri))).toEqual(["endian/explicit-byte-order"]);
  });

  test("reads an untitled file in the dialect of its language", async () => {
    const uri = await editor.open("untitled:Untitled-1", `const a = <number>1;\n${OMITTED_ORDER}`, "typescript");
    expect(codesOf(await editor.diagnostics(uri))).toEqual(["endian/explicit-byte-order"]);
  });

  test("leaves other languages alone", async () => {
    expect(await editor.diagnostics(await editor.open(workspace.uri("a.md"), OMITTED_ORDER, "markdown"))).toEqual([]);
  });

  test("honours directives, and neither runs nor complains of other rules that they name", async () => {
    const silenced = OMITTED_ORDER.replace("(0);", "(0); // eslint-disable-line endian/explicit-byte-order");
    const text = `/* eslint no-debugger: 2, other/rule: 2 */ debugger; // eslint-disable-line unknown/rule\n${silenced}`;
    expect(await editor.diagnostics(await editor.open(workspace.uri("directives.js"), text))).toEqual([]);
  });

  test("uses the preset that the editor asks for", async () => {
    const lenient = await editorForTest({ options: { preset: "correctness" } });
    const uri = await lenient.open(workspace.uri("preset.js"), OMITTED_ORDER + NEGATIVE_LENGTH);
    expect(codesOf(await lenient.diagnostics(uri))).toEqual(["endian/no-shift-overflow"]);
  });
});

describe("positions", () => {
  const oneLine = OMITTED_ORDER.replaceAll("\n", " ");

  test.each([
    ["CRLF", OMITTED_ORDER.replaceAll("\n", "\r\n")],
    ["CR", OMITTED_ORDER.replaceAll("\n", "\r")],
    ["a BOM", `\uFEFF${oneLine}`],
    ["a BOM and more lines", `\uFEFF${OMITTED_ORDER}`],
    ["astral characters", `/* 😀𝒳 */ ${oneLine}`],
    ["a line separator, which only JavaScript takes for a line break", `/* \u2028 */ ${OMITTED_ORDER}`],
  ])("are right with %s", async (name, text) => {
    const underlined = async (uri) => editor.textIn(uri, (await editor.diagnostics(uri))[0].range);
    const expected = await underlined(await editor.open(workspace.uri(`${name}/plain.js`), OMITTED_ORDER));
    expect(expected).toContain("getUint16");
    const uri = await editor.open(workspace.uri(`${name}/odd.js`), text);
    expect(await underlined(uri)).toBe(expected);
    expect(editor.textIn(uri, (await editor.hover(uri, "getUint16")).range)).toBe("view.getUint16(0)");
  });
});

describe("while the user types", () => {
  test("follows incremental edits", async () => {
    const uri = await editor.open(workspace.uri("edited.js"), OMITTED_ORDER);
    expect(await editor.diagnostics(uri)).toHaveLength(1);
    const position = editor.positionOf(uri, "(0‸)");
    await editor.change(uri, ", true", { start: position, end: position });
    expect(await editor.diagnostics(uri)).toEqual([]);
  });

  test("code that has never parsed gives nothing, and the problems come when it does", async () => {
    const uri = await editor.open(workspace.uri("half.js"), `${OMITTED_ORDER}const x = (`);
    expect(await editor.diagnostics(uri)).toEqual([]);
    expect(await editor.hover(uri, "getUint16")).toBeNull();
    expect(await editor.actions(uri, "getUint16")).toEqual([]);
    expect(editor.all("window/showMessage")).toEqual([]);
    await editor.change(uri, OMITTED_ORDER);
    expect(await editor.diagnostics(uri)).toHaveLength(1);
  });

  test("a half-typed line keeps the squiggles and hovers around it, in their new places, but no fixes", async () => {
    const uri = await editor.open(workspace.uri("kept.js"), OMITTED_ORDER + NEGATIVE_LENGTH);
    const underlined = async () => (await editor.diagnostics(uri)).map(({ range }) => editor.textIn(uri, range));
    const [before, { contents }] = [await underlined(), await editor.hover(uri, "getUint16")];

    const halfTyped = `// 😀\n${OMITTED_ORDER.replace("return", "view.getInt8(\n  if (a) return")}`;
    await editor.change(uri, halfTyped + NEGATIVE_LENGTH);
    expect(await underlined()).toEqual(before);
    const hover = await editor.hover(uri, "getUint16");
    expect([hover.contents, editor.textIn(uri, hover.range)]).toEqual([contents, "view.getUint16(0)"]);
    expect(await editor.hover(uri, "getInt8")).toBeNull();
    expect(await editor.actions(uri, "<< 24")).toEqual([]);
    expect(await editor.actions(uri, "<< 24", ["source.fixAll"])).toEqual([]);

    await editor.change(uri, halfTyped);
    expect(await underlined()).toEqual([before[0]]);
  });

  test("a cancelled pull is dropped", async () => {
    const uri = await editor.open(workspace.uri("cancelled.js"), "");
    const cancellation = new CancellationTokenSource();
    // Two quick edits are typing, so the pull is still waiting for a pause when the cancellation arrives.
    const edits = [editor.change(uri, " "), editor.change(uri, OMITTED_ORDER)];
    const pull = editor.request("textDocument/diagnostic", { textDocument: { uri } }, cancellation.token);
    cancellation.cancel();
    await expect(Promise.all([pull, ...edits])).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  });
});

test("a file past the size limit is skipped, and says so", async () => {
  const uri = await editor.open(workspace.uri("huge.js"), `${OMITTED_ORDER}//${"x".repeat(MAX_FILE_BYTES)}`);
  expect(await editor.diagnostics(uri)).toMatchObject([{ severity: 3, message: expect.stringMatching(/limit is/) }]);
  expect(await editor.hover(uri, "getUint16")).toBeNull();
  await editor.close(uri);
});

test("a closed file has no diagnostics and no hovers", async () => {
  const uri = await editor.open(workspace.uri("closed.js"), OMITTED_ORDER);
  const position = editor.positionOf(uri, "getUint16");
  await editor.close(uri);
  expect(await editor.diagnostics(uri)).toEqual([]);
  expect(await editor.request("textDocument/hover", { textDocument: { uri }, position })).toBeNull();
});

describe("a client that cannot pull", () => {
  const shared = shareEditor({ capabilities: {} });

  test("is sent diagnostics for each version, and has them cleared on close", async () => {
    const pushed = shared.editor;
    expect(pushed.initializeResult.capabilities.diagnosticProvider).toBeUndefined();
    const uri = await pushed.open(workspace.uri("pushed.js"), OMITTED_ORDER);
    const first = await pushed.waitFor(PUBLISH, ({ version }) => version === 1);
    expect(codesOf(first.diagnostics)).toEqual(["endian/explicit-byte-order"]);

    await pushed.change(uri, NEGATIVE_LENGTH);
    const second = await pushed.waitFor(PUBLISH, ({ version }) => version === 2);
    expect(codesOf(second.diagnostics)).toEqual(["endian/no-shift-overflow"]);

    await pushed.close(uri);
    expect(await pushed.waitFor(PUBLISH, ({ version }) => version === undefined)).toEqual({ uri, diagnostics: [] });
  });

  test("is not sent diagnostics for every keystroke", async () => {
    const pushed = shared.editor;
    const uri = await pushed.open(workspace.uri("typed.js"), "");
    await pushed.waitFor(PUBLISH);
    for (let length = 1; length <= 60; length++) await pushed.change(uri, OMITTED_ORDER + " ".repeat(length));
    await pushed.waitFor(PUBLISH, ({ version }) => version === 61);
    expect(pushed.all(PUBLISH).length).toBeLessThan(10);
  });
});
