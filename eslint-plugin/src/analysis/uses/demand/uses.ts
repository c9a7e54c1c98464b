import type { Node } from "../../syntax/ast";

interface Meaning {
  /** Completes "it is then ...", for a use that shows whether a word is negative. */
  shows?: string;
  /** A negative value cannot be meant. */
  needsUnsigned?: true;
  /** A negative value makes it throw. */
  throwsOnNegative?: true;
  /** It tells a negative value from the others. */
  testsSign?: true;
  /** The code shows that it expects a negative value. */
  expectsNegative?: true;
  /** Any other pattern of bits would do as well, if it were used throughout. */
  isMove?: true;
}

const MEANINGS = {
  /** An operand of a 32-bit operator. */
  bitwise: {},
  /** An operand of `^` or `Math.imul`. */
  mixed: {},
  /** Made signed with `| 0`. */
  coerced: {},
  /** Only told from zero. */
  tested: { isMove: true },
  /** Compared for equality with a constant that is the same signed and unsigned. */
  matched: {},
  /** Stored in an integer field or element, which keeps its low bits. */
  copied: { isMove: true },
  /** The key of a Map or Set. */
  mapKey: { isMove: true },
  key: { shows: "used as a key", isMove: true },
  equalsSigned: { isMove: true },
  equalsUnknown: { shows: "compared", isMove: true },
  equalsUnsigned: { shows: "compared", isMove: true, needsUnsigned: true },
  /** Compared with a constant that only an unsigned word reaches. */
  comparedHigh: { shows: "compared", needsUnsigned: true },
  ordered: { shows: "compared" },
  /** Compared by size with zero or with a signed word. */
  orderedSigned: { shows: "compared", testsSign: true },
  /** The size of something new. */
  size: { shows: "used as a size", needsUnsigned: true, throwsOnNegative: true },
  /** A bound of a window, where a negative one may count from the end or give nothing. */
  bound: { shows: "used as a size", needsUnsigned: true },
  /** A position in a list or a text, or a step of a cursor, where a negative one is everyday. */
  position: { shows: "used as a size" },
  /** The offset given to a method of a DataView or a Buffer. */
  offset: { shows: "used as an index", needsUnsigned: true, throwsOnNegative: true },
  index: { shows: "used as an index", needsUnsigned: true },
  writtenUnsigned: { shows: "refused by an unsigned writer", needsUnsigned: true, throwsOnNegative: true },
  /** Added below the high word of a wider number. */
  lowWord: { needsUnsigned: true },
  /** The high word of a wider number, which may well be meant to be signed. */
  highWord: {},
  declaredUnsigned: { needsUnsigned: true },
  /** Of 16 or 24 bits, which says nothing of a word. */
  declaredShortUnsigned: {},
  arithmetic: { shows: "used in arithmetic" },
  printed: { shows: "printed" },
  stored: { shows: "stored" },
  returned: { shows: "returned" },
  /** A name, a scale or a conversion is that of a signed value. */
  expectsNegative: { expectsNegative: true },
  /** As in `n < 0` and `n === -1`. */
  signTested: { expectsNegative: true, testsSign: true },
  /** Negative values are told from the others and put aside, here or before this use. */
  guarded: { testsSign: true },
  /** It has the name of a quantity that is usually signed. */
  namedSigned: {},
  unknown: {},
} satisfies Record<string, Meaning>;

export type UseKind = keyof typeof MEANINGS;

export interface Use {
  kind: UseKind;
  /** Where it happens. */
  node?: Node;
  /** For a comparison, its other side. */
  other?: Node;
}

export function meaningOf({ kind }: Use): Meaning {
  return MEANINGS[kind];
}

/** What anyone looks at in a value. */
export interface Demand {
  /** How many of its low bits can make a difference. Infinity where the whole number does. */
  bits: number;
  /** Which of the low 32 can. */
  mask: number;
  /** The first use of each kind. */
  uses: readonly Use[];
}

export const UNUSED: Demand = { bits: 0, mask: 0, uses: [] };

export function lowBits(bits: number, kind: UseKind, node?: Node): Demand {
  return { bits, mask: bits >= 32 ? -1 : 2 ** bits - 1, uses: [{ kind, node }] };
}

export function whole(kind: UseKind, node?: Node, other?: Node): Demand {
  return { bits: Infinity, mask: -1, uses: [{ kind, node, other }] };
}

export const UNKNOWN = whole("unknown");

export function has({ uses }: Demand, kind: UseKind): boolean {
  return uses.some((use) => use.kind === kind);
}

export function merge(a: Demand, b: Demand): Demand {
  if (a === UNUSED) return b;
  const isNew = ({ kind }: Use): boolean => !has(a, kind);
  if (b.bits <= a.bits && (b.mask & ~a.mask) === 0 && !b.uses.some(isNew)) return a;
  const uses = [...a.uses, ...b.uses.filter(isNew)];
  return { bits: Math.max(a.bits, b.bits), mask: a.mask | b.mask, uses };
}

/** Adds a use that looks at no bits. */
export function noting(demand: Demand, kind: UseKind, node?: Node): Demand {
  return merge(demand, lowBits(0, kind, node));
}

export function keeping(demand: Demand, keeps: (use: Use) => boolean): Demand {
  return demand.uses.every(keeps) ? demand : { ...demand, uses: demand.uses.filter(keeps) };
}

/** The use that best shows a negative value: one that cannot take it, if there is one. */
export function showing({ uses }: Demand): Use | undefined {
  const shown = uses.filter((use) => meaningOf(use).shows !== undefined);
  return shown.find((use) => meaningOf(use).needsUnsigned) ?? shown[0];
}

/** Whether a use rules out that a negative value is meant. */
export function isNeed(use: Use): boolean {
  return meaningOf(use).needsUnsigned === true;
}

/** For a value that is one of several to reach these uses, so that what they say of its type may be said of another. */
export function indirectly(demand: Demand): Demand {
  const comparison = demand.uses.find(({ kind }) => kind === "comparedHigh");
  const rest = keeping(demand, ({ kind }) => !kind.startsWith("declared") && kind !== "comparedHigh");
  return comparison ? merge(rest, whole("equalsUnsigned", comparison.node, comparison.other)) : rest;
}
