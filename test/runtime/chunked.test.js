import assert from "node:assert/strict";
import { describe, it } from "vitest";
import { compile } from "../../runtime/src/compile.ts";
import * as runtime from "../../runtime/src/index.ts";
import { fromHex, toHex } from "./support/sources.js";

const { alignTo, array, ByteReader, bytes, ByteWriter, choice, cstring, magic, padding, sized, struct } = runtime;
const { bigUint64BE, float32BE, text, toEnd, uint16, uint16BE, uint8, uleb128, until, variableField } = runtime;

for (const [form, prepare] of Object.entries({ plain: (type) => type, compiled: compile })) {
  const read = (type, digits) => prepare(type).read(fromHex(digits));

  function roundTrips(type, digits, value) {
    assert.deepEqual(read(type, digits), value);
    assert.equal(toHex(prepare(type).encode(value)), digits);
  }

  describe(`a ${form} choice`, () => {
    const cases = { 1: uint16BE, 2: cstring(), 3: padding(1) };
    const Closed = struct({ kind: uint8, body: choice("kind", cases) });

    it("takes the case of its tag, or the field for all others", () => {
      roundTrips(Closed, "01 01 02", { kind: 1, body: 258 });
      roundTrips(Closed, "02 61 00", { kind: 2, body: "a" });
      roundTrips(Closed, "03 00", { kind: 3, body: undefined });
      roundTrips(struct({ kind: uint8, body: choice("kind", cases, uint8) }), "09 07", { kind: 9, body: 7 });
    });

    it("throws on a tag with no case", () => {
      const message = "Field body: No case for 9 in kind, at offset 1";
      assert.throws(() => read(Closed, "09 00"), { message, code: "bad-data", path: "body", offset: 1 });
      assert.throws(() => Closed.encode({ kind: 9, body: 0 }), /^RangeError: Field body: No case for 9 in kind$/);
    });

    it("takes a tag that is a bigint, text, a part of a field or a function's result", () => {
      const wide = struct({ kind: bigUint64BE, body: choice("kind", { "18446744073709551615": uint8, 1: uint16BE }) });
      assert.equal(read(wide, "ff ff ff ff ff ff ff ff 07").body, 7);
      assert.equal(read(wide, "00 00 00 00 00 00 00 01 01 00").body, 256);
      assert.equal(read(struct({ kind: text(1), body: choice("kind", cases, uint8) }), "31 01 00").body, 256);
      assert.equal(read(struct({ a: struct({ kind: uint8 }), body: choice("a.kind", cases) }), "01 00 05").body, 5);
      const body = choice(({ n }) => n > 1, { true: uint16BE, false: uint8 });
      roundTrips(struct({ n: uint8, body }), "02 00 01", { n: 2, body: 1 });
    });

    it("takes nothing that objects inherit for a case, and treats keys as text", () => {
      const odd = '"]; throw 1; //';
      const Named = struct({ kind: cstring(), body: choice("kind", { [odd]: uint8 }) });
      assert.equal(prepare(Named).read(Named.encode({ kind: odd, body: 4 })).body, 4);
      for (const kind of ["constructor", "__proto__"]) {
        assert.throws(() => prepare(Named).read(Buffer.from(`${kind}\0\0`)), /No case for/);
      }
    });

    it("may run to the end in some cases, and then nothing may be written after it", () => {
      const Items = array(struct({ kind: uint8, body: choice("kind", { 0: text(toEnd) }, uint8) }), toEnd);
      const items = [
        { kind: 1, body: 2 },
        { kind: 0, body: "ab" },
      ];
      roundTrips(Items, "01 02 00 61 62", items);
      assert.throws(() => Items.encode(items.reverse()), /Field \[0\].body: This runs to the end, but 2 bytes follow/);
    });
  });

  describe(`a ${form} region`, () => {
    const around = (inner) => struct({ size: uint8, body: sized("size", inner), after: uint8 });

    it("ends what runs to the end, and passes over what its field leaves", () => {
      roundTrips(around(array(uint8, toEnd)), "02 07 08 09", { size: 2, body: [7, 8], after: 9 });
      assert.deepEqual(read(around(uint8), "02 07 08 09"), { size: 2, body: 7, after: 9 });
      assert.throws(
        () => around(uint8).encode({ size: 2, body: 7, after: 9 }),
        /Expected 2 bytes, as size says, not 1/,
      );
    });

    it("lets nothing read past it, which is bad data however much input follows", () => {
      const rest = variableField({ measure: () => 2, decode: () => 0, encode: () => new Uint8Array(2) });
      for (const inner of [uint16BE, cstring(), uleb128, bytes(uint8), array(uint16BE, toEnd), rest]) {
        assert.throws(() => read(around(inner), `01 81 ${"00 ".repeat(200)}`), { code: "bad-data" });
      }
      assert.throws(() => read(around(uint8), "03 00"), { code: "short-input", path: "body", offset: 1 });
    });

    it("of a fixed size is padded, unless the padding would be read", () => {
      roundTrips(sized(4, cstring()), "61 00 00 00", "a");
      assert.throws(() => sized(2, cstring()).encode("ab"), /Expected 2 bytes, not 3/);
      assert.throws(() => sized(2, text(toEnd)).encode("a"), /Expected 2 bytes, not 1/);
    });

    it("is all that a field of the user's own measures, on writing too", () => {
      const all = variableField({ measure: (rest) => rest.length, decode: (own) => [...own], encode: fromHex });
      const Twice = array(sized(uleb128, all), 2);
      assert.deepEqual(read(Twice, "01 07 02 08 09"), [[7], [8, 9]]);
      assert.equal(Twice.encode(["07".repeat(200), "08"]).length, 204);
    });
  });

  describe(`a ${form} prefix`, () => {
    it("counts bytes or elements, and is no part of the value", () => {
      roundTrips(bytes(uint16BE), "00 01 07", Uint8Array.of(7));
      roundTrips(text(uint16).withOrder("LE"), "02 00 c3 a9", "é");
      roundTrips(array(uint16BE, uleb128), "01 00 07", [7]);
      roundTrips(sized(bigUint64BE, cstring()), "00 00 00 00 00 00 00 02 61 00", "a");
      roundTrips(sized({ from: uint16BE, minus: 2 }, text(toEnd)), "00 03 61", "a");
    });

    it("must hold the length", () => {
      assert.throws(() => bytes(uint8).encode(new Uint8Array(256)), /256 does not fit in 8 unsigned bits/);
      assert.throws(() => read(array(uint8, runtime.int8), "ff"), { code: "bad-data", offset: 0 });
      assert.throws(() => read(sized({ from: uint8, minus: 2 }, uint8), "01 00"), /at offset 0: 1, minus 2$/);
    });
  });

  describe(`a ${form} array with until`, () => {
    const List = array(
      uint8,
      until((byte) => byte === 0),
    );

    it("ends with the first element that passes", () => {
      assert.deepEqual(read(struct({ list: List, after: uint8 }), "05 00 00"), { list: [5, 0], after: 0 });
      assert.throws(() => read(List, "05 06"), { code: "short-input", path: "[2]", offset: 2 });
      const marked = array(
        uint8,
        until((byte, { mark }) => byte === mark),
      );
      roundTrips(struct({ mark: uint8, marked }), "09 00 09", { mark: 9, marked: [0, 9] });
    });

    it("is written only if it would be read back whole", () => {
      assert.throws(() => List.encode([0, 0]), /\[0\]: This is not the last element, but passes/);
      assert.throws(() => List.encode([1]), /\[0\]: This is the last element, but fails/);
      assert.throws(() => List.encode([]), /Expected at least the element/);
    });

    it("cannot loop on elements that take no bytes", () => {
      assert.throws(
        () =>
          read(
            array(
              bytes(0),
              until(() => false),
            ),
            "00",
          ),
        /More than 65536 elements take no bytes/,
      );
    });
  });

  describe(`alignTo in a ${form} record`, () => {
    it("counts from the start of its own record", () => {
      const Item = struct({ name: text(uint8), gap: alignTo(4) });
      const value = { first: 9, items: [{ name: "a" }, { name: "abc" }] };
      roundTrips(struct({ first: uint8, items: array(Item, 2) }), "09 01 61 00 00 03 61 62 63", value);
      assert.throws(() => read(Item, "01 61 00"), { code: "short-input", path: "gap", offset: 2 });
    });

    it("leaves a record of fixed size so", () => {
      const Fixed = prepare(struct({ a: uint8, gap: alignTo(3), b: uint8 }));
      assert.deepEqual([Fixed.size, Fixed.alignment, Fixed.offsets], [4, 1, { a: 0, gap: 1, b: 3 }]);
      assert.equal(Fixed.view(fromHex("01 ff ff 02")).b, 2);
    });
  });

  describe(`a nested ${form} field`, () => {
    it("sees the earlier fields of the records around it, the nearest first", () => {
      const Inner = struct({ a: text("n"), m: uint8, b: text(({ n, m }) => n + m), c: choice("kind", { 7: uint8 }) });
      const Outer = struct({ kind: uint8, n: uint8, m: uint8, list: array(struct({ inner: Inner }), 1) });
      const value = { kind: 7, n: 1, m: 5, list: [{ inner: { a: "a", m: 1, b: "bc", c: 9 } }] };
      roundTrips(Outer, "07 01 05 61 01 62 63 09", value);
      roundTrips(struct({ ...{ kind: uint8, n: uint8 }, inner: compile(Inner) }), "07 00 00 09", {
        kind: 7,
        n: 0,
        inner: { a: "", m: 0, b: "", c: 9 },
      });
    });

    it("sees no later field, and none of a record that has ended", () => {
      const Inner = struct({ a: text(({ n }) => n), n: uint8 });
      const value = { n: 1, inner: { a: "a", n: 3 }, b: "b" };
      roundTrips(struct({ n: uint8, inner: Inner, b: text("n") }), "01 61 03 62", value);
    });

    it("can repeat or check an earlier field", () => {
      const Framed = struct({ n: uint8, data: text("n"), again: magic(uint16, ({ n }) => n) }, { order: "BE" });
      roundTrips(Framed, "01 61 00 01", { n: 1, data: "a" });
      assert.throws(() => read(Framed, "01 61 00 02"), /Field again: Expected 1 at offset 2, but found 2/);
    });
  });

  describe(`a ${form} record that holds itself through a function`, () => {
    const Tree = prepare(struct({ id: uint16, children: array(() => Tree, uint8) }));
    const Chain = prepare(struct({ more: uint8, next: choice("more", { 0: padding(0), 1: () => Chain }) }));
    const chainOf = (depth) => Uint8Array.of(...Array(depth).fill(1), 0);

    it("takes its order at every level", () => {
      const value = { id: 1, children: [{ id: 2, children: [] }] };
      roundTrips(Tree.withOrder("LE"), "01 00 01 02 00 00", value);
      const writer = new ByteWriter("BE");
      writer.write(Tree, value);
      assert.equal(toHex(writer.toBytes()), "00 01 01 00 02 00");
      assert.deepEqual(new ByteReader(writer.toBytes(), "BE").read(Tree), value);
    });

    it("lends an order to what only the function shows to need one", () => {
      const Outer = prepare(struct({ inner: sized(uint8, () => uint16) }));
      assert.equal(new ByteReader(fromHex("02 00 01"), "BE").read(Outer).inner, 1);
      assert.throws(() => Outer.read(fromHex("02 00 01")), /^TypeError: Field inner: No byte order/);
    });

    it("goes 256 levels deep, and no further", () => {
      const deepest = Chain.read(chainOf(256));
      assert.deepEqual(Chain.encode(deepest), chainOf(256));
      assert.throws(() => Chain.read(chainOf(5000)), { code: "bad-data", offset: 257, message: /more than 256 deep/ });
      assert.throws(() => Chain.encode({ more: 1, next: deepest }), /more than 256 deep/);
      const children = Array(255).fill({ id: 0, children: Array(2).fill({ id: 0, children: [] }) });
      const wide = Tree.withOrder("LE");
      assert.equal(wide.read(wide.encode({ id: 0, children })).children.length, 255);
    });

    it("sees the fields around it at every level", () => {
      const node = () => struct({ name: text("width"), children: array(node, uint8) });
      const value = { width: 1, root: { name: "a", children: [{ name: "b", children: [] }] } };
      roundTrips(struct({ width: uint8, root: node() }), "01 61 01 62 00", value);
    });
  });
}

describe("a definition with the chunked fields", () => {
  it("is refused where it could never be read", () => {
    for (const [define, message] of [
      [() => choice(1, { 1: uint8 }), /must be a name or a function, not 1/],
      [() => choice("a", {}), /at least one case/],
      [() => choice("a", new Map([[1, uint8]])), /not a Map/],
      [() => choice("a", { 1: text }), /The case 1 must be a field/],
      [() => struct({ a: bytes(4), b: choice("a", { 1: uint8 }) }), /not an earlier integer or text field/],
      [() => struct({ b: choice("a", { 1: uint8 }), a: uint8 }), /not an earlier integer or text field/],
      [() => struct({ b: choice("a", { 1: uint8 }) }).read(fromHex("01")), /takes its tag from the field "a"/],
      [() => bytes(float32BE), /only if that is an integer/],
      [() => bytes(until(() => true)), /cannot be until/],
      [() => bytes({ from: "n" }), /minus must be an integer/],
      [() => bytes({ from: "n", plus: 1 }), /Unknown option "plus"/],
      [() => until(0), /must be a function/],
      [() => sized(1, uint16BE), /takes at least 2 bytes/],
      [() => sized(4, alignTo(4)), /only as a member of a struct/],
      [() => new ByteReader(fromHex("00"), "LE").read(alignTo(4)), /only as a member of a struct/],
      [() => alignTo(0), /at least 1/],
      [() => magic(cstring(), () => ""), /must be an integer field/],
      [() => array(() => 5, 1).read(fromHex("00")), /must be a field such as/],
    ]) {
      assert.throws(define, message);
    }
  });

  it("is compiled in time that does not double with each level", () => {
    let type = text(({ n }) => n);
    for (let depth = 0; depth < 30; depth++) {
      const arms = { 0: struct({ [`a${depth}`]: uint8, type }), 1: struct({ [`b${depth}`]: uint8, type }) };
      type = choice("n", arms, type);
    }
    assert.equal(compile(struct({ n: uint8, type })).read(fromHex("02 61 62")).type, "ab");
  });
});
