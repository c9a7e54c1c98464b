import { Linter } from "eslint";
import { describe, expect, it } from "vitest";
import { VENDORED_MARK } from "../../../eslint-plugin/src/fixes/copy-header.ts";
import { execute } from "../../support/execute.js";
import { configFor, fix, lint } from "../../support/lint.js";
import { createProject } from "../cli/project.js";

const READ = "new DataView(b).getUint16(0)";
const NO_IMPORT = "getUint16(0, false)";
const MODULE = `export const x = (b) => ${READ};`;
const SCRIPT = `const x = (b) => ${READ};`;

const PLUGIN = { devDependencies: { "eslint-plugin-endian": "1" } };
const ALONE = { dependencies: { "endian-runtime": "1" } };

function fixIn(files, code, { filename = "src/file.js", runtime = null, languageOptions, ...config } = {}) {
  const project = createProject(files);
  const configs = [{ ...configFor({ runtime, languageOptions, filename }), ...config }];
  return new Linter({ cwd: project.root }).verifyAndFix(code, configs, project.path(filename)).output;
}

describe("the runtime comes from", () => {
  it.each([
    ["the runtime before the plugin", { ...ALONE, ...PLUGIN }, 'from "endian-runtime"'],
    ["an application's dev dependency", PLUGIN, 'from "eslint-plugin-endian/runtime"'],
    [
      "a private package's dev dependency",
      { ...PLUGIN, private: true, exports: "./a.js" },
      "eslint-plugin-endian/runtime",
    ],
    ["a library's dependency", { ...ALONE, exports: "./a.js" }, 'from "endian-runtime"'],
    ...["exports", "files", "types", "module", "bin", "publishConfig"].map((key) => [
      `nowhere for a dev dependency of a package with ${key}`,
      { ...PLUGIN, [key]: "x" },
      NO_IMPORT,
    ]),
    ["nowhere for an optional dependency", { optionalDependencies: ALONE.dependencies }, NO_IMPORT],
    ["nowhere if none is listed", {}, NO_IMPORT],
    [
      "a package, if the vendored copy is missing",
      { ...ALONE, endian: { runtime: "./gone.js" } },
      'from "endian-runtime"',
    ],
  ])("%s", (_, manifest, expected) => {
    expect(fixIn({ "package.json": manifest }, MODULE)).toContain(expected);
  });

  it.each([[{}], ["{"]])("nowhere if the nearest package.json is %j", (nearest) => {
    expect(fixIn({ "package.json": ALONE, "src/package.json": nearest }, MODULE)).toContain(NO_IMPORT);
  });

  it("the setting before all else", () => {
    expect(fixIn({ "package.json": ALONE }, MODULE, { runtime: "#endian" })).toContain('from "#endian"');
    expect(fixIn({ "package.json": ALONE }, MODULE, { runtime: false })).toContain(NO_IMPORT);
  });

  it("no setting that is neither a specifier nor false", () => {
    expect(() => lint("", { runtime: true })).toThrow(
      "settings.endian.runtime must be a module specifier or false, not true.",
    );
  });
});

describe("a vendored copy", () => {
  const ESM = `${VENDORED_MARK}\nexport function getUint16BE() {}`;
  const typed = (compilerOptions) => ({ "tsconfig.json": { compilerOptions } });

  it.each([
    ["comes before a package", "lib/e.js", "src/a.js", MODULE, {}, 'from "../lib/e.js"'],
    ["is not required if it is a module", "e.js", "a.cjs", SCRIPT, {}, 'require("endian-runtime")'],
    ["is not imported by JavaScript if it is TypeScript", "e.ts", "a.js", MODULE, {}, 'from "endian-runtime"'],
    [
      "is not imported by TypeScript that compiles no JavaScript",
      "e.js",
      "a.ts",
      MODULE,
      typed({}),
      'from "endian-runtime"',
    ],
    ["is named by its output", "e.ts", "a.ts", MODULE, typed({ module: "nodenext" }), 'from "./e.js"'],
    ["is named as the file's other imports are", "e.ts", "a.ts", `import "./b";\n${MODULE}`, {}, 'from "./e"'],
    ["keeps its extension where they do", "e.ts", "a.ts", `import "./b.ts";\n${MODULE}`, {}, 'from "./e.ts"'],
    [
      "keeps its extension where the compiler allows it",
      "e.ts",
      "a.ts",
      MODULE,
      typed({ allowImportingTsExtensions: true }),
      'from "./e.ts"',
    ],
    ["is passed over if it lacks the helper", "e.js", "a.js", MODULE, { "e.js": VENDORED_MARK }, NO_IMPORT],
  ])("%s", (_, copy, filename, code, files, expected) => {
    const manifest = { ...ALONE, endian: { runtime: `./${copy}` } };
    expect(fixIn({ "package.json": manifest, [copy]: ESM, ...files }, code, { filename })).toContain(expected);
  });

  it("is not imported by a published file unless it is published too", () => {
    const files = (published) => ({ "package.json": { files: published, endian: { runtime: "./e.js" } }, "e.js": ESM });
    expect(fixIn(files(["src"]), MODULE)).toContain(NO_IMPORT);
    expect(fixIn(files(["./src/", "*.js"]), MODULE)).toContain('from "../e.js"');
    expect(fixIn(files(["dist"]), MODULE)).toContain('from "../e.js"');
  });
});

describe("a file gets", () => {
  const files = { "package.json": { ...ALONE, type: "module" } };

  it.each([
    [
      "`require` by its source type",
      SCRIPT,
      { languageOptions: { sourceType: "commonjs" } },
      "const { getUint16BE } = require(",
    ],
    [
      "`require` where it needs CommonJS to load",
      `${SCRIPT} module.exports = x;`,
      {},
      "const { getUint16BE } = require(",
    ],
    [
      "`import = require` in .cts",
      `import type { A } from "a";\n${SCRIPT}`,
      { filename: "a.cts" },
      "endian.getUint16BE(new",
    ],
    [
      "`import = require` beside `export =`",
      `${SCRIPT}\nexport = x;`,
      { filename: "a.ts" },
      'import endian = require("endian-runtime")',
    ],
    ["no import by its package's type alone", SCRIPT, {}, NO_IMPORT],
    ["no import by the setting alone", SCRIPT, { runtime: "x" }, NO_IMPORT],
    ["no import if it is UMD", `${SCRIPT} if (typeof(module) === "object") module.exports = x;`, {}, NO_IMPORT],
    ["no import if it only tries CommonJS", `${SCRIPT} try { module.exports = x; } catch {}`, {}, NO_IMPORT],
    ["no import if it is AMD", `require(["a"], () => { ${SCRIPT} });`, {}, NO_IMPORT],
    [
      "no import if it is for an ES5 engine",
      `exports.x = ${READ};`,
      { languageOptions: { ecmaVersion: 5, sourceType: "script" } },
      NO_IMPORT,
    ],
    ["no import if it is for Deno", `${MODULE} Deno.exit();`, {}, NO_IMPORT],
    ["no import if it imports by URL", `import "jsr:@std/path"; ${MODULE}`, {}, NO_IMPORT],
    ["no import in a page", MODULE, { filename: "index.html" }, NO_IMPORT],
  ])("%s", (_, code, settings, expected) => {
    expect(fixIn(files, code, settings)).toContain(expected);
  });

  it("no import in a block that a processor took from it", () => {
    const processor = {
      supportsAutofix: true,
      preprocess: (text) => [{ text, filename: "0.mjs" }],
      postprocess: (lists) => lists.flat(),
    };
    const project = createProject(files);
    const configs = [configFor(), { files: ["**/*.md"], processor }];
    const options = { filename: project.path("a.md"), filterCodeBlock: () => true };
    expect(new Linter({ cwd: project.root }).verifyAndFix(MODULE, configs, options).output).toContain(NO_IMPORT);
  });
});

describe("a function or class", () => {
  const body = `function read(b) { return ${READ}; }`;

  it.each([
    `${body} export const text = read.toString();`,
    `${body} const alias = read; export const text = \`(\${alias})()\`;`,
    `${body} export const text = [read].join("");`,
    `import pool from "pool"; ${body} pool.exec(read, []);`,
    `export const run = (page) => page.evaluate((b) => ${READ});`,
    `${body} export const run = () => chrome.scripting.executeScript({ func: read });`,
    `class Meter { read(b) { return ${READ}; } } export const text = String(Meter);`,
    `export function main() { self.onmessage = ({ data: b }) => self.postMessage(${READ}); }`,
  ])("gets no helper if it may be run from its text: %s", (code) => {
    expect(fix(code)).toBe(code.replace("getUint16(0)", NO_IMPORT));
  });

  it.each([
    `${body} export const all = (list) => list.map(read);`,
    `${body} const twice = (fn, b) => [fn(b), fn(b)]; export const all = (list) => twice(read, list[0]).slice(1);`,
    `const scale = 1; function read(b) { return scale * ${READ}; } export const all = (list, each = (fn) => list.map(fn)) => each(read);`,
  ])("gets one if it runs where it is: %s", (code) => {
    expect(fix(code)).toContain("getUint16BE(new");
    expect(execute(fix(code), "m.all([bytes(1, 2).buffer])")).toEqual([0x0102]);
  });
});
