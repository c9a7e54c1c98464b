import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join, sep } from "node:path";
import { build } from "esbuild";

const root = join(import.meta.dirname, "../..");
const source = join(root, "eslint-plugin/src");

/** These find files by their own place, which a bundle would change. */
const LEFT_ALONE = /^(?:cli|standalone)\b/;

/**
 * A Vite plugin that serves the modules of the ESLint plugin from one bundle. Vitest reaches every import through a
 * getter, which makes the analysis several times slower.
 */
export async function sourcesAsBundle() {
  const names = readdirSync(source, { recursive: true }).filter(
    (name) => /(?<!\.d)\.ts$/.test(name) && !LEFT_ALONE.test(name),
  );
  // Some modules import each other, and must start in the plugin's own order.
  const files = [...new Set(["index.ts", ...names])].map((name) => join(source, name).replaceAll(sep, "/"));
  const outfile = join(
    root,
    "node_modules/.cache/endian",
    encodeURIComponent(root).replaceAll("%", "_"),
    "sources.cjs",
  );
  // By path, since Vitest caches what `load` gives, and a number would change when a file is added.
  const contents = files.map((file) => `export * as ${JSON.stringify(file)} from ${JSON.stringify(file)};`).join("\n");
  await build({ stdin: { contents, resolveDir: root }, bundle: true, platform: "node", packages: "external", outfile });
  const modules = createRequire(outfile)(outfile);

  return {
    name: "sources-as-bundle",
    enforce: "pre",
    load(id) {
      if (!modules[id]) return undefined;
      const exports = Object.keys(modules[id]).map(
        (name, index) => `const e${index} = own.${name}; export { e${index} as ${name} };`,
      );
      return `import { createRequire } from "node:module";
        const own = createRequire(import.meta.url)(${JSON.stringify(outfile)})[${JSON.stringify(id)}];
        ${exports.join("\n")}`;
    },
  };
}
