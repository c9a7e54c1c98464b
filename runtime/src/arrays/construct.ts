import { hostOrder } from "../order.js";
import { type ArrayType, bytesInOrder, float16ArrayType } from "./elements.js";
import type { ArraysOver, TypedArray } from "./types.js";

// Each is its array's constructor, but reads a buffer as little-endian. On a big-endian host that takes a copy.

/** What a typed array's constructor takes. */
type ArraySource<Memory, Element> = Memory | number | ArrayLike<Element> | Iterable<Element>;

function construct(Type: ArrayType, source: unknown, byteOffset?: number, length?: number): TypedArray {
  const array = new Type(source as ArrayBufferLike, byteOffset, length);
  const isView = array.buffer === source;
  return hostOrder === "BE" && isView ? new Type(bytesInOrder(array, "LE").buffer) : array;
}

export function newUint16ArrayLE<Memory extends ArrayBufferLike = ArrayBuffer>(
  source: ArraySource<Memory, number>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Uint16"] {
  return construct(Uint16Array, source, byteOffset, length) as ArraysOver<Memory>["Uint16"];
}

export function newInt16ArrayLE<Memory extends ArrayBufferLike = ArrayBuffer>(
  source: ArraySource<Memory, number>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Int16"] {
  return construct(Int16Array, source, byteOffset, length) as ArraysOver<Memory>["Int16"];
}

export function newUint32ArrayLE<Memory extends ArrayBufferLike = ArrayBuffer>(
  source: ArraySource<Memory, number>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Uint32"] {
  return construct(Uint32Array, source, byteOffset, length) as ArraysOver<Memory>["Uint32"];
}

export function newInt32ArrayLE<Memory extends ArrayBufferLike = ArrayBuffer>(
  source: ArraySource<Memory, number>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Int32"] {
  return construct(Int32Array, source, byteOffset, length) as ArraysOver<Memory>["Int32"];
}

export function newFloat16ArrayLE<Memory extends ArrayBufferLike = ArrayBuffer>(
  source: ArraySource<Memory, number>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Float16"] {
  return construct(float16ArrayType(), source, byteOffset, length) as ArraysOver<Memory>["Float16"];
}

export function newFloat32ArrayLE<Memory extends ArrayBufferLike = ArrayBuffer>(
  source: ArraySource<Memory, number>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Float32"] {
  return construct(Float32Array, source, byteOffset, length) as ArraysOver<Memory>["Float32"];
}

export function newFloat64ArrayLE<Memory extends ArrayBufferLike = ArrayBuffer>(
  source: ArraySource<Memory, number>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Float64"] {
  return construct(Float64Array, source, byteOffset, length) as ArraysOver<Memory>["Float64"];
}

export function newBigUint64ArrayLE<Memory extends ArrayBufferLike = ArrayBuffer>(
  source: ArraySource<Memory, bigint>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["BigUint64"] {
  return construct(BigUint64Array, source, byteOffset, length) as ArraysOver<Memory>["BigUint64"];
}

export function newBigInt64ArrayLE<Memory extends ArrayBufferLike = ArrayBuffer>(
  source: ArraySource<Memory, bigint>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["BigInt64"] {
  return construct(BigInt64Array, source, byteOffset, length) as ArraysOver<Memory>["BigInt64"];
}
