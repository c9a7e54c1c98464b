// Runs published decoders on seeded bytes, and looks for the numbers that they return in their layouts.
import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { recordsAround } from "../../eslint-plugin/src/analysis/layout/index.ts";
import { load } from "../eslint-plugin/analysis/layout-support.js";
import { compared, rowsOn } from "../language-server/support/decoding.js";
import { folderOf, readData } from "./packages.js";

const { decoders: DECODERS } = readData("decoders.json");
const SAMPLES = 5;
const MIN_SHARE = 0.9;

/** Stands in for a package's own dependencies, which are loggers and transports. Whatever is done with it gives it again. */
const ANYTHING = new Proxy(function () {}, {
  get: (_, key) => (key === Symbol.toPrimitive ? () => "" : ANYTHING),
  apply: () => ANYTHING,
  construct: () => ANYTHING,
});

/** Runs a CommonJS file. `call` is code in its scope, which becomes a function of `bytes`. */
function evaluate(path, call = "{}", loaded = new Map()) {
  const module = { exports: {} };
  loaded.set(path, module);
  const require = (specifier) => {
    if (!specifier.startsWith(".")) return isBuiltin(specifier) ? createRequire(path)(specifier) : ANYTHING;
    const file = createRequire(path).resolve(specifier);
    if (!loaded.has(file)) evaluate(file, undefined, loaded);
    return loaded.get(file).exports;
  };
  const code = `${readFileSync(path, "utf8")}\n;return (bytes) => ${call};`;
  return new Function("module", "exports", "require", "__dirname", code).call(
    module.exports,
    module,
    module.exports,
    require,
    dirname(path),
  );
}

/** `start` has the hex digits that a valid payload needs, and a dot for each that may be any. */
function samplesOf({ size, start = "" }) {
  const noise = fc.array(fc.noBias(fc.integer({ min: 0, max: 15 })), { minLength: 2 * size, maxLength: 2 * size });
  return fc.sample(noise, { seed: 22, numRuns: SAMPLES }).map((digits) => {
    const hex = digits.map((digit, index) => ((start[index] ?? ".") === "." ? digit.toString(16) : start[index]));
    return Buffer.from(Uint8Array.from(Buffer.from(hex.join(""), "hex")).buffer);
  });
}

function measured(decoder) {
  const path = join(folderOf(decoder.spec), decoder.file);
  const [decode, sourceCode] = [evaluate(path, decoder.call), load(path)];
  const records = recordsAround(sourceCode, sourceCode.text.indexOf(decoder.from) + decoder.from.length);
  const runs = samplesOf(decoder).map((bytes) => compared(decode(bytes), rowsOn(records, bytes, decoder.given)));
  // A number that is the same on every payload need not come from the bytes.
  const valuesOf = (name) =>
    runs.map(({ numbers }) =>
      numbers
        .filter((each) => each.name === name)
        .map(({ value }) => value)
        .join(),
    );
  const varies = ({ name }) => new Set(valuesOf(name)).size > 1;
  const [numbers, missing] = ["numbers", "missing"].map((key) => runs.flatMap((run) => run[key]).filter(varies));
  return { numbers, missing, contradicted: runs.flatMap((run) => run.contradicted) };
}

const results = new Map();
const resultOf = (decoder) => results.get(decoder) ?? results.set(decoder, measured(decoder)).get(decoder);

it.each(DECODERS)("no row of $spec $file, $from contradicts a run", (decoder) => {
  const { numbers, contradicted } = resultOf(decoder);
  expect(numbers.length).toBeGreaterThan(0);
  expect(contradicted.map(({ name, at, shown }) => `${name} at ${at}: ${shown}`)).toEqual([]);
});

it("nearly all of the numbers that they return are in their layouts", () => {
  const [numbers, missing] = ["numbers", "missing"].map((key) => DECODERS.flatMap((decoder) => resultOf(decoder)[key]));
  const share = 1 - missing.length / numbers.length;
  console.log(`${numbers.length - missing.length} of ${numbers.length} numbers, from ${DECODERS.length} decoders`);
  expect(DECODERS.length).toBeGreaterThanOrEqual(20);
  expect(share).toBeGreaterThanOrEqual(MIN_SHARE);
});
