import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Linter } from "eslint";
import ts from "typescript";
import { afterAll, describe, expect, it } from "vitest";
import { CASES } from "../support/cases.js";
import { configFor, fix } from "../support/lint.js";
import { suggestedPrograms, VIEW_PROGRAMS } from "../eslint-plugin/rules/view-programs.js";

const root = join(import.meta.dirname, "../..");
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

function typeErrorsIn(prefix, sources) {
  const program = programOf(Object.fromEntries(sources.map((code, index) => [`${prefix}-${index}.ts`, code])));
  return program
    .getRootFileNames()
    .flatMap((name) => program.getSemanticDiagnostics(program.getSourceFile(name)))
    .map(({ file, messageText }) => `${ts.flattenDiagnosticMessageText(messageText, "\n")} in ${file.text}`);
}

describe("typed linting", () => {
  it("adds what only the checker knows", () => {
    const code = `const first = <T>(list: T[]): T => list[0]!;
      export const a = (all: Int8Array[]) => { const s = first(all); return s[0] << 8 | s[1]; };
      export const b = (all: ArrayBuffer[]) => new Uint32Array(all.pop()!)[0];
      export const c = (all: Map<string, { buffer: number[] }>) => new Uint32Array(all.get("a")!.buffer)[0];`;
    const programs = [programOf({ "main.ts": code })];
    const run = (parserOptions) =>
      new Linter({ cwd: project }).verifyAndFix(
        code,
        configFor({ filename: "main.ts", languageOptions: { parserOptions } }),
        { filename: join(project, "main.ts"), fix: false },
      ).messages;

    const rulesIn = (messages) => messages.map(({ line, ruleId }) => `${line} ${ruleId}`);
    expect(rulesIn(run({}))).toEqual(["4 endian/no-host-order-view"]);
    expect(rulesIn(run({ programs }))).toEqual(["2 endian/no-unmasked-signed-byte", "3 endian/no-host-order-view"]);
  });
});

describe("fixed TypeScript", () => {
  it("still type-checks", () => {
    const more = [
      "export const a = (b: ArrayBuffer): Uint32Array<ArrayBuffer> => new Uint32Array(b.slice(4)).toSorted();",
      "export const b = (x: number): Uint8Array<ArrayBuffer> => new Uint8Array(Float32Array.of(x).buffer);",
      "export const c = (x: number): Buffer => Buffer.from(Uint16Array.of(x).buffer);",
      "export const d = (v: DataView, x: bigint): void => v.setBigInt64(0, x + v.getBigInt64(8));",
      "export const e = (b: Uint8Array) => new Uint8Array(b[0]! << 24 | b[1]! << 16 | b[2]! << 8 | (b[3] as number));",
      "export const f = (b: Int8Array, i: number): number => b[i++]! << 8 | b[i++]!;",
      "export const h = (b: ArrayBuffer): Float32Array<ArrayBuffer> => new Float32Array<ArrayBuffer>(b.slice(0));",
      "export const i = (b: Buffer): DataView => new DataView(b.buffer);",
      "export const j = (x: number): Buffer => Buffer.copyBytesFrom(Uint16Array.of(x));",
      `export function put(b: ArrayBuffer, x: bigint): void { const w = new BigInt64Array(b, 8); w.fill(x); }
       export const get = (b: ArrayBuffer) => new BigInt64Array(b, 8)[0];`,
    ];
    const fixed = (code) => fix(code, { filename: "file.ts" });
    const cases = CASES.filter(({ filename, bad }) => filename.endsWith(".ts") && fixed(bad) !== bad);
    expect(more.filter((code) => fixed(code) === code)).toEqual([]);
    expect(typeErrorsIn("fixed", [...cases.map(({ bad }) => bad), ...more].map(fixed))).toEqual([]);
  });

  it("type-checks after each suggestion for a view or buffer", () => {
    expect(
      typeErrorsIn(
        "suggested",
        VIEW_PROGRAMS.flatMap(({ code }) => suggestedPrograms(code)),
      ),
    ).toEqual([]);
  });
});
