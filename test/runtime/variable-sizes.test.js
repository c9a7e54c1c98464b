import assert from "node:assert/strict";
import { describe, it } from "vitest";
import { compile } from "../../runtime/src/compile.ts";
import * as runtime from "../../runtime/src/index.ts";
import { fromHex, makeSource, SOURCE_KINDS, toHex } from "./support/sources.js";

const { array, bits, ByteReader, bytes, ByteWriter, cstring, magic, padding, struct, text, toEnd } = runtime;
const { bigUint64BE, float32BE, int8, uint16BE, uint32BE, uint8, uleb128, variableField } = runtime;

const Entry = struct({ length: uint8, data: bytes("length"), name: cstring() });
const entry = () => ({ length: 2, data: Uint8Array.of(7, 8), name: "a" });
const ENTRY_BYTES = "02 07 08 61 00";

for (const [form, prepare] of [
  ["plain", (type) => type],
  ["compiled", compile],
]) {
  const read = (fields, digits) => prepare(struct(fields)).read(fromHex(digits));

  describe(`a ${form} record of variable size`, () => {
    it("has no size and no view, and offsets as far as they are fixed", () => {
      const type = prepare(Entry);
      assert.deepEqual([type.size, "view" in type, type.offsets], [undefined, false, { length: 0, data: 1 }]);
    });

    it("is written and read in every source, and touches no other byte", () => {
      for (const kind of SOURCE_KINDS) {
        const { source, expected, matches } = makeSource(kind);
        assert.equal(prepare(Entry).write(source, 3, entry()), 5);
        expected.set(fromHex(ENTRY_BYTES), 3);
        assert.ok(matches(), kind);
        assert.deepEqual(prepare(Entry).read(source, 3), entry());
        assert.equal(prepare(struct({ rest: bytes(toEnd) })).read(source, 3).rest.length, 29);
      }
    });

    it("copies its bytes unless told not to", () => {
      const Both = prepare(struct({ n: uint8, copied: bytes("n"), shared: bytes("n", { copy: false }) }));
      for (const n of [1, 100]) {
        const source = Buffer.alloc(1 + 2 * n, n);
        const { copied, shared } = Both.read(source);
        source.fill(0);
        assert.deepEqual([copied, shared], [new Uint8Array(n).fill(n), new Uint8Array(n)]);
      }
    });

    it("takes a length from a nested record, a bit field or a function, and lends one to elements", () => {
      const head = struct({ flags: bits(uint8, "msb-first", { spare: padding(4), size: 4 }) });
      assert.equal(read({ head, body: text("head.flags.size") }, "f2 61 62 63").body, "ab");
      assert.equal(read({ size: uint16BE, body: text(({ size }) => size - 2) }, "00 03 61 62").body, "a");
      const rows = array(text("width"), "height");
      assert.deepEqual(read({ width: uint8, height: uint8, rows }, "01 02 61 62 63").rows, ["a", "b"]);
    });

    it("names the field and the offset where the input is bad", () => {
      for (const [fields, digits, message] of [
        [{ n: uint32BE, a: bytes("n") }, "ff ff ff ff 00", "a: Out of range: offset 4, size 4294967295, length 5"],
        [{ n: uint32BE, a: text("n") }, "00 00 00 02 00", "a: Out of range: offset 4, size 2, length 5"],
        [{ n: uleb128, a: array(uint16BE, "n") }, "80 80 80 08", "a: Out of range: offset 4, size 33554432, length 4"],
        [{ n: uleb128, a: array(Entry, "n") }, "80 80 80 08", "a: Out of range: offset 4, size 33554432, length 4"],
        [
          { n: bigUint64BE, a: bytes("n") },
          "80 00 00 00 00 00 00 00",
          "a: Out of range: offset 8, size 9223372036854776000, length 8",
        ],
        [{ n: int8, a: bytes("n") }, "ff 00", "a: Not a length for the data at offset 1: -1 in n"],
        [{ n: uint8, a: bytes(({ m }) => m) }, "00", "a: Not a length for the data at offset 1: undefined"],
        [{ a: array(Entry, toEnd) }, `${ENTRY_BYTES} 00 61`, "a[1].name: No NUL ends the text at offset 6, length 7"],
        [{ a: cstring("utf-16le") }, "61 00 00", "a: No NUL ends the text at offset 0, length 3"],
        [{ a: array(uint16BE, toEnd) }, "00 01 02", "a[1]: Out of range: offset 2, size 2, length 3"],
        [{ a: cstring(), b: uint16BE }, "00 01", "b: Out of range: offset 1, size 2, length 2"],
        [{ n: uint8, a: text("n") }, "01 ff", "a: The 1 bytes at offset 1 are not valid utf-8"],
      ]) {
        assert.throws(() => read(fields, digits), new RangeError(`Field ${message}`));
      }
    });

    it("cannot loop on elements of size zero", () => {
      assert.throws(
        () => read({ a: array(struct({}), toEnd) }, "00"),
        /a\[0\]: The element at offset 0 takes no bytes/,
      );
      assert.throws(() => read({ n: uint8, a: array(bytes("n"), toEnd) }, "00 00"), /offset 1 takes no bytes/);
      const tooMany = /^RangeError: Field a.*More than 65536 elements take no bytes, at offset 4$/;
      assert.throws(() => read({ n: uint32BE, a: array(bytes(0), "n") }, "ff ff ff ff"), tooMany);
      assert.throws(() => read({ n: uint32BE, a: array(array(text(0), "n"), "n") }, "00 00 10 00"), tooMany);
      assert.deepEqual(read({ w: uint8, h: uint8, rows: array(text("w"), "h") }, "00 02").rows, ["", ""]);
    });

    it("can hold a field of the user's own, which sees the earlier fields", () => {
      const byKind = ({ kind }) => (kind === 1 ? uint8 : uint16BE);
      const body = variableField({
        measure: (_, record) => byKind(record).size,
        decode: (own, record) => byKind(record).read(own),
        encode: (value, record) => array(byKind(record), 1).encode([value]),
      });
      assert.deepEqual(read({ kind: uint8, body, after: uint8 }, "02 01 00 09"), { kind: 2, body: 256, after: 9 });
      assert.equal(toHex(prepare(struct({ kind: uint8, body })).encode({ kind: 1, body: 5 })), "01 05");
      assert.throws(() => read({ kind: uint8, body }, "02 01"), /Field body: Out of range: offset 1, size 2, length 2/);
    });
  });
}

describe("writing a record of variable size", () => {
  it("checks each length against its data, and changes nothing", () => {
    const Lists = struct({ n: uint8, data: bytes("n"), name: text("n"), items: array(uint8, "n"), tail: cstring() });
    const good = { n: 2, data: new Uint8Array(2), name: "é", items: [1, 2], tail: "" };
    for (const [change, message] of [
      [{ n: 3 }, "data: Expected 3 bytes, as n says, not 2"],
      [{ name: "a" }, "name: Expected 2 bytes, as n says, not 1"],
      [{ items: [1, 2, 3] }, "items: Expected 2 elements, as n says, not 3"],
      [{ tail: "\0" }, 'tail: "\\u0000" holds a NUL, where reading would stop'],
    ]) {
      const target = new Uint8Array(16);
      const writer = new ByteWriter("LE");
      assert.throws(() => Lists.write(target, 0, { ...good, ...change }), new RangeError(`Field ${message}`));
      assert.throws(() => writer.write(Lists, { ...good, ...change }), new RangeError(`Field ${message}`));
      assert.deepEqual([target, writer.length], [new Uint8Array(16), 0]);
    }
    assert.throws(() => Lists.write(new Uint8Array(8), 1, good), /offset 1, size 8, length 8/);
  });

  it("refuses empty elements that could not be read back", () => {
    assert.throws(() => array(bytes(0), toEnd).encode([new Uint8Array(0)]), /takes no bytes/);
  });

  it("gives bytes that span their buffer", () => {
    assert.equal(Entry.encode(entry()).buffer.byteLength, 5);
  });
});

describe("a definition of variable size", () => {
  it("is refused where it could never be read", () => {
    const notEarlier = /^TypeError: The length of a is ".*", which is not an earlier integer field$/;
    for (const [define, message] of [
      [() => struct({ a: bytes("n"), n: uint8 }), notEarlier],
      [() => struct({ n: float32BE, a: bytes("n") }), notEarlier],
      [() => struct({ n: text(1), a: bytes("n") }), notEarlier],
      [() => struct({ n: magic(uint8, 1), a: bytes("n") }), notEarlier],
      [() => struct({ n: Entry, a: bytes("n.size") }), notEarlier],
      [() => struct({ a: struct({ rest: bytes(toEnd) }), b: uint8 }), /b follows one that runs to the end/],
      [() => array(text(toEnd), 2), /cannot run to the end/],
      [() => bytes(toEnd, { share: true }), /Unknown option "share"/],
      [() => bytes(toEnd, { copy: 0 }), /must be true or false, not 0/],
      [() => cstring("utf8"), /The encoding must be/],
      [() => variableField({ measure() {} }), /needs a function named decode/],
    ]) {
      assert.throws(define, message);
    }
  });

  it("needs a record around it where its length is another field", () => {
    const error = new TypeError('This takes its length from the field "n", so it works only inside a struct');
    assert.throws(() => bytes("n").read(new Uint8Array(1)), error);
    assert.throws(() => new ByteReader(new Uint8Array(1), "LE").read(array(uint8, "n")), error);
    assert.throws(() => new ByteWriter("LE").write(text("n"), ""), error);
    assert.throws(() => struct({ a: struct({ b: bytes("n") }) }).read(new Uint8Array(1)), error);
    assert.throws(() => struct({ a: array(text("toString"), 2) }).encode({ a: ["", ""] }), /the field "toString"/);
  });
});

describe("the cursors", () => {
  it("read and write NUL-terminated text", () => {
    const writer = new ByteWriter("LE");
    writer.writeCString("é");
    writer.writeCString("\u0100a", "utf-16be");
    assert.equal(toHex(writer.toBytes()), "c3 a9 00 01 00 00 61 00 00");
    const reader = new ByteReader(writer.toBytes(), "LE");
    assert.deepEqual([reader.readCString(), reader.readCString("utf-16be"), reader.remaining], ["é", "\u0100a", 0]);
  });

  it("stay where they were after a peek, and after a record that fails half way", () => {
    const reader = new ByteReader(fromHex("01 07 61"), "BE");
    assert.equal(reader.peek(runtime.uint16), 0x0107);
    assert.throws(() => reader.read(Entry), /Field name: No NUL/);
    assert.throws(() => reader.peek(uint32BE), /Input too short/);
    assert.equal(reader.offset, 0);
  });
});
