import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { anyBigInt, anyNumber, SCALARS } from "./support/scalars.js";
import { check, contents, fromHex, makeSource, SOURCE_KINDS, SOURCE_LENGTH, toHex } from "./support/sources.js";

const ALIGNMENTS = [0, 1, 2, 3, 4, 5, 6, 7];
const PATTERN = Uint8Array.from({ length: SOURCE_LENGTH }, (_, index) => index * 37 + 11);

for (const { name, size, isBig, oracle, fitting } of SCALARS) {
  const read = runtime[`read${name}`];
  const write = runtime[`write${name}`];
  const offsets = [...ALIGNMENTS, SOURCE_LENGTH - size];
  const someValue = isBig ? 0x0102n : 0x0102;

  describe(name, () => {
    it("reads as Buffer and DataView do, from every source at every alignment", () => {
      check(
        fc.property(contents, (bytes) => {
          for (const kind of SOURCE_KINDS) {
            const { source, expected } = makeSource(kind, bytes);
            for (const offset of offsets) {
              const value = oracle.read(expected, offset);
              if (value === undefined) assert.throws(() => read(source, offset), /Not a safe integer/);
              else assert.equal(read(source, offset), value, `${kind} at ${offset}`);
            }
          }
        }),
        6,
      );
    });

    it("writes any value as DataView would, and touches no other byte", () => {
      check(
        fc.property(isBig ? anyBigInt : anyNumber, (value) => {
          for (const kind of SOURCE_KINDS) {
            const { source, expected, matches } = makeSource(kind, PATTERN);
            for (const offset of offsets) {
              assert.equal(write(source, offset, value), undefined);
              oracle.write(expected, offset, value);
              assert.ok(matches(), `${kind} at ${offset}`);
            }
          }
        }),
        16,
      );
    });

    it("names offset, size and length when out of range, before writing", () => {
      for (const kind of SOURCE_KINDS) {
        const { source, matches } = makeSource(kind, PATTERN);
        for (const offset of [-1, SOURCE_LENGTH - size + 1, 2 ** 32, Infinity]) {
          const error = new RangeError(`Out of range: offset ${offset}, size ${size}, length ${SOURCE_LENGTH}`);
          assert.throws(() => read(source, offset), error);
          assert.throws(() => write(source, offset, someValue), error);
        }
        assert.throws(() => write(source, 0, isBig ? 1 : 1n), TypeError);
        assert.ok(matches(), kind);
      }
    });

    it("converts loose offsets as DataView does", () => {
      const loose = [
        [null, 0],
        [-0.5, 0],
        [-0, 0],
        [1.9, 1],
        ["3", 3],
        [true, 1],
        [SOURCE_LENGTH - size + 0.5, SOURCE_LENGTH - size],
      ];
      for (const kind of ["DataView", "Uint8Array", "ArrayBuffer"]) {
        for (const [offset, index] of loose) {
          const { source, expected, matches } = makeSource(kind, PATTERN);
          write(source, offset, someValue);
          oracle.write(expected, index, someValue);
          assert.ok(matches(), `${kind} at ${offset}`);
          assert.equal(read(source, offset), oracle.read(expected, index));
        }
      }
    });

    it("refuses an offset that is NaN, and a write with none", () => {
      const error = new RangeError(`Out of range: offset NaN, size ${size}, length ${SOURCE_LENGTH}`);
      for (const kind of ["DataView", "Uint8Array", "ArrayBuffer"]) {
        const { source, matches } = makeSource(kind, PATTERN);
        for (const offset of [NaN, "four", {}]) assert.throws(() => read(source, offset), error);
        for (const offset of [NaN, "four", undefined]) assert.throws(() => write(source, offset, someValue), error);
        assert.ok(matches(), kind);
      }
      assert.throws(() => write([...PATTERN], NaN, someValue), error);
    });

    it("refuses a value that is missing or of another type", () => {
      for (const kind of ["DataView", "Uint8Array", "ArrayBuffer"]) {
        const { source, matches } = makeSource(kind, PATTERN);
        for (const value of [undefined, null, "5", true, [7]]) {
          const error = new TypeError(`Expected a ${isBig ? "bigint" : "number"}, not ${typeof value}`);
          assert.throws(() => write(source, 1, value), error);
        }
        assert.ok(matches(), kind);
      }
    });

    it("takes a plain array as it takes a Uint8Array of the same elements", () => {
      const elements = fc.array(fc.integer({ min: -128, max: 255 }), { minLength: 12, maxLength: 20 });
      check(
        fc.property(elements, fc.nat(4), fitting, (array, offset, value) => {
          const bytes = Uint8Array.from(array);
          if (size < 7 || isBig) assert.equal(read(Object.freeze([...array]), offset), read(bytes, offset));
          const written = [...array];
          write(written, offset, value);
          write(bytes, offset, value);
          const field = bytes.subarray(offset, offset + size);
          assert.deepEqual(written, [...array.slice(0, offset), ...field, ...array.slice(offset + size)]);
          assert.equal(read(written, offset), read(bytes, offset));
        }),
        8,
      );
      const short = Array(size).fill(1);
      const error = new RangeError(`Out of range: offset 1, size ${size}, length ${size}`);
      assert.throws(() => read(short, 1), error);
      assert.throws(() => write(short, 1, someValue), error);
      assert.deepEqual(short, Array(size).fill(1));
    });
  });
}

describe("scalars", () => {
  it("read known bytes", () => {
    const bytes = fromHex("80 00 00 01 00 00 00 ff");
    assert.equal(runtime.readUint32BE(bytes), 2147483649);
    assert.equal(runtime.readInt32BE(bytes), -2147483647);
    assert.equal(runtime.readUint32LE(bytes), 0x01000080);
    assert.equal(runtime.readInt24BE(bytes), -0x800000);
    assert.equal(runtime.readBigUint64LE(bytes), 0xff00000001000080n);
  });

  it("give 64 bits as a number up to the last safe integer, and no further", () => {
    assert.equal(runtime.readUint64BE(fromHex("00 1f ff ff ff ff ff ff")), Number.MAX_SAFE_INTEGER);
    assert.equal(runtime.readInt64BE(fromHex("ff e0 00 00 00 00 00 01")), Number.MIN_SAFE_INTEGER);
    assert.equal(runtime.readInt56LE(fromHex("ff ff ff ff ff ff ff")), -1);
    const error = new RangeError("Not a safe integer at offset 1: read it as a bigint");
    assert.throws(() => runtime.readUint64BE(fromHex("00 00 20 00 00 00 00 00 00"), 1), error);
    assert.throws(() => runtime.readInt64BE(fromHex("00 ff e0 00 00 00 00 00 00"), 1), error);
  });

  it("write NaN as a NaN float and as a zero integer", () => {
    const bytes = new Uint8Array(8).fill(1);
    runtime.writeInt64LE(bytes, 0, NaN);
    assert.equal(toHex(bytes), "00 00 00 00 00 00 00 00");
    runtime.writeFloat64BE(bytes, 0, NaN);
    assert.equal(Buffer.from(bytes).readDoubleBE(), NaN);
  });

  it("take a plain array at a width known only at run time", () => {
    const array = [9, 9, 9, 9];
    runtime.writeUint(array, 1, 0x010203, 3, "LE");
    assert.deepEqual(array, [9, 3, 2, 1]);
    runtime.writeBigInt(array, 0, -2n, 3, "BE");
    assert.deepEqual(array, [255, 255, 254, 1]);
    assert.equal(runtime.readInt(array, 1, 2, "BE"), -2);
    assert.equal(runtime.readBigUint(array, 2, 2, "LE"), 0x1fen);
    assert.throws(() => runtime.readBigUint(array, 5, 0, "LE"), /offset 5, size 0, length 4/);
  });

  it("refuse what is not binary data", () => {
    for (const source of ["abcd", 4, null, undefined, {}]) {
      const error = new TypeError("Expected an ArrayBuffer or a view of one");
      assert.throws(() => runtime.readUint32LE(source), error);
      assert.throws(() => runtime.writeInt24BE(source, 0, 1), error);
    }
  });

  it("throw once a buffer is detached", () => {
    const buffer = new ArrayBuffer(4);
    const sources = [buffer, new Uint8Array(buffer), new DataView(buffer)];
    for (const source of sources) runtime.readUint16BE(source);
    structuredClone(buffer, { transfer: [buffer] });
    for (const source of sources) assert.throws(() => runtime.readUint16BE(source), /length 0|detached/);
  });
});
