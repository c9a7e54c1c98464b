// How time and memory grow with the size of one file. ROUNDS=1 is quicker.
import { Linter } from "eslint";
import plugin from "../dist/index.js";
import { LARGE_PROGRAMS } from "../test/support/large-programs.js";
import { inNewProcess, median, print } from "./ratios.mjs";

const [SMALL, LARGE] = [400, 4000];
const ROUNDS = Number(process.env.ROUNDS ?? 3);
const CONFIG = [plugin.configs.recommended, { settings: { endian: { runtime: "endian-runtime" } } }];

/** The small program is linted ten times over, so that both sizes do the same work between garbage collections. */
function timeGrowth(program) {
  const time = (size) => {
    const code = program(size);
    const start = performance.now();
    for (let lines = 0; lines < LARGE; lines += size) new Linter().verify(code, CONFIG, "large.js");
    return (performance.now() - start) * size;
  };
  const rounds = Array.from({ length: ROUNDS }, () => time(LARGE) / time(SMALL));
  return median(rounds);
}

/** The heap that a file's tree and analysis take up. It needs a process that has seen no other large file. */
function heapHeldBy(program, size) {
  const linter = new Linter();
  const heapAfter = (code) => {
    linter.verify(code, CONFIG, "large.js");
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  const before = heapAfter(program(8));
  return heapAfter(program(size)) - before;
}

if (process.argv[2] === "--held") {
  console.log(heapHeldBy(LARGE_PROGRAMS[process.argv[3]], Number(process.argv[4])));
} else {
  console.log("Ten times the input");
  for (const [name, program] of Object.entries(LARGE_PROGRAMS)) {
    const held = (size) => inNewProcess("--expose-gc", import.meta.filename, "--held", name, String(size));
    print(`time, ${name}`, timeGrowth(program), 12);
    print(`memory, ${name}`, held(LARGE) / held(SMALL), 12);
  }
}
