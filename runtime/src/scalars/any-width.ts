import { describe } from "../describe.js";
import { type ByteOrder, isLittleEndian } from "../order.js";
import { type ScalarSource, type ScalarTarget, toIndex } from "../source.js";
import { bytesHolding, uint8At } from "./indexing.js";
import { safeInteger } from "./odd-widths.js";

export function checkedWidth(byteLength: number): number {
  if (Number.isInteger(byteLength) && byteLength >= 1 && byteLength <= 8) return byteLength;
  throw new RangeError(`The byte length of a number must be from 1 to 8, not ${describe(byteLength)}`);
}

function checkBigWidth(byteLength: number): void {
  if (Number.isInteger(byteLength) && byteLength >= 0) return;
  throw new RangeError(`The byte length must be a non-negative integer, not ${describe(byteLength)}`);
}

function getInteger(
  source: ScalarSource,
  offset: number,
  size: number,
  signed: boolean,
  littleEndian: boolean,
): number {
  const index = toIndex(offset);
  const bytes = bytesHolding(source, index, size);
  let value = 0;
  for (let rank = 0; rank < size; rank++) {
    const byte = uint8At(bytes, index + (littleEndian ? size - 1 - rank : rank));
    value = rank === 0 && signed ? (byte << 24) >> 24 : value * 256 + byte;
  }
  return value;
}

function setInteger(target: ScalarTarget, offset: number, value: number, size: number, littleEndian: boolean): void {
  const index = toIndex(offset);
  const bytes = bytesHolding(target, index, size);
  let rest = Math.trunc(value);
  for (let rank = 0; rank < size; rank++) {
    bytes[index + (littleEndian ? rank : size - 1 - rank)] = rest & 0xff;
    rest = Math.floor(rest / 256);
  }
}

/** `byteLength` is from 1 to 8, and the value must be a safe integer. */
export function readUint(source: ScalarSource, offset: number, byteLength: number, order: ByteOrder): number {
  return safeInteger(getInteger(source, offset, checkedWidth(byteLength), false, isLittleEndian(order)), offset);
}

/** `byteLength` is from 1 to 8, and the value must be a safe integer. */
export function readInt(source: ScalarSource, offset: number, byteLength: number, order: ByteOrder): number {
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

// The bigint forms go through hexadecimal text, which takes linear time. Shifting byte by byte is quadratic.

export function readBigUint(source: ScalarSource, offset: number, byteLength: number, order: ByteOrder): bigint {
  checkBigWidth(byteLength);
  const littleEndian = isLittleEndian(order);
  const index = toIndex(offset);
  const bytes = bytesHolding(source, index, byteLength);
  let digits = "0x0";
  for (let rank = 0; rank < byteLength; rank++) {
    const byte = uint8At(bytes, index + (littleEndian ? byteLength - 1 - rank : rank));
    digits += byte.toString(16).padStart(2, "0");
  }
  return BigInt(digits);
}

export function readBigInt(source: ScalarSource, offset: number, byteLength: number, order: ByteOrder): bigint {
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
  const index = toIndex(offset);
  const bytes = bytesHolding(target, index, byteLength);
  const digits = BigInt.asUintN(byteLength * 8, value)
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
