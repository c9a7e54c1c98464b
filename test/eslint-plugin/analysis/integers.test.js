import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { negate } from "../../../eslint-plugin/src/analysis/integers/arithmetic.ts";
import { not } from "../../../eslint-plugin/src/analysis/integers/bitwise.ts";
import { satisfying } from "../../../eslint-plugin/src/analysis/integers/comparisons.ts";
import {
  ANY,
  between,
  bitLength,
  exactly,
  includes,
  intersection,
  union,
  unionOf,
} from "../../../eslint-plugin/src/analysis/integers/integer.ts";
import { operate, toInt32, toUint32 } from "../../../eslint-plugin/src/analysis/integers/operators.ts";

const OPERATORS = ["+", "-", "*", "/", "%", "**", "&", "|", "^", "<<", ">>", ">>>"];
const COMPARISONS = ["<", "<=", ">", ">=", "===", "!=="];
const native = (operator) => new Function("a", "b", `return a ${operator} b`);

/** Every distinct description of a set of three-bit numbers that starts at `low`, with the numbers that it admits. */
function everySetFrom(low) {
  const numbers = Array.from({ length: 8 }, (_, index) => low + index);
  const sets = new Map();
  for (let chosen = 1; chosen < 256; chosen++) {
    const known = unionOf(numbers.filter((_, index) => (chosen >> index) & 1).map(exactly));
    sets.set(JSON.stringify(known), { known, members: numbers.filter((number) => includes(known, number)) });
  }
  return [...sets.values()];
}

const SMALL = everySetFrom(-4);
const AT_SIGN_BIT = everySetFrom(2 ** 31 - 4);
const AT_WORD_END = everySetFrom(2 ** 32 - 4);
const AT_COUNT_END = everySetFrom(28);
const PAIRS = [
  [SMALL, SMALL],
  [everySetFrom(0), everySetFrom(0)],
  [AT_SIGN_BIT, SMALL],
  [AT_WORD_END, AT_COUNT_END],
];

/** The first pair of members for which `check`, given their two sets, fails. */
function counterexample(pairs, check) {
  for (const [lefts, rights] of pairs) {
    for (const a of lefts) {
      for (const b of rights) {
        const holds = check(a.known, b.known);
        for (const x of a.members) for (const y of b.members) if (!holds(x, y)) return { x, y, a, b };
      }
    }
  }
  return undefined;
}

const admits = (known, value) => !Number.isFinite(value) || includes(known, value);

describe("on every set of three-bit numbers", () => {
  it.each(OPERATORS)("%s admits each result", (operator) => {
    const apply = native(operator);
    const check = (a, b) => {
      const result = operate(operator, a, b);
      return (x, y) => admits(result, apply(x, y));
    };
    expect(counterexample(PAIRS, check)).toBeUndefined();
  });

  it.each(OPERATORS.filter((operator) => operator !== ">>>"))("%s on bigints admits each result", (operator) => {
    const apply = native(operator);
    const throws = (y) => (y === 0 && "/%".includes(operator)) || (y < 0 && operator === "**");
    const check = (a, b) => {
      const result = operate(operator, a, b, true);
      return (x, y) => throws(y) || includes(result, Number(apply(BigInt(x), BigInt(y))));
    };
    expect(counterexample([PAIRS[0], PAIRS[2]], check)).toBeUndefined();
  });

  it.each(COMPARISONS)("%s keeps each number for which it holds", (operator) => {
    const holds = native(operator);
    const check = (a, b) => {
      const left = satisfying(a, operator, b);
      return (x, y) => !holds(x, y) || includes(left, x);
    };
    expect(counterexample([PAIRS[0]], check)).toBeUndefined();
  });

  it("unions and intersections lose no member", () => {
    const check = (a, b) => {
      const [either, both] = [union(a, b), intersection(a, b)];
      return (x, y) => includes(either, x) && includes(either, y) && (x !== y || includes(both, x));
    };
    expect(counterexample(PAIRS, check)).toBeUndefined();
  });

  it("conversions and unary operators admit each result", () => {
    const check = (a) => (x) =>
      includes(toInt32(a), x | 0) &&
      includes(toUint32(a), x >>> 0) &&
      includes(not(toInt32(a)), ~x) &&
      includes(negate(a), -x);
    const sets = [...SMALL, ...AT_SIGN_BIT, ...AT_WORD_END];
    expect(counterexample([[sets, SMALL.slice(0, 1)]], check)).toBeUndefined();
  });
});

describe.each([32, 53])("on numbers of %i bits", (bits) => {
  const number = fc
    .tuple(fc.bigInt(1n - 2n ** BigInt(bits), 2n ** BigInt(bits) - 1n), fc.nat(bits), fc.nat(bits))
    .map(([value, dropped, cleared]) => Number((value / 2n ** BigInt(dropped + cleared)) * 2n ** BigInt(cleared)));
  const set = fc.array(fc.oneof(number, fc.nat(64), fc.constantFrom(0.5, -2.25)), { minLength: 1, maxLength: 3 });

  it.each(OPERATORS)("%s admits each result", (operator) => {
    const apply = native(operator);
    // The bounds of a remainder are those of its whole part.
    const seen = (x, y) => (operator === "%" ? Math.trunc(apply(x, y)) : apply(x, y));
    const property = fc.property(set, set, (xs, ys) => {
      fc.pre(operator !== "%" || ys.every(Number.isInteger));
      const result = operate(operator, unionOf(xs.map(exactly)), unionOf(ys.map(exactly)));
      const isAdmitted = (x, y) => admits(result, apply(x, y)) || admits(result, seen(x, y));
      return xs.every((x) => ys.every((y) => isAdmitted(x, y)));
    });
    fc.assert(property, { seed: bits, numRuns: 600 });
  });
});

describe("precision", () => {
  const BYTE = between(0, 255);
  it.each([
    ["a mask", operate("&", ANY, exactly(0xf0)), { min: 0, max: 0xf0, stride: 16 }],
    ["a shifted byte", operate("<<", BYTE, exactly(8)), { max: 0xff00, stride: 256, zeros: ~0xff00 }],
    ["bits that are gone", operate("&", operate(">>", BYTE, exactly(8)), ANY), { min: 0, max: 0 }],
    ["a set bit", operate("|", BYTE, exactly(0x80)), { min: 128, max: 255, ones: 0x80 }],
    ["a record's offset", operate("+", operate("*", BYTE, exactly(6)), exactly(2)), { stride: 6, residue: 2 }],
    ["an even remainder", operate("%", operate("*", BYTE, exactly(2)), exactly(4)), { min: 0, max: 2, stride: 2 }],
    ["a scaled fraction", operate("*", ANY, exactly(256)), { isWhole: false, stride: 1 }],
    ["the top byte", operate(">>>", ANY, exactly(24)), { min: 0, max: 255 }],
  ])("%s", (_, result, expected) => {
    expect(result).toMatchObject(expected);
  });

  it("counts bits", () => {
    expect([0, 1, 255, 2 ** 32, 2 ** 53 - 1, Infinity].map(bitLength)).toEqual([0, 1, 8, 33, 53, Infinity]);
  });
});
