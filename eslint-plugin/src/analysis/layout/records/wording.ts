import { asConstant, type Linear, linearKey, linearOf } from "../../facts/linear";
import { keyOf } from "../../graph/equality";
import { partsOf, sidesOf, whereOutcomeIs } from "../../graph/match";
import { COMPARISONS } from "../../graph/operators";
import { ownConstantOf } from "../../graph/plain";
import type { Guard, Value } from "../../graph/values";
import type { FieldGroup } from "../data/records";
import { settled } from "../walk/loops";

/** A longer base is given a short name, so that rows stay short and their constants stay in sight. */
const MAX_BASE_LENGTH = 18;
const MAX_TEXT_LENGTH = 100;
const MAX_DEPTH = 8;
const SILENT = new Set(["Number", "BigInt"]);

export type Base = Pick<FieldGroup, "base" | "meaning" | "isBaseMoving"> & { origin: number };

/** The same for sums that differ by a constant. */
export function baseKey({ terms }: Linear): string {
  return linearKey({ constant: 0, terms });
}

/** Puts the values of one record into the code's own words. Two values never get the same name. */
export class Wording {
  readonly #keysByLabel = new Map<string, number[]>();
  readonly #bases = new Map<string, Base>();
  #baseCount = 0;

  constructor(readonly labelOf: (value: Value) => string | undefined) {}

  /** A constant, or its text. "?" where the followed function has no words for it. */
  of(given: Linear | undefined): number | string {
    const sum = given && settled(given);
    const text = sum && (asConstant(sum) ?? this.#sum(sum, 0));
    return text === undefined || String(text).includes("′′") ? "?" : text;
  }

  /** What to count an offset from. A base that is given a short name takes in the constant part, which is its `origin`. */
  baseOf(offset: Linear): Base {
    const base = this.#bases.get(baseKey(offset)) ?? this.#newBase(offset);
    this.#bases.set(baseKey(offset), base);
    return base;
  }

  condition(guards: readonly Guard[]): string | undefined {
    const texts = guards.map(({ test, holds }) => {
      if (test.kind === "operation" && COMPARISONS.has(test.operator))
        return this.#joined(partsOf(test), whereOutcomeIs(holds, sidesOf(test)[0].operator), 0);
      const text = holds && guards.length === 1 && !this.labelOf(test) ? this.#spelt(test, 0) : this.#atom(test, 0);
      return text && (holds ? text : `!${text}`);
    });
    return texts.length > 0 && !texts.includes(undefined) ? texts.join(" && ") : undefined;
  }

  #newBase(offset: Linear): Base {
    const { terms, constant } = offset;
    if (terms.length === 0) return { origin: 0 };
    const text = this.#sum({ constant: 0, terms }, 0);
    const isBaseMoving =
      terms.some(({ value, factor }) => ["carried", "final", "choice"].includes(value.kind) && factor === 1) ||
      undefined;
    if (text !== undefined && text.length <= MAX_BASE_LENGTH && !text.includes("′"))
      return { base: text, isBaseMoving, origin: 0 };
    const base = this.#distinct(++this.#baseCount === 1 ? "base" : `base${this.#baseCount}`, 0);
    return { base, isBaseMoving: true, origin: constant, meaning: text && this.#sum(offset, 0) };
  }

  #distinct(label: string, key: number): string {
    const keys = this.#keysByLabel.get(label) ?? [];
    if (!keys.includes(key)) this.#keysByLabel.set(label, [...keys, key]);
    return label + "′".repeat(keys.includes(key) ? keys.indexOf(key) : keys.length);
  }

  #sum({ constant, terms }: Linear, depth: number): string | undefined {
    // A constant that is a term of its own is no number.
    const textOf = (value: Value) => (ownConstantOf(value) ? undefined : this.#atom(value, depth));
    return sumText({ constant, terms: terms.toSorted((a, b) => a.value.id - b.value.id) }, textOf);
  }

  #atom(value: Value, depth: number): string | undefined {
    const known = ownConstantOf(value);
    if (known) return typeof known.value === "string" ? JSON.stringify(known.value) : String(known.value);
    const label = this.labelOf(value);
    if (label !== undefined) return this.#distinct(label, keyOf(value));
    const text = depth < MAX_DEPTH ? this.#spelt(value, depth + 1) : undefined;
    const isBare = value.kind === "unary" || (value.kind === "operation" && /^\w/.test(value.operator));
    return text === undefined || isBare ? text : `(${text})`;
  }

  #joined(parts: readonly Value[], between: string, depth: number): string | undefined {
    const texts = parts.map((part) => this.#atom(part, depth));
    return texts.includes(undefined) ? undefined : texts.join(between === "," ? ", " : ` ${between} `);
  }

  #spelt(value: Value, depth: number): string | undefined {
    if (value.kind === "choice") {
      const [test, arms] = [this.#atom(value.test, depth), this.#joined([value.yes, value.no], ":", depth)];
      return test && arms && `${test} ? ${arms}`;
    }
    if (value.kind !== "operation" && value.kind !== "unary") return undefined;
    const { operator } = value;
    if (operator === "+" && linearOf(value).terms[0]?.value !== value) return this.#sum(linearOf(value), depth);
    const isFunction = /^\w/.test(operator);
    const text = this.#joined(partsOf(value), isFunction ? "," : operator, depth);
    if (text === undefined || SILENT.has(operator)) return text;
    return isFunction ? `${operator}(${text})` : value.kind === "unary" ? operator + text : text;
  }
}

/** "start + 50 * face + 12". Undefined where a term has no text, or the whole is too long. */
export function sumText({ constant, terms }: Linear, textOf: (value: Value) => string | undefined): string | undefined {
  const texts: string[] = [];
  for (const { value, factor } of terms.toSorted((a, b) => Math.sign(b.factor) - Math.sign(a.factor))) {
    const [text, size] = [textOf(value), Math.abs(factor)];
    if (text === undefined) return undefined;
    texts.push(`${factor < 0 ? "-" : "+"} ${size === 1 ? "" : `${size} * `}${text}`);
  }
  if (constant > 0 && texts[0]?.startsWith("-")) texts.unshift(signed(constant));
  else if (constant !== 0) texts.push(signed(constant));
  const whole = texts.join(" ");
  return whole.length > MAX_TEXT_LENGTH ? undefined : whole.replace(/^\+ /, "");
}

export function signed(value: number): string {
  return `${value < 0 ? "-" : "+"} ${Math.abs(value)}`;
}
