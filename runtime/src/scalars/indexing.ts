import { type ByteSource, checkRange } from "../source.js";

export type ByteArray = Uint8Array | Int8Array;

// Building a view costs many times what an access does, so each source that is not a byte array keeps one.
const byteViews = /* @__PURE__ */ new WeakMap<ByteSource, Uint8Array>();

/**
 * The bytes of `source`, checked to reach from `index`, an integer, over `size` bytes, at least one.
 * The other functions here check nothing, so give them only what this returns.
 */
export function bytesHolding(source: ByteSource, index: number, size: number): ByteArray {
  const bytes = source instanceof Uint8Array || source instanceof Int8Array ? source : byteViews.get(source);
  // Probing both ends is faster than reading `length`, and also notices a kept view that a resize has outdated.
  return bytes?.[index] === undefined || bytes[index + size - 1] === undefined ? newView(source, index, size) : bytes;
}

function newView(source: ByteSource & Partial<ArrayBufferView>, index: number, size: number): Uint8Array {
  checkRange(source, index, size);
  const bytes = new Uint8Array(source.buffer ?? (source as ArrayBufferLike), source.byteOffset, source.byteLength);
  byteViews.set(source, bytes);
  return bytes;
}

export function uint8At(bytes: ByteArray, index: number): number {
  return (bytes[index] as number) & 0xff;
}

export function uint16At(bytes: ByteArray, index: number, littleEndian: boolean): number {
  const first = uint8At(bytes, index);
  const second = uint8At(bytes, index + 1);
  return littleEndian ? first | (second << 8) : (first << 8) | second;
}

export function int32At(bytes: ByteArray, index: number, littleEndian: boolean): number {
  const first = uint16At(bytes, index, littleEndian);
  const second = uint16At(bytes, index + 2, littleEndian);
  return littleEndian ? first | (second << 16) : (first << 16) | second;
}

export function putInt16(bytes: ByteArray, index: number, value: number, littleEndian: boolean): void {
  bytes[index] = littleEndian ? value : value >> 8;
  bytes[index + 1] = littleEndian ? value >> 8 : value;
}

export function putInt32(bytes: ByteArray, index: number, value: number, littleEndian: boolean): void {
  putInt16(bytes, index, littleEndian ? value : value >> 16, littleEndian);
  putInt16(bytes, index + 2, littleEndian ? value >> 16 : value, littleEndian);
}
