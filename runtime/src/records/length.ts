import { describe } from "../describe.js";
import { badData, fromUserCode } from "../errors.js";
import { checkCount } from "../fit.js";
import { type Codec, codecOf, type Reading } from "./codec.js";
import type { Draft } from "./draft.js";
import { checkField, checkOptions } from "./field.js";
import { holdsBigInt, mayHoldCount } from "./names.js";
import { checkWhenKnown, lookUp, type Needs, settleLength, type Siblings, unsettledLengths } from "./scope.js";
import type { FieldType } from "./types.js";
import { composed, type Lend, type Part } from "./unordered.js";

export interface ToEnd {
  readonly toEnd: true;
}

/** As a length: all that is left of the input, or of the region. */
export const toEnd: ToEnd = /* @__PURE__ */ Object.freeze({ toEnd: true });

/** Works a length out from the earlier fields of the records around it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the record's type is inferred from this very field
export type LengthFunction = (record: any) => number | bigint;

export type EarlierFields = Parameters<LengthFunction>[0];

/** An integer field that comes just before the data, and is no part of the value. */
export type LengthPrefix = FieldType<number | bigint>;

/** A stored length that also counts something else, such as a header. */
export interface AdjustedLength<From = string | LengthPrefix> {
  readonly from: From;
  readonly minus: number;
}

export type Length = number | string | LengthFunction | ToEnd | LengthPrefix | AdjustedLength;

export interface Until<Element = never> {
  readonly until: (element: Element, record: EarlierFields) => unknown;
}

/** As the length of an array: up to and including the first element that passes `test`. */
export function until<Element = EarlierFields>(
  test: (element: Element, record: EarlierFields) => unknown,
): Until<Element> {
  if (typeof test !== "function") throw new TypeError(`The test of until must be a function, not ${describe(test)}`);
  return Object.freeze({ until: test });
}

export interface CountedExtent {
  readonly kind: "counted";
  /** The earlier field that holds the length, unless a function gives it. */
  readonly name?: string;
  readonly minus: number;
  readonly lengthIn: (siblings: Siblings) => unknown;
}

export interface PrefixedExtent {
  readonly kind: "prefixed";
  readonly name?: undefined;
  readonly minus: number;
  readonly prefix: FieldType;
}

export type Extent =
  { readonly kind: "fixed"; readonly count: number } | { readonly kind: "toEnd" } | CountedExtent | PrefixedExtent;

export interface UntilExtent {
  readonly kind: "until";
  readonly test: (element: unknown, siblings: Siblings) => unknown;
}

function storedExtent(from: unknown, minus: number, what: string): Extent {
  if (typeof from === "string") return { kind: "counted", name: from, minus, lengthIn: lookUp(from) };
  const prefix = checkField(from, what);
  if (mayHoldCount(prefix)) return { kind: "prefixed", prefix, minus };
  throw new TypeError(`${what} can be a field only if that is an integer, such as uint16BE or uleb128`);
}

export function extentOf(length: unknown, what: string): Extent {
  if (typeof length === "string") return storedExtent(length, 0, what);
  if (typeof length === "function") return { kind: "counted", minus: 0, lengthIn: length as LengthFunction };
  const given = (length ?? {}) as Partial<ToEnd & Until & FieldType & AdjustedLength>;
  if (given.toEnd === true) return { kind: "toEnd" };
  if (given.until) throw new TypeError(`${what} cannot be until, which is for the elements of an array`);
  if (given.read) return storedExtent(length, 0, what);
  if (given.from === undefined) return { kind: "fixed", count: checkCount(length as number, what) };
  const { from, minus } = checkOptions(length, "a length", ["from", "minus"]);
  if (Number.isSafeInteger(minus)) return storedExtent(from, minus as number, what);
  throw new RangeError(`The option minus must be an integer, not ${describe(minus)}`);
}

/** As `composed`, for a field whose length may be a prefix that waits for an order too. */
export function composedWithLength<Kind extends Extent | UntilExtent>(
  extent: Kind,
  parts: readonly Part[],
  make: (extent: Kind, lend: Lend) => FieldType,
): FieldType {
  if (extent.kind !== "prefixed") return composed(parts, (lend) => make(extent, lend));
  const { prefix } = extent;
  return composed([["", prefix], ...parts], (lend) => make({ ...extent, prefix: lend(prefix) }, lend));
}

export function needsOf(extent: Extent | UntilExtent): Needs {
  if (extent.kind === "prefixed") return { seesAll: codecOf(extent.prefix).seesAll };
  if (extent.kind !== "counted") return { seesAll: extent.kind === "until" };
  return extent.name === undefined ? { sizedBy: [], seesAll: true } : { sizedBy: [extent.name] };
}

export function prefixSize(extent: Extent | UntilExtent): number {
  return extent.kind === "prefixed" ? codecOf(extent.prefix).minSize : 0;
}

function countIn({ minus }: CountedExtent | PrefixedExtent, length: unknown): number | undefined {
  const stored = typeof length === "bigint" ? Number(length) : length;
  return Number.isInteger(stored) && (stored as number) >= minus ? (stored as number) - minus : undefined;
}

function notALength({ name, minus }: CountedExtent | PrefixedExtent, length: unknown, offset: number): string {
  const origin = (name === undefined ? "" : ` in ${name}`) + (minus === 0 ? "" : `, minus ${minus}`);
  return `Not a length for the data at offset ${offset}: ${describe(length)}${origin}`;
}

/** The count that a `length` from the input stands for. */
export function checkedLength(
  extent: CountedExtent | PrefixedExtent,
  length: unknown,
  bytes: Uint8Array,
  offset: number,
): number {
  const count = countIn(extent, length);
  if (count === undefined) throw badData(bytes, offset, (at) => notALength(extent, length, at));
  return count;
}

export function askUser(ask: (siblings: Siblings) => unknown, reading: Reading, siblings: Siblings): unknown {
  try {
    return ask(siblings);
  } catch (error) {
    throw fromUserCode(error, reading.bytes, reading.offset);
  }
}

/** Passes over a prefix. For `toEnd`, it gives the bytes that are left. */
export function countReader(extent: Extent): (reading: Reading, siblings: Siblings) => number {
  if (extent.kind === "fixed") return () => extent.count;
  if (extent.kind === "toEnd") return ({ offset, end }) => end - offset;
  const lengthAt: Codec["decode"] =
    extent.kind === "prefixed"
      ? codecOf(extent.prefix).decode
      : (reading, siblings) => askUser(extent.lengthIn, reading, siblings);
  return (reading, siblings) => {
    const { bytes, offset } = reading;
    return checkedLength(extent, lengthAt(reading, siblings), bytes, offset);
  };
}

type CountWriter = (draft: Draft, count: number, siblings: Siblings) => void;

function countedWriter(extent: CountedExtent, unit: string): CountWriter {
  const { name, minus, lengthIn } = extent;
  function check(siblings: Siblings, count: number, offset: number): void {
    const length = lengthIn(siblings);
    const expected = countIn(extent, length);
    if (expected === undefined) throw new RangeError(notALength(extent, length, offset));
    if (count !== expected)
      throw new RangeError(`Expected ${expected} ${unit}, as ${name ?? "its length"} says, not ${count}`);
  }
  return (draft, count, siblings) => {
    const offset = draft.length;
    if (name === undefined) {
      checkWhenKnown(draft, siblings, (known) => {
        check(known, count, offset);
      });
      return;
    }
    const omitted = unsettledLengths(draft, siblings).find((length) => length.name === name);
    if (omitted) settleLength(draft, omitted, count + minus);
    else check(siblings, count, offset);
  };
}

/** For data of some count: writes its prefix, gives a length that was left out, or checks one that was not. */
export function countWriter(extent: Extent, unit: string): CountWriter {
  if (extent.kind === "counted") return countedWriter(extent, unit);
  if (extent.kind === "prefixed") {
    const { encode } = codecOf(extent.prefix);
    const convert = holdsBigInt(extent.prefix) ? BigInt : Number;
    return (draft, count, siblings) => void encode(draft, convert(count + extent.minus), siblings);
  }
  return (_, count) => {
    if (extent.kind === "toEnd" || count === extent.count) return;
    throw new RangeError(`Expected ${extent.count} ${unit}, not ${count}`);
  };
}
