// Projects whose tools take seconds to load, or must be fetched.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { SERVER } from "../language-server/support/editor.js";
import {
  editorForTest,
  BOTH,
  BOTH_RULES,
  codesOf,
  configOf,
  NEGATIVE_LENGTH,
  projectForTest,
  shareEditor,
  SHIFT_ONLY,
  workspaceForTest,
} from "../language-server/support/fixtures.js";
import { eslintFolder } from "../support/eslint-versions.js";
import { yarnScript } from "../editor/yarn.js";

const SHIFT = ["endian/no-shift-overflow"];
const shared = shareEditor();

async function project(config, { files, packages } = {}) {
  return projectForTest(shared.editor, { "eslint.config.mjs": config, ...files }, packages);
}

describe("a config", () => {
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
    const disabling = actions.filter(({ title }) => title.startsWith("Disable"));
    expect(disabling).toHaveLength(2);
    for (const [index, action] of [actions[0], ...disabling].entries()) {
      const fixed = await open(`${index}.${language}`, editor.preview(uri, action.edit), language);
      expect(await editor.diagnostics(fixed)).toEqual([]);
      expect(await editor.hover(fixed, "Uint8Array")).not.toBeNull();
    }
  });
});

test("two packages with stock typescript-eslint configs are both checked", async () => {
  const config = configOf(
    `...tseslint.configs.recommended, ${SHIFT_ONLY}`,
    `import tseslint from "typescript-eslint";`,
  );
  const files = { "a/eslint.config.mjs": config, "b/eslint.config.mjs": config };
  const { check } = projectForTest(shared.editor, files, ["eslint", "typescript-eslint"]);
  for (const name of ["a/one.ts", "b/one.ts", "a/two.ts"]) expect(await check(name, BOTH, "typescript")).toEqual(SHIFT);
});

test("a TypeScript config is read by the jiti that only ESLint can reach, as under pnpm", async () => {
  const store = "node_modules/.pnpm/eslint/node_modules";
  const { workspace, editor, check } = projectForTest(shared.editor, {
    "eslint.config.ts": configOf(SHIFT_ONLY, "type Typed = number;"),
    [`${store}/eslint/index.js`]: `module.exports = require(${JSON.stringify(path.resolve("node_modules/eslint"))});`,
  });
  workspace.link(`${store}/jiti`, path.resolve("node_modules/jiti"));
  workspace.link("node_modules/eslint", workspace.path(`${store}/eslint`));
  expect(await check("a.js")).toEqual(SHIFT);
  expect(editor.all("window/showMessage")).toEqual([]);
});

test("a project under Yarn Plug'n'Play is checked by its config", async () => {
  const dependencies = { eslint: "9.39.1", "eslint-plugin-endian": "file:./plugin" };
  const workspace = workspaceForTest({
    "package.json": JSON.stringify({ dependencies }),
    "plugin/package.json": JSON.stringify({ name: "eslint-plugin-endian", version: "1.0.0", main: "index.cjs" }),
    "yarn.lock": "",
    "eslint.config.mjs": configOf(SHIFT_ONLY, `import "eslint/config";`),
  });
  for (const name of ["index.cjs", "rules.cjs"]) cpSync(`dist/${name}`, workspace.path(`plugin/${name}`));
  const yarn = yarnScript();
  const env = {
    ...process.env,
    YARN_NPM_REGISTRY_SERVER: execFileSync("npm", ["config", "get", "registry"], { encoding: "utf8" }).trim(),
    YARN_GLOBAL_FOLDER: path.join(realpathSync(".cache/yarn"), "global"),
    YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
    YARN_ENABLE_TELEMETRY: "false",
  };
  execFileSync(process.execPath, [yarn, "install"], { cwd: workspace.root, env, encoding: "utf8" });
  expect([".pnp.cjs", "node_modules"].map((name) => existsSync(workspace.path(name)))).toEqual([true, false]);

  const { editor } = shared;
  const uri = await editor.open(workspace.uri("a.js"), BOTH);
  expect((await editor.status(uri)).reason).toMatch(/applies\.$/);
  expect(codesOf(await editor.diagnostics(uri))).toEqual(SHIFT);
});

describe("ESLint 8.57", () => {
  const EXPLODING = `module.exports = { rules: { explode: { create() { throw new Error("ran"); } } } };`;
  const rules = { "endian/no-shift-overflow": "warn", "other/explode": "error" };
  const eslintrc = {
    root: true,
    plugins: ["endian", "other"],
    parserOptions: { ecmaVersion: 2022, sourceType: "module" },
    rules,
  };
  const flat = `module.exports = [{ ignores: ["ignored/"] }, { rules: ${JSON.stringify(rules)},
    plugins: { endian: require("eslint-plugin-endian"), other: require("eslint-plugin-other") } }];`;

  function onEslint8(files) {
    const made = projectForTest(shared.editor, { "node_modules/eslint-plugin-other/index.js": EXPLODING, ...files });
    made.workspace.link("node_modules/eslint", eslintFolder("8.57.1"));
    return made;
  }

  test.each([
    ["eslint.config.js", { "eslint.config.js": flat }],
    [".eslintrc.json", { ".eslintrc.json": JSON.stringify(eslintrc), ".eslintignore": "ignored/\n" }],
    [
      "package.json",
      { "package.json": JSON.stringify({ eslintConfig: { ...eslintrc, ignorePatterns: ["ignored/"] } }) },
    ],
  ])("runs our rules alone by %s, with fixes and hovers", async (label, files) => {
    const { editor, open, check } = onEslint8(files);
    const uri = await open("src/a.js");
    expect(await editor.diagnostics(uri)).toMatchObject([{ code: SHIFT[0], severity: 2 }]);
    expect(await editor.status(uri)).toMatchObject({ label });
    expect((await editor.hover(uri, "getUint16")).contents.value).toContain("uint16");
    const [fix] = await editor.actions(uri, "<< 24");
    expect(fix.title).not.toMatch(/^Fix this/);
    await editor.change(uri, editor.preview(uri, fix.edit));
    expect(await editor.diagnostics(uri)).toEqual([]);
    expect(await check("ignored/a.js")).toEqual([]);
  });

  test("follows a cascade of eslintrc files, and their changes", async () => {
    const inner = (level) => JSON.stringify({ rules: { "endian/explicit-byte-order": level } });
    const { workspace, editor, check } = onEslint8({
      "package.json": "{}",
      ".eslintrc.json": JSON.stringify(eslintrc),
      "inner/.eslintrc": inner("error"),
    });
    expect(await check("inner/a.js")).toEqual(BOTH_RULES);
    workspace.write(".eslintrc.json", JSON.stringify({ ...eslintrc, rules: {} }));
    await editor.tellOfChange(workspace.uri(".eslintrc.json"));
    expect(codesOf(await editor.diagnostics(workspace.uri("inner/a.js")))).toEqual([BOTH_RULES[0]]);
  });

  test("leaves the defaults in force where the eslintrc does not load the plugin", async () => {
    expect(await onEslint8({ ".eslintrc.json": '{ "root": true }' }).check("a.js")).toEqual(BOTH_RULES);
  });

  test("does not load an eslintrc that a dependency was published with", async () => {
    const { editor, check } = onEslint8({ "node_modules/other/.eslintrc": '{ "extends": "missing" }' });
    expect(await check("node_modules/other/a.js")).toEqual(BOTH_RULES);
    expect(editor.all("window/showMessage")).toEqual([]);
  });

  test("runs the defaults as the server's own ESLint", async () => {
    const workspace = workspaceForTest().link("node_modules/eslint", eslintFolder("8.57.1"));
    workspace.link("dist/parser", path.resolve("dist/parser"));
    cpSync(SERVER, workspace.path("dist/server.cjs"));
    const editor = await editorForTest({ server: workspace.path("dist/server.cjs") });
    for (const name of ["a.js", "a.ts", "node_modules/b/.a.js"]) {
      const uri = await editor.open(workspace.uri(name), BOTH);
      expect(codesOf(await editor.diagnostics(uri))).toEqual(BOTH_RULES);
      expect((await editor.layout(uri, "view =")).records).toHaveLength(1);
    }
  });
});

test("an eslintrc beside an ESLint that reads none leaves the defaults in force, and says why", async () => {
  const { workspace, editor, check } = projectForTest(shared.editor, { ".eslintrc.json": "{}" }, ["eslint"]);
  expect(await check("a.js")).toEqual(BOTH_RULES);
  expect((await editor.status(workspace.uri("a.js"))).reason).toContain("needs ESLint 8.57 or 9");
});
