// What the graph's operators leave out: numbers in bytes, and the built-ins that decoders finish their values with.

import { decodeFloat16 } from "../../../../../runtime/src/scalars/float16";
import { type Concrete, isNumeric, toBigInt } from "../../graph/operators";
import type { Scalar } from "../../knowledge/elements";
import type { BitRange } from "./records";

type Pure = (...args: never[]) => unknown;

/** Longer text is neither a tag nor a value to show. */
export const MAX_TEXT_SIZE = 256;

const MATH = "sqrt cbrt exp log log2 log10 sin cos tan asin acos atan atan2 hypot sign fround".split(" ");
const TEXT_METHODS = `toFixed toPrecision toString charAt slice substr substring trim trimStart trimEnd toLowerCase
  toUpperCase padStart padEnd concat`.split(/\s+/);
const OTHER_METHODS = "charCodeAt startsWith endsWith includes indexOf".split(" ");

/** A method of a number or a string. Padding is the one way to make much text from little. */
function method(name: string): Pure {
  return (receiver: Record<string, Pure | undefined>, ...args: never[]) =>
    name.startsWith("pad") && Number(args[0]) > MAX_TEXT_SIZE ? undefined : receiver[name]?.(...args);
}

/** A number from its bytes, the least significant first. */
function joined(kind: Scalar["kind"], as: (value: number | bigint) => number | bigint): Pure {
  return (...bytes: number[]) => as(decodeNumber(Uint8Array.from(bytes), kind, true));
}

export const GIVE_TEXT: ReadonlyMap<string, Pure> = new Map<string, Pure>([
  ["String", String],
  ["String.fromCharCode", (...codes: number[]) => String.fromCharCode(...codes)],
  ["join", (separator: string, ...items: unknown[]) => items.join(separator)],
  ...TEXT_METHODS.map((name) => [`.${name}`, method(name)] as const),
]);

export const PURE: ReadonlyMap<string, Pure> = new Map<string, Pure>([
  ...GIVE_TEXT,
  ...MATH.map((name) => [`Math.${name}`, Math[name as "sqrt"].bind(Math)] as const),
  ...OTHER_METHODS.map((name) => [`.${name}`, method(name)] as const),
  ...Object.entries({ parseInt, parseFloat, isNaN, isFinite }),
  ["BigInt", BigInt],
  [".length", (text: string) => text.length],
  ...(["uint", "int", "float"] as const).map((kind) => [kind, joined(kind, Number)] as const),
  ...(["uint", "int"] as const).map((kind) => [`big ${kind}`, joined(kind, BigInt)] as const),
  ["order", (name: unknown) => (name === "LE" || name === "BE" ? name === "LE" : undefined)],
]);

/** Undefined where it throws. The name of a method starts with a dot, and its receiver is the first argument. */
export function callPure(name: string, args: readonly Concrete[]): Concrete | undefined {
  try {
    const result = PURE.get(name)?.(...(args.map((each) => each ?? undefined) as never[]));
    const isKept =
      isNumeric(result) ||
      typeof result === "boolean" ||
      (typeof result === "string" && result.length <= MAX_TEXT_SIZE);
    return isKept ? result : undefined;
  } catch {
    return undefined;
  }
}

export function bitsOf(whole: number | bigint, { from, width }: BitRange, isSigned: boolean): bigint {
  return BigInt[isSigned ? "asIntN" : "asUintN"](width, toBigInt(whole) >> BigInt(from));
}

/** The same bytes with their 16-bit words in the opposite order, as many Modbus devices send them. */
export function withWordsSwapped(bytes: ArrayLike<number>): number[] {
  return Array.from(bytes, (_, index) => bytes[bytes.length - 2 - index + 2 * (index % 2)] ?? 0);
}

/** For each byte of a field, the bits that it takes. */
export function masksOf(size: number, { from, width }: BitRange, isLittleEndian: boolean): number[] {
  return bytesOf(((1n << BigInt(width)) - 1n) << BigInt(from), size, isLittleEndian);
}

export function bytesOf(value: bigint, size: number, isLittleEndian: boolean): number[] {
  const lowFirst = Array.from({ length: size }, (_, index) => Number(BigInt.asUintN(8, value >> BigInt(8 * index))));
  return isLittleEndian ? lowFirst : lowFirst.reverse();
}

/** An integer is a bigint, whatever its width. */
export function decodeNumber(bytes: ArrayLike<number>, kind: Scalar["kind"], isLittleEndian: boolean): number | bigint {
  const highFirst = isLittleEndian ? Array.from(bytes).reverse() : Array.from(bytes);
  const bits = highFirst.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  if (kind !== "float") return kind === "int" ? BigInt.asIntN(8 * bytes.length, bits) : bits;
  if (bytes.length === 2) return decodeFloat16(Number(bits));
  const view = new DataView(Uint8Array.from(highFirst).buffer);
  return bytes.length === 4 ? view.getFloat32(0, false) : view.getFloat64(0, false);
}
