import { type ByteSource, checkRange, holds } from "../source.js";

// Building a view costs many times what an access does, so each source that is not a Uint8Array keeps one.
// That goes for an Int8Array too: a second element type would slow the indexing below for every caller.
const byteViews = /* @__PURE__ */ new WeakMap<ByteSource, Uint8Array>();

/** `index` must be an integer. A kept view that a resize has outdated fails the check, and is replaced. */
export function keptBytes(source: ByteSource & Partial<ArrayBufferView>, index: number, size: number): Uint8Array {
  const kept = byteViews.get(source);
  if (kept && holds(kept, index, size)) return kept;
  checkRange(source, index, size);
  const bytes = new Uint8Array(source.buffer ?? (source as ArrayBufferLike), source.byteOffset, source.byteLength);
  byteViews.set(source, bytes);
  return bytes;
}

/** `index` must be an integer. */
export function bytesHolding(source: ByteSource, index: number, size: number): Uint8Array {
  return source instanceof Uint8Array && holds(source, index, size) ? source : keptBytes(source, index, size);
}

// The functions below check nothing: the range must have passed one of those above.

export function uint8At(bytes: Uint8Array, index: number): number {
  return bytes[index] as number;
}

export function uint16At(bytes: Uint8Array, index: number, littleEndian: boolean): number {
  const first = bytes[index] as number;
  const second = bytes[index + 1] as number;
  return littleEndian ? first | (second << 8) : (first << 8) | second;
}

export function int32At(bytes: Uint8Array, index: number, littleEndian: boolean): number {
  const first = bytes[index] as number;
  const second = bytes[index + 1] as number;
  const third = bytes[index + 2] as number;
  const fourth = bytes[index + 3] as number;
  return littleEndian
    ? first | (second << 8) | (third << 16) | (fourth << 24)
    : (first << 24) | (second << 16) | (third << 8) | fourth;
}

export function putInt16(bytes: Uint8Array, index: number, value: number, littleEndian: boolean): void {
  bytes[index] = littleEndian ? value : value >> 8;
  bytes[index + 1] = littleEndian ? value >> 8 : value;
}

export function putInt32(bytes: Uint8Array, index: number, value: number, littleEndian: boolean): void {
  bytes[index] = littleEndian ? value : value >> 24;
  bytes[index + 1] = value >> (littleEndian ? 8 : 16);
  bytes[index + 2] = value >> (littleEndian ? 16 : 8);
  bytes[index + 3] = littleEndian ? value >> 24 : value;
}
