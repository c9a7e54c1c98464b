import { createRequire } from "node:module";
import { transformSync } from "esbuild";
import * as runtime from "../../runtime/src/index.ts";

const requireBuiltIn = createRequire(import.meta.url);

function load(specifier) {
  return specifier.includes("endian") ? runtime : requireBuiltIn(specifier);
}

export function toCommonJs(code) {
  return transformSync(code, { loader: "ts", format: "cjs" }).code;
}

const HELPERS = {
  bytes: (...values) => Uint8Array.of(...values),
  signed: (...values) => Int8Array.of(...values),
  view: (...values) => new DataView(Uint8Array.of(...values).buffer),
};

/** Runs a module, and then an expression that sees its top-level names, its exports as `m`, and `HELPERS`. */
export function execute(code, expression) {
  const module = { exports: {} };
  const body = `{ ${toCommonJs(code)}\nconst m = module.exports; return (${expression}); }`;
  return new Function("module", "exports", "require", ...Object.keys(HELPERS), body)(
    module,
    module.exports,
    load,
    ...Object.values(HELPERS),
  );
}

/** The value, or the name of the error. */
export function outcome(code, expression) {
  try {
    return execute(code, expression);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return "RangeError";
  }
}
