import { Console } from "node:console";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Writable } from "node:stream";
import { compileFunction } from "node:vm";

const PARAMETERS = ["process", "console", "require", "__filename", "__dirname"];
const compiled = new Map();

/** `own` stands in for those members of `process`. */
function processWith(own) {
  return new Proxy(own, {
    get(_, key) {
      if (key in own) return own[key];
      return typeof process[key] === "function" ? process[key].bind(process) : process[key];
    },
  });
}

/**
 * Runs a built command as `spawnSync` would, but without loading ESLint and TypeScript again, which is most of a short
 * run. The command's own modules start afresh each time, but those that it requires are shared with all other tests: it
 * is not for `--types` or a project's own parser. The command has ended once it sets `process.exitCode`.
 */
export async function runInProcess(bin, args, { cwd, env }) {
  if (!compiled.has(bin)) compiled.set(bin, compileFunction(readFileSync(bin, "utf8"), PARAMETERS, { filename: bin }));
  const printed = { stdout: "", stderr: "" };
  const [stdout, stderr] = ["stdout", "stderr"].map(
    (name) =>
      new Writable({
        write(chunk, _, done) {
          printed[name] += chunk;
          done();
        },
      }),
  );
  const before = process.cwd();
  process.chdir(cwd);
  try {
    const status = await new Promise((resolve) => {
      const own = { argv: [process.execPath, bin, ...args], env, stdout, stderr };
      Object.defineProperty(own, "exitCode", { set: resolve });
      compiled.get(bin)(processWith(own), new Console(stdout, stderr), createRequire(bin), bin, dirname(bin));
    });
    return { status, ...printed };
  } finally {
    process.chdir(before);
  }
}
