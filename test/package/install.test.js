import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, inject, test } from "vitest";
import {
  createConsumer,
  ESLINT_CONFIG,
  expectRightOutput,
  expectToFindAndFix,
  PROGRAM,
  RULES,
  TYPED_PROGRAM,
} from "./consumer.js";
import { codesFromServer } from "./language-server.js";
import { run } from "./shell.js";

const tarball = inject("pluginTarball");
const RULE_IDS = RULES.map((rule) => `endian/${rule}`);

describe.each([
  ["a tarball, on ESLint 10", [tarball, "eslint@10"], { eslint: /^10\./ }],
  ["a tarball, on ESLint 9", [tarball, "eslint@9"], { eslint: /^9\./ }],
  ["a tarball, on ESLint 9.0", [tarball, "eslint@9.0.0"], { eslint: /^9\.0\.0$/ }],
  ["a tarball, on the oldest ESLint that it accepts", [tarball, "eslint@8.57.0"], { eslint: /^8\.57\.0$/ }],
  ["a tarball, beside TypeScript 7", [tarball, "typescript@7"], { typescript: /^7\./ }],
  ["a git URL", [inject("gitUrl")], {}],
])("installed from %s", (_, dev, versions) => {
  let consumer;

  beforeAll(async () => {
    consumer = await createConsumer({ dev });
    for (const [name, version] of Object.entries(versions)) expect(consumer.versionOf(name)).toMatch(version);
  });

  test("endian-lint fixes JavaScript", async () => {
    await expectToFindAndFix(consumer, "endian-lint");
  });

  test("endian-lint checks TypeScript with types, on worker threads", async () => {
    consumer.write("tsconfig.json", '{ "compilerOptions": { "module": "nodenext" } }');
    consumer.write("load.ts", "export const load = (response: Response) => response.arrayBuffer();\n");
    consumer.write(
      "main.ts",
      'import { load } from "./load.js";\nconsole.log(new Uint32Array(await load(new Response()))[0]);\n',
    );
    const { stdout, stderr } = await consumer.attempt("endian-lint", "--types", "--concurrency", "2", "*.ts");
    expect(stdout + stderr).toContain("endian/no-host-order-view\n\n1 hazard in 1 of 2 files.");
  });

  test("the language server reports on TypeScript", async () => {
    expect(await codesFromServer(consumer, TYPED_PROGRAM)).toEqual(RULE_IDS);
  });

  test("eslint fixes JavaScript", async () => {
    consumer.write("eslint.config.mjs", ESLINT_CONFIG);
    await expectToFindAndFix(consumer, "eslint");
  });
});

test("ESLint 8 fixes JavaScript with an .eslintrc file", async () => {
  const consumer = await createConsumer({ dev: [tarball, "eslint@8"] });
  const config = { root: true, env: { es2022: true }, extends: ["plugin:endian/recommended-legacy"] };
  const overrides = [{ files: ["*.mjs"], parserOptions: { sourceType: "module" } }];
  consumer.write(".eslintrc.json", JSON.stringify({ ...config, overrides }));
  await expectToFindAndFix(consumer, "eslint");
});

test("pnpm installs it from a git URL, once it may build it", async () => {
  const tools = await createConsumer({ dev: ["pnpm@10"] });
  const consumer = await createConsumer({});
  const store = ["--store-dir", path.join(tools.root, "store")];
  const [commit] = (await run(consumer.root, "git", "ls-remote", inject("gitUrl").slice("git+".length), "HEAD")).split(
    "\t",
  );
  const source = `${inject("gitUrl")}#${commit}`;
  const allowed = `--allow-build=eslint-plugin-endian@${source}`;
  await run(consumer.root, tools.binary("pnpm"), "add", "--save-dev", allowed, ...store, "eslint", source);
  await expectToFindAndFix(consumer, "endian-lint");
});

test.each([
  ["no runtime", [], "view.getUint16(0, false)"],
  ["a vendored runtime", ["--vendor", "src/endian.js"], 'from "./endian.js"'],
])("a library that was fixed with %s is packed, and loads with no dependencies", async (_, flags, expected) => {
  const manifest = { name: "library", version: "1.0.0", exports: "./src/index.js", files: ["src"] };
  const library = await createConsumer({ dev: [tarball], manifest });
  fs.mkdirSync(path.join(library.root, "src"));
  library.write("src/index.js", PROGRAM + "export {};\n");
  await library.attempt("endian-lint", "--fix", ...flags);
  expect(library.read("src/index.js")).toContain(expected);
  await run(library.root, "npm", "pack");
  const user = await createConsumer({ production: [path.join(library.root, "library-1.0.0.tgz")] });
  expect(fs.readdirSync(path.join(user.root, "node_modules")).filter((name) => !name.startsWith("."))).toEqual([
    "library",
  ]);
  user.write("main.js", 'import "library";');
  await expectRightOutput(user, "main.js");
});

describe("in a TypeScript 7 project", () => {
  let consumer;
  const compile = (...files) =>
    consumer.run("tsc", "--strict", "--module", "nodenext", "--target", "es2022", "--skipLibCheck", ...files);

  beforeAll(async () => {
    consumer = await createConsumer({ dev: [tarball, "typescript@7"] });
  });

  test("fixed code compiles and runs", async () => {
    consumer.write("program.ts", TYPED_PROGRAM);
    await consumer.run("endian-lint", "--fix", "program.ts");
    await compile("program.ts");
    await expectRightOutput(consumer, "program.js");
  });

  test("a configuration type-checks, with import and with require", async () => {
    const body = `import { defineConfig } from "eslint/config";
      defineConfig(endian.configs.correctness, { plugins: { endian }, extends: ["endian/recommended"] });
      // @ts-expect-error
      endian.configs.unknown;`;
    consumer.write("config.mts", `import endian from "eslint-plugin-endian";\n${body}`);
    consumer.write("config.cts", `import endian = require("eslint-plugin-endian");\n${body}`);
    expect(await compile("--noEmit", "config.mts", "config.cts")).toBe("");
  });
});

describe("the installed plugin", () => {
  let consumer;

  beforeAll(async () => {
    consumer = await createConsumer({ dev: [tarball], production: [inject("runtimeTarball")] });
  });

  test("is one object through import and require, and loads no other file", async () => {
    consumer.write(
      "load.mjs",
      `import { createRequire } from "node:module";
       import imported from "eslint-plugin-endian";
       const require = createRequire(import.meta.url);
       console.log(JSON.stringify([require("eslint-plugin-endian") === imported, Object.keys(require.cache)]));`,
    );
    const bundle = path.join(consumer.root, "node_modules/eslint-plugin-endian/dist/index.cjs");
    expect(JSON.parse(await consumer.node("load.mjs"))).toEqual([true, [bundle]]);
  });

  test("brings no dependencies", () => {
    expect(JSON.parse(consumer.read("node_modules/eslint-plugin-endian/package.json")).dependencies).toBeUndefined();
    expect(fs.existsSync(path.join(consumer.root, "node_modules/typescript"))).toBe(false);
  });

  test("carries its own licence and those of what it bundles", () => {
    expect(consumer.read("node_modules/eslint-plugin-endian/LICENSE")).toContain("MIT");
    expect(consumer.read("node_modules/endian-runtime/LICENSE")).toContain("MIT");
    expect(consumer.read("node_modules/eslint-plugin-endian/dist/parser/typescript.cjs.LICENSE.txt")).toContain(
      "Apache License",
    );
  });

  test("is extended by name, and its fixes prefer endian-runtime", async () => {
    consumer.write(
      "eslint.config.cjs",
      `const { defineConfig } = require("eslint/config");
       module.exports = defineConfig({ plugins: { endian: require("eslint-plugin-endian") }, extends: ["endian/recommended"] });`,
    );
    await expectToFindAndFix(consumer, "eslint", "endian-runtime");
  });
});
