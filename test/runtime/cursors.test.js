import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "vitest";
import { ByteReader, ByteWriter, magic, struct, uint16BE, uint8 } from "../../runtime/src/index.ts";
import { SCALARS } from "./support/scalars.js";
import { check, fromHex, makeSource, SOURCE_KINDS, toHex } from "./support/sources.js";

const Pair = struct({ tag: uint8, value: uint16BE });

describe("ByteWriter and ByteReader", () => {
  it("agree with Buffer and DataView on any run of scalars, switching order as they go", () => {
    const step = fc.oneof(...SCALARS.map((scalar) => fc.tuple(fc.constant(scalar), scalar.fitting)));
    check(
      fc.property(fc.array(step, { maxLength: 40, size: "max" }), (steps) => {
        const writer = new ByteWriter("LE", 0);
        const expected = Buffer.alloc(steps.reduce((sum, [{ size }]) => sum + size, 0));
        for (const [{ type, order, oracle }, value] of steps) {
          oracle.write(expected, writer.offset, value);
          writer.order = order;
          writer[`write${type}`](value);
        }
        assert.equal(toHex(writer.toBytes()), toHex(expected));
        const reader = new ByteReader(expected, "LE");
        for (const [{ type, order }, value] of steps) {
          reader.order = order;
          assert.equal(reader[`read${type}`](), value);
        }
        assert.equal(reader.remaining, 0);
      }),
    );
  });

  it("handle Float16, run-time widths, bytes, text and records, on every source", () => {
    const writer = new ByteWriter("LE");
    writer.writeFloat16(1.5);
    writer.writeUint(0x010203, 3);
    writer.writeInt(-2, 1);
    writer.writeBigUint(2n ** 64n, 9);
    writer.writeBigInt(-2n, 2);
    writer.writeBytes(Uint8Array.of(7, 8));
    writer.writeText("é!");
    writer.write(Pair, { tag: 9, value: 0x0a0b });
    writer.write(magic("Z"));
    assert.equal(
      toHex(writer.toBytes()),
      "00 3e 03 02 01 fe 00 00 00 00 00 00 00 00 01 fe ff 07 08 c3 a9 21 09 0a 0b 5a",
    );
    for (const kind of SOURCE_KINDS) {
      const reader = new ByteReader(makeSource(kind, writer.toBytes()).source, "LE");
      assert.deepEqual([reader.readFloat16(), reader.readUint(3), reader.readInt(1)], [1.5, 0x010203, -2]);
      assert.deepEqual([reader.readBigUint(9), reader.readBigInt(2)], [2n ** 64n, -2n]);
      assert.deepEqual([toHex(reader.readBytes(2)), reader.readText(3)], ["07 08", "é!"]);
      assert.deepEqual(reader.read(Pair), { tag: 9, value: 0x0a0b });
      assert.deepEqual([reader.offset, reader.remaining, reader.length], [25, 7, 32]);
    }
  });

  it("require a byte order", () => {
    const bytes = new Uint8Array(1);
    assert.throws(() => new ByteReader(bytes), new TypeError('The byte order must be "LE" or "BE", not undefined'));
    assert.throws(() => new ByteWriter(true), /not true/);
    for (const cursor of [new ByteReader(bytes, "BE"), new ByteWriter("BE")]) {
      assert.throws(() => (cursor.order = "little"), /not "little"/);
      assert.equal(cursor.order, "BE");
    }
  });
});

describe("ByteReader", () => {
  it("names the offset and what was wanted on short input, and stays where it was", () => {
    for (const { type, size } of SCALARS) {
      const reader = new ByteReader(new Uint8Array(size), "BE");
      reader.skip(1);
      const wanted = type[0].toLowerCase() + type.slice(1);
      assert.throws(
        () => reader[`read${type}`](),
        new RangeError(`Input too short for ${wanted}: offset 1, size ${size}, length ${size}`),
      );
      assert.equal(reader.offset, 1);
    }
  });

  it("stays where it was on every other error", () => {
    const reader = new ByteReader(new Uint8Array(10).fill(0xff), "BE");
    reader.skip(1);
    const failures = [
      [() => reader.readUint64(), /Not a safe integer at offset 1/],
      [() => reader.readUint(9), /from 1 to 8/],
      [() => reader.readBigInt(10), /too short for bigInt80/],
      [() => reader.readBytes(10), /too short for bytes: offset 1, size 10/],
      [() => reader.readBytes(-1), /at least 0, not -1/],
      [() => reader.readText(10), /too short for text/],
      [() => reader.readText(2), /2 bytes at offset 1 are not valid utf-8/],
      [() => reader.read(magic("A")), /Expected "A"/],
      [() => reader.read({}), /must be a field/],
      [() => reader.skip(10), /too short for a skip/],
      [() => reader.skip(0.5), /not 0.5/],
      [() => reader.seek(11), /past the end: offset 11, length 10/],
      [() => reader.align(16), /too short for alignment/],
      [() => reader.align(0), /at least 1, not 0/],
    ];
    for (const [call, message] of failures) {
      assert.throws(call, message);
      assert.equal(reader.offset, 1);
    }
  });

  it("seeks and aligns from the start of its view, and shares the bytes it reads", () => {
    const memory = fromHex("ff 00 01 02 03 04 05");
    const reader = new ByteReader(memory.subarray(1), "BE");
    reader.seek(1);
    reader.align(4);
    reader.align(4);
    reader.readBytes(1)[0] = 9;
    assert.equal(toHex(memory), "ff 00 01 02 03 09 05");
    reader.seek(6);
    assert.deepEqual([reader.readText(0), reader.readBytes(0).length], ["", 0]);
  });
});

describe("ByteWriter", () => {
  it("takes the limits of each integer, and refuses one past them", () => {
    for (const { type, min, max, isBig, size } of SCALARS.filter((scalar) => "max" in scalar)) {
      const writer = new ByteWriter("BE");
      const one = isBig ? 1n : 1;
      for (const value of [min, max]) writer[`write${type}`](value);
      for (const value of [min - one, max + one]) assert.throws(() => writer[`write${type}`](value), RangeError, type);
      assert.deepEqual([writer.offset, writer.length], [2 * size, 2 * size]);
    }
  });

  it("changes nothing on an error", () => {
    const writer = new ByteWriter("BE");
    writer.writeUint8(1);
    const failures = [
      [() => writer.writeUint16(65536), /65536 does not fit in 16 unsigned bits/],
      [() => writer.writeInt32(1.5), /1.5 is not a safe integer/],
      [() => writer.writeUint8("1"), /Expected a number, not "1"/],
      [() => writer.writeBigInt64(1), /Expected a bigint, not 1/],
      [() => writer.writeFloat16(65520), /does not fit in a 16-bit float/],
      [() => writer.writeFloat32(1e39), /does not fit in a 32-bit float/],
      [() => writer.writeFloat64(1n), /Expected a number, not 1n/],
      [() => writer.writeInt(128, 1), /does not fit in 8 signed bits/],
      [() => writer.writeUint(1, 9), /from 1 to 8/],
      [() => writer.writeBigUint(-1n, 9), /-1n does not fit in 72 unsigned bits/],
      [() => writer.writeBytes([1]), /Expected a Uint8Array/],
      [() => writer.writeText("é", "ascii"), /cannot be written as ascii/],
      [() => writer.write(Pair, { tag: 7, value: -1 }), /Field value: /],
      [() => writer.seek(2), /past the end/],
    ];
    for (const [call, message] of failures) assert.throws(call, message);
    writer.skip(3);
    assert.equal(toHex(writer.toBytes()), "01 00 00 00");
  });

  it("patches earlier bytes, pads with zeros and hands out copies", () => {
    const writer = new ByteWriter("BE", 1);
    writer.skip(2);
    writer.writeText("abc");
    writer.align(4);
    const before = writer.toBytes();
    writer.seek(0);
    writer.writeUint16(writer.length);
    writer.skip(1);
    writer.writeText("B");
    assert.equal(toHex(writer.toBytes()), "00 08 61 42 63 00 00 00");
    assert.equal(toHex(before), "00 00 61 62 63 00 00 00");
    assert.equal(before.buffer.byteLength, 8);
  });
});
