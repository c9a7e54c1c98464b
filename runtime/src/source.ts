/** Offsets into a view count from the start of that view, not of its buffer. */
export type ByteSource<Memory extends ArrayBufferLike = ArrayBufferLike> =
  Memory | (ArrayBufferView & { readonly buffer: Memory });

/** The scalar helpers also take a plain array, of which each element stands for its low 8 bits. */
export type ScalarSource = ByteSource | readonly number[];
export type ScalarTarget = ByteSource | number[];

export function bufferOf(source: ByteSource): ArrayBufferLike {
  return ArrayBuffer.isView(source) ? source.buffer : source;
}

export function startOf(source: ByteSource): number {
  return ArrayBuffer.isView(source) ? source.byteOffset : 0;
}

/** Converts an offset or a length as the typed array constructors do, which take NaN as 0. */
export function toIndex(value: number | undefined): number {
  return Math.trunc(value as number) || 0;
}

/** `index` must be an integer or NaN. Every scalar helper bundles this function, so its messages are short. */
export function checkWithin(length: number | undefined, index: number, size: number): void {
  if (length === undefined) throw new TypeError("Expected an ArrayBuffer or a view of one");
  if (!(index >= 0 && index + size <= length)) {
    throw new RangeError(`Out of range: offset ${index}, size ${size}, length ${length}`);
  }
}

export function checkRange(source: ByteSource, index: number, size: number): void {
  checkWithin((source as Partial<ByteSource> | null | undefined)?.byteLength, index, size);
}

/** The quick test for the usual case. Where it fails, `checkWithin` decides. */
export function holds(bytes: Uint8Array, offset: number, size: number): boolean {
  // Optimised code in Node 20 can see the old `length` of a detached array, but never an old element.
  return offset >>> 0 === offset && bytes[offset + size - 1] !== undefined;
}

/** For a read, whose offset defaults to 0. */
export function checkedOffset(source: ByteSource, offset: number | undefined, size: number): number {
  const index = Math.trunc(offset ?? 0);
  if (!(size > 0 && source instanceof Uint8Array && holds(source, index, size))) checkRange(source, index, size);
  return index;
}

export function bytesAt(source: ByteSource, offset: number | undefined, size: number): Uint8Array {
  const index = checkedOffset(source, offset, size);
  return new Uint8Array(bufferOf(source), startOf(source) + index, size);
}

/** A write has no default offset: one that is missing becomes NaN, which is out of range. */
export function checkedWriteOffset(target: ByteSource, offset: number, size: number): number {
  return checkedOffset(target, Math.trunc(offset), size);
}

export function bytesToWrite(target: ByteSource, offset: number, size: number): Uint8Array {
  return bytesAt(target, checkedWriteOffset(target, offset, size), size);
}
