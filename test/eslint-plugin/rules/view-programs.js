import { applyEdit, lint } from "../../support/lint.js";

export const VIEW_RULES = ["no-host-order-view", "no-dropped-byte-offset", "no-misaligned-view", "no-copy-for-view"];

/** A TypeScript program after each of the suggestions for it, in the order of the reports. */
export function suggestedPrograms(code) {
  return lint(code, { rules: VIEW_RULES, filename: "file.ts" })
    .flatMap(({ suggestions }) => suggestions ?? [])
    .map(({ fix }) => applyEdit(code, fix));
}

/** The bytes of a buffer of this size, once `f` has written to it. */
const written = (size) => `((b) => (f(b), [...new Uint8Array(b)]))(new ArrayBuffer(${size}))`;
const PART = "bytes(1, 2, 3, 4, 5, 6).subarray(1, 5)";
const bytesOf = (call) => `[...new Uint8Array(${call})]`;
const twice = (results) => [...results, ...results];

/** Each kind of suggestion that the rules on views make, with what `call` gives after each. */
export const VIEW_PROGRAMS = [
  {
    code: "export function f(b: ArrayBuffer) { const w = new Uint16Array(b); w[0] = 0x0102; w[1] |= 3; ++w[1]; }",
    call: written(4),
    results: [
      [2, 1, 4, 0],
      [1, 2, 0, 4],
    ],
  },
  {
    code: "export function f(b: ArrayBuffer) { const w = new Uint16Array(b); w.fill(1); w.set([2], 1); }",
    call: written(4),
    results: [
      [1, 0, 2, 0],
      [0, 1, 0, 2],
    ],
  },
  {
    code: "export function f(b: ArrayBuffer) { const w = new Uint16Array(b); for (let i = 0; i < w.length; i++) { w[i] = i + 1; if (i > 0) return; } }",
    call: written(4),
    results: [
      [1, 0, 2, 0],
      [0, 1, 0, 2],
    ],
  },
  {
    code: "export function f(b: ArrayBuffer) { const w = new Uint16Array(b); w.fill(1); return w; }",
    call: written(2),
    results: [],
  },
  {
    code: "export function f(b: ArrayBuffer) { new Uint16Array(b, 1, 1)[0] = 0x0102; }",
    call: written(3),
    results: twice([
      [0, 2, 1],
      [0, 1, 2],
    ]),
  },
  {
    code: "export function f(b: ArrayBuffer) { const w = new BigUint64Array(b, 1, 1); w.fill(1n); }",
    call: written(9),
    results: twice([
      [0, 1, 0, 0, 0, 0, 0, 0, 0],
      [0, 0, 0, 0, 0, 0, 0, 0, 1],
    ]),
  },
  {
    code: "export function f(b: ArrayBuffer) { const w = new Uint16Array(b); new Uint8Array(b)[0] = 1; return w[0]; }",
    call: "f(new ArrayBuffer(2))",
    results: [1, 256],
  },
  {
    code: "export const f = (b: ArrayBuffer): Uint16Array => new Uint16Array(b, 1, 1);",
    call: "f(bytes(0, 1, 2).buffer)[0]",
    results: twice([0x0201, 0x0102]),
  },
  {
    code: "const a = new Uint16Array(1), b = new Uint8Array(a.buffer); export function f(x: number) { a[0] = x; return b[0]; }",
    call: "f(0x0102)",
    results: [2, 1],
  },
  {
    code: "export const f = (a: Uint16Array): DataView => new DataView(a.buffer, a.byteOffset, a.byteLength);",
    call: "f(Uint16Array.of(9, 0x0102).subarray(1)).getUint8(0)",
    results: [2, 1],
  },
  {
    code: "export const f = (b: Uint8Array<ArrayBuffer>, s: number, e?: number): ArrayBuffer => b.buffer.slice(s, e);",
    call: `[${bytesOf(`f(${PART}, 1)`)}, ${bytesOf(`f(${PART}, -2, -1)`)}]`,
    results: [[[3, 4, 5], [4]]],
  },
  {
    code: "export const f = (b: Uint8Array<ArrayBuffer>, s: number, n: number): ArrayBuffer => b.buffer.slice(s, s + n);",
    call: bytesOf(`f(${PART}, 1, 2)`),
    results: [[3, 4]],
  },
  {
    code: "export const f = (b: Uint8Array, at?: number): number[] => [...new Uint8Array(b.buffer, at)];",
    call: `[f(${PART}), f(${PART}, 3)]`,
    results: [[[2, 3, 4, 5], [5]]],
  },
  {
    code: "export const f = (b: Uint8Array<ArrayBuffer>): ArrayBuffer => b.buffer;",
    call: bytesOf(`f(${PART})`),
    results: [[2, 3, 4, 5]],
  },
  {
    code: "export const f = (b: Uint8Array<ArrayBuffer>) => new Blob([b.buffer]);",
    call: `f(${PART}).size`,
    results: [4, 4],
  },
  {
    code: "export const f = (b: Uint8Array, n: number) => new Uint8Array(b, 1, n);",
    call: `[...f(${PART}, 2)]`,
    results: [[3, 4]],
  },
  {
    code: "export const f = (a: Uint16Array): Buffer => Buffer.from(a);",
    call: "[...f(Uint16Array.of(0x0102))]",
    results: [[2, 1], [1, 2], [2]],
  },
  {
    code: "export const f = (b: Uint8Array) => new Uint16Array(b)[0] >> 8;",
    call: `f(${PART})`,
    results: [3, 2, 0],
  },
  {
    code: "export function f(a: Uint16Array) { const out = new Uint8Array(2); out.set(a); return [...out]; }",
    call: "f(Uint16Array.of(0x0102))",
    results: [
      [2, 1],
      [1, 2],
      [2, 0],
    ],
  },
];
