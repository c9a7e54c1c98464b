// What following imports costs: time against the same rules with no parser lent, and memory over a large project.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ESLint } from "eslint";
import plugin from "../dist/index.js";
import { configWith } from "../test/real-code/lint-source.js";
import { folderOf, PACKAGES, sourcesOf } from "../test/real-code/packages.js";
import { median, print } from "./ratios.mjs";

const PRESET = plugin.configs.recommended.rules;
const RUNS = 3;
const FILES = 5000;
const FILES_IN_FOLDER = 50;

/** A rule as it runs in a host that lends no parser. */
function withoutParser({ meta, create }) {
  const hide = (context) => ({ languageOptions: { value: { ...context.languageOptions, parser: undefined } } });
  return { meta, create: (context) => create(Object.create(context, hide(context))) };
}

function engineFor(cwd, endian) {
  return new ESLint({ cwd, overrideConfigFile: true, overrideConfig: configWith(PRESET, endian) });
}

function cpuTime() {
  const { user, system } = process.cpuUsage();
  return user + system;
}

/** Each file is linted once each way, as in a real run. A second time, its imports would cost nothing. */
async function timeRatio() {
  const rules = Object.entries(plugin.rules).map(([name, rule]) => [name, withoutParser(rule)]);
  const root = join(import.meta.dirname, "..");
  const ways = [plugin, { rules: Object.fromEntries(rules) }].map((endian) => ({
    engine: engineFor(root, endian),
    time: 0,
  }));
  const [following, alone] = ways;
  for (const { spec, path, code } of PACKAGES.flatMap(sourcesOf)) {
    for (const way of ways.reverse()) {
      const start = cpuTime();
      await way.engine.lintText(code, { filePath: join(folderOf(spec), path) });
      way.time += cpuTime() - start;
    }
  }
  return following.time / alone.time;
}

const nameOf = (index) => `${Math.floor(index / FILES_IN_FOLDER)}/record${index}.js`;

/** Each file has a reader of its own, and a hazard that shows only through the reader of the file before it. */
function sourceOf(index) {
  return `import { Reader as Earlier, START } from "../${nameOf(Math.max(0, index - 1))}";
    const start = ${index};
    export { start as START };
    export class Reader {
      constructor(buffer, at) { this.buffer = buffer; this.at = at; }
      half() { return this.buffer.readUInt16LE((this.at += 2) - 2); }
    }
    export function parse(buffer) {
      const reader = new Earlier(buffer, START);
      return reader.half() + (reader.half() << 16);
    }`;
}

/** The heap in use after each thousand files, in bytes. */
async function heapsOverProject() {
  const root = mkdtempSync(join(tmpdir(), "endian-imports-"));
  try {
    for (let index = 0; index < FILES; index++) {
      mkdirSync(join(root, nameOf(index), ".."), { recursive: true });
      writeFileSync(join(root, nameOf(index)), sourceOf(index));
    }
    const engine = engineFor(root, plugin);
    const heaps = [];
    for (let index = 0; index < FILES; index++) {
      const filePath = join(root, nameOf(index));
      const [{ messages }] = await engine.lintText(readFileSync(filePath, "utf8"), { filePath });
      if (messages.length === 0) throw new Error(`The import in ${filePath} was not followed.`);
      if ((index + 1) % 1000 > 0) continue;
      globalThis.gc();
      heaps.push(process.memoryUsage().heapUsed);
    }
    return heaps;
  } finally {
    rmSync(root, { recursive: true });
  }
}

function inNewProcess(measure) {
  return JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", import.meta.filename, measure], { encoding: "utf8" }),
  );
}

const measure = { "--time": timeRatio, "--memory": heapsOverProject }[process.argv[2]];
if (measure) {
  console.log(JSON.stringify(await measure()));
} else {
  console.log("Following imports, against not following them");
  const ratios = Array.from({ length: RUNS }, () => inNewProcess("--time"));
  print("CPU time, real packages", median(ratios), 1.1);
  const heaps = inNewProcess("--memory");
  console.log(
    `Heap after each 1,000 of 5,000 files, in MiB: ${heaps.map((heap) => (heap / 2 ** 20).toFixed(1)).join(", ")}`,
  );
  print("the last against the first", heaps.at(-1) / heaps[0], 1.1);
}
