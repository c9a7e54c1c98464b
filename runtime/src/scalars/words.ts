import { type ByteSource, dataViewOf, outOfRange } from "../source.js";
import { int32At, isIndexable, putInt16, putInt32, uint16At, uint8At } from "./indexing.js";

// The widths that DataView has. Each function serves a DataView, then a byte array, and wraps any other source.
// They repeat that shape because engines would not inline one shared higher-order function.

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

// Catching DataView's own error is free, while checking `byteLength` first costs more than the access.
function withRange(error: unknown, view: DataView, offset: number, size: number): unknown {
  return error instanceof RangeError ? outOfRange(offset, size, view.byteLength) : error;
}

function loadScratch(bytes: Uint8Array | Int8Array, offset: number, littleEndian: boolean): DataView {
  scratch.setInt32(littleEndian ? 0 : 4, int32At(bytes, offset, littleEndian), true);
  scratch.setInt32(littleEndian ? 4 : 0, int32At(bytes, offset + 4, littleEndian), true);
  return scratch;
}

function storeScratch(bytes: Uint8Array | Int8Array, offset: number, littleEndian: boolean): void {
  putInt32(bytes, offset, scratch.getInt32(littleEndian ? 0 : 4, true), littleEndian);
  putInt32(bytes, offset + 4, scratch.getInt32(littleEndian ? 4 : 0, true), littleEndian);
}

export function getUint8(source: ByteSource, offset: number): number {
  if (source instanceof DataView) {
    try {
      return source.getUint8(offset);
    } catch (error) {
      throw withRange(error, source, offset, 1);
    }
  }
  if (!isIndexable(source, offset, 1)) return getUint8(dataViewOf(source), offset);
  return uint8At(source, offset);
}

export function getUint16(source: ByteSource, offset: number, littleEndian: boolean): number {
  if (source instanceof DataView) {
    try {
      return source.getUint16(offset, littleEndian);
    } catch (error) {
      throw withRange(error, source, offset, 2);
    }
  }
  if (!isIndexable(source, offset, 2)) return getUint16(dataViewOf(source), offset, littleEndian);
  return uint16At(source, offset, littleEndian);
}

export function getInt32(source: ByteSource, offset: number, littleEndian: boolean): number {
  if (source instanceof DataView) {
    try {
      return source.getInt32(offset, littleEndian);
    } catch (error) {
      throw withRange(error, source, offset, 4);
    }
  }
  if (!isIndexable(source, offset, 4)) return getInt32(dataViewOf(source), offset, littleEndian);
  return int32At(source, offset, littleEndian);
}

export function getFloat32(source: ByteSource, offset: number, littleEndian: boolean): number {
  if (source instanceof DataView) {
    try {
      return source.getFloat32(offset, littleEndian);
    } catch (error) {
      throw withRange(error, source, offset, 4);
    }
  }
  if (!isIndexable(source, offset, 4)) return getFloat32(dataViewOf(source), offset, littleEndian);
  scratch.setInt32(0, int32At(source, offset, littleEndian), true);
  return scratch.getFloat32(0, true);
}

export function getFloat64(source: ByteSource, offset: number, littleEndian: boolean): number {
  if (source instanceof DataView) {
    try {
      return source.getFloat64(offset, littleEndian);
    } catch (error) {
      throw withRange(error, source, offset, 8);
    }
  }
  if (!isIndexable(source, offset, 8)) return getFloat64(dataViewOf(source), offset, littleEndian);
  return loadScratch(source, offset, littleEndian).getFloat64(0, true);
}

export function getBigUint64(source: ByteSource, offset: number, littleEndian: boolean): bigint {
  if (source instanceof DataView) {
    try {
      return source.getBigUint64(offset, littleEndian);
    } catch (error) {
      throw withRange(error, source, offset, 8);
    }
  }
  if (!isIndexable(source, offset, 8)) return getBigUint64(dataViewOf(source), offset, littleEndian);
  return loadScratch(source, offset, littleEndian).getBigUint64(0, true);
}

export function getBigInt64(source: ByteSource, offset: number, littleEndian: boolean): bigint {
  if (source instanceof DataView) {
    try {
      return source.getBigInt64(offset, littleEndian);
    } catch (error) {
      throw withRange(error, source, offset, 8);
    }
  }
  if (!isIndexable(source, offset, 8)) return getBigInt64(dataViewOf(source), offset, littleEndian);
  return loadScratch(source, offset, littleEndian).getBigInt64(0, true);
}

export function setInt8(target: ByteSource, offset: number, value: number): void {
  if (target instanceof DataView) {
    try {
      target.setInt8(offset, value);
    } catch (error) {
      throw withRange(error, target, offset, 1);
    }
  } else if (isIndexable(target, offset, 1)) {
    target[offset] = value;
  } else {
    setInt8(dataViewOf(target), offset, value);
  }
}

export function setInt16(target: ByteSource, offset: number, value: number, littleEndian: boolean): void {
  if (target instanceof DataView) {
    try {
      target.setInt16(offset, value, littleEndian);
    } catch (error) {
      throw withRange(error, target, offset, 2);
    }
  } else if (isIndexable(target, offset, 2)) {
    putInt16(target, offset, value | 0, littleEndian);
  } else {
    setInt16(dataViewOf(target), offset, value, littleEndian);
  }
}

export function setInt32(target: ByteSource, offset: number, value: number, littleEndian: boolean): void {
  if (target instanceof DataView) {
    try {
      target.setInt32(offset, value, littleEndian);
    } catch (error) {
      throw withRange(error, target, offset, 4);
    }
  } else if (isIndexable(target, offset, 4)) {
    putInt32(target, offset, value | 0, littleEndian);
  } else {
    setInt32(dataViewOf(target), offset, value, littleEndian);
  }
}

export function setFloat32(target: ByteSource, offset: number, value: number, littleEndian: boolean): void {
  if (target instanceof DataView) {
    try {
      target.setFloat32(offset, value, littleEndian);
    } catch (error) {
      throw withRange(error, target, offset, 4);
    }
  } else if (isIndexable(target, offset, 4)) {
    scratch.setFloat32(0, value, true);
    putInt32(target, offset, scratch.getInt32(0, true), littleEndian);
  } else {
    setFloat32(dataViewOf(target), offset, value, littleEndian);
  }
}

export function setFloat64(target: ByteSource, offset: number, value: number, littleEndian: boolean): void {
  if (target instanceof DataView) {
    try {
      target.setFloat64(offset, value, littleEndian);
    } catch (error) {
      throw withRange(error, target, offset, 8);
    }
  } else if (isIndexable(target, offset, 8)) {
    scratch.setFloat64(0, value, true);
    storeScratch(target, offset, littleEndian);
  } else {
    setFloat64(dataViewOf(target), offset, value, littleEndian);
  }
}

export function setBigInt64(target: ByteSource, offset: number, value: bigint, littleEndian: boolean): void {
  if (target instanceof DataView) {
    try {
      target.setBigInt64(offset, value, littleEndian);
    } catch (error) {
      throw withRange(error, target, offset, 8);
    }
  } else if (isIndexable(target, offset, 8)) {
    scratch.setBigInt64(0, value, true);
    storeScratch(target, offset, littleEndian);
  } else {
    setBigInt64(dataViewOf(target), offset, value, littleEndian);
  }
}
