import { isArrayLike } from "../arrays/copy.js";
import { describe } from "../describe.js";
import { checkCount, checkInteger } from "../fit.js";
import { getUint8 } from "../scalars/words.js";
import { type ByteSource, bytesAt, bytesToWrite, checkedOffset } from "../source.js";
import { encodeText } from "../text.js";
import { checkField } from "./field.js";
import { codecOf, encodeAlone } from "./codec.js";
import { withForm } from "./form.js";
import { missingRecord } from "./from-codec.js";
import type { Field, FieldType, Filler, Unordered, VariableField } from "./types.js";
import { needsOrder, unordered } from "./unordered.js";

/** Ignored when read, and written as zeros. Among the widths of `bits`, `size` counts bits. */
export function padding(size: number): Filler {
  checkCount(size, "The size of padding");
  const field: Filler = {
    filler: true,
    size,
    alignment: 1,
    read(source, offset) {
      checkedOffset(source, offset, size);
      return undefined;
    },
    write(target, offset) {
      bytesToWrite(target, offset, size).fill(0);
      return size;
    },
  };
  return withForm(field, { kind: "padding" });
}

function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

function constantBytes(expected: Uint8Array, alignment: number, label: string): Filler {
  const size = expected.length;
  function mismatch(source: ByteSource, start: number): RangeError {
    const found = hex(bytesAt(source, start, size));
    return new RangeError(`Expected ${label} (${hex(expected)}) at offset ${start}, but found ${found}`);
  }
  const field: Filler = {
    filler: true,
    size,
    alignment,
    read(source, offset) {
      const start = checkedOffset(source, offset, size);
      for (let index = 0; index < size; index++) {
        if (getUint8(source, start + index) !== expected[index]) throw mismatch(source, start);
      }
      return undefined;
    },
    write(target, offset) {
      bytesToWrite(target, offset, size).set(expected);
      return size;
    },
  };
  return withForm(field, { kind: "magic", expected });
}

function encodedConstant(type: FieldType, constant: unknown): Filler {
  const codec = codecOf(type);
  if (codec.sizedBy) throw missingRecord(codec.sizedBy);
  const label = typeof constant === "object" ? "the magic bytes" : describe(constant);
  return constantBytes(encodeAlone(codec, constant), type.alignment, label);
}

/** Checked when read, and supplied when written. Each character of a string is one Latin-1 byte. */
export function magic(constant: string | ArrayLike<number>): Filler;
export function magic<Input>(type: Unordered<Field<unknown, Input>>, constant: Input): Unordered<Filler>;
export function magic<Input>(type: Field<unknown, Input> | VariableField<unknown, Input>, constant: Input): Filler;
export function magic(first: unknown, constant?: unknown): FieldType {
  if (typeof first === "string") return constantBytes(encodeText(first, "latin1"), 1, describe(first));
  if (isArrayLike(first)) {
    const expected = Uint8Array.from(first, (byte) => checkInteger(byte as number, 8, "unsigned"));
    return constantBytes(expected, 1, "the magic bytes");
  }
  const type = checkField(first, "The type of a magic constant");
  if (!needsOrder(type)) return encodedConstant(type, constant);
  return unordered((order) => encodedConstant(type.withOrder(order), constant));
}
