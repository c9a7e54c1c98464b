import { testRule } from "../../support/rule-tests.js";

const roundTrip = { call: "decode(encode(1))", wrong: 256, right: 1 };
const readers = (odd) =>
  `class R { at = 0; constructor(b) { this.b = b; } a() { return this.b.readUInt16LE(this.at); } b2() { return this.b.readUInt32LE(this.at); } c() { return this.b.readDoubleLE(this.at); } ${odd} }`;

const helper = "const word = (v, at, x) => v.getUint16(at, x);";
const flagged = { call: "f(view(0, 1, 0, 2), false)", wrong: [1, 512], right: [1, 2] };
const scratch = "const u8 = new Uint8Array(4), s = new DataView(u8.buffer);";
const named = (call) => ({ call, wrong: 0x0102, right: 0x0201 });

testRule("consistent-byte-order", {
  reports: [
    {
      code: "import { readUint, writeUint } from 'endian-runtime'; function f(b, x) { writeUint(b, 0, x, 3, 'LE'); return readUint(b, 0, 3, 'BE'); }",
      at: "readUint(b, 0, 3, 'BE')",
      suggested: "readUint(b, 0, 3, 'LE')",
      call: "f(bytes(0, 0, 0), 1)",
      wrong: 65536,
      right: 1,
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

    {
      code: "const f = (v, x) => [v.getUint16(0, x), v.getUint16(2, true)];",
      says: "With big-endian data, bytes `00 01` give 256, not 1",
      suggested: "getUint16(2, x)",
      ...flagged,
    },
    {
      code: `${helper} const f = (v, x) => [word(v, 0, x), word(v, 2, true)];`,
      at: "word(v, 2, true)",
      suggested: "word(v, 2, x)",
      ...flagged,
    },
    {
      code: `${helper} const f = (v, x) => [v.getUint16(0, x), word(v, 2)];`,
      says: "gets none",
      suggested: "word(v, 2, x)",
      call: "f(view(1, 0, 2, 0), true)",
      wrong: [1, 512],
      right: [1, 2],
    },
    {
      code: "const word = (v, at, x = true) => v.getUint16(at, x); const f = (v, x) => [v.getUint16(0, x), word(v, 2)];",
      suggested: "word(v, 2, x)",
      ...flagged,
    },
    {
      code: `${helper} const f = (v, big) => [v.getUint16(0, !big), word(v, 2, true)];`,
      suggested: "word(v, 2, !big)",
      ...flagged,
      call: "f(view(0, 1, 0, 2), true)",
    },
    {
      code: "ts function f(v: DataView, littleEndian: boolean) { return [1, v.getUint16(2, true)]; }",
      suggested: "(2, littleEndian)",
      ...flagged,
    },
    {
      code: "const f = (v, { x }) => [v.getUint16(0, x), v.getUint16(2, true)];",
      suggested: "(2, x)",
      ...flagged,
      call: "f(view(0, 1, 0, 2), { x: false })",
    },
    {
      code: "function f(v) { const x = v.getUint8(0) === 0x49; const a = v.getUint16(0, x); return [a, v.getUint16(2, true)]; }",
      suggested: "(2, x)",
      ...flagged,
    },
    {
      code: "class P { constructor(b) { this.b = b; } count(bigEndian) { return this.b[bigEndian ? 'readUInt16BE' : 'readUInt16LE'](2); } head(bigEndian) { return [bigEndian ? this.b[1] : this.b[0], this.count(false)]; } }",
      suggested: "this.count(bigEndian)",
      ...flagged,
      call: "new P(Buffer.of(0, 1, 0, 2)).head(true)",
    },
    {
      code: "class R { constructor(v, x) { this.v = v; this.x = x; } a() { return this.v.getUint16(0, this.x); } b() { return this.v.getUint32(0, this.x); } c() { return this.v.getInt32(0, this.x); } d() { return this.v.getInt16(2, true); } } const f = (v, x) => [1, new R(v, x).d()];",
      suggested: "getInt16(2, this.x)",
      ...flagged,
    },

    {
      code: "const readUInt16LE = (b) => b[0] << 8 | b[1];",
      says: "`readUInt16LE` is named little-endian",
      suggested: "b[1] << 8 | b[0]",
      ...named("readUInt16LE(bytes(1, 2))"),
    },
    {
      code: "function uint16BE(x) { const b = Buffer.alloc(2); b.writeUInt16LE(x, 0); return b; }",
      suggested: "writeUInt16BE",
      call: "[...uint16BE(1)]",
      wrong: [1, 0],
      right: [0, 1],
    },
    { code: "const le16 = (v) => v.getUint16(0, false);", suggested: "(0, true)", ...named("le16(view(1, 2))") },
    {
      code: "class R { get_u16_le(b) { return b.readUInt16BE(0); } }",
      suggested: "readUInt16LE",
      ...named("new R().get_u16_le(Buffer.of(1, 2))"),
    },
    {
      code: "function putBigEndian(b, x) { b[0] = x & 255; b[1] = x >> 8; return [...b]; }",
      suggested: "b[0] = x >> 8; b[1] = x & 255",
      call: "putBigEndian(bytes(0, 0), 1)",
      wrong: [1, 0],
      right: [0, 1],
    },
    {
      code: "const readUInt32LE = (b) => b.readUInt16LE(0) * 65536 + b.readUInt16LE(2);",
      says: "halves",
      suggested: "b.readUInt16LE(2) * 65536",
      call: "readUInt32LE(Buffer.of(1, 0, 0, 0))",
      wrong: 65536,
      right: 1,
    },
    {
      code: `${helper} const readU16LE = (v) => word(v, 0, false);`,
      suggested: "word(v, 0, true)",
      ...named("readU16LE(view(1, 2))"),
    },
    {
      code: "class R { at = 0; b = [1, 2]; u8() { return this.b[this.at++]; } u16le() { return this.u8() << 8 | this.u8(); } }",
      suggested: "| (this.u8() << 8)",
      ...named("new R().u16le()"),
    },
    {
      code: "const word = (v, at) => v.getUint16(at, true); const f = (v, x) => [v.getUint16(0, x), word(v, 2)];",
      says: "`word` is always little-endian",
    },
  ],
  silent: [
    "function readU16LE(b) { const x = b.readUInt16BE(0); return x >> 8 | (x & 255) << 8; }",
    "function f(b, littleEndian) { new DataView(b).setUint32(0, size, true); new DataView(b, 44).setInt16(0, 1, littleEndian); }",
    "const word = (v, at, x = v.own) => v.getUint16(at, x); const f = (v, x) => [v.getUint16(0, x), word(v, 2)];",
    `${helper} const f = (v, x) => [word(v, 0, x), word(v, 2, x)];`,
    `${helper} const f = (v, x) => (x ? word(v, 0, true) : word(v, 2, false)) + v.getUint16(4, x);`,
    `${helper} function f(v, le) { if (le) return word(v, 0, true); return word(v, 0, false); }`,
    "const f = (v, out, x) => out.setUint16(0, v.getUint16(0, x), true);",
    "const f = (v, x) => [v.getUint32(4, x), v.getUint32(0, false) === 0x52494646];",
    "const f = (v, x) => [v.getUint32(4, x),\nv.getUint32(0, true) // always little-endian\n];",
    "const f = (v, x) => [v.getUint16(0, false), v.getUint16(2, false), v.getUint16(4, false), v.getUint16(6, x)];",
    "function f(v, at) { for (;;) { if (v.getUint8(at) === 1) { const x = v.getUint16(at + 2, false) === 0x4949; return v.getUint32(at + 4, x); } at += v.getUint16(at + 2, false); } }",
    "const readUInt16LE = (b) => b[1] << 8 | b[0]; const be16 = (v) => v.getUint16(0, false);",
    "function f(b) { b.writeUInt16BE(1, 0); b.writeUInt16BE(x, 2); b.writeUInt16BE(y, 4); b.writeUInt16LE(crc16(b), b.length - 2); }",
    `${scratch} function f32(v, le) { s.setInt32(0, v.getInt32(0, le), true); return s.getFloat32(0, true); } const readFloatBE = (v) => f32(v, false);`,
    `${scratch} function readFloatBE(b) { u8[0] = b[3]; u8[1] = b[2]; u8[2] = b[1]; u8[3] = b[0]; return s.getFloat32(0, true); }`,
    `${scratch} function f(b) { for (let i = 0; i < 4; i++) u8[i] = b[3 - i]; return s.getFloat32(0, true); } const readFloatBE = (b) => f(b);`,
    `${scratch} function writeFloatBE(b, x) { s.setFloat32(0, x, true); for (let i = 0; i < 4; i++) b[i] = s.getUint8(3 - i); }`,
    "const isLittleEndian = (v) => v.getUint16(0, false) === 73;",
    "const readUInt32LE = (b) => swap32(b.readUInt32BE(0)); const uint16LE = (b) => b.reverse().readUInt16BE(0);",
    "function copyAsLE(b, out) { out.writeUInt16LE(b.readUInt16BE(0), 0); } const toLE = (b) => b.readUInt16BE(0);",
    "const readBigSize = (b) => b.readUInt32LE(0); const onLeConnected = (b) => b.readUInt16BE(0); const mustBeShort = (b) => b.readUInt16LE(0);",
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
