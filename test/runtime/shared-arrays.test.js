import assert from "node:assert/strict";
import { describe, it } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { ARRAYS, noise } from "./support/arrays.js";
import { fromHex, makeSource, SOURCE_KINDS, SOURCE_LENGTH, toHex } from "./support/sources.js";

const { hostOrder } = runtime;
const otherOrder = hostOrder === "LE" ? "BE" : "LE";
const asHostWords = runtime[`asUint32Array${hostOrder}`];
const asSwappedWords = runtime[`asUint32Array${otherOrder}`];

for (const { name, Type, width, order, decode } of ARRAYS) {
  const as = runtime[`as${name}`];

  describe(`as${name}`, () => {
    it("gives DataView's values, and shares memory just where order and alignment allow", () => {
      for (const kind of SOURCE_KINDS) {
        const { source, expected, matches } = makeSource(kind, noise(SOURCE_LENGTH));
        for (let offset = 0; offset <= 8; offset++) {
          const array = as(source, offset, 3);
          assert.ok(array instanceof Type);
          assert.deepEqual([...array], decode(expected, offset, 3), `${kind} at ${offset}`);
          const isAligned = ((source.byteOffset ?? 0) + offset) % width === 0;
          assert.equal(array.buffer === (source.buffer ?? source), order === hostOrder && isAligned);
        }
        assert.deepEqual([...as(source)], decode(expected, 0, SOURCE_LENGTH / width));
        assert.ok(matches(), kind);
      }
    });

    it("takes the loose arguments that the constructor takes", () => {
      const { buffer } = noise(SOURCE_LENGTH);
      for (const args of [
        [undefined, undefined],
        [undefined, 2],
        [8.9, 2.9],
        ["8", "2"],
        [null, null],
        [NaN, NaN],
        [-0.5, -0.5],
        [SOURCE_LENGTH],
      ]) {
        const native = new Type(buffer, ...args);
        assert.deepEqual([...as(buffer, ...args)], decode(new Uint8Array(buffer), native.byteOffset, native.length));
      }
    });

    it("is undone by asBytes", () => {
      const bytes = noise(SOURCE_LENGTH);
      const array = as(bytes).subarray(1, 3);
      const back = runtime[`asBytes${order}`](array);
      assert.deepEqual(back, bytes.subarray(width, 3 * width));
      assert.equal(back.buffer === array.buffer, order === hostOrder);
    });
  });
}

describe("shared arrays", () => {
  it("refuse trailing bytes unless given a length", () => {
    const message =
      "The 6 bytes from offset 1 are not a whole number of 4-byte elements: pass a length to leave out the trailing bytes";
    for (const as of [asHostWords, asSwappedWords]) {
      assert.throws(() => as(new ArrayBuffer(7), 1), new RangeError(message));
      assert.equal(as(new ArrayBuffer(7), 1, 1).length, 1);
    }
  });

  it("stay inside the view they are given", () => {
    const view = new Uint8Array(64).subarray(8, 16);
    assert.throws(() => asHostWords(view, 4, 2), new RangeError("Out of range: offset 4, size 8, length 8"));
    assert.throws(() => asHostWords(view, -4, 1), /offset -4/);
    assert.throws(() => asHostWords(view, 12), /offset 12/);
    assert.throws(() => asHostWords(view, 0, -1), /must not be negative/);
    assert.throws(() => asHostWords([1, 2, 3, 4]), /Expected an ArrayBuffer/);
  });

  it("copy into the same kind of buffer, as their type says", () => {
    assert.ok(asSwappedWords(new SharedArrayBuffer(8)).buffer instanceof SharedArrayBuffer);
    assert.ok(asSwappedWords(new Uint8Array(8)).buffer instanceof ArrayBuffer);
  });

  it("give the bytes of known values, leaving the array alone", () => {
    const words = Uint16Array.of(0x0102, 0x0304);
    assert.equal(toHex(runtime.asBytesLE(words)), "02 01 04 03");
    assert.equal(toHex(runtime.asBytesBE(words)), "01 02 03 04");
    assert.deepEqual([...words], [0x0102, 0x0304]);
    assert.equal(toHex(runtime[`asBytes${otherOrder}`](fromHex("01 02"))), "01 02");
    assert.throws(
      () => runtime.asBytesLE(new ArrayBuffer(2)),
      /Expected a typed array, not an object of type ArrayBuffer/,
    );
  });
});
