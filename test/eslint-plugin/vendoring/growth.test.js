import fs from "node:fs";
import { Linter } from "eslint";
import { describe, expect, test } from "vitest";
import { configFor } from "../../support/lint.js";
import { createProject } from "../cli/project.js";
import { helpersIn, releasedCopy } from "./support.js";

const COPY = "src/endian.js";
const reading = (method) => `export const read = (b) => new DataView(b).${method}(0);\n`;
const SHOW = "console.log(read(Uint8Array.of(1, 2, 3, 4).buffer));\n";
const VIEW = "export const read = (b) => new Uint16Array(Uint8Array.from(new Uint8Array(b)).buffer)[0];\n";

function vendored(files = {}, manifest = {}) {
  const project = createProject({ "package.json": { type: "module", ...manifest }, ...files });
  expect(project.run(["--vendor", COPY]).status).toBe(0);
  return project;
}

function eslintFix(project, name, runtime = null) {
  const config = configFor({ runtime, filename: name });
  return new Linter({ cwd: project.root }).verifyAndFix(project.read(name), config, project.path(name));
}

const output = (project, name) => project.spawn(process.execPath, [name]).stdout;

test("--vendor alone writes what the fixes need, so that plain ESLint can make them", () => {
  const project = vendored({ "src/a.js": reading("getUint16") + SHOW });
  expect(helpersIn(project, COPY)).toEqual(["getUint16BE"]);
  expect(project.read("src/a.js")).not.toContain("import");
  project.write("src/a.js", eslintFix(project, "src/a.js").output);
  expect(project.read("src/a.js")).toContain("import { getUint16BE }");
  expect(output(project, "src/a.js")).toBe("258\n");
});

test.each([null, "#bytes", "@/bytes"])(
  "plain ESLint imports only what the copy has, with the setting %s",
  (setting) => {
    const project = vendored({}, { imports: { "#bytes": `./${COPY}` } });
    project.write("src/a.js", reading("getUint32"));
    expect(eslintFix(project, "src/a.js", setting).output).toContain("getUint32(0, false)");
  },
);

test("--fix adds to the copy from every thread, and drops nothing", () => {
  const project = vendored({ "src/old.js": 'export { readInt8 } from "./endian.js";' });
  fs.rmSync(project.path("src/old.js"));
  project.write("src/a.js", reading("getUint16") + SHOW);
  project.write("src/b.js", `import * as endian from "./endian.js";\n${reading("getUint32")}${SHOW}`);
  project.write("src/c.js", 'import { readUint24LE } from "./endian.js";\nBuffer.alloc(2).readInt16LE(0);');
  expect(project.run(["--fix", "--concurrency", "2"])).toMatchObject({
    status: 0,
    stderr: "endian-lint: Added 3 helpers to src/endian.js.\n",
  });
  expect(helpersIn(project, COPY)).toEqual(["getUint16BE", "getUint32BE", "readInt8", "readUint24LE"]);
  expect([output(project, "src/a.js"), output(project, "src/b.js")]).toEqual(["258\n", "16909060\n"]);
});

test("a check writes nothing, and --diff has the copy in its patch", () => {
  const project = vendored();
  const before = project.read(COPY);
  project.write("src/a.js", reading("getUint16") + SHOW);
  expect(project.run().stdout).toContain("1 can be fixed with --fix.");
  project.write("fix.patch", project.run(["--diff"]).stdout);
  expect(project.read(COPY)).toBe(before);
  expect(project.spawn("git", ["apply", "fix.patch"]).status).toBe(0);
  expect(output(project, "src/a.js")).toBe("258\n");
});

test("an edited copy is left alone, and no fix imports what it lacks", () => {
  const project = vendored();
  fs.appendFileSync(project.path(COPY), "// mine\n");
  project.write("src/a.js", reading("getUint16") + VIEW.replace("read", "first"));
  expect(project.run(["--fix"]).stdout).toContain("src/endian.js cannot be added to, as it has been edited.");
  expect(project.read(COPY)).toMatch(/mine\n$/);
  expect(project.read("src/a.js")).not.toContain("import");
});

describe("the command that a message advises gives the fix", () => {
  const REQUIRING = VIEW.replace("export const read", "exports.read");
  test.each([
    ["in TypeScript", { "lib/a.ts": VIEW }, "lib/endian.ts"],
    ["in a test", { "test/a.mjs": VIEW, "src/b.js": "" }, "src/endian.mjs"],
    ["where the usual name is taken", { "src/a.js": VIEW, "src/endian.js": "export {};" }, "src/endian-helpers.js"],
    [
      "in CommonJS among modules",
      { "src/a.js": REQUIRING, "src/b.js": "export {};", "src/c.js": "export {};" },
      "src/endian.cjs",
    ],
    [
      "where one folder is published",
      { "src/io/a.js": VIEW, "package.json": { files: ["src/io"] } },
      "src/io/endian.js",
    ],
  ])("%s", (_, files, copy) => {
    const project = createProject({ "package.json": {}, ...files });
    expect(project.run().stdout).toContain(`run \`endian-lint --vendor ${copy}\`.`);
    expect(project.run(["--vendor", copy, "--fix"]).status).toBe(0);
  });
});

test.each([
  ["no package.json", {}, "there is no package.json"],
  ["a broken package.json", { "package.json": "{" }, "package.json does not parse"],
  ["a copy that it cannot load", { "package.json": { endian: { runtime: "e.ts" } }, "e.ts": "" }, "add endian-runtime"],
])("a file with %s is not told to vendor", (_, files, advice) => {
  const { stdout, stderr } = createProject({ "a.mjs": VIEW, ...files }).run();
  expect(stdout).toContain(advice);
  expect(stdout + stderr).not.toContain("--vendor");
});

describe("a copy from version 0.1.0", () => {
  const old = (extension, files) =>
    createProject({
      "package.json": { endian: { runtime: `./endian.${extension}` } },
      [`endian.${extension}`]: releasedCopy(extension).replaceAll("\n", "\r\n"),
      ...files,
    });

  test.each(["mjs", "cjs"])("in .%s serves fixes as it is, and updates to what is imported", (extension) => {
    const project = old(extension, {
      "a.mjs": reading("getUint16") + SHOW,
      ".hidden/b.mjs": `const { readInt8 } = await import("../endian.${extension}");\nconsole.log(readInt8([255]));`,
    });
    const before = project.read(`endian.${extension}`);
    expect(project.run(["--fix"]).status).toBe(0);
    expect(project.read(`endian.${extension}`)).toBe(before);
    expect(project.run(["--vendor", `endian.${extension}`]).status).toBe(0);
    expect(helpersIn(project, `endian.${extension}`)).toEqual(["getUint16BE", "readInt8"]);
    expect([output(project, "a.mjs"), output(project, ".hidden/b.mjs")]).toEqual(["258\n", "-1\n"]);
  });

  test("keeps an imported type", () => {
    const project = old("ts", { "a.ts": 'import type { ByteOrder } from "./endian.js";' });
    project.run(["--vendor", "endian.ts"]);
    expect(project.read("endian.ts").match(/^export \w+ \w+/gm)).toEqual(["export type ByteOrder"]);
  });

  test.each([
    ["it is exported whole", { "index.mjs": 'export * from "./endian.mjs";' }],
    ["it is an entry point", { "package.json": { exports: { "./bytes": "./endian.mjs" } } }],
  ])("keeps every helper where %s", (_, files) => {
    const project = old("mjs", files);
    const before = helpersIn(project, "endian.mjs");
    expect(project.run(["--vendor", "endian.mjs"]).status).toBe(0);
    expect(helpersIn(project, "endian.mjs")).toEqual(before);
  });

  test("keeps what another package of the workspace imports", () => {
    const project = createProject({
      "package.json": { workspaces: ["*"] },
      "a/package.json": { name: "a" },
      "a/endian.mjs": releasedCopy("mjs"),
      "b/b.js": 'import { readInt8 } from "a/endian.mjs";',
    });
    project.run(["--vendor", "a/endian.mjs"]);
    expect(helpersIn(project, "a/endian.mjs")).toEqual(["readInt8"]);
  });
});
