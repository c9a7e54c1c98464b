// What the server makes of the other files of a project: its manifest, its suppressions and its modules.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  BOTH_RULES,
  codesOf,
  configOf,
  HOST_ORDER,
  MIXED_ORDER,
  NEGATIVE_LENGTH,
  projectForTest,
  shareEditor,
} from "./support/fixtures.js";

const shared = shareEditor();
const project = (files) => projectForTest(shared.editor, files);
const fixAll = (uri) => shared.editor.run({ command: { command: "endian.applyAllFixes", arguments: [{ uri }] } });

describe("a project without the runtime", () => {
  const files = { "package.json": '{ "type": "module" }' };

  test("is offered a copy, after which the remedy is there and runs", async () => {
    const { workspace, editor, open } = project(files);
    const uri = await open("src/a.js", HOST_ORDER);
    expect((await editor.diagnostics(uri))[0].message).toMatch(/runtime: a quick fix copies it into the project\.$/);
    await editor.run(await editor.action(uri, "Int16Array", "Copy the runtime"));
    await editor.waitFor("workspace/diagnostic/refresh");
    expect(editor.all("window/showMessage")).toEqual([{ type: 3, message: expect.stringContaining("src/endian.js") }]);
    expect(JSON.parse(readFileSync(workspace.path("package.json"))).endian).toEqual({ runtime: "./src/endian.js" });

    const actions = await editor.actions(uri, "Int16Array");
    expect(actions.filter(({ title }) => title.startsWith("Copy the runtime"))).toEqual([]);
    const fixed = editor.preview(uri, actions[0].edit);
    expect(fixed).toContain('from "./endian.js"');
    workspace.write(
      "src/a.js",
      `${fixed}console.log(...(await samples({ arrayBuffer: () => Uint8Array.of(1, 2).buffer })));`,
    );
    expect(execFileSync(process.execPath, [workspace.path("src/a.js")], { encoding: "utf8" })).toBe("513\n");
  });

  test("hears from Fix all why nothing changed, and may take the copy from there", async () => {
    const { workspace, editor, open } = project(files);
    await fixAll(await open("a.js", HOST_ORDER));
    expect((await editor.waitFor("window/showMessageRequest")).message).toContain("needs the runtime");
    await editor.waitFor("window/showMessage");
    expect(existsSync(workspace.path("endian.js"))).toBe(true);
  });

  test("keeps a file of its own that has the copy's name", async () => {
    const { workspace, editor, open } = project({ ...files, "endian.js": "mine" });
    await editor.run(await editor.action(await open("a.js", HOST_ORDER), "Int16Array", "Copy the runtime"));
    expect(await editor.waitFor("window/showMessage")).toMatchObject({
      type: 3,
      message: expect.stringContaining("Wrote endian-helpers.js"),
    });
    expect(readFileSync(workspace.path("endian.js"), "utf8")).toBe("mine");
  });
});

test.each([
  ["", /nothing to fix/],
  ["const a = (", /does not parse/],
  [MIXED_ORDER, /1 problem left.*quick fixes/],
])("Fix all on %j says why it changes nothing", async (text, reason) => {
  const { editor, open } = project();
  await fixAll(await open("a.js", text));
  expect((await editor.waitFor("window/showMessageRequest")).message).toMatch(reason);
  expect(editor.all("workspace/applyEdit")).toEqual([]);
});

test("the first fix that imports a dev dependency warns of it, once it is chosen", async () => {
  const manifest = { type: "module", private: true, devDependencies: { "eslint-plugin-endian": "*" } };
  const { editor, open } = project({ "package.json": JSON.stringify(manifest) });
  const uri = await open("a.js", NEGATIVE_LENGTH);
  const [fix] = await editor.actions(uri, "<< 24");
  expect(editor.preview(uri, fix.edit)).toContain("eslint-plugin-endian/runtime");
  expect(editor.all("window/showMessage")).toEqual([]);
  await editor.run(fix);
  await fixAll(uri);
  expect(editor.all("window/showMessage")).toEqual([{ type: 2, message: expect.stringContaining("a dev dependency") }]);
});

describe("eslint-suppressions.json", () => {
  const suppressions = (count) => JSON.stringify({ "src/a.js": { "endian/no-shift-overflow": { count } } });

  test.each([
    ["with a config", { "eslint.config.mjs": configOf("endian.configs.recommended") }],
    ["with none", {}],
  ])("hides a rule within its count, and keeps Fix all from it either way, %s", async (_, files) => {
    const { workspace, editor, check } = project({ "eslint-suppressions.json": suppressions(1), ...files });
    const uri = workspace.uri("src/a.js");
    expect(await check("src/a.js", NEGATIVE_LENGTH)).toEqual([]);
    expect(await editor.actions(uri, "export", ["source.fixAll"])).toEqual([]);
    expect(await check("src/b.js")).toEqual(BOTH_RULES);

    await editor.change(uri, NEGATIVE_LENGTH + NEGATIVE_LENGTH.replace("length", "size"));
    expect(await editor.diagnostics(uri)).toHaveLength(2);
    expect(await editor.actions(uri, "export", ["source.fixAll"])).toEqual([]);
    expect((await editor.actions(uri, "<< 24"))[0].isPreferred).toBe(true);

    workspace.write("eslint-suppressions.json", suppressions(2));
    await editor.tellOfChange(workspace.uri("eslint-suppressions.json"));
    expect(await editor.diagnostics(uri)).toEqual([]);
  });

  test("that is broken hides nothing, and is named once", async () => {
    const { editor, check } = project({ "eslint-suppressions.json": "{" });
    for (const name of ["a.js", "b.js"]) expect(await check(name)).toEqual(BOTH_RULES);
    expect(editor.all("window/showMessage")).toEqual([
      { type: 2, message: expect.stringContaining("suppressions.json") },
    ]);
  });
});

describe("an imported file", () => {
  const READER = `import { bytes } from "./data.js"; export const word = (bytes[0] << 8) | bytes[1];`;
  const SIGN = ["endian/no-unmasked-signed-byte"];
  const dataOf = (type) => `export const bytes = new ${type}(globalThis.buffer);\n`;

  test.each([
    ["with a config", { "eslint.config.mjs": configOf("endian.configs.recommended") }],
    ["with none", {}],
  ])("is read from the editor while it is open, and refreshes its importers, %s", async (_, files) => {
    const { workspace, editor, open, check } = project({ "data.js": dataOf("Uint8Array"), ...files });
    const codes = async () => codesOf(await editor.diagnostics(workspace.uri("a.js")));
    expect(await check("a.js", READER)).toEqual([]);

    const data = await open("data.js", dataOf("Int8Array"));
    await editor.waitFor("workspace/diagnostic/refresh");
    await editor.waitFor("workspace/inlayHint/refresh");
    expect(await codes()).toEqual(SIGN);

    await editor.change(data, `${dataOf("Int8Array")}const half = (`);
    await editor.diagnostics(data);
    expect(await codes()).toEqual(SIGN);

    await editor.close(data);
    expect(await codes()).toEqual([]);
  });

  test("is read again when it comes, changes or goes on the disk", async () => {
    const { workspace, editor, check } = project();
    expect(await check("a.js", READER)).toEqual([]);
    const steps = [
      [1, "Int8Array", SIGN],
      [2, "Uint8Array", []],
      [2, "Int8Array", SIGN],
      [3, undefined, []],
    ];
    for (const [change, type, expected] of steps) {
      if (type) workspace.write("data.js", dataOf(type));
      else rmSync(workspace.path("data.js"));
      await editor.tellOfChange(workspace.uri("data.js"), change);
      expect(codesOf(await editor.diagnostics(workspace.uri("a.js")))).toEqual(expected);
    }
  });

  test("refreshes nothing that does not import it", async () => {
    const { editor, open, check } = project();
    await check("a.js");
    await editor.diagnostics(await open("data.js", dataOf("Int8Array")));
    expect(editor.all("workspace/diagnostic/refresh")).toEqual([]);
  });
});
