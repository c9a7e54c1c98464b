import { testRule } from "../../support/rule-tests.js";

const read = { call: "f(view(1, 2, 3, 4))", right: 0x0102 };
const mixed = { call: "f(view(1, 0, 2, 0), true)", wrong: [1, 512], right: [1, 2] };
const little = { call: "f(view(1, 2))", wrong: 0x0102, right: 0x0201 };
const big = { call: "f(view(1, 2), false)", wrong: 0x0201, right: 0x0102 };
const strict = [{ allowBigEndianDefault: true }];
const typed = (body) => `ts export function f(v: DataView) { ${body} }`;

testRule("explicit-byte-order", {
  reports: [
    ...[
      ["const view = new DataView(m.exports.memory.buffer);", "WebAssembly"],
      ["const view = new DataView(m.HEAPU8.buffer);", "WebAssembly"],
      ["let view = null; view ??= new DataView(m.exports.memory.buffer);", "WebAssembly"],
      ["const view = new DataView(m.getMappedRange());", "GPU"],
    ].map(([made, platform]) => ({
      code: `export function f(m) { ${made} return view.getUint16(0); }`,
      options: strict,
      says: `${platform} memory is little-endian`,
      suggested: "getUint16(0, true)",
      ...little,
      call: "(({ buffer }) => f({ exports: { memory: { buffer } }, HEAPU8: { buffer }, getMappedRange: () => buffer }))(bytes(1, 2))",
    })),
    ...["gpu.writeBuffer(target, 0, data)", "gpu.bufferData(1, view, 2)", "gpu.bufferSubData(1, 0, view.buffer)"].map(
      (sent) => ({
        code: `export function f(gpu, target) { const data = new ArrayBuffer(2), view = new DataView(data); view.setUint16(0, 0x102); ${sent}; return view.getUint8(0); }`,
        options: strict,
        says: "GPU memory is little-endian",
        suggested: "0x102, true)",
        call: "f({ writeBuffer() {}, bufferData() {}, bufferSubData() {} })",
        wrong: 1,
        right: 2,
      }),
    ),
    { code: typed("return v.getUint16(0);"), at: "v.getUint16(0)", fixed: "return getUint16BE(v, 0)", ...read },
    {
      code: "export {}; /** @param {DataView} v */ function f(v) { return v.getUint16(0); }",
      fixed: "getUint16BE(v, 0)",
      ...read,
    },
    {
      code: "export function f(v) { if (v instanceof DataView) return v.getUint16(0); }",
      fixed: "getUint16BE(v, 0)",
      ...read,
    },
    { code: typed("return(v).getUint16( 0 );"), fixed: "return getUint16BE( (v), 0 )", ...read },
    { code: typed("return v.getUint16(0, undefined);"), fixed: "getUint16BE(v, 0)", ...read },
    { code: typed("return v['getUint16'](0);"), fixed: "getUint16BE(v, 0)", ...read },
    { code: typed("return v./* why */getUint16(0);"), fixed: "/* why */getUint16(0, false)", ...read },
    { code: typed("const name = 'getUint16'; return v[name](0);"), fixed: "v[name](0, false)", ...read },
    { code: typed("return v.getUint16(0);"), runtime: false, fixed: "getUint16(0, false)", ...read },
    { code: typed("return v.getUint16(0, void 0);"), runtime: false, fixed: "getUint16(0, false)", ...read },
    {
      code: typed("return v.getUint16((0), /* at */);"),
      runtime: false,
      fixed: "getUint16((0), false, /* at */)",
      ...read,
    },
    {
      code: "export const f = (v) => new DataView(v.buffer, v.byteOffset).getUint16();",
      fixed: "getUint16(0, false)",
      ...read,
    },
    {
      code: "ts export function f(v?: DataView) { return v?.getUint16(0); }",
      fixed: "v?.getUint16(0, false)",
      call: "f()",
      right: undefined,
    },
    {
      code: "export class V extends DataView { first() { return this.getUint16(0); } }",
      suggested: "this.getUint16(0, false)",
      call: "new V(bytes(1, 2).buffer).first()",
      right: 0x0102,
    },
    {
      code: "export function f(x) { const v = new DataView(new ArrayBuffer(9)); let at = 0; v.setBigInt64(++at, x); return [at, v.getUint8(8)]; }",
      fixed: "setBigInt64BE(v, ++at, x)",
      call: "f(-2n)",
      right: [1, 254],
    },
    {
      code: "export class R { #v; constructor(b) { this.#v = new DataView(b); } x() { return this.#v.getFloat32(0); } }",
      fixed: "getFloat32BE(this.#v, 0)",
      call: "new R(bytes(63, 128, 0, 0).buffer).x()",
      right: 1,
    },

    // What is not proven to be a DataView may have another default, so it gets suggestions only.
    {
      code: "function f(v) { return Array.isArray(v) ? v.length : v.getUint16(0); }",
      suggested: "(0, false)",
      ...read,
    },
    { code: "function f(v) { return v.getUint16(0); }", suggested: "v.getUint16(0, false)", ...read },
    {
      code: "function f(packet) { return packet.byteLength && packet.getUint16(0); }",
      suggested: "(0, false)",
      ...read,
    },
    { code: "import { Base } from 'base'; class P extends Base { f() { return this.view.getUint16(0); } }" },

    // So does a DataView whose data may be little-endian.
    {
      code: typed("return v.getUint16(0); // little-endian\n"),
      suggested: "(0, true)",
      ...read,
      wrong: 0x0102,
      right: 0x0201,
    },
    {
      code: typed("return v.getUint32(0) === 0x52494646 ? v.getUint32(4, true) : -1;"),
      says: "has no `littleEndian` argument",
      suggested: "getUint32(0, false)",
      call: "f(view(0x52, 0x49, 0x46, 0x46, 7, 0, 0, 0))",
      right: 7,
    },
    { code: "function f(b) { new Uint32Array(b)[0] = 1; return new DataView(b).getUint32(0); }" },

    {
      code: "function f(v) { return [v.getUint8(0) | v.getUint8(1) << 8, v.getUint16(2)]; }",
      options: strict,
      says: "bytes `01 00` give 256, not 1",
      suggested: "v.getUint16(2, true)",
      ...mixed,
    },
    {
      code: "function f(b) { const v = new DataView(b.buffer, b.byteOffset); return [b[0] | b[1] << 8, v.getUint16(2)]; }",
      options: strict,
      suggested: "v.getUint16(2, true)",
      ...mixed,
      call: "f(bytes(1, 0, 2, 0))",
    },
    {
      code: "const wordLE = (d, at) => d.getUint8(at) + d.getUint8(at + 1) * 256; const g = (w) => wordLE(w, 4); const f = (v) => [wordLE(v, 0), v.getUint16(2)];",
      options: strict,
      suggested: "v.getUint16(2, true)",
      ...mixed,
    },
    {
      code: "function f(v) { v.setFloat32(0, 1); v.setUint16(4, 1, true); return v.getUint8(3); }",
      says: "1 is written as `3F 80 00 00`, not `00 00 80 3F`",
      suggested: "setFloat32(0, 1, true)",
      call: "f(view(0, 0, 0, 0, 0, 0))",
      wrong: 0,
      right: 0x3f,
    },
    {
      code: "function readUint16LE(v) { return v.getUint16(0); } const f = readUint16LE;",
      options: strict,
      says: "is named little-endian",
      suggested: "(0, true)",
      ...little,
    },
    {
      code: "function f(v, littleEndian) { return v.getUint16(0); }",
      options: strict,
      suggested: "(0, littleEndian)",
      ...little,
      call: "f(view(1, 2), true)",
    },
    {
      code: "ts function f(v: DataView, bigEndian: boolean) { return v.getUint16(0); }",
      options: strict,
      suggested: "(0, !bigEndian)",
      ...little,
      call: "f(view(1, 2), false)",
    },

    {
      code: "function f(v, x) { return v.getUint16(0, x || true); }",
      at: "x || true",
      suggested: "x !== false",
      ...big,
    },
    { code: "function f(v, x) { x = x || true; return v.getUint16(0, x); }", suggested: "x = x !== false", ...big },
    { code: "function f(v, x) { x ||= true; return v.getUint16(0, x); }", suggested: "x ??= true", ...big },
    {
      code: "function f(v, x) { if (!x) { x = true; } return v.getUint16(0, x); }",
      suggested: "if (x === undefined)",
      ...big,
    },
    {
      code: "function f(v, x) { const y = x ? x : true; return v.getUint16(0, y); }",
      suggested: "y = x !== false",
      ...big,
    },
    {
      code: "class R { constructor(v, o) { this.v = v; this.x = o && o.x || true; } a() { return this.v.getUint16(0, this.x); } } const f = (v, x) => new R(v, { x }).a();",
      suggested: "(o && o.x) !== false",
      ...big,
    },
    {
      code: "const g = (v, y) => v.getUint16(0, y); const f = (v, o) => g(v, o || true);",
      suggested: "o !== false",
      ...big,
    },
    {
      code: "import { Reader } from 'r'; export const open = (o) => new Reader({ littleEndian: o.little || true });",
      at: "o.little || true",
    },
    { code: typed("return v.getUint16(0, { littleEndian: false });"), says: "is never false" },
    { code: "const isLittle = () => false; new DataView(b).getUint16(0, isLittle);", at: "isLittle" },

    {
      code: "const f = (b, littleEndian) => new DataView(b).getUint16(littleEndian);",
      at: "littleEndian",
      says: "as the offset 0 or 1",
    },
    { code: "const g = (v, at, x) => v.getUint16(at, x); const f = (v, le) => g(v, le);", says: "Call `g(v, at, x)`" },
    {
      code: "import { getFloat16 } from 'half'; const f = (b, littleEndian) => getFloat16(new DataView(b), littleEndian);",
      at: "littleEndian",
    },

    {
      code: "function f(v) { return [v.getUint16(0, true), v.getUint16(2)]; }",
      says: "line 1 accesses the same view little-endian",
      suggested: "v.getUint16(2, true)",
      ...mixed,
    },
    {
      code: "function f(v, le) { const w = v; return [v.getUint16(0, le), w.getUint16(2)]; }",
      suggested: "w.getUint16(2, le)",
      ...mixed,
    },
    {
      code: "const second = (w) => w.getUint16(2); function f(v) { return [v.getUint16(0, true), second(v)]; }",
      options: strict,
      suggested: "w.getUint16(2, true)",
      ...mixed,
    },
    {
      code: "function f(v) { return v.getUint16(0, 'BE'); }",
      options: strict,
      at: "'BE'",
      suggested: "getUint16(0, false)",
      ...read,
      wrong: 0x0201,
    },
    { code: "ts function f(v: DataView, order: 'BE' | 'LE') { return v.getUint16(0, order); }", at: "order" },
    {
      code: "ts function f(v: DataView) { v.setUint16(2, true); }",
      at: "true",
      says: "`true` is taken as the value 1",
    },
    {
      code: "ts function f(v: DataView, x) { v.setUint16(0, false, x); }",
      at: "false",
      says: "Call `setUint16(offset, value, littleEndian)`",
    },
    {
      code: "function f(b) { return new DataView(b).getUint32(true); }",
      options: strict,
      at: "true",
      says: "`true` is taken as the offset 1",
    },
  ],
  silent: [
    ...[
      "const v = new DataView(file); gl.bufferData(1, file, 2); return v.getUint32(0);",
      "const v = new DataView(new ArrayBuffer(4)); v.setUint32(0, rgba); gl.texImage2D(1, new Uint8Array(v.buffer));",
      "return new DataView(new SharedArrayBuffer(4)).getUint32(0);",
    ].map((body) => ({ code: `export function f(gl, file, rgba) { ${body} }`, options: strict })),
    "v.getUint16(0, true); v.setUint16(0, 1, false); v.getUint32(0, le); v.getUint32(0, 1);",
    "v.getUint8(0); v.setInt8(0, 1);",
    "v.getUint16(...args); v.setUint16(0, ...rest);",
    "stream.getUint16(); stream.setUint16(1);",
    "stream.getUint16(true); stream.setUint16(size, true);",
    "new DataView(b).setUint8(0, true);",
    "const v = new DataView(b); v.setUint32(0, true, true); v.setUint32(4, false, littleEndian);",
    "class R { getUint16(at) { return at; } x() { return this.getUint16(0); } } new R().getUint16(2);",
    "const o = { getUint32(at) { return at; } }; o.getUint32(0);",
    "import { Reader } from 'r'; new Reader().getUint32(0);",
    "ts interface Reader { getUint32(at: number): number } function f(r: Reader) { return r.getUint32(0); }",
    "function f(chunk) { return chunk.getString(0, 4) === 'Exif' && chunk.getUint16(4); }",
    "function f(source) { source.little = true; return source.getUint16(4); }",
    "function f(reader) { return reader.getUint16(4); }",
    "import { Base } from 'base'; class P extends Base { static fits(data) { return data.getUint16(0); } f() { const { data } = this; return data.getUint32(0); } }",
    "function f(v, x) { return v.getUint16(0, x ?? true) + v.getUint16(2, x || false) + v.getUint16(4, x !== false); }",
    "function f(v, x) { if (x === undefined) x = true; return v.getUint16(0, x); }",
    "function f(v, o) { const verbose = o.verbose || true; return v.getUint16(0, o.a || o.b); }",
    "const f = (wrapper) => wrapper.getUint16(0, { littleEndian: false });",
    "const f = (cursor, littleEndian) => cursor.getUint16(littleEndian);",
    "const first = (v, x) => v.getUint16(0, x); const f = (v, le) => first(v, le);",
    ...[
      "function f(b, c) { return [b[0] | b[1] << 8, new DataView(c).getUint16(0)]; }",
      "function f(v) { return [v.getUint8(0) << 8 | v.getUint8(1), v.getUint16(2)]; }",
      "function f(v, le) { return le ? v.getUint16(0, true) : v.getUint16(0); }",
      "function f(v) { return [v.getUint16(0, true),\nv.getUint16(2) // big-endian\n]; }",
      "function readUint16BE(v) { return v.getUint16(0); } function g(v) { return [readUint16BE(v), v.getUint16(2, true)]; }",
      "const f = (v) => [v.getInt16(0), v.getInt16(2), v.getInt16(4), v.getInt16(6), v.getInt16(8), v.getInt16(10, true)];",
      "function f(v, out, le) { return [v.getUint16(0), out.setUint16(0, 1, le)]; }",
      "v.getUint16(0); w.getUint16(0, true);",
      "function f(v) { const le = v.getUint16(0) === 0x4949; return v.getUint32(4, le); }",
      "function f(v) { return v.getUint32(0) === 0x52494646 && v.getUint32(4, true); }",
      "function f(v) { return v.getUint16(0) !== 0 && v.getUint16(2, true); }",
      "class B { int16() { return this.v.getInt16(0); } int16Le() { return this.v.getInt16(0, true); } }",
    ].map((code) => ({ code, options: strict })),
  ],
});
