import fs from "node:fs";
import { describe, expect, test } from "vitest";
import manifest from "../../../package.json";
import { bin, CLEAN, createProject, HAZARD, LIST_LOADED } from "./project.js";

describe("exit codes", () => {
  test("0 for clean code", () => {
    expect(createProject({ "a.js": CLEAN }).run()).toMatchObject({
      status: 0,
      stdout: "No hazards in 1 file.\n",
      stderr: "",
    });
  });

  test("1 for a hazard", () => {
    expect(createProject({ "a.js": HAZARD }).run()).toMatchObject({ status: 1, stderr: "" });
  });

  test("2 for a file that does not parse, which is named with its position while the rest are checked", () => {
    const { status, stdout } = createProject({ "a.js": "\nlet x = ; x << 8;\n", "b.js": HAZARD }).run();
    expect(stdout).toMatch(/^a\.js\n {2}2:9 {2}error {2}Parsing error: Unexpected token ;\n/);
    expect(stdout).toContain("1 hazard in 1 of 1 file. 1 can be fixed with --fix. 1 file not checked.");
    expect(status).toBe(2);
  });
});

test.each([
  [["--fxi"], "Unknown option --fxi."],
  [["--constructor"], "Unknown option --constructor."],
  [["--fix=yes"], "--fix takes no value."],
  [["--preset"], "--preset needs a value."],
  [["--format", "--fix"], "--format needs a value."],
  [["--preset", "all"], '--preset must be recommended or correctness, not "all".'],
  [["-f", "toString"], '--format must be stylish, json, sarif or github, not "toString".'],
  [["--rule", "semi"], "--rule must be no-host-order-view, "],
  [["--concurrency", "0"], '--concurrency must be off, auto or a positive whole number, not "0".'],
  [["--cache", "--types"], "--cache cannot be used with --types"],
  [["--unsafe-fixes"], "--unsafe-fixes needs --fix or --diff."],
  [["--diff", "-f", "json"], "--diff cannot be used with --format."],
  [["--diff", "--vendor", "endian.js"], "--vendor cannot be used with --diff"],
  [["--explain", "../cli"], "--explain must be no-host-order-view, "],
  [["missing.js"], '"missing.js" does not exist.'],
  [["src/*.ts"], 'No source file matches "src/*.ts".'],
  [["!a.js"], "Use --ignore-pattern"],
  [[""], "A path is empty."],
  [["notes"], 'No files to check in "notes".'],
  [["notes/todo.md"], "Skipped notes/todo.md, which is not JavaScript or TypeScript."],
])("%j cannot run", async (args, cause) => {
  const { status, stdout, stderr } = await createProject({ "a.js": HAZARD, "notes/todo.md": "" }).runHere(args);
  expect(stderr).toContain(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
});

test("--version and --help answer without loading ESLint", () => {
  const project = createProject();
  const quick = { status: 0, stderr: "loaded: neither\n" };
  expect(project.run(["--version"], { preload: LIST_LOADED })).toMatchObject({
    ...quick,
    stdout: `${manifest.version}\n`,
  });
  expect(project.run(["-h"], { preload: LIST_LOADED })).toMatchObject({
    ...quick,
    stdout: expect.stringMatching(/^Usage:/),
  });
});

test("TypeScript is loaded only for TypeScript", () => {
  const project = createProject({ "a.js": HAZARD, "b.ts": HAZARD });
  expect(project.run(["a.js"], { preload: LIST_LOADED }).stderr).toBe("loaded: eslint\n");
  expect(project.run(["b.ts"], { preload: LIST_LOADED }).stderr).toBe("loaded: eslint,typescript\n");
});

test("a missing or old ESLint is named", () => {
  const project = createProject({ "a.js": CLEAN, "tool/endian-lint.cjs": fs.readFileSync(bin) });
  const run = () => project.spawn(process.execPath, ["tool/endian-lint.cjs", "a.js"], { env: { NODE_PATH: "" } });
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining("ESLint is not installed.") });
  project.write("node_modules/eslint/package.json", { name: "eslint", version: "8.56.0" });
  project.write("node_modules/eslint/index.js", "");
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining("ESLint 8.56.0 is too old.") });
});

test("progress shows on a terminal, fits its width and is wiped", () => {
  const project = createProject({ "a-file-with-a-long-name.js": CLEAN });
  const preload = "Object.assign(process.stderr, { isTTY: true, columns: 20 });";
  expect(project.run([], { preload, env: { TERM: "xterm" } }).stderr).toBe("\r\x1B[KChecking 1/1 a-file\r\x1B[K");
  expect(project.run([], { preload, env: { TERM: "dumb" } }).stderr).toBe("");
});

test("a reader that leaves early causes no error", () => {
  const project = createProject({ "a.js": HAZARD.repeat(2000) });
  const { stdout, stderr } = project.spawn("sh", ["-c", '"$0" "$1" | head -n 1', process.execPath, bin]);
  expect({ stdout, stderr }).toEqual({ stdout: "a.js\n", stderr: "" });
});
