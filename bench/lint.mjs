// What the plugin costs ESLint, as ratios against ESLint with the same parser and no rules.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Linter } from "eslint";
import plugin from "../dist/index.js";
import { configWith } from "../test/real-code/lint-source.js";
import { PACKAGES, sourcesOf } from "../test/real-code/packages.js";
import { LARGE_PROGRAMS } from "../test/support/large-programs.js";

const root = join(import.meta.dirname, "..");
const CONFIGS = { bare: configWith({}), recommended: configWith(plugin.configs.recommended.rules) };
const ROUNDS = 5;

const linter = new Linter();
const lint = ({ code, path }, config) => linter.verify(code, CONFIGS[config], basename(path));

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Each file is timed both ways in turn, and keeps its best time, since noise only ever adds. */
function timeRatio(sources) {
  const totals = { bare: 0, recommended: 0 };
  for (const source of sources) {
    const best = { bare: Infinity, recommended: Infinity };
    for (let round = 0; round < ROUNDS; round++) {
      for (const config of round % 2 === 0 ? ["bare", "recommended"] : ["recommended", "bare"]) {
        best[config] = Math.min(
          best[config],
          timed(() => lint(source, config)),
        );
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

/** The best time of a few runs, and the heap that the linted file holds on to. */
function costOf(code) {
  const source = { code, path: "large.js" };
  const time = Math.min(...[1, 2, 3].map(() => timed(() => lint(source, "recommended"))));
  globalThis.gc();
  const held = process.memoryUsage().heapUsed;
  lint({ code: "", path: "empty.js" }, "recommended");
  globalThis.gc();
  return { time, memory: held - process.memoryUsage().heapUsed };
}

function print(label, ratio, target) {
  console.log(
    `  ${label.padEnd(44)} ${ratio.toFixed(2).padStart(6)}  target ${target}${ratio > target ? "  MISSED" : ""}`,
  );
}

if (process.argv[2] === "--peak") {
  for (const source of PACKAGES.flatMap(sourcesOf)) lint(source, process.argv[3]);
  console.log(process.resourceUsage().maxRSS);
} else {
  console.log("`recommended` against no rules");
  print("time, real packages", timeRatio(PACKAGES.flatMap(sourcesOf)), 1.1);
  print("time, code with no binary handling", timeRatio(ordinarySources()), 1.03);
  print("peak memory, real packages", peakMemoryRatio(), 1.2);
  print("loading the plugin, against ESLint's start", loadRatio(), 0.1);
  console.log("Ten times the input");
  for (const [name, program] of Object.entries(LARGE_PROGRAMS)) {
    const [small, large] = [400, 4000].map((size) => costOf(program(size)));
    print(`time, ${name}`, large.time / small.time, 12);
    print(`memory, ${name}`, large.memory / small.memory, 12);
  }
}
