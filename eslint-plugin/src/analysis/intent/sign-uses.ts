import type { Value } from "../graph/values";
import type { Node } from "../syntax/ast";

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
}

const MEANINGS = {
  /** An operand of a 32-bit operator. */
  bitwise: {},
  /** Made signed with `| 0`. */
  coerced: {},
  /** A use that is the same whichever sign the word is taken with, such as a store in a typed array. */
  signless: {},
  /** Compared with a constant that it reaches with either sign. */
  matched: {},
  equalsSigned: {},

  key: { shows: "used as a key" },
  equalsUnknown: { shows: "compared" },
  equalsUnsigned: { shows: "compared", needsUnsigned: true },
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
  /** Divided or multiplied into a measurement, which may well be signed. */
  scaled: { shows: "used in arithmetic" },
  dated: { shows: "made a date" },
  printed: { shows: "printed" },
  stored: { shows: "stored" },
  returned: { shows: "returned" },
  /** A name, a scale or a conversion is that of a signed value. */
  expectsNegative: { expectsNegative: true },
  /** 2^32 is taken off it. */
  madeSigned: { expectsNegative: true },
  /** As in `n < 0` and `n === -1`. */
  signTested: { expectsNegative: true, testsSign: true },
  /** Negative values are told from the others and put aside, here or before this use. */
  guarded: { testsSign: true },
  /** It has the name of a quantity that is usually signed. */
  namedSigned: {},
  unknown: {},
} satisfies Record<string, Meaning>;

type SignUseKind = keyof typeof MEANINGS;

export interface SignUse {
  readonly kind: SignUseKind;
  /** Where it happens. */
  readonly node?: Node | undefined;
  /** For a comparison, its other side. */
  readonly other?: Value | undefined;
}

/** The first use of each kind. */
export type SignUses = readonly SignUse[];

export function meaningOf({ kind }: SignUse): Meaning {
  return MEANINGS[kind];
}

export function used(kind: SignUseKind, node?: Node, other?: Value): SignUses {
  return [{ kind, node, other }];
}

export function has(uses: SignUses, kind: SignUseKind): boolean {
  return uses.some((use) => use.kind === kind);
}

export function merge(a: SignUses, b: SignUses): SignUses {
  const added = b.filter(({ kind }) => !has(a, kind));
  return added.length === 0 ? a : [...a, ...added];
}

/** For what tells of a negative value, but not that this one is meant to be. It still rules out an autofix. */
export function discounting(uses: SignUses, kind: SignUseKind): SignUses {
  return has(uses, kind)
    ? merge(
        uses.filter((use) => use.kind !== kind),
        used("guarded"),
      )
    : uses;
}

/** Whether a use rules out that a negative value is meant. */
export function isNeed(use: SignUse): boolean {
  return meaningOf(use).needsUnsigned === true;
}

/** The use that best shows a negative value: one that cannot take it, if there is one. */
export function showing(uses: SignUses): SignUse | undefined {
  const shown = uses.filter((use) => meaningOf(use).shows !== undefined);
  return shown.find(isNeed) ?? shown[0];
}

/** For a value that is one of several to reach these uses, so that what they say of its type may be said of another. */
export function indirectly(uses: SignUses): SignUses {
  const comparison = uses.find(({ kind }) => kind === "comparedHigh");
  const rest = uses.filter(({ kind }) => !kind.startsWith("declared") && kind !== "comparedHigh");
  return comparison ? merge(rest, used("equalsUnsigned", comparison.node, comparison.other)) : rest;
}
