import { testRule } from "../../support/rule-tests.js";

const pair = { call: "f(signed(0x01, 0x90))", right: 0x0190 };

testRule("no-unmasked-signed-byte", {
  reports: [
    {
      code: "ts function f(b: Int8Array) { return b[0] << 8 | b[1]; }",
      at: "b[1]",
      fixed: "readInt16BE(b, 0)",
      ...pair,
      wrong: -112,
    },
    {
      code: "ts function f(b: Int8Array) { return b[0] << 8 | b[1]; }",
      runtime: false,
      fixed: "| (b[1] & 0xff)",
      ...pair,
      wrong: -112,
    },
    {
      code: "ts function f(b: Int8Array) { return b[0] * 256 + b[1]; }",
      fixed: "readInt16BE",
      call: "f(signed(-1, -2))",
      wrong: -258,
      right: -2,
    },
    {
      code: "ts function f(b: Int8Array) { return (b[0] & 0xff) << 8 ^ b[1]; }",
      fixed: "readUint16BE",
      ...pair,
      wrong: -368,
    },
    {
      code: "ts function f(b: Int8Array) { return (b[0] << 16) + (b[1] << 8) + b[2]; }",
      fixed: "readInt24BE(b, 0)",
      call: "f(signed(0x13, 0x0a, 0xbf))",
      wrong: 1247679,
      right: 1247935,
    },
    {
      code: "function f(v) { return v.getInt8(0) << 8 | v.getInt8(1); }",
      fixed: "(v.getInt8(1) & 0xff)",
      call: "f(view(1, 0x90))",
      wrong: -112,
      right: 0x190,
    },
    {
      code: "function f(b) { return b.readInt16LE(0) + (b[2] << 16); }",
      fixed: "(b.readInt16LE(0) & 0xffff)",
      call: "f(Buffer.of(0, 0x80, 1))",
      wrong: 0x8000,
      right: 0x18000,
    },
    {
      code: "function f(a) { const b = Int8Array.from(a), hi = b[0], lo = b[1]; return hi << 8 | lo; }",
      at: "lo",
      fixed: "(lo & 0xff)",
      ...pair,
      wrong: -112,
    },
    {
      code: "ts function f(b: Int8Array) { let v = b[1]; b.at(0); v |= b[0] << 8; return v; }",
      fixed: "v = (v & 0xff) | (b[0] << 8)",
      ...pair,
      wrong: -112,
    },
    {
      code: "ts const join = (hi: number, lo: number) => hi << 8 | lo; function f(b: Int8Array) { return join(b[0], b[1]); }",
      fixed: "lo & 0xff",
      ...pair,
      wrong: -112,
    },
    {
      code: "ts function f(b: Int8Array, i = 0) { const next = () => b[i++]; return next() << 8 | next(); }",
      fixed: "(next() & 0xff)",
      ...pair,
      wrong: -112,
    },
    {
      code: "ts function f(b: Int8Array) { let v = 0; for (const c of b) v = v << 8 | c; return v; }",
      suggested: "c & 0xff",
      ...pair,
      wrong: -112,
    },
    {
      code: "ts function f(b: Int8Array) { let v = 0; for (let i = 0; i < 2; i++) v = v * 256 + b[i]; return v; }",
      fixed: "v = readInt16BE(b, 0);",
      ...pair,
      wrong: 144,
    },
    {
      code: "ts function f(w: Int32Array) { return BigInt(w[1]) << 32n | BigInt(w[0]); }",
      fixed: "BigInt(w[0] >>> 0)",
      call: "f(Int32Array.of(-1, 1))",
      wrong: -1n,
      right: 0x1ffffffffn,
    },
    {
      code: "const f = (b) => b.readInt32BE(0) * 2 ** 32 + b.readInt32BE(4);",
      fixed: ">>> 0",
      call: "f(Buffer.of(0x20, 0, 0, 0, 0, 0, 0, 0))",
      right: 2 ** 61,
    },
  ],
  silent: [
    "ts function f(b: Uint8Array) { return b[0] << 8 | b[1]; }",
    "function f(b) { return b[0] << 8 | b[1]; }",
    "ts function f(b: Int8Array) { return b[0] << 8 | b[1] & 0xff; }",
    "function f(v) { return v.getInt8(0) << 8 | v.getUint8(1); }",
    "ts function f(b: Int8Array, page: number) { return (page << 8) + b[0]; }",
    "ts function f(rows: Uint8Array, dx: Int8Array) { return rows[0] * 256 + dx[0]; }",
    "ts function f(b: Int8Array) { return b[0] + b[1] + b[2] * 3; }",
    "ts function f(w: Int32Array) { return w[0] << 16 | w[1]; }",
    "ts function f(b: Int8Array) { let lo = b[1]; if (lo < 0) lo += 256; return b[0] << 8 | lo; }",
    "ts function f(b: Int8Array) { const lo = b[1]; if (lo < 0) throw 1; return b[0] << 8 | lo; }",
    "ts function f(b: Int8Array, h: number) { for (const c of b) h = h << 8 ^ c; return h; }",
  ],
});
