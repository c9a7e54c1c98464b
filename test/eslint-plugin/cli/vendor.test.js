import fs from "node:fs";
import { Linter } from "eslint";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { createProgram } from "../../support/typescript-program.js";
import { releasedCopy } from "../vendoring/support.js";
import { createProject } from "./project.js";

const LIBRARY = { name: "library", exports: "./src/a.js", devDependencies: { "eslint-plugin-endian": "*" } };
const READS = "[new DataView(Uint8Array.of(1, 2).buffer).getUint16(0), new Uint16Array(buffer, 2)[0]]";
const SHOW = "console.log(String(read(Uint8Array.of(0, 0, 1, 2).buffer)));";
const MODULE = `export const read = (buffer) => ${READS};\n${SHOW}\n`;
const COMMONJS = `const read = (buffer) => ${READS};\nexports.read = read;\n${SHOW}\n`;
const TYPED = MODULE.replace("(buffer)", "(buffer: ArrayBuffer): number[]");

function typeErrors(project, file, options) {
  const defaults = { strict: true, noEmit: true, module: ts.ModuleKind.NodeNext, types: [], skipLibCheck: true };
  const program = createProgram([project.path(file)], {
    ...defaults,
    lib: ["lib.es2018.d.ts"],
    target: ts.ScriptTarget.ES2018,
    ...options,
  });
  return ts.getPreEmitDiagnostics(program).map(({ code }) => code);
}

test("a library is told how to get the runtime", async () => {
  const project = createProject({ "package.json": LIBRARY, "src/a.js": MODULE });
  const { stdout, stderr } = await project.runHere(["--fix"]);
  expect(project.read("src/a.js")).not.toContain("import");
  expect(stdout).toContain("The fix needs the runtime: run `endian-lint --vendor src/endian.js`.");
  expect(stderr).toContain("Remedies for 1 hazard need the runtime");
});

test.each([
  ["a module", { type: "module" }, MODULE, "src/endian.js", 'from "../endian.js"'],
  ["CommonJS", {}, COMMONJS, "src/endian.js", 'require("../endian.js")'],
  ["CommonJS, from a .cjs copy", {}, COMMONJS, "endian.cjs", 'require("../../endian.cjs")'],
  ["a module, from a .cjs copy", { type: "module" }, MODULE, "src/deep/endian.cjs", 'from "./endian.cjs"'],
])("%s imports the copy by its path, and runs with nothing installed", async (_, type, code, copy, expected) => {
  const project = createProject({ "package.json": { ...LIBRARY, ...type }, "src/deep/a.js": code });
  expect((await project.runHere(["--vendor", copy, "--fix"])).status).toBe(0);
  expect(JSON.parse(project.read("package.json")).endian).toEqual({ runtime: `./${copy}` });
  expect(project.read("src/deep/a.js")).toContain(expected);
  expect(project.spawn(process.execPath, ["src/deep/a.js"]).stdout).toBe("258,513\n");
});

test.each([
  ["src/endian.ts", {}],
  ["src/endian.js", { allowJs: true }],
])("TypeScript gets types from %s", async (copy, compilerOptions) => {
  const project = createProject({
    "package.json": { ...LIBRARY, type: "module" },
    "tsconfig.json": { compilerOptions },
    "src/a.ts": TYPED.replace(SHOW, ""),
  });
  expect((await project.runHere(["--vendor", copy, "--fix"])).status).toBe(0);
  expect(project.read("src/a.ts")).toContain('from "./endian.js"');
  const misuse = "const text: string = asUint16ArrayLE(new ArrayBuffer(2))[0];\ngetUint16BE('view', 0);\n";
  project.write("src/a.ts", project.read("src/a.ts") + misuse);
  expect(typeErrors(project, "src/a.ts", compilerOptions)).toEqual([2322, 2345]);
});

test.each([
  ["endian.js", "a.ts", TYPED, "1 TypeScript file with hazards cannot import it."],
  ["endian.ts", "a.js", MODULE, "1 JavaScript file with hazards cannot import it."],
])("--vendor %s tells that %s cannot import the copy", async (copy, name, code, note) => {
  const project = createProject({ "package.json": { type: "module" }, [name]: code, "clean.js": "", "clean.ts": "" });
  expect((await project.runHere(["--vendor", copy])).stderr).toContain(note);
  expect((await project.runHere(["--vendor", name.replace("a.", "helpers.")])).stderr).not.toContain("cannot import");
});

test.each([{}, { "no-warning-comments": "off", quotes: ["error", "single"] }])(
  "ESLint with the rules %j has nothing to say of a copy, and so does not edit it",
  async (rules) => {
    const project = createProject({ "package.json": {}, "a.cjs": COMMONJS });
    await project.runHere(["--vendor", "endian.cjs"]);
    const config = { rules, linterOptions: { reportUnusedDisableDirectives: "error" } };
    expect(new Linter().verify(project.read("endian.cjs"), config, "endian.cjs")).toEqual([]);
  },
);

describe("files that are already there", () => {
  test("package.json keeps its form, and the copy can be written again", async () => {
    const project = createProject({ "package.json": '\uFEFF{\r\n\t"name": "a"\r\n}\r\n' });
    await project.runHere(["--vendor", "endian.cjs"]);
    const expected = '\uFEFF{\r\n\t"name": "a",\r\n\t"endian": {\r\n\t\t"runtime": "./endian.cjs"\r\n\t}\r\n}\r\n';
    expect(project.read("package.json")).toBe(expected);
    const copy = project.read("endian.cjs");
    project.write("endian.cjs", copy.replaceAll("\n", "\r\n"));
    expect((await project.runHere(["--vendor", "endian.cjs"])).status).toBe(0);
    expect(project.read("endian.cjs")).toBe(copy);
  });

  test("a copy of 0.1.0 from which `eslint --fix` took the directive can be written again", async () => {
    const { output } = new Linter().verifyAndFix(releasedCopy("mjs"), {}, "endian.mjs");
    expect(output).not.toContain("eslint-disable");
    expect(
      (await createProject({ "package.json": {}, "endian.mjs": output }).runHere(["--vendor", "endian.mjs"])).status,
    ).toBe(0);
  });

  test("one that the user wrote or edited is never overwritten", async () => {
    const project = createProject({ "package.json": {}, "mine.js": "// mine\n" });
    expect(await project.runHere(["--vendor", "mine.js"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("did not write it"),
    });
    expect([project.read("mine.js"), project.read("package.json")]).toEqual(["// mine\n", "{}"]);
    await project.runHere(["--vendor", "endian.js"]);
    fs.appendFileSync(project.path("endian.js"), "// mine\n");
    expect(await project.runHere(["--vendor", "endian.js"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("has been edited"),
    });
    expect(project.read("endian.js")).toMatch(/mine\n$/);
  });
});

test.each([
  [{}, "endian.js", "There is no package.json"],
  [{ "package.json": "{" }, "endian.js", "is not a valid package.json"],
  [{ "package.json": { endian: "x" } }, "endian.js", "must be an object"],
  [{ "package.json": {} }, "endian.txt", "must end in one of"],
])("with %j, --vendor %s writes nothing", async (files, copy, cause) => {
  const project = createProject(files);
  expect(await project.runHere(["--vendor", copy])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
  expect(fs.readdirSync(project.root)).toEqual(Object.keys(files));
});
