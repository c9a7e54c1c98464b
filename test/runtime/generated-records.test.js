import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "vitest";
import { compile } from "../../runtime/src/compile.ts";
import { array, ByteReader, ByteWriter, struct, toEnd } from "../../runtime/src/index.ts";
import { recordCases } from "./support/generated-records.js";
import { check, dataViewOver } from "./support/sources.js";
import { cut, drain, faultOf } from "./support/streams.js";

const change = fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(0, 0x7f, 0x80, 0xff), fc.nat(255)));

/** A region may be longer than its field, and then its length does not fit the value. */
const LEFT_OVER = /Expected \d+ bytes, as .* says/;

function outcomeOf(read) {
  try {
    return { value: read() };
  } catch (error) {
    assert.ok(error instanceof RangeError, error);
    assert.match(error.message, new RegExp(`offset ${error.offset}\\b`));
    assert.ok(error.path === "" || error.message.startsWith(`Field ${error.path}: `));
    assert.match(error.code, /^(?:short-input|bad-data)$/);
    return faultOf(error);
  }
}

/** Both forms must give the same value, or the same RangeError. */
function readBothWays(type, bytes) {
  const outcome = outcomeOf(() => type.read(bytes));
  assert.deepEqual(
    outcomeOf(() => compile(type).read(bytes)),
    outcome,
  );
  return outcome;
}

function assertWritesBack(type, value) {
  let written;
  try {
    written = type.encode(value);
  } catch (error) {
    return assert.match(error.message, LEFT_OVER);
  }
  assert.deepEqual(type.read(written), value);
}

/** What a stream must give: the values of a cursor, and then its error. */
function readInTurn(type, bytes) {
  const [reader, values] = [new ByteReader(bytes, "LE"), []];
  while (reader.remaining > 0) {
    const { value, ...fault } = outcomeOf(() => type.read(bytes, reader.offset));
    if (!value) return { values, fault };
    values.push(reader.read(type));
  }
  return { values };
}

describe("a generated record, plain and compiled", () => {
  it("writes the bytes of its model, and reads them back, alone and through the cursors", () => {
    check(
      fc.property(recordCases, ({ field, order, value, abridged, bytes }) => {
        const shifted = Uint8Array.of(0xee, 0xee, 0xee, ...bytes).subarray(1);
        for (const record of [field, compile(field)]) {
          const type = record.withOrder(order);
          assert.deepEqual([type.encode(value), type.encode(abridged)], [bytes, bytes]);
          assert.deepEqual(type.read(bytes.slice().buffer), value);
          assert.deepEqual(type.read(dataViewOver(shifted), 2), value);
          assert.equal(type.write(new Uint8Array(shifted.length), 2, value), bytes.length);
          assert.equal("view" in type, type.size === bytes.length);

          const writer = new ByteWriter(order, 1);
          writer.writeUint16(0xeeee);
          writer.write(record, value);
          assert.deepEqual(writer.toBytes(), shifted);
          const reader = new ByteReader(Buffer.from(shifted), order);
          reader.skip(2);
          assert.deepEqual([reader.peek(record), reader.read(record), reader.remaining], [value, value, 0]);
        }
      }),
      300,
    );
  });

  it("is read once by generated code", () => {
    check(
      fc.property(recordCases, ({ field, order, value, bytes, runsToEnd }) => {
        let reads = 0;
        const probe = { size: 0, alignment: 1, read: () => void reads++, write() {} };
        const Probed = compile(struct({ probe, record: field }, { order }));
        assert.deepEqual([Probed.read(bytes).record, reads], [value, 1]);
        if (runsToEnd) return;
        // An array this long is read through a DataView.
        const values = Array(Math.ceil(600 / bytes.length)).fill(value);
        const Many = compile(struct({ probe, values: array(field, toEnd) }, { order }));
        assert.deepEqual([Many.read(Many.encode({ values })).values, reads], [values, 2]);
      }),
      100,
    );
  });

  it("refuses every truncation, unless it runs to the end", () => {
    check(
      fc.property(recordCases, fc.array(fc.nat(), { minLength: 3 }), ({ field, order, bytes, runsToEnd }, cuts) => {
        const type = field.withOrder(order);
        for (const cut of [bytes.length - 1, ...cuts]) {
          const { code } = readBothWays(type, bytes.subarray(0, cut % bytes.length));
          assert.ok(runsToEnd || code === "short-input");
        }
      }),
      150,
    );
  });

  it("gives a value that it can write again, or a RangeError, for mutated bytes", () => {
    check(
      fc.property(recordCases, fc.array(change, { minLength: 4 }), ({ field, order, bytes }, changes) => {
        const type = field.withOrder(order);
        const mutated = bytes.slice();
        for (const [index, byte] of changes) {
          mutated[index % mutated.length] = byte;
          const { value } = readBothWays(type, mutated);
          if (value) assertWritesBack(type, value);
        }
      }),
      150,
    );
  });

  it("is read from a stream as from its bytes, however they are cut, truncated or mutated", async () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
    await check(
      fc.asyncProperty(recordCases, sizes, change, async ({ field, order, bytes }, sizes, [index, byte]) => {
        const type = field.withOrder(order);
        const twice = Uint8Array.of(...bytes, ...bytes);
        const mutated = twice.map((old, at) => (at === index % twice.length ? byte : old));
        for (const input of [twice, twice.subarray(0, index % twice.length), mutated]) {
          const expected = readInTurn(type, input);
          assert.deepEqual(await drain(type, cut(input), { maxValueSize: Infinity }), expected);
          assert.deepEqual(await drain(compile(type), cut(input, sizes), { maxValueSize: Infinity }), expected);
        }
      }),
      100,
    );
  });
});
