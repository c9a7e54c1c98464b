import assert from "node:assert/strict";
import { inspect } from "node:util";
import { describe, it } from "vitest";
import { array, bytes, padding, struct, uint16BE, uint8 } from "../../runtime/src/index.ts";
import { fromHex, toHex } from "./support/sources.js";

const Point = struct({ x: uint8, y: uint8 });
const Path = struct({
  count: uint16BE,
  gap: padding(1),
  id: bytes(1),
  origin: Point,
  points: array(Point, 2),
  levels: array(uint8, 3),
});

function viewOfPath() {
  const memory = fromHex("ee 00 ff ee 09 01 02 03 04 05 06 1e 0a 14");
  return { memory, path: Path.view(memory, 1) };
}

describe("a view", () => {
  it("writes through at every depth, and touches nothing else", () => {
    const { memory, path } = viewOfPath();
    path.count++;
    path.id[0] = 0xaa;
    path.origin.y = 0xbb;
    path.points[1].x = 0xcc;
    path.levels[2] += 1;
    assert.equal(toHex(memory), "ee 01 00 ee aa 01 bb 03 04 cc 06 1e 0a 15");
  });

  it("sees later changes to the bytes", () => {
    const { memory, path } = viewOfPath();
    const { origin, levels } = path;
    memory.fill(1);
    assert.deepEqual([path.count, origin.x, levels[0]], [257, 1, 1]);
  });

  it("takes whole parts, even ones that are views of the same bytes", () => {
    const { memory, path } = viewOfPath();
    path.origin = path.points[1];
    path.points = [path.points[1], path.points[0]];
    path.levels = Uint8Array.of(1, 2, 3);
    assert.equal(toHex(memory), "ee 00 ff ee 09 05 06 05 06 03 04 01 02 03");
  });

  it("names the whole path of a value that does not fit, and changes nothing", () => {
    const { memory, path } = viewOfPath();
    assert.throws(
      () => (path.points[1].y = 256),
      new RangeError("Field points[1].y: 256 does not fit in 8 unsigned bits"),
    );
    assert.throws(() => (path.origin = { x: 9, y: -1 }), /Field origin.y: /);
    assert.throws(() => (path.levels[0] = 0.5), /Field levels\[0\]: 0.5 is not/);
    for (const index of [3, -1]) assert.throws(() => (path.levels[index] = 0), /The array has 3 elements/);
    assert.throws(() => (path.cuont = 1), TypeError);
    assert.throws(() => (path.levels.length = 0), TypeError);
    assert.deepEqual(memory, viewOfPath().memory);
  });

  it("throws for bytes whose buffer is detached, as for any other field", () => {
    const { memory, path } = viewOfPath();
    structuredClone(memory.buffer, { transfer: [memory.buffer] });
    assert.throws(() => path.id, new RangeError("Field id: Out of range: offset 4, size 1, length 0"));
    assert.throws(() => path.count, /^RangeError: Field count: Out of range/);
  });

  it("spreads, serialises and prints as its values", () => {
    const { memory, path } = viewOfPath();
    assert.deepEqual(Object.keys(path), ["count", "id", "origin", "points", "levels"]);
    assert.equal(JSON.stringify(path), JSON.stringify(Path.read(memory, 1)));
    assert.equal(inspect(path), inspect(Path.read(memory, 1)));
  });

  it("has arrays that work as arrays", () => {
    const { levels } = viewOfPath().path;
    assert.ok(Array.isArray(levels));
    assert.deepEqual(Object.entries(levels), [
      ["0", 30],
      ["1", 10],
      ["2", 20],
    ]);
    assert.deepEqual(
      levels.map((level) => level / 10),
      [3, 1, 2],
    );
    assert.deepEqual([levels.length, levels.at(-1), levels[3], levels.indexOf(10)], [3, 20, undefined, 1]);
    assert.deepEqual([...levels.fill(7, 1)], [30, 7, 7]);
  });

  it("sorts and reverses records without mixing them up, and cannot change a length", () => {
    const { memory, path } = viewOfPath();
    assert.equal(path.points.reverse(), path.points);
    path.levels.sort((a, b) => a - b);
    for (const method of ["push", "pop", "shift", "unshift"]) {
      assert.throws(() => path.levels[method](1), /Field levels: Expected 3 elements/);
    }
    assert.equal(toHex(memory), "ee 00 ff ee 09 01 02 05 06 03 04 0a 14 1e");
  });
});
