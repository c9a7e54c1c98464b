import fs from "node:fs";
import { ESLint } from "eslint";
import { describe, expect, test } from "vitest";
import { execute } from "../../support/execute.js";
import { createProject, FIXED, HAZARD, omittedOrder, repository, UNSURE } from "./project.js";

describe("--diff", () => {
  test("prints a patch that gives what --fix does, and writes nothing", async () => {
    const files = { "src/a b.js": `\uFEFF${HAZARD}// é\r\n`.trimEnd(), "b.js": HAZARD };
    const project = createProject(files);
    const { status, stdout, stderr } = await project.runHere(["--diff"]);
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: expect.stringContaining("Would fix 2 hazards in 2 files."),
    });
    for (const [name, code] of Object.entries(files)) expect(project.read(name)).toBe(code);
    project.write("fix.patch", stdout);
    expect(project.spawn("git", ["apply", "fix.patch"])).toMatchObject({ status: 0 });
    expect([project.read("src/a b.js"), project.read("b.js")]).toEqual([`\uFEFF${FIXED}// é`, FIXED]);
    expect(await project.runHere(["--diff"])).toMatchObject({ status: 0, stdout: "" });
  });
});

test("--unsafe-fixes also applies the first suggestion, and the summary counts both kinds", async () => {
  const project = createProject({ "a.js": HAZARD + UNSURE });
  expect((await project.runHere()).stdout).toContain(
    "1 can be fixed with --fix. 1 more can be fixed with --fix --unsafe-fixes.",
  );
  expect((await project.runHere(["--diff"])).stdout).not.toContain(">>> 0");
  expect(await project.runHere(["--fix", "--unsafe-fixes"])).toMatchObject({
    status: 0,
    stdout: "Fixed 2 hazards in 1 file: 1 safely, and 1 by an unsafe fix. No hazards left in 1 file.\n",
  });
  expect(execute(project.read("a.js"), "m.header(bytes(0x80, 0, 0, 1)).count")).toBe(0x80000001);
});

describe("eslint-suppressions.json", () => {
  const suppressing = (count) => ({ "src/a.js": { "endian/explicit-byte-order": { count } } });

  test("hides as many hazards as it counts, from any directory, and keeps --fix off them", async () => {
    const project = createProject({ "eslint-suppressions.json": suppressing(2), "src/a.js": HAZARD.repeat(2) });
    expect(await project.runHere(["--fix"], { cwd: "src" })).toMatchObject({
      status: 0,
      stdout: "No hazards in 1 file. 2 suppressed.\n",
    });
    expect(project.read("src/a.js")).toBe(HAZARD.repeat(2));
  });

  test("fails on a new hazard, also from the cache", async () => {
    const project = createProject({ "eslint-suppressions.json": suppressing(2), "src/a.js": HAZARD.repeat(2) });
    expect((await project.checkHere(["--cache"])).status).toBe(0);
    project.write("eslint-suppressions.json", suppressing(1));
    expect(await project.checkHere(["--cache"])).toMatchObject({
      status: 1,
      files: { "src/a.js": [omittedOrder(1), omittedOrder(2)] },
    });
  });

  test("is read as ESLint writes it, and reported as ESLint reads it", async () => {
    const project = createProject({
      "src/a.js": `${HAZARD}// eslint-disable-next-line endian/explicit-byte-order\n${HAZARD}`,
      "eslint.config.mjs": 'import endian from "eslint-plugin-endian";\nexport default [endian.configs.recommended];',
    });
    project.link("eslint-plugin-endian", repository);
    project.spawn(process.execPath, [`${repository}/node_modules/eslint/bin/eslint.js`, "--suppress-all"]);
    project.write("src/b.js", HAZARD);
    const results = JSON.parse((await project.runHere(["-f", "json", "src"])).stdout);
    expect(results[0].suppressedMessages.map(({ suppressions }) => suppressions[0].kind)).toEqual([
      "directive",
      "file",
    ]);
    expect(ESLint.getErrorResults(results)).toMatchObject([{ filePath: project.path("src/b.js") }]);
  });

  test("is named if it is broken", async () => {
    expect(await createProject({ "eslint-suppressions.json": "{", "a.js": HAZARD }).runHere()).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^endian-lint: Could not read .*eslint-suppressions\.json: /),
    });
  });
});

test("--explain prints a rule's page", async () => {
  const page = fs.readFileSync(`${repository}/docs/rules/no-shift-overflow.md`, "utf8");
  const { status, stdout } = await createProject().runHere(["--explain", "endian/no-shift-overflow"]);
  expect(status).toBe(0);
  expect(stdout.match(/^#.*/gm)).toEqual(page.match(/^#.*/gm));
  expect(stdout).not.toContain(".md)");
});
