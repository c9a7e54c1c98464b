import type { NewArray } from "../arrays/types.js";
import { fromUserCode, offsetToRead, outOfRange } from "../errors.js";
import { bytesHolding } from "../scalars/indexing.js";
import { type ByteSource, bytesAt, checkedWriteOffset } from "../source.js";
import { type Draft, extend, newDraft, runLateChecks } from "./draft.js";
import { enclosingRead } from "./empty-elements.js";
import { formOf } from "./form.js";
import { type Needs, NO_SIBLINGS, type Siblings } from "./scope.js";
import type { Field, FieldType } from "./types.js";

/** One read in progress. It is of no use after an error. Only a stream replaces its memory. */
export interface Reading {
  /** What the caller passed, which is what a field of their own is given. */
  source: ByteSource;
  bytes: Uint8Array;
  /** The end of the input, or of the region that is being read. */
  end: number;
  offset: number;
  readonly start: number;
  /** The outermost read, where a field of the user's own has started this one. */
  readonly within: Reading | undefined;
  emptyElements: number;
  depth: number;
}

/** A field as a step in a sequence: each call starts where the last one ended. */
export interface Codec extends Needs {
  readonly minSize: number;
  /** How many elements of size zero its arrays of fixed size hold, at any depth. */
  readonly emptyElements?: number;
  readonly runsToEnd?: boolean;
  readonly decode: (reading: Reading, siblings: Siblings) => unknown;
  /** Where it has computed lengths that `value` left out, it gives a copy that has them. */
  readonly encode: (draft: Draft, value: unknown, siblings: Siblings) => unknown;
}

export function startReading(source: ByteSource, offset: number | undefined, limit: number = Infinity): Reading {
  const start = offsetToRead(source, offset, 0);
  const end = Math.min(source.byteLength, limit);
  return {
    source,
    bytes: bytesHolding(source, 0, end),
    end,
    offset: start,
    start,
    within: enclosingRead(),
    emptyElements: 0,
    depth: 0,
  };
}

export function requireBytes({ bytes, offset, end }: Reading, size: number): void {
  if (size > end - offset) throw outOfRange(bytes, offset, size, end);
}

/** Passes over `size` bytes, and gives the offset of the first. */
export function advance(reading: Reading, size: number): number {
  const start = reading.offset;
  requireBytes(reading, size);
  reading.offset = start + size;
  return start;
}

export function gapBefore(offset: number, boundary: number): number {
  return Math.ceil(offset / boundary) * boundary - offset;
}

export function encodeAlone({ minSize, encode }: Omit<Codec, "decode">, value: unknown): NewArray<"Uint8"> {
  const draft = newDraft(minSize);
  encode(draft, value, NO_SIBLINGS);
  runLateChecks(draft);
  return (draft.length === draft.bytes.length ? draft.bytes : draft.bytes.slice(0, draft.length)) as NewArray<"Uint8">;
}

/** Encoding aside first leaves the target unchanged on an error, and lets the value be a view of the target. */
export function putEncoded(target: ByteSource, offset: number, encoded: Uint8Array): number {
  const index = checkedWriteOffset(target, offset, encoded.length);
  if (target instanceof Uint8Array) target.set(encoded, index);
  else bytesAt(target, index, encoded.length).set(encoded);
  return encoded.length;
}

/** For a range that is checked. A field of the user's own may be of a class, whose methods need their `this`. */
export function readerOf(field: Field): Field["read"] {
  const form = formOf(field);
  if (form) return form.kind === "scalar" ? form.readInRange : field.read;
  return (source, offset = 0) => {
    try {
      return field.read(source, offset);
    } catch (error) {
      throw fromUserCode(error, source, offset);
    }
  };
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
