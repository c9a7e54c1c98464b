import type { ByteSource } from "../source.js";

type ByteArray = Uint8Array | Int8Array;

/** The other functions here check nothing: call them only where this holds. */
export function isIndexable(source: ByteSource, offset: number, size: number): source is ByteArray {
  // Probing both ends is faster than reading `length`.
  return (
    (source instanceof Uint8Array || source instanceof Int8Array) &&
    (offset | 0) === offset &&
    source[offset] !== undefined &&
    source[offset + size - 1] !== undefined
  );
}

export function uint8At(bytes: ByteArray, offset: number): number {
  return (bytes[offset] as number) & 0xff;
}

export function uint16At(bytes: ByteArray, offset: number, littleEndian: boolean): number {
  const first = uint8At(bytes, offset);
  const second = uint8At(bytes, offset + 1);
  return littleEndian ? first | (second << 8) : (first << 8) | second;
}

export function int32At(bytes: ByteArray, offset: number, littleEndian: boolean): number {
  const first = uint16At(bytes, offset, littleEndian);
  const second = uint16At(bytes, offset + 2, littleEndian);
  return littleEndian ? first | (second << 16) : (first << 16) | second;
}

export function putInt16(bytes: ByteArray, offset: number, value: number, littleEndian: boolean): void {
  bytes[offset] = littleEndian ? value : value >> 8;
  bytes[offset + 1] = littleEndian ? value >> 8 : value;
}

export function putInt32(bytes: ByteArray, offset: number, value: number, littleEndian: boolean): void {
  putInt16(bytes, offset, littleEndian ? value : value >> 16, littleEndian);
  putInt16(bytes, offset + 2, littleEndian ? value >> 16 : value, littleEndian);
}
