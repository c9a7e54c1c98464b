import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { runInProcess } from "./in-process.js";

export const repository = path.resolve(import.meta.dirname, "../../..");
export const bin = path.join(repository, "dist/endian-lint.cjs");

export const HAZARD = "exports.size = (buffer) => new DataView(buffer).getUint32(0);\n";
export const FIXED = "exports.size = (buffer) => new DataView(buffer).getUint32(0, false);\n";
/** Nothing says whether the field is signed, so it has only suggestions. */
export const UNSURE = "exports.header = (b) => ({ count: (b[0] << 24) | (b[1] << 16) | (b[2] << 8) | b[3] });\n";
export const CLEAN = "exports.size = 4;\n";

const environmentWith = (env) => ({ ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, CI: "true", ...env });

/** A folder outside the repository that holds the given files until the test ends. */
export function createProject(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "endian-lint-")));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));

  function withFiles(result) {
    if (result.stdout === "") throw new Error(`endian-lint gave no report: ${result.stderr}`);
    const entries = JSON.parse(result.stdout).map(({ filePath, messages }) => [
      path.relative(root, filePath).replaceAll(path.sep, "/"),
      messages,
    ]);
    return { ...result, files: Object.fromEntries(entries) };
  }

  const project = {
    root,
    path: (name) => path.join(root, name),
    read: (name) => fs.readFileSync(project.path(name), "utf8"),
    bytes: (name) => fs.readFileSync(project.path(name)),
    write(name, contents) {
      fs.mkdirSync(path.dirname(project.path(name)), { recursive: true });
      const isText = typeof contents === "string" || Buffer.isBuffer(contents);
      fs.writeFileSync(project.path(name), isText ? contents : JSON.stringify(contents));
    },
    /** Makes one of this repository's packages resolve from the project. */
    link(name, target = path.join(repository, "node_modules", name)) {
      fs.mkdirSync(path.dirname(project.path(`node_modules/${name}`)), { recursive: true });
      fs.symlinkSync(target, project.path(`node_modules/${name}`), "junction");
    },
    spawn(command, args, { cwd = ".", env } = {}) {
      const { status, signal, stdout, stderr, error } = spawnSync(command, args, {
        cwd: project.path(cwd),
        env: environmentWith(env),
        encoding: "utf8",
        maxBuffer: Infinity,
      });
      if (error) throw error;
      return { status, signal, stdout, stderr };
    },
    /** `preload` is code that runs before the program, to inject a fault or to observe it. */
    run(args = [], { preload, ...options } = {}) {
      const nodeArgs = preload ? ["--import", `data:text/javascript,${encodeURIComponent(preload)}`] : [];
      return project.spawn(process.execPath, [...nodeArgs, bin, ...args], options);
    },
    /** Adds `files`: the messages for each file that was found, by its path in the project. */
    check: (args = [], options = {}) => withFiles(project.run([...args, "--format", "json"], options)),
    /** `run` and `check` without a new process: much faster, for a test that is not about the process. */
    runHere: (args = [], { cwd = "." } = {}) =>
      runInProcess(bin, args, { cwd: project.path(cwd), env: environmentWith() }),
    checkHere: async (args = [], options = {}) =>
      withFiles(await project.runHere([...args, "--format", "json"], options)),
  };
  for (const [name, contents] of Object.entries(files)) project.write(name, contents);
  return project;
}

export const omittedOrder = (line) => ({ ruleId: "endian/explicit-byte-order", severity: 2, line });

/** A `preload` that lists on standard error which of ESLint and TypeScript the main thread loaded. */
export const LIST_LOADED = `
  import Module from "node:module";
  process.on("exit", () => {
    const files = Object.keys(Module._cache).join("\\n");
    console.error("loaded:", [/eslint.lib/.test(files) && "eslint", /typescript\\.c?js/.test(files) && "typescript"].filter(Boolean).join() || "neither");
  });`;
