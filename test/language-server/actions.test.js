import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ACTION_LITERALS, Editor, FULL_CAPABILITIES } from "./support/editor.js";
import {
  editorForTest,
  MANIFEST_WITH_RUNTIME,
  MIXED_ORDER,
  NEGATIVE_LENGTH,
  OMITTED_ORDER,
} from "./support/fixtures.js";
import { Workspace } from "./support/workspace.js";

const IMPORT = 'import { readUint32BE } from "endian-runtime";';
const RULE = "endian/explicit-byte-order";
let editor;
let workspace;
let fileCount = 0;

const open = (text, extension = "js") => editor.open(workspace.uri(`${++fileCount}.${extension}`), text);

async function resultsOfQuickFixes(uri, snippet) {
  const actions = await editor.actions(uri, snippet, ["quickfix"]);
  return actions.flatMap(({ edit }) => (edit ? editor.preview(uri, edit) : []));
}

beforeAll(async () => {
  workspace = new Workspace({ "package.json": MANIFEST_WITH_RUNTIME });
  editor = await Editor.start();
});

afterAll(async () => {
  await editor.stop();
  workspace.remove();
});

describe("quick fixes", () => {
  test("the fix comes first, is tied to its diagnostic and version, and touches only what changes", async () => {
    const uri = await open(NEGATIVE_LENGTH);
    const [fix] = await editor.actions(uri, "<< 24");
    expect(fix).toMatchObject({ kind: "quickfix", isPreferred: true, diagnostics: await editor.diagnostics(uri) });
    expect(fix.title).toMatch(/readUint32BE|unsigned/);
    const [{ textDocument, edits }] = fix.edit.documentChanges;
    expect(textDocument).toEqual({ uri, version: 1 });
    expect(edits.map(({ range }) => [range.start.line, range.end.line])).toEqual([
      [0, 0],
      [2, 2],
    ]);
    expect(editor.preview(uri, fix.edit)).toContain(IMPORT);
    expect(editor.preview(uri, fix.edit)).toMatch(/new ArrayBuffer\(readUint32BE\(bytes(, 0)?\)\);/);
  });

  test("a negative top bit that may be meant has suggestions, and no fix", async () => {
    const uri = await open(NEGATIVE_LENGTH.replace("new ArrayBuffer", ""));
    const actions = await editor.actions(uri, "<< 24");
    expect(actions.slice(0, 2).map(({ title }) => title)).toEqual([
      expect.stringMatching(/unsigned/),
      expect.stringMatching(/signed/),
    ]);
    expect(actions.filter(({ isPreferred, title }) => isPreferred || title.startsWith("Fix all"))).toEqual([]);
  });

  test("each suggestion is offered", async () => {
    const uri = await open(MIXED_ORDER);
    const results = await resultsOfQuickFixes(uri, "getUint16");
    expect(results).toContain(MIXED_ORDER.replace("(0)", "(0, true)"));
    expect(results).toContain(MIXED_ORDER.replace("(0)", "(0, false)"));
  });

  test("a fix lands in the right place after a BOM, astral characters and CRLF", async () => {
    const text = `\uFEFF/* 😀 */ ${MIXED_ORDER.replaceAll("\n", "\r\n")}`;
    const uri = await open(text);
    const results = await resultsOfQuickFixes(uri, "getUint16");
    expect(results).toContain(text.replace("(0)", "(0, true)"));
  });

  test("an untitled file is fixed without an import", async () => {
    const uri = await editor.open("untitled:Untitled-1", NEGATIVE_LENGTH);
    const [fix] = await editor.actions(uri, "<< 24");
    expect(editor.preview(uri, fix.edit)).toMatch(/^export[^]*>>> 0/);
  });

  test("nothing is offered away from a problem, or for another kind", async () => {
    const uri = await open(NEGATIVE_LENGTH);
    expect(await editor.actions(uri, "export", ["quickfix"])).toEqual([]);
    expect(await editor.actions(uri, "<< 24", ["refactor.extract", "source.fixAll.eslint"])).toEqual([]);
  });
});

describe("disable for this line", () => {
  const view = "const view = new DataView(new ArrayBuffer(2));";
  const read = "use(view.getUint16(0))";
  const inline = `use(/* eslint-disable-line ${RULE} */ view.getUint16(0))`;

  test.each([
    ["keeps the indent and line ending", `\r\n\t${read};`, `\r\n\t// eslint-disable-next-line ${RULE}\r\n\t${read};`],
    [
      "joins a directive above, before its reason",
      `\n// eslint-disable-next-line no-undef -- global\n${read};`,
      `\n// eslint-disable-next-line no-undef, ${RULE} -- global\n${read};`,
    ],
    [
      "joins a directive on the line",
      `\n${read}; /* eslint-disable-line no-undef */`,
      `\n${read}; /* eslint-disable-line no-undef, ${RULE} */`,
    ],
    ["does not write into a template literal", `\nuse(\`a\n\${${read}}\`);`, `\nuse(\`a\n\${${inline}}\`);`],
    ["does not write into JSX text", `\nuse(<p>\n  {${read}}\n</p>);`, `\nuse(<p>\n  {${inline}}\n</p>);`],
  ])("%s", async (_, before, after) => {
    const uri = await open(view + before, "jsx");
    const action = await editor.action(uri, "getUint16", `Disable ${RULE} for this line`);
    expect(editor.preview(uri, action.edit)).toBe(view + after);
    await editor.change(uri, view + after);
    expect(await editor.diagnostics(uri)).toEqual([]);
  });
});

test.each([
  ["at the top", "", `/* eslint-disable ${RULE} */\n`],
  ["after a BOM", "\uFEFF", `\uFEFF/* eslint-disable ${RULE} */\n`],
  ["after a #! line", "#!/bin/node\r\n", `#!/bin/node\r\n/* eslint-disable ${RULE} */\r\n`],
])("disable for this file writes %s", async (_, before, after) => {
  const code = OMITTED_ORDER + OMITTED_ORDER.replace("width", "height");
  const uri = await open(before + code);
  const { edit } = await editor.action(uri, "getUint16", `Disable ${RULE} for this file`);
  expect(editor.preview(uri, edit)).toBe(after + code);
  await editor.change(uri, after + code);
  expect(await editor.diagnostics(uri)).toEqual([]);
});

test("a problem links to its rule's page, and an action opens it", async () => {
  const uri = await open(OMITTED_ORDER);
  const [{ codeDescription }] = await editor.diagnostics(uri);
  expect(readFileSync(new URL(codeDescription.href), "utf8")).toMatch(/^# .*explicit-byte-order/);
  await editor.run(await editor.action(uri, "getUint16", "Open the page"));
  expect(editor.all("window/showDocument")).toMatchObject([{ uri: codeDescription.href }]);
});

test("a problem links to the second place that it names", async () => {
  const uri = await open(`\uFEFF${MIXED_ORDER}`);
  const [{ relatedInformation }] = await editor.diagnostics(uri);
  expect(relatedInformation).toMatchObject([{ location: { uri }, message: expect.stringMatching(/\w/) }]);
  expect(editor.textIn(uri, relatedInformation[0].location.range)).toBe("view.getUint16(2, true)");
});

describe("fix all", () => {
  const twoProblems = NEGATIVE_LENGTH + NEGATIVE_LENGTH.replace("length", "size");

  test.each(["source.fixAll.endian", "source.fixAll", "source"])("answers %s with every fix", async (kind) => {
    const uri = await open(twoProblems);
    const actions = await editor.actions(uri, "export", [kind]);
    expect(actions).toMatchObject([{ kind: "source.fixAll.endian" }]);
    expect(actions[0].edit.documentChanges[0].edits).toHaveLength(3);
    const fixed = editor.preview(uri, actions[0].edit);
    expect(fixed.split(IMPORT)).toHaveLength(2);

    await editor.change(uri, fixed);
    expect(await editor.diagnostics(uri)).toEqual([]);
    expect(await editor.actions(uri, "export", [kind])).toEqual([]);
  });

  test("is in the menu beside a fix, and is worked out only when chosen", async () => {
    const uri = await open(twoProblems);
    const { edit, command } = await editor.action(uri, "<< 24", "Fix all");
    expect(edit).toBeUndefined();
    await editor.request("workspace/executeCommand", command);
    expect(editor.preview(uri, editor.all("workspace/applyEdit").at(-1).edit)).not.toContain("<<");
  });
});

describe("an editor that does not check versions", () => {
  test("gets a command, which does nothing once the document has changed", async () => {
    const older = await editorForTest({
      capabilities: { textDocument: ACTION_LITERALS, workspace: { applyEdit: true } },
    });
    const uri = await older.open(workspace.uri("older.js"), NEGATIVE_LENGTH);
    const actions = await older.actions(uri, "<< 24");
    expect(actions.filter(({ edit }) => edit)).toEqual([]);

    await older.request("workspace/executeCommand", actions[0].command);
    expect(older.preview(uri, older.all("workspace/applyEdit")[0].edit)).toContain(IMPORT);

    await older.change(uri, `\n${NEGATIVE_LENGTH}`);
    for (const { command } of actions) await older.request("workspace/executeCommand", command);
    expect(older.all("workspace/applyEdit")).toHaveLength(1);
  });

  test("gets a plain edit if it cannot apply one on request either", async () => {
    const oldest = await editorForTest({ capabilities: { textDocument: ACTION_LITERALS } });
    const uri = await oldest.open(workspace.uri("oldest.js"), NEGATIVE_LENGTH);
    const [{ edit }] = await oldest.actions(uri, "<< 24");
    expect(Object.keys(edit)).toEqual(["changes"]);
    expect(oldest.preview(uri, edit)).toContain(IMPORT);
  });
});

test("an editor that takes no action literals gets bare commands", async () => {
  const plain = await editorForTest({ capabilities: { workspace: FULL_CAPABILITIES.workspace } });
  expect(plain.initializeResult.capabilities.codeActionProvider).toBe(true);
  const uri = await plain.open(workspace.uri("plain.js"), NEGATIVE_LENGTH);
  const commands = await plain.actions(uri, "<< 24");
  expect(new Set(commands.map((command) => Object.keys(command).sort().join()))).toEqual(
    new Set(["arguments,command,title"]),
  );
  await plain.run({ command: commands[0] });
  expect(plain.preview(uri, plain.all("workspace/applyEdit")[0].edit)).toContain(IMPORT);
});

test("a command with no target is refused", async () => {
  const request = editor.request("workspace/executeCommand", { command: "endian.applyAllFixes" });
  await expect(request).rejects.toThrow(/uri/);
});
