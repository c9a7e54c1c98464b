import assert from "node:assert/strict";
import { describe, it } from "vitest";
import { compile } from "../../runtime/src/compile.ts";
import * as runtime from "../../runtime/src/index.ts";
import { dataViewOver, fromHex, toHex } from "./support/sources.js";

const { array, bits, ByteReader, bytes, ByteWriter, cstring, magic, padding, struct, text, toEnd } = runtime;
const { bigInt64LE, float16BE, uint16BE, uint8, uleb128, variableField } = runtime;

const UNTOUCHED = "ee ee ee ee ee ee ee ee ee";

function assertRefused(write, error) {
  const memory = fromHex(UNTOUCHED);
  for (const target of [memory, dataViewOver(memory), memory.buffer]) assert.throws(() => write(target), error);
  assert.equal(toHex(memory), UNTOUCHED);
}

describe("every kind of field", () => {
  const withValues = [
    [uint8, 1, 1],
    [float16BE, 1, 2],
    [bigInt64LE, 1n, 8],
    [bytes(2), Uint8Array.of(1, 2), 2],
    [text(3), "a", 3],
    [bits(uint16BE, "msb-first", { a: 16 }), { a: 1 }, 2],
    [array(uint8, 2), [1, 2], 2],
    [struct({ a: uint8, b: uint16BE }, { align: "natural" }), { a: 1, b: 2 }, 4],
    [struct({}), {}, 0],
    [struct({ name: cstring() }), { name: "ab" }, 3],
    [uleb128, 300, 2],
    [bytes(toEnd), Uint8Array.of(1), 1],
  ];
  const plain = [...withValues, [padding(2), undefined, 2], [magic("abc"), undefined, 3]];
  const fields = plain.flatMap(([field, ...rest]) => [field, compile(field)].map((form) => [form, ...rest]));

  it("gives the number of bytes that it wrote", () => {
    for (const [field, value, size] of fields) assert.equal(field.write(new Uint8Array(9), 1, value), size);
  });

  it("refuses an offset that is NaN, and a write with none", () => {
    const error = /^RangeError: Out of range: offset NaN/;
    for (const [field, value] of fields) {
      for (const offset of [NaN, undefined]) assertRefused((target) => field.write(target, offset, value), error);
      assertRefused((source) => field.read(source, NaN), error);
      if (field.view) assertRefused((source) => field.view(source, NaN), error);
    }
  });

  it("refuses a write with no value, also in a cursor", () => {
    const writer = new ByteWriter("LE");
    for (const [field] of withValues) {
      assertRefused((target) => field.write(target, 0), TypeError);
      assert.throws(() => writer.write(field), TypeError);
    }
    assert.equal(writer.length, 0);
  });
});

describe("a cursor", () => {
  it("refuses NaN as an offset or a size, and every write with no value", () => {
    const [reader, writer] = [new ByteReader(new Uint8Array(4), "LE"), new ByteWriter("LE")];
    for (const cursor of [reader, writer]) {
      for (const method of ["seek", "skip", "align"]) assert.throws(() => cursor[method](NaN), /not NaN/);
    }
    for (const name of Object.getOwnPropertyNames(ByteWriter.prototype).filter((name) => /^write./.test(name))) {
      assert.throws(() => writer[name](undefined, /Text|String/.test(name) ? "ascii" : 2), TypeError, name);
    }
    assert.deepEqual([reader.offset, writer.length], [0, 0]);
  });
});

describe("the helpers for a width known at run time", () => {
  it("refuse an offset that is NaN, and a write with no offset or no value", () => {
    for (const type of ["Uint", "Int", "BigUint", "BigInt"]) {
      const [read, write] = [runtime[`read${type}`], runtime[`write${type}`]];
      const one = type.startsWith("Big") ? 1n : 1;
      assertRefused((source) => read(source, NaN, 2, "LE"), /offset NaN/);
      for (const offset of [NaN, undefined]) assertRefused((to) => write(to, offset, one, 2, "LE"), /offset NaN/);
      for (const value of [undefined, "1"]) assertRefused((to) => write(to, 0, value, 2, "LE"), TypeError);
      assert.equal(read(fromHex("01 00"), undefined, 2, "LE"), one);
    }
  });
});

describe("the helpers that copy arrays", () => {
  it("refuse NaN as an offset or a length, and a write with no offset or a missing element", () => {
    for (const type of ["Uint16ArrayLE", "Int24ArrayBE", "Float32ArrayBE", "BigInt64ArrayLE"]) {
      const [read, write] = [runtime[`read${type}`], runtime[`write${type}`]];
      const one = type.startsWith("Big") ? 1n : 1;
      assertRefused((source) => read(source, NaN, 1), /offset NaN/);
      assertRefused((source) => read(source, 0, NaN), /must not be negative or NaN/);
      for (const offset of [NaN, undefined]) assertRefused((target) => write(target, offset, [one]), /offset NaN/);
      for (const values of [[undefined], new Array(1), [null], ["1"], { length: 2 ** 31 }]) {
        assertRefused((target) => write(target, 0, values), /^TypeError: Expected a \w+ at index 0/);
      }
    }
  });
});

describe("a variable field of the user's own", () => {
  const raw = (measure) => variableField({ measure, decode: (own) => own, encode: (value) => value });
  const body = Uint8Array.of(1, 2);

  it("refuses to write what it would not measure again, and names its path", () => {
    const Chunk = struct({ size: uint8, body: raw((_, { size }) => size) });
    const chunks = [2, 99].map((size) => ({ size, body }));
    const error = new RangeError("Field chunks[1].body: Expected 99 bytes, as measure says, not 2");
    const File = struct({ chunks: array(Chunk, toEnd) });
    for (const type of [File, compile(File)]) assertRefused((target) => type.write(target, 0, { chunks }), error);
    const writer = new ByteWriter("LE");
    assert.throws(() => writer.write(File, { chunks }), error);
    assert.equal(writer.length, 0);
    assert.throws(() => raw(() => 1).encode(body), new RangeError("Expected 1 bytes, as measure says, not 2"));
  });

  it("is measured with the fields that follow it, as in a read", () => {
    const Trailed = struct({ body: raw((rest) => rest.length - 1), sum: uint8 });
    assert.equal(toHex(Trailed.encode({ body, sum: 3 })), "01 02 03");
    const Greedy = struct({ body: raw((rest) => rest.length), sum: uint8 });
    assert.throws(() => Greedy.encode({ body, sum: 3 }), /Field body: Expected 3 bytes, as measure says, not 2/);
  });
});
