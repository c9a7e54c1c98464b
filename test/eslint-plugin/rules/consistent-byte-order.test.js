import { testRule } from "../../support/rule-tests.js";

const roundTrip = { call: "decode(encode(1))", wrong: 256, right: 1 };
const readers = (odd) =>
  `class R { at = 0; constructor(b) { this.b = b; } a() { return this.b.readUInt16LE(this.at); } b2() { return this.b.readUInt32LE(this.at); } c() { return this.b.readDoubleLE(this.at); } ${odd} }`;

testRule("consistent-byte-order", {
  reports: [
    {
      code: "import { readUint, writeUint } from 'endian-runtime'; function f(b, x) { writeUint(b, 0, x, 3, 'LE'); return readUint(b, 0, 3, 'BE'); }",
      at: "readUint(b, 0, 3, 'BE')",
    },
    {
      code: "const b = Buffer.alloc(16); function save(x) { b.writeUInt16LE(x, 4); } function current() { return b.readUInt16BE(4); }",
      at: "b.readUInt16BE(4)",
      suggested: "b.readUInt16LE(4)",
      ...roundTrip,
      call: "(save(1), current())",
    },
    {
      code: "function f(v, x) { v.setUint16(2, x, true); return v.getUint8(2) << 8 | v.getUint8(3); }",
      suggested: "v.getUint8(3) << 8 | v.getUint8(2)",
      ...roundTrip,
      call: "f(view(0, 0, 0, 0), 1)",
    },
    {
      code: "const encode = (x) => [x & 0xff, x >> 8]; function decode(b) { return Buffer.from(b).readUInt16BE(0); }",
      says: "counterpart",
      suggested: "readUInt16LE",
      ...roundTrip,
    },
    {
      code: "function encode(x) { const v = view(0, 0); v.setUint16(0, x, false); return v; } function decode(v) { return v.getUint16(0, true); }",
      suggested: "getUint16(0, false)",
      ...roundTrip,
    },
    {
      code: "import { readUint16BE, writeUint16LE } from 'endian-runtime'; function encode(x) { const b = bytes(0, 0); writeUint16LE(b, 0, x); return b; } const decode = (b) => readUint16BE(b, 0);",
      suggested: "readUint16LE(b, 0)",
      ...roundTrip,
    },
    {
      code: readers("d() { return this.b.readInt16BE(this.at); }"),
      says: "only big-endian",
      suggested: "readInt16LE",
      ...roundTrip,
      call: "new R(Buffer.of(1, 0)).d()",
    },
    {
      code: "const f = (b) => [b.readUInt16LE(0), b.readUInt16LE(2), b.readUInt16BE(4), b.readUInt16LE(6)];",
      suggested: "readUInt16LE(4)",
      call: "f(Buffer.of(0, 0, 0, 0, 1, 0, 0, 0))[2]",
      wrong: 256,
      right: 1,
    },
  ],
  silent: [
    "import { readUint, writeUint } from 'endian-runtime'; function f(b, x) { writeUint(b, 0, x, 3, 'LE'); return readUint(b, 0, 3, 'LE'); }",
    "const header = (v) => ({ code: v.getInt32(0, false), words: v.getInt32(24, false), version: v.getInt32(28, true), type: v.getInt32(32, true), x: v.getFloat64(36, true) });",
    "const header = (v) => ({ words: v.getInt32(24, false), version: v.getInt32(28, true), type: v.getInt32(32, true), x: v.getFloat64(36, true) });",
    "function encode(v, h) { v.setInt32(0, h.a, false); v.setInt32(4, h.b, true); } const decode = (v) => [v.getInt32(0, false), v.getInt32(4, true)];",
    "const f = (v) => [v.getUint32(4, true), v.getUint32(8, false) === 0x57415645, v.getUint32(16, true), v.getUint16(20, true)];",
    "function write(b, x, le) { if (le) b.writeUInt16LE(x, 0); else b.writeUInt16BE(x, 0); } const read = (b, k) => (k ? b.readUInt16BE(0) : b.readUInt16LE(0));",
    "function f(b) { b.writeUInt32LE(b.readUInt32BE(0), 0); }",
    "const v = new DataView(new ArrayBuffer(4)); function convert(x) { v.setUint32(0, x, true); return v.getUint32(0, false); }",
    "function byteSwap(v, x) { v.setUint32(0, x, true); return v.getUint32(0, false); }",
    readers("int16BE() { return this.b.readInt16BE(this.at); }"),
    readers("d() {\n// This one field is big-endian.\nreturn this.b.readInt16BE(this.at); }"),
    "function writeSize(b, x) { b.writeUInt16LE(x, 0); } function readKind(b) { return b.readUInt16BE(0); }",
    "function f(v, x) { v.setUint32(0, x, true); return v.getUint32(0); }",
  ],
});
