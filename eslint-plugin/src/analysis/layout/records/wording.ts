import { baseKey, constantPart, partsOf } from "../trace/terms";
import { isTerm, type Part, type Term } from "../trace/values";

/** A longer base is given a short name, so that rows stay short and their constants stay in sight. */
const MAX_BASE_LENGTH = 18;
const MAX_TEXT_LENGTH = 100;

const FUNCTION_NAMES = new Set(["floor", "ceil", "trunc", "abs", "min", "max"]);
const OPPOSITES = new Map([
  ["===", "!=="],
  ["<", ">="],
  ["<=", ">"],
]);
const SILENT = new Set(["Number", "BigInt"]);

export interface Base {
  base?: string;
  meaning?: string;
  origin: number;
}

/** Puts the terms of one record into the code's own words. Two values never get the same name. */
export class Wording {
  readonly #keysByLabel = new Map<string, string[]>();
  readonly #bases = new Map<string, Base>();
  #baseCount = 0;

  /** `nameOf` gives the name of the field that a term reads. */
  constructor(readonly nameOf: (term: Term) => string | undefined) {}

  /** A constant, or its text. "?" where the traced function has no words for it. */
  of(term: Term | undefined): number | string {
    if (!term) return "?";
    return term.kind === "constant" ? constantPart(term) : (this.#sum(partsOf(term), constantPart(term)) ?? "?");
  }

  /** What to count an offset from. A base that is given a short name takes in the constant part, which is its `origin`. */
  baseOf(offset: Term): Base {
    const base = this.#bases.get(baseKey(offset)) ?? this.#newBase(offset);
    this.#bases.set(baseKey(offset), base);
    return base;
  }

  condition(test: Term): string | undefined {
    const text = this.#atom(test, false);
    return text?.startsWith("(") && text.endsWith(")") && test.kind === "operation" ? text.slice(1, -1) : text;
  }

  #newBase(offset: Term): Base {
    if (offset.kind === "constant") return { origin: 0 };
    const text = this.#sum(partsOf(offset), 0);
    if (text !== undefined && text.length <= MAX_BASE_LENGTH && !text.includes("′")) return { base: text, origin: 0 };
    const base = this.#distinct(++this.#baseCount === 1 ? "base" : `base${this.#baseCount}`, "");
    return { base, origin: constantPart(offset), meaning: text && this.#sum(partsOf(offset), constantPart(offset)) };
  }

  #distinct(label: string, key: string): string {
    const keys = this.#keysByLabel.get(label) ?? [];
    if (!keys.includes(key)) this.#keysByLabel.set(label, [...keys, key]);
    return label + "′".repeat(keys.includes(key) ? keys.indexOf(key) : keys.length);
  }

  #sum(parts: readonly Part[], fixed: number): string | undefined {
    const texts: string[] = [];
    for (const [atom, factor] of parts.toSorted((a, b) => Math.sign(b[1]) - Math.sign(a[1]))) {
      const text = this.#atom(atom, parts.length > 1 || factor !== 1 || fixed !== 0);
      if (text === undefined) return undefined;
      const size = Math.abs(factor);
      texts.push(`${factor < 0 ? "-" : "+"} ${size === 1 ? "" : `${size} * `}${text}`);
    }
    if (fixed > 0 && texts[0]?.startsWith("-")) texts.unshift(signed(fixed));
    else if (fixed !== 0) texts.push(signed(fixed));
    const whole = texts.join(" ");
    return whole.length > MAX_TEXT_LENGTH ? undefined : whole.startsWith("+") ? whole.slice(2) : whole;
  }

  #atom(term: Term, isOperand: boolean): string | undefined {
    if (term.kind === "constant")
      return typeof term.value === "string" ? JSON.stringify(term.value) : String(term.value);
    const label = (term.labelDepth ?? Infinity) < 1 ? term.label : this.nameOf(term);
    if (label !== undefined) return this.#distinct(label, term.key);
    const text = this.#spelt(term);
    const isCall = term.kind === "operation" && (FUNCTION_NAMES.has(term.operator) || SILENT.has(term.operator));
    return text === undefined || isCall || (!isOperand && term.kind === "sum") ? text : `(${text})`;
  }

  #spelt(term: Term): string | undefined {
    if (term.kind === "sum") return this.#sum(term.parts, term.constant);
    const negated = term.kind === "operation" && term.operator === "!" ? term.operands[0] : undefined;
    const opposite = negated?.kind === "operation" ? OPPOSITES.get(negated.operator) : undefined;
    if (opposite && negated?.kind === "operation") return this.#spelt({ ...negated, operator: opposite });
    const isChoice = term.kind === "choice" && isTerm(term.yes) && isTerm(term.no);
    const operands = isChoice
      ? [term.test, term.yes as Term, term.no as Term]
      : term.kind === "operation"
        ? term.operands
        : [];
    const [a, b, c] = operands.map((operand) => this.#atom(operand, true));
    if (a === undefined || (operands.length > 1 && b === undefined)) return undefined;
    if (term.kind !== "operation") return b === undefined || c === undefined ? undefined : `${a} ? ${b} : ${c}`;
    if (SILENT.has(term.operator)) return a;
    if (FUNCTION_NAMES.has(term.operator)) return `${term.operator}(${b === undefined ? a : `${a}, ${b}`})`;
    return b === undefined ? `${term.operator}${a}` : `${a} ${term.operator} ${b}`;
  }
}

export function signed(value: number): string {
  return `${value < 0 ? "-" : "+"} ${Math.abs(value)}`;
}
