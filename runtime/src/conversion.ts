import { elementWidth } from "./arrays/elements.js";
import { copySwapped } from "./arrays/swap.js";
import type { TypedArray } from "./arrays/types.js";
import { bytesAt } from "./source.js";

const scratch64 = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Takes the low 16 bits, and gives an unsigned result. */
export function byteSwap16(value: number): number {
  return ((value & 0xff) << 8) | ((value >> 8) & 0xff);
}

/** Takes the low 32 bits, and gives an unsigned result. */
export function byteSwap32(value: number): number {
  return ((byteSwap16(value) << 16) | byteSwap16(value >> 16)) >>> 0;
}

/** Takes the low 64 bits, and gives an unsigned result. */
export function byteSwap64(value: bigint): bigint {
  scratch64.setBigUint64(0, value, true);
  return scratch64.getBigUint64(0, false);
}

/** The only way to swap floats: by value, a swapped float can be a NaN whose bits the engine changes. */
export function byteSwapInPlace<Elements extends TypedArray>(array: Elements): Elements {
  const width = elementWidth(array);
  if (width > 1) {
    const bytes = bytesAt(array, 0, array.byteLength);
    copySwapped(bytes, bytes, width);
  }
  return array;
}
