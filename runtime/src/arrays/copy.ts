import { describe, typeTag } from "../describe.js";
import type { ByteOrder } from "../order.js";
import { putInt24, type Signedness, uint24At } from "../scalars/odd-widths.js";
import { type ByteSource, bytesAt, bytesToWrite } from "../source.js";
import { type ArrayType, elementCount } from "./elements.js";
import { copyElements, mayOverlap } from "./swap.js";
import type { TypedArray } from "./types.js";

type LengthOrTarget = number | TypedArray | undefined;

function isArrayOfType(value: unknown, Type: ArrayType): value is TypedArray {
  return value instanceof Type || (ArrayBuffer.isView(value) && typeTag(value) === Type.name);
}

function bytesOf(array: TypedArray): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

// The range is checked before the array is made, so a corrupt length cannot allocate gigabytes.
function prepareRead(
  Type: ArrayType,
  width: number,
  source: ByteSource,
  byteOffset: number | undefined,
  lengthOrTarget: LengthOrTarget,
): { bytes: Uint8Array; target: TypedArray } {
  if (lengthOrTarget === undefined || typeof lengthOrTarget === "number") {
    const count = elementCount(source, byteOffset, lengthOrTarget, width);
    return { bytes: bytesAt(source, byteOffset, count * width), target: new Type(count) };
  }
  if (!isArrayOfType(lengthOrTarget, Type)) {
    throw new TypeError(`Expected a length or a target of type ${Type.name}, not ${describe(lengthOrTarget)}`);
  }
  return { bytes: bytesAt(source, byteOffset, lengthOrTarget.length * width), target: lengthOrTarget };
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return typeof value === "object" && value !== null && "length" in value && typeof value.length === "number";
}

/** The constructor would turn a hole or a missing value into zero. */
function checkElements(values: ArrayLike<unknown>, type: "number" | "bigint"): void {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (type === "number" ? typeof value === "number" : typeof value === "bigint") continue;
    throw new TypeError(`Expected a ${type} at index ${index}, not ${describe(value)}`);
  }
}

function asArrayOfType(Type: ArrayType, values: unknown): TypedArray {
  if (isArrayOfType(values, Type)) return values;
  if (!isArrayLike(values))
    throw new TypeError(`Expected an array or a typed array of values, not ${describe(values)}`);
  if (!ArrayBuffer.isView(values)) checkElements(values, Type.name.startsWith("Big") ? "bigint" : "number");
  return new (Type as unknown as new (values: ArrayLike<unknown>) => TypedArray)(values);
}

export function readElements(
  Type: ArrayType,
  order: ByteOrder,
  source: ByteSource,
  byteOffset: number | undefined,
  lengthOrTarget: LengthOrTarget,
): TypedArray {
  const width = Type.BYTES_PER_ELEMENT;
  const { bytes, target } = prepareRead(Type, width, source, byteOffset, lengthOrTarget);
  copyElements(bytes, bytesOf(target), width, order);
  return target;
}

export function writeElements(
  Type: ArrayType,
  order: ByteOrder,
  target: ByteSource,
  byteOffset: number,
  values: ArrayLike<number | bigint>,
): void {
  const bytes = bytesOf(asArrayOfType(Type, values));
  copyElements(bytes, bytesToWrite(target, byteOffset, bytes.length), Type.BYTES_PER_ELEMENT, order);
}

export function readPacked24(
  signedness: Signedness,
  order: ByteOrder,
  source: ByteSource,
  byteOffset: number | undefined,
  lengthOrTarget: LengthOrTarget,
): TypedArray {
  const Type = signedness === "signed" ? Int32Array : Uint32Array;
  const { bytes, target } = prepareRead(Type, 3, source, byteOffset, lengthOrTarget);
  unpack24(mayOverlap(bytes, target) ? bytes.slice() : bytes, target as Int32Array, signedness, order === "LE");
  return target;
}

function unpack24(bytes: Uint8Array, samples: Int32Array, signedness: Signedness, littleEndian: boolean): void {
  const spareBits = signedness === "signed" ? 8 : 0;
  for (let index = 0; index < samples.length; index++) {
    samples[index] = (uint24At(bytes, index * 3, littleEndian) << spareBits) >> spareBits;
  }
}

export function writePacked24(
  signedness: Signedness,
  order: ByteOrder,
  target: ByteSource,
  byteOffset: number,
  values: ArrayLike<number>,
): void {
  const samples = asArrayOfType(signedness === "signed" ? Int32Array : Uint32Array, values) as Int32Array;
  const bytes = bytesToWrite(target, byteOffset, samples.length * 3);
  pack24(mayOverlap(bytes, samples) ? samples.slice() : samples, bytes, order === "LE");
}

function pack24(samples: Int32Array, bytes: Uint8Array, littleEndian: boolean): void {
  for (let index = 0; index < samples.length; index++) {
    putInt24(bytes, index * 3, samples[index] as number, littleEndian);
  }
}
