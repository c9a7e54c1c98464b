// Usage: node bench/runtime.mjs [scalars] [bulk] [records] [png] [tagged]
import { cpus } from "node:os";

await import("../runtime/build.mjs");
const { scalarRows } = await import("./runtime/scalars.mjs");
const { bulkRows } = await import("./runtime/bulk.mjs");
const { recordRows } = await import("./runtime/records.mjs");
const { pngRows } = await import("./runtime/png.mjs");
const { taggedRows } = await import("./runtime/tagged.mjs");

// The scalars go first, so that the records too run on helpers that have seen every type of source.
const GROUPS = { scalars: scalarRows, bulk: bulkRows, records: recordRows, png: pngRows, tagged: taggedRows };
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);
const unknown = wanted.find((name) => !Object.hasOwn(GROUPS, name));
if (unknown) throw new Error(`There is no group "${unknown}". The groups are ${Object.keys(GROUPS).join(", ")}.`);

const COLUMN_WIDTHS = [46, 17, 9, 9, 6, 6, 0];

function printLine(...cells) {
  console.log(
    cells
      .map((cell, column) => cell.padEnd(COLUMN_WIDTHS[column]))
      .join("  ")
      .trimEnd(),
  );
}

function duration(milliseconds) {
  return milliseconds < 1e-3 ? `${(milliseconds * 1e6).toFixed(1)} ns` : `${(milliseconds * 1e3).toFixed(1)} µs`;
}

console.log(`Runtime, on Node ${process.version} and ${cpus()[0]?.model ?? "an unknown CPU"}\n`);
printLine("work", "peer", "ours", "peer's", "ratio", "target");
for (const name of wanted) {
  for (const { work, peer, ours, theirs, target } of GROUPS[name]()) {
    const ratio = ours / theirs;
    const verdict = target === undefined ? [] : [target.toFixed(1), ratio <= target ? "met" : "MISSED"];
    printLine(work, peer, duration(ours), duration(theirs), ratio.toFixed(2), ...verdict);
  }
}
