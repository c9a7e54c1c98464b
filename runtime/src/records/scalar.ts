import { checkBigInteger, checkFloat, checkInteger } from "../fit.js";
import type { ByteOrder } from "../order.js";
import type { Field } from "./field.js";

/** A field that can hold bit fields. */
export interface UnsignedField<Value> extends Field<Value> {
  readonly unsignedOrder: ByteOrder;
}

type Read<Value> = Field<Value>["read"];
type Write<Value> = Field<Value>["write"];

function scalar<Value>(
  bits: number,
  read: Read<Value>,
  write: Write<Value>,
  check: (value: Value) => Value,
): Field<Value> {
  const size = bits / 8;
  const isPowerOfTwo = (size & (size - 1)) === 0;
  return {
    size,
    alignment: isPowerOfTwo ? size : 1,
    read,
    write(target, offset, value) {
      write(target, offset, check(value));
    },
  };
}

export function unsigned(
  bits: number,
  order: ByteOrder,
  read: Read<number>,
  write: Write<number>,
): UnsignedField<number> {
  return { ...scalar(bits, read, write, (value) => checkInteger(value, bits, "unsigned")), unsignedOrder: order };
}

export function signed(bits: number, read: Read<number>, write: Write<number>): Field<number> {
  return scalar(bits, read, write, (value) => checkInteger(value, bits, "signed"));
}

export function bigUnsigned(
  bits: number,
  order: ByteOrder,
  read: Read<bigint>,
  write: Write<bigint>,
): UnsignedField<bigint> {
  return { ...scalar(bits, read, write, (value) => checkBigInteger(value, bits, "unsigned")), unsignedOrder: order };
}

export function bigSigned(bits: number, read: Read<bigint>, write: Write<bigint>): Field<bigint> {
  return scalar(bits, read, write, (value) => checkBigInteger(value, bits, "signed"));
}

export function float(bits: number, read: Read<number>, write: Write<number>): Field<number> {
  return scalar(bits, read, write, (value) => checkFloat(value, bits));
}
