import { testRule } from "../../support/rule-tests.js";

/** A codec whose middle field is written and read by the given methods. */
const codec = (write, read, name = "level") => `
  function encode({ id, ${name}, flags }) {
    const view = new DataView(new ArrayBuffer(12));
    view.setUint16(0, id, true); view.${write}(2, ${name}, true); view.setUint8(10, flags);
    return view;
  }
  function decode(view) {
    return { id: view.getUint16(0, true), ${name}: view.${read}(2, true), flags: view.getUint8(10) };
  }`;
const roundTrip = (value, name = "level") => `decode(encode({ id: 1, ${name}: ${value}, flags: 0 })).${name}`;

const trailer = (read, write, name = "digest") => `class Trailer {
  load(record) { this.${name} = record.${read}(0); return this; }
  save() { const record = Buffer.alloc(4); record.${write}(this.${name}, 0); return [...record]; }
}`;

const CURSOR = `class Cursor {
  constructor(bytes) { this.bytes = bytes; this.at = 0; }
  int32() { this.at += 4; return this.bytes.readInt32BE(this.at - 4); }
  uint32() { this.at += 4; return this.bytes.readUInt32BE(this.at - 4); }
  uint16() { this.at += 2; return this.bytes.readUInt16BE(this.at - 2); }
  putInt32(value) { this.at = this.bytes.writeInt32BE(value, this.at); }
  putUint32(value) { this.at = this.bytes.writeUInt32BE(value, this.at); }
}`;

const versions = (last) => `${CURSOR} function parse(r, version) {
  let count, id;
  if (version < 2) count = r.uint16(); else count = r.uint32();
  if (version < 2) id = r.uint16(); else id = r.${last}();
  return [count, id];
}`;

testRule("consistent-field-type", {
  reports: [
    {
      code: "const readUnsignedShort = (b) => b.readInt16BE(0);",
      suggested: "readUInt16BE",
      call: "readUnsignedShort(Buffer.of(255, 255))",
      wrong: -1,
      right: 65535,
    },
    { code: "const ram = new Int8Array(8); export const loadU8 = (at) => ram[at];", says: "128 is read as -128" },
    {
      code: trailer("readUInt32LE", "writeInt32LE"),
      at: "record.writeInt32LE(this.digest, 0)",
      says: "2147483648 is read, and writing it throws",
      suggested: "writeUInt32LE",
      call: "new Trailer().load(Buffer.from([0, 0, 0, 128])).save()",
      wrong: "RangeError",
      right: [0, 0, 0, 128],
    },
    {
      code: `${CURSOR} class Entry {
        static from(r) { const entry = new Entry(); entry.revision = r.int32(); return entry; }
        store(w) { w.putInt32(this.revision); }
        sign() { const w = new Cursor(Buffer.alloc(4)); w.putUint32(this.revision); return [...w.bytes]; }
      }`,
      at: "w.putUint32(this.revision)",
      suggested: "w.putInt32(this.revision); return",
      call: "Entry.from(new Cursor(Buffer.alloc(4, 255))).sign()",
      wrong: "RangeError",
      right: [255, 255, 255, 255],
    },
    {
      code: codec("setInt16", "getUint16"),
      at: "view.getUint16(2, true)",
      says: "-32768 comes back as 32768",
      suggested: "getInt16(2",
      call: roundTrip(-32768),
      wrong: 32768,
      right: -32768,
    },
    {
      code: codec("setUint16", "getInt16", "port"),
      says: "32768 comes back as -32768",
      suggested: "getUint16(2",
      call: roundTrip(32768, "port"),
      wrong: -32768,
      right: 32768,
    },
    {
      code: codec("setUint32", "getUint16"),
      at: "view.getUint16(2, true)",
      says: "16909060 comes back as 772",
      suggested: "getUint32(2",
      call: roundTrip(16909060),
      wrong: 772,
      right: 16909060,
    },
    {
      code: codec("setUint16", "getUint32"),
      at: "view.setUint16(2, level, true)",
      suggested: "setUint32(2",
      call: roundTrip(65536),
      wrong: 0,
      right: 65536,
    },
    {
      code: codec("setFloat32", "getUint32"),
      says: "1.5 comes back as 1069547520",
      suggested: "getFloat32(2",
      call: roundTrip(1.5),
      wrong: 1069547520,
      right: 1.5,
    },
    {
      code: `function pack(b, m) { b[0] = m.id >> 8; b[1] = m.id; b[2] = m.span >> 16; b[3] = m.span >> 8; b[4] = m.span; }
        function unpack(b) { const id = (b[0] << 8) | b[1]; const span = (b[2] << 8) | b[3]; return { id, span }; }`,
      at: "(b[2] << 8) | b[3]",
      says: "66051 comes back as 258",
    },
    {
      code: `${CURSOR} function column(r) { const dataTypeId = r.uint32(); return dataTypeId; }
        function parameter(r, out) { out.dataTypeIds[0] = r.int32(); return out.dataTypeIds[0]; }`,
      at: "r.int32()",
      suggested: "[0] = r.uint32()",
      call: "parameter(new Cursor(Buffer.from([128, 0, 0, 0])), { dataTypeIds: [] })",
      wrong: -2147483648,
      right: 2147483648,
    },
    {
      code: "function readInt64(b, at) { return (BigInt(b.readUInt32LE(at + 4)) << 32n) + BigInt(b.readUInt32LE(at)); }",
      at: "b.readUInt32LE(at + 4)",
      suggested: "readInt32LE(at + 4)",
      call: "String(readInt64(Buffer.alloc(8, 255), 0))",
      wrong: "18446744073709551615",
      right: "-1",
    },
    {
      code: "function getUint32(view, at) { return view.getUint16(at, false); }",
      suggested: "view.getUint32(at",
      call: "getUint32(new DataView(Uint8Array.of(0, 0, 0, 7).buffer), 0)",
      wrong: 0,
      right: 7,
    },
    { code: "const readInt16 = (b, at) => b[at] | (b[at + 1] << 8);", says: "-32768 is read as 32768" },
    {
      code: "const readInt32 = (b) => (b[0] | (b[1] << 8) | (b[2] << 16) | (b[3] << 24)) >>> 0;",
      says: "reads uint32",
    },
    {
      code: "function writeUint32(b, value) { b.writeInt32BE(value, 0); return [...b]; }",
      says: "2147483648 throws a RangeError",
      suggested: "writeUInt32BE",
      call: "writeUint32(Buffer.alloc(4), 2 ** 31)",
      wrong: "RangeError",
      right: [128, 0, 0, 0],
    },
    {
      code: versions("uint16"),
      suggested: "else id = r.uint32()",
      call: "parse(new Cursor(Buffer.from([0, 0, 0, 1, 0, 0, 0, 2])), 2)",
      wrong: [1, 0],
      right: [1, 2],
    },
    {
      code: 'function f(b, type) { switch (type) { case "uint16": return b.readUInt16LE(0); case "int16": return b.readUInt16LE(0); } }',
      suggested: "readInt16LE",
      call: 'f(Buffer.of(255, 255), "int16")',
      wrong: 65535,
      right: -1,
    },
    {
      code: "const INT16_LE = { get: (b, at) => b.readUInt16LE(at) };",
      suggested: "readInt16LE",
      call: "INT16_LE.get(Buffer.of(255, 255), 0)",
      wrong: 65535,
      right: -1,
    },
    {
      code: "const f = function readInt16(b) { return b.readUInt16LE(0); };",
      suggested: "readInt16LE",
      call: "f(Buffer.of(255, 255))",
      wrong: 65535,
      right: -1,
    },
    {
      code: "class H { b = Buffer.alloc(2); get port() { return this.b.readInt16BE(0); } set port(p) { this.b.writeUInt16BE(p, 0); } }",
      suggested: "readUInt16BE",
      call: "Object.assign(new H(), { port: 40000 }).port",
      wrong: -25536,
      right: 40000,
    },
    {
      code: "class H { v = new DataView(new ArrayBuffer(4)); getSize() { return this.v.getUint16(0, true); } setSize(n) { this.v.setUint32(0, n, true); return this; } }",
      suggested: "getUint32",
      call: "new H().setSize(65537).getSize()",
      wrong: 1,
      right: 65537,
    },
  ],
  silent: [
    "const loadU16 = (v, at) => v.getInt16(at, true) & 0xffff, readShort = (b) => b.readUInt16BE(0);",
    "const readU8be = (b) => b.readUInt32BE(0) * 2 ** 32 + b.readUInt32BE(4);",
    trailer("readUInt32LE", "writeUInt32LE"),
    trailer("readUInt32LE", "writeInt32LE", "length"),
    codec("setInt16", "getInt16"),
    codec("setInt32", "getUint32", "count"),
    codec("setUint16", "getInt16", "temperature"),
    codec("setBigUint64", "getUint32"),
    `${codec("setUint16", "getUint16")} ${codec("setUint32", "getUint32").replaceAll("code(", "codeWide(")}`,
    `class Sum { load(v) { this.crc = v.getUint32(0, true); this.pad = v.getUint8(9); } save(v) { v.setInt32(4, this.crc, true); } }`,
    `function request(b, m) { b.writeUInt8(m.kind, 0); b.writeUInt16BE(m.code, 1); b.writeUInt8(m.unit, 3); }
     function status(b) { return { uptime: b.readUInt32BE(0), code: b.readUInt8(4), load: b.readUInt8(5) }; }`,
    `function parse(v, wide) { const id = v.getUint8(0); let arg; if (wide) arg = v.getInt8(1); else arg = v.getUint8(1); return { id, arg }; }
     function store(v, id, arg) { v.setUint8(0, id); v.setUint8(1, arg); }`,
    `function a(b) { const value = b.readInt32BE(0); return value; } function c(b) { const value = b.readUInt32BE(0); return value; }`,
    "function readInt64(b, at) { return (BigInt(b.readInt32LE(at + 4)) << 32n) + BigInt(b.readUInt32LE(at)); }",
    "function readInt16(b) { const value = b.readUInt16LE(0); return value > 0x7fff ? value - 0x10000 : value; }",
    "const readInt16 = (b) => ((b[0] | (b[1] << 8)) << 16) >> 16;",
    "const readInt32 = (b) => b[0] | (b[1] << 8) | (b[2] << 16) | (b[3] << 24);",
    "const readUint24 = (view) => view.getUint32(0, false) >>> 8;",
    "const readUint64 = (b) => b.readUInt32LE(0);",
    "const readFloat16 = (b) => toHalf(b.readUInt16LE(0));",
    "const readFloat = (b) => b.readDoubleLE(0);",
    "const readInt16 = (b) => b.readUInt16LE(0), readInt32 = (b) => b.readUInt32LE(0);",
    "const readInt16 = (b) => b.readUInt16LE(0), readSInt16 = (b) => b.readInt16LE(0);",
    "function writeInt16(view, value) { view.setUint16(0, value, true); }",
    versions("uint32"),
    'function f(b, type) { switch (type) { case "int8": return b.readUInt8(0); case "int32": return b.readUInt32LE(0); } }',
    'function f(b, type) { switch (type) { case "uint16": case "int16": return b.readUInt16LE(0); } }',
    'function f(b, type) { switch (type) { case "uint8": return b[0]; case "int16": return b.readUInt16LE(0) << 16 >> 16; case "float16": return half(b.readUInt16LE(0)); } }',
    "class H { get size() { return this.v.getUint32(0, true); } set size(n) { this.v.setInt32(0, n, true); } }",
    "class H { get kind() { return this.b.readUInt8(0); } set kind(n) { this.b.writeUInt16BE(n, 2); } }",
  ],
});
