// What the plugin costs ESLint, as ratios against ESLint with the same parser and no rules.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ESLint, Linter } from "eslint";
import plugin from "../dist/index.js";
import { configWith } from "../test/real-code/lint-source.js";
import { PACKAGES, sourcesOf } from "../test/real-code/packages.js";
import { LARGE_PROGRAMS } from "../test/support/large-programs.js";

const root = join(import.meta.dirname, "..");
const PRESET = plugin.configs.recommended.rules;
const emptyRules = Object.entries(plugin.rules).map(([name, { meta }]) => [name, { meta, create: () => ({}) }]);
const CONFIGS = {
  bare: configWith({}),
  // What ESLint itself charges for having this many rules on.
  empty: configWith(PRESET, { rules: Object.fromEntries(emptyRules) }),
  recommended: configWith(PRESET),
};
const NAMES = Object.keys(CONFIGS);
const ROUNDS = 6;
const [SMALL, LARGE] = [400, 4000];

// One ESLint object for all files, as in a real run, so that the config is validated once.
const engines = Object.fromEntries(
  Object.entries(CONFIGS).map(([name, overrideConfig]) => [
    name,
    new ESLint({ cwd: root, overrideConfigFile: true, overrideConfig }),
  ]),
);
const lint = ({ code, path }, config) => engines[config].lintText(code, { filePath: basename(path) });

async function timed(source, config) {
  const start = performance.now();
  await lint(source, config);
  return performance.now() - start;
}

/** Each file is timed each way in turn, and keeps its best time, since noise only ever adds. */
async function timeRatios(sources) {
  const totals = Object.fromEntries(NAMES.map((name) => [name, 0]));
  for (const source of sources) {
    const best = Object.fromEntries(NAMES.map((name) => [name, Infinity]));
    for (let round = 0; round < ROUNDS; round++) {
      for (const turn of NAMES.keys()) {
        const config = NAMES[(round + turn) % NAMES.length];
        best[config] = Math.min(best[config], await timed(source, config));
      }
    }
    for (const config of NAMES) totals[config] += best[config];
  }
  return { recommended: totals.recommended / totals.bare, empty: totals.empty / totals.bare };
}

function ordinarySources() {
  const folder = join(root, "node_modules/eslint/lib/rules");
  const names = readdirSync(folder).filter((name) => name.endsWith(".js"));
  return names.map((path) => ({ path, code: readFileSync(join(folder, path), "utf8") }));
}

function inNewProcess(...args) {
  return Number(execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" }));
}

function peakMemoryRatio() {
  const [bare, recommended] = ["bare", "recommended"].map((config) =>
    Math.min(...[1, 2].map(() => inNewProcess(import.meta.filename, "--peak", config))),
  );
  return recommended / bare;
}

function loadRatio() {
  const script = `
    const start = performance.now();
    const { ESLint } = require("eslint");
    new ESLint({ overrideConfigFile: true }).lintText("x;").then(() => {
      const started = performance.now();
      require("./dist/index.cjs");
      console.log((performance.now() - started) / (started - start));
    });`;
  return median(Array.from({ length: 21 }, () => inNewProcess("-e", script)));
}

/** The small program is linted ten times over, so that both sizes do the same work between garbage collections. */
function timeGrowth(program) {
  const time = (size) => {
    const code = program(size);
    const start = performance.now();
    for (let lines = 0; lines < LARGE; lines += size) new Linter().verify(code, CONFIGS.recommended, "large.js");
    return (performance.now() - start) * size;
  };
  const rounds = Array.from({ length: 7 }, () => time(LARGE) / time(SMALL));
  return median(rounds);
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The heap that a file's tree and analysis take up. It needs a process that has seen no other large file. */
function heapHeldBy(program, size) {
  const linter = new Linter();
  const heapAfter = (code) => {
    linter.verify(code, CONFIGS.recommended, "large.js");
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  const before = heapAfter(program(8));
  return heapAfter(program(size)) - before;
}

function print(label, ratio, target) {
  const verdict = target === undefined ? "" : `  target ${target}${ratio > target ? "  MISSED" : ""}`;
  console.log(`  ${label.padEnd(44)} ${ratio.toFixed(2).padStart(6)}${verdict}`);
}

if (process.argv[2] === "--peak") {
  for (const source of PACKAGES.flatMap(sourcesOf)) await lint(source, process.argv[3]);
  console.log(process.resourceUsage().maxRSS);
} else if (process.argv[2] === "--held") {
  console.log(heapHeldBy(LARGE_PROGRAMS[process.argv[3]], Number(process.argv[4])));
} else {
  console.log("`recommended` against no rules");
  for (const [label, sources, target] of [
    ["real packages", PACKAGES.flatMap(sourcesOf), 1.1],
    ["code with no binary handling", ordinarySources(), 1.03],
  ]) {
    const { recommended, empty } = await timeRatios(sources);
    print(`time, ${label}`, recommended, target);
    print("  the same with rules that do nothing", empty);
  }
  print("peak memory, real packages", peakMemoryRatio(), 1.2);
  print("loading the plugin, against ESLint's start", loadRatio(), 0.1);
  console.log("Ten times the input");
  for (const [name, program] of Object.entries(LARGE_PROGRAMS)) {
    const held = (size) => inNewProcess("--expose-gc", import.meta.filename, "--held", name, String(size));
    print(`time, ${name}`, timeGrowth(program), 12);
    print(`memory, ${name}`, held(LARGE) / held(SMALL), 12);
  }
}
