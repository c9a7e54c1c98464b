import { describe } from "../describe.js";
import { type ByteOrder, isLittleEndian } from "../order.js";
import { type ByteSource, checkedOffset, toIndex } from "../source.js";
import { bytesHolding, uint8At } from "./indexing.js";
import { safeInteger, type Signedness } from "./odd-widths.js";

export function checkedWidth(byteLength: number): number {
  if (Number.isInteger(byteLength) && byteLength >= 1 && byteLength <= 8) return byteLength;
  throw new RangeError(`The byte length of a number must be from 1 to 8, not ${describe(byteLength)}`);
}

function checkBigWidth(byteLength: number): void {
  if (Number.isInteger(byteLength) && byteLength >= 0) return;
  throw new RangeError(`The byte length must be a non-negative integer, not ${describe(byteLength)}`);
}

function getInteger(
  source: ByteSource,
  offset: number,
  size: number,
  signedness: Signedness,
  littleEndian: boolean,
): number {
  const index = toIndex(offset);
  const bytes = bytesHolding(source, index, size);
  let value = 0;
  for (let rank = 0; rank < size; rank++) {
    const byte = uint8At(bytes, index + (littleEndian ? size - 1 - rank : rank));
    value = rank === 0 && signedness === "signed" ? (byte << 24) >> 24 : value * 256 + byte;
  }
  return value;
}

function setInteger(target: ByteSource, offset: number, value: number, size: number, littleEndian: boolean): void {
  const index = toIndex(offset);
  const bytes = bytesHolding(target, index, size);
  let rest = Math.trunc(value);
  for (let rank = 0; rank < size; rank++) {
    bytes[index + (littleEndian ? rank : size - 1 - rank)] = rest;
    rest = Math.floor(rest / 256);
  }
}

/** `byteLength` is from 1 to 8, and the value must be a safe integer. */
export function readUint(source: ByteSource, offset: number, byteLength: number, order: ByteOrder): number {
  return safeInteger(getInteger(source, offset, checkedWidth(byteLength), "unsigned", isLittleEndian(order)), offset);
}

/** `byteLength` is from 1 to 8, and the value must be a safe integer. */
export function readInt(source: ByteSource, offset: number, byteLength: number, order: ByteOrder): number {
  return safeInteger(getInteger(source, offset, checkedWidth(byteLength), "signed", isLittleEndian(order)), offset);
}

/** `byteLength` is from 1 to 8. */
export function writeUint(
  target: ByteSource,
  offset: number,
  value: number,
  byteLength: number,
  order: ByteOrder,
): void {
  setInteger(target, offset, value, checkedWidth(byteLength), isLittleEndian(order));
}

/** `byteLength` is from 1 to 8. */
export function writeInt(
  target: ByteSource,
  offset: number,
  value: number,
  byteLength: number,
  order: ByteOrder,
): void {
  writeUint(target, offset, value, byteLength, order);
}

// The bigint forms go through hexadecimal text, which takes linear time. Shifting byte by byte is quadratic.

export function readBigUint(source: ByteSource, offset: number, byteLength: number, order: ByteOrder): bigint {
  checkBigWidth(byteLength);
  const littleEndian = isLittleEndian(order);
  const index = checkedOffset(source, offset, byteLength);
  if (byteLength === 0) return 0n;
  const bytes = bytesHolding(source, index, byteLength);
  let digits = "0x";
  for (let rank = 0; rank < byteLength; rank++) {
    const byte = uint8At(bytes, index + (littleEndian ? byteLength - 1 - rank : rank));
    digits += byte.toString(16).padStart(2, "0");
  }
  return BigInt(digits);
}

export function readBigInt(source: ByteSource, offset: number, byteLength: number, order: ByteOrder): bigint {
  const unsigned = readBigUint(source, offset, byteLength, order);
  return BigInt.asIntN(byteLength * 8, unsigned);
}

export function writeBigUint(
  target: ByteSource,
  offset: number,
  value: bigint,
  byteLength: number,
  order: ByteOrder,
): void {
  checkBigWidth(byteLength);
  const littleEndian = isLittleEndian(order);
  const index = checkedOffset(target, offset, byteLength);
  const digits = BigInt.asUintN(byteLength * 8, value)
    .toString(16)
    .padStart(byteLength * 2, "0");
  if (byteLength === 0) return;
  const bytes = bytesHolding(target, index, byteLength);
  for (let rank = 0; rank < byteLength; rank++) {
    bytes[index + (littleEndian ? byteLength - 1 - rank : rank)] = parseInt(digits.slice(rank * 2, rank * 2 + 2), 16);
  }
}

export function writeBigInt(
  target: ByteSource,
  offset: number,
  value: bigint,
  byteLength: number,
  order: ByteOrder,
): void {
  writeBigUint(target, offset, value, byteLength, order);
}
