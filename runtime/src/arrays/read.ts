import type { ByteSource } from "../source.js";
import { readElements, readPacked24 } from "./copy.js";
import { float16ArrayType } from "./elements.js";
import type { Filled, LengthOrArray } from "./types.js";

// Each fills and returns the caller's array if it gets one, and a new array otherwise.

export function readUint16ArrayLE<Into extends LengthOrArray<"Uint16"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Uint16"> {
  return readElements(Uint16Array, "LE", source, byteOffset, lengthOrTarget) as Filled<Into, "Uint16">;
}

export function readUint16ArrayBE<Into extends LengthOrArray<"Uint16"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Uint16"> {
  return readElements(Uint16Array, "BE", source, byteOffset, lengthOrTarget) as Filled<Into, "Uint16">;
}

export function readInt16ArrayLE<Into extends LengthOrArray<"Int16"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Int16"> {
  return readElements(Int16Array, "LE", source, byteOffset, lengthOrTarget) as Filled<Into, "Int16">;
}

export function readInt16ArrayBE<Into extends LengthOrArray<"Int16"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Int16"> {
  return readElements(Int16Array, "BE", source, byteOffset, lengthOrTarget) as Filled<Into, "Int16">;
}

export function readUint24ArrayLE<Into extends LengthOrArray<"Uint32"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Uint32"> {
  return readPacked24("unsigned", "LE", source, byteOffset, lengthOrTarget) as Filled<Into, "Uint32">;
}

export function readUint24ArrayBE<Into extends LengthOrArray<"Uint32"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Uint32"> {
  return readPacked24("unsigned", "BE", source, byteOffset, lengthOrTarget) as Filled<Into, "Uint32">;
}

export function readInt24ArrayLE<Into extends LengthOrArray<"Int32"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Int32"> {
  return readPacked24("signed", "LE", source, byteOffset, lengthOrTarget) as Filled<Into, "Int32">;
}

export function readInt24ArrayBE<Into extends LengthOrArray<"Int32"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Int32"> {
  return readPacked24("signed", "BE", source, byteOffset, lengthOrTarget) as Filled<Into, "Int32">;
}

export function readUint32ArrayLE<Into extends LengthOrArray<"Uint32"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Uint32"> {
  return readElements(Uint32Array, "LE", source, byteOffset, lengthOrTarget) as Filled<Into, "Uint32">;
}

export function readUint32ArrayBE<Into extends LengthOrArray<"Uint32"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Uint32"> {
  return readElements(Uint32Array, "BE", source, byteOffset, lengthOrTarget) as Filled<Into, "Uint32">;
}

export function readInt32ArrayLE<Into extends LengthOrArray<"Int32"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Int32"> {
  return readElements(Int32Array, "LE", source, byteOffset, lengthOrTarget) as Filled<Into, "Int32">;
}

export function readInt32ArrayBE<Into extends LengthOrArray<"Int32"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Int32"> {
  return readElements(Int32Array, "BE", source, byteOffset, lengthOrTarget) as Filled<Into, "Int32">;
}

export function readFloat16ArrayLE<Into extends LengthOrArray<"Float16"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Float16"> {
  return readElements(float16ArrayType(), "LE", source, byteOffset, lengthOrTarget) as Filled<Into, "Float16">;
}

export function readFloat16ArrayBE<Into extends LengthOrArray<"Float16"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Float16"> {
  return readElements(float16ArrayType(), "BE", source, byteOffset, lengthOrTarget) as Filled<Into, "Float16">;
}

export function readFloat32ArrayLE<Into extends LengthOrArray<"Float32"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Float32"> {
  return readElements(Float32Array, "LE", source, byteOffset, lengthOrTarget) as Filled<Into, "Float32">;
}

export function readFloat32ArrayBE<Into extends LengthOrArray<"Float32"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Float32"> {
  return readElements(Float32Array, "BE", source, byteOffset, lengthOrTarget) as Filled<Into, "Float32">;
}

export function readFloat64ArrayLE<Into extends LengthOrArray<"Float64"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Float64"> {
  return readElements(Float64Array, "LE", source, byteOffset, lengthOrTarget) as Filled<Into, "Float64">;
}

export function readFloat64ArrayBE<Into extends LengthOrArray<"Float64"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "Float64"> {
  return readElements(Float64Array, "BE", source, byteOffset, lengthOrTarget) as Filled<Into, "Float64">;
}

export function readBigUint64ArrayLE<Into extends LengthOrArray<"BigUint64"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "BigUint64"> {
  return readElements(BigUint64Array, "LE", source, byteOffset, lengthOrTarget) as Filled<Into, "BigUint64">;
}

export function readBigUint64ArrayBE<Into extends LengthOrArray<"BigUint64"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "BigUint64"> {
  return readElements(BigUint64Array, "BE", source, byteOffset, lengthOrTarget) as Filled<Into, "BigUint64">;
}

export function readBigInt64ArrayLE<Into extends LengthOrArray<"BigInt64"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "BigInt64"> {
  return readElements(BigInt64Array, "LE", source, byteOffset, lengthOrTarget) as Filled<Into, "BigInt64">;
}

export function readBigInt64ArrayBE<Into extends LengthOrArray<"BigInt64"> = number>(
  source: ByteSource,
  byteOffset?: number,
  lengthOrTarget?: Into,
): Filled<Into, "BigInt64"> {
  return readElements(BigInt64Array, "BE", source, byteOffset, lengthOrTarget) as Filled<Into, "BigInt64">;
}
