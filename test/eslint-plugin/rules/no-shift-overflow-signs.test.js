import { describe, expect, it } from "vitest";
import { lint } from "../../support/lint.js";
import { testRule } from "../../support/rule-tests.js";

const WORD = "b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]";
const HIGH = "bytes(0x80, 0, 0, 1)";
const negative = { call: `f(${HIGH})`, wrong: -2147483647, right: 2147483649 };
const fails = { wrong: false, right: true };
const using = (use, parameters = "b") => `export function f(${parameters}) { const n = ${WORD}; ${use} }`;
const typed = (body) => `ts export function f(b: Uint8Array) { ${body} }`;
const reader = (calls) =>
  `export class R { ${calls} take(n) { let v = 0; while (n--) v = v << 8 | this.b[this.at++]; return v; } }`;

/** Programs that are right if the word is signed, and so must not be changed. */
const ambiguous = [
  using("return n / 100;"),

  using("if (isScaled) return n / 100; return b.slice(0, n);", "b, isScaled"),
  using("if (n === (seen | 0)) return; return b.slice(0, n);", "b, seen"),
  using("if (n === seen) return; return b.slice(0, n);", "b, seen"),
  using("return n > 0 ? b.slice(0, n) : b;"),
  using("seen[n] = true;", "b, seen"),
  `export const fromUint8Array = (b) => ${WORD};`,
  using("if (n === (seen | 0)) return; return seen * 2 ** 32 + n;", "b, seen"),
  using("stream.seek(n);", "b, stream"),
  `const word = (b) => ${WORD}; export const f = (b) => b.slice(0, word(b)), g = (b) => word(b) / 100;`,
  `export const word = (b) => ${WORD}; export const f = (b) => b.slice(0, word(b));`,
  `export function f(b) { const all = []; all.push(${WORD}); return [b[all[0]], all[1] / 100]; }`,
];

testRule("no-shift-overflow", {
  reports: [
    ...ambiguous.map((code) => ({ code })),
    {
      code: "export function f(b) { const at = ((b[0] << 8) + b[1]) * 4096; const n = (b[at] << 24) + (b[at + 1] << 16) + (b[at + 2] << 8) + b[at + 3]; return b.slice(at + 4, at + 4 + n); }",
      at: "(b[at] << 24) + (b[at + 1] << 16) + (b[at + 2] << 8) + b[at + 3]",
      says: "used as a size",
    },
    { code: using("return b.subarray(0, n).length;"), suggested: ">>> 0", call: `f(${HIGH})`, wrong: 0, right: 4 },
    {
      code: using("if (n > 1e10) throw 1; return b.slice(at + 1, at + 1 + n).length;", "b, at"),
      says: "used as a size",
      suggested: ">>> 0",
      call: `f(${HIGH}, 0)`,
      wrong: 0,
      right: 3,
    },
    { code: using("return n >= 0x80000000;"), fixed: ">>> 0", call: `f(${HIGH})`, ...fails },
    { code: `ts type u32 = number; export const f = (b: number[]): u32 => ${WORD};`, fixed: ">>> 0", ...negative },
    {
      code: typed(`const n = ${WORD}; const body = new Uint8Array(n); return b.length < 4 ? "short" : body;`),
      fixed: ">>> 0",
      call: "f(bytes(0))",
      right: "short",
    },
    {
      code: typed(`if (b.length < 4) return "short"; const n = ${WORD}; return b.length - new Uint8Array(n).length;`),
      fixed: "readUint32BE(b, 0)",
      call: "f(bytes(0))",
      right: "short",
    },
    {
      code: `ts const u32 = (b: Uint8Array) => ${WORD}; export const f = (b: Uint8Array) => u32(b) + b.length;`,
      fixed: ">>> 0",
      call: "f(bytes(0))",
      right: 1,
    },
    {
      code: `ts export const readUint32 = (b: Uint8Array) => ${WORD};`,
      fixed: "readUint32BE(b, 0)",
      ...negative,
      call: "readUint32([0x80, 0, 0, 1])",
    },
    ...[`return (${WORD}) * 2 ** 32;`, `const high = ${WORD}; return high * 2 ** 32;`].map((body) => ({
      code: `export function readUint64(b, low) { ${body.replace("32;", "32 + low;")} }`,
      suggested: ">>> 0",
      call: "readUint64(bytes(0x80, 0, 0, 0), 0)",
      wrong: -(2 ** 63),
      right: 2 ** 63,
    })),
    {
      code: "export const f = (b) => b.reduce((v, x) => v << 8 | x);",
      says: "any number of bytes",
      suggested: "v * 256 + (x & 0xff)",
      call: "f(bytes(1, 2, 3, 4, 5))",
      wrong: 0x02030405,
      right: 0x0102030405,
    },
    {
      code: 'export const f = (text) => text.split(".").reduce((v, part) => v << 8 | part, 0);',
      suggested: "(part & 0xff)",
      ...negative,
      call: 'f("128.0.0.1")',
    },
    {
      code: "export function f(b, i = 0) { let v = 0; for (let n = b[i++] & 0x7f; n > 0; n--) v = v << 8 | b[i++]; return v; }",
      suggested: "v * 256",
      ...negative,
      call: "f(bytes(0x84, 0x80, 0, 0, 1))",
    },
    {
      code: "function f(b) { var v = 0; for (var i = 0; i < b.length; i++) v |= b[i] << 8 * i; return v; }",
      suggested: "Math.pow(2, 8 * i)",
      ...negative,
      call: "f(bytes(1, 0, 0, 0x80))",
    },
    {
      code: "export const f = (b) => b.subarray(0, 5).reduceRight((v, x) => v << 8 | x, 0);",
      says: "bytes `05 04 03 02 01`",
      fixed: "v * 256",
      call: "f(bytes(5, 4, 3, 2, 1))",
      wrong: 0x02030405,
      right: 0x0102030405,
    },
    {
      code: typed(`let hits = 0; for (let i = 0; i < 1; i++) if ((${WORD}) === 0x80000001) hits++; return hits;`),
      fixed: ">>> 0",
      call: `f(${HIGH})`,
      wrong: 0,
      right: 1,
    },
    {
      code: "export function f(b) { let p = 0; const bit = () => b[p >> 3] >> 7 - (p++ & 7) & 1; let v = 0; for (let n = 32; n--; ) { v <<= 1; v |= bit(); } return v; }",
      suggested: ">>> 0",
      ...negative,
    },
    {
      code: "export const f = (hex) => parseInt(hex.slice(0, 4), 16) << 16 | parseInt(hex.substr(4, 4), 16);",
      suggested: ">>> 0",
      ...negative,
      call: 'f("80000001")',
    },
    {
      code: "export const f = (id) => Buffer.alloc(4).writeUInt32BE(id | 0x80000000);",
      suggested: ">>> 0",
      call: "f(1)",
      wrong: "RangeError",
      right: 4,
    },
    { code: reader("half() { return this.take(2) + 1; } word() { return this.take(4); }"), says: "returned" },
    {
      code: "export const readUint32 = (s) => s.charCodeAt(0) << 24 | s.charCodeAt(1) << 16 | s.charCodeAt(2) << 8 | s.charCodeAt(3);",
      fixed: ">>> 0",
      ...negative,
      call: 'readUint32("\\x80\\0\\0\\x01")',
    },
    ...["~crc", "(crc ^ 0xffffffff)"].map((inverted) => ({
      code: `export const f = (v, crc) => ${inverted} === v.getUint32(0, false);`,
      suggested: ">>> 0",
      call: "f(view(255, 255, 255, 254), 1)",
      ...fails,
    })),
    {
      code: "export function f(v, mask) { const network = v.getUint32(0, false) & mask; return network === v.getUint32(0, false); }",
      suggested: ">>> 0",
      call: "f(view(192, 168, 0, 0), 0xffff0000)",
      ...fails,
    },
    {
      code: "export function f(a) { switch (a & 0xf0000000) { case 0xe0000000: return true; } return false; }",
      suggested: ">>> 0",
      call: "f(0xe0000001)",
      ...fails,
    },
    {
      code: "export const f = (r) => (r[0] << 16) | r[1];",
      suggested: ">>> 0",
      call: "f([0x8000, 1])",
      wrong: -2147483647,
      right: 2147483649,
    },
    {
      code: "export const f = (b) => [0xa1b2c3d4, 1].includes((b[0] << 24) | (b[1] << 16) | (b[2] << 8) | b[3]);",
      fixed: ">>> 0",
      call: "f([0xa1, 0xb2, 0xc3, 0xd4])",
      wrong: false,
      right: true,
    },
    {
      code: "export function f(b) { const n = b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]; if (n < 4) return null; return b.slice(4, n); }",
      says: "then compared",
    },
    {
      code: "export const f = (b) => (b.readUInt32BE(0) & 0xffff0000) >> 16;",
      suggested: ">>> 16",
      call: "f(Buffer.of(0x80, 0, 0, 0))",
      wrong: -32768,
      right: 32768,
    },
    {
      code: "export const f = (colour) => (colour & 0xff000000) >> 24;",
      suggested: ">>> 24",
      call: "f(0xff000000)",
      wrong: -1,
      right: 255,
    },
    {
      code: "export const f = (text) => parseInt(text.slice(0, 8), 16) >> 24;",
      suggested: ">>> 24",
      call: 'f("ff000000")',
      wrong: -1,
      right: 255,
    },
    {
      code: 'export function f(b) { const ip = b.readUInt32BE(0); return [ip >> 24, ip & 255].join("."); }',
      suggested: "ip >>> 24",
      call: "f(Buffer.of(192, 0, 0, 1))",
      wrong: "-64.1",
      right: "192.1",
    },
    {
      code: "export function f(c) { for (let k = 0; k < 8; k++) c = c & 1 ? 0xedb88320 ^ (c >> 1) : c >>> 1; return c >>> 0; }",
      suggested: "c >>> 1)",
      call: "f(3)",
      wrong: 453595578,
      right: 2567524794,
    },
  ],
  silent: [
    using("return b[pc + n];", "b, pc"),
    using("return n * (180 / 2 ** 31);"),
    using("return n * 1e-7;"),
    using("return { temperature: Math.round(n / 10) / 10 };"),
    using("out.level = wide ? n : b.readInt16BE(0);", "b, out, wide"),
    using(
      "const v = b[0] << 8 | b[1]; if (wide) out.level = n; else out.level = v > 32767 ? v - 65536 : v;",
      "b, out, wide",
    ),
    "export const f = (b) => b.reduce((v, x) => v << 8 | x, 0) >>> 0;",
    "export const f = (b) => b.subarray(0, 3).reduce((v, x) => v << 8 | x, 0);",
    "export function f(b) { let v = 0; for (let i = 1; i <= b[0]; i++) v = v << 8 | b[i]; return v; }",
    "export function f(b) { let v = 0; for (const x of b) { v = v << 8 | x; if (v === 1) return true; } }",
    reader("half() { return this.take(2) + 1; } word() { return this.take(4) >>> 0; }"),
    reader("half() { return this.take(2); } triple() { return this.take(3); }"),
    `export class R { read(b) { this.v = ${WORD}; this.v >>>= 0; } }`,
    `export const f = (list) => Uint32Array.from(list, (b) => ${WORD}), g = (b) => new Uint32Array([${WORD}]);`,
    `const pair = (b) => [${WORD}, 0]; export function f(b) { const [high, low] = pair(b); return (high ^ low) >>> 0; }`,
    `export function f(b, low) { const high = ${WORD}; return high * 2 ** 32 + low; }`,
    using('if (n < 1 || n > 100) throw new RangeError("size"); return n;'),
    using("return n === (other << 8) + 1;", "b, other"),
    "export const f = (v, mask) => (v.getUint32(0, true) & mask) === (v.getUint32(4, true) & mask);",
    "export const f = (a, mask, b) => (a << 8 & mask) === b.length;",
    "export const f = (v, s) => v.getUint32(0, false) === (s.charCodeAt(0) << 24 | s.charCodeAt(1) << 16 | s.charCodeAt(2) << 8 | s.charCodeAt(3));",
    "export function f(b) { const n = b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]; if (n < 8 || n > b.length) return null; return b.subarray(4, n); }",
    "export function f(b) { const n = b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]; if (n < 1) return null; return b.subarray(4, n); }",
    "export function f(b) { const n = b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]; if (n <= 0) return null; return b.subarray(4, n); }",
    "export function f(b) { const n = b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]; if (n >>> 0 > 1e6) return null; return b.subarray(4, n); }",
    "export function f(b) { const n = b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]; if (n >> 31) return null; return b.subarray(4, n); }",
    "export function f(b) { const n = b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]; if (!~n) return null; return b.subarray(4, n); }",
    "export function f(b) { const seen = {}; const c = b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]; seen[c] = true; return seen[c]; }",
    "export class Hash { constructor() { this.h = [1, 2]; } add(a, b) { this.h[0] = (this.h[0] + a) & 0xffffffff; this.h[1] = (this.h[1] + b) & 0xffffffff; } words() { return this.h.map((w) => w >>> 0); } }",
    "export const f = (r, words, at) => (r[at] | (r[at + 1] << 16)) === words[at];",
    "export const toInt32 = (r) => (r[0] << 16) | r[1];",
    "export const f = (word) => (word & 0xfff00000) >> 20;",
    "export function f(out, word) { out[0] = (word & 0xff000000) >> 24; }",
    "export function f(b) { const exponent = b.readUInt32LE(0) >> 24; return 10 ** exponent; }",
    "export const seed = () => (Date.now() ^ (Date.now() >> 16)) >>> 0;",
  ],
});

describe("a negative value", () => {
  const rules = ["no-shift-overflow"];

  it.each(ambiguous)("has both readings on offer in %s", (code) => {
    const [{ suggestions }] = lint(code, { rules });
    expect(suggestions.map(({ messageId }) => messageId).sort()).toEqual(["useSigned", "useUnsigned"]);
  });

  it.each([
    ["return n / 100;", "useSigned"],
    ["return n * 0.01;", "useSigned"],
    ["return b.slice(0, n);", "useUnsigned"],
    ["return [n / 100, b.slice(0, n)];", "useUnsigned"],
  ])("is first offered the likelier reading in %s", (use, first) => {
    expect(lint(using(use), { rules })[0].suggestions[0].messageId).toBe(first);
  });

  it.each([
    ["return new Date(n * 1000);", "negative from 2038."],
    ["return { mtime: n };", "negative from 2038."],
    ["return b.slice(0, n);", "negative from 2 GiB."],
    ["return n;", "negative. "],
  ])("is reported with when it bites in %s", (use, words) => {
    expect(lint(using(use), { rules })[0].message).toContain(words);
  });

  it("is reported with the line where it shows", () => {
    const [{ line, message }] = lint(`export function f(b, out) {\nconst n = ${WORD};\n\nout.size = n;\n}`, { rules });
    expect([line, message]).toEqual([2, expect.stringContaining("then stored on line 4")]);
  });
});
