// Usage: node scripts/build.mjs [target...]
import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { promisify } from "node:util";
import { bundle, fromRoot, writeToDist } from "./build/bundle.mjs";
import { buildParser, redirect, useSharedParser } from "./build/parser.mjs";
import { buildRunner } from "./build/runner.mjs";
import { buildVendored } from "./build/vendored.mjs";

async function buildRuntime() {
  await promisify(execFile)(process.execPath, [fromRoot("runtime/build.mjs")]);
}

/** What ESLint loads at its start: the rules' descriptions, copied out of rules.cjs, which is loaded on demand. */
async function buildPluginEntry() {
  const { rules } = createRequire(import.meta.url)(fromRoot("dist/rules.cjs"));
  await bundle("index.cjs", {
    shortened: true,
    external: ["./rules.cjs"],
    stdin: {
      contents: `import { pluginOf } from "./plugin.ts";
        let loaded;
        module.exports = pluginOf(${JSON.stringify(rules)}, () => (loaded ??= require("./rules.cjs").rules));`,
      resolveDir: fromRoot("eslint-plugin/src"),
    },
  });
}

// `import` and `require` must give one object: ESLint rejects two different plugins under one name.
async function buildPlugin() {
  await bundle("rules.cjs", {
    shortened: true,
    // Only following an import or a `@layout` tag needs these. In the plugin's own file, they would slow down every start.
    plugins: [redirect([/^eslint-scope$/, "./scopes.cjs"], [/^@lezer\/cpp$/, "./c-parser.cjs"])],
    stdin: { contents: 'export { rules } from "./index.ts";', resolveDir: fromRoot("eslint-plugin/src") },
  });
  await buildPluginEntry();
  await bundle("scopes.cjs", { shortened: true, entryPoints: ["eslint-scope"] });
  await bundle("c-parser.cjs", { shortened: true, entryPoints: ["@lezer/cpp"] });
  for (const name of ["index.js", "index.d.ts", "index.d.cts"]) {
    await writeToDist(name, await readFile(fromRoot("eslint-plugin/entry", name)));
  }
}

function buildCommand(name, entry) {
  return bundle(name, { entryPoints: [entry], plugins: [useSharedParser], executable: true });
}

async function buildCli() {
  await buildCommand("endian-lint.cjs", "eslint-plugin/src/cli/main.ts");
}

async function buildServer() {
  await buildCommand("endian-language-server.cjs", "language-server/src/main.ts");
}

async function buildLayoutCommand() {
  await buildCommand("endian-layout.cjs", "language-server/src/layout-command/main.ts");
}

const targets = {
  runtime: buildRuntime,
  plugin: buildPlugin,
  parser: buildParser,
  vendored: buildVendored,
  cli: buildCli,
  server: buildServer,
  layout: buildLayoutCommand,
  runner: buildRunner,
};
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(targets);

await Promise.all(
  names.map(async (name) => {
    try {
      if (!Object.hasOwn(targets, name)) throw new Error(`The targets are ${Object.keys(targets).join(", ")}.`);
      await targets[name]();
    } catch (error) {
      console.error(`Could not build "${name}". ${error.message}`);
      process.exitCode = 1;
    }
  }),
);
