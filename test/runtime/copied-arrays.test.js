import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, it } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { ARRAYS, bytesOf, noise, swapped } from "./support/arrays.js";
import { check, contents, fromHex, makeSource, ORDERS, SOURCE_KINDS, SOURCE_LENGTH, toHex } from "./support/sources.js";

const PACKED = ["Uint", "Int"].flatMap((family) =>
  ORDERS.map((order) => ({
    name: `${family}24Array${order}`,
    Type: globalThis[`${family}32Array`],
    width: 3,
    decode: (bytes, offset, length) =>
      Array.from({ length }, (_, index) =>
        bytesOf(bytes)[`read${family === "Int" ? "Int" : "UInt"}${order}`](offset + index * 3, 3),
      ),
  })),
);

for (const { name, Type, width, order, decode } of [...ARRAYS, ...PACKED]) {
  const read = runtime[`read${name}`];
  const write = runtime[`write${name}`];

  describe(name, () => {
    it("reads a copy from, and writes back to, every source at every alignment", () => {
      check(
        fc.property(contents, fc.nat(3), (bytes, length) => {
          for (const kind of SOURCE_KINDS) {
            const from = makeSource(kind, bytes);
            const to = makeSource(kind);
            for (let offset = 0; offset < 8; offset++) {
              const array = read(from.source, offset, length);
              assert.ok(array instanceof Type);
              assert.notEqual(array.buffer, from.source.buffer ?? from.source);
              assert.deepEqual([...array], decode(from.expected, offset, length));
              write(to.source, 7 - offset, array);
              from.expected.copy(to.expected, 7 - offset, offset, offset + length * width);
              assert.ok(to.matches() && from.matches(), `${kind} at ${offset}`);
            }
          }
        }),
        5,
      );
    });

    it("fills the caller's array and nothing around it", () => {
      const bytes = noise(SOURCE_LENGTH);
      const whole = new Type(4);
      const middle = whole.subarray(1, 3);
      assert.equal(read(bytes, 1, middle), middle);
      assert.deepEqual([...whole], [...new Type(1), ...decode(bytes, 1, 2), ...new Type(1)]);
    });

    it("is right however source and target overlap", () => {
      for (const length of [5, 9000]) {
        for (const offset of [0, 13, 16, 17, 24]) {
          const memory = noise(length * 8 + 32);
          const values = decode(memory, offset, length);
          const array = read(memory, offset, new Type(memory.buffer, 16, length));
          assert.deepEqual(Type.from(values).join(), array.join(), `read ${length} at ${offset}`);
          write(memory, offset, array);
          const end = offset + length * width;
          assert.ok(
            bytesOf(noise(end)).subarray(offset).equals(memory.subarray(offset, end)),
            `write ${length} at ${offset}`,
          );
        }
      }
    });

    it("checks the range before it allocates or writes", () => {
      const bytes = new Uint8Array(2 * width);
      const error = new RangeError(`Out of range: offset 1, size ${2 * width}, length ${2 * width}`);
      assert.throws(() => read(bytes, 1, 2), error);
      assert.throws(() => read(bytes, 1, new Type(2)), error);
      assert.throws(() => read(bytes, 0, 2 ** 40), /Out of range/);
      assert.throws(() => read(bytes, 1), /not a whole number/);
      assert.throws(() => write(bytes, 1, read(noise(2 * width))), error);
      assert.deepEqual(bytes, new Uint8Array(2 * width));
    });

    if (order !== undefined) {
      it("keeps every bit at sizes around the swap kernel's threshold, stride and chunk", () => {
        for (const size of [504, 512, 520, 65528, 65536, 65544, 140008]) {
          const bytes = noise(size + 1);
          const input = bytes.subarray(1);
          const array = read(bytes, 1);
          assert.ok(
            bytesOf(array).equals(order === runtime.hostOrder ? input : swapped(input, width)),
            `${size} bytes`,
          );
          const output = Buffer.alloc(size + 4);
          write(output, 3, array);
          assert.ok(output.equals(Buffer.concat([Buffer.alloc(3), input, Buffer.alloc(1)])), `${size} bytes`);
        }
      });
    }
  });
}

describe("copied arrays", () => {
  it("convert and wrap values that are not of the element type", () => {
    const bytes = new Uint8Array(6);
    runtime.writeInt16ArrayBE(bytes, 0, [1, -2, 0x12345]);
    assert.equal(toHex(bytes), "00 01 ff fe 23 45");
    runtime.writeUint16ArrayLE(bytes, 0, Float32Array.of(1.5, 2, 3));
    assert.equal(toHex(bytes), "01 00 02 00 03 00");
    runtime.writeInt24ArrayLE(bytes, 0, [-2, 0x1234567]);
    assert.equal(toHex(bytes), "fe ff ff 67 45 23");
  });

  it("refuse a target of another type, and values that are no array", () => {
    const bytes = new Uint8Array(8);
    assert.throws(
      () => runtime.readInt16ArrayBE(bytes, 0, new Float32Array(2)),
      new TypeError("Expected a length or a target of type Int16Array, not an object of type Float32Array"),
    );
    for (const values of [2, "12", new ArrayBuffer(4), undefined]) {
      assert.throws(() => runtime.writeInt16ArrayBE(bytes, 0, values), /Expected an array or a typed array/);
    }
    assert.throws(() => runtime.writeBigInt64ArrayBE(bytes, 0, [1]), TypeError);
  });

  it("fill an array from another realm", () => {
    assert.deepEqual([...runtime.readInt16ArrayBE(fromHex("ff fe"), 0, runInNewContext("new Int16Array(1)"))], [-2]);
  });

  it("are right when two SharedArrayBuffer objects are the same memory", () => {
    for (const order of ORDERS) {
      const memory = new Uint8Array(new SharedArrayBuffer(140_000));
      memory.set(noise(memory.length));
      const expected = runtime[`readUint32Array${order}`](memory, 0, 34_000);
      // eslint-disable-next-line endian/no-host-order-view -- the helper fills it in the host's order
      const target = new Uint32Array(structuredClone(memory.buffer), 8, 34_000);
      assert.equal(runtime[`readUint32Array${order}`](memory, 0, target).join(), expected.join());
    }
  });
});
