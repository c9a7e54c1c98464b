import { isArrayLike } from "../arrays/copy.js";
import { describe } from "../describe.js";
import { badData, offsetToRead } from "../errors.js";
import { checkCount, checkInteger } from "../fit.js";
import { getUint8 } from "../scalars/words.js";
import { type ByteSource, bytesAt, bytesToWrite } from "../source.js";
import { encodeText } from "../text.js";
import { checkField, isFixed } from "./field.js";
import { type Codec, codecOf, encodeAlone } from "./codec.js";
import { withForm } from "./form.js";
import { variableSized } from "./from-codec.js";
import { askUser, type EarlierFields } from "./length.js";
import { mayHoldCount } from "./names.js";
import { checkStandsAlone, checkWhenKnown } from "./scope.js";
import type { DerivedFiller, Field, FieldType, Filler, OrderedLike, Unordered, VariableField } from "./types.js";
import { needsOrder, unordered } from "./unordered.js";

/** Ignored when read, and written as zeros. Among the widths of `bits`, `size` counts bits. */
export function padding(size: number): Filler {
  checkCount(size, "The size of padding");
  const field: Filler = {
    filler: true,
    size,
    alignment: 1,
    read(source, offset) {
      offsetToRead(source, offset, size);
      return undefined;
    },
    write(target, offset) {
      bytesToWrite(target, offset, size).fill(0);
      return size;
    },
  };
  return withForm(field, { kind: "padding" });
}

/** Padding up to the next multiple of `boundary`, counted from the start of the struct that holds it. */
export function alignTo(boundary: number): Filler {
  checkCount(boundary, "The boundary", 1);
  function refuse(): never {
    throw new TypeError("alignTo works only as a member of a struct. A cursor has the method align");
  }
  const field: Filler = { filler: true, size: 0, alignment: 1, read: refuse, write: refuse };
  return withForm(field, { kind: "alignment", boundary });
}

function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

function constantBytes(expected: Uint8Array, alignment: number, label: string): Filler {
  const size = expected.length;
  function mismatch(source: ByteSource, start: number): Error {
    const found = hex(bytesAt(source, start, size));
    return badData(source, start, (at) => `Expected ${label} (${hex(expected)}) at offset ${at}, but found ${found}`);
  }
  const field: Filler = {
    filler: true,
    size,
    alignment,
    read(source, offset) {
      const start = offsetToRead(source, offset, size);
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

function derivedConstant(type: FieldType, derive: (record: EarlierFields) => unknown): FieldType {
  if (!isFixed(type) || !mayHoldCount(type)) {
    throw new TypeError("A constant that a function gives must be an integer field of fixed size, such as uint32BE");
  }
  const inner = codecOf(type);
  const codec: Codec = {
    minSize: type.size,
    sizedBy: [],
    seesAll: true,
    decode(reading, siblings) {
      const { bytes, offset } = reading;
      const expected = askUser(derive, reading, siblings);
      const found = inner.decode(reading, siblings);
      if (found === expected) return undefined;
      throw badData(
        bytes,
        offset,
        (at) => `Expected ${describe(expected)} at offset ${at}, but found ${describe(found)}`,
      );
    },
    encode(draft, _, siblings) {
      const value = derive(siblings);
      inner.encode(draft, value, siblings);
      if (draft.omitted.length === 0) return;
      checkWhenKnown(draft, siblings, (known) => {
        if (derive(known) !== value) throw new RangeError("This rests on a length that only a later field gives");
      });
    },
  };
  return Object.assign(variableSized(type.alignment, codec, { kind: "derived" }), { filler: true });
}

function encodedConstant(type: FieldType, constant: unknown): FieldType {
  if (typeof constant === "function") return derivedConstant(type, constant as (record: EarlierFields) => unknown);
  const codec = codecOf(type);
  checkStandsAlone(codec);
  const label = typeof constant === "object" ? "the magic bytes" : describe(constant);
  return constantBytes(encodeAlone(codec, constant), type.alignment, label);
}

/** Checked when read, and supplied when written. Each character of a string is one Latin-1 byte. */
export function magic(constant: string | ArrayLike<number>): Filler;
/** An integer that follows from the earlier fields, such as a repeated length or a checksum. */
export function magic<Type extends FieldType<number | bigint>>(
  type: Type,
  derive: (record: EarlierFields) => ReturnType<Type["read"]>,
): OrderedLike<Type, DerivedFiller>;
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
