import { describe } from "../describe.js";
import { offsetToRead, readError } from "../errors.js";
import { bytesHolding } from "../scalars/indexing.js";
import { bytesToWrite } from "../source.js";
import { codeUnitSize, decodeText, encodeText, type TextEncoding } from "../text.js";
import type { Codec } from "./codec.js";
import { append, extend } from "./draft.js";
import { withForm } from "./form.js";
import { variableSized } from "./from-codec.js";
import {
  type AdjustedLength,
  extentOf,
  type Length,
  type LengthFunction,
  type LengthPrefix,
  type ToEnd,
} from "./length.js";
import { runOfBytes } from "./run.js";
import type { BuiltInField, DependentField, FieldType, VariableField } from "./types.js";
import type { Measured } from "./varying-types.js";

/** The offset of the first code unit that is NUL, or else `end`. */
export function findNul(bytes: Uint8Array, start: number, end: number, unitSize: number): number {
  for (let at = start; at + unitSize <= end; at += unitSize) {
    if (bytes[at] === 0 && bytes[at + unitSize - 1] === 0) return at;
  }
  return end;
}

function encodeWithoutNul(value: string, encoding: TextEncoding): Uint8Array {
  const encoded = encodeText(value, encoding);
  if (value.includes("\0")) throw new RangeError(`${describe(value)} holds a NUL, where reading would stop`);
  return encoded;
}

function paddedText(size: number, encoding: TextEncoding, unitSize: number): BuiltInField<string> {
  if (size % unitSize !== 0) throw new RangeError(`The size of a ${encoding} field must be even, not ${size}`);
  const field: BuiltInField<string> = {
    size,
    alignment: unitSize,
    read(source, offset) {
      const start = offsetToRead(source, offset, size);
      const bytes = bytesHolding(source, start, size);
      return decodeText(bytes, start, findNul(bytes, start, start + size, unitSize), encoding);
    },
    write(target, offset, value) {
      const encoded = encodeWithoutNul(value, encoding);
      if (encoded.length > size) {
        throw new RangeError(`${describe(value)} takes ${encoded.length} bytes, but the field has ${size}`);
      }
      bytesToWrite(target, offset, size).fill(0).set(encoded);
      return size;
    },
  };
  return withForm(field, { kind: "text", unitSize });
}

/** `size` is in bytes, and the text fills it: a NUL is a character like any other. */
export function text<Name extends string = never>(
  size: Name | LengthFunction,
  encoding?: TextEncoding,
): DependentField<string, string, Name>;
export function text<const Count extends LengthPrefix | AdjustedLength>(
  size: Count,
  encoding?: TextEncoding,
): Measured<string, string, Count>;
export function text(size: ToEnd, encoding?: TextEncoding): VariableField<string>;
/** `size` is in bytes. Shorter text is padded with NUL, and reading stops at the first NUL. */
export function text(size: number, encoding?: TextEncoding): BuiltInField<string>;
export function text(size: Length, encoding: TextEncoding = "utf-8"): FieldType {
  const unitSize = codeUnitSize(encoding);
  const extent = extentOf(size, "The size of a text field");
  if (extent.kind === "fixed") return paddedText(extent.count, encoding, unitSize);
  return runOfBytes(
    extent,
    unitSize,
    { take: (bytes, start, end) => decodeText(bytes, start, end, encoding), isText: true },
    (value: string) => encodeText(value, encoding),
  );
}

function terminatedText(encoding: TextEncoding): VariableField<string> {
  const unitSize = codeUnitSize(encoding);
  const codec: Codec = {
    minSize: unitSize,
    decode(reading) {
      const { bytes, offset, end } = reading;
      const nul = findNul(bytes, offset, end, unitSize);
      if (nul === end) {
        const wording = (base: number) => `No NUL ends the text at offset ${base + offset}, length ${base + end}`;
        throw readError("short-input", bytes, offset, wording);
      }
      reading.offset = nul + unitSize;
      return decodeText(bytes, offset, nul, encoding);
    },
    encode(draft, value) {
      append(draft, encodeWithoutNul(value as string, encoding));
      extend(draft, unitSize);
    },
  };
  return variableSized(unitSize, codec, { kind: "cstring", unitSize }) as VariableField<string>;
}

// The cursors ask for one on every call.
const cstrings: Partial<Record<TextEncoding, VariableField<string>>> = {};

/** Text that ends at a NUL, which is two bytes in UTF-16. */
export function cstring(encoding: TextEncoding = "utf-8"): VariableField<string> {
  codeUnitSize(encoding);
  return (cstrings[encoding] ??= terminatedText(encoding));
}
