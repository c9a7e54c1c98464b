import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CURSOR, editorForTest, projectForTest, shareEditor, configOf } from "./support/fixtures.js";

const shared = shareEditor({ options: { layoutCommand: "editor.showLayout" } });

const HEADER = `export function header(buffer) {
  const view = new DataView(buffer);
  return { width: view.getUint16(0, true), height: view.getInt32(4, false) };
}
`;

describe("endian/layout", () => {
  const FIELDS = [
    { offset: 0, size: 2, type: "uint16", order: "LE", name: "width" },
    { offset: 4, size: 4, type: "int32", order: "BE", name: "height" },
  ];
  const codeOf = (uri, { places: [{ line, column, endLine, endColumn }] }) =>
    shared.editor.textIn(uri, {
      start: { line: line - 1, character: column - 1 },
      end: { line: endLine - 1, character: endColumn - 1 },
    });

  test.each([
    ["with a config", { "eslint.config.mjs": configOf("endian.configs.recommended") }],
    ["with none", {}],
  ])("gives the record at a position, and where its fields are in the code, %s", async (_, files) => {
    const { editor, open } = projectForTest(shared.editor, files);
    const uri = await open("a.js", `\uFEFF/* 😀 \u2028 */ ${HEADER}`);
    const { records } = await editor.layout(uri, "view =");
    expect(records).toMatchObject([{ name: "view", fields: FIELDS }]);
    expect(codeOf(uri, records[0].fields[1])).toBe("view.getInt32(4, false)");
  });

  test("gives every record with no position, and none for a comment or a closed file", async () => {
    const { editor } = shared;
    const uri = await editor.open("untitled:a", `// note\n${HEADER}${HEADER.replace("header", "footer")}`);
    expect((await editor.layout(uri)).records).toMatchObject([{ fields: FIELDS }, { fields: FIELDS }]);
    expect(await editor.layout(uri, "note")).toEqual({ records: [] });
    expect(await editor.layout("untitled:closed")).toEqual({ records: [] });
    await expect(editor.request("endian/layout", { position: 1 })).rejects.toThrow(/takes a textDocument/);
  });

  test("answers from the last text that parsed, with places in the current one", async () => {
    const { editor } = shared;
    const uri = await editor.open("untitled:a", HEADER);
    await editor.layout(uri);
    await editor.change(uri, `call(\n\n${HEADER}`);
    const { records, isStale } = await editor.layout(uri, "view =");
    expect([isStale, codeOf(uri, records[0].fields[0])]).toEqual([true, "view.getUint16(0, true)"]);
  });
});

test("a hover on a record links to the editor's command, whatever the file is called", async () => {
  const { editor, open } = projectForTest(shared.editor);
  const uri = await open("a) [b](c) 100%.js", HEADER);
  const { value } = (await editor.hover(uri, "view =")).contents;
  const [, query] = /\[Show layout\]\(command:editor\.showLayout\?([^\s()]+) /.exec(value);
  expect(JSON.parse(decodeURIComponent(decodeURIComponent(query)))).toEqual([
    { uri, position: editor.positionOf(uri, "view =") },
  ]);
});

describe("inlay hints", () => {
  const HINTS = [
    "const id = reader.word() «@0 u32 LE»",
    "const size = reader.word() «@4 u32 LE»",
    "const x = view.getUint16(at, true) «@20»",
    "const y = view.getUint16(at, true) «@22»",
  ];

  test("give what the code does not spell, within the range that is asked for", async () => {
    const { editor } = shared;
    const uri = await editor.open("untitled:a", `\uFEFF${CURSOR}${HEADER}`);
    expect(await editor.hints(uri)).toEqual(HINTS);
    const range = { start: editor.positionOf(uri, "const size"), end: editor.positionOf(uri, "at += 2") };
    expect(await editor.hints(uri, range)).toEqual(HINTS.slice(1, 3));
  });

  test.each(["wav.js", "png.js", "elf.js"])("leave alone %s, which spells its offsets", async (name) => {
    const { editor } = shared;
    const uri = await editor.open("untitled:a", readFileSync(`examples/layouts/${name}`, "utf8"));
    expect(await editor.hints(uri)).toEqual([]);
  });

  test("count from a parameter or an earlier field", async () => {
    const { editor } = shared;
    const code = `export function entry(bytes, at) {
      const length = bytes.readUInt16LE(at);
      at += 2;
      const kind = bytes.readUInt16LE(at);
      at += 2 + length;
      const crc = bytes.readUInt32LE(at);
      return { kind, crc };
    }`;
    expect(await editor.hints(await editor.open("untitled:a", code))).toEqual([
      "const kind = bytes.readUInt16LE(at) «@at+2»",
      "const crc = bytes.readUInt32LE(at) «@at+length+4»",
    ]);
  });

  test("stay while a line is half typed", async () => {
    const { editor } = shared;
    const uri = await editor.open("untitled:a", CURSOR);
    await editor.hints(uri);
    await editor.change(uri, CURSOR.replace("  const size", "  const flags = (\n  const size"));
    expect(await editor.hints(uri)).toEqual(HINTS);
  });

  test("can be turned off, and an editor with no layout command gets no link", async () => {
    const editor = await editorForTest({ options: { inlayHints: false } });
    expect(editor.initializeResult.capabilities.inlayHintProvider).toBe(false);
    const uri = await editor.open("untitled:a", HEADER);
    expect((await editor.hover(uri, "view =")).contents.value).not.toContain("Show layout");
  });
});
