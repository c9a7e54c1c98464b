import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const root = join(import.meta.dirname, "../..");

/** Builds the plugin from its source, with some esbuild plugins. It runs faster than the modules that vitest loads. */
export async function bundledPlugin(plugins = []) {
  const filename = join(root, "dist/index.cjs");
  const { outputFiles } = await build({
    entryPoints: [join(root, "eslint-plugin/src/index.ts")],
    bundle: true,
    platform: "node",
    packages: "external",
    define: {
      "import.meta.url": JSON.stringify(pathToFileURL(filename)),
      "import.meta.filename": JSON.stringify(filename),
    },
    write: false,
    plugins,
  });
  const module = {};
  new Function("module", "require", outputFiles[0].text)(module, createRequire(filename));
  return module.exports.default;
}
