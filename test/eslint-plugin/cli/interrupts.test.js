import fs from "node:fs";
import { expect, test } from "vitest";
import { createProject, FIXED, HAZARD } from "./project.js";

/** A `preload` that does something once half of a temporary file is written. */
const halfway = (action) => `
  import fs from "node:fs";
  const { writeFileSync } = fs;
  fs.writeFileSync = (file, contents) => {
    const bytes = Buffer.from(contents);
    writeFileSync(file, bytes.subarray(0, 10));
    ${action};
    writeFileSync(file, bytes.subarray(10));
  };`;

const files = { "a.js": HAZARD, "b.js": HAZARD, "c.js": HAZARD, "d.js": HAZARD };

test.each([
  ["SIGINT", "off"],
  ["SIGTERM", "2"],
  ["SIGHUP", "off"],
])("%s during a write, with --concurrency %s, ends the run and leaves whole files", (signal, threads) => {
  const project = createProject(files);
  const preload = halfway(`process.kill(process.pid, "${signal}")`);
  expect(project.run(["--fix", "--concurrency", threads], { preload }).signal).toBe(signal);
  expect(fs.readdirSync(project.root)).toEqual(Object.keys(files));
  expect(new Set(Object.keys(files).map(project.read))).toEqual(new Set([FIXED, HAZARD]));
});

test.each([
  [["--vendor", "endian.js"], "endian.js"],
  [["--cache"], ".endian-lint-cache"],
])("a signal during %j leaves no temporary file", (args, written) => {
  const project = createProject({ "a.js": HAZARD, "package.json": {} });
  expect(project.run(args, { preload: halfway('process.kill(process.pid, "SIGINT")') }).signal).toBe("SIGINT");
  expect(fs.readdirSync(project.root).toSorted()).toEqual([written, "a.js", "package.json"].toSorted());
});

test("a file is not fixed if its helper could not be written", () => {
  const project = createProject({ "package.json": {} });
  project.run(["--vendor", "endian.cjs"]);
  const copy = project.read("endian.cjs");
  project.write("a.js", HAZARD);
  const { status, stdout } = project.run(["--fix"], { preload: halfway('throw new Error("the disk is full")') });
  expect(status).toBe(2);
  expect(stdout).toContain("could not add getUint32BE to endian.cjs: the disk is full");
  expect(fs.readdirSync(project.root)).toEqual(["a.js", "endian.cjs", "package.json"]);
  expect([project.read("a.js"), project.read("endian.cjs")]).toEqual([HAZARD, copy]);
});
