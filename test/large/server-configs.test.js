// Each config gets a process of its own, which takes a second to start.
import { readFileSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  BOTH,
  BOTH_RULES,
  codesOf,
  configOf,
  editorForTest,
  projectForTest,
  shareEditor,
  SHIFT_ONLY,
} from "../language-server/support/fixtures.js";

const shared = shareEditor();

async function project(config, { files, packages, settings } = {}) {
  const editor = settings ? await editorForTest(settings) : shared.editor;
  return projectForTest(editor, { "eslint.config.mjs": config, ...files }, packages);
}

describe("a config that loads the plugin", () => {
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
    expect(await editor.diagnostics(workspace.uri("src/a.js"))).toMatchObject([{ severity: 1 }, { severity: 1 }]);
    for (const name of ["src/vendor/a.js", "scripts/a.js", "src/a.ts"]) {
      expect(await check(name)).toEqual([]);
      expect((await editor.hover(workspace.uri(name), "getUint16")).contents.value).toContain("uint16");
      expect(await editor.status(workspace.uri(name))).toMatchObject({ label: "no rules" });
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

  test("runs in its own folder, with globals of its own", async () => {
    const prelude = `import { readFileSync } from "node:fs";
      if (globalThis.hasRun) throw new Error("shares a process");
      globalThis.hasRun = true;
      const rule = readFileSync("rule.txt", "utf8");`;
    const config = configOf(`{ plugins: { endian }, rules: { [rule]: 2 } }`, prelude);
    const files = { "rule.txt": BOTH_RULES[0], "inner/rule.txt": BOTH_RULES[1], "inner/eslint.config.mjs": config };
    const { check } = await project(config, { files });
    expect(await Promise.all([check("a.js"), check("inner/a.js")])).toEqual([[BOTH_RULES[0]], [BOTH_RULES[1]]]);
  });

  test("says so where its parser refuses a file, and starts again after its process dies", async () => {
    const prelude = `import * as espree from "espree";
      const parse = (text, options) => (text.includes("die") ? process.exit(7) : espree.parse(text, options));`;
    const config = configOf(`${SHIFT_ONLY}, { languageOptions: { parser: { parse } } }`, prelude);
    const { editor, open } = await project(config, { packages: ["espree"] });
    const uri = await open("a.js", `${BOTH}<jsx />`);
    expect(await editor.status(uri)).toMatchObject({
      label: "not checked",
      reason: expect.stringContaining("Parsing error"),
      isFaulty: true,
    });
    await editor.change(uri, "die");
    expect((await editor.status(uri)).reason).toContain("exit code 7");
    await editor.change(uri, BOTH);
    expect(codesOf(await editor.diagnostics(uri))).toEqual(["endian/no-shift-overflow"]);
  });

  test("is run by the project's own ESLint", async () => {
    const wrapper = `const { ESLint } = require("../../real-eslint.cjs");
      exports.ESLint = class extends ESLint { lintText(...all) { console.log("own ESLint"); return super.lintText(...all); } };`;
    const real = `module.exports = require(${JSON.stringify(`${process.cwd()}/node_modules/eslint`)});`;
    const files = { "node_modules/eslint/index.js": wrapper, "real-eslint.cjs": real };
    const { editor, check } = await project(configOf(SHIFT_ONLY), { files });
    expect(await check("a.js")).toEqual(["endian/no-shift-overflow"]);
    await editor.waitFor("window/logMessage", ({ message }) => message === "own ESLint");
  });

  test("parses a version once for its diagnostics, hovers and actions", async () => {
    const prelude = `import { appendFileSync } from "node:fs";
      import * as espree from "espree";
      const parser = { parse(...all) {
        appendFileSync(new URL("parses", import.meta.url), "x");
        return espree.parse(...all);
      } };`;
    const config = configOf(`${SHIFT_ONLY}, { languageOptions: { parser } }`, prelude);
    const { workspace, editor, open } = await project(config, { packages: ["espree"] });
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
});

test("a config that does not load the plugin leaves the defaults in force", async () => {
  const { workspace, editor, check } = await project(
    `export default [{ ignores: ["**/*.ts"], rules: { "no-bitwise": 2 } }];`,
  );
  expect(await check("a.js")).toEqual(BOTH_RULES);
  expect(await check("a.ts")).toEqual(BOTH_RULES);
  const { label, reason } = await editor.status(workspace.uri("a.js"));
  expect([label, reason]).toEqual(["recommended rules", expect.stringContaining("does not load eslint-plugin-endian")]);
});

describe("a changed config", () => {
  test("is watched, and makes the editor pull again", async () => {
    const { workspace, editor, check } = await project(configOf("endian.configs.recommended"));
    expect(JSON.stringify(await editor.waitFor("client/registerCapability"))).toContain("**/eslint.config.mjs");
    expect(await check("a.js")).toEqual(BOTH_RULES);

    workspace.write("eslint.config.mjs", configOf(SHIFT_ONLY));
    await editor.tellOfChange(workspace.uri("eslint.config.mjs"));
    await editor.waitFor("workspace/diagnostic/refresh");
    expect(codesOf(await editor.diagnostics(workspace.uri("a.js")))).toEqual(["endian/no-shift-overflow"]);

    rmSync(workspace.path("eslint.config.mjs"));
    await editor.tellOfChange(workspace.uri("eslint.config.mjs"));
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
    ["a call of process.exit", "process.exit(3);", /exit code 3/],
    ["an unknown key", configOf(`${SHIFT_ONLY}, { rulez: {} }`), /rulez/],
  ])("with %s gives one message, then the defaults", async (_, config, reason) => {
    const { workspace, editor, check } = await project(config);
    expect(await check("a.js")).toEqual(BOTH_RULES);
    await editor.tellOfChange(workspace.uri("package.json"));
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
    await editor.tellOfChange(workspace.uri("package.json"));
    expect(await check("b.js")).toEqual(["endian/no-shift-overflow"]);
  });
});
