import { beforeAll, expect, it } from "vitest";
import { checkSeed } from "./check.js";

const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0);
const SEEDS = Number(process.env.SEEDS ?? 300);

/** Seeds past the usual ones, each of which stands for a kind of fault. */
const RARE_SEEDS = [
  425, 1239, 1309, 1909, 3561, 4897, 5173, 5772, 5909, 6232, 7035, 7405, 8771, 8825, 10225, 10469, 10816, 11780, 12531,
  12695, 16541, 17613,
];

/** Of each kind, only this many of the shortest programs are shown. */
const SHOWN = 3;

const faults = [];
const counts = {};

function faultsOf(kind) {
  const found = faults.filter((fault) => fault.kind === kind).sort((a, b) => a.code.length - b.code.length);
  const shown = found.slice(0, SHOWN).map(({ seed, detail, code }) => `FIRST_SEED=${seed} SEEDS=1\n${code}\n${detail}`);
  return [found.length, `${found.length} faults\n\n${shown.join("\n\n")}\n`];
}

beforeAll(() => {
  const count = (name) => (counts[name] = (counts[name] ?? 0) + 1);
  const seeds = Array.from({ length: SEEDS }, (_, index) => FIRST_SEED + index);
  for (const seed of process.env.SEEDS ? seeds : [...seeds, ...RARE_SEEDS]) faults.push(...checkSeed(seed, count));
  if (process.env.SEEDS) console.table(counts);
}, 0);

it.each([
  ["no rule throws, and no message counts in fractions", "error", "reports"],
  ["every witness is true when the program is run on it", "witness", "true witnesses"],
  ["every fix and suggestion parses and keeps comments", "edit", "edits"],
  ["every autofix keeps the contract", "contract", "fixed programs"],
])("%s", (_, kind, checked) => {
  const [count, description] = faultsOf(kind);
  expect(count, description).toBe(0);
  expect(counts[checked] ?? 0).toBeGreaterThanOrEqual(Math.floor(SEEDS / 20));
});
