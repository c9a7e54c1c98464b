import type { ScalarTarget } from "../source.js";
import { encodeFloat16 } from "./float16.js";
import { setBigInt56, setInt24, setWideInteger } from "./odd-widths.js";
import { bigintToWrite, numberToWrite } from "./value.js";
import { setBigInt64, setFloat32, setFloat64, setInt16, setInt32, setInt8 } from "./words.js";

export function writeUint8(target: ScalarTarget, offset: number, value: number): void {
  setInt8(target, offset, numberToWrite(value));
}

export function writeInt8(target: ScalarTarget, offset: number, value: number): void {
  setInt8(target, offset, numberToWrite(value));
}

export function writeUint16LE(target: ScalarTarget, offset: number, value: number): void {
  setInt16(target, offset, numberToWrite(value), true);
}

export function writeUint16BE(target: ScalarTarget, offset: number, value: number): void {
  setInt16(target, offset, numberToWrite(value), false);
}

export function writeInt16LE(target: ScalarTarget, offset: number, value: number): void {
  setInt16(target, offset, numberToWrite(value), true);
}

export function writeInt16BE(target: ScalarTarget, offset: number, value: number): void {
  setInt16(target, offset, numberToWrite(value), false);
}

export function writeUint24LE(target: ScalarTarget, offset: number, value: number): void {
  setInt24(target, offset, numberToWrite(value), true);
}

export function writeUint24BE(target: ScalarTarget, offset: number, value: number): void {
  setInt24(target, offset, numberToWrite(value), false);
}

export function writeInt24LE(target: ScalarTarget, offset: number, value: number): void {
  setInt24(target, offset, numberToWrite(value), true);
}

export function writeInt24BE(target: ScalarTarget, offset: number, value: number): void {
  setInt24(target, offset, numberToWrite(value), false);
}

export function writeUint32LE(target: ScalarTarget, offset: number, value: number): void {
  setInt32(target, offset, numberToWrite(value), true);
}

export function writeUint32BE(target: ScalarTarget, offset: number, value: number): void {
  setInt32(target, offset, numberToWrite(value), false);
}

export function writeInt32LE(target: ScalarTarget, offset: number, value: number): void {
  setInt32(target, offset, numberToWrite(value), true);
}

export function writeInt32BE(target: ScalarTarget, offset: number, value: number): void {
  setInt32(target, offset, numberToWrite(value), false);
}

export function writeUint40LE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 5, true);
}

export function writeUint40BE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 5, false);
}

export function writeInt40LE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 5, true);
}

export function writeInt40BE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 5, false);
}

export function writeUint48LE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 6, true);
}

export function writeUint48BE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 6, false);
}

export function writeInt48LE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 6, true);
}

export function writeInt48BE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 6, false);
}

export function writeUint56LE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 7, true);
}

export function writeUint56BE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 7, false);
}

export function writeInt56LE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 7, true);
}

export function writeInt56BE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 7, false);
}

export function writeUint64LE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 8, true);
}

export function writeUint64BE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 8, false);
}

export function writeInt64LE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 8, true);
}

export function writeInt64BE(target: ScalarTarget, offset: number, value: number): void {
  setWideInteger(target, offset, numberToWrite(value), 8, false);
}

export function writeBigUint56LE(target: ScalarTarget, offset: number, value: bigint): void {
  setBigInt56(target, offset, bigintToWrite(value), true);
}

export function writeBigUint56BE(target: ScalarTarget, offset: number, value: bigint): void {
  setBigInt56(target, offset, bigintToWrite(value), false);
}

export function writeBigInt56LE(target: ScalarTarget, offset: number, value: bigint): void {
  setBigInt56(target, offset, bigintToWrite(value), true);
}

export function writeBigInt56BE(target: ScalarTarget, offset: number, value: bigint): void {
  setBigInt56(target, offset, bigintToWrite(value), false);
}

export function writeBigUint64LE(target: ScalarTarget, offset: number, value: bigint): void {
  setBigInt64(target, offset, bigintToWrite(value), true);
}

export function writeBigUint64BE(target: ScalarTarget, offset: number, value: bigint): void {
  setBigInt64(target, offset, bigintToWrite(value), false);
}

export function writeBigInt64LE(target: ScalarTarget, offset: number, value: bigint): void {
  setBigInt64(target, offset, bigintToWrite(value), true);
}

export function writeBigInt64BE(target: ScalarTarget, offset: number, value: bigint): void {
  setBigInt64(target, offset, bigintToWrite(value), false);
}

export function writeFloat16LE(target: ScalarTarget, offset: number, value: number): void {
  setInt16(target, offset, encodeFloat16(numberToWrite(value)), true);
}

export function writeFloat16BE(target: ScalarTarget, offset: number, value: number): void {
  setInt16(target, offset, encodeFloat16(numberToWrite(value)), false);
}

export function writeFloat32LE(target: ScalarTarget, offset: number, value: number): void {
  setFloat32(target, offset, numberToWrite(value), true);
}

export function writeFloat32BE(target: ScalarTarget, offset: number, value: number): void {
  setFloat32(target, offset, numberToWrite(value), false);
}

export function writeFloat64LE(target: ScalarTarget, offset: number, value: number): void {
  setFloat64(target, offset, numberToWrite(value), true);
}

export function writeFloat64BE(target: ScalarTarget, offset: number, value: number): void {
  setFloat64(target, offset, numberToWrite(value), false);
}
