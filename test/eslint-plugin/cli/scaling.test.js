import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { CLEAN, createProject, FIXED, HAZARD, LIST_LOADED, omittedOrder, repository } from "./project.js";

const manyFiles = Object.fromEntries(
  Array.from({ length: 8 }, (_, index) => [`f${index}.${index % 2 ? "ts" : "js"}`, CLEAN.repeat(index) + HAZARD]),
);

describe("endian-lint --cache", () => {
  const cached = (project, ...args) => project.check(["--cache", ...args], { preload: LIST_LOADED });
  const HIT = "loaded: neither\n";
  const MISS = "loaded: eslint\n";

  test("gives the same report without loading ESLint, also in a fresh checkout elsewhere", () => {
    const project = createProject({ "a.js": HAZARD, "b.js": CLEAN });
    const first = cached(project);
    expect(first).toMatchObject({ status: 1, stderr: MISS });
    expect(cached(project)).toEqual({ ...first, stderr: HIT });
    const checkout = createProject({
      "a.js": HAZARD,
      "b.js": CLEAN,
      ".endian-lint-cache": project.read(".endian-lint-cache"),
    });
    expect(cached(checkout)).toMatchObject({ stderr: HIT, files: first.files });
  });

  test("notices an edit that keeps the size and the time", () => {
    const project = createProject({ "a.js": CLEAN.padEnd(HAZARD.length) });
    fs.utimesSync(project.path("a.js"), 1, 1);
    expect(cached(project).status).toBe(0);
    project.write("a.js", HAZARD);
    fs.utimesSync(project.path("a.js"), 1, 1);
    expect(cached(project).status).toBe(1);
  });

  test("notices a change of package.json, runtime, rules or preset", () => {
    const project = createProject({ "src/a.js": HAZARD });
    cached(project);
    project.write("package.json", { type: "module" });
    expect(cached(project).stderr).toBe(MISS);
    expect(cached(project, "--rule", "no-lossy-int64").stderr).toBe(MISS);
    cached(project);
    expect(cached(project, "--runtime", "none").stderr).toBe(MISS);
    expect(cached(project, "--runtime", "none", "--preset", "correctness")).toMatchObject({ status: 0, stderr: MISS });
  });

  test("notices a change in a file that is imported, or that comes to be", () => {
    const project = createProject({
      "a.js": 'import { COUNT } from "./count.js";\nexport const high = (word) => word << COUNT;\n',
    });
    expect(cached(project, "a.js").status).toBe(0);
    project.write("count.js", "export const COUNT = 32;");
    expect(cached(project, "a.js")).toMatchObject({ status: 1, stderr: MISS });
    expect(cached(project, "a.js")).toMatchObject({ status: 1, stderr: HIT });
    project.write("count.js", "export const COUNT = 16;");
    expect(cached(project, "a.js").status).toBe(0);
  });

  test("does not keep --fix from fixing, and remembers the fixed file", () => {
    const project = createProject({ "a.js": HAZARD });
    cached(project);
    expect(cached(project, "--fix").status).toBe(0);
    expect(project.read("a.js")).toBe(FIXED);
    expect(cached(project, "--fix")).toMatchObject({ status: 0, stderr: HIT });
  });

  test("holds the text of edits only for the format that shows it", () => {
    const project = createProject({ "a.js": HAZARD });
    const { stdout } = project.run(["--cache"]);
    expect(project.read(".endian-lint-cache")).not.toContain('"range"');
    expect(project.run(["--cache"]).stdout).toBe(stdout);
    expect(cached(project).files["a.js"]).toMatchObject([{ fix: { text: expect.stringContaining("false") } }]);
  });

  test("keeps the files of other runs, and drops deleted ones", () => {
    const project = createProject({ "a.js": CLEAN, "b.js": CLEAN, "deleted.js": CLEAN });
    cached(project);
    fs.rmSync(project.path("deleted.js"));
    cached(project, "a.js");
    expect(project.read(".endian-lint-cache")).not.toContain("deleted.js");
    expect(cached(project, "b.js").stderr).toBe(HIT);
  });

  test("starts afresh from a damaged cache", () => {
    const project = createProject({ "a.js": HAZARD });
    cached(project, "--cache-location", "tmp/lint/cache");
    project.write("tmp/lint/cache", project.read("tmp/lint/cache").slice(0, -20));
    expect(cached(project, "--cache-location", "tmp/lint/cache")).toMatchObject({ status: 1, stderr: MISS });
  });

  test.each([
    ["src/a.js", "is not an endian-lint cache"],
    ["src", "must be a file"],
  ])("refuses to write over %s", (location, cause) => {
    const project = createProject({ "src/a.js": HAZARD });
    expect(project.run(["--cache-location", location])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
    expect(project.read("src/a.js")).toBe(HAZARD);
  });
});

describe("endian-lint --concurrency", () => {
  test("gives the same report from worker threads", () => {
    const project = createProject({ ...manyFiles, "broken.js": "let x = ;" });
    const { stdout, status } = project.run();
    expect(project.run(["--concurrency", "off"])).toMatchObject({ stdout, status });
    const threaded = project.run(["--concurrency", "3"], { preload: LIST_LOADED });
    expect(threaded).toMatchObject({ stdout, status, stderr: expect.stringContaining("loaded: neither") });
  });

  test("works with --fix and --cache", () => {
    const project = createProject(manyFiles);
    expect(project.run(["--concurrency", "2", "--fix", "--cache"]).status).toBe(0);
    for (const [name, code] of Object.entries(manyFiles)) expect(project.read(name)).toBe(code.replace(HAZARD, FIXED));
    expect(project.run(["--cache"], { preload: LIST_LOADED })).toMatchObject({
      status: 0,
      stderr: "loaded: neither\n",
    });
  });
});

test("the plugin works under ESLint's own --cache and --concurrency", () => {
  const project = createProject({
    ...manyFiles,
    "eslint.config.mjs": `import endian from "eslint-plugin-endian";
      export default [{ ...endian.configs.recommended, files: ["**/*.{js,ts}"] }];`,
  });
  project.link("eslint-plugin-endian", repository);
  const eslint = (...args) =>
    project.spawn(process.execPath, [
      `${repository}/node_modules/eslint/bin/eslint.js`,
      "f*",
      "-f",
      "json",
      "--cache",
      ...args,
    ]);
  const messagesOf = ({ stdout }) => JSON.parse(stdout).map(({ messages }) => messages);
  const expected = Object.keys(manyFiles).map((_, index) => [omittedOrder(index + 1)]);

  expect(messagesOf(eslint("--concurrency", "2"))).toMatchObject(expected);
  const second = eslint("--debug");
  expect(messagesOf(second)).toMatchObject(expected);
  expect(second.stderr.match(/Skipping file since it hasn't changed/g)).toHaveLength(expected.length);
  expect(eslint("--concurrency", "2", "--fix").status).toBe(0);
  expect(project.read("f0.js")).toBe(FIXED);
});
