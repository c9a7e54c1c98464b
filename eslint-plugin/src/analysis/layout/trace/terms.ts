import type { Access } from "./events";
import { type Constant, isTerm, type Part, type Primitive, type Term, type Unknown, type Value } from "./values";

/** A term with more parts than this is unknown, which keeps every step cheap. */
export const MAX_WEIGHT = 300;
const MAX_READS = 16;
const NO_READS: readonly Access[] = [];

let serial = 0;

/** Keys sort in the order in which they were made, so a sum reads in the order of the code. */
export function newKey(): string {
  return `#${(serial++).toString(36).padStart(9, "0")}`;
}

export function constant(value: Primitive): Constant {
  const type = typeof value === "bigint" ? "bigint" : typeof value === "string" ? "text" : undefined;
  const key = type === "text" ? JSON.stringify(value) : `${String(value)}${type ? "n" : ""}`;
  return { kind: "constant", key, weight: 1, reads: NO_READS, type, value };
}

export const ZERO = constant(0);
export const ONE = constant(1);
export const TRUE = constant(true);
export const FALSE = constant(false);
export const UNDEFINED = constant(undefined);

export function unknown(label?: string, labelDepth = 0): Unknown {
  return { kind: "unknown", key: newKey(), weight: 1, label, labelDepth: label === undefined ? undefined : labelDepth };
}

export function termOf(value: Value | undefined): Term {
  return value && isTerm(value) ? value : unknown();
}

export function numberIn(value: Value | undefined): number | undefined {
  return value?.kind === "constant" && typeof value.value === "number" ? value.value : undefined;
}

export function textIn(value: Value | undefined): string | undefined {
  return value?.kind === "constant" && typeof value.value === "string" ? value.value : undefined;
}

export function isAbsent(value: Value | undefined): boolean {
  return value === undefined || (value.kind === "constant" && value.value === undefined);
}

export function constantPart(term: Term): number {
  return term.kind === "sum" ? term.constant : term.kind === "constant" ? Number(term.value) : 0;
}

export function partsOf(term: Term): readonly Part[] {
  return term.kind === "sum" ? term.parts : term.kind === "constant" ? [] : [[term, 1]];
}

/** The same for terms that differ by a constant. */
export function baseKey(term: Term): string {
  return keyOfParts(partsOf(term));
}

function keyOfParts(parts: readonly Part[]): string {
  return parts.map(([atom, factor]) => `${factor}*${atom.key}`).join("+");
}

export function readsOf(terms: readonly Value[]): readonly Access[] | undefined {
  let all = NO_READS;
  for (const term of terms) {
    const reads = isTerm(term) ? term.reads : undefined;
    if (!reads) return undefined;
    if (reads.length > 0) all = all.length === 0 ? reads : [...new Set([...all, ...reads])];
  }
  return all.length > MAX_READS ? undefined : all;
}

export function sumOf(fixed: number, parts: readonly Part[]): Term {
  const [first] = parts;
  if (!first) return constant(fixed);
  if (parts.length === 1 && fixed === 0 && first[1] === 1) return first[0];
  const weight = parts.reduce((total, [atom]) => total + atom.weight, 1);
  if (weight > MAX_WEIGHT || !Number.isFinite(fixed)) return unknown();
  const reads = readsOf(parts.map(([atom]) => atom));
  return { kind: "sum", key: `(${keyOfParts(parts)}+${fixed})`, weight, reads, constant: fixed, parts };
}

export function plus(a: Term, b: Term): Term {
  const [left, right] = [partsOf(a), partsOf(b)];
  const fixed = constantPart(a) + constantPart(b);
  if (left.length === 0 || right.length === 0) return sumOf(fixed, left.length === 0 ? right : left);
  const byKey = new Map(left.map((part) => [part[0].key, part]));
  for (const [atom, factor] of right) byKey.set(atom.key, [atom, factor + (byKey.get(atom.key)?.[1] ?? 0)]);
  const parts = [...byKey.values()].filter(([, factor]) => factor !== 0);
  return sumOf(
    fixed,
    parts.sort(([x], [y]) => (x.key < y.key ? -1 : 1)),
  );
}

export function times(term: Term, factor: number): Term {
  if (factor === 0) return ZERO;
  if (factor === 1) return term;
  const divisor = term.kind === "operation" && term.operator === "/" ? numberIn(term.operands[1]) : undefined;
  if (term.kind === "operation" && divisor && factor % divisor === 0) {
    return times(termOf(term.operands[0]), factor / divisor);
  }
  return sumOf(
    constantPart(term) * factor + 0,
    partsOf(term).map(([atom, own]) => [atom, own * factor]),
  );
}

export function minus(a: Term, b: Term): Term {
  return plus(a, times(b, -1));
}

/** `b - a`, where that is a constant. */
export function distance(a: Term, b: Term): number | undefined {
  return baseKey(a) === baseKey(b) ? constantPart(b) - constantPart(a) : undefined;
}

/** Replaces the parts of a sum for which `replacement` gives a term. */
export function substitute(term: Term, replacement: (atom: Term) => Term | undefined): Term {
  return partsOf(term).reduce<Term>(
    (total, [atom, factor]) => plus(total, times(replacement(atom) ?? atom, factor)),
    constant(constantPart(term)),
  );
}

export function operandsOf(term: Term): Term[] {
  if (term.kind === "sum") return term.parts.map(([atom]) => atom);
  if (term.kind === "choice") return [term.test, term.yes, term.no].filter(isTerm);
  return term.kind === "operation" ? term.operands : [];
}

export function someTerm(term: Term, matches: (term: Term) => boolean): boolean {
  return matches(term) || operandsOf(term).some((operand) => someTerm(operand, matches));
}
