import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "vitest";
import { ByteReader, ByteWriter, text } from "../../runtime/src/index.ts";
import { check, fromHex, toHex } from "./support/sources.js";

const upTo = (max) =>
  fc.array(fc.nat(max), { maxLength: 60, size: "max" }).map((codes) => String.fromCharCode(...codes));
const unicode = fc.oneof(upTo(0x7f), fc.string({ unit: "binary", maxLength: 30, size: "max" }));

const ENCODINGS = [
  ["utf-8", unicode, (value) => Buffer.from(value, "utf8")],
  ["ascii", upTo(0x7f), (value) => Buffer.from(value, "latin1")],
  ["latin1", upTo(0xff), (value) => Buffer.from(value, "latin1")],
  ["utf-16le", unicode, (value) => Buffer.from(value, "utf16le")],
  ["utf-16be", unicode, (value) => Buffer.from(value, "utf16le").swap16()],
];

const decode = (digits, encoding) => new ByteReader(fromHex(digits), "LE").readText(fromHex(digits).length, encoding);

describe("text", () => {
  for (const [encoding, strings, encode] of ENCODINGS) {
    it(`agrees with Buffer on ${encoding}`, () => {
      check(
        fc.property(strings, (value) => {
          const writer = new ByteWriter("LE");
          writer.writeText(value, encoding);
          assert.equal(toHex(writer.toBytes()), toHex(encode(value)));
          assert.equal(new ByteReader(writer.toBytes(), "LE").readText(writer.length, encoding), value);
        }),
      );
    });
  }

  it("keeps a byte order mark", () => {
    assert.equal(decode("ef bb bf 41", "utf-8"), "\ufeffA");
  });

  it("refuses bytes that are not valid, and characters that cannot be written", () => {
    assert.throws(() => decode("41 c3", "utf-8"), new RangeError("The 2 bytes at offset 0 are not valid utf-8"));
    assert.throws(() => decode("80", "ascii"), /not valid ascii/);
    assert.throws(() => decode("41 00 42", "utf-16le"), /not valid utf-16le/);
    assert.throws(() => decode("41", "utf8"), /The encoding must be "utf-8", .* not "utf8"/);
    const writer = new ByteWriter("LE");
    assert.throws(() => writer.writeText("a€", "latin1"), new RangeError('"€" at index 1 cannot be written as latin1'));
    assert.throws(() => writer.writeText("\ud800"), /cannot be written as utf-8/);
    assert.throws(() => writer.writeText(5), /Expected a string, not 5/);
  });

  it("in a field is padded with NUL, and ends at the first one", () => {
    const bytes = new Uint8Array(6).fill(0xff);
    text(5).write(bytes, 0, "é");
    assert.equal(toHex(bytes), "c3 a9 00 00 00 ff");
    assert.equal(text(5).read(fromHex("61 62 00 ff ff")), "ab");
    assert.equal(text(2).read(fromHex("61 62 63")), "ab");
    assert.equal(text(8, "utf-16le").read(fromHex("41 00 00 01 00 00 42 00")), "AĀ");
    assert.equal(text(0).read(bytes, 6), "");
  });

  it("in a field must fit and read back", () => {
    const bytes = new Uint8Array(4);
    assert.throws(() => text(3).write(bytes, 0, "éé"), new RangeError('"éé" takes 4 bytes, but the field has 3'));
    assert.throws(() => text(3).write(bytes, 0, "a\0b"), /holds a NUL/);
    assert.throws(() => text(3).read(bytes, 2), /offset 2, size 3, length 4/);
    assert.throws(() => text(3, "utf-16be"), /must be even/);
    assert.deepEqual(bytes, new Uint8Array(4));
  });
});
