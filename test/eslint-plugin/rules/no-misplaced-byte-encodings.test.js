import { testRule } from "../../support/rule-tests.js";

const buffer = (...values) => `f(Buffer.of(${values.join(", ")}))`;
const signed = (input, wrong, right) => ({ call: `f(${input})`, wrong, right });
const varint = (step, end = "n") =>
  `function f(b) { let n = 0, s = 0, i = 0, x; do { x = b[i++]; ${step} } while (x & 0x80); return ${end}; }`;

testRule("no-misplaced-byte", {
  reports: [
    // Varints.
    {
      code: "function f(b) { let n = 0; for (let i = 0; i < 3; i++) n = n << 8 | b[i] & 0x7f; return n; }",
      suggested: "n << 7 |",
      call: "f([1, 0, 0])",
      wrong: 2 ** 16,
      right: 2 ** 14,
    },
    {
      code: "const f = (b) => BigInt(b.readUInt32BE(0)) << 16n | BigInt(b.readUInt32BE(4));",
      suggested: "<< 32n",
      call: buffer(0, 0, 0, 1, 0, 0, 0, 0),
      wrong: 2n ** 16n,
      right: 2n ** 32n,
    },
    {
      code: varint("n = (x & 0x7f) << s; s += 7;"),
      says: "both leave 256",
      suggested: "n += (x & 0x7f) << s",
      call: "f([0x81, 2])",
      wrong: 256,
      right: 257,
    },
    {
      code: "function f(b) { let n = 0, i = 0; while (b[i] >= 128) n = (b[i++] & 127) << 7; return n + b[i]; }",
      suggested: "n = (n + (b[i++] & 127)) * 128",
      call: "f([0x81, 0x82, 3])",
      wrong: 259,
      right: 16643,
    },
    {
      code: varint("n |= x << s; s += 7;"),
      suggested: "(x & 0x7f) << s",
      call: "f([0x81, 2])",
      wrong: 385,
      right: 257,
    },
    {
      code: "function f(b) { let n = 0; for (const x of b) { n = n * 128 + (x & 0xff); if (x < 0x80) break; } return n; }",
      suggested: "(x & 0x7f)",
      call: "f([0x81, 2])",
      wrong: 16514,
      right: 130,
    },
    {
      code: varint("n |= (x & 0x7f) << s; s += 8;"),
      suggested: "s += 7",
      call: "f([0x81, 2])",
      wrong: 513,
      right: 257,
    },
    { code: varint("n = n << 8 | x & 0x7f;"), suggested: "n << 7", call: "f([0x81, 2])", wrong: 258, right: 130 },
    { code: varint("n |= (x & 0x7f) << s;"), says: "do not land 7 bits apart" },

    { code: varint("n <<= 7; n = x & 0x7f;"), suggested: "n += x & 0x7f", call: "f([0x81, 2])", wrong: 2, right: 130 },
    {
      code: "const f = (b) => (b[0] & 0x80 ? b[0] << 7 | b[1] : b[0]);",
      suggested: "(b[0] & 0x7f) << 7",
      call: "f([0x81, 2])",
      wrong: 16514,
      right: 130,
    },
    {
      code: "function f(n) { const out = []; for (; n > 127; n >>>= 8) out.push(n & 0x7f | 0x80); return [...out, n]; }",
      suggested: "n >>>= 7",
      call: "f(128)",
      wrong: [128, 0],
      right: [128, 1],
    },

    // Fixed-point scales.
    {
      code: "function f(b) { const part = b.readUInt16BE(2) / 32768; return b.readInt16BE(0) + part; }",
      suggested: "/ 65536",
      call: buffer(0, 3, 128, 0),
      wrong: 4,
      right: 3.5,
    },
    {
      code: "const f = (b) => b.readUInt16BE(0) + b.readUInt16BE(2) / 16;",
      says: "32768 gives 2048, not 0.5",
      suggested: "/ 65536",
      call: buffer(0, 3, 128, 0),
      wrong: 2051,
      right: 3.5,
    },
    {
      code: "const f = (b) => b[0] + b[1] / 255;",
      suggested: "/ 256",
      call: "f([1, 255])",
      wrong: 2,
      right: 511 / 256,
    },
    {
      code: "const f = (x) => (x >> 16) + (x & 0xffff) / 0x8000;",
      suggested: "/ 0x10000",
      call: "f(0x18000)",
      wrong: 2,
      right: 1.5,
    },
    {
      code: "const f = (b) => b.readUInt32BE(0) + b.readUInt32BE(4) * 2 ** -31;",
      suggested: "* (1 / 4294967296)",
      call: buffer(0, 0, 0, 1, 128, 0, 0, 0),
      wrong: 2,
      right: 1.5,
    },
    {
      code: "const readFixed = (b) => b.readInt32BE(0) / 65535; const f = readFixed;",
      suggested: "/ 65536",
      call: buffer(0, 0, 255, 255),
      wrong: 1,
      right: 65535 / 65536,
    },

    // Sign extensions.
    {
      code: "const f = (x) => (x > 127 ? x - 255 : x);",
      says: "0xff gives 0, not -1",
      suggested: "x - 256",
      ...signed(255, 0, -1),
    },
    {
      code: "function f(x) { if (x > 32768) x -= 65536; return x; }",
      suggested: "x > 32767",
      ...signed(32768, 32768, -32768),
    },
    {
      code: "function f(x) { if (x < 0x7f) return x; return x - 0x100; }",
      suggested: "x < 0x80",
      ...signed(127, -129, 127),
    },
    {
      code: "const f = (x) => ((x & 0x8000) !== 0 ? -(~x & 0xffff) : x);",
      suggested: "- 1",
      ...signed(0xfffe, -1, -2),
    },
    {
      code: "function f(b) { let x = b[0] << 8 | b[1]; if (b[0] & 0x80) { x = x - 0xffff; } return x; }",
      suggested: "- 0x10000",
      ...signed("[255, 254]", -1, -2),
    },
    {
      code: "function f(b) { const x = b[0] << 8 | b[1]; return x & 0x80 ? x - 0x10000 : x; }",
      suggested: "x & 0x8000",
      ...signed("[0, 128]", -65408, 128),
    },
    {
      code: "function f(b) { const x = b[0] << 8 | b[1]; return x & 0x8000 ? x | 0xff000000 : x; }",
      suggested: "0xffff0000",
      ...signed("[255, 255]", -16711681, -1),
    },
    {
      code: "const toSigned = (x) => (x >= 0x8000 ? x - 0x8000 : x); const f = toSigned;",
      suggested: "x - 0x10000",
      ...signed(0xffff, 32767, -1),
    },
    {
      code: "const f = (b) => (b[0] << 8 | b[1]) << 8 >> 8;",
      suggested: "<< 16 >> 16",
      ...signed("[255, 255]", 65535, -1),
    },
    { code: "const f = (x) => (x ^ 0x8000) - 0x7fff;", suggested: "- 0x8000", ...signed(0, 1, 0) },
    {
      code: "function f(n) { const out = []; while (n > 128) { out.push(n & 127 | 128); n >>>= 7; } return [...out, n]; }",
      suggested: "n > 127",
      call: "f(128)",
      wrong: [128],
      right: [128, 1],
    },
  ],
  silent: [
    "function f(b) { let n = 0n, s = 0n; for (const x of b) { n |= BigInt(x & 0x7f) << s; if (!(x & 0x80)) return n; s += 7n; } }",
    varint("n |= (x & 0x7f) << s; s += 7;"),
    "function f(b) { let h = 0; for (const c of b) { if (c > 127) return -1; h = h << 7 | c; } return h; }",
    varint("n = n * 128 + (x & 127);"),
    varint("n = (n + 1) << 7 | x & 0x7f;"),
    varint("n += x << s; if (x & 0x80) n -= 0x80 << s; s += 7;"),
    varint("if (x < 0x80) n |= x << s; else n |= (x - 0x80) << s; s += 7;"),
    varint("n = n << 8 | x;"),
    varint("n += x & 0x7f;"),
    varint("s = (x & 0x7f) << 7 * (i - 1); n += s;", "[n, s]"),
    "x = b.readUInt16BE(0) + b.readUInt16BE(2) / 65536; y = b.readUInt8(0) + b.readUInt8(1) / 100; z = b.readUInt8(0) + (b.readUInt8(1) >> 4) / 16;",
    "x = b.readUInt16BE(0) / 65535; y = rgba[0] + rgba[1] / 255; z = base + b.readUInt16BE(2) / 16; u = v[0] + v[1] / 8;",
    "const f = (x) => [x > 127 ? x - 256 : x, x & 0x8000 ? x | ~0xffff : x, x >= 0x8000 ? x - 0x8000 : x, x > 255 ? x - 255 : x, (x ^ 0x80) - 0x80];",
    "function f(a, b) { let d = (a - b) & 0xffff; if (d > 32768) d -= 65536; return d; }",
    "function f(d) { if (d > 128) d -= 256; if (d < -128) d += 256; return d; }",
    "for (let k = 0; k < 256; k++) out[k] = k > 128 ? k - 256 : k;",
    "x = (b[0] << 16 | b[1] << 8 | b[2]) << 8 >> 8; y = (b[0] << 8 | b[1]) << 17 >> 17; z = b.readUInt8(0) << 16 >> 16;",
    "function f(n) { const out = []; while (n >= 128) { out.push(n & 127 | 128); n >>>= 7; } return [...out, n]; }",
    "function f(b) { let value = 0; const byte = b[0]; value += byte & 0x7f; if (byte & 0x80) value -= 0x80; return value; }",
  ],
});
