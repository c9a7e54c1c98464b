import fs from "node:fs";
import vm from "node:vm";
import { buildSync } from "esbuild";
import { analyze } from "eslint-scope";
import * as espree from "espree";
import ts from "typescript";
import { expect, test } from "vitest";
import * as runtime from "../../../runtime/src/index.ts";
import { createProgram } from "../../support/typescript-program.js";
import { createProject, repository } from "../cli/project.js";
import { helpersIn } from "./support.js";

const HELPERS = Object.keys(runtime).filter((name) => /^(read(?!Stream)|write|get|set|as|join|new)[A-Z]/.test(name));

async function copyWith(names, copy) {
  const list = names === "*" ? "*" : `{ ${names.join(", ")} }`;
  const project = createProject({ "package.json": {}, "a.ts": `export ${list} from "./${copy}";` });
  expect((await project.runHere(["--vendor", copy])).status).toBe(0);
  return project;
}

function typeErrors(file, options) {
  const old = { target: ts.ScriptTarget.ES2018, lib: ["lib.es2018.d.ts"], module: ts.ModuleKind.ESNext };
  const program = createProgram([file], { ...old, strict: true, types: [], skipDefaultLibCheck: true, ...options });
  return ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
}

test("every scalar and array helper can be vendored, as ES2018, and one of them bundles alone", async () => {
  const project = await copyWith("*", "endian.mjs");
  expect(helpersIn(project, "endian.mjs")).toEqual(HELPERS.toSorted());
  expect(espree.parse(project.read("endian.mjs"), { ecmaVersion: 2018, sourceType: "module" }).type).toBe("Program");
  const stdin = { contents: 'export { readUint32BE } from "./endian.mjs";', resolveDir: project.root };
  const [bundle] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  expect(bundle.text.length).toBeLessThan(1024);
});

test("each helper does what the runtime's does, on an engine without the newer globals", async () => {
  const names = HELPERS.filter((name) => !/Big|Float16Array|^[gs]etFloat16/.test(name));
  const text = (await copyWith(names, "endian.cjs")).read("endian.cjs");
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

test("a TypeScript copy is ES2018 too, and compiles for it", async () => {
  const project = await copyWith("*", "endian.ts");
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

test("the declarations of a JavaScript copy name no type that ES2018 lacks", async () => {
  const project = await copyWith(["asUint32ArrayLE", "readInt16ArrayBE"], "endian.mjs");
  const options = { allowJs: true, declaration: true, emitDeclarationOnly: true, types: [], lib: ["lib.es2018.d.ts"] };
  createProgram([project.path("endian.mjs")], options).emit();
  expect(project.read("endian.d.mts")).toContain("function asUint32ArrayLE");
  expect(typeErrors(project.path("endian.d.mts"))).toEqual([]);
});

const FIELDS = Object.keys(runtime).filter(
  (name) => !HELPERS.includes(name) && !/^(byte[A-Z]|Byte|hostOrder)/.test(name),
);

test("every field can be vendored, and works on an engine with only the methods of ES2018", async () => {
  const text = (await copyWith(FIELDS, "endian.cjs")).read("endian.cjs");
  const tree = espree.parse(text, { ecmaVersion: 2018, range: true });
  const { through } = analyze(tree, { ecmaVersion: 2018, sourceType: "commonjs" }).globalScope;
  expect(through.map(({ identifier }) => identifier.name).filter((name) => !(name in globalThis))).toEqual(["module"]);
  const context = vm.createContext({ module: {} });
  vm.runInContext("delete Object.hasOwn; delete Object.fromEntries; delete Array.prototype.flatMap;", context);
  vm.runInContext(text, context);
  const outcome = async ({
    alignTo,
    array,
    bits,
    choice,
    readStream,
    sized,
    struct,
    text,
    uint16,
    uint8,
    uleb128,
    until,
  }) => {
    const list = array(
      bits(uint8, "msb-first", { more: 1, low: 7 }),
      until(({ more }) => !more),
    );
    const body = sized("size", choice("kind", { 1: () => Item, 2: list }, text(uint16, "latin1")));
    const Item = struct({ kind: uint8, size: uleb128, gap: alignTo(4), body }, { order: "BE" });
    const bytes = Item.encode({ kind: 1, body: { kind: 2, body: [{ more: 0, low: 5 }] } });
    const seen = [[...bytes], Item.read(bytes), struct({ a: array(uint8, 2) }).view(bytes)];
    try {
      for await (const value of readStream(Item, [bytes, bytes.subarray(0, 5)])) seen.push(value);
    } catch ({ code, path, offset }) {
      seen.push(code, path, offset);
    }
    return JSON.stringify(seen);
  };
  expect(Object.keys(context.module.exports)).toEqual(expect.arrayContaining(FIELDS));
  expect(await outcome(context.module.exports)).toBe(await outcome(runtime));
});

test.each(["endian.mjs", "endian.mts"])("the records of %s have their inferred types", async (copy) => {
  const project = await copyWith(["array", "choice", "sized", "struct", "text", "uint8"], copy);
  const use = `import { array, choice, sized, struct, text, uint8 } from "./endian.mjs";
    const Item = struct({ kind: uint8, n: uint8, body: sized("n", choice("kind", { 1: text(uint8), 2: array(uint8, 2) })) });
    const item = Item.read(Item.encode({ kind: 1, body: "" }));
    export const wrong: boolean = item.kind === 1 ? item.body : true;`;
  fs.writeFileSync(project.path("use.mts"), use);
  const options = { allowJs: true, noEmit: true, moduleResolution: ts.ModuleResolutionKind.Bundler };
  expect(typeErrors(project.path("use.mts"), options)).toEqual([
    expect.stringMatching(/^Type 'string \| true' is not/),
  ]);
});

test("an everyday word brings a field into the copy only where it is imported from there", async () => {
  const helpersFor = async (names) => {
    const project = createProject({
      "package.json": {},
      "a.vue": `<script>import { ${names} } from "./endian.mjs"; const text = "", bytes = [];</script>`,
      "b.mjs": 'import { array } from "@/utilities";',
    });
    expect((await project.runHere(["--vendor", "endian.mjs"])).status).toBe(0);
    return helpersIn(project, "endian.mjs");
  };
  expect(await helpersFor("readUint16BE")).toEqual(["readUint16BE"]);
  expect(await helpersFor("padding")).toEqual(["padding"]);
});

test("a copy holds no more than its helpers call", async () => {
  const text = (await copyWith(["getUint16BE"], "endian.mjs")).read("endian.mjs");
  expect(text.match(/^(?:export )?(?:function|const) \w+/gm)).toEqual(["export function getUint16BE"]);
});
