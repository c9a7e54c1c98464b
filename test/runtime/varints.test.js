import assert from "node:assert/strict";
import fc from "fast-check";
import protobuf from "protobufjs/minimal.js";
import { describe, it } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { VARINT_VALUES, varintBytes } from "./support/generated-records.js";
import { check, fromHex, toHex } from "./support/sources.js";

const { bigSleb128, bigUleb128, bigZigzag, ByteReader, ByteWriter, sleb128, struct, uleb128, zigzag } = runtime;
const MAX = Number.MAX_SAFE_INTEGER;

describe("varints", () => {
  for (const [name, values] of Object.entries(VARINT_VALUES)) {
    const method = name[0].toUpperCase() + name.slice(1);

    it(`${name} takes the fewest bytes, as a field and as a method of the cursors`, () => {
      check(
        fc.property(values, (value) => {
          const bytes = Uint8Array.from(varintBytes(name, value));
          assert.deepEqual(runtime[name].encode(value), bytes);
          assert.equal(runtime[name].read(bytes), value);
          const writer = new ByteWriter("BE");
          writer[`write${method}`](value);
          assert.deepEqual(writer.toBytes(), bytes);
          const reader = new ByteReader(Uint8Array.of(...bytes, 0xff), "BE");
          assert.deepEqual([reader[`read${method}`](), reader.remaining], [value, 1]);
        }),
      );
    });

    it(`${name} names the field and the offset of one that does not end`, () => {
      const type = struct({ id: runtime[name] });
      const limit = name.startsWith("big") ? 1024 : 10;
      assert.throws(
        () => type.read(fromHex("00 80 80"), 1),
        new RangeError("Field id: The input ends inside the varint at offset 1, length 3"),
      );
      assert.throws(
        () => type.read(new Uint8Array(5000).fill(0xff), 2),
        new RangeError(`Field id: The varint at offset 2 runs past ${limit} bytes`),
      );
    });
  }

  it("agree with protobufjs, which also reads what they write", () => {
    const int64 = fc.tuple(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(0n, 63n)).map(([n, shift]) => n >> shift);
    check(
      fc.property(int64, fc.integer(), (big, small) => {
        for (const [kind, field, value] of [
          ["uint32", uleb128, small >>> 0],
          ["sint32", zigzag, small],
          ["uint64", uleb128, Math.abs(Number(big >> 11n))],
          ["sint64", zigzag, Number(big >> 11n)],
          ["uint64", bigUleb128, BigInt.asUintN(64, big)],
          ["sint64", bigZigzag, big],
        ]) {
          const writer = protobuf.Writer.create()[kind](kind.endsWith("32") ? value : String(value));
          const theirs = Uint8Array.from(writer.finish());
          assert.deepEqual(field.encode(value), theirs);
          assert.equal(field.read(theirs), value);
          assert.equal(String(protobuf.Reader.create(field.encode(value))[kind]()), String(value));
        }
      }),
      200,
    );
  });

  it("reach the last safe integer as numbers, and no further", () => {
    for (const [field, big, limits] of [
      [uleb128, bigUleb128, [MAX]],
      [sleb128, bigSleb128, [MAX, -MAX]],
      [zigzag, bigZigzag, [MAX, -MAX]],
    ]) {
      for (const limit of limits) {
        assert.deepEqual(field.encode(limit), big.encode(BigInt(limit)));
        assert.equal(field.read(field.encode(limit)), limit);
        const beyond = limit + Math.sign(limit);
        assert.throws(() => field.read(big.encode(BigInt(beyond))), /Not a safe integer at offset 0/);
        assert.throws(() => field.encode(beyond), /not a safe integer/);
      }
    }
  });

  it("read known and padded encodings", () => {
    assert.equal(toHex(uleb128.encode(624485)), "e5 8e 26");
    assert.equal(toHex(sleb128.encode(-123456)), "c0 bb 78");
    assert.equal(uleb128.read(fromHex("83 80 80 80 00")), 3);
    assert.equal(sleb128.read(fromHex("fe ff ff ff ff ff ff ff ff 7f")), -2);
  });

  it("refuse a value that does not fit", () => {
    assert.throws(() => uleb128.encode(-1), new RangeError("-1 does not fit in an unsigned varint"));
    assert.throws(() => bigUleb128.encode(-1n), RangeError);
    assert.throws(() => zigzag.encode(0.5), RangeError);
    assert.throws(() => uleb128.encode(1n), TypeError);
    assert.throws(() => bigZigzag.encode(1), TypeError);
    assert.equal(bigUleb128.read(bigUleb128.encode(2n ** 7167n)), 2n ** 7167n);
    assert.throws(() => bigUleb128.encode(2n ** 7168n), /varint of 1024 bytes/);
  });
});
