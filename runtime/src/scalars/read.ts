import type { ByteSource } from "../source.js";
import { decodeFloat16 } from "./float16.js";
import { getBigUint56, getWideInteger, getUint24, safeInteger } from "./odd-widths.js";
import { getBigInt64, getBigUint64, getFloat32, getFloat64, getInt32, getUint16, getUint8 } from "./words.js";

export function readUint8(source: ByteSource, offset = 0): number {
  return getUint8(source, offset);
}

export function readInt8(source: ByteSource, offset = 0): number {
  return (getUint8(source, offset) << 24) >> 24;
}

export function readUint16LE(source: ByteSource, offset = 0): number {
  return getUint16(source, offset, true);
}

export function readUint16BE(source: ByteSource, offset = 0): number {
  return getUint16(source, offset, false);
}

export function readInt16LE(source: ByteSource, offset = 0): number {
  return (getUint16(source, offset, true) << 16) >> 16;
}

export function readInt16BE(source: ByteSource, offset = 0): number {
  return (getUint16(source, offset, false) << 16) >> 16;
}

export function readUint24LE(source: ByteSource, offset = 0): number {
  return getUint24(source, offset, true);
}

export function readUint24BE(source: ByteSource, offset = 0): number {
  return getUint24(source, offset, false);
}

export function readInt24LE(source: ByteSource, offset = 0): number {
  return (getUint24(source, offset, true) << 8) >> 8;
}

export function readInt24BE(source: ByteSource, offset = 0): number {
  return (getUint24(source, offset, false) << 8) >> 8;
}

export function readUint32LE(source: ByteSource, offset = 0): number {
  return getInt32(source, offset, true) >>> 0;
}

export function readUint32BE(source: ByteSource, offset = 0): number {
  return getInt32(source, offset, false) >>> 0;
}

export function readInt32LE(source: ByteSource, offset = 0): number {
  return getInt32(source, offset, true);
}

export function readInt32BE(source: ByteSource, offset = 0): number {
  return getInt32(source, offset, false);
}

export function readUint40LE(source: ByteSource, offset = 0): number {
  return getWideInteger(source, offset, 5, "unsigned", true);
}

export function readUint40BE(source: ByteSource, offset = 0): number {
  return getWideInteger(source, offset, 5, "unsigned", false);
}

export function readInt40LE(source: ByteSource, offset = 0): number {
  return getWideInteger(source, offset, 5, "signed", true);
}

export function readInt40BE(source: ByteSource, offset = 0): number {
  return getWideInteger(source, offset, 5, "signed", false);
}

export function readUint48LE(source: ByteSource, offset = 0): number {
  return getWideInteger(source, offset, 6, "unsigned", true);
}

export function readUint48BE(source: ByteSource, offset = 0): number {
  return getWideInteger(source, offset, 6, "unsigned", false);
}

export function readInt48LE(source: ByteSource, offset = 0): number {
  return getWideInteger(source, offset, 6, "signed", true);
}

export function readInt48BE(source: ByteSource, offset = 0): number {
  return getWideInteger(source, offset, 6, "signed", false);
}

/** The value must be a safe integer. */
export function readUint56LE(source: ByteSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 7, "unsigned", true), offset);
}

/** The value must be a safe integer. */
export function readUint56BE(source: ByteSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 7, "unsigned", false), offset);
}

/** The value must be a safe integer. */
export function readInt56LE(source: ByteSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 7, "signed", true), offset);
}

/** The value must be a safe integer. */
export function readInt56BE(source: ByteSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 7, "signed", false), offset);
}

/** The value must be a safe integer. */
export function readUint64LE(source: ByteSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 8, "unsigned", true), offset);
}

/** The value must be a safe integer. */
export function readUint64BE(source: ByteSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 8, "unsigned", false), offset);
}

/** The value must be a safe integer. */
export function readInt64LE(source: ByteSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 8, "signed", true), offset);
}

/** The value must be a safe integer. */
export function readInt64BE(source: ByteSource, offset = 0): number {
  return safeInteger(getWideInteger(source, offset, 8, "signed", false), offset);
}

export function readBigUint56LE(source: ByteSource, offset = 0): bigint {
  return getBigUint56(source, offset, true);
}

export function readBigUint56BE(source: ByteSource, offset = 0): bigint {
  return getBigUint56(source, offset, false);
}

export function readBigInt56LE(source: ByteSource, offset = 0): bigint {
  return BigInt.asIntN(56, getBigUint56(source, offset, true));
}

export function readBigInt56BE(source: ByteSource, offset = 0): bigint {
  return BigInt.asIntN(56, getBigUint56(source, offset, false));
}

export function readBigUint64LE(source: ByteSource, offset = 0): bigint {
  return getBigUint64(source, offset, true);
}

export function readBigUint64BE(source: ByteSource, offset = 0): bigint {
  return getBigUint64(source, offset, false);
}

export function readBigInt64LE(source: ByteSource, offset = 0): bigint {
  return getBigInt64(source, offset, true);
}

export function readBigInt64BE(source: ByteSource, offset = 0): bigint {
  return getBigInt64(source, offset, false);
}

export function readFloat16LE(source: ByteSource, offset = 0): number {
  return decodeFloat16(getUint16(source, offset, true));
}

export function readFloat16BE(source: ByteSource, offset = 0): number {
  return decodeFloat16(getUint16(source, offset, false));
}

export function readFloat32LE(source: ByteSource, offset = 0): number {
  return getFloat32(source, offset, true);
}

export function readFloat32BE(source: ByteSource, offset = 0): number {
  return getFloat32(source, offset, false);
}

export function readFloat64LE(source: ByteSource, offset = 0): number {
  return getFloat64(source, offset, true);
}

export function readFloat64BE(source: ByteSource, offset = 0): number {
  return getFloat64(source, offset, false);
}
