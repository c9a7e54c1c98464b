/** Offsets into a view count from the start of that view, not of its buffer. */
export type ByteSource<Memory extends ArrayBufferLike = ArrayBufferLike> =
  Memory | (ArrayBufferView & { readonly buffer: Memory });

export function byteLengthOf(source: ByteSource): number {
  const byteLength = (source as Partial<ByteSource> | null | undefined)?.byteLength;
  if (byteLength === undefined) throw new TypeError("Expected an ArrayBuffer, DataView, typed array or Buffer");
  return byteLength;
}

export function isResizable(buffer: ArrayBufferLike): boolean {
  return (buffer as Partial<ArrayBuffer>).resizable ?? (buffer as Partial<SharedArrayBuffer>).growable ?? false;
}

export function bufferOf(source: ByteSource): ArrayBufferLike {
  return ArrayBuffer.isView(source) ? source.buffer : source;
}

export function startOf(source: ByteSource): number {
  return ArrayBuffer.isView(source) ? source.byteOffset : 0;
}

const dataViews = /* @__PURE__ */ new WeakMap<ByteSource, DataView>();

/** Building a DataView costs many times what using it does, so each source of fixed length keeps one. */
export function dataViewOf(source: ByteSource): DataView {
  let view = dataViews.get(source);
  if (!view) {
    const byteLength = byteLengthOf(source);
    view = new DataView(bufferOf(source), startOf(source), byteLength);
    if (!isResizable(view.buffer)) dataViews.set(source, view);
  }
  return view;
}

/** Converts an offset or a length as DataView and the typed array constructors do. */
export function toIndex(value: number | undefined): number {
  return Math.trunc(value as number) || 0;
}

export function outOfRange(offset: number | undefined, size: number, length: number): RangeError {
  return new RangeError(`Out of range: offset ${String(offset)}, size ${String(size)}, length ${String(length)}`);
}

export function checkedOffset(source: ByteSource, offset: number | undefined, size: number): number {
  const length = byteLengthOf(source);
  const index = toIndex(offset);
  if (index < 0 || index + size > length) throw outOfRange(index, size, length);
  return index;
}

export function bytesAt(source: ByteSource, offset: number | undefined, size: number): Uint8Array {
  const index = checkedOffset(source, offset, size);
  return new Uint8Array(bufferOf(source), startOf(source) + index, size);
}
