import { createRequire } from "node:module";
import { dirname } from "node:path";
import { buildSync, transformSync } from "esbuild";
import { LRUCache } from "lru-cache";
import * as runtime from "../../runtime/src/index.ts";

const requireBuiltIn = createRequire(import.meta.url);

function load(specifier) {
  return specifier.includes("endian") ? runtime : requireBuiltIn(specifier);
}

/** A test runs one program on many inputs, and each call of esbuild is a round trip to its process. */
const transformed = new LRUCache({
  max: 100,
  memoMethod: (code) => transformSync(code, { loader: "ts", format: "cjs" }).code,
});

/** With a filename, the files beside it that the code imports are inlined. */
export function toCommonJs(code, filename) {
  if (!filename || !/from ["']\.\//.test(code)) return transformed.memo(code);
  const stdin = { contents: code, loader: "ts", resolveDir: dirname(filename) };
  return buildSync({ stdin, bundle: true, packages: "external", platform: "node", write: false }).outputFiles[0].text;
}

const HELPERS = {
  bytes: (...values) => Uint8Array.of(...values),
  signed: (...values) => Int8Array.of(...values),
  view: (...values) => new DataView(Uint8Array.of(...values).buffer),
};

/** Runs a module, and then an expression that sees its top-level names, its exports as `m`, and `HELPERS`. */
export function execute(code, expression, filename) {
  const module = { exports: {} };
  const body = `{ ${toCommonJs(code, filename)}\nconst m = module.exports; return (${expression}); }`;
  return new Function("module", "exports", "require", ...Object.keys(HELPERS), body)(
    module,
    module.exports,
    load,
    ...Object.values(HELPERS),
  );
}

/** Any other TypeError is a fault of the test. */
function isRefusedArgument({ name, code, message }) {
  return name === "TypeError" && (code === "ERR_INVALID_ARG_TYPE" || /BigInt|must be an ArrayBuffer/.test(message));
}

/** The value, or the name of the error. */
export function outcome(code, expression, filename) {
  try {
    return execute(code, expression, filename);
  } catch (error) {
    if (error.name === "RangeError" || isRefusedArgument(error)) return error.name;
    throw error;
  }
}
