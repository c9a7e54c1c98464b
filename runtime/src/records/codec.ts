import type { NewArray } from "../arrays/types.js";
import { bytesHolding } from "../scalars/indexing.js";
import { type ByteSource, bytesAt, checkedOffset, checkedWriteOffset, checkWithin } from "../source.js";
import { enclosingRead } from "./empty-elements.js";
import { formOf } from "./form.js";
import { inField, joinPath } from "./path.js";
import type { Field, FieldType } from "./types.js";

/** The fields of the record around a value. While it is read, only the earlier ones have values. */
export type Siblings = Readonly<Record<string, unknown>>;

export const NO_SIBLINGS: Siblings = {};

/** One read in progress. */
export interface Reading {
  /** What the caller passed, which is what a field of their own is given. */
  readonly source: ByteSource;
  readonly bytes: Uint8Array;
  readonly end: number;
  offset: number;
  readonly start: number;
  /** The outermost read, where a field of the user's own has started this one. */
  readonly within: Reading | undefined;
  emptyElements: number;
}

/** A test of the bytes from `start` on, which must wait until all are written. */
export interface LateCheck {
  readonly start: number;
  readonly check: (rest: Uint8Array) => void;
  path: string;
}

/** One write in progress. `bytes` holds only zeros past `length`, and `extend` may replace it. */
export interface Draft {
  bytes: Uint8Array;
  length: number;
  readonly lateChecks: LateCheck[];
}

/** A field as a step in a sequence: each call starts where the last one ended. */
export interface Codec {
  readonly minSize: number;
  /** How many elements of size zero its arrays of fixed size hold, at any depth. */
  readonly emptyElements?: number;
  readonly runsToEnd?: boolean;
  /** Set where a length comes from the siblings. It lists those that are known by name. */
  readonly sizedBy?: readonly string[];
  readonly decode: (reading: Reading, siblings: Siblings) => unknown;
  readonly encode: (draft: Draft, value: unknown, siblings: Siblings) => void;
}

export function startReading(source: ByteSource, offset: number | undefined, limit: number = Infinity): Reading {
  const start = checkedOffset(source, offset, 0);
  const end = Math.min(source.byteLength, limit);
  return {
    source,
    bytes: bytesHolding(source, 0, end),
    end,
    offset: start,
    start,
    within: enclosingRead(),
    emptyElements: 0,
  };
}

/** Passes over `size` bytes, and gives the offset of the first. */
export function advance(reading: Reading, size: number): number {
  const start = reading.offset;
  checkWithin(reading.end, start, size);
  reading.offset = start + size;
  return start;
}

export function withCapacity(bytes: Uint8Array, capacity: number): Uint8Array {
  if (capacity <= bytes.length) return bytes;
  const grown = new Uint8Array(Math.max(capacity, bytes.length * 2));
  grown.set(bytes);
  return grown;
}

/** Adds `size` zeros, and gives the offset of the first. */
export function extend(draft: Draft, size: number): number {
  const start = draft.length;
  draft.length += size;
  draft.bytes = withCapacity(draft.bytes, draft.length);
  return start;
}

export function append(draft: Draft, bytes: Uint8Array): void {
  const start = extend(draft, bytes.length);
  draft.bytes.set(bytes, start);
}

/** Adds `step` to the path of each late check from number `first` on, as `inField` does for an error. */
export function locateChecks({ lateChecks }: Draft, first: number, step: string): void {
  for (const late of lateChecks.slice(first)) late.path = joinPath(step, late.path);
}

function runLateChecks({ bytes, length, lateChecks }: Draft): void {
  for (const { start, check, path } of lateChecks) {
    try {
      check(bytes.subarray(start, length));
    } catch (error) {
      throw path === "" ? error : inField(error, path);
    }
  }
}

export function encodeAlone({ minSize, encode }: Omit<Codec, "decode">, value: unknown): NewArray<"Uint8"> {
  const draft = { bytes: new Uint8Array(minSize), length: 0, lateChecks: [] };
  encode(draft, value, NO_SIBLINGS);
  runLateChecks(draft);
  return draft.length === draft.bytes.length ? draft.bytes : draft.bytes.slice(0, draft.length);
}

/** Encoding aside first leaves the target unchanged on an error, and lets the value be a view of the target. */
export function putEncoded(target: ByteSource, offset: number, encoded: Uint8Array): number {
  const index = checkedWriteOffset(target, offset, encoded.length);
  if (target instanceof Uint8Array) target.set(encoded, index);
  else bytesAt(target, index, encoded.length).set(encoded);
  return encoded.length;
}

/** A field of the user's own may be an instance of a class, whose methods need their `this`. */
export function readerOf(field: Field): Field["read"] {
  return formOf(field) ? field.read : (source, offset) => field.read(source, offset);
}

export function fixedDecoder(size: number, read: Field["read"]): Codec["decode"] {
  return (reading) => read(reading.source, advance(reading, size));
}

/** The field must have its order already. */
export function codecOf(type: FieldType): Codec {
  const field = type as Field;
  return (
    formOf(field)?.codec ?? {
      minSize: field.size,
      decode: fixedDecoder(field.size, readerOf(field)),
      encode(draft, value) {
        const start = extend(draft, field.size);
        field.write(draft.bytes, start, value);
      },
    }
  );
}
