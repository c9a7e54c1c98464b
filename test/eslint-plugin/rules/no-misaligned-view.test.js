import { testRule } from "../../support/rule-tests.js";

const throws = { call: "f(bytes(0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 0, 0).buffer)", wrong: "RangeError" };

testRule("no-misaligned-view", {
  reports: [
    {
      code: "export function f(b) { return new Uint32Array(b, 2, 1)[0]; }",
      at: "2",
      fixed: "asUint32ArrayLE(b, 2, 1)",
      ...throws,
      right: 1,
    },
    {
      code: "const HEAD = 2; export function f(b, i = 1) { return new Uint32Array(b, HEAD + 4 * i, 1)[0]; }",
      fixed: "asUint32ArrayLE",
      ...throws,
      right: 2,
    },
    {
      code: "export function f(b) { let at = 0; at += 6; return new Uint32Array(b, at, 1)[0]; }",
      says: "Offset 6",
      fixed: "asUint32ArrayLE",
      ...throws,
      right: 2,
    },
    {
      code: "export function f(b) { const out = []; for (let i = 0; i < 2; i++) out.push(new Uint32Array(b, i * 6, 1)[0]); return out; }",
      says: "moves by 6",
      fixed: "asUint32ArrayLE",
      ...throws,
      right: [0x10000, 2],
    },
    {
      code: "export function f(b) { return [0, 1].map((_, i) => new Uint32Array(b, i * 6, 1)[0]); }",
      fixed: "asUint32ArrayLE",
      ...throws,
      right: [0x10000, 2],
    },
    {
      code: "ts export function f(b: Buffer) { return new Uint16Array(b.buffer, b.byteOffset, 1)[0]; }",
      at: "b.byteOffset",
      fixed: "asUint16ArrayLE",
      call: "f(Buffer.of(0, 1, 2).subarray(1))",
      wrong: "RangeError",
      right: 0x0201,
    },
    { code: "export function f(b) { new Float64Array(b, 4, 1)[0] = 1; }" },
    {
      code: "export function f() { const b = new Uint8Array(16).subarray(3); return new Uint32Array(b.buffer, b.byteOffset, 1); }",
      says: "Offset 3",
      fixed: "asUint32ArrayLE",
      ...throws,
      right: Uint32Array.of(0),
    },
    { code: "new Uint32Array(new ArrayBuffer(10));", says: "10 bytes" },
    { code: "new Uint16Array(Uint8Array.of(1, 2, 3).buffer);", says: "3 bytes" },
    {
      code: "ts export function f(b: ArrayBuffer, at: number) { return new Float32Array(b.slice(at, at + 6)); }",
      says: "6 bytes",
    },

    {
      code: "export const f = (b, n = 0) => new Uint32Array(b, ((n + 3) & ~3) + 2, 1)[0];",
      says: "Offset 4n + 2",
      fixed: "asUint32ArrayLE",
      ...throws,
      right: 1,
    },
    {
      code: "export const f = (b, n) => new Uint32Array(b, n << 1 | 1, 1).length;",
      says: "Offset 2n + 1",
      fixed: "asUint32ArrayLE",
      call: "f(new ArrayBuffer(8), 1)",
      wrong: "RangeError",
      right: 1,
    },
    {
      code: "export function f(b) { let at = 0, sum = 0; while (at < 12) { sum += new Uint32Array(b, at, 1)[0]; at += 6; } return sum; }",
      says: "moves by 6",
      fixed: "asUint32ArrayLE",
      ...throws,
      right: 0x10002,
    },
    {
      code: "export function f(b) { const w = new Uint16Array(b, 1, 2); w[0] = 0x0102; w[1]++; return [...new Uint8Array(b)]; }",
      suggested: "new DataView(b, 1, 4)",
      call: "f(new ArrayBuffer(5))",
      wrong: "RangeError",
      right: [0, 2, 1, 1, 0],
    },
  ],
  silent: [
    "new Uint32Array(b, (n + 3) & ~3); new Uint32Array(b, n << 2); new Uint32Array(b, n & ~1);",
    "function f(b) { const head = b.subarray(0, 4); return new Uint32Array(head.buffer, head.byteOffset, 1); }",
    "new Uint32Array(b, 8, 1); new Uint16Array(b, 2); new Uint8Array(b, 3); new Uint32Array(b, at); new Uint32Array(b, at + 2);",
    "for (let i = 0; i < n; i++) new Float32Array(b, 84 + i * 48, 3);",
    "for (let i = 0; i < n; i += 2) new Uint32Array(b, i * 2, 1);",
    "for (let at = 0; at < n; at += 50) use(at % 4 === 0 ? new Float32Array(b, at, 3) : copy(at));",
    "ts function f(b: Buffer) { if (b.byteOffset & 3) b = Buffer.from(b); return new Uint32Array(b.buffer, b.byteOffset, 1); }",
    "function f(s) { const b = Buffer.from(s, 'base64'); return new Float32Array(b.buffer, b.byteOffset, b.length / 4); }",
    "ts function f(a: Float32Array) { return new Uint32Array(a.buffer, a.byteOffset, a.length); }",
    "new Uint32Array(new ArrayBuffer(12)); new Uint32Array(new ArrayBuffer(10), 0, 2);",
  ],
});
