import { inRegion } from "../errors.js";
import { advance, type Codec, codecOf, type Reading } from "./codec.js";
import { checkPart } from "./deferred.js";
import { closeRegion, draftBeside, extend, fillPlaceholders, reserve } from "./draft.js";
import { variableSized } from "./from-codec.js";
import {
  composedWithLength,
  countReader,
  countWriter,
  type Extent,
  extentOf,
  type Length,
  needsOf,
  prefixSize,
} from "./length.js";
import { needsOfAll, type Siblings } from "./scope.js";
import type { FieldType } from "./types.js";
import type { FieldOf, FieldOrFunction, Measured, SelectionOf } from "./varying-types.js";

/** Reads a field within the next `size` bytes, and passes over those that it leaves. */
export function decodeRegion(reading: Reading, size: number, decode: Codec["decode"], siblings: Siblings): unknown {
  const { end } = reading;
  const start = advance(reading, size);
  reading.end = reading.offset;
  reading.offset = start;
  try {
    return decode(reading, siblings);
  } catch (error) {
    throw inRegion(error);
  } finally {
    reading.offset = start + size;
    reading.end = end;
  }
}

function regionEncoder(extent: Extent, inner: Codec): Codec["encode"] {
  const writeCount = countWriter(extent, "bytes");
  const reserved = prefixSize(extent);
  // Zeros after a field that runs to the end would be read as a part of it.
  const paddedSize = extent.kind === "fixed" && !inner.runsToEnd ? extent.count : 0;
  return (draft, value, siblings) => {
    const prefix = reserve(draft, reserved, () => {
      const beside = draftBeside(draft);
      writeCount(beside, draft.length - start, siblings);
      return beside;
    });
    const start = draft.length;
    const completed = inner.encode(draft, value, siblings);
    extend(draft, Math.max(0, start + paddedSize - draft.length));
    closeRegion(draft, prefix.laterChecks);
    if (extent.kind === "prefixed") fillPlaceholders(draft, [prefix]);
    else writeCount(draft, draft.length - start, siblings);
    return completed;
  };
}

function orderedRegion(extent: Extent, field: FieldType): FieldType {
  const inner = codecOf(field);
  if (extent.kind === "fixed" && inner.minSize > extent.count) {
    throw new RangeError(`The field takes at least ${inner.minSize} bytes, but its region has ${extent.count}`);
  }
  const readCount = countReader(extent);
  const codec: Codec = {
    minSize: extent.kind === "fixed" ? extent.count : prefixSize(extent),
    emptyElements: inner.emptyElements,
    runsToEnd: extent.kind === "toEnd",
    ...needsOfAll([needsOf(extent), inner]),
    decode: (reading, siblings) => decodeRegion(reading, readCount(reading, siblings), inner.decode, siblings),
    encode: regionEncoder(extent, inner),
  };
  return variableSized(field.alignment, codec, { kind: "sized", extent, inner: field });
}

/** `field` within a region of `length` bytes. `toEnd` ends there, and nothing reads past it. */
export function sized<const Count extends Length, Inner extends FieldOrFunction>(
  length: Count,
  field: Inner,
): Measured<
  ReturnType<FieldOf<Inner>["read"]>,
  Parameters<FieldOf<Inner>["write"]>[2],
  Count,
  Inner,
  SelectionOf<Inner>
>;
export function sized(length: Length, field: FieldOrFunction): FieldType {
  const declared = extentOf(length, "The size of a region");
  const inner = checkPart(field, "The field in a region");
  return composedWithLength(declared, [["", inner]], (extent, lend) => orderedRegion(extent, lend(inner)));
}
