import { testRule } from "../../support/rule-tests.js";

const mended = (code, suggested, call, wrong, right, says) => ({ code, suggested, call, wrong, right, says });

testRule("no-constant-bit-expression", {
  reports: [
    mended("const f = (x) => (x & 0xf0) >> 8;", ">> 4", "f(0xa5)", 0, 10, "only bits 4 to 7"),
    mended("function f(x) { const high = x & 0xc0; return high >>> 8; }", ">>> 6", "f(0x80)", 0, 2),
    mended("const f = (x) => x << 8 & 0xff;", "& 0xff00", "f(0x12)", 0, 0x1200),
    mended("const f = (x) => x >>> 24 & 0xff000000;", "& 0xff;", "f(0x12000000)", 0, 0x12),
    mended("const f = (x) => (x & 0xff000000) << 8;", ">>> 8", "f(0x12000000)", 0, 0x120000),
    mended("const f = (x) => (x & 0xf0n) >> 8n;", ">> 4n", "f(0xa5n)", 0n, 10n),
    mended(
      "ts const f = (b: Uint8Array) => b[0] >> 8 | b[1];",
      "b[0] << 8",
      "f(bytes(1, 2))",
      2,
      258,
      "`0xff >> 8` gives 0",
    ),
    { code: "function f(b) { const flags = b.readUInt8(0); if (flags & 0x100) go(); }", at: "flags & 0x100" },
    { code: "ts function f(b: Uint8Array) { return { low: b[0] & 15, high: b[0] >> 8 & 15 }; }", at: "b[0] >> 8" },
    mended("const f = (x) => x | 4 ? 1 : 0;", "x & 4", "f(1)", 1, 0, "`0 | 4` gives 4"),

    mended("const f = (x) => (x & 0x80) === 1;", "=== 0x80", "f(0x80)", false, true, "it is 0 or 0x80"),
    mended("const f = (x) => (x & 0xf0) !== 4;", "!== 0x40", "f(0x45)", true, false, "always true"),
    mended("const f = (x) => (x >> 4 & 0xf) == 0x40;", "== 4", "f(0x45)", false, true, "from 0 to 15"),
    mended("function f(x) { switch (x & 0xf0) { case 9: return 'on'; } }", "case 0x90", "f(0x91)", undefined, "on"),
    mended("const f = (v) => v.getInt8(0) === 0xff;", "& 0xff) ===", "f(view(255))", false, true, "0xff read as -1"),
    mended("ts const f = (b: Int8Array) => b.some((x) => x >= 0x80);", "(x & 0xff)", "f(signed(-1))", false, true),
    mended(
      "const f = (v) => v.getInt32(0, false) === 0x89504e47;",
      ">>> 0",
      "f(view(0x89, 0x50, 0x4e, 0x47))",
      false,
      true,
    ),
    mended("const f = (v) => v.getUint16(0, true) === -1;", "=== 0xffff", "f(view(255, 255))", false, true),
    mended("function f(v) { switch (v.getInt8(0)) { case 0xfe: return 1; } }", "case -2", "f(view(254))", undefined, 1),
    { code: "const f = (v) => v.getUint8(0) === 0x100;", says: "from 0 to 255" },
    { code: "const byte = (v) => v.getInt8(0); export const f = (v) => byte(v) === 200;", says: "is signed" },
  ],
  silent: [
    "const f = (x) => [(x & 0xf0) >> 4, x << 8 & 0xff00, (x & 0x80) === 0x80, (x >> 4 & 0xf) === 4, x & 4 ? 1 : 0];",
    "const NONE = 0; const f = (x) => [x & NONE, x | NONE ? 1 : 0, 0x0f & 0xf0, x >>> 16 >>> 16];",
    "function high(x) { return x >> 8; } high(1); high(2);",
    "function f(x) { if (x < 0 || x > 255) throw 1; return x >> 8; }",
    "function f(x, out) { const n = x & 0xffff; out[0] = n >> 24 & 0xff; out[1] = n >>> 16; out.push((n & 0xff0000) >> 16); }",
    "function f(v) { const n = v.getUint16(0, true); return n >>> 24 | n >> 8 & 0xff00 | n << 8 & 0xff0000; }",
    "function f(v) { const b = v.getUint8(0); if (b < 0 || b > 255) throw 1; }",
    "function f(v) { const b = v.getInt8(0); if (b < -128 || b > 127) throw 1; }",
    "function f(v) { let b = v.getInt8(0); if (b > 127) b -= 256; return b; }",
    "function f(v) { const b = v.getInt8(0); return b === -1 || b === 255; }",
    "const f = (b) => b[0] === -1 || b[0] & 0x100;",
    "const f = (x) => [x & 0x80 === 0x80, (x & 0x80000000) === 0x80000000, x | y > 1 ? 1 : 0];",
    "const f = (b) => b.readUInt32BE(0) >> 24 === 0x80;",
    "const f = (x) => (x & 0xffffffffffn) >> 32n;",
  ],
});
