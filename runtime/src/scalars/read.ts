import type { ScalarSource } from "../source.js";
import { decodeFloat16 } from "./float16.js";
import { getBigUint56, getWideInteger, getUint24, safeInteger } from "./odd-widths.js";
import { getBigInt64, getBigUint64, getFloat32, getFloat64, getInt32, getUint16, getUint8 } from "./words.js";

export function readUint8(source: ScalarSource, offset = 0): number {
  return getUint8(source, offset);
}

export function readInt8(source: ScalarSource, offset = 0): number {
  return (getUint8(source, offset) << 24) >> 24;
}

export function readUint16LE(source: ScalarSource, offset = 0): number {
  return getUint16(source, offset, true);
}

export function readUint16BE(source: ScalarSource, offset = 0): number {
  return getUint16(source, offset, false);
}

export function readInt16LE(source: ScalarSource, offset = 0): number {
  return (getUint16(source, offset, true) << 16) >> 16;
}

export function readInt16BE(source: ScalarSource, offset = 0): number {
  return (getUint16(source, offset, false) << 16) >> 16;
}

export function readUint24LE(source: ScalarSource, offset = 0): number {
  return getUint24(source, offset, true);
}

export function readUint24BE(source: ScalarSource, offset = 0): number {
  return getUint24(source, offset, false);
}

export function readInt24LE(source: ScalarSource, offset = 0): number {
  return (getUint24(source, offset, true) << 8) >> 8;
}

export function readInt24BE(source: ScalarSource, offset = 0): number {
  return (getUint24(source, offset, false) << 8) >> 8;
}

export function readUint32LE(source: ScalarSource, offset = 0): number {
  return getInt32(source, offset, true) >>> 0;
}

export function readUint32BE(source: ScalarSource, offset = 0): number {
  return getInt32(source, offset, false) >>> 0;
}

export function readInt32LE(source: ScalarSource, offset = 0): number {
  return getInt32(source, offset, true);
}

export function readInt32BE(source: ScalarSource, offset = 0): number {
  return getInt32(source, offset, false);
}

export function readUint40LE(source: ScalarSource, offset = 0): number {
  return getWideInteger(source, offset, 5, false, true);
}

export function readUint40BE(source: ScalarSource, offset = 0): number {
  return getWideInteger(source, offset, 5, false, false);
}

export function readInt40LE(source: ScalarSource, offset = 0): number {
  return getWideInteger(source, offset, 5, true, true);
}

export function readInt40BE(source: ScalarSource, offset = 0): number {
  return getWideInteger(source, offset, 5, true, false);
}

export function readUint48LE(source: ScalarSource, offset = 0): number {
  return getWideInteger(source, offset, 6, false, true);
}

export function readUint48BE(source: ScalarSource, offset = 0): number {
  return getWideInteger(source, offset, 6, false, false);
}

export function readInt48LE(source: ScalarSource, offset = 0): number {
  return getWideInteger(source, offset, 6, true, true);
}

export function readInt48BE(source: ScalarSource, offset = 0): number {
  return getWideInteger(source, offset, 6, true, false);
}

/** The value must be a safe integer. */
export function readUint56LE(source: ScalarSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 7, false, true), offset);
}

/** The value must be a safe integer. */
export function readUint56BE(source: ScalarSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 7, false, false), offset);
}

/** The value must be a safe integer. */
export function readInt56LE(source: ScalarSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 7, true, true), offset);
}

/** The value must be a safe integer. */
export function readInt56BE(source: ScalarSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 7, true, false), offset);
}

/** The value must be a safe integer. */
export function readUint64LE(source: ScalarSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 8, false, true), offset);
}

/** The value must be a safe integer. */
export function readUint64BE(source: ScalarSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 8, false, false), offset);
}

/** The value must be a safe integer. */
export function readInt64LE(source: ScalarSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 8, true, true), offset);
}

/** The value must be a safe integer. */
export function readInt64BE(source: ScalarSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 8, true, false), offset);
}

export function readBigUint56LE(source: ScalarSource, offset = 0): bigint {
  return getBigUint56(source, offset, true);
}

export function readBigUint56BE(source: ScalarSource, offset = 0): bigint {
  return getBigUint56(source, offset, false);
}

export function readBigInt56LE(source: ScalarSource, offset = 0): bigint {
  return BigInt.asIntN(56, getBigUint56(source, offset, true));
}

export function readBigInt56BE(source: ScalarSource, offset = 0): bigint {
  return BigInt.asIntN(56, getBigUint56(source, offset, false));
}

export function readBigUint64LE(source: ScalarSource, offset = 0): bigint {
  return getBigUint64(source, offset, true);
}

export function readBigUint64BE(source: ScalarSource, offset = 0): bigint {
  return getBigUint64(source, offset, false);
}

export function readBigInt64LE(source: ScalarSource, offset = 0): bigint {
  return getBigInt64(source, offset, true);
}

export function readBigInt64BE(source: ScalarSource, offset = 0): bigint {
  return getBigInt64(source, offset, false);
}

export function readFloat16LE(source: ScalarSource, offset = 0): number {
  return decodeFloat16(getUint16(source, offset, true));
}

export function readFloat16BE(source: ScalarSource, offset = 0): number {
  return decodeFloat16(getUint16(source, offset, false));
}

export function readFloat32LE(source: ScalarSource, offset = 0): number {
  return getFloat32(source, offset, true);
}

export function readFloat32BE(source: ScalarSource, offset = 0): number {
  return getFloat32(source, offset, false);
}

export function readFloat64LE(source: ScalarSource, offset = 0): number {
  return getFloat64(source, offset, true);
}

export function readFloat64BE(source: ScalarSource, offset = 0): number {
  return getFloat64(source, offset, false);
}
