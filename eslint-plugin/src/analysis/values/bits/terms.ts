import type { Integer } from "../../integers/integer";
import { bytesAfter, type Place } from "../memory/places";
import type { Node } from "../../syntax/ast";
import { applyOperator, type Numeric } from "../numbers/constants";

/** A value that the bit model does not look inside. */
export interface Source {
  /** Equal for sources that hold the same value. */
  key: string;
  node: Node;
  /** In bits, where known. */
  width?: number;
  isSigned: boolean;
  /** "read" is known to come from binary data. "element" comes from an array or call of unknown type. */
  origin: "read" | "element" | "value";
  /** Set where its type rests on a name. */
  isGuessed?: boolean;
  /** What guards and arithmetic leave of it, where that is less than its type allows. */
  integer?: Integer;
  place?: Place;
  /** For a source in a loop that is written out: the pass that reads it. */
  pass?: number;
}

/** How many bytes apart two sources are read, where both come from the same data. */
export function bytesApart(a: Source, b: Source): number | undefined {
  const gap = a.place && b.place && bytesAfter(a.place, b.place);
  return gap === undefined ? undefined : Math.abs(gap);
}

/** An integer expression with its variables, steps and short loops written out. */
export type Term = { node: Node; size: number } & (
  | { kind: "constant"; value: Numeric }
  | { kind: "source"; source: Source }
  /** A name for a term that is spelt out elsewhere. */
  | { kind: "alias"; inner: Term }
  | { kind: "toBigInt" | "toNumber"; inner: Term }
  /** Besides JavaScript's own operators there is "//", for `Math.floor(a / b)`. */
  | { kind: "operation"; operator: string; left: Term; right: Term; isBigInt: boolean }
);

/** A term under the name by which it is read. */
export function named(read: Node, term: Term): Term {
  if (term.kind === "constant" || term.kind === "source") return { ...term, node: read };
  const inner = term.kind === "alias" ? term.inner : term;
  return { kind: "alias", node: read, inner, size: inner.size + 1 };
}

/** What JavaScript computes for a term, given a value for each source. */
export function evaluate(term: Term, valueOf: (source: Source) => bigint): Numeric {
  switch (term.kind) {
    case "constant":
      return term.value;
    case "source":
      return valueOf(term.source);
    case "alias":
      return evaluate(term.inner, valueOf);
    case "toNumber":
      return Number(evaluate(term.inner, valueOf));
    case "toBigInt":
      return toBigInt(evaluate(term.inner, valueOf));
    case "operation": {
      const convert = term.isBigInt ? toBigInt : Number;
      const [left, right] = [convert(evaluate(term.left, valueOf)), convert(evaluate(term.right, valueOf))];
      if (term.operator === "//") return Math.floor(Number(left) / Number(right));
      return applyOperator(term.operator, left, right) ?? NaN;
    }
  }
}

export function toBigInt(value: Numeric): bigint {
  return typeof value === "bigint" ? value : Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n;
}

/** The run of ones in a mask, as the bits from `low` up to but not including `high`. */
export function maskSpan(mask: Numeric, isBigInt: boolean): { low: number; high: number } | undefined {
  const bits = isBigInt ? toBigInt(mask) : BigInt(Number(mask) >>> 0);
  const digits = bits.toString(2);
  const ones = digits.lastIndexOf("1") + 1;
  const isOneRun = bits > 0n && !digits.includes("01");
  return isOneRun ? { low: digits.length - ones, high: digits.length } : undefined;
}
