import { keyOf } from "../graph/equality";
import { fact } from "../graph/fact";
import { numberOf, plain } from "../graph/plain";
import { ownResultOf } from "../graph/summaries";
import type { Operation, Value } from "../graph/values";
import { spelledLengthOf } from "./lengths";

/** A multiple of a value that is not known, though it is the same wherever its key recurs. */
export interface Term {
  readonly key: number;
  readonly value: Value;
  readonly factor: number;
}

/** `constant + factor * value + ...`, the form that offsets and cursors take. */
export interface Linear {
  readonly constant: number;
  readonly terms: readonly Term[];
}

const MAX_TERMS = 8;

/** A longer shift places bits, and does not scale an index. */
const MAX_SCALING_SHIFT = 15;

export function fixed(constant: number): Linear {
  return { constant, terms: [] };
}

export function termFor(value: Value): Linear {
  return { constant: 0, terms: [{ key: keyOf(value), value, factor: 1 }] };
}

export function times({ constant, terms }: Linear, factor: number): Linear {
  if (factor === 0) return fixed(0);
  return { constant: constant * factor, terms: terms.map((term) => ({ ...term, factor: term.factor * factor })) };
}

export function plus(a: Linear, b: Linear): Linear {
  const constant = a.constant + b.constant;
  if (a.terms.length === 0 || b.terms.length === 0) return { constant, terms: a.terms.length > 0 ? a.terms : b.terms };
  const sums = new Map(a.terms.map((term) => [term.key, term]));
  for (const term of b.terms) {
    const known = sums.get(term.key);
    sums.set(term.key, known ? { ...known, factor: known.factor + term.factor } : term);
  }
  return { constant, terms: [...sums.values()].filter(({ factor }) => factor !== 0) };
}

export function minus(a: Linear, b: Linear): Linear {
  return plus(a, times(b, -1));
}

export function asConstant({ constant, terms }: Linear): number | undefined {
  return terms.length === 0 ? constant + 0 : undefined;
}

/** `a - b`, where that is a constant. */
export function distance(a: Linear, b: Linear): number | undefined {
  return a.terms.length === b.terms.length ? asConstant(minus(a, b)) : undefined;
}

/** Replaces each term for which there is an answer. */
export function substitute({ constant, terms }: Linear, replace: (value: Value) => Linear | undefined): Linear {
  return terms.reduce((sum, term) => {
    const replacement = replace(term.value);
    return plus(sum, replacement ? times(replacement, term.factor) : { constant: 0, terms: [term] });
  }, fixed(constant));
}

/** Equal for equal sums. */
export function linearKey({ constant, terms }: Linear): string {
  return [...terms.map(({ key, factor }) => `${factor}*${key}`).sort(), constant].join("+");
}

export function linearOf(given: Value): Linear {
  const value = plain(given);
  const constant = numberOf(value);
  if (constant !== undefined && Number.isSafeInteger(constant)) return fixed(constant);
  const sum = sumOf(value);
  return sum && sum.terms.length <= MAX_TERMS ? sum : termFor(value);
}

const sumOf = fact<Value, Linear | undefined>(undefined, (value) => {
  switch (value.kind) {
    case "operation":
      return sumOfOperation(value);
    case "unary":
      return value.operator === "-" ? times(linearOf(value.operand), -1) : undefined;
    case "input":
      return value.name === "length" && value.object ? spelledLengthOf(value.object) : undefined;
    case "call": {
      const result = ownResultOf(value);
      return result && linearOf(result);
    }
    default:
      return undefined;
  }
});

function sumOfOperation({ operator, left, right }: Operation): Linear | undefined {
  if (operator === "+") return plus(linearOf(left), linearOf(right));
  if (operator === "-") return minus(linearOf(left), linearOf(right));
  if (operator !== "*" && operator !== "<<") return undefined;
  const amount = asConstant(linearOf(right));
  if (operator === "<<") {
    const scales = amount !== undefined && Number.isInteger(amount) && amount >= 0 && amount <= MAX_SCALING_SHIFT;
    return scales ? times(linearOf(left), 2 ** amount) : undefined;
  }
  const factor = amount ?? asConstant(linearOf(left));
  return factor === undefined ? undefined : times(linearOf(amount === undefined ? right : left), factor);
}
