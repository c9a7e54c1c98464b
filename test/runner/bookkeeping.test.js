import fc from "fast-check";
import { expect, test } from "vitest";
import { Origins } from "../../runner/src/watch/origins";
import { Reader } from "../../runner/src/watch/readers";

const SEEDED = { seed: 23, numRuns: 200 };

test("origins are those of a table with an entry for each byte", () => {
  const write = fc.record({ start: fc.nat(24), length: fc.integer({ min: 1, max: 8 }), at: fc.option(fc.nat(32)) });
  const property = fc.property(fc.array(write, { maxLength: 12 }), (writes) => {
    const [origins, table] = [new Origins(), new Array(32).fill(-1)];
    for (const { start, length, at } of writes) {
      if (at === null) origins.replace(start, start + length, []);
      else origins.fill(start, length, at);
      for (let step = 0; step < length; step++) table[start + step] = at === null ? -1 : at + step;
      expect(table.map((_, index) => origins.find(index, 1))).toEqual(table);
    }
  });
  fc.assert(property, SEEDED);
});

test("the stretches of a cold place count each read, and cover it", () => {
  const run = fc.record({ start: fc.nat(5000), stride: fc.integer({ min: -3, max: 12 }), count: fc.nat(50) });
  const property = fc.property(fc.array(run, { maxLength: 6 }), (runs) => {
    const offsets = runs.flatMap(({ start, stride, count }) =>
      Array.from({ length: count }, (_, step) => 200 + start + step * stride),
    );
    const reader = new Reader();
    for (const at of offsets) reader.pass(at, 2);
    const { stretches } = reader;

    expect(stretches.reduce((sum, { count }) => sum + count, 0)).toBe(offsets.length);
    expect(offsets.filter((at) => !stretches.some(({ low, end }) => low <= at && at + 2 <= end))).toEqual([]);
    for (const { low, high, count, stride } of stretches.filter(({ stride }) => stride !== undefined))
      expect(high - low).toBe((count - 1) * stride);
  });
  fc.assert(property, SEEDED);
});

test("scattered reads take a bounded number of stretches", () => {
  const reader = new Reader();
  for (let step = 0; step < 50_000; step++) reader.pass((step * 7_368_787) % 1e9, 4);
  expect(reader.stretches.length).toBeLessThanOrEqual(1000);
});
