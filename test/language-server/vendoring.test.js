import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import vm from "node:vm";
import * as espree from "espree";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { createProgram } from "../support/typescript-program.js";
import { projectForTest, shareEditor } from "./support/fixtures.js";

const shared = shareEditor();
const project = (files) => projectForTest(shared.editor, files);

const VIEW = "const first = new Uint16Array(Uint8Array.of(1, 2).buffer)[0];\n";
const WORD = "const word = new DataView(Uint8Array.of(1, 2).buffer).getUint16(0);\n";

function run(workspace, name, text) {
  workspace.write(name, text);
  return execFileSync(process.execPath, [workspace.path(name)], { encoding: "utf8" });
}

test.each([
  ["a.mjs", `export ${VIEW}`, "endian.mjs"],
  ["a.js", `${VIEW}module.exports = first;\n`, "endian.js"],
])("with no package.json, %s gets a copy beside it", async (name, code, copy) => {
  const { workspace, editor, open } = project();
  const uri = await open(name, code);
  await editor.run(await editor.action(uri, "Uint16Array", "Copy the runtime"));
  expect(readdirSync(workspace.root).filter((file) => file !== name && file !== "node_modules")).toEqual([copy]);
  const [fix] = await editor.actions(uri, "Uint16Array");
  expect(run(workspace, name, `${editor.preview(uri, fix.edit)}console.log(first);`)).toBe("513\n");
});

describe("a plain script", () => {
  async function inlined(name, code, snippet = "Uint16Array") {
    const { editor, open } = project({ "package.json": "{}" });
    const uri = await open(name, code);
    const actions = await editor.actions(uri, snippet);
    expect(actions.filter(({ title }) => title.startsWith("Copy the runtime"))).toEqual([]);
    expect(actions[0].title).toMatch(/^Use \w+/);
    const fixed = editor.preview(uri, actions[0].edit);
    await editor.change(uri, fixed);
    return { fixed, diagnostics: await editor.diagnostics(uri) };
  }

  test("takes the helper into itself, as ES2018, and can share a page with another", async () => {
    const { fixed, diagnostics } = await inlined(
      "a.js",
      `\uFEFF${VIEW.replace("const", "var")}// end`.replace("\n", "\r\n"),
    );
    expect(diagnostics).toEqual([]);
    expect(fixed).not.toMatch(/[^\r]\n/);
    expect(espree.parse(fixed.slice(1), { ecmaVersion: 2018 }).body).toHaveLength(2);
    const page = vm.createContext();
    for (const script of [fixed, fixed]) vm.runInContext(script, page);
    expect(page.first).toBe(513);
  });

  test("takes it once", async () => {
    const { fixed: once } = await inlined("a.js", VIEW + VIEW.replace("first", "second"));
    const { fixed, diagnostics } = await inlined("b.js", once, "new Uint16Array");
    expect([diagnostics, fixed.match(/^function /gm).length]).toEqual([[], 1]);
    expect(vm.runInNewContext(`${fixed}first + second`)).toBe(1026);
  });

  test("in TypeScript still compiles", async () => {
    const { fixed } = await inlined("a.ts", `${VIEW}const sum: number = first + 1;\n`);
    const { workspace } = project({ "a.ts": fixed });
    const options = { strict: true, target: ts.ScriptTarget.ES2018, lib: ["lib.es2018.d.ts"], types: [] };
    const program = createProgram([workspace.path("a.ts")], { ...options, skipDefaultLibCheck: true });
    expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
    expect(vm.runInNewContext(`${ts.transpile(fixed, options)}sum`)).toBe(514);
  });
});

describe("a copy gains a helper", () => {
  const code = `export ${WORD}console.log(word);\n`;

  async function withEmptyCopy() {
    const made = project({ "package.json": '{ "type": "module" }' });
    const empty = await made.open("empty.js", "export {};");
    await made.editor.run({ command: { command: "endian.vendorRuntime", arguments: [{ uri: empty }] } });
    const uri = await made.open("a.js", code);
    const hasHelper = () => readFileSync(made.workspace.path("endian.js"), "utf8").includes("function getUint16BE");
    return { ...made, uri, hasHelper };
  }

  test("when a quick fix is chosen, and not when it is offered", async () => {
    const { workspace, editor, uri, hasHelper } = await withEmptyCopy();
    const [fix] = await editor.actions(uri, "getUint16");
    expect(hasHelper()).toBe(false);
    await editor.run(fix);
    expect(run(workspace, "a.js", editor.preview(uri, fix.edit))).toBe("258\n");
  });

  test("by the command Fix all", async () => {
    const { workspace, editor, uri } = await withEmptyCopy();
    await editor.run({ command: { command: "endian.applyAllFixes", arguments: [{ uri }] } });
    const { edit } = await editor.waitFor("workspace/applyEdit");
    expect(run(workspace, "a.js", editor.preview(uri, edit))).toBe("258\n");
  });

  test("where the editor applies the edit of a fix on save without its command", async () => {
    const { editor, uri, hasHelper } = await withEmptyCopy();
    const [fix] = await editor.actions(uri, "export", ["source.fixAll"]);
    await editor.change(uri, editor.preview(uri, fix.edit));
    await expect.poll(hasHelper).toBe(true);
  });

  test("when a file that imports it is saved", async () => {
    const { editor, uri, hasHelper } = await withEmptyCopy();
    await editor.change(uri, 'import { getUint16BE } from "./endian.js";');
    await editor.notify("textDocument/didSave", { textDocument: { uri } });
    await expect.poll(hasHelper).toBe(true);
  });
});
