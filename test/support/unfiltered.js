import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import * as signs from "../../eslint-plugin/src/analysis/syntax/signs-in-text.ts";

const root = join(import.meta.dirname, "../..");

/** A build of the plugin in which every search of a file's text finds something. */
export async function pluginWithoutTextFilters() {
  const contents = Object.keys(signs)
    .map((name) => `export const ${name} = () => true;`)
    .join("\n");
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
    plugins: [{ name: "unfiltered", setup: ({ onLoad }) => onLoad({ filter: /signs-in-text/ }, () => ({ contents })) }],
  });
  const module = {};
  new Function("module", "require", outputFiles[0].text)(module, createRequire(filename));
  return module.exports.default;
}
