import fs from "node:fs";
import vm from "node:vm";
import { buildSync } from "esbuild";
import * as espree from "espree";
import ts from "typescript";
import { expect, test } from "vitest";
import * as runtime from "../../../runtime/src/index.ts";
import { createProject, repository } from "../cli/project.js";
import { helpersIn } from "./support.js";

const HELPERS = Object.keys(runtime).filter((name) => /^(read(?!Stream)|write|get|set|as|join|new)[A-Z]/.test(name));

function copyWith(names, copy) {
  const list = names === "*" ? "*" : `{ ${names.join(", ")} }`;
  const project = createProject({ "package.json": {}, "a.ts": `export ${list} from "./${copy}";` });
  expect(project.run(["--vendor", copy]).status).toBe(0);
  return project;
}

function typeErrors(file, options) {
  const old = { target: ts.ScriptTarget.ES2018, lib: ["lib.es2018.d.ts"], module: ts.ModuleKind.ESNext };
  const program = ts.createProgram([file], { ...old, strict: true, types: [], skipDefaultLibCheck: true, ...options });
  return ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
}

test("every scalar and array helper can be vendored, as ES2018, and one of them bundles alone", () => {
  const project = copyWith("*", "endian.mjs");
  expect(helpersIn(project, "endian.mjs")).toEqual(HELPERS.toSorted());
  expect(espree.parse(project.read("endian.mjs"), { ecmaVersion: 2018, sourceType: "module" }).type).toBe("Program");
  const stdin = { contents: 'export { readUint32BE } from "./endian.mjs";', resolveDir: project.root };
  const [bundle] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  expect(bundle.text.length).toBeLessThan(1024);
});

test("each helper does what the runtime's does, on an engine without the newer globals", () => {
  const names = HELPERS.filter((name) => !/Big|Float16Array|^[gs]etFloat16/.test(name));
  const text = copyWith(names, "endian.cjs").read("endian.cjs");
  const module = {};
  const missing = ["globalThis", "BigInt", "BigInt64Array", "BigUint64Array", "SharedArrayBuffer"];
  vm.compileFunction(text, ["module", ...missing])(module);
  const outcome = (helper, name, size) => {
    const bytes = Uint8Array.from({ length: size }, (_, index) => (index % 8 === 3 ? index : 0));
    const source = /^[gs]et/.test(name) ? new DataView(bytes.buffer) : /^asBytes/.test(name) ? bytes : bytes.buffer;
    const value = /^write.*Array/.test(name) ? [[1, 2]] : /^(write|set)/.test(name) ? [258] : [];
    try {
      return [helper(name === "joinWords" ? 1 : source, 0, ...value, ...(/[LB]E$/.test(name) ? [] : [4, "BE"])), bytes];
    } catch (error) {
      return error.message;
    }
  };
  for (const name of names) {
    for (const size of [1, 24, 1200])
      expect(outcome(module.exports[name], name, size), name).toEqual(outcome(runtime[name], name, size));
  }
});

test("a TypeScript copy is ES2018 too, and compiles for it", () => {
  const project = copyWith("*", "endian.ts");
  expect(typeErrors(project.path("endian.ts"), { declaration: true })).toEqual([]);
  const stripped = ts.transpile(project.read("endian.ts"), { target: ts.ScriptTarget.ESNext });
  expect(espree.parse(stripped, { ecmaVersion: 2018, sourceType: "module" }).type).toBe("Program");
});

test("only the bigint and Float16Array helpers need a library newer than ES2018", () => {
  const { declarations } = JSON.parse(fs.readFileSync(`${repository}/dist/vendored/catalogue.json`, "utf8"));
  const needed = new Set(HELPERS.filter((name) => !/Big|Float16Array/.test(name)));
  for (const name of needed) for (const need of declarations.find((each) => each.name === name).needs) needed.add(need);
  const code = declarations.filter(({ name }) => needed.has(name)).map(({ checked }) => checked);
  const isOnlyProbed = (message) => /'(resizable|growable|WebAssembly)'/.test(message);
  const errors = typeErrors(createProject({ "a.ts": code.join("\n") }).path("a.ts"));
  expect(errors.filter((message) => !isOnlyProbed(message))).toEqual([]);
});

test("the declarations of a JavaScript copy name no type that ES2018 lacks", () => {
  const project = copyWith(["asUint32ArrayLE", "readInt16ArrayBE"], "endian.mjs");
  const options = { allowJs: true, declaration: true, emitDeclarationOnly: true, types: [], lib: ["lib.es2018.d.ts"] };
  ts.createProgram([project.path("endian.mjs")], options).emit();
  expect(project.read("endian.d.mts")).toContain("function asUint32ArrayLE");
  expect(typeErrors(project.path("endian.d.mts"))).toEqual([]);
});

test("a copy holds no more than its helpers call", () => {
  const text = copyWith(["getUint16BE"], "endian.mjs").read("endian.mjs");
  expect(text.match(/^(?:export )?(?:function|const) \w+/gm)).toEqual(["export function getUint16BE"]);
});
