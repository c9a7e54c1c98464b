import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { writeFixedCopy } from "./lint-source.js";
import { folderOf } from "./packages.js";

const require = createRequire(import.meta.url);

// A bundler takes the ES build of the runtime. It would reach the other one through getters.
const BUNDLED_RUNTIME = join(import.meta.dirname, "../../runtime/dist/index.js");

function load(folder, modules, outfile) {
  const contents = Object.entries(modules)
    .map(([name, path]) => `exports.${name} = require("./${path}");`)
    .join("\n");
  const alias = { "global/window": join(import.meta.dirname, "window.cjs") };
  const stdin = { contents, resolveDir: folder };
  buildSync({ stdin, bundle: true, platform: "node", outfile, alias, tsconfigRaw: {}, logLevel: "error" });
  return require(outfile);
}

/** Loads some modules of a package, as published and after `--fix`. `changed` counts the files that were fixed. */
export function beforeAndAfter(spec, modules) {
  const fixed = mkdtempSync(join(tmpdir(), "endian-fixed-"));
  try {
    const changed = writeFixedCopy(spec, fixed, { runtime: BUNDLED_RUNTIME });
    const versions = [folderOf(spec), fixed].map((folder, index) =>
      load(folder, modules, join(fixed, `bundle-${index}.cjs`)),
    );
    return { versions, changed };
  } finally {
    rmSync(fixed, { recursive: true });
  }
}
