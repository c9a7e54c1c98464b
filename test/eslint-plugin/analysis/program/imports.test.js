import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import { describe, expect, it, onTestFinished } from "vitest";
import { dependenciesOf, supplyUnsavedText } from "../../../../eslint-plugin/src/analysis/program/imports/host.ts";
import { locate, pathOf } from "../../../../eslint-plugin/src/analysis/program/imports/locate.ts";
import {
  importedField,
  importedType,
  importedValue,
} from "../../../../eslint-plugin/src/analysis/program/imports/questions.ts";
import { definesMember } from "../../../../eslint-plugin/src/analysis/program/functions.ts";
import { slotOf } from "../../../../eslint-plugin/src/analysis/program/fields.ts";
import { createProject } from "../../cli/project.js";
import { askFirst, askIn } from "./ask.js";
import PROJECTS from "./import-projects.json" with { type: "json" };

/** A literal, a sum, or either through any number of files. An unknown term counts as 100, so that partial answers show. */
function valueOf(file, node) {
  const writes = slotOf(file, node)?.writes ?? [];
  if (writes.length === 1 && writes[0].value) return valueOf(file, writes[0].value);

  if (node.type === "Literal") return node.value;
  if (node.type === "AssignmentExpression") return valueOf(file, node.right);
  if (node.type === "BinaryExpression") return (valueOf(file, node.left) ?? 100) + (valueOf(file, node.right) ?? 100);
  return importedValue(file, node, valueOf);
}

const using = (specifier) => `import { AT } from "${specifier}"; $(AT);`;
const FOUR = "export const AT = 4;";

describe("a specifier", () => {
  it.each(
    Object.entries({
      "with its extension": { "a.js": using("./b.js"), "b.js": FOUR },
      "without one": { "src/a.js": using("../b"), "b.mjs": FOUR },
      "of a folder": { "a.js": using("./b"), "b/index.js": FOUR },
      "of its own folder": { "a.js": using("."), "index.js": FOUR },
      "in a folder with a # in its name": { "c#/a.js": using("./b"), "c#/b/index.js": FOUR },
      "with .js for .ts": { "a.ts": using("./b.js"), "b.ts": FOUR, "b.js": "export const AT = 3;" },
      "in tsconfig paths": {
        "src/a.ts": using("@format/b.js"),
        "tsconfig.json": '{ "extends": "./base.json", /* none */ }',
        "base.json": { compilerOptions: { paths: { "@format/*": ["./lib/*"] } } },
        "lib/b.ts": FOUR,
      },
      "under a jsconfig baseUrl": {
        "a.js": using("b"),
        "jsconfig.json": { compilerOptions: { baseUrl: "lib" } },
        "lib/b.js": FOUR,
      },
      "in package imports": {
        "a.js": using("#b"),
        "package.json": { imports: { "#b": "./lib/b.js" } },
        "lib/b.js": FOUR,
      },
      "of its own package": { "a.js": using("me"), "package.json": { name: "me", exports: "./b.js" }, "b.js": FOUR },
      "in a package's exports": {
        "src/a.js": using("@x/b/at"),
        "node_modules/@x/b/package.json": { exports: { "./at": { types: "./no.d.ts", import: "./lib/at.js" } } },
        "node_modules/@x/b/lib/at.js": FOUR,
      },
      "beside a broken tsconfig": { "a.js": using("b"), "tsconfig.json": "{", "node_modules/b/index.js": FOUR },
      "of JSON": { "a.js": '$(require("./b.json").AT);', "b.json": { AT: 4 } },
    }),
  )("%s is followed", (_, files) => expect(askFirst(files, valueOf)).toBe(4));

  it("of a workspace is followed to its source", () => {
    const project = createProject({
      "a.ts": using("b"),
      "packages/b/package.json": { main: "src/index.ts" },
      "packages/b/src/index.ts": FOUR,
    });
    project.link("b", project.path("packages/b"));
    expect(askIn(project, "a.ts", valueOf)).toEqual([4]);
  });
});

describe("the file behind a specifier", () => {
  it.each(PROJECTS)("gives the value in $name", ({ entry, files }) => {
    const project = createProject({ "package.json": {}, ...files, [entry]: `${files[entry]} $(N);` });
    expect(askIn(project, entry, valueOf)).toEqual([32]);
  });

  it("depends on how each request of one file is made, also behind a re-export", () => {
    const project = createProject({
      "a.js":
        'import { AT } from "./b.js"; $(AT); $(require("p").AT); $((await import("p")).AT); $(require("./c").AT);',
      "b.js": 'export * from "p";',
      "c.js": '__exportStar(require("p"), exports);',
      "node_modules/p/package.json": { exports: { import: "./m.mjs", require: "./c.cjs" } },
      "node_modules/p/m.mjs": FOUR,
      "node_modules/p/c.cjs": "exports.AT = 8;",
    });
    expect(askIn(project, "a.js", valueOf)).toEqual([4, 8, 4, 8]);
  });
});

describe("of two copied modules with one name", () => {
  const files = {
    "a.js": '$(require("./b").AT);',
    "four.js": "exports.AT = 4;",
    "eight.js": "exports.AT = 8;",
    "deep.js": 'module.exports = { ...require("./eight") };',
    "none.js": "exports.OTHER = 1;",
  };

  it.each([
    'module.exports = { ...require("./four"), ...require("./eight") };',
    'module.exports = { ...require("./four"), ...require("./deep") };',
    'module.exports = { ...require("./four"), ...require("./none") };',
    'Object.assign(exports, require("./eight"), require("./four"));',
    'Object.assign(exports, require("./four")); Object.assign(exports, require("./eight"));',
    'exports.AT = 4; Object.assign(exports, require("./eight"));',
    'Object.assign(exports, require("./eight")); exports.AT = 4;',
    'module.exports = require("./none"); module.exports.AT = 4;',
    "exports.AT = 4; module.exports = exports;",
  ])("the one that Node exports counts in %s", (b) => {
    const project = createProject({ ...files, "b.js": b });
    expect(askIn(project, "a.js", valueOf)).toEqual([createRequire(project.path("a.js"))("./b").AT]);
  });

  it.each(['require("./missing")', "globalThis.overrides"])("neither counts under a copy of %s", (last) => {
    const b = `module.exports = { ...require("./four"), ...${last} };`;
    expect(askFirst({ ...files, "b.js": b }, valueOf)).toBeUndefined();
  });

  it("the later counts once it gains the name", () => {
    const project = createProject({
      ...files,
      "b.js": 'module.exports = { ...require("./four"), ...require("./none") };',
    });
    expect(askIn(project, "a.js", valueOf)).toEqual([4]);
    project.write("none.js", "exports.AT = 16;");
    expect(askIn(project, "a.js", valueOf)).toEqual([16]);
  });
});

describe("an export", () => {
  it.each([
    [using("./b"), "const four = 4; export { four as AT };"],
    [using("./b"), 'export { AT } from "./c";'],
    [using("./b"), 'import { AT } from "./c"; export { AT };'],
    [using("./b"), 'export * from "./b"; export * from "./missing"; export * from "./c";'],
    [using("./b"), 'import * as c from "./c"; export const { AT } = c;'],
    [using("./b"), `#!/usr/bin/env node\n${FOUR}`],
    [using("./b"), `\uFEFF${FOUR}`],
    ['import at from "./b"; $(at);', "export default 4;"],
    ['import { c } from "./b"; $(c.AT);', 'export * as c from "./c";'],
    ['import * as b from "./b"; $(b.Header.size.at);', "export const Header = Object.freeze({ size: { at: 4 } });"],
    ['import { Header } from "./b"; $(Header.size);', "export class Header { static size = 4; }"],
    ['const { AT } = await import("./b"); $(AT);', FOUR],
    ['import b from "./b"; $(b.at);', "exports.at = 4;"],
    ['$(require("./b"));', "module.exports = 4;"],
    ['const { at } = require("./b"); $(at);', "with (Math) module.exports = { at: 4 };"],
    ['const b = require("./b"); $(b.AT);', 'module.exports = require("./c");'],
    ['const b = require("./b"); $(b.AT);', 'module.exports = { ...require("./a"), ...require("./c") };'],
    ['const b = require("./b"); $(b.c.AT);', 'module.exports.c = require("./c");'],
    [using("./b"), "exports.B = exports.AT = void 0; exports.AT = 4;"],
    [using("./b"), '__exportStar(require("./c"), exports);'],
    [
      using("./b"),
      'var c = require("./c"); Object.defineProperty(exports, "AT", { get: function () { return c.AT; } });',
    ],
    [
      using("./b"),
      "var all = {}; __export(all, { AT: () => AT }); module.exports = __toCommonJS(all); var AT = 4; 0 && (module.exports = { AT });",
    ],
    [using("./b"), "(function (root, make) { make(exports); })(this, function (exports) { exports.AT = 4; });"],
    [using("./b"), "(function (make) { module.exports = make(); })(function () { return { AT: 4 }; });"],
    [
      'import { At } from "./b"; $(At.Size);',
      'export var At; (function (At) { At[At["Size"] = 4] = "Size"; })(At || (At = {}));',
    ],
    [
      'import { At } from "./b"; $(At.Size);',
      'var At; (function (At) { At[At["Size"] = 4] = "Size"; })(At || (exports.At = At = {}));',
    ],
  ])("is found for %s in %s", (a, b) => expect(askFirst({ "a.js": a, "b.js": b, "c.js": FOUR }, valueOf)).toBe(4));

  it.each([
    ['import { At } from "./b"; $(At.size);', "export const enum At { kind = 2, flags, size }"],
    ['import { At } from "./b"; $(At.size);', "export namespace At { export const size = 4; }"],
    ['import { at } from "./b"; $(at.size);', "export const at = { size: 4 } as const;"],
    ['import b = require("./b"); $(b.at);', "export = { at: 4 };"],
  ])("of TypeScript is found for %s in %s", (a, b) => expect(askFirst({ "a.ts": a, "b.ts": b }, valueOf)).toBe(4));

  it.each([
    [using("./b"), "export let AT = 4; export const step = () => AT++;"],
    [using("./b"), "export let AT = 4; export const reset = () => { AT = null; };"],
    ['import { AT } from "./b"; let at = null; if (flag) at = AT; $(at);', FOUR],
    ['import { AT } from "./b"; $(flag && AT);', FOUR],
    ['import { state } from "./b"; $(state.at);', "export const state = { at: 4 };"],
    ['import { Reader } from "./b"; $(new Reader().at);', "export class Reader { at = 4; }"],
    ['require("./b").AT = 5; $(require("./b").AT);', "exports.AT = 4;"],
    ['const b = require("./b"); $(b.AT);', "exports.AT = 4; exports.clear = () => { exports.AT = null; };"],
    ['const b = require("./b"); $(b.AT);', "module.exports = flag ? { AT: 4 } : { AT: 5 };"],
    ['const require = () => ({}); $(require("./b").AT);', FOUR],
    ['const b = require("./b"); $(b.AT);', "exports.AT = 4; module.exports = { AT: 5 };"],
  ])("has no fixed value for %s in %s", (a, b) => expect(askFirst({ "a.js": a, "b.js": b }, valueOf)).toBeUndefined());
});

describe("a type", () => {
  const textOf = (file, node) => file.sourceCode.getText(node);
  const typeOf = (file, node) => importedType(file, node, textOf);
  const types = `
    export interface Chunk extends Named { data: Uint8Array; next(): Chunk | null }
    interface Named { name: string }
    export type Bytes = Uint8Array;
    export class Reader { constructor(readonly view: DataView) {} }
    export declare function open(): Promise<Chunk>;`;

  it.each([
    ["(bytes: Bytes) => $(bytes)", "Uint8Array"],
    ["(chunk: Chunk | undefined) => $(chunk?.next()!.data)", "Uint8Array"],
    ["(chunks: readonly Chunk[]) => chunks.map((chunk) => $(chunk.name))", "string"],
    ["({ data }: Chunk) => $(data)", "Uint8Array"],
    ["(value: unknown) => $((value as Chunk).data)", "Uint8Array"],
    ["async () => $((await open()).data)", "Uint8Array"],
    ["$(new Reader(x).view)", "DataView"],
    ["$(new Reader(x))", "class Reader { constructor(readonly view: DataView) {} }"],
  ])("is found for %s", (code, type) => {
    const files = { "a.ts": `import { type Chunk, type Bytes, Reader, open } from "./b"; ${code}`, "b.ts": types };
    expect(askFirst(files, typeOf)).toBe(type);
  });

  it("is found in a package's declarations", () => {
    const files = {
      "a.ts": 'import type { Chunk } from "b"; (chunk: Chunk) => $(chunk.data);',
      "node_modules/b/package.json": { main: "index.js", types: "types/index.d.ts" },
      "node_modules/b/index.js": "",
      "node_modules/b/types/index.d.ts": 'export * from "./chunk.js";',
      "node_modules/b/types/chunk.d.ts": "export interface Chunk { data: Uint8Array }",
    };
    expect(askFirst(files, typeOf)).toBe("Uint8Array");
  });
});

describe("an imported class", () => {
  const base = "export class Base { constructor() { this.view = null; } load(b) { this.view = b; } getUint32(at) {} }";
  const project = (code) => ({
    "a.js": `import { Wrapper, View, open } from "./b"; ${code}`,
    "b.js": `import { Base } from "./c"; export class Wrapper extends Base {} export class View extends DataView {}
      export function open(given) { if (given.length) return new Wrapper(); return given.load(); }`,
    "c.js": base,
  });

  it.each([
    ["$(new Wrapper().getUint32)", true],
    ["class Own extends Wrapper { size() { $(this.getUint32); } }", true],
    ["class Own extends Wrapper { getUint32() { $(super.getUint32); } }", true],
    ["Wrapper.prototype.size = function () { $(this.getUint32); };", true],
    ["export const size = (given) => $((given ?? new Wrapper()).getUint32);", true],
    ["export const size = async (given) => $((await open(given)).getUint32);", true],
    ["export const size = (given) => $(given.getUint32);", false],
    ["class Own extends View { getUint32() { $(super.getUint32); } }", false],
    ["$(new View(b).getUint32)", false],
    ["$(new Wrapper().view.getUint32)", false],
  ])("defines the member of %s: %s", (code, defines) => expect(askFirst(project(code), definesMember)).toBe(defines));

  it("shows all the writes of an inherited field", () => {
    const countWrites = (_, slot) => ({ count: slot.writes.length, slot, nested: { node: slot.writes[0].site } });
    const answer = askFirst(project("$(new Wrapper().view)"), (file, node) => importedField(file, node, countWrites));
    expect(answer).toEqual({ count: 2, nested: {} });
  });

  it("is located with its tree", () => {
    const { file, node } = askFirst(project("$(new Wrapper().load)"), locate);
    expect([pathOf(file).slice(-4), file.sourceCode.getText(node)]).toEqual(["c.js", "(b) { this.view = b; }"]);
  });
});

describe("an import is unknown", () => {
  it.each(
    Object.entries({
      missing: {},
      broken: { "b.js": `${FOUR} }` },
      huge: { "b.js": FOUR + " ".repeat(2 ** 20) },
      "in a language that the parser cannot read": { "b.ts": "export const AT: number = 4;" },
      "too deep for the parser": { "b.js": `export const AT = ${"(".repeat(50_000)}4${")".repeat(50_000)};` },
      "passed round in a cycle": { "b.js": 'export { AT } from "./c";', "c.js": 'export { AT } from "./b";' },
      "ever further away": { "b.js": 'import { AT as inner } from "./b"; export const AT = inner.AT;' },
    }),
  )("where it is %s", (_, files) => expect(askFirst({ "a.js": using("./b"), ...files }, valueOf)).toBeUndefined());

  it.skipIf(process.platform === "win32")("where it is a pipe", () => {
    const project = createProject({ "a.js": using("./b.js") });
    execFileSync("mkfifo", [project.path("b.js")]);
    expect(askIn(project, "a.js", valueOf)).toEqual([undefined]);
  });

  it("and its code is never run", () => {
    expect(askFirst({ "a.js": using("./b"), "b.js": `globalThis.wasRun = true; ${FOUR}` }, valueOf)).toBe(4);
    expect(globalThis.wasRun).toBeUndefined();
  });
});

describe("the order in which files are linted", () => {
  function chain(length, last) {
    const link = (n) => [`m${n}.js`, `import { AT as next } from "./m${n + 1}"; export const AT = next + 1; $(next);`];
    return { ...Object.fromEntries(Array.from({ length }, (_, n) => link(n))), [`m${length}.js`]: last };
  }

  function answersInOrder(files, names) {
    const project = createProject(files);
    return Object.fromEntries(names.map((name) => [name, askIn(project, name, valueOf)[0]]));
  }

  it.each([
    ["a long chain", chain(30, FOUR), 33],
    ["a short cycle", chain(2, 'export { AT } from "./m0";'), undefined],
    ["a long cycle", chain(30, 'export { AT } from "./m10";'), undefined],
  ])("does not matter in %s", (_, files, first) => {
    const names = Object.keys(files);
    const answers = answersInOrder(files, names);
    expect(answers["m0.js"]).toBe(first);
    expect(answersInOrder(files, names.toReversed())).toEqual(answers);
  });

  it("does not matter where files import each other and the values do not", () => {
    const b = 'import { C } from "./c"; export const BASE = 1, AT = C + 1;';
    const c = 'import { BASE } from "./b"; export const C = BASE + 2;';
    expect(askFirst({ "a.js": using("./b"), "b.js": b, "c.js": c }, valueOf)).toBe(4);
  });
});

describe("a long-lived process", () => {
  const files = { "a.js": using("./b"), "b.js": 'export * from "./c"; export * from "d";', "c.js": FOUR };

  it("sees a file change, go and come", () => {
    const project = createProject(files);
    const value = () => askIn(project, "a.js", valueOf)[0];
    expect(value()).toBe(4);
    project.write("c.js", "export const AT = 16;");
    expect(value()).toBe(16);
    fs.rmSync(project.path("c.js"));
    expect(value()).toBeUndefined();
    project.write("node_modules/d/index.js", FOUR);
    expect(value()).toBe(4);
  });

  it("prefers unsaved text", () => {
    const project = createProject(files);
    expect(askIn(project, "a.js", valueOf)).toEqual([4]);
    onTestFinished(() => supplyUnsavedText(undefined));
    supplyUnsavedText((path) => (path === project.path("c.js") ? "export const AT = 8;" : undefined));
    expect(askIn(project, "a.js", valueOf)).toEqual([8]);
  });

  it("learns what a file depends on, from a summary too, and nothing that no question reached", () => {
    const project = createProject({
      ...files,
      "a.js": `import { other } from "./e"; other(); ${files["a.js"]}`,
      "e.js": "",
    });
    const dependencies = (file, node) => (valueOf(file, node), dependenciesOf(file.sourceCode));
    for (let run = 0; run < 2; run++) {
      const present = askIn(project, "a.js", dependencies)[0].filter((path) => fs.existsSync(path));
      expect(present.filter((path) => path.startsWith(project.root))).toEqual(["b.js", "c.js"].map(project.path));
    }
  });
});
