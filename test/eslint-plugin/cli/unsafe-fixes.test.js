import { expect, test } from "vitest";
import { execute } from "../../support/execute.js";
import { createProject, FIXED, HAZARD, UNSURE } from "./project.js";

const MIXED = "exports.mixed = (b) => { const v = new DataView(b); return v.getUint16(0) + v.getUint16(2, true); };\n";
const SHIFTS = ["--unsafe-fixes-for", "no-shift-overflow"];

test("--unsafe-fixes-for applies the suggestions of the rules that it names, also after a cached run", async () => {
  const project = createProject({ "a.js": UNSURE + MIXED });
  await project.runHere(["--cache"]);
  expect((await project.runHere(["--cache", "--fix", ...SHIFTS])).status).toBe(1);
  expect(execute(project.read("a.js"), "m.header(bytes(0x80, 0, 0, 1)).count")).toBe(0x80000001);
  expect(project.read("a.js")).toContain(MIXED);

  project.write("a.js", UNSURE + MIXED);
  expect((await project.runHere(["--fix", ...SHIFTS, "--unsafe-fixes-for", "endian/explicit-byte-order"])).status).toBe(
    0,
  );
});

test.each([
  [SHIFTS, 2, "--unsafe-fixes-for needs --fix or --diff."],
  [["--fix", "--unsafe-fixes-for", "shifts"], 2, 'not "shifts"'],
  [["--fix", "--unsafe-fixes-for", "no-lossy-int64"], 0, "Add --rule no-lossy-int64."],
])("%j is explained", async (args, status, text) => {
  expect(await createProject({ "a.js": FIXED }).runHere(args)).toMatchObject({
    status,
    stderr: expect.stringContaining(text),
  });
});

test("a rule that eslint-suppressions.json lists for a file is not fixed there, even past its count", async () => {
  const listed = { "endian/explicit-byte-order": { count: 1 }, "endian/no-shift-overflow": { count: 1 } };
  const code = (HAZARD + UNSURE).repeat(2);
  const project = createProject({ "eslint-suppressions.json": { "a.js": listed }, "a.js": code, "b.js": HAZARD });
  const { status, stdout } = await project.runHere(["--fix", "--unsafe-fixes"]);
  expect([status, project.read("a.js"), project.read("b.js")]).toEqual([1, code, FIXED]);
  expect(stdout).toContain("4 hazards left");
  expect(stdout).not.toContain("can be fixed");
});
