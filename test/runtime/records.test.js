import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { SCALARS } from "./support/scalars.js";
import { check, fromHex, makeSource, SOURCE_KINDS, toHex } from "./support/sources.js";

const { array, bytes, float16BE, float16LE, int16LE, int32BE, magic, padding, struct, text, uint16BE, uint8 } = runtime;

const Point = struct({ x: int16LE, y: int16LE });
const Shape = struct({
  signature: magic("SH"),
  name: text(4),
  gap: padding(1),
  id: bytes(2),
  points: array(Point, 2),
  version: magic(uint16BE, 0x0102),
});
const SHAPE_BYTES = "53 48 61 62 00 00 00 07 08 01 00 ff ff 02 00 fe ff 01 02";
const shape = () => ({
  name: "ab",
  id: Uint8Array.of(7, 8),
  points: [
    { x: 1, y: -1 },
    { x: 2, y: -2 },
  ],
});

describe("struct", () => {
  it("agrees with Buffer and DataView for any scalars, on every source, at any offset", () => {
    const member = fc.oneof(...SCALARS.map((scalar) => fc.tuple(fc.constant(scalar), scalar.fitting)));
    const members = fc.array(member, { minLength: 1, maxLength: 3 });
    check(
      fc.property(members, fc.constantFrom(...SOURCE_KINDS), fc.nat(7), (chosen, kind, start) => {
        const type = struct(Object.fromEntries(chosen.map(([{ fieldName }], at) => [`f${at}`, runtime[fieldName]])));
        const record = Object.fromEntries(chosen.map(([, value], at) => [`f${at}`, value]));
        const written = makeSource(kind);
        const viewed = makeSource(kind);
        let offset = start;
        for (const [{ oracle, size }, value] of chosen) {
          for (const { expected } of [written, viewed]) oracle.write(expected, offset, value);
          offset += size;
        }
        type.write(written.source, start, record);
        const view = Object.assign(type.view(viewed.source, start), record);
        assert.equal(type.size, offset - start);
        assert.ok(written.matches() && viewed.matches());
        assert.deepEqual(type.read(written.source, start), record);
        assert.deepEqual({ ...view }, record);
      }),
      500,
    );
  });

  it("reads and writes every kind of field, and keeps fillers out of the value", () => {
    const target = new Uint8Array(Shape.size).fill(0xee);
    Shape.write(target, 0, shape());
    assert.equal(toHex(target), SHAPE_BYTES);
    assert.deepEqual(Shape.read(target), shape());
    assert.deepEqual(Shape.offsets, { signature: 0, name: 2, gap: 6, id: 7, points: 9, version: 17 });
    assert.deepEqual(struct({ a: float16BE, b: float16LE }).read(fromHex("3e 00 00 3e")), { a: 1.5, b: 1.5 });
  });

  it("reads a copy, even from a Buffer", () => {
    const source = Buffer.from(fromHex(SHAPE_BYTES));
    const record = Shape.read(source);
    source.fill(0);
    assert.deepEqual(record, shape());
  });

  it("zeroes the gaps that alignment leaves", () => {
    const target = new Uint8Array(8).fill(0xee);
    struct({ a: uint8, b: int32BE }, { align: "natural" }).write(target, 0, { a: 1, b: 2 });
    assert.equal(toHex(target), "01 00 00 00 00 00 00 02");
  });

  it("names the field whose value does not fit, and leaves the target unchanged", () => {
    const failures = [
      [
        {
          points: [
            { x: 0, y: 0 },
            { x: 0, y: 32768 },
          ],
        },
        new RangeError("Field points[1].y: 32768 does not fit in 16 signed bits"),
      ],
      [{ points: [{ x: 0 }, {}] }, new TypeError("Field points[0].y: Expected a number, not undefined")],
      [{ points: [null, null] }, new TypeError("Field points[0]: The value of a struct must be an object, not null")],
      [{ points: [] }, new RangeError("Field points: Expected 2 elements, not 0")],
      [{ points: 2 }, new TypeError("Field points: Expected an array, not 2")],
      [{ id: new Uint8Array(3) }, new RangeError("Field id: Expected 2 bytes, not 3")],
      [{ id: "ab" }, new TypeError('Field id: Expected a Uint8Array, not "ab"')],
      [{ name: "abcde" }, new RangeError('Field name: "abcde" takes 5 bytes, but the field has 4')],
    ];
    for (const [change, error] of failures) {
      const target = new Uint8Array(Shape.size).fill(0xee);
      assert.throws(() => Shape.write(target, 0, { ...shape(), ...change }), error);
      assert.ok(target.every((byte) => byte === 0xee));
    }
  });

  it("takes the limits of each integer field, and refuses one past them", () => {
    for (const { fieldName, min, max, isBig } of SCALARS.filter((scalar) => "max" in scalar)) {
      const type = struct({ value: runtime[fieldName] });
      const target = new Uint8Array(type.size);
      const one = isBig ? 1n : 1;
      for (const [limit, beyond] of [
        [min, min - one],
        [max, max + one],
      ]) {
        type.write(target, 0, { value: limit });
        assert.throws(() => type.write(target, 0, { value: beyond }), /^RangeError: Field value: /, fieldName);
        assert.equal(type.read(target).value, limit);
      }
    }
  });

  it("checks the range of the whole record first", () => {
    const short = new Uint8Array(4);
    const error = new RangeError("Out of range: offset 1, size 4, length 4");
    assert.throws(() => Point.read(short, 1), error);
    assert.throws(() => Point.view(short, 1), error);
    assert.throws(() => Point.write(short, 1, { x: 1, y: 1 }), error);
    assert.deepEqual(short, new Uint8Array(4));
  });

  it("checks magic constants on read and on view", () => {
    const wrong = fromHex(`00 ${SHAPE_BYTES.replace(/01 02$/, "02 01")}`);
    const error = new RangeError("Field version: Expected 258 (01 02) at offset 18, but found 02 01");
    assert.throws(() => Shape.read(wrong, 1), error);
    assert.throws(() => Shape.view(wrong, 1), error);
    assert.throws(
      () => struct({ outer: Shape }).view(wrong),
      /Field outer.signature: Expected "SH" \(53 48\) at offset 0, but found 00 53/,
    );
    assert.throws(
      () => array(struct({ tag: magic([0x89]) }), 2).read(fromHex("89 88")),
      /Field \[1\].tag: .*\(89\) at offset 1/,
    );
  });

  it("refuses a bad definition", () => {
    const failures = [
      [() => struct(), /fields of a struct must be an object/],
      [() => struct({ a: undefined }), /The member a must be a field .* not undefined/],
      [() => struct({ a: text }), /not a function/],
      [() => struct({ a: uint8, 1: uint8 }), /cannot be named 1/],
      [() => struct({ ["__proto__"]: uint8 }), /cannot be named __proto__/],
      [() => struct({}, { align: 4 }), /"packed" or "natural", not 4/],
      [() => struct({}, "natural"), /options of a struct must be an object/],
      [() => array(uint8), /length of an array .* not undefined/],
      [() => array(padding(1), 2), /cannot be padding/],
      [() => bytes(-1), /not -1/],
      [() => padding(1.5), /not 1.5/],
      [() => magic(9994), /type of a magic constant must be a field/],
      [() => magic(uint8, 256), /does not fit/],
      [() => magic([256]), /does not fit/],
    ];
    for (const [define, message] of failures) assert.throws(define, message);
  });
});
