import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "vitest";
import { joinWords } from "../../runtime/src/index.ts";
import { check } from "./support/sources.js";

describe("joinWords", () => {
  it("gives back any safe integer, whether its low word is signed or not", () => {
    check(
      fc.property(fc.maxSafeInteger(), (value) => {
        const high = Number(BigInt(value) >> 32n);
        assert.equal(joinWords(high, value >>> 0), value);
        assert.equal(joinWords(high, value | 0), value);
      }),
    );
  });

  it("throws in place of rounding", () => {
    assert.throws(() => joinWords(2 ** 21, 1), { name: "RangeError", message: /high word 2097152, low word 1/ });
    assert.throws(() => joinWords(-(2 ** 21) - 1, 0), RangeError);
  });
});
