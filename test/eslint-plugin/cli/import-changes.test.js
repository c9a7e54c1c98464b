import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { dependenciesOf } from "../../../eslint-plugin/src/analysis/program/imports/host.ts";
import { importedValue } from "../../../eslint-plugin/src/analysis/program/imports/questions.ts";
import { ResultCache } from "../../../eslint-plugin/src/cli/cache.ts";
import { askIn } from "../analysis/program/ask.js";
import { createProject } from "./project.js";

const paths = (folder) => ({ compilerOptions: { module: "preserve", paths: { "@/*": [`${folder}/*`] } } });
const literal = (_, node) => node.value ?? undefined;
const FILES = {
  "src/a.ts": 'import { N } from "@/n"; import { N as M } from "p"; $(N); $(M);',
  "tsconfig.json": { files: [], references: [{ path: "./configs/app.json" }] },
  "configs/app.json": { extends: ["./base.json", "./generated.json"], include: ["../src"] },
  "configs/base.json": paths("../one"),
  "one/n.js": "export const N = 1;",
  "two/n.js": "export const N = 2;",
  "packages/one/index.js": 'export { N } from "./n.js";',
  "packages/one/n.js": "export const N = 1;",
  "packages/two/index.js": 'export { N } from "./n.js";',
  "packages/two/n.js": "export const N = 2;",
};

function linkedProject() {
  const project = createProject(FILES);
  project.link("p", project.path("packages/one"));
  return project;
}

function ask(project) {
  let dependencies;
  const values = askIn(project, "src/a.ts", (file, node) => {
    const value = importedValue(file, node, literal);
    dependencies = dependenciesOf(file.sourceCode);
    return value;
  });
  return { values, dependencies };
}

/** Stores a result, and gives a function that says whether a later run would use it. */
function store(project, dependencies) {
  const open = () => new ResultCache(project.path("cache"), {}, "10");
  const file = { path: project.path("src/a.ts"), realPath: project.path("src/a.ts") };
  const cache = open();
  cache.set(file, project.bytes("src/a.ts"), { messages: [], disabled: [], dependencies });
  cache.save();
  return () => open().get(file, project.bytes("src/a.ts")) !== undefined;
}

test.each([
  ["configs/base.json", paths("../two"), [2, 1]],
  ["configs/generated.json", paths("../two"), [2, 1]],
  ["configs/app.json", { include: ["../one"] }, [undefined, 1]],
  ["src/jsconfig.json", paths("../two"), [2, 1]],
  ["one/n.ts", "export const N = 3;", [3, 1]],
  ["node_modules/p/package.json", { exports: "./missing.js" }, [1, undefined]],
  ["package.json", { name: "p", exports: "./two/n.js" }, [1, 2]],
])("writing %s changes the answer, and outdates the cache and the editor", (name, contents, values) => {
  const project = linkedProject();
  const before = ask(project);
  const isCached = store(project, before.dependencies);
  expect([before.values, isCached()]).toEqual([[1, 1], true]);
  expect(before.dependencies).toContain(project.path(name));
  project.write(name, contents);
  expect([ask(project).values, isCached()]).toEqual([values, false]);
});

test("so does a link that leads to the same text elsewhere", () => {
  const project = linkedProject();
  const isCached = store(project, ask(project).dependencies);
  fs.rmSync(project.path("node_modules/p"));
  project.link("p", project.path("packages/two"));
  expect([ask(project).values, isCached()]).toEqual([[1, 2], false]);
});

test.skipIf(process.platform === "win32")("the cache does not wait on a pipe where a file was looked for", () => {
  const project = linkedProject();
  execFileSync("mkfifo", [project.path("one/n.ts")]);
  expect(store(project, ask(project).dependencies)()).toBe(true);
});
