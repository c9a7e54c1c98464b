import ts from "typescript";
import { describe, expect, it } from "vitest";
import { outcome } from "../../support/execute.js";
import { applyEdit, lint } from "../../support/lint.js";

const joined = (size) => Array.from({ length: size }, (_, at) => `b[${at}] << ${8 * (size - 1 - at)}`).join(" | ");
const LOSSY = "Number(new DataView(b.buffer, b.byteOffset, 8).getBigUint64(0, false))";
const INPUT = "m.f(bytes(0, 0, 0, 1, 0x80, 0, 0, 2))";
const WIDE = 0x180000002;

/** The body of a function of bytes, and what each remedy makes it give: the autofix first. */
const PROGRAMS = [
  [`return (${joined(8)});`, [WIDE, BigInt(WIDE)]],
  [`return (${joined(8)}) / 2;`, [WIDE / 2]],
  [`const total: number = ${joined(8)}; return total;`, [WIDE]],
  [`let v = 0; for (let i = 0; i < 8; i++) v = v << 8 | b[i]; return v;`, [WIDE]],
  [`return ${LOSSY};`, [BigInt(WIDE), WIDE]],
  [`return ${LOSSY} + 1;`, [WIDE + 1]],
  [`return ${LOSSY} === ${WIDE};`, [true]],
  [`const size = ${LOSSY}; return size ? \`\${size}\` : "";`, [String(WIDE), String(WIDE)]],
  [`const box: { size: number } = { size: ${LOSSY} }; return box.size;`, [WIDE]],
  [`b = b.subarray(4); return ${joined(4)};`, [0x80000002, 0x80000002 | 0]],
  [`return (b[4] * 2 ** 24) & 0xffffffff;`, [2 ** 31, -(2 ** 31)]],
  [`return b.reduce((v, x) => v << 8 | x, 0);`, [WIDE, 0x80000002, 0x80000002 | 0]],
  [`return new Int8Array(b).subarray(3, 5).reduce((v, x) => v << 8 | x, 0);`, [0x180]],
];

const remedied = PROGRAMS.map(([body]) => {
  const code = `export function f(b: Uint8Array) { ${body} }`;
  const [{ fix, suggestions = [] }] = lint(code, { filename: "file.ts" });
  // Where there is an autofix, only a suggestion of another type is a different remedy.
  const others = suggestions.map((each) => each.fix).filter(({ text }) => !fix || text.includes("readBig"));
  return [...(fix ? [fix] : []), ...others].map((edit) => applyEdit(code, edit));
});

const RUNTIME = `declare module "endian-runtime" {
  export function readUint32BE(source: ArrayBufferView, offset: number): number;
  export function readUint64BE(source: ArrayBufferView, offset: number): number;
  export function readBigUint64BE(source: ArrayBufferView, offset: number): bigint;
}`;

function typeErrorsIn(sources) {
  const files = new Map([["/runtime.d.ts", RUNTIME], ...sources.map((text, index) => [`/${index}.ts`, text])]);
  const options = { strict: true, noEmit: true, types: [], target: ts.ScriptTarget.ES2020, lib: ["lib.es2020.d.ts"] };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => files.get(name) ?? readFile(name);
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files.keys()]
    .flatMap((name) => program.getSemanticDiagnostics(program.getSourceFile(name)))
    .map(({ file, messageText }) => `${ts.flattenDiagnosticMessageText(messageText, " ")} in ${file.text}`);
}

describe("the remedies for a join", () => {
  it.each(PROGRAMS.map((program, index) => [...program, remedied[index]]))("run: %s", (_, results, outputs) => {
    expect(outputs.map((output) => outcome(output, INPUT))).toEqual(results);
  });

  it("type-check", () => {
    expect(typeErrorsIn([...remedied.flat(), "export const wrong: number = 1n;"])).toEqual([
      expect.stringContaining("wrong"),
    ]);
  });
});
