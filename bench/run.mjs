// Usage: node bench/run.mjs [benchmark...]
import { execFileSync } from "node:child_process";
import { join } from "node:path";

const BENCHMARKS = ["lint", "growth", "imports", "fixes", "planted", "server", "runtime", "running"];
const names = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
const unknown = names.find((name) => !BENCHMARKS.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". They are ${BENCHMARKS.join(", ")}.`);
  process.exit(2);
}

const run = (...args) =>
  execFileSync(process.execPath, args, { cwd: join(import.meta.dirname, ".."), stdio: "inherit" });

run("scripts/build.mjs");
for (const name of names) {
  console.log(`\n# ${name}\n`);
  run("--expose-gc", `bench/${name}.mjs`);
}
