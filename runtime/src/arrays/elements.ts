import { describe } from "../describe.js";
import { type ByteOrder, hostOrder } from "../order.js";
import { type ByteSource, bufferOf, checkedOffset, startOf, toIndex } from "../source.js";
import { copySwapped } from "./swap.js";
import type { TypedArray } from "./types.js";

export interface ArrayType {
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): TypedArray;
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): TypedArray;
}

export function float16ArrayType(): ArrayType {
  const type = (globalThis as { Float16Array?: ArrayType }).Float16Array;
  if (!type) throw new TypeError("This engine has no Float16Array: use readFloat16LE or readFloat16BE on each element");
  return type;
}

export function elementWidth(array: TypedArray): number {
  const width = ArrayBuffer.isView(array) ? (array as Partial<TypedArray>).BYTES_PER_ELEMENT : undefined;
  if (width === undefined) throw new TypeError(`Expected a typed array, not ${describe(array)}`);
  return width;
}

/** With no `length`, the elements must fill the rest of the source exactly. */
export function elementCount(
  source: ByteSource,
  byteOffset: number | undefined,
  length: number | undefined,
  width: number,
): number {
  if (length !== undefined) {
    const count = Math.trunc(length);
    if (count >= 0) return count;
    throw new RangeError(`The length must not be negative or NaN, but is ${length}`);
  }
  const start = checkedOffset(source, byteOffset, 0);
  const rest = source.byteLength - start;
  if (rest % width === 0) return rest / width;
  throw new RangeError(
    `The ${rest} bytes from offset ${start} are not a whole number of ${width}-byte elements: ` +
      "pass a length to leave out the trailing bytes",
  );
}

function isResizable(buffer: ArrayBufferLike): boolean {
  return (buffer as Partial<ArrayBuffer>).resizable ?? (buffer as Partial<SharedArrayBuffer>).growable ?? false;
}

/** Small enough to be inlined, so that the usual case costs what the constructor does. */
export function viewInOrder(
  Type: ArrayType,
  order: ByteOrder,
  source: ByteSource,
  byteOffset: number | undefined,
  length: number | undefined,
): TypedArray {
  if (order === hostOrder && source instanceof ArrayBuffer && (byteOffset ?? 0) % Type.BYTES_PER_ELEMENT === 0) {
    try {
      return new Type(source, byteOffset, length);
    } catch {
      // The general way says what is wrong in our own words.
    }
  }
  // Autofixes put these helpers in place of the constructors, so they convert their arguments in the same way.
  return viewOrCopy(Type, order, source, toIndex(byteOffset), length === undefined ? length : toIndex(length));
}

function viewOrCopy(
  Type: ArrayType,
  order: ByteOrder,
  source: ByteSource,
  byteOffset: number,
  length: number | undefined,
): TypedArray {
  const width = Type.BYTES_PER_ELEMENT;
  const offset = checkedOffset(source, byteOffset, 0);
  const buffer = bufferOf(source);
  const tracksLength = length === undefined && source === buffer && isResizable(buffer);
  // The constructors allow trailing bytes in a buffer that may yet grow.
  const count = elementCount(source, offset, tracksLength ? (buffer.byteLength - offset) / width : length, width);
  const start = startOf(source) + checkedOffset(source, offset, count * width);
  if (order === hostOrder && start % width === 0) return new Type(buffer, start, tracksLength ? undefined : count);
  return new Type(copyInOrder(buffer, start, count * width, width, order));
}

export function bytesInOrder(array: TypedArray, order: ByteOrder): Uint8Array {
  const width = elementWidth(array);
  const { buffer, byteOffset, byteLength } = array;
  if (order === hostOrder || width === 1) return new Uint8Array(buffer, byteOffset, byteLength);
  return new Uint8Array(copyInOrder(buffer, byteOffset, byteLength, width, order));
}

// `slice` keeps the kind of buffer, shared or not, which the result's type promises.
function copyInOrder(
  buffer: ArrayBufferLike,
  start: number,
  size: number,
  width: number,
  order: ByteOrder,
): ArrayBufferLike {
  const copy = buffer.slice(start, start + size);
  if (order !== hostOrder) {
    const bytes = new Uint8Array(copy);
    copySwapped(bytes, bytes, width);
  }
  return copy;
}
