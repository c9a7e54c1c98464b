import type { Order, Scalar } from "../knowledge/elements";
import { decodeNumber } from "../layout/data/calculate";
import { hexBytes } from "../numerals";

/** The leading bytes of 1.0, by size. */
const FLOAT_ONES: Record<number, number[]> = { 2: [0x3c], 4: [0x3f, 0x80], 8: [0x3f, 0xf0] };

export function bigEndianOne({ kind, size }: Scalar): number[] {
  const leading = kind === "float" ? FLOAT_ONES[size] : undefined;
  return Array.from({ length: size }, (_, index) => (leading ? (leading[index] ?? 0) : Number(index === size - 1)));
}

/** What becomes of the number 1 where it is stored in one order and handled in the other. */
export function reversedOne(scalar: Scalar, direction: "read" | "write", meant: Order): string {
  const bytes = meant === "BE" ? bigEndianOne(scalar) : bigEndianOne(scalar).reverse();
  if (direction === "write") return `1 is written as \`${hexBytes(bytes.toReversed())}\`, not \`${hexBytes(bytes)}\``;
  const value = decodeNumber(bytes, scalar.kind, meant === "BE");
  return `bytes \`${hexBytes(bytes)}\` give ${typeof value === "number" ? value.toPrecision(2) : String(value)}, not 1`;
}
