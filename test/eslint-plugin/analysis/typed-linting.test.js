import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Linter } from "eslint";
import ts from "typescript";
import { afterAll, describe, expect, it } from "vitest";
import { CASES } from "../../support/cases.js";
import { configFor, fix } from "../../support/lint.js";

const root = join(import.meta.dirname, "../../..");
const project = mkdtempSync(join(tmpdir(), "endian-typed-"));

afterAll(() => rmSync(project, { recursive: true }));

function programOf(files) {
  const paths = Object.entries(files).map(([name, code]) => {
    writeFileSync(join(project, name), code);
    return join(project, name);
  });
  return ts.createProgram(paths, {
    strict: true,
    noUnusedLocals: true,
    noEmit: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.Preserve,
    lib: ["lib.es2023.d.ts"],
    types: ["node"],
    typeRoots: [join(root, "node_modules/@types")],
    paths: { "endian-runtime": [join(root, "runtime/src/index.ts")] },
  });
}

describe("typed linting", () => {
  it("adds what only the checker knows", () => {
    const library = `
      export type Samples = Int8Array;
      export interface Source { view: DataView; reader: { getUint16(at: number): number }; buffer: number[] }
      export const load = async (response: Response) => response.arrayBuffer();`;
    const code = `import { load, type Samples, type Source } from "./library";
      export const a = (s: Samples) => s[0] << 8 | s[1];
      export const b = async (r: Response) => new Uint32Array(await load(r))[0];
      export const c = (s: Source) => s.view.getUint16(0);
      export const d = (s: Source) => [s.reader.getUint16(0), new Uint32Array(s.buffer)];`;
    const programs = [programOf({ "library.ts": library, "main.ts": code })];
    const run = (parserOptions) =>
      new Linter({ cwd: project }).verifyAndFix(
        code,
        configFor({ filename: "main.ts", languageOptions: { parserOptions } }),
        { filename: join(project, "main.ts"), fix: false },
      ).messages;

    expect(run({}).map(({ line }) => line)).toEqual([4, 5, 5]);
    const typed = run({ programs });
    expect(typed.map(({ line }) => line)).toEqual([2, 3, 4]);
    expect(
      typed.map((message) => /(\w+[LB]E)\((?!.*\n)/.exec(message.fix.text)?.[1] ?? /\w+LE$/.exec(message.fix.text)[0]),
    ).toEqual(["readInt16BE", "asUint32ArrayLE", "readUint16BE"]);
  });
});

describe("fixed TypeScript", () => {
  it("still type-checks", () => {
    const more = `
      export const a = (b: ArrayBuffer): ArrayBuffer => new Uint32Array(b.slice(4)).slice().buffer;
      export const b = (x: number): Uint8Array<ArrayBuffer> => new Uint8Array(Float32Array.of(x).buffer);
      export const c = (x: number): Buffer => Buffer.from(Uint16Array.of(x).buffer);
      export const d = (v: DataView, x: bigint): void => v.setBigInt64(0, x + v.getBigInt64(8));
      export const e = (b: Uint8Array): number => b[0]! << 24 | b[1]! << 16 | b[2]! << 8 | (b[3] as number);
      export const f = (b: Int8Array, i: number): number => b[i++]! << 8 | b[i++]!;
      export const g = (b: number[]): number => <number>b[0] << 32 | b[1] as number;
      export const h = (b: ArrayBuffer): Float32Array<ArrayBuffer> => new Float32Array<ArrayBuffer>(b.slice(0));
      const MASK = 0xffffffff;
      export const i = (x: number): number => x & MASK;`;
    const sources = [...CASES.filter(({ filename }) => filename.endsWith(".ts")).map(({ bad }) => bad), more].filter(
      (code) => fix(code, { filename: "file.ts" }) !== code,
    );
    const files = Object.fromEntries(
      sources.map((code, index) => [`fixed-${index}.ts`, fix(code, { filename: "file.ts" })]),
    );
    const errors = ts.getPreEmitDiagnostics(programOf(files)).filter(({ file }) => file?.fileName.includes("fixed-"));
    expect(
      Object.values(files)
        .at(-1)
        .split("\n")
        .filter((line) => more.includes(line) && line.includes("export")),
    ).toEqual([]);
    expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
  });
});
