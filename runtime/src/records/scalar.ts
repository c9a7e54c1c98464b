import { outOfRange, unsafeInteger } from "../errors.js";
import { checkBigInteger, checkFloat, checkInteger } from "../fit.js";
import type { ByteOrder } from "../order.js";
import type { ByteSource } from "../source.js";
import { type ScalarForm, withForm } from "./form.js";
import type { BuiltInField, Field } from "./types.js";

/** A field that can hold bit fields. */
export interface UnsignedField<Value> extends BuiltInField<Value> {
  readonly unsignedOrder: ByteOrder;
}

type Definition<Value> = [bits: number, order: ByteOrder, read: Field<Value>["read"], write: Field<Value>["write"]];

/** The scalar helpers give their errors no code, so that a bundle of one stays small. They take plain arrays too. */
function withCode(error: unknown, source: ByteSource, offset: number | undefined, size: number): unknown {
  if (!(error instanceof RangeError)) return error;
  const index = Math.trunc(offset ?? 0);
  const length = Array.isArray(source) ? source.length : source.byteLength;
  return index >= 0 && index + size <= length ? unsafeInteger(source, index) : outOfRange(source, index, size, length);
}

function scalar<Value>(
  family: ScalarForm["family"],
  [bits, order, read, write]: Definition<Value>,
  check: (value: Value, bits: number) => Value,
): BuiltInField<Value> {
  const size = bits / 8;
  const isPowerOfTwo = (size & (size - 1)) === 0;
  const field: BuiltInField<Value> = {
    size,
    alignment: isPowerOfTwo ? size : 1,
    read(source, offset) {
      try {
        return read(source, offset);
      } catch (error) {
        throw withCode(error, source, offset, size);
      }
    },
    write(target, offset, value) {
      write(target, offset, check(value, bits));
      return size;
    },
  };
  const mayBeUnsafe = size > 6 && (family === "signed" || family === "unsigned");
  return withForm(field, { kind: "scalar", family, order, readInRange: mayBeUnsafe ? field.read : read });
}

export function unsigned(...definition: Definition<number>): UnsignedField<number> {
  const field = scalar("unsigned", definition, (value, bits) => checkInteger(value, bits, "unsigned"));
  return Object.assign(field, { unsignedOrder: definition[1] });
}

export function signed(...definition: Definition<number>): BuiltInField<number> {
  return scalar("signed", definition, (value, bits) => checkInteger(value, bits, "signed"));
}

export function bigUnsigned(...definition: Definition<bigint>): UnsignedField<bigint> {
  const field = scalar("bigUnsigned", definition, (value, bits) => checkBigInteger(value, bits, "unsigned"));
  return Object.assign(field, { unsignedOrder: definition[1] });
}

export function bigSigned(...definition: Definition<bigint>): BuiltInField<bigint> {
  return scalar("bigSigned", definition, (value, bits) => checkBigInteger(value, bits, "signed"));
}

export function float(...definition: Definition<number>): BuiltInField<number> {
  return scalar("float", definition, checkFloat);
}
