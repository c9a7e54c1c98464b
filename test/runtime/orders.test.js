import assert from "node:assert/strict";
import { describe, it } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { SCALARS } from "./support/scalars.js";
import { fromHex, toHex } from "./support/sources.js";

const { array, bits, ByteReader, ByteWriter, eitherOrder, magic, struct, uint16, uint16BE, uint16LE, uint8 } = runtime;

const Point = struct({ x: uint16, y: uint16BE });
const Shape = struct({ kind: uint8, points: array(Point, 1), own: struct({ z: uint16 }, { order: "LE" }) });
const BYTES = "07 00 01 00 01 01 00";
const shapeWith = (x) => ({ kind: 7, points: [{ x, y: 1 }], own: { z: 1 } });

describe("a field without a suffix", () => {
  it("exists for every scalar of more than a byte", () => {
    const names = [...SCALARS.filter(({ size }) => size > 1).map(({ fieldName }) => fieldName), "float16LE"];
    for (const name of names) assert.equal(runtime[name.slice(0, -2)].withOrder(name.slice(-2)), runtime[name]);
  });

  it("takes the order of its record at any depth, while a suffix or an inner record keeps its own", () => {
    assert.deepEqual(Shape.withOrder("BE").read(fromHex(BYTES)), shapeWith(1));
    assert.deepEqual(Shape.withOrder("LE").read(fromHex(BYTES)), shapeWith(256));
    assert.deepEqual(struct({ shape: Shape }, { order: "BE" }).read(fromHex(BYTES)).shape, shapeWith(1));
  });

  it("can be given another order, at no cost the second time", () => {
    const Big = struct({ x: uint16 }, { order: "BE" });
    assert.equal(toHex(Big.withOrder("LE").encode({ x: 1 })), "01 00");
    assert.equal(Big.withOrder("LE").withOrder("BE"), Big);
    assert.equal(toHex(struct({ x: uint16LE }).withOrder("BE").encode({ x: 1 })), "01 00");
  });

  it("leaves a record its size, offsets and view", () => {
    assert.deepEqual([Shape.size, Shape.offsets], [7, { kind: 0, points: 1, own: 5 }]);
    const memory = fromHex(BYTES);
    Shape.withOrder("BE").view(memory).points[0].x++;
    assert.equal(toHex(memory), "07 00 02 00 01 01 00");
  });

  it("borrows the order that a cursor has at the time", () => {
    const writer = new ByteWriter("BE");
    writer.write(magic(uint16, 42));
    writer.order = "LE";
    writer.write(bits(uint16, "lsb-first", { low: 4, high: 12 }), { low: 1, high: 0 });
    writer.write(Point.withOrder("BE"), { x: 1, y: 2 });
    assert.equal(toHex(writer.toBytes()), "00 2a 01 00 00 01 00 02");
    const reader = new ByteReader(writer.toBytes(), "LE");
    assert.throws(() => reader.read(magic(uint16, 42)), /Expected 42 \(2a 00\)/);
    assert.deepEqual(reader.read(array(uint16, 2)), [0x2a00, 1]);
    assert.deepEqual(reader.read(Point.withOrder("BE")), { x: 1, y: 2 });
  });

  it("has no default order", () => {
    const problem = "No byte order: use withOrder, the order option of struct, or a cursor";
    const memory = fromHex(BYTES);
    for (const use of [
      () => Shape.read(memory),
      () => Shape.view(memory),
      () => Shape.write(memory, 0, shapeWith(9)),
      () => Shape.encode(shapeWith(9)),
    ]) {
      assert.throws(use, new TypeError(`Field points[0].x: ${problem}`));
    }
    assert.throws(() => uint16.read(memory), new TypeError(problem));
    assert.equal(toHex(memory), BYTES);
  });

  it("refuses an unknown order or option", () => {
    assert.throws(() => Shape.withOrder("be"), /must be "LE" or "BE", not "be"/);
    assert.throws(() => Shape.withOrder(), /must be "LE" or "BE", not undefined/);
    assert.throws(() => struct({ a: uint8 }, { order: true }), /must be "LE" or "BE", not true/);
    assert.throws(
      () => struct({ a: uint8 }, { endian: "BE" }),
      new TypeError('Unknown option "endian": a struct takes align and order'),
    );
  });

  it("can be the user's own", () => {
    const scaled = (field) => ({ ...field, read: (source, offset) => field.read(source, offset) / 256 });
    const Reading = struct({ level: eitherOrder(scaled(uint16LE), scaled(uint16BE)) });
    assert.deepEqual(Reading.withOrder("BE").read(fromHex("01 80")), { level: 1.5 });
    assert.throws(() => eitherOrder(uint8, uint16BE), /same size/);
    assert.throws(() => struct({ level: scaled(uint16) }), /The member level must be a field/);
  });
});
