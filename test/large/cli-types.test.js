import { expect, test } from "vitest";
import { createProject, FIXED, HAZARD, omittedOrder } from "../eslint-plugin/cli/project.js";

// Only the checker, with the standard library, can tell that `load` gives an ArrayBuffer.
const sources = {
  "src/load.ts": "export const load = (parts: Map<string, ArrayBuffer>) => [...parts.values()].at(-1)!;\n",
  "src/main.ts": 'import { load } from "./load";\nconsole.log(new Uint32Array(load(new Map()))[0]);\n',
};
const tsconfig = { compilerOptions: { strict: true, module: "preserve" }, include: ["src"] };
const hostOrderView = { ruleId: "endian/no-host-order-view", line: 2 };

test("--types finds what only the checker knows", () => {
  const project = createProject({ ...sources, "tsconfig.json": tsconfig });
  expect(project.check().files["src/main.ts"]).toEqual([]);
  expect(project.check(["--types"]).files["src/main.ts"]).toMatchObject([hostOrderView]);
  expect(project.check(["--types", "--concurrency", "2"], { cwd: "src" }).files["src/main.ts"]).toMatchObject([
    hostOrderView,
  ]);
});

test("follows project references, and passes over options that it does not know", () => {
  const project = createProject({
    ...sources,
    "tsconfig.json": '// solution\n{ "files": [], "references": [{ "path": "./tsconfig.app.json" }], }',
    "tsconfig.app.json": { ...tsconfig, compilerOptions: { ...tsconfig.compilerOptions, fromTheFuture: true } },
  });
  expect(project.check(["--types"]).files["src/main.ts"]).toMatchObject([hostOrderView]);
});

test("checks a file outside every tsconfig without types, and says so", () => {
  const project = createProject({ ...sources, "tsconfig.json": tsconfig, "tool.js": HAZARD });
  const explanation = { severity: 1, message: "Checked without types: no tsconfig.json includes this file." };
  expect(project.check(["--types"]).files["tool.js"]).toMatchObject([explanation, omittedOrder(1)]);
  expect(project.check(["--types", "--fix", "tool.js"])).toMatchObject({
    status: 0,
    files: { "tool.js": [explanation] },
  });
  expect(project.read("tool.js")).toBe(FIXED);
});

test("fixes with types, also where CI is set", () => {
  const code = 'import { view } from "./view";\nexport const size = view.getUint32(0);\n';
  const project = createProject({
    "package.json": { type: "module", dependencies: { "endian-runtime": "*" } },
    "tsconfig.json": tsconfig,
    "src/view.ts": "export const view = new DataView(new ArrayBuffer(4));\n",
    "src/main.ts": code,
  });
  expect(project.run(["--types", "--fix"], { env: { CI: "true" } }).status).toBe(0);
  expect(project.read("src/main.ts")).toContain("getUint32BE(view, 0)");
});

test.each([
  ["no tsconfig", {}, "--types needs a tsconfig.json or jsconfig.json"],
  ["a syntax error", { "tsconfig.json": '{\n"include": ["src" }' }, "Could not use tsconfig.json:2: "],
  ["a missing base", { "tsconfig.json": { extends: "@tsconfig/absent" } }, "'@tsconfig/absent' not found"],
])("cannot run with %s", (_, files, cause) => {
  expect(createProject({ ...sources, ...files }).run(["--types"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});
