import fc from "fast-check";
import { expect, it } from "vitest";
import { includes } from "../../../eslint-plugin/src/analysis/integers/integer.ts";
import { examplesAt } from "../../../eslint-plugin/src/analysis/facts/examples.ts";
import { rangeAt } from "../../../eslint-plugin/src/analysis/facts/range.ts";
import { askOfValue } from "../../support/analyse.js";

const pick = fc.constantFrom;
const text = (parts, join) => fc.tuple(...parts).map((values) => join(...values));

const constant = pick(0, 1, 2, 3, 4, 7, 8, 31, 32);
const name = pick("n", "s", "i");
const operand = fc.oneof(
  name,
  text([name, pick("+", "-", "*", "&", ">>", "|"), constant], (...parts) => `(${parts.join(" ")})`),
);
const comparison = text([operand, pick("<", "<=", ">", ">=", "===", "!=="), constant], (...parts) => parts.join(" "));
const condition = fc.oneof(
  comparison,
  operand,
  text([comparison, pick("&&", "||"), comparison], (...parts) => parts.join(" ")),
);
const step = fc.oneof(
  text([pick("s += ", "s -= ", "s = ", "n &= ", "n = "), constant], (start, amount) => `${start}${amount};`),
  text([pick("s", "n"), operand], (target, value) => `${target} = ${value};`),
  pick("s++;", ""),
);

function statement(exits) {
  return fc.oneof(
    step,
    text([condition, step], (test, then) => `if (${test}) { ${then} }`),
    text([condition, step, step], (test, then, otherwise) => `if (${test}) { ${then} } else { ${otherwise} }`),
    text([condition, pick(...exits)], (test, exit) => `if (${test}) ${exit};`),
  );
}

function block(exits) {
  const probe = fc.oneof(
    operand.map((value) => `$(${value});`),
    text([condition, operand], (test, value) => `if (${test}) $(${value});`),
  );
  return text([statement(exits), statement(exits), probe, statement(exits)], (...parts) => parts.join(" "));
}

const count = pick("1", "4", "x & 3");
const inLoop = block(["return", "break", "continue"]);
const body = fc.oneof(
  block(["return"]).map((code) => `const i = 2; ${code}`),
  text([count, inLoop], (limit, code) => `for (let i = 0; i < (${limit}); i++) { ${code} }`),
  text([count, inLoop], (limit, code) => `for (let i = 9; i >= (${limit}); i -= 2) { ${code} }`),
  text([count, inLoop], (limit, code) => `let i = ${limit}; while (i--) { ${code} }`),
  text([count, inLoop], (limit, code) => `let i = 0; do { ${code} } while (++i < (${limit}));`),
  inLoop.map((code) => `for (const i of [1, 8, 3]) { ${code} }`),
  text([count, block(["return"])], (limit, code) => `Array.from({ length: ${limit} }, (_, i) => { ${code} });`),
);
const program = text(
  [statement(["return"]).filter((code) => !/\bi\b/.test(code)), body],
  (first, rest) => `function f(x, y) { let n = y & 63, s = 0; ${first} ${rest} }`,
);

/** Every value that `$` is given on some inputs. */
function valuesSeenIn(code, inputs) {
  const seen = new Set();
  const f = new Function("$", `return ${code}`)((value) => seen.add(value + 0));
  for (const [x, y] of inputs) f(x, y);
  return seen;
}

const ALL_INPUTS = Array.from({ length: 256 }, (_, index) => [index & 3, index >> 2]);

it("the number of an expression admits every value that occurs", () => {
  const property = fc.property(program, (code) => {
    const known = askOfValue(code, rangeAt);
    expect([...valuesSeenIn(code, ALL_INPUTS)].filter((value) => !includes(known, value))).toEqual([]);
  });
  fc.assert(property, { seed: 11, numRuns: 200 });
});

it("each example that is put down to a call occurs in that call", () => {
  let checked = 0;
  const property = fc.property(program, fc.nat(3), fc.nat(63), (code, x, y) => {
    const seen = valuesSeenIn(code, [[x, y]]);
    const examples = askOfValue(`export ${code} f(${x}, ${y});`, examplesAt).filter(
      ({ settings }) => settings[0]?.call,
    );
    checked += examples.length;
    expect(examples.filter(({ value }) => !seen.has(value + 0))).toEqual([]);
  });
  fc.assert(property, { seed: 11, numRuns: 200 });
  expect(checked).toBeGreaterThan(20);
});
