import { testRule } from "../../support/rule-tests.js";

const viaView = (body) =>
  `function f(x) { const v = new DataView(new ArrayBuffer(4)); ${body} return [...new Uint8Array(v.buffer)]; }`;
const viaBuffer = (body) => `export function f(x) { const b = Buffer.alloc(4); ${body} return [...b]; }`;

testRule("no-truncated-write", {
  reports: [
    {
      code: viaView("const RATE = 48000; v.setUint8(0, RATE);"),
      says: "48000 is stored as 128",
      suggested: "v.setUint16(0, RATE, true)",
      call: "f()",
      wrong: [128, 0, 0, 0],
      right: [128, 187, 0, 0],
    },
    {
      code: viaView("v.setUint16(0, 96000, false);"),
      suggested: "setUint32(0, 96000, false)",
      call: "f()",
      wrong: [119, 0, 0, 0],
      right: [0, 1, 119, 0],
    },
    { code: viaView("v.setUint32(0, Date.now(), true);"), says: "needs 41 bits" },
    {
      code: "function f() { const b = new Uint8Array(1); b[0] = 0x1ff; return b[0]; }",
      suggested: "0x1ff & 0xff",
      call: "f()",
      right: 255,
    },
    {
      code: "function f(x) { const b = new Uint8Array(2); b[0] = x << 8; b[1] = x; return [...b]; }",
      suggested: "x >> 8",
      call: "f(0x1234)",
      wrong: [0, 0x34],
      right: [0x12, 0x34],
    },
    {
      code: viaView("v.setUint8(0, x & 0xff00);"),
      suggested: "(x & 0xff00) >> 8",
      call: "f(0x1234)[0]",
      wrong: 0,
      right: 0x12,
    },
    { code: "const header = Uint8Array.of(1, 300);", at: "300" },
    { code: "const header = Buffer.from([1, 0x100]);", at: "0x100" },
    { code: "const b = new Uint16Array(2); b.set([65536]);", at: "65536" },
    { code: "const N = 96000, b = new Uint8Array(2); b[0] = N; b[1] = N >> 8;", at: "b[1] = N >> 8" },
    { code: viaView("const put = (at, n) => v.setUint16(at, n, true); put(0, 70000);"), at: "put(0, 70000)" },

    {
      code: viaBuffer("b.writeInt32BE(x >>> 0, 0);"),
      says: "2147483648 throws a RangeError",
      fixed: "writeUInt32BE",
      call: "f(2 ** 31)",
      wrong: "RangeError",
      right: [128, 0, 0, 0],
    },
    {
      code: viaBuffer("b.writeInt8(0xfe);"),
      fixed: "writeUInt8",
      call: "f()",
      wrong: "RangeError",
      right: [254, 0, 0, 0],
    },
    {
      code: viaBuffer("b.writeInt8(x & 0xff);"),
      fixed: "writeUInt8",
      call: "f(200)",
      wrong: "RangeError",
      right: [200, 0, 0, 0],
    },
    {
      code: viaBuffer("b.writeUIntLE(-1, 0, 3);"),
      fixed: "writeIntLE",
      call: "f()",
      wrong: "RangeError",
      right: [255, 255, 255, 0],
    },
    {
      code: "export function f(from, to) { to.writeInt16LE(from.readUInt16BE(0), 0); return [...to]; }",
      suggested: "writeUInt16LE",
      call: "f(Buffer.of(128, 0), Buffer.alloc(2))",
      wrong: "RangeError",
      right: [0, 128],
    },
    {
      code: viaBuffer("if (x < 0 || x > 0x10000) throw new TypeError(); b.writeUInt16BE(x, 0);"),
      says: "65536 throws",
      suggested: "writeUInt32BE",
      call: "f(0x10000)",
      wrong: "RangeError",
      right: [0, 1, 0, 0],
    },
    { code: viaBuffer("b.writeUInt32BE(Date.now(), 0);"), says: "can need 41 bits" },
  ],
  silent: [
    viaView("v.setUint16(0, x << 8, true); v.setUint8(2, x << 4); v.setUint8(3, (x & 0xff00) >> 8);"),
    viaView(
      "v.setUint8(0, 255); v.setUint8(1, -1); v.setInt8(2, 0xff); v.setFloat32(0, 1e20, true); v.setUint8(0, x);",
    ),
    viaView(
      "v.setInt32(0, x >>> 0, true); v.setUint8(0, v.getUint16(0, true)); v.setUint32(0, Date.now() / 1000, true);",
    ),
    viaView("const RATE = 48000; v.setUint8(0, RATE); v.setUint8(1, RATE >> 8);"),
    viaView("const RATE = 48000; v.setUint8(0, RATE & 0xff); v.setUint8(1, ~300);"),
    viaView("const now = Date.now(); v.setUint32(0, now / 2 ** 32, false); v.setUint32(4, now, false);"),
    "const N = 96000, b = new Uint8Array(3); b[0] = N; b[1] = N >> 8; b[2] = N >> 16;",
    "const pixels = new Uint8ClampedArray(4); pixels[0] = 256; const list = []; list[0] = 300;",
    viaBuffer("b.writeUInt32BE(x >>> 0, 0); b.writeInt32BE(x | 0, 0); b.writeInt32BE(x >>> 1, 0); b.writeInt8(x, 0);"),
    viaBuffer("const n = x >>> 0; if (n < 2 ** 31) b.writeInt32BE(n, 0);"),
    viaBuffer("if (x >= 0 && x < 0x10000) b.writeUInt16BE(x, 0); b.writeUInt32BE(Date.now() / 1000, 0);"),
    "export function f(stream) { stream.writeInt8(0xfb); }",
    "export class Trailer { load(b) { this.sum = b.readUInt32LE(0); } save(b) { b.writeInt32LE(this.sum, 0); } }",
  ],
});
