/* eslint no-empty: ["error", { "allowEmptyCatch": true }] */
import { holds, type ScalarSource, type ScalarTarget } from "../source.js";
import { int32At, keptBytes, putInt16, putInt32, uint16At, uint8At } from "./indexing.js";

// The widths that DataView has. They repeat one shape because engines would not inline a shared higher-order function:
// 1. A Uint8Array is indexed. It goes first because a failing `instanceof` costs most on its long prototype chain.
// 2. A DataView does the access itself. Catching its error is free, while reading `byteLength` is not.
//    It would take an offset of NaN as 0, which the comparison keeps from it.
// 3. Anything else, a refused access included, is checked and then indexed through a Uint8Array, or as a plain array.

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

export function getUint8(source: ScalarSource, offset: number): number {
  if (!(source instanceof Uint8Array && holds(source, offset, 1))) {
    try {
      if (source instanceof DataView && offset >= 0) return source.getUint8(offset);
    } catch {}
    offset = Math.trunc(offset);
    source = keptBytes(source, offset, 1);
  }
  return uint8At(source as Uint8Array, offset);
}

export function getUint16(source: ScalarSource, offset: number, littleEndian: boolean): number {
  if (!(source instanceof Uint8Array && holds(source, offset, 2))) {
    try {
      if (source instanceof DataView && offset >= 0) return source.getUint16(offset, littleEndian);
    } catch {}
    offset = Math.trunc(offset);
    source = keptBytes(source, offset, 2);
  }
  return uint16At(source as Uint8Array, offset, littleEndian);
}

export function getInt32(source: ScalarSource, offset: number, littleEndian: boolean): number {
  if (!(source instanceof Uint8Array && holds(source, offset, 4))) {
    try {
      if (source instanceof DataView && offset >= 0) return source.getInt32(offset, littleEndian);
    } catch {}
    offset = Math.trunc(offset);
    source = keptBytes(source, offset, 4);
  }
  return int32At(source as Uint8Array, offset, littleEndian);
}

export function getFloat32(source: ScalarSource, offset: number, littleEndian: boolean): number {
  if (!(source instanceof Uint8Array && holds(source, offset, 4))) {
    try {
      if (source instanceof DataView && offset >= 0) return source.getFloat32(offset, littleEndian);
    } catch {}
    offset = Math.trunc(offset);
    source = keptBytes(source, offset, 4);
  }
  scratch.setInt32(0, int32At(source as Uint8Array, offset, littleEndian), true);
  return scratch.getFloat32(0, true);
}

export function getFloat64(source: ScalarSource, offset: number, littleEndian: boolean): number {
  if (!(source instanceof Uint8Array && holds(source, offset, 8))) {
    try {
      if (source instanceof DataView && offset >= 0) return source.getFloat64(offset, littleEndian);
    } catch {}
    offset = Math.trunc(offset);
    source = keptBytes(source, offset, 8);
  }
  scratch.setInt32(0, int32At(source as Uint8Array, offset, true), true);
  scratch.setInt32(4, int32At(source as Uint8Array, offset + 4, true), true);
  return scratch.getFloat64(0, littleEndian);
}

export function getBigUint64(source: ScalarSource, offset: number, littleEndian: boolean): bigint {
  if (!(source instanceof Uint8Array && holds(source, offset, 8))) {
    try {
      if (source instanceof DataView && offset >= 0) return source.getBigUint64(offset, littleEndian);
    } catch {}
    offset = Math.trunc(offset);
    source = keptBytes(source, offset, 8);
  }
  scratch.setInt32(0, int32At(source as Uint8Array, offset, true), true);
  scratch.setInt32(4, int32At(source as Uint8Array, offset + 4, true), true);
  return scratch.getBigUint64(0, littleEndian);
}

export function getBigInt64(source: ScalarSource, offset: number, littleEndian: boolean): bigint {
  if (!(source instanceof Uint8Array && holds(source, offset, 8))) {
    try {
      if (source instanceof DataView && offset >= 0) return source.getBigInt64(offset, littleEndian);
    } catch {}
    offset = Math.trunc(offset);
    source = keptBytes(source, offset, 8);
  }
  scratch.setInt32(0, int32At(source as Uint8Array, offset, true), true);
  scratch.setInt32(4, int32At(source as Uint8Array, offset + 4, true), true);
  return scratch.getBigInt64(0, littleEndian);
}

export function setInt8(target: ScalarTarget, offset: number, value: number): void {
  if (!(target instanceof Uint8Array && holds(target, offset, 1))) {
    try {
      if (target instanceof DataView && offset >= 0) {
        target.setInt8(offset, value);
        return;
      }
    } catch {}
    offset = Math.trunc(offset);
    target = keptBytes(target, offset, 1);
  }
  (target as Uint8Array)[offset] = value & 0xff;
}

export function setInt16(target: ScalarTarget, offset: number, value: number, littleEndian: boolean): void {
  if (!(target instanceof Uint8Array && holds(target, offset, 2))) {
    try {
      if (target instanceof DataView && offset >= 0) {
        target.setInt16(offset, value, littleEndian);
        return;
      }
    } catch {}
    offset = Math.trunc(offset);
    target = keptBytes(target, offset, 2);
  }
  putInt16(target as Uint8Array, offset, value, littleEndian);
}

export function setInt32(target: ScalarTarget, offset: number, value: number, littleEndian: boolean): void {
  if (!(target instanceof Uint8Array && holds(target, offset, 4))) {
    try {
      if (target instanceof DataView && offset >= 0) {
        target.setInt32(offset, value, littleEndian);
        return;
      }
    } catch {}
    offset = Math.trunc(offset);
    target = keptBytes(target, offset, 4);
  }
  putInt32(target as Uint8Array, offset, value, littleEndian);
}

export function setFloat32(target: ScalarTarget, offset: number, value: number, littleEndian: boolean): void {
  if (!(target instanceof Uint8Array && holds(target, offset, 4))) {
    try {
      if (target instanceof DataView && offset >= 0) {
        target.setFloat32(offset, value, littleEndian);
        return;
      }
    } catch {}
    offset = Math.trunc(offset);
    target = keptBytes(target, offset, 4);
  }
  scratch.setFloat32(0, value, true);
  putInt32(target as Uint8Array, offset, scratch.getInt32(0, true), littleEndian);
}

export function setFloat64(target: ScalarTarget, offset: number, value: number, littleEndian: boolean): void {
  if (!(target instanceof Uint8Array && holds(target, offset, 8))) {
    try {
      if (target instanceof DataView && offset >= 0) {
        target.setFloat64(offset, value, littleEndian);
        return;
      }
    } catch {}
    offset = Math.trunc(offset);
    target = keptBytes(target, offset, 8);
  }
  scratch.setFloat64(0, value, littleEndian);
  putInt32(target as Uint8Array, offset, scratch.getInt32(0, true), true);
  putInt32(target as Uint8Array, offset + 4, scratch.getInt32(4, true), true);
}

export function setBigInt64(target: ScalarTarget, offset: number, value: bigint, littleEndian: boolean): void {
  if (!(target instanceof Uint8Array && holds(target, offset, 8))) {
    try {
      if (target instanceof DataView && offset >= 0) {
        target.setBigInt64(offset, value, littleEndian);
        return;
      }
    } catch {}
    offset = Math.trunc(offset);
    target = keptBytes(target, offset, 8);
  }
  scratch.setBigInt64(0, value, littleEndian);
  putInt32(target as Uint8Array, offset, scratch.getInt32(0, true), true);
  putInt32(target as Uint8Array, offset + 4, scratch.getInt32(4, true), true);
}
