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
const CONFIGS = { bare: configWith({}), recommended: configWith(plugin.configs.recommended.rules) };
const ROUNDS = 4;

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

/** Each file is timed both ways in turn, and keeps its best time, since noise only ever adds. */
async function timeRatio(sources) {
  const totals = { bare: 0, recommended: 0 };
  for (const source of sources) {
    const best = { bare: Infinity, recommended: Infinity };
    for (let round = 0; round < ROUNDS; round++) {
      for (const config of round % 2 === 0 ? ["bare", "recommended"] : ["recommended", "bare"]) {
        best[config] = Math.min(best[config], await timed(source, config));
      }
    }
    for (const config of Object.keys(totals)) totals[config] += best[config];
  }
  return totals.recommended / totals.bare;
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
  const [bare, recommended] = Object.keys(CONFIGS).map((config) =>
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
  return Array.from({ length: 9 }, () => inNewProcess("-e", script)).toSorted((a, b) => a - b)[4];
}

function bestTime(code) {
  const run = () => {
    const start = performance.now();
    new Linter().verify(code, CONFIGS.recommended, "large.js");
    return performance.now() - start;
  };
  return Math.min(run(), run(), run(), run());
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
  console.log(
    `  ${label.padEnd(44)} ${ratio.toFixed(2).padStart(6)}  target ${target}${ratio > target ? "  MISSED" : ""}`,
  );
}

if (process.argv[2] === "--peak") {
  for (const source of PACKAGES.flatMap(sourcesOf)) await lint(source, process.argv[3]);
  console.log(process.resourceUsage().maxRSS);
} else if (process.argv[2] === "--held") {
  console.log(heapHeldBy(LARGE_PROGRAMS[process.argv[3]], Number(process.argv[4])));
} else {
  console.log("`recommended` against no rules");
  print("time, real packages", await timeRatio(PACKAGES.flatMap(sourcesOf)), 1.1);
  print("time, code with no binary handling", await timeRatio(ordinarySources()), 1.03);
  print("peak memory, real packages", peakMemoryRatio(), 1.2);
  print("loading the plugin, against ESLint's start", loadRatio(), 0.1);
  console.log("Ten times the input");
  for (const [name, program] of Object.entries(LARGE_PROGRAMS)) {
    const growth = (cost) => {
      const small = cost(400);
      return cost(4000) / small;
    };
    print(
      `time, ${name}`,
      growth((size) => bestTime(program(size))),
      12,
    );
    print(
      `memory, ${name}`,
      growth((size) => inNewProcess("--expose-gc", import.meta.filename, "--held", name, String(size))),
      12,
    );
  }
}
