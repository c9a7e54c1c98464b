import { describe, expect, it } from "vitest";
import { lint } from "../../support/lint.js";
import { testRule } from "../../support/rule-tests.js";

const eightBytes = {
  call: "Array.from(f(2 ** 32 + 2))",
  wrong: [2, 0, 0, 0, 0, 0, 0, 0],
  right: [2, 0, 0, 0, 1, 0, 0, 0],
};
const splitting = (loop) => `export function f(n) { const out = new Uint8Array(8); ${loop} return out; }`;

/** Each spelling of `count` passes, in which `i` counts from 0. */
const LOOPS = [
  (count, body) => `for (let i = 0; i < ${count}; i++) { ${body} }`,
  (count, body) => `let i = 0; while (i !== ${count}) { ${body} i += 1; }`,
  (count, body) => `let i = 0; do { ${body} } while (++i < ${count});`,
  (count, body) => `for (let left = ${count}; left--; ) { const i = ${count - 1} - left; ${body} }`,
  (count, body) => `let i = 0; for (const _ of new Array(${count})) { ${body} i++; }`,
  (count, body) => `out.subarray(0, ${count}).forEach((_, i) => { ${body} });`,
  (count, body) => `Array.from({ length: ${count} }, (_, i) => { ${body} });`,
  (count, body) => `[...Array(${count})].map(function (_, i) { ${body} });`,
  (count, body) => `new Uint8Array(${count}).reduce((all, _, i) => { ${body} return all; }, 0);`,
];

testRule("no-shift-overflow", {
  reports: [
    {
      code: "export function f(n) { const out = [0, 0, 0, 0, 0, 0, 0, 0]; for (let i = 0; i < out.length && n > 0; i++) { out[i] = n & 255; n >>= 8; } return out; }",
      suggested: "Math.floor",
      ...eightBytes,
    },
    ...LOOPS.map((loop) => ({
      code: splitting(loop(8, "out[i] = n & 0xff; n >>= 8;")),
      at: "n >>= 8",
      says: "4294967296 gives the bytes `00 00 00 00 00 00 00 00`, lowest first, not `00 00 00 00 01 00 00 00`",
      suggested: "n = Math.floor(n / 256)",
      ...eightBytes,
    })),
    ...LOOPS.map((loop) => ({
      code: splitting(loop(8, "out[i] = n >>> 8 * i;")),
      says: "can reach 56",
      suggested: "Math.floor(n / 2 ** (8 * i))",
      ...eightBytes,
      wrong: [2, 0, 0, 0, 2, 0, 0, 0],
    })),
    {
      code: splitting("for (let i = 0; i < 8; i++) { out[i] = n; n = n >>> 8; }"),
      suggested: "Math.floor",
      ...eightBytes,
    },
    {
      code: splitting(`${[0, 1, 2, 3, 4].map((at) => `out[${at}] = n; n >>= 8;`).join(" ")} out[5] = n;`),
      says: "into 48 bits",
      suggested: "n = Math.floor(n / 256); out[5]",
      ...eightBytes,
    },
    {
      code: "function put(out, n, size) { while (size--) { out[size] = n & 255; n >>= 8; } return out; } export const f = (n) => put([], n, 6);",
      suggested: "Math.floor",
      call: "f(2 ** 32)",
      wrong: [0, 0, 0, 0, 0, 0],
      right: [0, 1, 0, 0, 0, 0],
    },

    {
      code: "export function f(text) { const bits = Number(text); return (0xffffffff << 32 - bits) >>> 0; }",
      says: "with `Number(text)` = 0, `4294967295 << 32` gives -1, not 0",
      suggested: "(32 - bits === 32 ? 0 : 0xffffffff << 32 - bits)",
      call: "[f('0'), f('8')]",
      wrong: [0xffffffff, 0xff000000],
      right: [0, 0xff000000],
    },
    {
      code: "export function f(block) { const [, n] = block.split('/'); return ~((1 << 32 - n) - 1) >>> 0; }",
      suggested: "2 ** (32 - n)",
      call: "[f('a/0'), f('a/1'), f('a/32')]",
      wrong: [0xffffffff, 0x80000000, 0xffffffff],
      right: [0, 0x80000000, 0xffffffff],
    },
    {
      code: "export const f = (address, cidr) => address >>> 32 - cidr;",
      says: "can reach 32",
      suggested: "Math.floor",
      call: "f(5, 0)",
      wrong: 5,
      right: 0,
    },
    {
      code: "class Bits { low(n) { return (1 << n) - 1; } byte() { return this.low(8); } word() { return this.low(32); } }",
      suggested: "2 ** n",
      call: "new Bits().word()",
      wrong: 0,
      right: 0xffffffff,
    },
    {
      code: "export function f(left) { const n = Math.min(left, 32); return 1 << n; }",
      suggested: "2 ** n",
      call: "f(99)",
      wrong: 1,
      right: 2 ** 32,
    },
    { code: "export function f(x, wide) { let n = 8; if (wide) n = 40; return x << n; }", says: "can reach 40" },

    {
      code: "export const f = (v) => v.getUint32(0, false) >>> 40;",
      says: "Check the count, as the value has no such bit: `4294967295 >>> 40` gives 16777215, not 0",
      suggested: "Math.floor",
      call: "f(view(0, 0, 1, 0))",
      wrong: 1,
      right: 0,
    },
    { code: "export const f = (register) => register >>> 36;", says: "acts as a shift by 4" },
    { code: "export const f = (register) => register >>> 48;", says: "acts as a shift by 16" },
    { code: "export function f(n) { if (n > 0xffff) throw 1; return n >> 32; }", says: "has no such bit" },

    {
      code: "export const f = (b) => b.readUInt32BE(0) >> 24;",
      says: "`2147483648 >> 24` gives -128, not 128",
      suggested: ">>> 24",
      call: "f(Buffer.of(0x80, 0, 0, 0))",
      wrong: -128,
      right: 128,
    },
    {
      code: "export function f(v) { const word = v.getUint32(0, false); return word >> 28 === 0xf; }",
      suggested: ">>> 28",
      call: "f(view(0xf0, 0, 0, 0))",
      wrong: false,
      right: true,
    },
    {
      code: "export function f() { let bit = 0x80000000; for (let i = 0; i < 2; i++) bit >>= 1; return bit; }",
      suggested: "bit >>>= 1",
      call: "f()",
      wrong: -(2 ** 29),
      right: 2 ** 29,
    },
    { code: "export const f = (n) => 0xffffffff >> n;", suggested: ">>> n", call: "f(8)", wrong: -1, right: 0xffffff },
    {
      code: "export const f = (pts) => pts & 0x1ffffffff;",
      says: "needs 33 bits",
      suggested: "pts % 2 ** 33",
      call: "f(2 ** 33 + 2 ** 32 + 1)",
      wrong: 1,
      right: 4294967297,
    },
    {
      code: "export const f = (n) => (n & 0xff00000000) / 2 ** 32;",
      suggested: "Math.floor(n / 2 ** 32)",
      call: "f(2 ** 40 + 5 * 2 ** 32 + 1)",
      wrong: 0,
      right: 5,
    },
    { code: "export const f = (n) => (n & 0xff00000000) >> 32;", says: "A shift by 32" },
    {
      code: "const bit = (d, p) => d[p >> 3] >> (7 - p % 8) & 1; export function f(d) { let v = 0; for (let p = 0; p < 33; p++) v = v << 1 | bit(d, p); return v; }",
      suggested: "v * 2 +",
      call: "f([0x80, 0, 0, 0, 0])",
      wrong: 0,
      right: 4294967296,
    },
    {
      code: "export function readVarint64(a) { let r = 0, s = 0, p = 0, b; do { b = a[p++]; r += (b & 127) << s; s += 7; } while (b & 128); return r; }",
      suggested: "2 ** s",
      call: "readVarint64([128, 128, 128, 128, 128, 1])",
      wrong: 8,
      right: 34359738368,
    },

    {
      code: "export const f = (n) => [n >>> 40 & 255, n >>> 32 & 255, n >>> 24 & 255];",
      at: "n >>> 40",
      suggested: "Math.floor(n / 2 ** 32)",
      call: "f(2 ** 40 + 2 * 2 ** 32)",
      wrong: [0, 0, 0],
      right: [1, 2, 0],
    },
    {
      code: `export const f = (b) => ${Array.from({ length: 20 }, (_, at) => `b[${at}] << ${152 - 8 * at}`).join(" | ")};`,
      at: "b[0] << 152",
    },
    {
      code: "ts export const f = (upload: Blob) => upload.size >>> 20;",
      says: "goes wrong from 4 GiB",
      suggested: "Math.floor",
      call: "f({ size: 2 ** 32 })",
      wrong: 0,
      right: 4096,
    },
    { code: "export const f = (fs, path) => fs.statSync(path).size + 511 >> 9;", says: "goes wrong from 2 GiB" },
    {
      code: "ts export const f = (image: File) => image.size & ~2047;",
      says: "negative from 2 GiB",
      suggested: "Math.floor(image.size / 2048) * 2048",
      call: "f({ size: 2 ** 31 + 1 })",
      wrong: -(2 ** 31),
      right: 2 ** 31,
    },
    {
      code: "export function f(b) { let v = 0, scale = 1; for (let i = 0; i < 5; i++, scale <<= 8) v += b[i] * scale; return v; }",
      suggested: "scale *= 256",
      call: "f([0, 0, 0, 0, 1])",
      wrong: 0,
      right: 2 ** 32,
    },
  ],
  silent: [
    "export const f = (set, file) => [set.size >> 1, file.size >> 8 & 255, file.size >>> 24, file.size & 511];",
    "export const f = (file) => file.size < 2 ** 30 ? [file.size >> 9, file.size & -512] : [];",
    "export function f(b) { let v = 0, scale = 1; for (let i = 0; i < 4; i++, scale <<= 8) v += b[i] * scale; return v; }",
    "function take(r, n) { let v = 0; for (let i = 0; i < n; i++) v |= r.readUInt8() << 8 * i; return v; } export function f(r) { take(r, 8); return take(r, 2); }",
    "export function f(w, out) { for (let i = 0; i < 16; i++) out[i] = w[i >> 2] >>> 8 * i & 255; }",
    "export function f(set) { for (let i = 0; i < 64; i++) if ((i < 32 ? set.lo : set.hi) & 1 << i) use(i); }",
    "const bit = (n) => 1 << n; for (let c = 0; c < 128; c++) set[c >> 5] |= bit(c);",
    "export function f(x) { for (let i = 0; i < 32; i++) { const a = x << i, b = x >>> 32 - i; use(a | b); } }",
    splitting("let size = n.length; for (let i = 0; i < 8; i++) { out[i] = size; size >>>= 8; }"),
    "export function f(b, n) { let low = n >>> 0; b[0] = low; low = low >> 8; b[1] = low; b[2] = (n >>> 0) >> 16; }",
    "export const f = (entry, x) => [1 << (entry & 255), x >>> (entry & 255), entry >> 8];",
    "export function f(left, right) { const t = (right >>> -16 ^ left) & 0xffff; return [left ^ t, right ^ t << -16]; }",
    ...LOOPS.map((loop) => splitting(loop(4, "out[i] = n & 0xff; n >>= 8;"))),
    ...LOOPS.map((loop) => splitting(loop(4, "out[i] = n >>> 8 * i;"))),
    splitting("n >>>= 0; for (let i = 0; i < 8; i++) { out[i] = n; n >>>= 8; }"),
    splitting("if (n > 0xffffffff) throw 1; for (let i = 0; i < 8; i++) { out[i] = n; n >>>= 8; }"),
    splitting("for (let i = 0; i < 8; i++) { out[i] = Number(n & 255n); n >>= 8n; }"),
    splitting("for (let i = 0; n > 0; i++) { out[i] = n & 255; n >>>= 8; }"),
    splitting([0, 1, 2, 3].map((at) => `out[${at}] = n; n >>>= 8;`).join(" ")),
    "export function f(crc) { for (let i = 0; i < 8; i++) crc = crc >>> 8 ^ table[crc & 255]; return crc; }",

    "export const f = (word, n, prefixLength) => [word >>> 32 - n, table[word >>> 32 - prefixLength]];",
    "export function f(text) { const n = parseInt(text) || 32; return -1 << 32 - n; }",
    "export const f = (prefix) => prefix ? -1 << 32 - prefix : 0;",
    "export function f(text) { const n = parseInt(text); if (n < 1) throw 1; return -1 << 32 - n; }",
    "export function f(words, size) { const bits = size * 8; words[0] |= 0x80 << 24 - bits % 32; }",
    "export function f(x) { let n = x & 63; if (n > 31) n = 31; return 1 << n; }",
    "function low(n) { if (n > 24) return low(24) + low(n - 24); return (1 << n) - 1; } low(32);",
    "function low(n, isSmall) { return isSmall ? 1 << n : 2 ** n; } low(40, false); low(8, true);",
    "export function f(kind) { let n = -1; if (kind === 1) n = 8; else if (kind === 2) n = 16; return 1 << n; }",
    "export function f(b) { let v = 0, s = 0, c; do { c = b.next(); v |= (c & 127) << s; s += 7; } while (c & 128); return v >>> 0; }",

    "export const f = (b) => [b.readUInt32BE(0) >> 24 & 0xff, b.readUInt32BE(0) >> 2, b.readInt32BE(0) >> 24];",
    "export const f = (b) => [b.readUInt32BE(0) >> 24 === 0x47, b.readUInt32BE(0) >> 31, (b.readUInt32BE(0) | 0) >> 16];",
    "export function f(b) { const w = b.readUInt32BE(0); if (w > 0x7fffffff) throw 1; return w >> 16; }",
    "export function f(b) { const out = new Uint8Array(1); out[0] = b.readUInt32BE(0) >> 24; return out; }",
    "export const f = (n) => n & 0x1ffffffffn;",
    "export const f = (n) => (n & 0x1ffffffff) >>> 0;",
    "export function readVarint32(a) { let r = 0, s = 0, p = 0, b; do { b = a[p++]; r += (b & 127) << s; s += 7; } while (b & 128); return r; }",
  ],
});

describe("a count that a caller passes", () => {
  it("is named with the value that leads to it", () => {
    const code = "function top(x, size) { return x << size * 8; }\ntop(read(), 4);\ntop(read(), 1);";
    expect(lint(code, { rules: ["no-shift-overflow"] })[0].message).toContain("with `size` = 4, `1 << 32` gives 1");
  });
});
