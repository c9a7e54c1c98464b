import { existsSync, readFileSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { codesOf, editorForTest, NEGATIVE_LENGTH, OMITTED_ORDER, workspaceForTest } from "./support/fixtures.js";

const BOTH = OMITTED_ORDER + NEGATIVE_LENGTH;
const BOTH_RULES = ["endian/explicit-byte-order", "endian/no-shift-overflow"];
const SHIFT_ONLY = `{ plugins: { endian }, rules: { "endian/no-shift-overflow": "warn" } }`;

const configOf = (entries, prelude = "") =>
  `import endian from "eslint-plugin-endian";\n${prelude}\nexport default [${entries}];`;

async function project(config, { files, packages = [], settings } = {}) {
  const workspace = workspaceForTest({ "eslint.config.mjs": config, ...files });
  workspace.install("eslint-plugin-endian", ...packages);
  const editor = await editorForTest(settings);
  const open = (name, text = BOTH, languageId = "javascript") => editor.open(workspace.uri(name), text, languageId);
  const check = async (...file) => codesOf(await editor.diagnostics(await open(...file)));
  return { workspace, editor, open, check };
}

describe("a config that loads the plugin", () => {
  test("sets the rules and their severity", async () => {
    const { editor, open } = await project(configOf(SHIFT_ONLY), { packages: ["eslint"] });
    expect(await editor.diagnostics(await open("src/a.js"))).toMatchObject([
      { code: "endian/no-shift-overflow", severity: 2 },
    ]);
  });

  test("sets options and settings", async () => {
    const rules = `rules: { "endian/explicit-byte-order": ["error", { allowBigEndianDefault: true }] }`;
    const settings = `settings: { endian: { runtime: "#bytes" } }`;
    const { editor, open } = await project(configOf(`endian.configs.recommended, { ${rules}, ${settings} }`));
    const uri = await open("a.js");
    expect(codesOf(await editor.diagnostics(uri))).toEqual(["endian/no-shift-overflow"]);
    const [fixAll] = await editor.actions(uri, "export", ["source.fixAll"]);
    expect(editor.preview(uri, fixAll.edit)).toContain('from "#bytes"');
  });

  test("leaves out the files that it ignores or does not match, which keep their hovers", async () => {
    const entries = `{ ignores: ["src/vendor/"] }, { ...endian.configs.recommended, files: ["src/**/*.js"] }`;
    const { workspace, editor, check } = await project(configOf(entries));
    expect(await check("src/a.js")).toEqual(BOTH_RULES);
    for (const name of ["src/vendor/a.js", "scripts/a.js", "src/a.ts"]) {
      expect(await check(name)).toEqual([]);
      expect((await editor.hover(workspace.uri(name), "getUint16")).contents.value).toContain("uint16");
    }
  });

  test("may give the plugin another name", async () => {
    const { check } = await project(
      configOf(`{ plugins: { bytes: endian }, rules: { "bytes/no-shift-overflow": 2 } }`),
    );
    expect(await check("a.js")).toEqual(["bytes/no-shift-overflow"]);
  });

  test("does not run other rules, and may print", async () => {
    const prelude = `console.log("loading"); const explode = { create() { throw new Error("ran"); } };`;
    const other = `{ plugins: { other: { rules: { explode } } }, rules: { "other/explode": 2, "no-bitwise": 2 } }`;
    const { check } = await project(configOf(`${SHIFT_ONLY}, ${other}`, prelude));
    expect(await check("a.js")).toEqual(["endian/no-shift-overflow"]);
  });

  test("gives way to a nearer config, which may be CommonJS", async () => {
    const nested = `module.exports = [{ plugins: { endian: require("eslint-plugin-endian") } }];`;
    const { check } = await project(configOf(SHIFT_ONLY), { files: { "inner/eslint.config.cjs": nested } });
    expect(await check("inner/a.js")).toEqual([]);
    expect(await check("outer/a.js")).toEqual(["endian/no-shift-overflow"]);
  });

  test("is run by the project's own ESLint", async () => {
    const wrapper = `const { ESLint } = require("../../real-eslint.cjs");
      exports.ESLint = class extends ESLint { lintText(...all) { console.log("own ESLint"); return super.lintText(...all); } };`;
    const real = `module.exports = require(${JSON.stringify(`${process.cwd()}/node_modules/eslint`)});`;
    const files = { "node_modules/eslint/index.js": wrapper, "real-eslint.cjs": real };
    const { editor, check } = await project(configOf(SHIFT_ONLY), { files });
    expect(await check("a.js")).toEqual(["endian/no-shift-overflow"]);
    expect(editor.all("window/logMessage").map(({ message }) => message)).toContain("own ESLint");
  });

  test("may turn on typed linting, which then follows unsaved edits", async () => {
    const options = `{ parser, parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } }`;
    const entries = `endian.configs.recommended, { files: ["**/*.ts"], languageOptions: ${options} }`;
    const files = {
      "tsconfig.json": JSON.stringify({ compilerOptions: { lib: ["es2020"], types: [] } }),
      "data.ts": "export declare const signed: Int8Array, unsigned: Uint8Array;",
      "a.ts": "",
    };
    const config = configOf(entries, `import parser from "@typescript-eslint/parser";`);
    const { editor, open } = await project(config, { files, packages: ["@typescript-eslint/parser"] });
    const reading = (name) => `import { ${name} as b } from "./data"; export const word = (b[0] << 8) | b[1];`;
    const uri = await open("a.ts", reading("signed"), "typescript");
    expect(codesOf(await editor.diagnostics(uri))).toEqual(["endian/no-unmasked-signed-byte"]);
    await editor.change(uri, reading("unsigned"));
    expect(await editor.diagnostics(uri)).toEqual([]);
  });

  test("parses a version once for its diagnostics, hovers and actions", async () => {
    const prelude = `import { appendFileSync } from "node:fs";
      import typescript from "@typescript-eslint/parser";
      const parser = { parseForESLint(...all) {
        appendFileSync(new URL("parses", import.meta.url), "x");
        return typescript.parseForESLint(...all);
      } };`;
    const config = configOf(`${SHIFT_ONLY}, { languageOptions: { parser } }`, prelude);
    const { workspace, editor, open } = await project(config, { packages: ["@typescript-eslint/parser"] });
    const uri = await open("a.js");
    const answers = () =>
      Promise.all([editor.diagnostics(uri), editor.hover(uri, "<< 24"), editor.actions(uri, "<< 24")]);
    expect(await answers()).toEqual([
      [expect.anything()],
      expect.anything(),
      expect.arrayContaining([expect.anything()]),
    ]);
    await answers();
    expect(readFileSync(workspace.path("parses"), "utf8")).toBe("x");
  });

  test.each([
    ["vue", "vue-eslint-parser", "<template><p>😀</p></template>\n"],
    ["svelte", "svelte-eslint-parser", "<p>😀</p>\n"],
  ])("brings diagnostics, hovers and fixes to a %s file", async (language, parser, markup) => {
    const entry = `{ files: ["**/*.${language}"], languageOptions: { parser } }`;
    const config = configOf(`${SHIFT_ONLY}, ${entry}`, `import * as parser from "${parser}";`);
    const { editor, open } = await project(config, { packages: [parser] });
    const uri = await open(`a.${language}`, `${markup}<script>\n${NEGATIVE_LENGTH}</script>\n`, language);
    expect(await editor.diagnostics(uri)).toMatchObject([{ range: { start: { line: 4 } } }]);
    expect((await editor.hover(uri, "<< 16")).contents.value).toMatch(/big-endian/i);

    const actions = await editor.actions(uri, "<< 24", ["quickfix"]);
    for (const action of [actions[0], actions.at(-1)]) {
      const fixed = await open(`${action.title.length}.${language}`, editor.preview(uri, action.edit), language);
      expect(await editor.diagnostics(fixed)).toEqual([]);
      expect(await editor.hover(fixed, "Uint8Array")).not.toBeNull();
    }
  });
});

test("a config that does not load the plugin leaves the defaults in force", async () => {
  const { check } = await project(`export default [{ ignores: ["**/*.ts"], rules: { "no-bitwise": 2 } }];`);
  expect(await check("a.js")).toEqual(BOTH_RULES);
  expect(await check("a.ts")).toEqual(BOTH_RULES);
});

describe("a changed config", () => {
  const tellOfChange = (editor, uri) =>
    editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri, type: 2 }] });

  test("is watched, and makes the editor pull again", async () => {
    const { workspace, editor, check } = await project(configOf("endian.configs.recommended"));
    expect(JSON.stringify(await editor.waitFor("client/registerCapability"))).toContain("**/eslint.config.mjs");
    expect(await check("a.js")).toEqual(BOTH_RULES);

    workspace.write("eslint.config.mjs", configOf(SHIFT_ONLY));
    await tellOfChange(editor, workspace.uri("eslint.config.mjs"));
    await editor.waitFor("workspace/diagnostic/refresh");
    expect(codesOf(await editor.diagnostics(workspace.uri("a.js")))).toEqual(["endian/no-shift-overflow"]);

    rmSync(workspace.path("eslint.config.mjs"));
    await tellOfChange(editor, workspace.uri("eslint.config.mjs"));
    expect(codesOf(await editor.diagnostics(workspace.uri("a.js")))).toEqual(BOTH_RULES);
  });

  test("reaches an editor that watches nothing, when it is saved there", async () => {
    const config = configOf("endian.configs.recommended");
    const { workspace, editor, open } = await project(config, { settings: { capabilities: {} } });
    const uri = await open("a.js");
    const published = (count) =>
      editor.waitFor(
        "textDocument/publishDiagnostics",
        (sent) => sent.uri === uri && sent.diagnostics.length === count,
      );
    await published(2);
    const configUri = await open("eslint.config.mjs", configOf(SHIFT_ONLY));
    workspace.write("eslint.config.mjs", configOf(SHIFT_ONLY));
    await editor.notify("textDocument/didSave", { textDocument: { uri: configUri } });
    expect(codesOf((await published(1)).diagnostics)).toEqual(["endian/no-shift-overflow"]);
  });

  test("applies at the next edit if nobody tells the server", async () => {
    const commonJs = (rules) =>
      `module.exports = { plugins: { endian: require("eslint-plugin-endian") }, rules: ${rules} };`;
    const { workspace, editor, check } = await project("", { files: { "eslint.config.js": commonJs("{}") } });
    expect(await check("a.js")).toEqual([]);
    workspace.write("eslint.config.js", commonJs(`{ "endian/no-shift-overflow": 1 }`));
    await editor.change(workspace.uri("a.js"), `${BOTH}\n`);
    expect(codesOf(await editor.diagnostics(workspace.uri("a.js")))).toEqual(["endian/no-shift-overflow"]);
  });
});

describe("a broken config", () => {
  test.each([
    ["a syntax error", "export default [", /Unexpected end of input/],
    ["a missing package", `import "not-installed";`, /not-installed/],
    ["an unknown rule", configOf(`{ plugins: { endian }, rules: { "endian/nonsense": 2 } }`), /nonsense/],
    ["an unknown key", configOf(`${SHIFT_ONLY}, { rulez: {} }`), /rulez/],
  ])("with %s gives one message, then the defaults", async (_, config, reason) => {
    const { workspace, editor, check } = await project(config);
    expect(await check("a.js")).toEqual(BOTH_RULES);
    await editor.notify("workspace/didChangeWatchedFiles", {
      changes: [{ uri: workspace.uri("package.json"), type: 2 }],
    });
    expect(await check("b.js")).toEqual(BOTH_RULES);
    expect(editor.all("window/showMessage")).toEqual([{ type: 2, message: expect.stringMatching(reason) }]);
    expect(editor.all("window/showMessage")[0].message).toContain(workspace.path("eslint.config.mjs"));

    workspace.write("eslint.config.mjs", configOf(SHIFT_ONLY));
    expect(await check("c.js")).toEqual(["endian/no-shift-overflow"]);
  });

  test("is tried again once what it lacked is installed", async () => {
    const { workspace, editor, check } = await project(configOf(SHIFT_ONLY, `import "globals";`));
    expect(await check("a.js")).toEqual(BOTH_RULES);
    workspace.install("globals");
    await editor.notify("workspace/didChangeWatchedFiles", {
      changes: [{ uri: workspace.uri("package.json"), type: 2 }],
    });
    expect(await check("b.js")).toEqual(["endian/no-shift-overflow"]);
  });
});

test.each([
  [true, ["endian/no-shift-overflow"]],
  [false, BOTH_RULES],
])("where trusted is %s, so is whether the config runs", async (trusted, expected) => {
  const prelude = `import { writeFileSync } from "node:fs"; writeFileSync(new URL("ran", import.meta.url), "");`;
  const { workspace, check } = await project(configOf(SHIFT_ONLY, prelude), { settings: { options: { trusted } } });
  expect(await check("a.js")).toEqual(expected);
  expect(existsSync(workspace.path("ran"))).toBe(trusted);
});
