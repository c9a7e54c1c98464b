import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { anyNumber, bigIntegerOracle, integerOracle } from "./support/scalars.js";
import { check, contents, fromHex, makeSource, ORDERS, SOURCE_KINDS } from "./support/sources.js";

const FAMILIES = [
  ["Uint", integerOracle, fc.integer({ min: 1, max: 8 }), anyNumber],
  ["Int", integerOracle, fc.integer({ min: 1, max: 8 }), anyNumber],
  ["BigUint", bigIntegerOracle, fc.nat(24), fc.bigInt()],
  ["BigInt", bigIntegerOracle, fc.nat(24), fc.bigInt()],
];

describe("integers of a width known at run time", () => {
  for (const [family, oracleFor, sizes, values] of FAMILIES) {
    it(`${family} reads and writes at any width, order and alignment`, () => {
      const place = fc.record({
        kind: fc.constantFrom(...SOURCE_KINDS),
        order: fc.constantFrom(...ORDERS),
        offset: fc.nat(8),
      });
      check(
        fc.property(place, contents, sizes, values, ({ kind, order, offset }, bytes, size, value) => {
          const { source, expected, matches } = makeSource(kind, bytes);
          const oracle = oracleFor(size, family.endsWith("Int"), order);
          const read = () => runtime[`read${family}`](source, offset, size, order);
          if (oracle.read(expected, offset) === undefined) assert.throws(read, /Not a safe integer/);
          else assert.equal(read(), oracle.read(expected, offset));
          runtime[`write${family}`](source, offset, value, size, order);
          oracle.write(expected, offset, value);
          assert.ok(matches());
        }),
        400,
      );
    });

    it(`${family} refuses a bad width, order or range, and writes nothing`, () => {
      const bytes = new Uint8Array(4);
      const one = family.startsWith("Big") ? 1n : 1;
      const calls = [
        (size, order) => runtime[`read${family}`](bytes, 1, size, order),
        (size, order) => runtime[`write${family}`](bytes, 1, one, size, order),
      ];
      for (const call of calls) {
        for (const size of [-1, 1.5, undefined]) assert.throws(() => call(size, "LE"), /byte length/);
        assert.throws(() => call(2, "le"), new TypeError('The byte order must be "LE" or "BE", not "le"'));
        assert.throws(() => call(2), /not undefined/);
        assert.throws(() => call(4, "BE"), /offset 1, size 4, length 4/);
      }
      assert.deepEqual(bytes, new Uint8Array(4));
    });
  }

  it("limits numbers to eight bytes", () => {
    assert.throws(() => runtime.readUint(new Uint8Array(9), 0, 9, "BE"), /from 1 to 8, not 9/);
    assert.equal(runtime.readInt(fromHex("ff ff ff ff ff ff ff fe"), 0, 8, "BE"), -2);
  });

  it("handles a 4096-bit key", () => {
    const bytes = new Uint8Array(512);
    runtime.writeBigUint(bytes, 0, 2n ** 4095n + 3n, 512, "LE");
    assert.deepEqual([bytes[0], bytes[511]], [3, 0x80]);
    assert.equal(runtime.readBigInt(bytes, 0, 512, "LE"), 3n - 2n ** 4095n);
  });
});
