import { typeTag } from "../describe.js";
import { type ByteOrder, hostOrder } from "../order.js";
import { copySwappedWithSimd } from "./simd.js";

/** Below this many bytes the two extra copies through WebAssembly memory do not pay. */
const SIMD_THRESHOLD = 512;

/** Two SharedArrayBuffer objects can be the same memory, and nothing tells whether they are. */
export function mayOverlap(first: ArrayBufferView, second: ArrayBufferView): boolean {
  const { buffer } = first;
  if (buffer !== second.buffer) return isShared(buffer) && isShared(second.buffer);
  return (
    first.byteOffset < second.byteOffset + second.byteLength && second.byteOffset < first.byteOffset + first.byteLength
  );
}

function isShared(buffer: ArrayBufferLike): boolean {
  return !(buffer instanceof ArrayBuffer) && typeTag(buffer) === "SharedArrayBuffer";
}

/** Converts elements between `order` and the host's, which is the same work in either direction. */
export function copyElements(from: Uint8Array, to: Uint8Array, width: number, order: ByteOrder): void {
  if (order === hostOrder) {
    to.set(from);
  } else if (mayOverlap(from, to)) {
    to.set(from);
    copySwapped(to, to, width);
  } else {
    copySwapped(from, to, width);
  }
}

/** The two must be of one length, and either the same bytes or apart. `width` is 2, 4 or 8. */
export function copySwapped(from: Uint8Array, to: Uint8Array, width: number): void {
  const end = from.length;
  if (end >= SIMD_THRESHOLD && copySwappedWithSimd(from, to, width)) return;
  const input = new DataView(from.buffer, from.byteOffset, end);
  const output = new DataView(to.buffer, to.byteOffset, end);
  if (width === 2) copySwapped16(input, output, end);
  else if (width === 4) copySwapped32(input, output, end);
  else copySwapped64(input, output, end);
}

function copySwapped16(input: DataView, output: DataView, end: number): void {
  for (let at = 0; at < end; at += 2) output.setInt16(at, input.getInt16(at, false), true);
}

function copySwapped32(input: DataView, output: DataView, end: number): void {
  for (let at = 0; at < end; at += 4) output.setInt32(at, input.getInt32(at, false), true);
}

function copySwapped64(input: DataView, output: DataView, end: number): void {
  for (let at = 0; at < end; at += 8) {
    const first = input.getInt32(at, false);
    output.setInt32(at, input.getInt32(at + 4, false), true);
    output.setInt32(at + 4, first, true);
  }
}
