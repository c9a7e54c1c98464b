import type { Node } from "../../syntax/ast";

interface Meaning {
  /** Completes "it is then ...", for a use that shows whether a word is negative. */
  shows?: string;
  /** A negative value cannot be meant. */
  needsUnsigned?: true;
  /** The code may rely on a negative value, so that making it unsigned could break this use. */
  mayNeedSign?: true;
  /** The value is taken as a quantity, of either sign. */
  isQuantity?: true;
  /** Any other pattern of bits would do as well, if it were used throughout. */
  isMove?: true;
}

const MEANINGS = {
  /** An operand of a 32-bit operator. */
  bitwise: {},
  /** An operand of `^` or `Math.imul`. */
  mixed: {},
  /** Made signed with `| 0`. */
  coerced: { mayNeedSign: true },
  /** Only told from zero. */
  tested: { isMove: true },
  /** Compared for equality with a constant that is the same signed and unsigned. */
  matched: {},
  /** Stored in an integer field or element, which keeps its low bits. */
  copied: { isMove: true },
  /** The key of a Map or Set. */
  mapKey: { isMove: true, mayNeedSign: true },
  key: { shows: "used as a key", isMove: true, mayNeedSign: true },
  equalsSigned: { isMove: true, mayNeedSign: true },
  equalsUnknown: { shows: "compared", isMove: true, mayNeedSign: true },
  equalsUnsigned: { shows: "compared", isMove: true, needsUnsigned: true },
  /** Compared with a constant that only an unsigned word reaches. */
  comparedHigh: { shows: "compared", needsUnsigned: true },
  ordered: { shows: "compared" },
  /** Compared by size with zero or with a signed word. */
  orderedSigned: { shows: "compared", mayNeedSign: true },
  size: { shows: "used as a size", needsUnsigned: true },
  index: { shows: "used as an index", needsUnsigned: true },
  writtenUnsigned: { shows: "refused by an unsigned writer", needsUnsigned: true },
  /** Added below the high word of a wider number. */
  lowWord: { needsUnsigned: true },
  /** The high word of a wider number, which may well be meant to be signed. */
  highWord: { isQuantity: true },
  declaredUnsigned: { needsUnsigned: true },
  arithmetic: { shows: "used in arithmetic", isQuantity: true },
  printed: { shows: "printed", isQuantity: true },
  stored: { shows: "stored", isQuantity: true },
  returned: { shows: "returned", isQuantity: true },
  /** The code shows that it expects a negative value. */
  expectsNegative: { mayNeedSign: true },
  /** A test turns negative values away, or has done so before this use. */
  guarded: { mayNeedSign: true, isQuantity: true },
  /** It has the name of a quantity that is usually signed. */
  namedSigned: { mayNeedSign: true },
  unknown: { isQuantity: true },
} satisfies Record<string, Meaning>;

export type UseKind = keyof typeof MEANINGS;

export interface Use {
  kind: UseKind;
  /** Where it happens. */
  node?: Node;
  /** For a comparison its other side, and for the end of a window its start. */
  other?: Node;
  /** Set where the use needs an unsigned value, and yet the value asked about need not be one. */
  isInDoubt?: boolean;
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
  const isNew = ({ kind, isInDoubt }: Use): boolean =>
    !a.uses.some((use) => use.kind === kind && use.isInDoubt === isInDoubt);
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
  return meaningOf(use).needsUnsigned === true && !use.isInDoubt;
}

/** For a value that reaches its uses in a way that lets it be negative although they need an unsigned one. */
export function doubting(demand: Demand, isSpared: (use: Use) => boolean = () => false): Demand {
  if (!demand.uses.some(isNeed)) return demand;
  return {
    ...demand,
    uses: demand.uses.map((use) => (isNeed(use) && !isSpared(use) ? { ...use, isInDoubt: true } : use)),
  };
}
