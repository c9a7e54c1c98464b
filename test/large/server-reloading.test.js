// The editor here tells the server of no change on the disk.
import { readFileSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ACTION_LITERALS, FULL_CAPABILITIES } from "../language-server/support/editor.js";
import {
  BOTH_RULES,
  codesOf,
  configOf,
  editorForTest,
  NEGATIVE_LENGTH,
  projectForTest,
  shareEditor,
  SHIFT_ONLY,
} from "../language-server/support/fixtures.js";

const [ORDER, SHIFT] = BOTH_RULES;
const shared = shareEditor();
const project = (config, files, editor = shared.editor) =>
  projectForTest(editor, { "eslint.config.mjs": config, ...files });
const configWithRule = (prelude) => configOf(`{ plugins: { endian }, rules: { [rule]: 2 } }`, prelude);
const asModule = (value) => `export default ${JSON.stringify(value)};`;
const asCommonJs = (value) => `module.exports = ${JSON.stringify(value)};`;
const REQUIRE = `import { createRequire } from "node:module"; const require = createRequire(import.meta.url);`;
const fixOnSave = (editor, uri) => editor.actions(uri, "export", ["source.fixAll.endian"]);

describe("a config is loaded again", () => {
  test.each([
    ["a module of a module", `import rule from "./outer.mjs";`, "deep/rule.mjs", asModule],
    ["a required module", `${REQUIRE} const rule = require("./rule.cjs");`, "rule.cjs", asCommonJs],
    ["a JSON module", `import rule from "./rule.json" with { type: "json" };`, "rule.json", JSON.stringify],
    ["a package", `import rule from "shared";`, "node_modules/shared/index.js", asCommonJs],
    ["a file that it reads", `import { readFileSync as read } from "fs"; const rule = read("rule");`, "rule", String],
  ])("after a change to %s", async (_, prelude, name, textOf) => {
    const files = { [name]: textOf(ORDER), "outer.mjs": `export { default } from "./deep/rule.mjs";` };
    const { workspace, editor, check } = project(configWithRule(prelude), files);
    expect(await check("a.js")).toEqual([ORDER]);
    workspace.write(name, textOf(SHIFT));
    await editor.waitFor("workspace/diagnostic/refresh");
    expect(codesOf(await editor.diagnostics(workspace.uri("a.js")))).toEqual([SHIFT]);
  });

  test("after a change to a module of a TypeScript config", async () => {
    const files = { "eslint.config.ts": configWithRule(`import rule from "./rule";`), "rule.ts": asModule(ORDER) };
    const { workspace, editor, check } = projectForTest(shared.editor, files, ["jiti"]);
    expect(await check("a.js")).toEqual([ORDER]);
    workspace.write("rule.ts", asModule(SHIFT));
    expect(codesOf(await editor.diagnostics(workspace.uri("a.js")))).toEqual([SHIFT]);
  });

  test.each([
    ["a module that was missing", "./deep/rule.mjs", "deep/rule.mjs", { "deep/other": "" }],
    ["a module that did not parse", "./rule.mjs", "rule.mjs", { "rule.mjs": "export default (" }],
    ["a module that threw", "./rule.mjs", "rule.mjs", { "rule.mjs": "export default missing;" }],
    ["an install", "@scope/rule/index.mjs", "node_modules/@scope/rule/index.mjs", { "node_modules/@scope/a/b": "" }],
  ])("once it is mended by %s", async (_, specifier, name, files) => {
    const { workspace, editor, check } = project(configWithRule(`import rule from "${specifier}";`), files);
    expect(await check("a.js")).toEqual(BOTH_RULES);
    workspace.write(name, asModule(SHIFT));
    expect(codesOf(await editor.diagnostics(workspace.uri("a.js")))).toEqual([SHIFT]);
  });

  test("after a package is linked to another version, as pnpm does it", async () => {
    const files = { "store/1/index.js": asCommonJs(ORDER), "store/2/index.js": asCommonJs(SHIFT) };
    const { workspace, check } = project(configWithRule(`import rule from "shared";`), files);
    workspace.link("node_modules/shared", workspace.path("store/1"));
    expect(await check("a.js")).toEqual([ORDER]);
    rmSync(workspace.path("node_modules/shared"));
    workspace.link("node_modules/shared", workspace.path("store/2"));
    expect(await check("b.js")).toEqual([SHIFT]);
  });

  test("where a module changed while it loaded", async () => {
    const edit = `import { execSync } from "node:child_process"; execSync("test ! -e next || mv next rule.mjs");`;
    const files = { "rule.mjs": asModule(ORDER), next: asModule(SHIFT) };
    expect(await project(configWithRule(`import rule from "./rule.mjs"; ${edit}`), files).check("a.js")).toEqual([
      SHIFT,
    ]);
  });

  test("for nothing else, not even what it writes itself", async () => {
    const count = `import fs from "node:fs"; fs.writeFileSync("loads", fs.readFileSync("loads") + "x");`;
    const { workspace, editor, check } = project(configOf(SHIFT_ONLY, count), { loads: "" });
    await check("a.js");
    workspace.write("b.js", "");
    await editor.tellOfChange(workspace.uri("b.js"), 1);
    expect(await check("b.js")).toEqual([SHIFT]);
    expect(readFileSync(workspace.path("loads"), "utf8")).toBe("x");
  });
});

describe("fix on save", () => {
  test("follows the config as it is at that moment", async () => {
    const config = configOf(`${SHIFT_ONLY}, { ignores }`, `import ignores from "./ignores.mjs";`);
    const { workspace, editor, open } = project(config, { "ignores.mjs": asModule(["b.js"]) });
    const uri = await open("a.js", NEGATIVE_LENGTH);
    expect(await fixOnSave(editor, uri)).toHaveLength(1);
    for (const [text, count] of [
      [asModule(["a.js"]), 0],
      ["export default [", 0],
      [asModule(["c.js"]), 1],
    ]) {
      workspace.write("ignores.mjs", text);
      expect(await fixOnSave(editor, uri)).toHaveLength(count);
    }
  });

  test("keeps to the ignores of a config that does not load the plugin", async () => {
    const { editor, open } = project(`export default [{ name: "mine", ignores: ["vendor/"] }, { files: ["*.js"] }];`);
    expect(await fixOnSave(editor, await open("vendor/a.js", NEGATIVE_LENGTH))).toEqual([]);
    expect(await fixOnSave(editor, await open("src/a.ts", NEGATIVE_LENGTH))).toHaveLength(1);
  });

  test.each([
    ["a broken config", { "eslint.config.mjs": "export default [" }, true, /is broken/],
    ["an untrusted config", {}, false, /not trusted/],
    ["an unreadable list of suppressions", { "eslint-suppressions.json": "{" }, true, /suppressions/],
  ])("edits nothing under %s, where a quick fix still can", async (_, files, trusted, reason) => {
    const { editor, open } = project(configOf(SHIFT_ONLY), files, await editorForTest({ options: { trusted } }));
    const uri = await open("a.js", NEGATIVE_LENGTH);
    expect(await fixOnSave(editor, uri)).toEqual([]);
    expect((await editor.actions(uri, "<< 24"))[0].isPreferred).toBe(true);
    await editor.run({ command: { command: "endian.applyAllFixes", arguments: [{ uri }] } });
    expect((await editor.waitFor("window/showMessageRequest")).message).toMatch(reason);
    expect(editor.all("workspace/applyEdit")).toEqual([]);
  });
});

test("an editor that pulls, but cannot be told to, is sent its diagnostics when an import changes", async () => {
  const capabilities = { ...FULL_CAPABILITIES, textDocument: { diagnostic: {}, ...ACTION_LITERALS }, workspace: {} };
  const dataOf = (type) => `export const bytes = new ${type}(globalThis.buffer);`;
  const editor = await editorForTest({ capabilities });
  expect(editor.initializeResult.capabilities.diagnosticProvider).toBeUndefined();
  const { workspace, open } = projectForTest(editor, { "data.js": dataOf("Uint8Array") });
  await open("a.js", `import { bytes } from "./data.js"; export const word = (bytes[0] << 8) | bytes[1];`);
  expect((await editor.waitFor("textDocument/publishDiagnostics")).diagnostics).toEqual([]);
  workspace.write("data.js", dataOf("Int8Array"));
  const sent = await editor.waitFor("textDocument/publishDiagnostics", ({ diagnostics }) => diagnostics.length > 0);
  expect(codesOf(sent.diagnostics)).toEqual(["endian/no-unmasked-signed-byte"]);
});
