import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { execute } from "../../support/execute.js";
import { applyEdit, lint } from "../../support/lint.js";

const SETTINGS = { seed: 20261220, numRuns: Number(process.env.RUNS ?? 150), includeErrorInReport: true };

// The programs are linted and run as if they stood beside the reader that they import.
const filename = fileURLToPath(new URL("../../cases/imported-reader-reaches-top-bit/spelt.js", import.meta.url));

/** Each gives the byte at an index of `b`. Readers are only ever asked in order. */
const SOURCES = {
  element: { at: (i) => `b[${i}]`, window: (size) => `b.subarray(0, ${size})` },
  typed: { setup: "const u = new Uint8Array(b);", at: (i) => `u[${i}]`, window: (size) => `u.slice(0, ${size})` },
  view: { setup: "const view = new DataView(b.buffer, b.byteOffset, b.length);", at: (i) => `view.getUint8(${i})` },
  character: { setup: 'const s = Buffer.from(b).toString("latin1");', at: (i) => `s.charCodeAt(${i})` },
  parsed: { setup: 'const parts = b.join(".").split(".");', at: (i) => `parseInt(parts[${i}], 10)` },
  helper: { top: "const byteAt = (from, at) => from[at] & 0xff;", at: (i) => `byteAt(b, ${i})` },
  method: {
    top: "class Reader { at = 0; constructor(b) { this.b = b; } next() { return this.b[this.at++]; } }",
    setup: "const reader = new Reader(b);",
    at: () => "reader.next()",
  },
  imported: {
    top: 'import { Wire } from "./wire.js";',
    setup: "const wire = new Wire(Buffer.from(b));",
    at: () => "wire.one()",
  },
};

/** Each leaves the number in `v`. `step(total, byte, index)` is the total with one more byte in it. */
const LOOPS = {
  flat: ({ indexes, at, placed, join }) => `const v = ${indexes.map((i) => placed(at(i), i)).join(` ${join} `)};`,
  statements: ({ indexes: [first, ...rest], at, placed, join }) =>
    `let v = ${placed(at(first), first)}; ${rest.map((i) => `v ${join}= ${placed(at(i), i)};`).join(" ")}`,
  for: ({ size, at, step }) => `let v = 0; for (let i = 0; i < ${size}; i++) v = ${step("v", at("i"), "i")};`,
  while: ({ size, at, step }) => `let v = 0, i = 0; while (i < ${size}) { v = ${step("v", at("i"), "i")}; i++; }`,
  countdown: ({ size, at, step }) =>
    `let v = 0, n = ${size}; while (n--) v = ${step("v", at(`${size - 1} - n`), `(${size - 1} - n)`)};`,
  do: ({ size, at, step }) => `let v = 0, i = 0; do { v = ${step("v", at("i"), "i")}; } while (++i < ${size});`,
  field: ({ size, at, step }) =>
    `const o = {}; o.v = 0; for (let i = 0; i < ${size}; i++) o.v = ${step("o.v", at("i"), "i")}; const v = o.v;`,
  forOf: ({ list, step }) => `let v = 0, i = 0; for (const x of ${list}) { v = ${step("v", "x", "i")}; i++; }`,
  forEach: ({ list, step }) => `let v = 0; ${list}.forEach((x, i) => { v = ${step("v", "x", "i")}; });`,
  reduce: ({ list, step }) => `const v = ${list}.reduce((t, x, i) => ${step("t", "x", "i")}, 0);`,
  map: ({ list, placed, join }) =>
    `const v = [...${list}].map((x, i) => ${placed("x", "i")}).reduce((t, x) => t ${join} x);`,
  from: ({ size, at, placed, join }) =>
    `const v = Array.from({ length: ${size} }, (_, i) => ${placed(at("i"), "i")}).reduce((t, x) => t ${join} x, 0);`,
};

/** Each exports `f`, and says how to get the number from what `f` gives. */
const HOLDERS = {
  result: (body, v) => [`export function f(b) { ${body} return ${v}; }`, ""],
  variable: (body, v) => [`export function f(b) { ${body} const copy = ${v}; return copy; }`, ""],
  property: (body, v) => [`export function f(b) { ${body} return { total: ${v} }; }`, ".total"],
  item: (body, v) => [`export function f(b) { ${body} const all = []; all.push(${v}); return all; }`, "[0]"],
  helper: (body, v) => [`function read(b) { ${body} return ${v}; } export const f = (b) => read(b);`, ""],
  field: (body, v) => [
    `class Header { constructor(b) { ${body} this.total = ${v}; } } export const f = (b) => new Header(b);`,
    ".total",
  ],
};

const spelling = fc.record({
  loop: fc.constantFrom(...Object.keys(LOOPS)),
  source: fc.constantFrom(...Object.keys(SOURCES)),
  holder: fc.constantFrom(...Object.keys(HOLDERS)),
  join: fc.constantFrom("|", "+", "^"),
  order: fc.constantFrom("BE", "LE"),
  isHorner: fc.boolean(),
  isListed: fc.boolean(),
  mending: fc.constantFrom(">>> 0", "multiply"),
});

function programOf({ loop, source, holder, order, isHorner, isListed, ...spec }, mending) {
  const size = 4;
  const join = mending === "multiply" ? "+" : spec.join;
  const { top = "", setup = "", at, window } = SOURCES[source];
  const moved = (value, bits) => (mending === "multiply" ? `(${value} * 2 ** (${bits}))` : `(${value} << ${bits})`);
  const placed = (byte, i) => moved(byte, order === "LE" ? `8 * ${i}` : `${8 * (size - 1)} - 8 * ${i}`);
  const step = (total, byte, i) =>
    isHorner && order === "BE" ? `${moved(total, 8)} ${join} ${byte}` : `${total} ${join} ${placed(byte, i)}`;
  const indexes = Array.from({ length: size }, (_, index) => index);
  const made = window?.(size) ?? `Array.from({ length: ${size} }, (_, k) => ${at("k")})`;
  const list = isListed ? `[${indexes.map(at)}]` : made;
  const body = `${setup} ${LOOPS[loop]({ size, indexes, at, placed, step, join, list })}`;
  const [code, path] = HOLDERS[holder](body, mending === ">>> 0" ? "v >>> 0" : "v");
  return { code: `${top} ${code}`, run: (text, bytes) => execute(text, `m.f(bytes(${bytes}))${path}`, filename) };
}

const meant = ({ order }, bytes) => Buffer.from(bytes)[`readUInt32${order}`](0);

describe("a 32-bit join in any spelling", () => {
  it("is reported once, with a true witness and remedies that run", () => {
    fc.assert(
      fc.property(spelling, (spec) => {
        const { code, run } = programOf(spec);
        const messages = lint(code, { filename });
        expect(
          messages.map(({ messageId }) => messageId),
          code,
        ).toEqual(["negative"]);
        const [{ message, suggestions }] = messages;
        const [, hex, named, actual, expected] = /: (?:bytes `(.+)`|(.+)) give (-?\d+), not (\d+)/.exec(message);
        const bytes = hex?.split(" ").map((digits) => parseInt(digits, 16)) ?? named.match(/\d+(?=,|$)/g).map(Number);
        expect([run(code, bytes), meant(spec, bytes)], code).toEqual([Number(actual), Number(expected)]);

        const outputs = suggestions.map(({ fix }) => applyEdit(code, fix));
        expect(
          outputs.map((output) => run(output, bytes)),
          outputs.join("\n"),
        ).toEqual([Number(expected), Number(actual)]);
        for (const output of outputs) expect(lint(output, { filename }), output).toEqual([]);
      }),
      SETTINGS,
    );
  });

  it("is silent once mended", () => {
    fc.assert(
      fc.property(spelling, (spec) => {
        const { code, run } = programOf(spec, spec.mending);
        const bytes = [0x81, 0x82, 0x83, 0x84];
        expect(run(code, bytes), code).toBe(meant(spec, bytes));
        expect(lint(code, { filename }), code).toEqual([]);
      }),
      SETTINGS,
    );
  });
});
