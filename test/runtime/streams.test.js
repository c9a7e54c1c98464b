import assert from "node:assert/strict";
import { PassThrough, Readable } from "node:stream";
import { ReadableStream } from "node:stream/web";
import { describe, it } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { dataViewOver, fromHex } from "./support/sources.js";
import { cut, drain } from "./support/streams.js";

const { array, bytes, cstring, readStream, sized, struct, text, toEnd, uint16, uint16BE, uint32BE, uint8 } = runtime;
const { uleb128, until, variableField } = runtime;

const Message = struct({ id: uint8, name: text(uint8) });
const INPUT = fromHex("01 01 61 02 02 62 63");
const VALUES = [
  { id: 1, name: "a" },
  { id: 2, name: "bc" },
];

const measuredBy = (measure) => variableField({ measure, decode: (own) => own.length, encode: (value) => value });
const lineLength = (rest) => (rest.includes(0x0a) ? rest.indexOf(0x0a) : rest.length) + 1;

function webStream(pieces, cancel) {
  const pull = (controller) => (pieces.length > 0 ? controller.enqueue(pieces.shift()) : controller.close());
  return new ReadableStream({ pull, cancel });
}

describe("readStream", () => {
  it("reads a Node stream, a web stream or a list, with chunks of any kind of bytes", async () => {
    const [first, second] = [Uint8Array.from(INPUT.subarray(0, 4)), Uint8Array.from(INPUT.subarray(4))];
    const mixed = [first.buffer, new Uint8Array(0), dataViewOver(second)];
    for (const chunks of [Readable.from([first, second]), webStream([first, second]), mixed, cut(INPUT)]) {
      assert.deepEqual(await drain(Message, chunks), { values: VALUES });
    }
    assert.deepEqual(await drain(Message, []), { values: [] });
  });

  it("gives each value as soon as its last byte has come", async () => {
    const long = Buffer.from(`${"a".repeat(5000)}\n`);
    for (const [type, input] of [
      [Message, INPUT.subarray(0, 3)],
      [cstring("utf-16le"), fromHex("00 01 00 00")],
      [uleb128, fromHex("80 01")],
      [measuredBy(lineLength), fromHex("61 0a")],
      [measuredBy(lineLength), long],
    ]) {
      const open = new PassThrough({ objectMode: true });
      const values = readStream(type, open);
      for (let round = 0; round < 2; round++) {
        for (const piece of cut(input, [input.length - 1])) open.write(piece.slice());
        assert.deepEqual((await values.next()).value, type.read(input));
      }
      await values.return();
    }
  });

  it("counts the offset of an error from the start of the stream", async () => {
    const { values, fault } = await drain(Message, cut(INPUT.subarray(0, 6)));
    const message = "Field name: Out of range: offset 5, size 2, length 6";
    assert.deepEqual(values, [VALUES[0]]);
    assert.deepEqual(fault, { name: "RangeError", message, code: "short-input", path: "name", offset: 5 });
  });

  it("reads no byte twice, when they come one at a time", async () => {
    let reads = 0;
    const counted = { ...uint8, read: (source, offset) => (reads++, uint8.read(source, offset)) };
    const List = array(
      struct({ name: cstring(), last: counted }),
      until(({ last }) => last === 1),
    );
    const input = List.encode(
      Array.from({ length: 2000 }, (_, index) => ({ name: "ab", last: Number(index === 1999) })),
    );
    assert.deepEqual([(await drain(List, cut(input))).values[0].length, reads], [2000, 2000]);
  });

  it("does not measure a long field of the user's own anew for each byte", async () => {
    let calls = 0;
    const line = measuredBy((rest) => (calls++, lineLength(rest)));
    assert.deepEqual(await drain(line, cut(Buffer.from(`${"a".repeat(20_000)}\n`))), { values: [20_001] });
    assert.ok(calls < 4000, `${calls} calls`);
  });

  it("gives a field of the user's own the same size however the chunks are cut", async () => {
    const input = fromHex("00 03 0a 00 02");
    for (const [measure, values] of [
      [(rest) => rest.length, [5]],
      [(rest) => (rest.includes(0x0a) ? rest.indexOf(0x0a) + 1 : rest.length), [3, 2]],
      [(rest) => new DataView(rest.buffer, rest.byteOffset, rest.length).getUint16(0, false), [3, 2]],
    ]) {
      for (const size of [1, 2, 5]) assert.deepEqual(await drain(measuredBy(measure), cut(input, [size])), { values });
    }
  });

  it("never overwrites a value that shares its memory, nor holds all that it has read", async () => {
    const input = Uint8Array.from({ length: 200_000 }, (_, index) => index % 251);
    for (const size of [777, input.length]) {
      const { values } = await drain(bytes(1000, { copy: false }), cut(input, [size]));
      assert.ok(Buffer.concat(values).equals(input));
      assert.ok(values.every(({ buffer }) => buffer.byteLength < 40_000));
    }
  });

  it("refuses a length past the limit without asking for its bytes", async () => {
    function* chunks() {
      yield fromHex("00 00 00 00 01 00 00 00");
      assert.fail("It read on");
    }
    const { fault } = await drain(struct({ data: bytes(uint32BE) }), chunks());
    assert.deepEqual([fault.code, fault.path, fault.offset], ["bad-data", "data", 4]);
    assert.match(fault.message, /takes more than 16777216 bytes: raise maxValueSize/);
    const large = [fromHex("01 00 00 00"), new Uint8Array(2 ** 24)];
    assert.equal((await drain(bytes(uint32BE), large, { maxValueSize: Infinity })).values[0].length, 2 ** 24);
  });

  it("allows a value of just the limit, whatever ends it", async () => {
    for (const [type, digits] of [
      [bytes(4), "01 02 03 04"],
      [cstring(), "61 62 63 00"],
      [uleb128, "81 82 83 04"],
      [bytes(toEnd), "01 02 03 04"],
      [array(uint16BE, toEnd), "01 02 03 04"],
      [sized(uint8, uint8), "03 02 03 04"],
      [measuredBy(lineLength), "61 62 63 0a"],
      [measuredBy((rest) => rest.length), "61 62 63 0a"],
    ]) {
      for (const size of [1, 4]) {
        const within = (maxValueSize) => drain(type, cut(fromHex(digits), [size]), { maxValueSize });
        assert.deepEqual(await within(4), { values: [type.read(fromHex(digits))] });
        for (const limit of [2, 3]) assert.match((await within(limit)).fault.message, /takes more than \d bytes/);
      }
    }
  });

  it("limits depth, and cannot loop on a value that takes no bytes", async () => {
    const Nest = array(() => Nest, uint8);
    assert.match((await drain(Nest, [new Uint8Array(999).fill(1)])).fault.message, /more than 256 deep/);
    assert.match((await drain(struct({}), [INPUT])).fault.message, /takes no bytes/);
    const { values, fault } = await drain(array(bytes(0), uint16BE), [fromHex("9c 40 9c 40")]);
    assert.deepEqual(
      [values.length, fault.message],
      [1, "Field [0]: More than 65536 elements take no bytes, at offset 4"],
    );
  });

  it("closes the stream when the loop is left, and passes on the stream's own error", async () => {
    let isCancelled = false;
    const [node, web] = [Readable.from([INPUT, INPUT]), webStream([INPUT, INPUT, INPUT], () => (isCancelled = true))];
    for (const stream of [node, web]) for await (const value of readStream(Message, stream)) if (value) break;
    assert.deepEqual([node.destroyed, isCancelled, web.locked], [true, true, false]);

    async function* failing() {
      yield INPUT.subarray(0, 4);
      throw new RangeError("Reset");
    }
    const { values, fault } = await drain(Message, failing());
    assert.deepEqual([values, fault.message, fault.code], [[VALUES[0]], "Reset", undefined]);
  });

  it("says what is wrong with its arguments", async () => {
    assert.throws(() => readStream(uint16, []), /No byte order/);
    assert.throws(() => readStream(bytes("n"), []), /only inside a struct/);
    assert.throws(() => readStream(uint8, INPUT), /must be a stream or a list of byte arrays/);
    assert.throws(() => readStream(uint8, [], { limit: 1 }), /takes maxValueSize/);
    assert.throws(() => readStream(uint8, [], { maxValueSize: "1" }), /maxValueSize must be an integer/);
    assert.match((await drain(uint8, Readable.from(["a"]))).fault.message, /open the stream with no encoding/);
  });
});
