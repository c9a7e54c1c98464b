import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { createProject } from "../../cli/project.js";
import PROJECTS from "./import-projects.json" with { type: "json" };
import { byNode, byPlugin, byTypeScript } from "./resolvers.js";

const BUNDLER = { module: "esnext", moduleResolution: "bundler" };
const config = (options, rest) => ({ compilerOptions: { ...BUNDLER, ...options }, ...rest });
const alias = (folder, rest) => config({ paths: { "@/*": [`${folder}/*`] } }, rest);
const empty = (names) => Object.fromEntries(names.split(" ").map((name) => [name, ""]));
const DUAL = {
  "node_modules/p/package.json": { exports: { import: "./m.mjs", require: "./c.cjs" } },
  ...empty("node_modules/p/m.mjs node_modules/p/c.cjs"),
};

/** The importer is `src/a.ts` unless the case says otherwise. */
function setUp({ files, links = {}, entry = "src/a.ts", ...rest }) {
  const project = createProject(files);
  for (const [link, target] of Object.entries(links)) {
    project.write(link, "");
    fs.rmSync(project.path(link));
    fs.symlinkSync(project.path(target), project.path(link), "junction");
  }
  if (!fs.existsSync(project.path(entry))) project.write(entry, "");
  return { project, entry, ...rest };
}

describe("the plugin and the real resolver find the same file", () => {
  function expectBoth(example) {
    const request = setUp(example);
    const theirs = request.entry.endsWith("ts") ? byTypeScript(request.project, request) : byNode([request])[0];
    expect([byPlugin(request.project, request, example.wanted), theirs]).toEqual([example.file, example.file]);
  }

  it.each(PROJECTS)("in $name", ({ entry, files, resolvesTo }) => {
    const [, specifier] = /"(.*?)"/.exec(files[entry]);
    const by = entry.endsWith(".cjs") ? "require" : undefined;
    expectBoth({ entry, files: { "package.json": {}, ...files }, specifier, by, file: resolvesTo });
  });

  it.each(
    Object.entries({
      "with the paths of the last of two bases, from its folder": {
        specifier: "@/n",
        file: "two/n.ts",
        files: {
          "tsconfig.json": { extends: ["./one/base", "./two/base.json"] },
          "one/base.json": alias("."),
          "two/base.json": alias("."),
          ...empty("one/n.ts two/n.ts n.ts"),
        },
      },
      "with a base's baseUrl under its own paths": {
        specifier: "@/n",
        file: "lib/x/n.ts",
        files: {
          "tsconfig.json": alias("x", { extends: "./lib/base.json" }),
          "lib/base.json": config({ baseUrl: "." }),
          ...empty("lib/x/n.ts x/n.ts"),
        },
      },
      "with a base's option taken back": {
        specifier: "p",
        file: "node_modules/p/m.mjs",
        files: {
          "tsconfig.json": config({ baseUrl: null }, { extends: "./base.json" }),
          "base.json": config({ baseUrl: "." }),
          "p.ts": "",
          ...DUAL,
        },
      },
      "with a base in a package that uses configDir": {
        specifier: "@/n",
        file: "src/n.ts",
        files: {
          "tsconfig.json": { extends: "@x/config" },
          "node_modules/@x/config/tsconfig.json": alias("${configDir}/src"),
          "src/n.ts": "",
        },
      },
      "with a base in a linked workspace": {
        specifier: "@/n",
        file: "packages/shared/n.ts",
        links: { "node_modules/config": "packages/config" },
        files: {
          "tsconfig.json": { extends: "config/base" },
          "packages/config/package.json": { exports: { "./base": "./all.json" } },
          "packages/config/all.json": alias("../shared"),
          ...empty("packages/shared/n.ts node_modules/shared/n.ts"),
        },
      },
      "with a BOM, comments and CRLF in a base and a package.json": {
        specifier: "@/n",
        file: "lib/n/main.ts",
        files: {
          "tsconfig.json": '\uFEFF// "paths": {}\r\n{\r\n\t"extends": "./base", }',
          "base.json": `\uFEFF/* base */\r\n${JSON.stringify(alias("./lib"))}`,
          "lib/n/package.json": '\uFEFF{ "main": "main.ts" }',
          ...empty("lib/n/main.ts lib/n/index.ts"),
        },
      },
      "through a reference of a reference": {
        specifier: "@/n",
        file: "src/n.ts",
        files: {
          "tsconfig.json": alias("./other", { files: [], references: [{ path: "./configs" }] }),
          "configs/tsconfig.json": { files: [], references: [{ path: "./app.json" }] },
          "configs/app.json": alias("../src", { include: ["../src"] }),
          ...empty("src/n.ts other/n.ts"),
        },
      },
      "under an outer config, where the nearest leaves the file out": {
        specifier: "@/n",
        file: "lib/n.ts",
        files: {
          "tsconfig.json": alias("./lib"),
          "src/tsconfig.json": alias(".", { exclude: ["a.ts"] }),
          ...empty("src/n.ts lib/n.ts"),
        },
      },
      "in a workspace": {
        specifier: "@x/b",
        file: "packages/b/src/index.ts",
        links: { "node_modules/@x/b": "packages/b" },
        files: {
          "tsconfig.json": config(),
          "packages/b/package.json": { exports: { import: "./dist/index.js", types: "./src/index.ts" } },
          ...empty("packages/b/src/index.ts packages/b/dist/index.js"),
        },
      },
      "for an import that is compiled to require": {
        specifier: "p",
        file: "node_modules/p/c.cjs",
        files: { "tsconfig.json": { compilerOptions: { module: "node16" } }, "package.json": {}, ...DUAL },
      },
      "for types in @types": {
        specifier: "@x/b",
        wanted: "types",
        file: "node_modules/@types/x__b/index.d.ts",
        files: {
          "tsconfig.json": config(),
          ...empty("node_modules/@x/b/index.js node_modules/@types/x__b/index.d.ts"),
        },
      },
      "from behind a link": {
        entry: "app/linked/a.js",
        specifier: "../n.js",
        file: "n.js",
        links: { "app/linked": "lib" },
        files: empty("n.js app/n.js lib/a.js"),
      },
      "in JavaScript that a tsconfig leaves out": {
        entry: "a.js",
        specifier: "p",
        file: "node_modules/p/m.mjs",
        files: { "tsconfig.json": config({ baseUrl: "." }), "p.js": "", ...DUAL },
      },
      "in the nearer of two copies of a package": {
        entry: "node_modules/a/a.js",
        specifier: "p",
        by: "require",
        file: "node_modules/a/node_modules/p/index.js",
        files: { "node_modules/a/node_modules/p/index.js": "", ...DUAL },
      },
    }),
  )("%s", (_, example) => expectBoth(example));
});

describe("where TypeScript finds declarations, the code is what Node runs", () => {
  it.each([
    ["./n.js", "src/n.js", empty("src/n.d.ts src/n.js")],
    ["p", "node_modules/p/m.mjs", { ...DUAL, "node_modules/p/m.d.mts": "" }],
    [
      "p",
      "node_modules/p/index.js",
      {
        "node_modules/p/package.json": { types: "index.d.ts" },
        ...empty("node_modules/p/index.d.ts node_modules/p/index.ts node_modules/p/index.js"),
      },
    ],
  ])("for %s in %s", (specifier, file, files) => {
    const request = setUp({ specifier, files: { "tsconfig.json": config(), ...files } });
    const { project } = request;
    expect(byTypeScript(project, request)).toMatch(/\.d\.m?ts$/);
    expect(byPlugin(project, request, "types")).toBe(byTypeScript(project, request));
    expect([byPlugin(project, request), ...byNode([request])]).toEqual([file, file]);
  });
});

describe("a specifier is unknown", () => {
  const references = { files: [], references: [{ path: "one.json" }, { path: "two.json" }] };

  it.each(
    Object.entries({
      "where two projects include the file and disagree": {
        specifier: "@/n",
        files: {
          "tsconfig.json": references,
          "one.json": alias("./one"),
          "two.json": alias("./two"),
          ...empty("one/n.ts two/n.ts"),
        },
      },
      "where a config that leaves the file out would hide a package": {
        specifier: "p",
        files: { "tsconfig.json": config({ baseUrl: "." }, { include: ["lib"] }), "p.ts": "", ...DUAL },
      },
      "where nothing says whether it is compiled to require": { specifier: "p", files: DUAL },
      "where Node and a jsconfig disagree": {
        entry: "a.js",
        specifier: "p",
        files: { "jsconfig.json": config({ baseUrl: "." }), "p.js": "", ...DUAL },
      },
      "where bundlers disagree": { entry: "a.js", specifier: "./n", files: empty("n.js n.ts") },
      "where Node and a bundler run different code behind the types": {
        specifier: "p",
        files: {
          ...DUAL,
          "tsconfig.json": config(),
          "node_modules/p/package.json": { exports: { types: "./p.d.ts", node: "./c.cjs", default: "./m.mjs" } },
          "node_modules/p/p.d.ts": "",
        },
      },
      "where there are only declarations": {
        specifier: "./n",
        files: { "tsconfig.json": config(), ...empty("src/n.d.ts src/n/index.ts") },
      },
      "with a query": { entry: "a.js", specifier: "./n.js?raw", files: empty("n.js") },
      "for a module of Node's": { entry: "a.js", specifier: "buffer", files: empty("node_modules/buffer/index.js") },
      "where a package does not export it": { entry: "a.js", specifier: "p/m.mjs", files: DUAL },
      "where imports lead round in a circle": {
        entry: "a.js",
        specifier: "#a",
        files: { "package.json": { imports: { "#a": "#a" } } },
      },
      "under a config that extends itself": {
        specifier: "./n",
        files: { "tsconfig.json": { extends: "./tsconfig.json" }, "src/n.ts": "" },
      },
      "under nonsense for paths": {
        specifier: "n",
        files: { "tsconfig.json": config({ paths: { n: 4 } }), "n.ts": "" },
      },
    }),
  )("%s", (_, example) => {
    const request = setUp(example);
    expect(byPlugin(request.project, request)).toBeUndefined();
  });
});

it.each([
  ["a file that its config only imports", "src/a.ts", { "tsconfig.json": alias("./src", { files: ["src/main.ts"] }) }],
  ["a component", "src/a.vue", { "tsconfig.json": alias("./src", { include: ["src"] }) }],
  ["JavaScript", "src/a.js", { "jsconfig.json": alias("./src") }],
])("an alias is followed from %s", (_, entry, files) => {
  const request = setUp({ entry, specifier: "@/n", files: { ...files, "src/n.ts": "" } });
  expect(byPlugin(request.project, request)).toBe("src/n.ts");
});
