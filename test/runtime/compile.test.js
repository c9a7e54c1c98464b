import assert from "node:assert/strict";
import { describe, it } from "vitest";
import { compile } from "../../runtime/src/compile.ts";
import { array, bits, bytes, magic, struct, uint16, uint16BE, uint8, uleb128 } from "../../runtime/src/index.ts";
import { fromHex, makeSource, SOURCE_KINDS, toHex } from "./support/sources.js";

const Point = struct({ tag: magic([0]), x: uint16BE });

function outcomeOf(read) {
  try {
    return read();
  } catch (error) {
    return String(error);
  }
}

describe("compile", () => {
  it("keeps every member of the record, and compiles each record once", () => {
    const Compiled = compile(Point);
    assert.deepEqual({ ...Compiled, read: Point.read, withOrder: Point.withOrder }, { ...Point });
    assert.notEqual(Compiled.read, Point.read);
    assert.equal(compile(Point), Compiled);
    assert.equal(compile(Compiled), Compiled);
    assert.equal(compile(uleb128), uleb128);
    assert.throws(() => compile({ x: uint8 }), /The record to compile must be a field/);
  });

  it("stays compiled in either order", () => {
    const Loose = struct({ x: uint16 });
    assert.equal(compile(Loose).withOrder("LE"), compile(Loose.withOrder("LE")));
    assert.equal(compile(Loose.withOrder("LE")).withOrder("BE").read(fromHex("00 01")).x, 1);
    assert.throws(() => compile(Loose).read(fromHex("00 01")), /Field x: No byte order/);
  });

  it("gives the plain result or error for any source and any offset", () => {
    const contents = Uint8Array.from({ length: 32 }, (_, index) => (index % 2 ? index : 0));
    const sources = [...SOURCE_KINDS.map((kind) => makeSource(kind, contents).source), [0, 1, 2], "abc", null];
    const offsets = [undefined, 0, 1, 2.5, "4", null, NaN, -1, 30, 32, 33, 2 ** 32, 2n];
    for (const type of [Point, struct({ point: Point, n: uleb128 }), struct({})]) {
      for (const source of sources) {
        for (const offset of offsets) {
          const [plain, compiled] = [type, compile(type)].map(({ read }) => outcomeOf(() => read(source, offset)));
          assert.deepEqual(compiled, plain);
        }
      }
    }
  });

  it("treats names as text", () => {
    const quotes = ['"]; throw 1; //', "`${a}`", "'\\", "a\nb\u2028", "*/", "\ud800"];
    for (const name of [...quotes, "", "at", "record", "constructor", "toString", "a.b", "-1"]) {
      const Named = struct({ [name]: uint8, inner: bits(uint8, "lsb-first", { [name]: 8 }) });
      const Sized = struct({ [name]: uint8, data: bytes(name), named: Named });
      const expected = { [name]: 1, data: Uint8Array.of(2), named: { [name]: 3, inner: { [name]: 4 } } };
      assert.deepEqual(compile(Sized).read(fromHex("01 02 03 04")), expected);
    }
  });

  it("calls a field of the user's own as a method, with the caller's source", () => {
    class Flag {
      size = 1;
      alignment = 1;
      mask = 0x80;
      read(view, offset) {
        return (view.getUint8(offset) & this.mask) !== 0;
      }
      write() {}
    }
    const doubled = { ...uint8, read: (source, offset) => uint8.read(source, offset) * 2 };
    const type = struct({ flag: new Flag(), doubled });
    for (const { read } of [type, compile(type)]) {
      assert.deepEqual(read(new DataView(fromHex("80 04").buffer)), { flag: true, doubled: 8 });
    }
  });

  it("can be a part of a plain record, which names the path of its errors", () => {
    const Outer = struct({ points: array(compile(Point), 2) });
    assert.throws(() => Outer.read(fromHex("00 00 01 01 00 02")), /^RangeError: Field points\[1\].tag: Expected/);
    assert.equal(toHex(Outer.encode({ points: [{ x: 1 }, { x: 2 }] })), "00 00 01 00 00 02");
  });

  it("generates a record once, however often it is nested", () => {
    let type = struct({ leaf: uleb128 });
    for (let depth = 0; depth < 40; depth++) type = struct({ left: type, right: type });
    assert.throws(() => compile(type).read(fromHex("01")), /left.right.leaf: The input ends/);
  });
});
