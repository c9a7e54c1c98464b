import { isArrayLike } from "../arrays/copy.js";
import { describe } from "../describe.js";
import { checkCount, checkInteger } from "../fit.js";
import { getUint8 } from "../scalars/words.js";
import { type ByteSource, bytesAt, checkedOffset } from "../source.js";
import { encodeText } from "../text.js";
import { checkField, type Field, type Filler } from "./field.js";

/** Ignored when read, and written as zeros. */
export function padding(size: number): Filler {
  checkCount(size, "The size of padding");
  return {
    filler: true,
    size,
    alignment: 1,
    read(source, offset) {
      checkedOffset(source, offset, size);
      return undefined;
    },
    write(target, offset) {
      bytesAt(target, offset, size).fill(0);
    },
  };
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
  return {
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
      bytesAt(target, offset, size).set(expected);
    },
  };
}

/** Checked when read, and supplied when written. Each character of a string is one Latin-1 byte. */
export function magic(constant: string | ArrayLike<number>): Filler;
export function magic<Input>(type: Field<unknown, Input>, constant: Input): Filler;
export function magic(first: unknown, constant?: unknown): Filler {
  if (typeof first === "string") return constantBytes(encodeText(first, "latin1"), 1, describe(first));
  if (isArrayLike(first)) {
    const expected = Uint8Array.from(first, (byte) => checkInteger(byte as number, 8, "unsigned"));
    return constantBytes(expected, 1, "the magic bytes");
  }
  const type = checkField(first, "The type of a magic constant");
  const expected = new Uint8Array(type.size);
  type.write(expected, 0, constant);
  return constantBytes(expected, type.alignment, typeof constant === "object" ? "the magic bytes" : describe(constant));
}
