import { describe } from "../describe.js";
import { type ByteOrder, isLittleEndian } from "../order.js";
import type { ScalarSource, ScalarTarget } from "../source.js";
import { bytesHolding, uint8At } from "./indexing.js";
import { safeInteger } from "./odd-widths.js";
import { bigintToWrite, numberToWrite } from "./value.js";

export function checkedWidth(byteLength: number): number {
  if (Number.isInteger(byteLength) && byteLength >= 1 && byteLength <= 8) return byteLength;
  throw new RangeError(`The byte length of a number must be from 1 to 8, not ${describe(byteLength)}`);
}

function checkBigWidth(byteLength: number): void {
  if (Number.isInteger(byteLength) && byteLength >= 0) return;
  throw new RangeError(`The byte length must be a non-negative integer, not ${describe(byteLength)}`);
}

function integerAt(bytes: Uint8Array, index: number, size: number, signed: boolean, littleEndian: boolean): number {
  let value = 0;
  for (let rank = 0; rank < size; rank++) {
    const byte = uint8At(bytes, index + (littleEndian ? size - 1 - rank : rank));
    value = rank === 0 && signed ? (byte << 24) >> 24 : value * 256 + byte;
  }
  return value;
}

function getInteger(
  source: ScalarSource,
  offset: number,
  size: number,
  signed: boolean,
  littleEndian: boolean,
): number {
  const index = Math.trunc(offset);
  return integerAt(bytesHolding(source, index, size), index, size, signed, littleEndian);
}

function setInteger(target: ScalarTarget, offset: number, value: number, size: number, littleEndian: boolean): void {
  const index = Math.trunc(offset);
  const bytes = bytesHolding(target, index, size);
  let rest = Math.trunc(numberToWrite(value));
  for (let rank = 0; rank < size; rank++) {
    bytes[index + (littleEndian ? rank : size - 1 - rank)] = rest & 0xff;
    rest = Math.floor(rest / 256);
  }
}

/** `byteLength` is from 1 to 8, and the value must be a safe integer. */
export function readUint(source: ScalarSource, offset = 0, byteLength: number, order: ByteOrder): number {
  return safeInteger(getInteger(source, offset, checkedWidth(byteLength), false, isLittleEndian(order)), offset);
}

/** `byteLength` is from 1 to 8, and the value must be a safe integer. */
export function readInt(source: ScalarSource, offset = 0, byteLength: number, order: ByteOrder): number {
  return safeInteger(getInteger(source, offset, checkedWidth(byteLength), true, isLittleEndian(order)), offset);
}

/** `byteLength` is from 1 to 8. */
export function writeUint(
  target: ScalarTarget,
  offset: number,
  value: number,
  byteLength: number,
  order: ByteOrder,
): void {
  setInteger(target, offset, value, checkedWidth(byteLength), isLittleEndian(order));
}

/** `byteLength` is from 1 to 8. */
export function writeInt(
  target: ScalarTarget,
  offset: number,
  value: number,
  byteLength: number,
  order: ByteOrder,
): void {
  writeUint(target, offset, value, byteLength, order);
}

/** Joins halves, since shifting a bigint byte by byte takes quadratic time. The range must be checked already. */
function bigUintAt(bytes: Uint8Array, index: number, size: number, littleEndian: boolean): bigint {
  if (size <= 6) return BigInt(integerAt(bytes, index, size, false, littleEndian));
  const lowSize = Math.floor(size / 2);
  const highSize = size - lowSize;
  const low = bigUintAt(bytes, littleEndian ? index : index + highSize, lowSize, littleEndian);
  const high = bigUintAt(bytes, littleEndian ? index + lowSize : index, highSize, littleEndian);
  return (high << BigInt(lowSize * 8)) | low;
}

export function readBigUint(source: ScalarSource, offset = 0, byteLength: number, order: ByteOrder): bigint {
  checkBigWidth(byteLength);
  const littleEndian = isLittleEndian(order);
  const index = Math.trunc(offset);
  return bigUintAt(bytesHolding(source, index, byteLength), index, byteLength, littleEndian);
}

export function readBigInt(source: ScalarSource, offset = 0, byteLength: number, order: ByteOrder): bigint {
  const unsigned = readBigUint(source, offset, byteLength, order);
  return BigInt.asIntN(byteLength * 8, unsigned);
}

export function writeBigUint(
  target: ScalarTarget,
  offset: number,
  value: bigint,
  byteLength: number,
  order: ByteOrder,
): void {
  checkBigWidth(byteLength);
  const littleEndian = isLittleEndian(order);
  const index = Math.trunc(offset);
  const bytes = bytesHolding(target, index, byteLength);
  // Hexadecimal text takes linear time, where shifting byte by byte is quadratic.
  const digits = BigInt.asUintN(byteLength * 8, bigintToWrite(value))
    .toString(16)
    .padStart(byteLength * 2, "0");
  for (let rank = 0; rank < byteLength; rank++) {
    bytes[index + (littleEndian ? byteLength - 1 - rank : rank)] = parseInt(digits.slice(rank * 2, rank * 2 + 2), 16);
  }
}

export function writeBigInt(
  target: ScalarTarget,
  offset: number,
  value: bigint,
  byteLength: number,
  order: ByteOrder,
): void {
  writeBigUint(target, offset, value, byteLength, order);
}
