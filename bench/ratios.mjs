import { execFileSync } from "node:child_process";
import { join } from "node:path";

export const root = join(import.meta.dirname, "..");

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The number that a new Node process prints. */
export function inNewProcess(...args) {
  return Number(execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" }));
}

export function print(label, ratio, target) {
  const verdict = target === undefined ? "" : `  target ${target}${ratio > target ? "  MISSED" : ""}`;
  console.log(`  ${label.padEnd(44)} ${ratio.toFixed(2).padStart(6)}${verdict}`);
}
