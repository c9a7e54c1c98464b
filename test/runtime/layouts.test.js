import assert from "node:assert/strict";
import { describe, it } from "vitest";
import {
  array,
  bigInt64LE,
  bits,
  float32LE,
  float64BE,
  int32BE,
  int40BE,
  struct,
  text,
  uint16LE,
  uint24LE,
  uint32LE,
  uint40LE,
  uint8,
} from "../../runtime/src/index.ts";
import gcc from "./fixtures/layouts.json";

// The same members as in fixtures/layouts.c.
const small = { a: uint8, b: uint8, c: uint32LE, d: uint16LE };
const MEMBERS = {
  small,
  odd: { a: int32BE, b: uint32LE, c: int40BE, d: uint40LE },
  wide: { a: uint8, b: float64BE, c: uint24LE, d: bigInt64LE },
  arrays: { a: text(3), b: array(uint16LE, 3), c: array(float32LE, 2), d: uint8 },
  nested: { a: uint8, b: array(struct(small, { align: "natural" }), 2), c: uint8, d: struct(small) },
  flags: { a: uint8, b: bits(uint16LE, "lsb-first", { x: 3, y: 13 }), c: uint8, d: text(4, "utf-16le") },
};

const layoutOf = ({ size, alignment, offsets }) => ({ size, alignment, offsets: Object.values(offsets) });

describe("layouts", () => {
  for (const [name, members] of Object.entries(MEMBERS)) {
    it(`${name} agrees with gcc, packed and natural`, () => {
      assert.deepEqual(layoutOf(struct(members)), gcc[`packed_${name}`]);
      assert.deepEqual(layoutOf(struct(members, { align: "natural" })), gcc[name]);
    });
  }
});
