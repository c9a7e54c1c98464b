import assert from "node:assert/strict";
import { describe, it } from "vitest";
import { compile } from "../../runtime/src/compile.ts";
import * as runtime from "../../runtime/src/index.ts";
import { fromHex } from "./support/sources.js";

const { array, bytes, magic, struct, text, toEnd, uint16LE, uint8, variableField } = runtime;

const allTheRest = (decode) => variableField({ measure: (rest) => rest.length, decode, encode: (value) => value });

for (const [form, prepare] of Object.entries({ plain: (type) => type, compiled: compile })) {
  describe(`a ${form} record that holds itself`, () => {
    function decodesOf(fields, readChild, input) {
      let decodes = 0;
      const child = allTheRest((rest) => (decodes++, readChild(() => Box.read(rest), rest)));
      const Box = prepare(struct({ ...fields, child }));
      readChild(() => Box.read(input), input);
      return decodes;
    }

    it("decodes each level once on input that is cut short", () => {
      const refuses = (read) => assert.throws(read, /Out of range/);
      const failing = (read, rest) => (rest.length === 16 ? refuses(read) : read());
      assert.equal(decodesOf({ tag: uint8 }, failing, new Uint8Array(16)), 16);
    });

    it("decodes each level once where elements take no bytes", () => {
      let decodes = 0;
      const child = allTheRest((rest) => (decodes++, rest.length > 0 ? Box.read(rest) : null));
      const Box = prepare(struct({ width: uint8, child, names: array(text("width"), 2) }));
      assert.deepEqual([Box.read(new Uint8Array(16)).names, decodes], [["", ""], 16]);
    });

    it("reads a field of fixed size once before an error", () => {
      let reads = 0;
      const own = { size: 1, alignment: 1, read: () => ++reads, write() {} };
      const Rows = prepare(array(struct({ own, end: magic([0]) }), 2));
      assert.throws(() => Rows.read(fromHex("00 00 00 01")), /^RangeError: Field \[1\].end: Expected/);
      assert.equal(reads, 2);
    });
  });

  describe(`elements that take no bytes, in a ${form} record`, () => {
    const tooMany = /^RangeError: Field .*: More than 65536 elements take no bytes/;
    const tablesOf = (table) => prepare(struct({ count: uint16LE, width: uint8, tables: array(table, "count") }));

    it("count in arrays of any kind of length", () => {
      const empty = array(bytes(0), 256);
      for (const table of [array(text("width"), 256), empty, struct({ empty }), array(empty, 2)]) {
        assert.throws(() => tablesOf(table).read(fromHex("ff ff 00")), tooMany);
        assert.equal(tablesOf(table).read(fromHex("03 00 00")).tables.length, 3);
      }
    });

    it("count within elements that do take bytes", () => {
      for (const cells of [array(text("width"), 256), array(text(0), 256)]) {
        const Rows = prepare(array(struct({ width: uint8, cells }), toEnd));
        assert.throws(() => Rows.read(new Uint8Array(300)), tooMany);
      }
    });

    it("count in the reads that a field of the user's own starts, and afresh in the next read", () => {
      const List = prepare(struct({ count: uint16LE, items: array(text(0), "count") }));
      const list = variableField({ measure: () => 2, decode: (own) => List.read(own), encode: List.encode });
      const Lists = prepare(array(list, toEnd));
      assert.throws(() => Lists.read(fromHex("40 9c 40 9c")), tooMany);
      assert.equal(List.read(fromHex("40 9c")).items.length, 40_000);
    });

    it("may be as many as the bytes that were read", () => {
      const Padded = prepare(struct({ data: bytes(70_000), width: uint8, cells: array(text("width"), 70_000) }));
      assert.equal(Padded.read(new Uint8Array(70_001)).cells.length, 70_000);
    });
  });
}

describe("long values", () => {
  const input = Buffer.from(Uint8Array.from({ length: 20_002 }, (_, index) => index * 7 + (index >> 8)));

  it("decode as text across the pieces that they are built from", () => {
    assert.equal(text(toEnd, "latin1").read(input), input.toString("latin1"));
    assert.equal(text(toEnd, "utf-16le").read(input), input.toString("utf16le"));
    assert.equal(text(toEnd, "utf-16be").read(Buffer.from(input).swap16()), input.toString("utf16le"));
    assert.throws(() => text(toEnd, "ascii").read(Buffer.from(`${"a".repeat(9000)}é`)), /not valid ascii/);
  });

  it("decode as a bigint in either order", () => {
    const expected = BigInt(`0x${input.toString("hex")}`);
    assert.equal(runtime.readBigUint(input, 0, input.length, "BE"), expected);
    assert.equal(runtime.readBigUint(Buffer.from(input).reverse(), 0, input.length, "LE"), expected);
  });
});
