import assert from "node:assert/strict";
import { endianness } from "node:os";
import fc from "fast-check";
import { describe, it } from "vitest";
import { byteSwap16, byteSwap32, byteSwap64, byteSwapInPlace, hostOrder } from "../../runtime/src/index.ts";
import { bytesOf, noise, swapped } from "./support/arrays.js";
import { check, fromHex, toHex } from "./support/sources.js";

describe("conversion", () => {
  it("knows the host's order", () => {
    assert.equal(hostOrder, endianness());
  });

  it("swaps values as reading the other order does, signed ones too", () => {
    check(
      fc.property(fc.uint8Array({ minLength: 8, maxLength: 8 }), (bytes) => {
        const buffer = Buffer.from(bytes);
        assert.equal(byteSwap16(buffer.readInt16LE()), buffer.readUInt16BE());
        assert.equal(byteSwap16(buffer.readUInt32LE()), buffer.readUInt16BE());
        assert.equal(byteSwap32(buffer.readInt32LE()), buffer.readUInt32BE());
        assert.equal(byteSwap32(buffer.readUInt32LE()), buffer.readUInt32BE());
        assert.equal(byteSwap64(buffer.readBigInt64LE()), buffer.readBigUInt64BE());
      }),
    );
  });

  for (const Type of [Int16Array, Uint32Array, Float32Array, Float64Array, BigInt64Array]) {
    it(`swaps only the elements of a ${Type.name} in place`, () => {
      const width = Type.BYTES_PER_ELEMENT;
      for (const length of [0, 1, 7, 300, 9001]) {
        const memory = noise(length * width + 16);
        const array = new Type(memory.buffer, 8, length);
        const expected = Buffer.concat([memory.subarray(0, 8), swapped(bytesOf(array), width), memory.subarray(-8)]);
        assert.equal(byteSwapInPlace(array), array);
        assert.ok(expected.equals(memory), `${length} elements`);
      }
    });
  }

  it("keeps the bits of a float that is a signalling NaN in either order", () => {
    // eslint-disable-next-line endian/no-host-order-view -- the test is about the bytes in memory
    const floats = new Float32Array(fromHex("7f 81 80 ff").buffer);
    assert.equal(toHex(byteSwapInPlace(floats)), "ff 80 81 7f");
  });

  it("leaves bytes alone, and refuses what has no elements", () => {
    assert.deepEqual(byteSwapInPlace(Int8Array.of(1, 2)), Int8Array.of(1, 2));
    for (const value of [new DataView(new ArrayBuffer(4)), new ArrayBuffer(4), [1], null]) {
      assert.throws(() => byteSwapInPlace(value), /^TypeError: Expected a typed array, not /);
    }
  });
});
