import assert from "node:assert/strict";
import { describe, it } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { toHex } from "./support/sources.js";

const { alignTo, array, bigUleb128, bits, choice, magic, sized, struct, text, toEnd, uint16BE, uint8 } = runtime;
const { uleb128, until, variableField } = runtime;

const written = (fields, value, options) => toHex(struct(fields, options).encode(value));

describe("a named length that is left out", () => {
  it("is computed, wherever it lies, and the value is not changed", () => {
    const head = struct({ flags: bits(uint8, "msb-first", { kind: 4, size: 4 }), count: bigUleb128 });
    const value = Object.freeze({ head: Object.freeze({ flags: Object.freeze({ kind: 7 }) }), a: "é", b: [9] });
    assert.equal(written({ head, a: text("head.flags.size"), b: array(uint8, "head.count") }, value), "72 01 c3 a9 09");
    assert.equal(written({ n: uint8, inner: struct({ a: text("n") }) }, { inner: { a: "a" } }), "01 61");
    assert.equal(written({ n: uint8, a: sized({ from: "n", minus: 1 }, uint16BE) }, { a: 5 }), "03 00 05");
  });

  it("is checked against each further field that uses it, and must fit", () => {
    const fields = { n: uint8, a: text("n"), b: text("n") };
    assert.throws(() => written(fields, { a: "a", b: "" }), /Field b: Expected 1 bytes, as n says, not 0/);
    const long = "a".repeat(256);
    assert.throws(() => written(fields, { a: long, b: long }), /Field n: 256 does not fit/);
  });

  it("moves what follows, and its gaps, where it is a varint", () => {
    const own = variableField({ measure: (rest) => rest[0], decode: () => 0, encode: () => Uint8Array.of(1) });
    const Padded = struct({ n: uleb128, own, gap: alignTo(2), a: text("n"), b: uint16BE }, { align: "natural" });
    for (const n of [0, 127, 128, 20_000]) {
      const value = { own: 0, a: "a".repeat(n), b: 7 };
      assert.deepEqual(Padded.encode(value), Padded.encode({ n, ...value }));
    }
  });

  it("is seen by functions, before and after the field that gives it", () => {
    const twice = text(({ n }) => n * 2);
    const fields = { n: uint8, before: struct({ twice }), a: text("n"), after: twice };
    assert.equal(written(fields, { before: { twice: "bb" }, a: "a", after: "cc" }), "01 62 62 61 63 63");
    assert.throws(
      () => written(fields, { before: { twice: "" }, a: "a", after: "cc" }),
      /Field before.twice: Expected 2/,
    );
    const head = struct({ n: uint8, a: text("n") });
    assert.equal(written({ head, b: text(({ head }) => head.n) }, { head: { a: "a" }, b: "b" }), "01 61 62");
    assert.equal(written({ head, b: text("head.n") }, { head: { a: "a" }, b: "b" }), "01 61 62");
    const labels = array(
      head,
      until(({ n }) => n === 0),
    );
    assert.equal(toHex(labels.encode([{ a: "a" }, { a: "" }])), "01 61 00");
  });

  it("must not change what was written while it was unknown", () => {
    const fields = { n: uint8, a: choice("n", { 1: uint16BE }, text("n")) };
    assert.equal(written(fields, { a: "ab" }), "02 61 62");
    assert.throws(() => written(fields, { a: "a" }), /Field a: The computed lengths make the tag 1/);
    const early = { n: uint8, again: magic(uint8, ({ n = 0 }) => n), a: text("n") };
    assert.throws(
      () => written(early, { a: "a" }),
      /Field again: This rests on a length that only a later field gives/,
    );
  });

  it("is zero for the elements of an empty array, and missing where nothing else gives it", () => {
    assert.equal(written({ width: uint8, rows: array(text("width"), toEnd) }, { rows: [] }), "00");
    const tagged = { kind: uint8, n: uint8, a: choice("kind", { 1: text("n"), 2: uint8 }) };
    assert.throws(() => written(tagged, { kind: 2, a: 0 }), /Field n: Expected a number, not undefined/);
    assert.throws(() => written({ n: uint8, a: text(({ n }) => n) }, { a: "" }), /Field n: Expected a number/);
  });

  it("belongs to the nearest record that has it", () => {
    const Box = struct({
      size: uleb128,
      boxes: sized(
        "size",
        array(() => Box, toEnd),
      ),
    });
    assert.equal(toHex(Box.encode({ boxes: [{ boxes: [{ boxes: [] }] }, { size: 0, boxes: [] }] })), "03 01 00 00");
  });
});
