import { testRule } from "../../support/rule-tests.js";

const large = { call: "f(view(0, 0x20, 0, 0, 0, 0, 0, 1))", wrong: 2 ** 53, right: 2n ** 53n + 1n };

testRule("no-lossy-int64", {
  reports: [
    {
      code: "const u32 = (d, i) => (d[i] | d[i + 1] << 8 | d[i + 2] << 16 | d[i + 3] << 24) >>> 0; export const f = (d) => u32(d, 0) + u32(d, 4) * 2 ** 32;",
      says: "bytes `01 00 00 00 00 00 20 00`",
    },
    {
      code: "const f = (v) => Number(v.getBigUint64(0, false));",
      says: "bytes `00 20 00 00 00 00 00 01` give 9007199254740992, not 9007199254740993",
      suggested: "=> v.getBigUint64(0, false)",
      ...large,
    },
    {
      code: "function f(v) { const id = v.getBigInt64(0, false); return Number(id); }",
      at: "Number(id)",
      suggested: "return id",
      ...large,
    },
    {
      code: "export const f = (v) => v.getUint32(0, false) * 2 ** 32 + v.getUint32(4, false);",
      suggested: "readBigUint64BE(v, 0)",
      ...large,
    },
    {
      code: "export function f(v) { const hi = v.getUint32(0, false), lo = v.getUint32(4, false); return hi * 0x100000000 + lo; }",
      suggested: "joinWords(hi, lo)",
      ...large,
      right: "RangeError",
    },
    {
      code: "export function f(v) { let x = 0; for (let i = 0; i < 8; i++) x = x * 256 + v.getUint8(i); return x; }",
      suggested: "x = readBigUint64BE(v, 0);",
      ...large,
    },
    {
      code: "function f(b) { let x = 0; for (let i = 7; i >= 0; i--) x += b[i] * 256 ** i; return x; }",
      says: "these 64",
    },
  ],
  silent: [
    "function f(v) { const x = v.getBigUint64(0, false); if (x > BigInt(Number.MAX_SAFE_INTEGER)) throw 1; return Number(x); }",
    "function f(v) { const x = Number(v.getBigUint64(0, false)); if (!Number.isSafeInteger(x)) throw 1; return x; }",
    "function f(v) { return [Number(v.getBigUint64(0, false) & 0xffffffffn), Number(v.getBigUint64(0, false) >> 32n)]; }",
    "function f(v) { const hi = v.getUint32(0, false); if (hi > 0x1fffff) throw 1; return hi * 2 ** 32 + v.getUint32(4, false); }",
    "function f(v) { const hi = v.getUint32(0, false); if (hi & 0xffe00000) throw 1; return hi * 2 ** 32 + v.getUint32(4, false); }",
    "const f = (v) => (v.getUint32(0, false) & 0x1fffff) * 2 ** 32 + v.getUint32(4, false);",
    "const f = (v) => v.getUint16(0, false) * 2 ** 32 + v.getUint32(2, false);",
    "function f(b) { let x = 0; for (let i = 0; i < 6; i++) x = x * 256 + b[i]; return x; }",
    "const f = (hi, lo, big) => [hi * 2 ** 32 + lo, Number(big)];",
  ],
});
