import { type ByteSource, toIndex } from "../source.js";
import { bytesHolding, int32At, putInt16, putInt32, uint16At, uint8At } from "./indexing.js";

/* eslint no-empty: ["error", { "allowEmptyCatch": true }] */

// The widths that DataView has. They repeat one shape because engines would not inline a shared higher-order function.
// When a DataView refuses an access, the indexed path runs and throws the error that names the cause. That is free,
// while checking `byteLength` first costs more than the access.

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

export function getUint8(source: ByteSource, offset: number): number {
  try {
    if (source instanceof DataView) return source.getUint8(offset);
  } catch {}
  const index = toIndex(offset);
  return uint8At(bytesHolding(source, index, 1), index);
}

export function getUint16(source: ByteSource, offset: number, littleEndian: boolean): number {
  try {
    if (source instanceof DataView) return source.getUint16(offset, littleEndian);
  } catch {}
  const index = toIndex(offset);
  return uint16At(bytesHolding(source, index, 2), index, littleEndian);
}

export function getInt32(source: ByteSource, offset: number, littleEndian: boolean): number {
  try {
    if (source instanceof DataView) return source.getInt32(offset, littleEndian);
  } catch {}
  const index = toIndex(offset);
  return int32At(bytesHolding(source, index, 4), index, littleEndian);
}

export function getFloat32(source: ByteSource, offset: number, littleEndian: boolean): number {
  try {
    if (source instanceof DataView) return source.getFloat32(offset, littleEndian);
  } catch {}
  const index = toIndex(offset);
  scratch.setInt32(0, int32At(bytesHolding(source, index, 4), index, littleEndian), true);
  return scratch.getFloat32(0, true);
}

export function getFloat64(source: ByteSource, offset: number, littleEndian: boolean): number {
  try {
    if (source instanceof DataView) return source.getFloat64(offset, littleEndian);
  } catch {}
  const index = toIndex(offset);
  const bytes = bytesHolding(source, index, 8);
  scratch.setInt32(0, int32At(bytes, index, littleEndian), littleEndian);
  scratch.setInt32(4, int32At(bytes, index + 4, littleEndian), littleEndian);
  return scratch.getFloat64(0, littleEndian);
}

export function getBigUint64(source: ByteSource, offset: number, littleEndian: boolean): bigint {
  try {
    if (source instanceof DataView) return source.getBigUint64(offset, littleEndian);
  } catch {}
  const index = toIndex(offset);
  const bytes = bytesHolding(source, index, 8);
  scratch.setInt32(0, int32At(bytes, index, littleEndian), littleEndian);
  scratch.setInt32(4, int32At(bytes, index + 4, littleEndian), littleEndian);
  return scratch.getBigUint64(0, littleEndian);
}

export function getBigInt64(source: ByteSource, offset: number, littleEndian: boolean): bigint {
  try {
    if (source instanceof DataView) return source.getBigInt64(offset, littleEndian);
  } catch {}
  const index = toIndex(offset);
  const bytes = bytesHolding(source, index, 8);
  scratch.setInt32(0, int32At(bytes, index, littleEndian), littleEndian);
  scratch.setInt32(4, int32At(bytes, index + 4, littleEndian), littleEndian);
  return scratch.getBigInt64(0, littleEndian);
}

export function setInt8(target: ByteSource, offset: number, value: number): void {
  try {
    if (target instanceof DataView) {
      target.setInt8(offset, value);
      return;
    }
  } catch {}
  const index = toIndex(offset);
  bytesHolding(target, index, 1)[index] = value;
}

export function setInt16(target: ByteSource, offset: number, value: number, littleEndian: boolean): void {
  try {
    if (target instanceof DataView) {
      target.setInt16(offset, value, littleEndian);
      return;
    }
  } catch {}
  const index = toIndex(offset);
  putInt16(bytesHolding(target, index, 2), index, value | 0, littleEndian);
}

export function setInt32(target: ByteSource, offset: number, value: number, littleEndian: boolean): void {
  try {
    if (target instanceof DataView) {
      target.setInt32(offset, value, littleEndian);
      return;
    }
  } catch {}
  const index = toIndex(offset);
  putInt32(bytesHolding(target, index, 4), index, value | 0, littleEndian);
}

export function setFloat32(target: ByteSource, offset: number, value: number, littleEndian: boolean): void {
  try {
    if (target instanceof DataView) {
      target.setFloat32(offset, value, littleEndian);
      return;
    }
  } catch {}
  const index = toIndex(offset);
  scratch.setFloat32(0, value, true);
  putInt32(bytesHolding(target, index, 4), index, scratch.getInt32(0, true), littleEndian);
}

export function setFloat64(target: ByteSource, offset: number, value: number, littleEndian: boolean): void {
  try {
    if (target instanceof DataView) {
      target.setFloat64(offset, value, littleEndian);
      return;
    }
  } catch {}
  const index = toIndex(offset);
  const bytes = bytesHolding(target, index, 8);
  scratch.setFloat64(0, value, littleEndian);
  putInt32(bytes, index, scratch.getInt32(0, littleEndian), littleEndian);
  putInt32(bytes, index + 4, scratch.getInt32(4, littleEndian), littleEndian);
}

export function setBigInt64(target: ByteSource, offset: number, value: bigint, littleEndian: boolean): void {
  try {
    if (target instanceof DataView) {
      target.setBigInt64(offset, value, littleEndian);
      return;
    }
  } catch {}
  const index = toIndex(offset);
  const bytes = bytesHolding(target, index, 8);
  scratch.setBigInt64(0, value, littleEndian);
  putInt32(bytes, index, scratch.getInt32(0, littleEndian), littleEndian);
  putInt32(bytes, index + 4, scratch.getInt32(4, littleEndian), littleEndian);
}
