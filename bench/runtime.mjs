import { cpus } from "node:os";

await import("../runtime/build.mjs");
const { scalarRows } = await import("./runtime/scalars.mjs");
const { bulkRows } = await import("./runtime/bulk.mjs");
const { recordRows } = await import("./runtime/records.mjs");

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
// The scalars go first, so that the records too run on helpers that have seen every type of source.
for (const rows of [scalarRows, bulkRows, recordRows]) {
  for (const { work, peer, ours, theirs, target } of rows()) {
    const ratio = ours / theirs;
    const verdict = target === undefined ? [] : [target.toFixed(1), ratio <= target ? "met" : "MISSED"];
    printLine(work, peer, duration(ours), duration(theirs), ratio.toFixed(2), ...verdict);
  }
}
