import { testRule } from "../../support/rule-tests.js";

const read = { call: "f(view(1, 2, 3, 4))", right: 0x0102 };
const mixed = { call: "f(view(1, 0, 2, 0), true)", wrong: [1, 512], right: [1, 2] };

testRule("explicit-byte-order", {
  reports: [
    { code: "function f(v) { return v.getUint16(0); }", at: "v.getUint16(0)", fixed: "v.getUint16(0, false)", ...read },
    { code: "ts function f(v: DataView) { return v.getUint16(0); }", fixed: "return readUint16BE(v, 0)", ...read },
    {
      code: "/** @param {DataView} v */ function f(v) { return v.getUint16(0); }",
      fixed: "readUint16BE(v, 0)",
      ...read,
    },
    {
      code: "function f(v) { if (v instanceof DataView) return v.getUint16(0); }",
      fixed: "readUint16BE(v, 0)",
      ...read,
    },
    {
      code: "ts function f(v: DataView) { return(v).getUint16( 0 ); }",
      fixed: "return readUint16BE( (v), 0 )",
      ...read,
    },
    { code: "ts function f(v: DataView) { return v.getUint16(0, undefined); }", fixed: "readUint16BE(v, 0)", ...read },
    { code: "ts function f(v: DataView) { return v['getUint16'](0); }", fixed: "readUint16BE(v, 0)", ...read },
    {
      code: "ts function f(v: DataView) { return v./* why */getUint16(0); }",
      fixed: "/* why */getUint16(0, false)",
      ...read,
    },
    {
      code: "ts function f(v?: DataView) { return v?.getUint16(0); }",
      fixed: "v?.getUint16(0, false)",
      call: "f()",
      right: undefined,
    },
    { code: "function f(v) { return v.getUint16(0, void 0); }", fixed: "getUint16(0, false)", ...read },
    { code: "function f(v) { return v.getUint16((0), /* at */); }", fixed: "getUint16((0), false, /* at */)", ...read },
    { code: "const name = 'getUint16'; function f(v) { return v[name](0); }", fixed: "v[name](0, false)", ...read },
    {
      code: "ts function f(v: DataView) { return v.getUint16(0); }",
      runtime: false,
      fixed: "getUint16(0, false)",
      ...read,
    },
    {
      code: "class V extends DataView { first() { return this.getUint16(0); } }",
      fixed: "this.getUint16(0, false)",
      call: "new V(bytes(1, 2).buffer).first()",
      right: 0x0102,
    },
    {
      code: "function f(x) { const v = new DataView(new ArrayBuffer(9)); let at = 0; v.setBigInt64(++at, x); return [at, v.getUint8(8)]; }",
      fixed: "writeBigInt64BE(v, ++at, x)",
      call: "f(-2n)",
      right: [1, 254],
    },
    {
      code: "class R { #v; constructor(b) { this.#v = new DataView(b); } x() { return this.#v.getFloat32(0); } }",
      fixed: "readFloat32BE(this.#v, 0)",
      call: "new R(bytes(63, 128, 0, 0).buffer).x()",
      right: 1,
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
      options: [{ allowBigEndianDefault: true }],
      suggested: "w.getUint16(2, true)",
      ...mixed,
    },
    {
      code: "function f(v) { return v.getUint16(0, 'BE'); }",
      options: [{ allowBigEndianDefault: true }],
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
      options: [{ allowBigEndianDefault: true }],
      at: "true",
      says: "`true` is taken as the offset 1",
    },
  ],
  silent: [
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
    ...[
      "v.getUint16(0); w.getUint16(0, true);",
      "function f(v) { const le = v.getUint16(0) === 0x4949; return v.getUint32(4, le); }",
      "function f(v) { return v.getUint32(0) === 0x52494646 && v.getUint32(4, true); }",
      "function f(v) { return v.getUint16(0) !== 0 && v.getUint16(2, true); }",
      "class B { int16() { return this.v.getInt16(0); } int16Le() { return this.v.getInt16(0, true); } }",
    ].map((code) => ({ code, options: [{ allowBigEndianDefault: true }] })),
  ],
});
