import { describe, expect, it } from "vitest";
import { accessAt } from "../../../../eslint-plugin/src/analysis/facts/helper-accesses.ts";
import { placeOf } from "../../../../eslint-plugin/src/analysis/facts/places.ts";
import { valueOf } from "../../../../eslint-plugin/src/analysis/graph/bodies.ts";
import { askFirst } from "./ask.js";

const helperAccessOf = (file, call) => accessAt(valueOf(file, call));

function described(file, call) {
  const access = helperAccessOf(file, call);
  if (!access) return undefined;
  const { direction, scalar, order, isLittle, value, made } = access;
  const { terms, constant } = placeOf(access).offset;
  const isAtCursor = made.args.length === 0 || terms.some((term) => !made.args.includes(term.value));
  return [
    direction,
    scalar.name,
    order,
    !isAtCursor && `at ${[...terms.map((term) => term.value.name), constant].join("+")}`,
    !order && made.args.includes(isLittle) && `if ${isLittle.name}`,
    value && `from ${file.sourceCode.getText(value)}`,
  ]
    .filter(Boolean)
    .join(" ");
}

const CLASS = `class R {
  constructor(bytes, little = false) { this.bytes = bytes; this.view = new DataView(bytes.buffer); this.at = 0; this.little = little; }
  u8() { return this.view.getUint8(this.at++); }
  u16() { const value = this.view.getUint16(this.at, true); this.at += 2; return value; }
  i32() { return this.view.getInt32((this.at += 4) - 4, this.little); }
  f32(at, little = this.little) { return this.view.getFloat32(at, little); }
  pair() { return (this.u8() << 8) | this.u8(); }
  sum() { return this.u8() + this.u8(); }
  take(width) { let n = 0; for (let i = 0; i < width; i++) n = n * 256 + this.bytes[this.at + i]; this.at += width; return n; }
  word() { return this.take(4); }
  put(value) { this.view.setUint16(this.at, value); this.at += 2; return this; }
  both(a, b) { this.put(a); this.put(b); }
  static open(bytes) { return new R(bytes); }
  static size(view) { return view.getFloat32(8, true); }
}`;
const PROTOTYPES = `const R = (function (Base) {
  function R(buffer) { Base.call(this, buffer); }
  __extends(R, Base);
  return R;
})(Old);
function Old(buffer) { this.buffer = buffer; this.at = 0; }
var proto = Old.prototype;
proto.u24 = function () { return this.buffer.readUIntLE((this.at += 3) - 3, 3); };
Object.assign(Old.prototype, { i8() { return this.buffer.readInt8(this.at++); } });`;
const CLOSURE = `function R(view, little) {
  let at = 0;
  function u32() { at += 4; return view.getUint32(at - 4, little); }
  return { u32, i16: () => view.getInt16((at += 2) - 2) };
}`;
const SWITCH = `function R(buffer, at, size) {
  switch (size) { case 1: return buffer.readUInt8(at); case 2: return buffer.readUInt16LE(at); default: return buffer.readInt32LE(at); }
}`;
const FLAG = "const R = (view, at, little) => view.getUint16(at + 2, little);";

describe.each([
  ["in the same file", (definition, use) => ({ "a.js": `${definition}\n${use}\nexport { R };` })],
  [
    "in an imported file",
    (definition, use) => ({ "a.js": `import { R } from "./b.js"; ${use}`, "b.js": `${definition}\nexport { R };` }),
  ],
])("a helper %s", (_, project) => {
  it.each([
    ["$(new R(b).u16())", "read Uint16 LE", CLASS],
    ["$(R.open(b).put(1).u16())", "read Uint16 LE", CLASS],
    ["$(R.size(v))", "read Float32 LE at 8", CLASS],
    ["const r = new R(b, true); $(r.i32())", "read Int32 LE", CLASS],
    ["const r = new R(b); $(r.i32())", "read Int32 BE", CLASS],
    ["const r = new R(b, x); $(r.i32())", "read Int32", CLASS],
    ["const r = new R(b); r.little = true; $(r.i32())", "read Int32 LE", CLASS],
    ["class S extends R { constructor(b) { super(b, true); } } $(new S(b).i32())", "read Int32", CLASS],
    ["$(new R(b, true).f32(4))", "read Float32 LE at 4", CLASS],
    ["$(new R(b, true).f32(4, false))", "read Float32 BE at 4", CLASS],
    ["const r = new R(b, true); r.little = x; $(r.f32(4))", "read Float32 at 4", CLASS],
    ["$(new R(b).pair())", "read Uint16 BE", CLASS],
    ["$(new R(b).take(3))", "read Uint24 BE", CLASS],
    ["$(new R(b).word())", "read Uint32 BE", CLASS],
    ["$(new R(b).take(n))", undefined, CLASS],
    ["$(new R(b).sum())", undefined, CLASS],
    ["$(new R(b).put(size))", "write Uint16 BE from size", CLASS],
    ["$(new R(b).both(x, y))", undefined, CLASS],
    ["function head(x) { $(x.u16()); } head(new R(b));", "read Uint16 LE", CLASS],
    ["export function head(x) { $(x.u16()); } head(new R(b));", undefined, CLASS],
    ["export function head(r) { $(r.u16()); }", "read Uint16 LE", CLASS],
    ["export function head(r) { r.close(); $(r.u16()); }", undefined, CLASS],
    ["/** @param {?R} x */ export function head(x) { $(x.u16()); }", "read Uint16 LE", CLASS],
    ["export function head(x) { const r = x instanceof R ? x : new R(x); $(r.u16()); }", "read Uint16 LE", CLASS],
    ["export function head(x) { if (!(x instanceof R)) throw x; $(x.u16()); }", "read Uint16 LE", CLASS],
    ["export function head(x) { if (x instanceof R) return; $(x.u16()); }", undefined, CLASS],
    ["class P { r = null; load(b) { this.r = new R(b); } head() { $(this.r.u16()); } }", "read Uint16 LE", CLASS],
    ["class S extends R { head() { $(this.u16()); } }", "read Uint16 LE", CLASS],
    ["class S extends R { u16() { return $(super.u16()) + 1; } }", "read Uint16 LE", CLASS],
    ["class S extends R { u16() { return this.u8(); } } $(new S(b).u16())", "read Uint8", CLASS],
    ["class S extends R { head() { $(this.u16()); } } class T extends S { u16() { return 0; } }", undefined, CLASS],
    ["const r = new R(b), next = r.u16.bind(r); $(next())", "read Uint16 LE", CLASS],
    ["$(new R(b).u24())", "read Uint24 LE", PROTOTYPES],
    ["function S() {} S.prototype = Object.create(R.prototype); $(new S().i8())", "read Int8", PROTOTYPES],
    ["$(R(v, true).u32())", "read Uint32 LE", CLOSURE],
    ["const { u32 } = R(v); $(u32())", "read Uint32 BE", CLOSURE],
    ["$(R(v).i16())", "read Int16 BE", CLOSURE],
    ["$(R(b, p, 2))", "read Uint16 LE at p+0", SWITCH],
    ["$(R(b, 6, 4))", "read Int32 LE at 6", SWITCH],
    ["$(R(v, 4, true))", "read Uint16 LE at 6", FLAG],
    ["$(R(v, p))", "read Uint16 BE at p+2", FLAG],
    ["$(R(v, p, little))", "read Uint16 at p+2 if little", FLAG],
    [
      "$(R(b, 0, 'le'))",
      "read Uint16 LE at 0",
      "function R(b, at, order) { if (order === 'le') return b.readUInt16LE(at); return b.readUInt16BE(at); }",
    ],
    [
      "$(R(b, 4))",
      "read Uint32 LE at 4",
      "const R = (b, at) => (b[at] | (b[at + 1] << 8) | (b[at + 2] << 16) | (b[at + 3] << 24)) >>> 0;",
    ],
    ["$(R(b, 4, n))", "write Uint16 BE at 4 from n", "function R(b, at, n) { b[at] = n >> 8; b[at + 1] = n & 255; }"],
    ["$(R(b, 3, 5))", "write Uint24 LE at 0 from 5", "function R(b, size, n) { b.writeUIntLE(n, 0, size); }"],
    [
      "$(R(DataView.prototype.setInt16, v, n))",
      "write Int16 LE at 2 from n",
      "const R = (set, view, n) => set.call(view, 2, n, true);",
    ],
    ["$(R(b, 'readInt32BE'))", "read Int32 BE at 1", "const R = (b, method) => b[method](1);"],
    ["$(R(b, 2))", undefined, "function R(b, n) { return n ? R(b, n) : b.readUInt8(0); }"],
  ])("%s is %s", (use, expected, definition) => expect(askFirst(project(definition, use), described)).toBe(expected));
});

it.each([
  '/** @param {import("./b.js").R} r */',
  '/** @typedef {import("./b.js").R} Reader */ /** @param {Reader | null} r */',
  '/** @import { Other, R as Reader } from "./b.js" */ /** @param {Reader} r */',
])("a class is imported by %s", (comments) => {
  const files = { "a.js": `${comments} export const head = (r) => $(r.u16());`, "b.js": `export ${CLASS}` };
  expect(askFirst(files, described)).toBe("read Uint16 LE");
});

it("a class that only a parameter's name points to is a hint", () => {
  const reader = "class R { view = new DataView(b); u16() { return this.view.getUint16(0, true); } }";
  const basisFor = (use) => askFirst({ "a.js": reader + use }, helperAccessOf).basis;
  expect([basisFor("$(new R().u16());"), basisFor("export const head = (r) => $(r.u16());")]).toEqual([
    "proof",
    "hint",
  ]);
});
