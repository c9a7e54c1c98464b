import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { CLEAN, createProject, HAZARD, omittedOrder } from "./project.js";

const sources = (...names) => Object.fromEntries(names.map((name) => [name, CLEAN]));
const found = async (project, args, options) => Object.keys((await project.checkHere(args, options)).files);

test("leaves out dependencies, hidden folders, minified files and declarations", async () => {
  const project = createProject(
    sources(
      "a.js",
      ".rc.js",
      "dist/b.js",
      "node_modules/x/c.js",
      ".yarn/d.js",
      "e.min.js",
      "e.min.mjs",
      "scale.min.max.js",
      "f.d.ts",
      "g.json",
    ),
  );
  expect(await found(project)).toEqual([".rc.js", "a.js", "dist/b.js", "scale.min.max.js"]);
  expect(await found(project, ["--ignore-pattern", "!*.min.js"])).toContain("e.min.js");
});

describe(".gitignore", () => {
  const files = {
    ".gitignore":
      "\uFEFF# generated\r\ngen/\r\n/top.js\r\n*.tmp.js\r\n!keep.tmp.js\r\nUPPER.js\r\nout/*\r\n!out/kept/\r\n",
    "pkg/.gitignore": "local.js\n!gen/\n/deep/anchored.js\n",
    ...sources("top.js", "local.js", "upper.js", "a.tmp.js", "keep.tmp.js", "gen/a.js", "gen/b.tmp.js"),
    ...sources("out/a.js", "out/kept/a.js", "out/other/a.js", "pkg/top.js", "pkg/local.js", "pkg/b.tmp.js"),
    ...sources("pkg/gen/a.js", "pkg/gen/b.tmp.js", "pkg/deep/anchored.js", "pkg/deep/local.js", "pkg/[id]/a.js"),
  };

  function createRepository() {
    const project = createProject(files);
    expect(project.spawn("git", ["init", "--quiet"]).status).toBe(0);
    return project;
  }

  test("hides exactly what git hides", async () => {
    const project = createRepository();
    const args = ["-c", "core.ignoreCase=false", "ls-files", "--others", "--exclude-per-directory=.gitignore", "*.js"];
    const listed = project.spawn("git", args).stdout.trim().split("\n");
    expect(listed).toContain("pkg/gen/a.js");
    expect(await found(project)).toEqual(listed);
  });

  test("agrees with git on tracked files, excludes and nested repositories", () => {
    const project = createRepository();
    const env = { GIT_CONFIG_GLOBAL: project.path("config") };
    const git = (cwd, ...args) => project.spawn("git", args, { cwd, env }).stdout;
    for (const name of ["private.js", "personal.js", "inner/top.tmp.js", "inner/private.js", "inner/own.js"])
      project.write(name, CLEAN);
    project.write("config", `[core]\nexcludesFile = ${project.path("personal")}\n`);
    project.write("personal", "personal.js\n");
    project.write(".git/info/exclude", "private.js\n");
    git(".", "add", "--force", "top.js", "gen/a.js", "out/other/a.js");
    git("inner", "init", "--quiet");
    project.write("inner/.gitignore", "own.js\n");
    const list = (cwd) => git(cwd, "ls-files", "--cached", "--others", "--exclude-standard", "*.js").trim().split("\n");
    const listed = [...list("."), ...list("inner").map((name) => `inner/${name}`)].sort();
    expect(listed).toEqual(expect.arrayContaining(["gen/a.js", "inner/top.tmp.js", "inner/private.js"]));
    expect(Object.keys(project.check([], { env }).files)).toEqual(listed);
  });

  test("needs no git", async () => {
    const project = createRepository();
    expect(Object.keys(project.check([], { env: { PATH: "" } }).files)).toEqual(await found(project));
  });

  test("applies from above the working directory", async () => {
    expect(await found(createRepository(), [], { cwd: "pkg" })).toEqual([
      "pkg/[id]/a.js",
      "pkg/gen/a.js",
      "pkg/top.js",
    ]);
  });

  test("does not apply from above the repository", async () => {
    const project = createProject({ ".gitignore": "*.js\n", "inner/.git/HEAD": "", ...sources("inner/a.js") });
    expect(await found(project, ["inner"])).toEqual(["inner/a.js"]);
  });

  test("gives way to a path that is named", async () => {
    expect(await found(createRepository(), ["gen", "top.js"])).toEqual(["gen/a.js", "gen/b.tmp.js", "top.js"]);
  });

  test("gives way to a negated --ignore-pattern", async () => {
    expect(await found(createRepository(), ["--ignore-pattern", "!/gen/"])).toContain("gen/a.js");
  });

  test("gives way to --no-gitignore", async () => {
    const all = Object.keys(files).filter((name) => name.endsWith(".js"));
    expect(await found(createRepository(), ["--no-gitignore"])).toEqual(all.sort());
  });
});

test("--ignore-pattern applies to found and to named files", async () => {
  const project = createProject(sources("a.js", "a.spec.js", "vendor/b.js"));
  const patterns = ["--ignore-pattern", "vendor/", "--ignore-pattern", "*.spec.js"];
  expect(await found(project, patterns)).toEqual(["a.js"]);
  expect(await project.runHere([...patterns, "vendor/b.js"])).toMatchObject({
    status: 0,
    stdout: "No hazards in 0 files.\n",
  });
});

test("expands globs, unless a file has that very name", async () => {
  const project = createProject(sources("src/a.ts", "src/deep/b.ts", "src/c.js", "[id].js", "i.js"));
  expect(await found(project, ["src/**/*.ts"])).toEqual(["src/a.ts", "src/deep/b.ts"]);
  expect(await found(project, ["./*/*.{js,ts}"])).toEqual(["src/a.ts", "src/c.js"]);
  expect(await found(project, ["[id].js"])).toEqual(["[id].js"]);
});

test("takes parentheses in a glob literally, as ESLint does", async () => {
  const project = createProject(sources("app/(shop)/a.js", "app/(shop)/(b)/c.js", "app/shop/d.js", "app/blog/e.js"));
  expect(await found(project, ["app/(shop)/**/*.js"])).toEqual(["app/(shop)/(b)/c.js", "app/(shop)/a.js"]);
  expect(await found(project, ["**/(b)/*.js", "app/@(shop|blog)/*.js"])).toEqual([
    "app/(shop)/(b)/c.js",
    "app/blog/e.js",
    "app/shop/d.js",
  ]);
});

test("checks named paths outside the working directory, in node_modules, or with only a shebang", async () => {
  const project = createProject({
    "a.js": HAZARD,
    "app/node_modules/x/b.js": HAZARD,
    "app/tool": `#!/usr/bin/env node\n${HAZARD}`,
  });
  expect((await project.checkHere(["../a.js", "node_modules/x", "tool"], { cwd: "app" })).files).toMatchObject({
    "a.js": [omittedOrder(1)],
    "app/node_modules/x/b.js": [omittedOrder(1)],
    "app/tool": [omittedOrder(2)],
  });
});

test("checks a file once, however many names it has, and passes over broken and circular links", async () => {
  const project = createProject(sources("real.js"));
  fs.symlinkSync("real.js", project.path("alias.js"));
  fs.symlinkSync("gone.js", project.path("broken.js"));
  fs.symlinkSync("self.js", project.path("self.js"));
  fs.symlinkSync(".", project.path("loop"));
  expect(await found(project, [".", "real.js"])).toEqual(["real.js"]);
});
