import { describe, expect, test } from "vitest";
import { MAX_FILE_BYTES } from "../../../eslint-plugin/src/standalone/limits.ts";
import { CLEAN, createProject, FIXED, HAZARD, omittedOrder } from "./project.js";

const READ = "new DataView(buffer).getUint32(0);";

test("reads every dialect", async () => {
  const firstLines = {
    "module.js": 'import x from "x" with { type: "json" }; await x;',
    "module.mjs": "export default import.meta.url;",
    "sloppy.js": "var await = 010, package = '\\1'; with (Math) {} <!-- comment",
    "early-return.js": "if (!module.parent) return;",
    "early-return.cjs": "if (!module.parent) return;",
    "element.js": "const a = <b />;",
    "element.jsx": "const a = <b />;",
    "decorators.js": "@sealed class A { @observable accessor x = 1; }",
    "annotated.js": "function f(a: number): void {}",
    "cast.ts": "const a = <number>b; enum E {}",
    "module.mts": "export type A = 1;",
    "commonjs.cts": 'import fs = require("fs");',
    "element.tsx": "const a = <b<T> />;",
    "UPPER.JS": "010;",
  };
  const entries = Object.entries(firstLines);
  const { files } = await createProject(
    Object.fromEntries(entries.map(([name, line]) => [name, `${line}\n${READ}`])),
  ).checkHere();
  expect(files).toMatchObject(Object.fromEntries(entries.map(([name]) => [name, [omittedOrder(2)]])));
});

test("does not parse a file that cannot have a report, or load ESLint for it", () => {
  const preload = `import Module from "node:module";
    process.on("exit", () => console.error(Object.keys(Module._cache).some((file) => file.endsWith("linter.js"))));`;
  const run = (code) => createProject({ "a.js": code }).run([], { preload });
  expect(run("let a = ;")).toMatchObject({ status: 0, stdout: "No hazards in 1 file.\n", stderr: "false\n" });
  expect(run("let a = b << ;")).toMatchObject({ status: 2, stderr: "true\n" });
});

test("places a syntax error by the dialect that the file is written in", async () => {
  const { files } = await createProject({
    "module.js": 'import "x";\nlet a = x << ;',
    "script.js": "var a = 010;\nlet b = x << ;",
    "decorators.js": "@sealed class A {}\nlet a = x << ;",
    "typed.ts": "let a: number;\nlet b = x << ;",
  }).checkHere();
  expect(Object.values(files)).toMatchObject(Array(4).fill([{ fatal: true, line: 2 }]));
});

describe("components", () => {
  const files = {
    "a.vue": `<script setup lang="ts">\nconst n: number = ${READ}\n</script>\n`,
    "b.svelte": `<script lang="ts">\nconst n: number = ${READ}\n</script>\n`,
    "c.js": CLEAN,
  };

  // In a process of their own, since Svelte's parser keeps what it finds from its first working directory.
  test("are checked and fixed through the project's parsers", () => {
    const project = createProject(files);
    project.link("vue-eslint-parser");
    project.link("svelte-eslint-parser");
    expect(project.check().files).toMatchObject({ "a.vue": [omittedOrder(2)], "b.svelte": [omittedOrder(2)] });
    expect(project.run(["--fix"]).status).toBe(0);
    for (const name of ["a.vue", "b.svelte"]) expect(project.read(name)).toBe(files[name].replace("(0)", "(0, false)"));
  });

  test("are skipped with advice where the project has no parser", () => {
    const { status, stderr } = createProject(files).run([], { env: { NODE_PATH: "" } });
    expect(stderr).toContain("Skipped 1 component. To check components, install vue-eslint-parser.");
    expect(stderr).toContain("install svelte-eslint-parser.");
    expect(status).toBe(0);
  });
});

describe("the project's ESLint set-up", () => {
  test("is never loaded", async () => {
    const project = createProject({
      "eslint.config.js": "throw new Error();",
      ".eslintignore": "a.js",
      "a.js": HAZARD,
    });
    expect(await project.checkHere()).toMatchObject({ stderr: "", files: { "a.js": [omittedOrder(1)] } });
  });

  test("can turn our rules off in comments", async () => {
    const { status, files } = await createProject({
      "all.js": `/* eslint-disable */\n${HAZARD}`,
      "line.js": `// eslint-disable-next-line react/x, endian/explicit-byte-order -- network order\n${HAZARD}`,
      "off.js": `/* eslint endian/explicit-byte-order: off */\n${HAZARD}`,
      "warn.js": `/* eslint endian/explicit-byte-order: warn */\n${HAZARD}`,
    }).checkHere();
    expect(files).toMatchObject({ "all.js": [], "line.js": [], "off.js": [], "warn.js": [{ severity: 1 }] });
    expect(status).toBe(0);
  });

  test("causes no report and no fix through comments about other rules", async () => {
    const comments = [
      '/* eslint quotes: ["error", "single"], react/jsx-key: error, semi: [2, "nonsense"] */',
      "/* eslint no-var: [ */",
      "/* eslint-env node */",
      "/* global a: sometimes */",
      '"x"; // eslint-disable-line import/no-cycle, no-console',
    ].join("\n");
    const project = createProject({ "a.js": `${comments}\n${HAZARD}` });
    expect((await project.checkHere()).files["a.js"]).toMatchObject([omittedOrder(6)]);
    expect((await project.runHere(["--fix"])).status).toBe(0);
    expect(project.read("a.js")).toBe(`${comments}\n${FIXED}`);
  });

  test("is told of a misspelt endian rule", async () => {
    const { files } = await createProject({
      "a.js": "// eslint-disable-next-line endian/explicit-order\n",
    }).checkHere();
    expect(files["a.js"]).toMatchObject([
      { ruleId: null, line: 1, message: expect.stringContaining("endian/explicit-order") },
    ]);
  });
});

describe("limits", () => {
  test("a file at the size limit is checked, and one past it is skipped with a warning", async () => {
    const project = createProject({
      "at.js": HAZARD.padEnd(MAX_FILE_BYTES),
      "past.js": HAZARD.padEnd(MAX_FILE_BYTES + 1),
    });
    expect((await project.checkHere()).files).toMatchObject({
      "at.js": [omittedOrder(1)],
      "past.js": [{ severity: 1, message: "Not checked: the file is 5.1 MiB, and the limit is 5 MiB." }],
    });
    expect((await project.runHere(["past.js"])).status).toBe(0);
  });
});

test("--preset correctness accepts big-endian defaults and host order, but not a wrong value", async () => {
  const project = createProject({
    "portable.js": `${HAZARD}exports.words = (bytes) => new Uint32Array(bytes.buffer, bytes.byteOffset, 1)[0];\n`,
    "wrong.js": "exports.join = (high, low) => (high << 32) + low;\n",
  });
  expect((await project.checkHere()).files["portable.js"]).toMatchObject([
    omittedOrder(1),
    { ruleId: "endian/no-host-order-view" },
  ]);
  expect((await project.checkHere(["--preset", "correctness"])).files).toMatchObject({
    "portable.js": [],
    "wrong.js": [{ ruleId: "endian/no-shift-overflow" }],
  });
});

test.each(["no-lossy-int64", "endian/no-lossy-int64"])("--rule %s adds to the preset", async (rule) => {
  const project = createProject({ "a.js": `${HAZARD}exports.id = (view) => Number(view.getBigUint64(0, true));\n` });
  expect((await project.checkHere()).files["a.js"]).toMatchObject([omittedOrder(1)]);
  expect((await project.checkHere(["--rule", rule])).files["a.js"]).toMatchObject([
    omittedOrder(1),
    { ruleId: "endian/no-lossy-int64" },
  ]);
});
