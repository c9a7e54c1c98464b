import assert from "node:assert/strict";
import { describe, it } from "vitest";
import {
  asFloat16ArrayBE,
  readFloat16ArrayLE,
  readFloat16BE,
  readFloat16LE,
  writeFloat16BE,
  writeFloat16LE,
} from "../../runtime/src/index.ts";
import { fromHex, makeSource, SOURCE_KINDS } from "./support/sources.js";

const LARGEST_FINITE = 0x7bff;
const scratch = Buffer.alloc(2);

function decode(bits) {
  scratch.writeUInt16BE(bits);
  return readFloat16BE(scratch);
}

function encode(value) {
  writeFloat16BE(scratch, 0, value);
  return scratch.readUInt16BE();
}

describe("Float16", () => {
  it("has the values of IEEE 754 binary16", () => {
    const known = [
      [0x0000, 0],
      [0x8000, -0],
      [0x0001, 2 ** -24],
      [0x03ff, 1023 * 2 ** -24],
      [0x0400, 2 ** -14],
      [0x3555, 0.333251953125],
      [0x3c00, 1],
      [0xc000, -2],
      [0x7bff, 65504],
      [0x7c00, Infinity],
      [0xfc00, -Infinity],
      [0x7e00, NaN],
    ];
    for (const [bits, value] of known) {
      assert.equal(decode(bits), value);
      assert.equal(encode(value), bits);
    }
    assert.equal(decode(0xfc01), NaN);
  });

  it("writes back every finite value, and rounds every tie to even", () => {
    for (let bits = 0; bits < LARGEST_FINITE; bits++) {
      const tie = (decode(bits) + decode(bits + 1)) / 2;
      assert.equal(encode(decode(bits)), bits);
      assert.equal(encode(-decode(bits)), bits | 0x8000);
      assert.equal(encode(tie), bits + (bits & 1));
      // These two would land on the tie if they went through a float32.
      assert.equal(encode(tie * (1 - 2 ** -40)), bits);
      assert.equal(encode(tie * (1 + 2 ** -40)), bits + 1);
    }
  });

  it("overflows from 65520, and keeps the sign of what underflows", () => {
    assert.deepEqual([65519.99, 65520, -1e300, -1e-300].map(encode), [LARGEST_FINITE, 0x7c00, 0xfc00, 0x8000]);
  });

  it("works in both orders on every source", () => {
    for (const kind of SOURCE_KINDS) {
      const { source, expected, matches } = makeSource(kind);
      writeFloat16LE(source, 1, -1.5);
      writeFloat16BE(source, 3, -1.5);
      expected.set(fromHex("00 be be 00"), 1);
      assert.ok(matches(), kind);
      assert.deepEqual([readFloat16LE(source, 1), readFloat16BE(source, 3)], [-1.5, -1.5]);
    }
  });

  it("has arrays where the engine has Float16Array, and says so elsewhere", () => {
    const bytes = fromHex("3c 00 00 3c");
    const both = () => [asFloat16ArrayBE(bytes)[0], readFloat16ArrayLE(bytes)[1]];
    if ("Float16Array" in globalThis) assert.deepEqual(both(), [1, 1]);
    else assert.throws(both, /This engine has no Float16Array/);
  });
});
