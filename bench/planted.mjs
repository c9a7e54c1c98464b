// Plants bugs in the real packages, and counts those that `recommended` reports.
import { basename } from "node:path";
import { Linter } from "eslint";
import plugin from "../dist/index.js";
import { configWith, lintSource } from "../test/real-code/lint-source.js";
import { PACKAGES, sourcesOf } from "../test/real-code/packages.js";
import { isHarmless } from "./planted/harmless.mjs";
import { MUTATIONS } from "./planted/mutations.mjs";

const TARGET = 0.9;
// A word on the command line picks the kinds whose names contain it.
const KINDS = Object.keys(MUTATIONS).filter((kind) => kind.includes(process.argv[2] ?? ""));
const { rules } = plugin.configs.recommended;

function functionAround(node) {
  return !node.parent || node.type.includes("Function") ? node : functionAround(node.parent);
}

/** Bugs of one kind in different functions are planted together, which spares linting a large file for each. */
function inRounds(plants) {
  const rounds = [];
  for (const plant of plants) {
    const round = rounds.find((others) => others.every(({ kind, host }) => kind === plant.kind && host !== plant.host));
    if (round) round.push(plant);
    else rounds.push([plant]);
  }
  return rounds;
}

/** Every line keeps its number. */
function withPlants(code, plants) {
  const lineCount = (text) => text.split("\n").length;
  return plants
    .toSorted((a, b) => b.range[0] - a.range[0])
    .reduce((text, { range: [start, end], replacement }) => {
      const padding = "\n".repeat(Math.max(0, lineCount(text.slice(start, end)) - lineCount(replacement)));
      return text.slice(0, start) + replacement + padding + text.slice(end);
    }, code);
}

function plantsIn({ spec, code, path }) {
  const plants = [];
  const text = (node) => code.slice(...node.range);
  const visit = (node) => {
    for (const kind of KINDS) {
      const [range, replacement] = MUTATIONS[kind](node, text) || [];
      if (range && !isHarmless(kind, `${spec} ${path}:${node.loc.start.line}`))
        plants.push({ kind, loc: node.loc, host: functionAround(node), range, replacement });
    }
  };
  const create = () => ({ BinaryExpression: visit, CallExpression: visit, NewExpression: visit });
  new Linter().verify(
    code,
    [...configWith({ "plant/find": "error" }), { plugins: { plant: { rules: { find: { create } } } } }],
    basename(path),
  );
  return plants;
}

const rulesAt = (messages, { start, end }) =>
  messages.filter(({ line, endLine }) => line <= end.line && endLine >= start.line).map(({ ruleId }) => ruleId);

const tallies = new Map(KINDS.map((kind) => [kind, { planted: 0, caught: 0, missed: [] }]));
for (const source of PACKAGES.flatMap(sourcesOf)) {
  const plants = plantsIn(source);
  const existing = plants.length > 0 ? lintSource(source, rules) : [];
  for (const round of inRounds(plants)) {
    const messages = lintSource({ ...source, code: withPlants(source.code, round) }, rules);
    for (const { kind, loc } of round) {
      const before = rulesAt(existing, loc);
      const after = rulesAt(messages, loc);
      const count = (list, rule) => list.filter((each) => each === rule).length;
      const tally = tallies.get(kind);
      tally.planted++;
      if (after.some((rule) => count(after, rule) > count(before, rule))) tally.caught++;
      else tally.missed.push(`${source.spec} ${source.path}:${loc.start.line}`);
    }
  }
}

console.log(`Planted bugs caught (target ${TARGET * 100}%)`);
for (const [kind, { planted, caught, missed }] of tallies) {
  const verdict = caught >= TARGET * planted ? "" : "  MISSED";
  console.log(`  ${kind.padEnd(32)} ${caught} of ${planted} (${Math.round((100 * caught) / planted)}%)${verdict}`);
  for (const place of missed) console.log(`      not caught: ${place}`);
}
