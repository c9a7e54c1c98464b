// What a user waits for: whole processes on one thread, against ESLint with no rules.
// ROUNDS=1 is quicker, and PARTS=ordinary,binary,generated,start picks what to measure.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { folderOf, PACKAGES, sourcesOf } from "../test/real-code/packages.js";
import { inNewProcess, median, print, root } from "./ratios.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 3);

/** Among the real packages, these are there to show silence on code that has no binary format. */
const NOT_BINARY = /^(?:rxjs|lodash|react-dom)@/;

/** Large files that a compiler or a minifier wrote. */
const GENERATED = [
  ["sql.js@1.17.0", "dist/sql-asm.js"],
  ["three@0.187.0", "examples/jsm/libs/draco/draco_decoder.js"],
  ["pdfjs-dist@6.5.438", "build/pdf.worker.min.mjs"],
];

const scratch = mkdtempSync(join(tmpdir(), "endian-bench-"));
const meter = join(scratch, "meter.cjs");

function configWith(name, more) {
  const file = join(scratch, `${name}.config.cjs`);
  // TypeScript is loaded on first use, as `endian-lint` does.
  writeFileSync(
    file,
    `const fromRoot = require("node:module").createRequire(${JSON.stringify(join(root, "package.json"))});
     const parseForESLint = (...all) => fromRoot("./dist/parser/index.cjs").parseForESLint(...all);
     module.exports = [
       { linterOptions: { reportUnusedDisableDirectives: "off" } },
       { files: ["**/*.ts"], languageOptions: { parser: { parseForESLint } } },
       ${more}
     ];`,
  );
  // Comments in the sources would turn other rules on.
  return [join(root, "node_modules/eslint/bin/eslint.js"), "--no-inline-config", "--config", file];
}

/** With its own default rules and none of ours. It shows what a native parser and no JavaScript would allow. */
function oxlint() {
  const prefix = join(root, ".cache/oxlint");
  const bin = join(prefix, "node_modules/oxlint/bin/oxlint");
  if (!existsSync(bin)) execFileSync("npm", ["install", "--prefix", prefix, "--silent", "oxlint@1"]);
  return [bin, "--threads", "1", "--no-ignore", "--silent"];
}

writeFileSync(
  meter,
  `if (require("node:worker_threads").isMainThread)
     process.on("exit", () => require("node:fs").writeSync(3, JSON.stringify(process.resourceUsage())));`,
);

const BARE = configWith("bare", "");
const PLUGIN = configWith("plugin", 'fromRoot("./dist/index.cjs").configs.recommended');
// What ESLint itself charges once any rule is on.
const IDLE = configWith(
  "idle",
  '{ plugins: { idle: { rules: { rule: { create: () => ({}) } } } }, rules: { "idle/rule": "error" } }',
);
const COMMAND = [join(root, "dist/endian-lint.cjs"), "--concurrency", "off"];

function measure(command, cwd, files) {
  const start = performance.now();
  const stdio = ["ignore", "ignore", "pipe", "pipe"];
  const { status, output } = spawnSync(process.execPath, ["--require", meter, ...command, ...files], { cwd, stdio });
  if (status !== 0 && status !== 1) throw new Error(`${command[0]} ended with ${status}: ${output[2]}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(output[3]);
  return { time: performance.now() - start, cpu: userCPUTime + systemCPUTime, memory: maxRSS };
}

/** The commands take turns with the baseline, and each ratio is the median of the rounds. */
function compare(commands, cwd, files) {
  const rounds = Array.from({ length: ROUNDS }, () => [BARE, ...commands].map((each) => measure(each, cwd, files)));
  return commands.map((_, index) => {
    const ratio = (key) => median(rounds.map(([bare, ...others]) => others[index][key] / bare[key]));
    return { time: ratio("time"), cpu: ratio("cpu"), memory: ratio("memory") };
  });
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

/** They are copied to a folder that no ignore file covers, with all that they may import. */
function copyOf(folder) {
  const copy = join(scratch, basename(folder));
  if (!existsSync(copy)) cpSync(folder, copy, { recursive: true });
  return copy;
}

function filesOf(packages) {
  return packages.flatMap(sourcesOf).map(({ spec, path }) => join(copyOf(folderOf(spec)), path));
}

function compareOn(title, files, [commandTarget, pluginTarget]) {
  const [command, plugin, idle, limit] = compare([COMMAND, PLUGIN, IDLE, oxlint()], scratch, files);
  console.log(`${title}: ${files.length} files`);
  for (const [name, { time, cpu, memory }, target] of [
    ["endian-lint", command, commandTarget],
    ["ESLint with the plugin", plugin, pluginTarget],
  ]) {
    print(`${name}: time`, time, target);
    print(`${name}: processor time`, cpu);
    print(`${name}: peak memory`, memory, 1.2);
  }
  print("ESLint with an empty rule: time", idle.time);
  print("ESLint with an empty rule: peak memory", idle.memory);
  print("oxlint: time", limit.time);
}

const PARTS = {
  ordinary() {
    const lib = join(copyOf(join(root, "node_modules/eslint")), "lib");
    const eslint = readdirSync(lib, { recursive: true }).flatMap((name) =>
      name.endsWith(".js") ? join(lib, name) : [],
    );
    const rxjs = filesOf(PACKAGES.filter(({ spec }) => spec.startsWith("rxjs@")));
    compareOn("Ordinary code", [...rxjs, ...eslint], [0.6, 1.05]);
  },
  binary() {
    compareOn("Binary formats", filesOf(PACKAGES.filter(({ spec }) => !NOT_BINARY.test(spec))), [1.3, 1.5]);
  },
  generated() {
    for (const [spec, path] of GENERATED) {
      const [{ cpu, memory }] = compare([COMMAND], folderOf(spec), [path]);
      console.log(`${path} of ${spec}`);
      print("processor time", cpu, 3);
      print("peak memory", memory);
    }
  },
  start() {
    console.log("Loading the plugin");
    print("against ESLint's start", loadRatio());
  },
};

try {
  for (const name of process.env.PARTS?.split(",") ?? Object.keys(PARTS)) PARTS[name]();
} finally {
  rmSync(scratch, { recursive: true });
}
