import { type ByteSource, checkWithin, holds, type ScalarSource } from "../source.js";

// Building a view costs many times what an access does, so each source that is not a Uint8Array keeps one.
// That goes for an Int8Array too: a second element type would slow the indexing below for every caller.
const byteViews = /* @__PURE__ */ new WeakMap<ScalarSource, Uint8Array>();

/**
 * `index` must be an integer or NaN. A kept view that a resize has outdated fails the check, and is replaced.
 * A plain array has no memory to view, so it stands in for the result, and may only be indexed.
 */
export function keptBytes(source: ScalarSource & Partial<ArrayBufferView>, index: number, size: number): Uint8Array {
  if (Array.isArray(source)) {
    checkWithin(source.length, index, size);
    return source as unknown as Uint8Array;
  }
  let bytes = byteViews.get(source);
  if (bytes && holds(bytes, index, size)) return bytes;
  checkWithin((source as ByteSource | undefined)?.byteLength, index, size);
  bytes = new Uint8Array(source.buffer ?? (source as ArrayBufferLike), source.byteOffset, source.byteLength);
  byteViews.set(source, bytes);
  return bytes;
}

/** `index` must be an integer or NaN. */
export function bytesHolding(source: ScalarSource, index: number, size: number): Uint8Array {
  return source instanceof Uint8Array && holds(source, index, size) ? source : keptBytes(source, index, size);
}

// The functions below check nothing: the range must have passed one of those above.
// Their masks are for plain arrays, and cost nothing on a Uint8Array.

export function uint8At(bytes: Uint8Array, index: number): number {
  return (bytes[index] as number) & 0xff;
}

export function uint16At(bytes: Uint8Array, index: number, littleEndian: boolean): number {
  const first = (bytes[index] as number) & 0xff;
  const second = (bytes[index + 1] as number) & 0xff;
  return littleEndian ? first | (second << 8) : (first << 8) | second;
}

export function int32At(bytes: Uint8Array, index: number, littleEndian: boolean): number {
  const first = (bytes[index] as number) & 0xff;
  const second = (bytes[index + 1] as number) & 0xff;
  const third = (bytes[index + 2] as number) & 0xff;
  const fourth = (bytes[index + 3] as number) & 0xff;
  return littleEndian
    ? first | (second << 8) | (third << 16) | (fourth << 24)
    : (first << 24) | (second << 16) | (third << 8) | fourth;
}

export function putInt16(bytes: Uint8Array, index: number, value: number, littleEndian: boolean): void {
  bytes[index] = (littleEndian ? value : value >> 8) & 0xff;
  bytes[index + 1] = (littleEndian ? value >> 8 : value) & 0xff;
}

export function putInt32(bytes: Uint8Array, index: number, value: number, littleEndian: boolean): void {
  bytes[index] = (littleEndian ? value : value >> 24) & 0xff;
  bytes[index + 1] = (value >> (littleEndian ? 8 : 16)) & 0xff;
  bytes[index + 2] = (value >> (littleEndian ? 16 : 8)) & 0xff;
  bytes[index + 3] = (littleEndian ? value >> 24 : value) & 0xff;
}
