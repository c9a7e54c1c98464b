import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";

const suiteFolder = join(import.meta.dirname, "..");

/** The tests directly in test/runtime take only `describe` and `it` from vitest, so Node's own runner can stand in. */
export const PORTABLE_TESTS = readdirSync(suiteFolder).filter((name) => name.endsWith(".test.js"));

export const TESTS_THAT_SWAP = ["conversion.test.js", "copied-arrays.test.js", "shared-arrays.test.js"];

// protobufjs is CommonJS.
const REQUIRE =
  'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);';

/** Makes one script of the given tests, for a Node that cannot run vitest. `prelude` runs before them. */
export function bundleTests(names, outfile, prelude = "") {
  buildSync({
    stdin: { contents: names.map((name) => `import "./${name}";`).join("\n"), resolveDir: suiteFolder },
    alias: { vitest: "node:test" },
    banner: { js: REQUIRE + prelude },
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node18",
    outfile,
  });
  return outfile;
}

export function assertAllPassed(report) {
  const count = (label) => Number(new RegExp(`^\\S ${label} (\\d+)$`, "m").exec(report)?.[1]);
  assert.ok(count("tests") > 0, report);
  assert.equal(count("pass"), count("tests"), report);
}
