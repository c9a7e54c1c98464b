import { type ByteSource, checkedOffset } from "../source.js";
import { int32At, isIndexable, putInt16, putInt32, uint16At, uint8At } from "./indexing.js";
import { getInt32, getUint16, getUint8, setInt16, setInt32, setInt8 } from "./words.js";

// The widths that DataView lacks. Five to eight bytes are handled as two 32-bit words, which may overlap.

export type Signedness = "signed" | "unsigned";

const WORD = 0x100000000;

export function getUint24(source: ByteSource, offset: number, littleEndian: boolean): number {
  const low = littleEndian ? 0 : 1;
  const high = littleEndian ? 2 : 0;
  if (isIndexable(source, offset, 3)) {
    return (uint8At(source, offset + high) << 16) | uint16At(source, offset + low, littleEndian);
  }
  const start = checkedOffset(source, offset, 3);
  return (getUint8(source, start + high) << 16) | getUint16(source, start + low, littleEndian);
}

export function setInt24(target: ByteSource, offset: number, value: number, littleEndian: boolean): void {
  const bits = value | 0;
  const low = littleEndian ? 0 : 1;
  const high = littleEndian ? 2 : 0;
  if (isIndexable(target, offset, 3)) {
    putInt16(target, offset + low, bits, littleEndian);
    target[offset + high] = bits >> 16;
  } else {
    const start = checkedOffset(target, offset, 3);
    setInt16(target, start + low, bits, littleEndian);
    setInt8(target, start + high, bits >> 16);
  }
}

export function getWideInteger(
  source: ByteSource,
  offset: number,
  size: number,
  signedness: Signedness,
  littleEndian: boolean,
): number {
  const lowAt = littleEndian ? 0 : size - 4;
  const topAt = size - 4 - lowAt;
  let low: number;
  let top: number;
  if (isIndexable(source, offset, size)) {
    low = int32At(source, offset + lowAt, littleEndian);
    top = int32At(source, offset + topAt, littleEndian);
  } else {
    const start = checkedOffset(source, offset, size);
    low = getInt32(source, start + lowAt, littleEndian);
    top = getInt32(source, start + topAt, littleEndian);
  }
  const overlap = 64 - size * 8;
  const high = signedness === "signed" ? top >> overlap : top >>> overlap;
  const value = high * WORD + (low >>> 0);
  if (size > 6 && Math.abs(value) > Number.MAX_SAFE_INTEGER) throw unsafeInteger(offset);
  return value;
}

function unsafeInteger(offset: number): RangeError {
  return new RangeError(`The value at offset ${String(offset)} is not a safe integer: read it as a bigint`);
}

export function setWideInteger(
  target: ByteSource,
  offset: number,
  value: number,
  size: number,
  littleEndian: boolean,
): void {
  const integer = Math.trunc(value);
  setWords(target, offset, Math.floor(integer / WORD) | 0, integer | 0, size, littleEndian);
}

function setWords(
  target: ByteSource,
  offset: number,
  high: number,
  low: number,
  size: number,
  littleEndian: boolean,
): void {
  const lowAt = littleEndian ? 0 : size - 4;
  const topAt = size - 4 - lowAt;
  const top = high << (64 - size * 8);
  // The low word goes last, because it owns the bytes where the two overlap.
  if (isIndexable(target, offset, size)) {
    putInt32(target, offset + topAt, top, littleEndian);
    putInt32(target, offset + lowAt, low, littleEndian);
  } else {
    const start = checkedOffset(target, offset, size);
    setInt32(target, start + topAt, top, littleEndian);
    setInt32(target, start + lowAt, low, littleEndian);
  }
}

export function getBigUint56(source: ByteSource, offset: number, littleEndian: boolean): bigint {
  const start = checkedOffset(source, offset, 7);
  const low = getInt32(source, littleEndian ? start : start + 3, littleEndian) >>> 0;
  const high = getInt32(source, littleEndian ? start + 3 : start, littleEndian) >>> 8;
  return (BigInt(high) << 32n) | BigInt(low);
}

export function setBigInt56(target: ByteSource, offset: number, value: bigint, littleEndian: boolean): void {
  const bits = BigInt.asUintN(56, value);
  setWords(target, offset, Number(bits >> 32n), Number(BigInt.asIntN(32, bits)), 7, littleEndian);
}
