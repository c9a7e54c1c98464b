import { describe, expect, test } from "vitest";
import { recordsIn } from "../../../eslint-plugin/src/analysis/layout/index.ts";
import { describeField, load, recordsOf } from "./layout-support.js";

const RUNTIME = `import { ByteReader, ByteWriter, readInt24LE, readInt16ArrayBE, struct, uint8, uint16LE } from "endian-runtime";`;

const fieldsOf = (marked) => recordsOf(marked)[0]?.fields.map(describeField);

const inFunction = (body) => `${RUNTIME} export function f(buffer, start, flag, out) { ${body} }`;
const withView = (body) => inFunction(`const ‸v = new DataView(buffer); ${body}`);
const withBytes = (body) => inFunction(`const ‸b = new Uint8Array(buffer); ${body}`);

describe("offsets", () => {
  test.each([
    ["constants", "const AT = 4; const a = v.getUint16(AT * 2 + 1, true);", ["9: uint16 LE a"]],
    [
      "a running cursor",
      "let at = 2; const a = v.getUint8(at++); const b = v.getInt32(at); at += 4; const c = v.getUint8(at);",
      ["2: uint8 a", "3: int32 BE b", "7: uint8 c"],
    ],
    [
      "a parameter and a length that was read",
      "const n = v.getUint8(start); const a = v.getFloat32(start + 1 + n, flag);",
      ["start + 0: uint8 n", "start + n + 1: float32 variable a"],
    ],
    [
      "a cursor that one branch moves",
      "let at = 0; if (flag) at += 4; const a = v.getUint8(at + 1);",
      ["at + 1: uint8 a"],
    ],
    [
      "helpers that share a cursor",
      `let at = 0;
       const u16 = () => { at += 2; return v.getUint16(at - 2, true); };
       function skip(n) { at += n; }
       function text(n) { let s = ""; for (let i = 0; i < n; i++) s += String.fromCharCode(v.getUint8(at++)); return s; }
       const tag = text(4), a = u16(); skip(6); const b = u16();`,
      ["0: text[4] tag", "4: uint16 LE a", "12: uint16 LE b"],
    ],
    [
      "a helper that takes an offset",
      "const u32 = (at) => v.getUint32(at, false); const a = u32(8);",
      ["8: uint32 BE a"],
    ],
  ])("follow %s", (_, body, expected) => {
    expect(fieldsOf(withView(body))).toEqual(expected);
  });

  test("follow the methods of a class, and stop at one that the file does not show", () => {
    const code = `class Parser extends Base {
      constructor(buffer) { this.‸view = new DataView(buffer); this.pos = 0; }
      u16() { const value = this.view.getUint16(this.pos, false); this.pos += 2; return value; }
      header() { this.pos = 8; const a = this.u16(), b = this.u16(); this.inherited(); const c = this.u16(); }
    }`;
    expect(fieldsOf(code)).toEqual(["8: uint16 BE a", "10: uint16 BE b", "this.pos + 0: uint16 BE c"]);
  });

  test("in a loop have a stride and a start", () => {
    const [record] = recordsOf(withView("for (let i = 0; i < start; i++) out.push(v.getUint8(84 + i * 50));"));
    expect(record.groups[0].repeats).toEqual({ stride: 50, from: 84, count: "start" });
  });
});

describe("fields", () => {
  test.each([
    ["an assembly", "const a = (b[2] | (b[3] << 8) | (b[4] << 16) | (b[5] << 24)) >>> 0;", ["2: uint32 LE a"]],
    ["a sign-extended assembly", "const a = (((b[0] << 8) | b[1]) << 16) >> 16;", ["0: int16 BE a"]],
    ["an assembly in steps", "let a = b[0]; a |= b[1] << 8; a |= b[2] << 16;", ["0: uint24 LE a"]],
    ["an assembly of part of a byte", "const pid = ((b[1] & 0x1f) << 8) | b[2];", ["1: 13 bits BE pid"]],
    [
      "byte-by-byte writes",
      "b[4] = out.size >> 8; b[5] = out.size & 0xff; b[6] = 1;",
      ["4: uint16 BE size", "6: uint8 = 1"],
    ],
    ["an assembly that is only a size", "out.push(new ArrayBuffer((b[0] << 8) | b[1]));", ["0: uint16 BE"]],
    ["a part", "const id = b.subarray(4, 8);", ["4: bytes[4] id"]],
    ["a part that is looked into", "const body = b.subarray(4); const a = body[2];", ["6: uint8 a"]],
    [
      "a second view of the same bytes",
      "const v = new DataView(b.buffer, b.byteOffset + 2); const a = b[0], c = v.getUint16(2, true);",
      ["0: uint8 a", "4: uint16 LE c"],
    ],
    ["a wide view", "const samples = new Float32Array(buffer, 8, 3);", ["8: float32[3] host samples"]],
    [
      "runtime helpers",
      "const a = readInt24LE(b, 1), c = readInt16ArrayBE(b, 4, 2);",
      ["1: int24 LE a", "4: int16[2] BE c"],
    ],
    [
      "a struct",
      "const P = struct({ x: uint8, y: uint16LE }); P.read(b, 2 * P.size);",
      ["6: uint8 x", "7: uint16 LE y"],
    ],
    [
      "a helper that is given the bytes",
      "const u16 = (d, i) => d[i] | (d[i + 1] << 8); const a = u16(b, 6);",
      ["6: uint16 LE a"],
    ],
  ])("come from %s", (_, body, expected) => {
    expect(fieldsOf(withBytes(body))).toEqual(expected);
  });

  test("come from `set`, as bytes", () => {
    expect(fieldsOf(withBytes("b[0] = flag; b.set([1, 2, 3], 1); b.set(out, 4);"))).toEqual([
      "0: uint8 flag",
      "1: bytes[3] [1, 2, 3]",
      "4: bytes[out.length] out",
    ]);
  });

  test("come from a Buffer's methods, a list of bytes and an imported reader", () => {
    expect(fieldsOf(`const ‸b = Buffer.alloc(8); b.write("RIFF", 0); b.writeUIntLE(size, 4, 3);`)).toEqual([
      '0: text[4] = "RIFF"',
      "4: uint24 LE size",
    ]);
    expect(fieldsOf("const ‸b = new Uint8Array([7, n >> 8, n & 0xff]);")).toEqual(["0: uint8 = 7", "1: uint16 BE n"]);
    const imported = `import { readUInt32LE } from "./bytes.js"; export const f = (‸b) => ({ width: readUInt32LE(b, 18) });`;
    expect(fieldsOf(imported)).toEqual(["18: uint32 LE width"]);
  });

  test("of untyped bytes have the sign that the code gives them", () => {
    const code = `export const f = (‸b) => ({
      a: (b[0] | (b[1] << 8) | (b[2] << 16) | (b[3] << 24)) >>> 0,
      c: b[4] | (b[5] << 8) | (b[6] << 16) | (b[7] << 24),
      d: ((b[8] | (b[9] << 8)) << 16) >> 16,
    });`;
    expect(fieldsOf(code)).toEqual(["0: uint32 LE a", "4: int32 LE c", "8: int16 LE d"]);
  });

  test("are named for where they go", () => {
    const body = `out.a = v.getUint8(0) * 2; out.list.push(v.getUint8(1)); if (v.getUint8(2) !== 0x2a) return;
      return { b: String(v.getUint8(3)) };`;
    expect(fieldsOf(withView(body))).toEqual(["0: uint8 a", "1: uint8 list[]", "2: uint8 = 0x2a", "3: uint8 b"]);
  });

  test("at constant offsets are gathered from every method", () => {
    const code = `class Header {
      constructor(private view: DataView) {}
      get width() { return this.‸view.getUint16(0, true); }
      get height() { return this.view.getUint16(2, true); }
    }`;
    expect(fieldsOf(`ts ${code}`)).toEqual(["0: uint16 LE width", "2: uint16 LE height"]);
  });

  test("of another value of the same variable are left out", () => {
    expect(
      fieldsOf(inFunction("let ‸b = new Uint8Array(4); const a = b[1]; b = new Uint8Array(8); const c = b[5];")),
    ).toEqual(["1: uint8 a"]);
  });

  test.each([
    "const ‸list = [1, 2]; use(list[0]);",
    "function f(‸x) { return x[0] + x.slice(1); }",
    "const ‸m = new Map(); m.set(1, 2);",
  ])("are not found in %s", (code) => expect(fieldsOf(code)).toBeUndefined());
});

describe("gaps and clashes", () => {
  const entriesOf = (body) => recordsOf(withView(body))[0].fields;

  test("a gap is counted from the furthest byte so far", () => {
    expect(entriesOf("v.getFloat64(2); v.getUint8(3); v.getUint8(12);").map(({ gap }) => gap)).toEqual([
      undefined,
      undefined,
      2,
    ]);
  });

  test.each([
    ["v.getUint32(0); v.getUint16(2);", false],
    ["v.setUint32(0, start); v.setUint16(2, flag);", false],
    ["v.setUint16(0, start, true); v.getUint16(0, false);", false],
    ["if (flag) v.getUint32(0); else v.getUint16(0);", true],
  ])("the fields of %s share bytes", (body, isInOtherBranch) => {
    expect(entriesOf(body).map(({ shares }) => shares)).toEqual([undefined, { field: 0, isInOtherBranch }]);
  });
});

describe("the runtime's cursors", () => {
  test("a reader is followed through skips, seeks, alignment and a change of order", () => {
    const body = `const ‸r = new ByteReader(buffer, "LE");
      const a = r.readUint8(); r.align(4); const b = r.readInt(3); r.order = "BE"; r.skip(1); const c = r.readFloat32();
      r.seek(r.offset + 8); const n = r.readUint16(); const name = r.readText(n); const d = r.read(uint16LE);`;
    expect(fieldsOf(inFunction(body))).toEqual([
      "0: uint8 a",
      "4: int24 LE b",
      "8: float32 BE c",
      "20: uint16 BE n",
      "22: text[n] name",
      "n + 22: uint16 LE d",
    ]);
  });

  test("a writer is followed, and a reader's fields belong to its source", () => {
    const writer = `const ‸w = new ByteWriter("BE"); w.writeText("MThd"); w.writeUint32(out.length);`;
    expect(fieldsOf(inFunction(writer))).toEqual(['0: text[4] = "MThd"', "4: uint32 BE out.length"]);
    expect(fieldsOf(withBytes(`const r = new ByteReader(b, "LE"); const a = r.readUint16();`))).toEqual([
      "0: uint16 LE a",
    ]);
  });

  test("position and order are unknown after code that may change them", () => {
    const body = `const ‸r = new ByteReader(buffer, "LE"); if (flag) r.order = "BE"; out(r); const a = r.readUint16();`;
    expect(fieldsOf(inFunction(body))).toEqual(["r.offset + 0: uint16 variable a"]);
  });

  test("a parameter is known by its type", () => {
    const code = `${RUNTIME} export function f(‸r: ByteReader) { r.skip(2); const a = r.readUint8(); }`;
    expect(fieldsOf(`ts ${code}`)).toEqual(["r.offset + 2: uint8 a"]);
  });
});

describe("what is no field", () => {
  test("a list of the values that were read is no record", () => {
    const code = "function f(data) { return [data.readUInt16LE(8), data.readUInt16LE(10)]; }";
    expect(recordsIn(load(`${import.meta.dirname}/sample.js`, code)).map(({ name }) => name)).toEqual(["data"]);
  });

  test("a helper's variable gives way to the argument that it comes from", () => {
    const code = `function put(b, value, at) { const lo = value >>> 0; b.writeUInt32LE(lo, at); }
      function f(‸out, size, count) { put(out, size, 0); put(out, count, 4); }`;
    expect(fieldsOf(code)).toEqual(["0: uint32 LE size", "4: uint32 LE count"]);
  });
});
