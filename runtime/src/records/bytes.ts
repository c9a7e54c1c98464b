import { describe } from "../describe.js";
import { offsetToRead } from "../errors.js";
import { checkBytes } from "../fit.js";
import { bytesHolding, uint8At } from "../scalars/indexing.js";
import { bytesAt, bytesToWrite } from "../source.js";
import { checkOptions } from "./field.js";
import { withForm } from "./form.js";
import {
  type AdjustedLength,
  extentOf,
  type Length,
  type LengthFunction,
  type LengthPrefix,
  type ToEnd,
} from "./length.js";
import { runOfBytes } from "./run.js";
import type { DependentField, FieldType, VariableField, Viewable } from "./types.js";
import type { Measured } from "./varying-types.js";

export interface BytesOptions {
  /** With `false`, a value that is read shares the source's memory. */
  readonly copy?: boolean;
}

/** Up to this size an array lives on the engine's heap, and a loop fills it sooner than a view can be made. */
const SHORT_COPY = 64;

// A Buffer's own `subarray` and `slice` would give a Buffer, and never a copy.
function shareRange(source: Uint8Array, start: number, end: number): Uint8Array {
  return new Uint8Array(source.buffer, source.byteOffset + start, end - start);
}

export function copyRange(source: Uint8Array, start: number, end: number): Uint8Array {
  if (end - start > SHORT_COPY) return shareRange(source, start, end).slice();
  const copy = new Uint8Array(end - start);
  for (let index = 0; index < copy.length; index++) copy[index] = uint8At(source, start + index);
  return copy;
}

function fixedBytes(size: number, take: typeof copyRange): Viewable<Uint8Array> {
  const field: Viewable<Uint8Array> = {
    size,
    alignment: 1,
    read(source, offset) {
      const start = offsetToRead(source, offset, size);
      return take(bytesHolding(source, start, size), start, start + size);
    },
    write(target, offset, value) {
      if (checkBytes(value).length !== size) throw new RangeError(`Expected ${size} bytes, not ${value.length}`);
      bytesToWrite(target, offset, size).set(value);
      return size;
    },
    view: (source, offset) => bytesAt(source, offset, size),
  };
  return withForm(field, { kind: "bytes" });
}

export function bytes<Name extends string = never>(
  size: Name | LengthFunction,
  options?: BytesOptions,
): DependentField<Uint8Array, Uint8Array, Name>;
export function bytes<const Count extends LengthPrefix | AdjustedLength>(
  size: Count,
  options?: BytesOptions,
): Measured<Uint8Array, Uint8Array, Count>;
export function bytes(size: ToEnd, options?: BytesOptions): VariableField<Uint8Array>;
// eslint-disable-next-line @typescript-eslint/unified-signatures -- `sizes.map(bytes)` passes an index as well
export function bytes(size: number, options: BytesOptions): Viewable<Uint8Array>;
export function bytes(size: number): Viewable<Uint8Array>;
export function bytes(size: Length, options: BytesOptions | number = {}): FieldType {
  const extent = extentOf(size, "The size of a bytes field");
  const { copy = true } = typeof options === "number" ? {} : checkOptions(options, "a bytes field", ["copy"]);
  if (typeof copy !== "boolean") throw new TypeError(`The option copy must be true or false, not ${describe(copy)}`);
  const take = copy ? copyRange : shareRange;
  return extent.kind === "fixed"
    ? fixedBytes(extent.count, take)
    : runOfBytes(extent, 1, { take, isText: false }, checkBytes);
}
