import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "vitest";
import { compile } from "../../runtime/src/compile.ts";
import { array, bits, bytes, padding, struct, uint8 } from "../../runtime/src/index.ts";
import { check, fromHex, toHex } from "./support/sources.js";

const Row = struct({ id: uint8 });
const PARTS = {
  records: Row,
  "compiled records": compile(Row),
  "nested records": struct({ inner: Row }),
  arrays: array(Row, 1),
  "bit fields": bits(uint8, "msb-first", { high: 4, low: 4 }),
  bytes: bytes(1),
};

function rowsOver(hex, part = Row) {
  const memory = fromHex(hex);
  return { memory, rows: array(part, memory.length / part.size).view(memory) };
}

for (const [name, part] of Object.entries(PARTS)) {
  describe(`${name} in a view`, () => {
    it("swap as elements, as members and between buffers", () => {
      const { memory, rows } = rowsOver("01 02", part);
      [rows[0], rows[1]] = [rows[1], rows[0]];
      assert.equal(toHex(memory), "02 01");

      const pair = struct({ a: part, b: part }).view(memory);
      for (const expected of ["01 02", "02 01"]) {
        [pair.a, pair.b] = [pair.b, pair.a];
        assert.equal(toHex(memory), expected);
      }

      const other = rowsOver("09", part);
      [rows[0], other.rows[0]] = [other.rows[0], rows[0]];
      assert.deepEqual([toHex(memory), toHex(other.memory)], ["09 01", "02"]);
    });

    it("end up as the objects of a plain array do, after any moves", () => {
      const index = fc.nat(3);
      const move = fc.oneof(
        fc.tuple(index, index).map(
          ([i, j]) =>
            (rows) =>
              ([rows[i], rows[j]] = [rows[j], rows[i]]),
        ),
        fc.tuple(index, index).map(
          ([i, j]) =>
            (rows) =>
              (rows[i] = rows[j]),
        ),
        fc.tuple(index, index).map(
          ([i, j]) =>
            (rows) =>
              ([rows[i], rows[j]] = [part.read(fromHex("09")), rows[i]]),
        ),
        fc.constantFrom(
          (rows) => [...rows].forEach((row, at) => (rows[(at + 1) % 4] = row)),
          (rows) => Array.prototype.reverse.call(rows),
          (rows) => {
            const [first] = rows;
            rows.copyWithin(0, 1)[3] = first;
          },
        ),
      );
      check(
        fc.property(fc.array(move), (moves) => {
          const { memory, rows } = rowsOver("01 02 03 04", part);
          const plain = array(part, 4).read(memory);
          for (const apply of moves) [rows, plain].forEach((target) => apply(target));
          assert.deepEqual(memory, array(part, 4).encode(plain));
        }),
        40,
      );
    });
  });
}

describe("a part of a view", () => {
  it("swaps with one at another depth, and from inside a plain value", () => {
    const { memory, rows } = rowsOver("01 02 03 04", struct({ a: Row, b: Row }));
    [rows[0].a, rows[1].b] = [rows[1].b, rows[0].a];
    assert.equal(toHex(memory), "04 02 03 01");
    [rows[0], rows[1]] = [{ ...rows[1] }, { ...rows[0] }];
    assert.equal(toHex(memory), "03 01 04 02");
  });

  it("still reads and writes its own bytes after it is replaced", () => {
    const { memory, rows } = rowsOver("01 02");
    const [first] = rows;
    rows[0] = rows[1];
    assert.equal(first.id, 2);
    first.id = 7;
    assert.equal(toHex(memory), "07 02");
  });

  it("is assigned with the changes made to it, also to itself", () => {
    const { memory, rows } = rowsOver("01 ee 02 ee", struct({ id: uint8, gap: padding(1) }));
    const [first] = rows;
    for (let round = 0; round < 2; round++) {
      first.id += 2;
      rows[0] = first;
    }
    rows[1] = first;
    assert.equal(toHex(memory), "05 00 05 00");
  });

  it("is refused as a value where it could mean either of two records", () => {
    const { memory, rows } = rowsOver("01 02 03");
    const [first] = rows;
    rows[0] = rows[1];
    first.id++;
    assert.throws(() => (rows[1] = first), /^TypeError: Field \[1\]: The value was taken from \[0\], which has since/);
    assert.equal(toHex(memory), "03 02 03");
  });
});
