import { decodeNumber, hexByte, type Order, type Scalar, withCommas } from "./analysis";

/** A value, and its bytes from the most significant down. */
export interface Example {
  text: string;
  bytes: number[];
}

const EXPONENT_BITS = new Map([
  [2, 5],
  [4, 8],
  [8, 11],
]);

/** Bytes that all differ, so that each can be found again. */
const DISTINCT_BYTES = [0x12, 0x34, 0x56, 0x78, 0x9a, 0xbc, 0xde, 0xf0];
const PI_AS_FLOAT16 = [0x42, 0x48];

export function exampleOf(scalar: Scalar, value?: number | bigint): Example {
  const given = value === undefined ? undefined : bytesOf(scalar, value);
  const bytes = given ?? typicalBytes(scalar);
  return { text: given && scalar.kind === "float" ? String(value) : valueText(scalar, bytes), bytes };
}

function typicalBytes(scalar: Scalar): number[] {
  if (scalar.kind === "float") return bytesOf(scalar, 3.141593) ?? PI_AS_FLOAT16;
  return Array.from({ length: scalar.size }, (_, index) => DISTINCT_BYTES[index] ?? index);
}

function bytesOf({ kind, size }: Scalar, value: number | bigint): number[] | undefined {
  if (kind !== "float") {
    if (typeof value === "number" && !Number.isInteger(value)) return undefined;
    const digits = BigInt.asUintN(size * 8, BigInt(value)).toString(16);
    return [...Buffer.from(digits.padStart(size * 2, "0"), "hex")];
  }
  if (size === 2) return undefined;
  const bytes = Buffer.alloc(size);
  if (size === 4) bytes.writeFloatBE(Number(value));
  else bytes.writeDoubleBE(Number(value));
  return [...bytes];
}

/** What bytes, given from the most significant down, stand for: an integer in hex, and a float in decimal. */
export function valueText({ kind, size }: Scalar, bytes: number[]): string {
  if (kind !== "float") return `0x${bytes.map(hexByte).join("")}`;
  const value = Number(decodeNumber(bytes, kind, false));
  const rounded = Number(value.toPrecision(size === 2 ? 4 : 7));
  return Math.abs(rounded) >= 1e9 ? rounded.toExponential() : String(rounded);
}

export function inMemory<Item>(mostSignificantFirst: Item[], order: Order): Item[] {
  return order === "BE" ? mostSignificantFirst : mostSignificantFirst.toReversed();
}

export function rangeSentence({ kind, size, isBigInt }: Scalar): string {
  const bits = size * 8;
  if (kind === "float") {
    const exponentBits = EXPONENT_BITS.get(size) ?? 0;
    const fractionBits = bits - 1 - exponentBits;
    const largest = (2 - 2 ** -fractionBits) * 2 ** (2 ** (exponentBits - 1) - 1);
    const limit = size === 2 ? withCommas(largest) : largest.toExponential(1);
    return `Range ±${limit}, with integers exact up to 2^${fractionBits + 1}. Bit ${bits - 1} is the sign.`;
  }
  const power = kind === "int" ? bits - 1 : bits;
  const [min, max] =
    bits > 64
      ? [`-2^${power}`, `2^${power} - 1`]
      : [withCommas(-(2n ** BigInt(power))), withCommas(2n ** BigInt(power) - 1n)];
  const range = `Range ${kind === "int" ? min : "0"} to ${max}${isBigInt ? ", as a bigint" : ""}.`;
  return kind === "int" ? `${range} Bit ${power} is the sign.` : range;
}
