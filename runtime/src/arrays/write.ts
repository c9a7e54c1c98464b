import type { ByteSource } from "../source.js";
import { writeElements, writePacked24 } from "./copy.js";
import { float16ArrayType } from "./elements.js";

export function writeUint16ArrayLE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(Uint16Array, "LE", target, byteOffset, values);
}

export function writeUint16ArrayBE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(Uint16Array, "BE", target, byteOffset, values);
}

export function writeInt16ArrayLE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(Int16Array, "LE", target, byteOffset, values);
}

export function writeInt16ArrayBE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(Int16Array, "BE", target, byteOffset, values);
}

export function writeUint24ArrayLE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writePacked24("unsigned", "LE", target, byteOffset, values);
}

export function writeUint24ArrayBE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writePacked24("unsigned", "BE", target, byteOffset, values);
}

export function writeInt24ArrayLE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writePacked24("signed", "LE", target, byteOffset, values);
}

export function writeInt24ArrayBE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writePacked24("signed", "BE", target, byteOffset, values);
}

export function writeUint32ArrayLE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(Uint32Array, "LE", target, byteOffset, values);
}

export function writeUint32ArrayBE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(Uint32Array, "BE", target, byteOffset, values);
}

export function writeInt32ArrayLE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(Int32Array, "LE", target, byteOffset, values);
}

export function writeInt32ArrayBE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(Int32Array, "BE", target, byteOffset, values);
}

export function writeFloat16ArrayLE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(float16ArrayType(), "LE", target, byteOffset, values);
}

export function writeFloat16ArrayBE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(float16ArrayType(), "BE", target, byteOffset, values);
}

export function writeFloat32ArrayLE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(Float32Array, "LE", target, byteOffset, values);
}

export function writeFloat32ArrayBE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(Float32Array, "BE", target, byteOffset, values);
}

export function writeFloat64ArrayLE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(Float64Array, "LE", target, byteOffset, values);
}

export function writeFloat64ArrayBE(target: ByteSource, byteOffset: number, values: ArrayLike<number>): void {
  writeElements(Float64Array, "BE", target, byteOffset, values);
}

export function writeBigUint64ArrayLE(target: ByteSource, byteOffset: number, values: ArrayLike<bigint>): void {
  writeElements(BigUint64Array, "LE", target, byteOffset, values);
}

export function writeBigUint64ArrayBE(target: ByteSource, byteOffset: number, values: ArrayLike<bigint>): void {
  writeElements(BigUint64Array, "BE", target, byteOffset, values);
}

export function writeBigInt64ArrayLE(target: ByteSource, byteOffset: number, values: ArrayLike<bigint>): void {
  writeElements(BigInt64Array, "LE", target, byteOffset, values);
}

export function writeBigInt64ArrayBE(target: ByteSource, byteOffset: number, values: ArrayLike<bigint>): void {
  writeElements(BigInt64Array, "BE", target, byteOffset, values);
}
