import type { Scalar } from "../../knowledge/elements";
import { applyOperator } from "../../graph/operators";

/** Undefined stands for a value that is not known. */
export type Known = number | bigint | string | boolean;

const COMPARISONS = new Map<string, (a: Known, b: Known) => boolean>([
  ["===", (a, b) => (typeof a === "bigint" || typeof b === "bigint" ? Number(a) === Number(b) : a === b)],
  ["<", (a, b) => a < b],
  ["<=", (a, b) => a <= b],
]);

const FUNCTIONS = new Map<string, (a: Known, b: Known) => Known | undefined>([
  ["!", (a) => !a],
  ["~", (a) => (typeof a === "bigint" ? ~a : ~Number(a))],
  ["Number", Number],
  ["BigInt", (a) => (Number.isInteger(Number(a)) ? BigInt(a) : undefined)],
  ["floor", (a) => Math.floor(Number(a))],
  ["ceil", (a) => Math.ceil(Number(a))],
  ["trunc", (a) => Math.trunc(Number(a))],
  ["abs", (a) => Math.abs(Number(a))],
  ["min", (a, b) => Math.min(Number(a), Number(b))],
  ["max", (a, b) => Math.max(Number(a), Number(b))],
  ["asIntN", (a, b) => (typeof b === "bigint" && isWidth(a) ? BigInt.asIntN(a, b) : undefined)],
  ["asUintN", (a, b) => (typeof b === "bigint" && isWidth(a) ? BigInt.asUintN(a, b) : undefined)],
  ["fromCharCode", (a) => String.fromCharCode(Number(a))],
  ["concat", (a, b) => String(a) + String(b)],
]);

function isWidth(bits: Known): bits is number {
  return typeof bits === "number" && Number.isInteger(bits) && bits >= 0 && bits <= 128;
}

/** One of JavaScript's operators or of the functions above. "?" is the conditional operator. */
export function calculate(operator: string, operands: (Known | undefined)[]): Known | undefined {
  const [a, b = operands.length < 2 ? 0 : undefined, c] = operands;
  if (operator === "?") return a === undefined ? (b === c ? b : undefined) : a ? b : c;
  if (operator === "&&")
    return isFalse(a) || isFalse(b) ? false : a === undefined || b === undefined ? undefined : true;
  if (operator === "||") return a || b ? true : a === undefined || b === undefined ? undefined : false;
  if (a === undefined || b === undefined) return undefined;
  const named = COMPARISONS.get(operator) ?? FUNCTIONS.get(operator);
  if (named) return named(a, b);
  const areBig = typeof a === "bigint" && typeof b === "bigint";
  return areBig ? applyOperator(operator, a, b) : applyOperator(operator, Number(a), Number(b));
}

function isFalse(value: Known | undefined): boolean {
  return value !== undefined && !value;
}

/** An integer is a bigint, whatever its width. */
export function decodeNumber(bytes: ArrayLike<number>, kind: Scalar["kind"], isLittleEndian: boolean): number | bigint {
  const highFirst = isLittleEndian ? Array.from(bytes).reverse() : Array.from(bytes);
  const bits = highFirst.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  if (kind !== "float") return kind === "int" ? BigInt.asIntN(8 * bytes.length, bits) : bits;
  if (bytes.length === 2) return halfPrecision(Number(bits));
  const view = new DataView(Uint8Array.from(highFirst).buffer);
  return bytes.length === 4 ? view.getFloat32(0, false) : view.getFloat64(0, false);
}

function halfPrecision(bits: number): number {
  const [sign, exponent, fraction] = [bits & 0x8000 ? -1 : 1, (bits >> 10) & 0x1f, (bits & 0x3ff) / 0x400];
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  return exponent === 0 ? sign * fraction * 2 ** -14 : sign * (1 + fraction) * 2 ** (exponent - 15);
}
