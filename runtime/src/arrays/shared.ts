import type { ByteSource } from "../source.js";
import { bytesInOrder, float16ArrayType, viewInOrder } from "./elements.js";
import type { ArraysOver, TypedArray } from "./types.js";

// Each result shares memory with its source where the host's order and the alignment allow, and is a copy otherwise.

export function asUint16ArrayLE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Uint16"] {
  return viewInOrder(Uint16Array, "LE", source, byteOffset, length) as ArraysOver<Memory>["Uint16"];
}

export function asUint16ArrayBE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Uint16"] {
  return viewInOrder(Uint16Array, "BE", source, byteOffset, length) as ArraysOver<Memory>["Uint16"];
}

export function asInt16ArrayLE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Int16"] {
  return viewInOrder(Int16Array, "LE", source, byteOffset, length) as ArraysOver<Memory>["Int16"];
}

export function asInt16ArrayBE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Int16"] {
  return viewInOrder(Int16Array, "BE", source, byteOffset, length) as ArraysOver<Memory>["Int16"];
}

export function asUint32ArrayLE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Uint32"] {
  return viewInOrder(Uint32Array, "LE", source, byteOffset, length) as ArraysOver<Memory>["Uint32"];
}

export function asUint32ArrayBE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Uint32"] {
  return viewInOrder(Uint32Array, "BE", source, byteOffset, length) as ArraysOver<Memory>["Uint32"];
}

export function asInt32ArrayLE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Int32"] {
  return viewInOrder(Int32Array, "LE", source, byteOffset, length) as ArraysOver<Memory>["Int32"];
}

export function asInt32ArrayBE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Int32"] {
  return viewInOrder(Int32Array, "BE", source, byteOffset, length) as ArraysOver<Memory>["Int32"];
}

export function asFloat16ArrayLE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Float16"] {
  return viewInOrder(float16ArrayType(), "LE", source, byteOffset, length) as ArraysOver<Memory>["Float16"];
}

export function asFloat16ArrayBE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Float16"] {
  return viewInOrder(float16ArrayType(), "BE", source, byteOffset, length) as ArraysOver<Memory>["Float16"];
}

export function asFloat32ArrayLE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Float32"] {
  return viewInOrder(Float32Array, "LE", source, byteOffset, length) as ArraysOver<Memory>["Float32"];
}

export function asFloat32ArrayBE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Float32"] {
  return viewInOrder(Float32Array, "BE", source, byteOffset, length) as ArraysOver<Memory>["Float32"];
}

export function asFloat64ArrayLE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Float64"] {
  return viewInOrder(Float64Array, "LE", source, byteOffset, length) as ArraysOver<Memory>["Float64"];
}

export function asFloat64ArrayBE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["Float64"] {
  return viewInOrder(Float64Array, "BE", source, byteOffset, length) as ArraysOver<Memory>["Float64"];
}

export function asBigUint64ArrayLE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["BigUint64"] {
  return viewInOrder(BigUint64Array, "LE", source, byteOffset, length) as ArraysOver<Memory>["BigUint64"];
}

export function asBigUint64ArrayBE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["BigUint64"] {
  return viewInOrder(BigUint64Array, "BE", source, byteOffset, length) as ArraysOver<Memory>["BigUint64"];
}

export function asBigInt64ArrayLE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["BigInt64"] {
  return viewInOrder(BigInt64Array, "LE", source, byteOffset, length) as ArraysOver<Memory>["BigInt64"];
}

export function asBigInt64ArrayBE<Memory extends ArrayBufferLike = ArrayBufferLike>(
  source: ByteSource<Memory>,
  byteOffset?: number,
  length?: number,
): ArraysOver<Memory>["BigInt64"] {
  return viewInOrder(BigInt64Array, "BE", source, byteOffset, length) as ArraysOver<Memory>["BigInt64"];
}

export function asBytesLE<Elements extends TypedArray>(array: Elements): ArraysOver<Elements["buffer"]>["Uint8"] {
  return bytesInOrder(array, "LE");
}

export function asBytesBE<Elements extends TypedArray>(array: Elements): ArraysOver<Elements["buffer"]>["Uint8"] {
  return bytesInOrder(array, "BE");
}
