import assert from "node:assert/strict";
import { describe, it } from "vitest";
import { compile } from "../../runtime/src/compile.ts";
import * as runtime from "../../runtime/src/index.ts";
import { fromHex } from "./support/sources.js";

const { array, bits, ByteReader, bytes, choice, cstring, magic, padding, struct, text, toEnd } = runtime;
const { uint16BE, uint64BE, uint8, uleb128, until, variableField } = runtime;

const UNSAFE = "ff ff ff ff ff ff ff ff";

function refuse() {
  throw new RangeError("No");
}

const own = (definition) => variableField({ measure: () => 2, decode: refuse, encode: refuse, ...definition });

describe("an error on reading", () => {
  for (const [form, prepare] of Object.entries({ plain: (type) => type, compiled: compile })) {
    it(`from a ${form} record has a code, a path and an offset from the start of the input`, () => {
      const Inner = struct({ a: uint8, b: magic([0]) });
      for (const [field, digits, code, path, offset] of [
        [uint16BE, "00", "short-input", "x", 3],
        [cstring(), "61", "short-input", "x", 3],
        [uleb128, "80", "short-input", "x", 3],
        [array(uint16BE, toEnd), "00 00 00", "short-input", "x[1]", 5],
        [uleb128, "80 ".repeat(11), "bad-data", "x", 3],
        [uleb128, `${UNSAFE} 7f`, "bad-data", "x", 3],
        [array(uint64BE, 1), UNSAFE, "bad-data", "x[0]", 3],
        [Inner, "00 01", "bad-data", "x.b", 4],
        [text(1), "ff", "bad-data", "x", 3],
        [bytes(refuse), "00", "bad-data", "x", 3],
        [choice(refuse, { 0: uint8 }), "00", "bad-data", "x", 3],
        [array(uint8, until(refuse)), "00", "bad-data", "x[0]", 3],
        [{ ...uint8, read: refuse }, "00", "bad-data", "x", 3],
        [own(), "00", "short-input", "x", 3],
        [own(), "00 00", "bad-data", "x", 3],
        [own({ measure: refuse }), "00", "bad-data", "x", 3],
        [own({ measure: (rest) => runtime.readUint16BE(rest) }), "00", "short-input", "x", 3],
        [own({ measure: (rest) => uint8.read(rest, 1) }), "00", "short-input", "x", 4],
        [own({ decode: (mine) => Inner.read(mine) }), "00 01", "bad-data", "x.b", 4],
        [own({ decode: (mine) => uint16BE.read(mine.subarray(1)) }), "00 01", "bad-data", "x", 4],
        [own({ decode: (mine) => Inner.read(mine.slice()) }), "00 01", "bad-data", "x.b", 3],
      ]) {
        const input = Uint8Array.from(fromHex(`ee ee ee 00 ${digits}`)).subarray(1);
        const type = prepare(struct({ first: uleb128, x: field }));
        assert.throws(() => type.read(input, 2), { name: "RangeError", code, path, offset }, `${digits}: ${path}`);
      }
    });
  }

  it("from a field alone has an empty path", () => {
    const wide = bits(uint64BE, "msb-first", { a: 32, b: 32 });
    const Point = struct({ x: uint16BE });
    for (const field of [
      uint16BE,
      bytes(2),
      text(2),
      padding(2),
      magic("ab"),
      wide,
      array(uint8, 2),
      Point,
      compile(Point),
    ]) {
      assert.throws(() => field.read(new Uint8Array(2), 1), { code: "short-input", path: "", offset: 1 });
    }
    assert.throws(() => uint64BE.read(fromHex(UNSAFE)), { code: "bad-data", path: "", offset: 0 });
  });

  it("from a cursor has them too", () => {
    const reader = new ByteReader(fromHex(`00 ${UNSAFE}`), "BE");
    reader.skip(1);
    assert.throws(() => reader.readUint64(), { code: "bad-data", path: "", offset: 1 });
    assert.throws(() => reader.readText(2), { code: "bad-data", path: "", offset: 1 });
    assert.throws(() => reader.readBytes(9), { code: "short-input", path: "", offset: 1 });
  });

  it("of another class passes as it is, and one on writing has no code", () => {
    const error = new SyntaxError("Mine");
    const field = own({
      decode() {
        throw error;
      },
    });
    assert.throws(
      () => struct({ field }).read(new Uint8Array(2)),
      (thrown) => thrown === error,
    );
    assert.throws(
      () => struct({ a: uint8 }).write(new Uint8Array(0), 0, { a: 1 }),
      ({ code }) => code === undefined,
    );
  });
});
