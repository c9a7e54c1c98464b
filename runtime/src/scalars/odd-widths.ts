import type { ScalarSource, ScalarTarget } from "../source.js";
import { bytesHolding, int32At, putInt16, putInt32, uint16At, uint8At } from "./indexing.js";

// The widths that DataView lacks. Five to eight bytes are handled as two 32-bit words, which may overlap.

export type Signedness = "signed" | "unsigned";

export function uint24At(bytes: Uint8Array, index: number, littleEndian: boolean): number {
  const high = uint8At(bytes, littleEndian ? index + 2 : index);
  return (high << 16) | uint16At(bytes, littleEndian ? index : index + 1, littleEndian);
}

export function putInt24(bytes: Uint8Array, index: number, value: number, littleEndian: boolean): void {
  putInt16(bytes, littleEndian ? index : index + 1, value, littleEndian);
  bytes[littleEndian ? index + 2 : index] = (value >> 16) & 0xff;
}

export function getUint24(source: ScalarSource, offset: number, littleEndian: boolean): number {
  const index = Math.trunc(offset);
  return uint24At(bytesHolding(source, index, 3), index, littleEndian);
}

export function setInt24(target: ScalarTarget, offset: number, value: number, littleEndian: boolean): void {
  const index = Math.trunc(offset);
  putInt24(bytesHolding(target, index, 3), index, value, littleEndian);
}

/** Above six bytes the result may be rounded, but never into the safe range: pass it through `safeInteger`. */
export function getWideInteger(
  source: ScalarSource,
  offset: number,
  size: number,
  signed: boolean,
  littleEndian: boolean,
): number {
  const index = Math.trunc(offset);
  const bytes = bytesHolding(source, index, size);
  const low = int32At(bytes, littleEndian ? index : index + size - 4, littleEndian);
  const top = int32At(bytes, littleEndian ? index + size - 4 : index, littleEndian);
  const overlap = 64 - size * 8;
  return (signed ? top >> overlap : top >>> overlap) * 2 ** 32 + (low >>> 0);
}

export function safeInteger(value: number, offset: number): number {
  if (Number.isSafeInteger(value)) return value;
  throw new RangeError(`Not a safe integer at offset ${offset}: read it as a bigint`);
}

export function setWideInteger(
  target: ScalarTarget,
  offset: number,
  value: number,
  size: number,
  littleEndian: boolean,
): void {
  const index = Math.trunc(offset);
  const bytes = bytesHolding(target, index, size);
  const integer = Math.trunc(value);
  const high = Math.floor(integer / 2 ** 32) | 0;
  const low = integer | 0;
  // The low word goes last, because it owns the bytes that the two share.
  putInt32(bytes, littleEndian ? index + size - 4 : index, high << (64 - size * 8), littleEndian);
  putInt32(bytes, littleEndian ? index : index + size - 4, low, littleEndian);
}

export function getBigUint56(source: ScalarSource, offset: number, littleEndian: boolean): bigint {
  const index = Math.trunc(offset);
  const bytes = bytesHolding(source, index, 7);
  const low = int32At(bytes, littleEndian ? index : index + 3, littleEndian) >>> 0;
  const high = int32At(bytes, littleEndian ? index + 3 : index, littleEndian) >>> 8;
  return (BigInt(high) << 32n) | BigInt(low);
}

export function setBigInt56(target: ScalarTarget, offset: number, value: bigint, littleEndian: boolean): void {
  const index = Math.trunc(offset);
  const bytes = bytesHolding(target, index, 7);
  const bits = BigInt.asUintN(56, value);
  putInt32(bytes, littleEndian ? index : index + 3, Number(BigInt.asIntN(32, bits)), littleEndian);
  putInt32(bytes, littleEndian ? index + 3 : index, Number(bits >> 24n), littleEndian);
}
