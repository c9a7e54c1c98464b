// What a user waits for: `endian-lint` as a whole process on one thread, against ESLint with no rules.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { folderOf, PACKAGES, sourcesOf } from "../test/real-code/packages.js";
import { inNewProcess, median, print, root } from "./ratios.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 3);

/** Large files that a compiler or a minifier wrote. */
const GENERATED = [
  ["sql.js@1.17.0", "dist/sql-asm.js"],
  ["three@0.187.0", "examples/jsm/libs/draco/draco_decoder.js"],
  ["pdfjs-dist@6.5.438", "build/pdf.worker.min.mjs"],
];

const scratch = mkdtempSync(join(tmpdir(), "endian-bench-"));
const config = join(scratch, "eslint.config.cjs");
const meter = join(scratch, "meter.cjs");

// TypeScript is loaded on first use, as `endian-lint` does.
writeFileSync(
  config,
  `const parseForESLint = (...all) => require(${JSON.stringify(join(root, "dist/parser/index.cjs"))}).parseForESLint(...all);
   module.exports = [
     { linterOptions: { reportUnusedDisableDirectives: "off" } },
     { files: ["**/*.ts"], languageOptions: { parser: { parseForESLint } } },
   ];`,
);
writeFileSync(
  meter,
  `if (require("node:worker_threads").isMainThread)
     process.on("exit", () => require("node:fs").writeSync(3, JSON.stringify(process.resourceUsage())));`,
);

const COMMANDS = {
  eslint: [join(root, "node_modules/eslint/bin/eslint.js"), "--config", config],
  endian: [join(root, "dist/endian-lint.cjs"), "--concurrency", "off"],
};

function measure(command, cwd, files) {
  const start = performance.now();
  const stdio = ["ignore", "ignore", "pipe", "pipe"];
  const { status, output } = spawnSync(process.execPath, ["--require", meter, ...command, ...files], { cwd, stdio });
  if (status !== 0 && status !== 1) throw new Error(`${command[0]} ended with ${status}: ${output[2]}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(output[3]);
  return { time: performance.now() - start, cpu: userCPUTime + systemCPUTime, memory: maxRSS };
}

/** The two take turns, and each ratio is the median of the rounds. */
function compare(cwd, files) {
  const rounds = Array.from({ length: ROUNDS }, () =>
    [COMMANDS.eslint, COMMANDS.endian].map((command) => measure(command, cwd, files)),
  );
  const ratio = (key) => median(rounds.map(([bare, ours]) => ours[key] / bare[key]));
  return { time: ratio("time"), cpu: ratio("cpu"), memory: ratio("memory") };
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

try {
  const sources = PACKAGES.flatMap(sourcesOf);
  const lines = sources.reduce((sum, { code }) => sum + code.split("\n").length, 0);
  const real = compare(
    root,
    sources.map(({ file }) => file),
  );
  console.log(`The real packages: ${sources.length} files, ${lines} lines`);
  print("time", real.time, 1.3);
  print("processor time", real.cpu);
  print("peak memory", real.memory, 1.2);

  for (const [spec, path] of GENERATED) {
    const { cpu, memory } = compare(folderOf(spec), [path]);
    console.log(`${path} of ${spec}`);
    print("processor time", cpu, 3);
    print("peak memory", memory);
  }

  const folder = join(root, "node_modules/eslint/lib/rules");
  console.log("Code with no binary handling");
  print(
    "time",
    compare(
      folder,
      readdirSync(folder).filter((name) => name.endsWith(".js")),
    ).time,
  );
  print("loading the plugin, against ESLint's start", loadRatio());
} finally {
  rmSync(scratch, { recursive: true });
}
