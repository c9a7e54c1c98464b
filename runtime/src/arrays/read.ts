import type { ByteSource } from "../source.js";
import { readElements, readPacked24 } from "./copy.js";
import { float16ArrayType } from "./elements.js";
import type { AnyArray, NewArray } from "./types.js";

// Each fills and returns the caller's array if it gets one, and a new array otherwise.

export function readUint16ArrayLE<Target extends AnyArray<"Uint16"> = NewArray<"Uint16">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(Uint16Array, "LE", source, byteOffset, lengthOrTarget) as Target;
}

export function readUint16ArrayBE<Target extends AnyArray<"Uint16"> = NewArray<"Uint16">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(Uint16Array, "BE", source, byteOffset, lengthOrTarget) as Target;
}

export function readInt16ArrayLE<Target extends AnyArray<"Int16"> = NewArray<"Int16">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(Int16Array, "LE", source, byteOffset, lengthOrTarget) as Target;
}

export function readInt16ArrayBE<Target extends AnyArray<"Int16"> = NewArray<"Int16">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(Int16Array, "BE", source, byteOffset, lengthOrTarget) as Target;
}

export function readUint24ArrayLE<Target extends AnyArray<"Uint32"> = NewArray<"Uint32">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readPacked24("unsigned", "LE", source, byteOffset, lengthOrTarget) as Target;
}

export function readUint24ArrayBE<Target extends AnyArray<"Uint32"> = NewArray<"Uint32">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readPacked24("unsigned", "BE", source, byteOffset, lengthOrTarget) as Target;
}

export function readInt24ArrayLE<Target extends AnyArray<"Int32"> = NewArray<"Int32">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readPacked24("signed", "LE", source, byteOffset, lengthOrTarget) as Target;
}

export function readInt24ArrayBE<Target extends AnyArray<"Int32"> = NewArray<"Int32">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readPacked24("signed", "BE", source, byteOffset, lengthOrTarget) as Target;
}

export function readUint32ArrayLE<Target extends AnyArray<"Uint32"> = NewArray<"Uint32">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(Uint32Array, "LE", source, byteOffset, lengthOrTarget) as Target;
}

export function readUint32ArrayBE<Target extends AnyArray<"Uint32"> = NewArray<"Uint32">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(Uint32Array, "BE", source, byteOffset, lengthOrTarget) as Target;
}

export function readInt32ArrayLE<Target extends AnyArray<"Int32"> = NewArray<"Int32">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(Int32Array, "LE", source, byteOffset, lengthOrTarget) as Target;
}

export function readInt32ArrayBE<Target extends AnyArray<"Int32"> = NewArray<"Int32">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(Int32Array, "BE", source, byteOffset, lengthOrTarget) as Target;
}

export function readFloat16ArrayLE<Target extends AnyArray<"Float16"> = NewArray<"Float16">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(float16ArrayType(), "LE", source, byteOffset, lengthOrTarget) as Target;
}

export function readFloat16ArrayBE<Target extends AnyArray<"Float16"> = NewArray<"Float16">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(float16ArrayType(), "BE", source, byteOffset, lengthOrTarget) as Target;
}

export function readFloat32ArrayLE<Target extends AnyArray<"Float32"> = NewArray<"Float32">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(Float32Array, "LE", source, byteOffset, lengthOrTarget) as Target;
}

export function readFloat32ArrayBE<Target extends AnyArray<"Float32"> = NewArray<"Float32">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(Float32Array, "BE", source, byteOffset, lengthOrTarget) as Target;
}

export function readFloat64ArrayLE<Target extends AnyArray<"Float64"> = NewArray<"Float64">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(Float64Array, "LE", source, byteOffset, lengthOrTarget) as Target;
}

export function readFloat64ArrayBE<Target extends AnyArray<"Float64"> = NewArray<"Float64">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(Float64Array, "BE", source, byteOffset, lengthOrTarget) as Target;
}

export function readBigUint64ArrayLE<Target extends AnyArray<"BigUint64"> = NewArray<"BigUint64">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(BigUint64Array, "LE", source, byteOffset, lengthOrTarget) as Target;
}

export function readBigUint64ArrayBE<Target extends AnyArray<"BigUint64"> = NewArray<"BigUint64">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(BigUint64Array, "BE", source, byteOffset, lengthOrTarget) as Target;
}

export function readBigInt64ArrayLE<Target extends AnyArray<"BigInt64"> = NewArray<"BigInt64">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(BigInt64Array, "LE", source, byteOffset, lengthOrTarget) as Target;
}

export function readBigInt64ArrayBE<Target extends AnyArray<"BigInt64"> = NewArray<"BigInt64">>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: number | Target,
): Target {
  return readElements(BigInt64Array, "BE", source, byteOffset, lengthOrTarget) as Target;
}
