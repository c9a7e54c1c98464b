import { wordSet } from "../collections";

export type Numeric = number | bigint;

/** What an operator works on. Null stands for `undefined` too, which leaves `undefined` to mean "not known". */
export type Concrete = Numeric | string | boolean | null;

export const SHIFTS = wordSet("<< >> >>>");
export const JOINS = wordSet("| ^ +");
export const BITWISE = wordSet("& | ^ << >> >>>");
export const EQUALITIES = wordSet("== != === !==");
export const ORDERINGS = wordSet("< <= > >=");
export const COMPARISONS = new Set([...EQUALITIES, ...ORDERINGS]);
export const LOGICAL = wordSet("&& || ??");
export const COMMUTATIVE = wordSet("& | ^ + * == != === !== min max imul");

/** Bigint arithmetic is given up beyond this many bits, so that `2n ** 1000000000n` costs nothing. */
const MAX_BIGINT_BITS = 1024;
const MAX_TEXT = 256;
const TAKES_COUNT = wordSet("** << >>");

// The casts let one expression serve numbers and bigints, which are never mixed.
const ARITHMETIC: Record<string, (a: number, b: number) => number | boolean> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  min: (a, b) => (a < b ? a : b),
  max: (a, b) => (a > b ? a : b),
  imul: Math.imul,
};

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === "number" || typeof value === "bigint";
}

/**
 * What a binary operation gives, or undefined where it throws. A whole number beside a bigint is taken as one, since the
 * graph spells `n++` and `~n` with plain numbers, and a witness need not know which kind an input is.
 */
export function apply(operator: string, a: Concrete, b: Concrete): Concrete | undefined {
  if (EQUALITIES.has(operator)) return areEqual(a, b, operator.length === 2) === operator.startsWith("=");
  if (typeof a === "string" || typeof b === "string") return operator === "+" ? concatenated(a, b) : undefined;
  if (a === null || b === null) return undefined;
  if (operator === "asIntN" || operator === "asUintN") return cut(operator, Number(a), asBigInt(b));
  if (typeof a !== "bigint" && typeof b !== "bigint") return ARITHMETIC[operator]?.(Number(a), Number(b));
  return applyToBigInts(operator, asBigInt(a), asBigInt(b));
}

/** The same for operands and a result that are numeric. */
export function applyOperator(operator: string, a: Numeric, b: Numeric): Numeric | undefined {
  const result = apply(operator, a, b);
  return isNumeric(result) ? result : undefined;
}

function areEqual(a: Concrete, b: Concrete, isLoose: boolean): boolean {
  const areComparable = isLoose ? a !== null && b !== null && typeof a !== typeof b : isNumeric(a) && isNumeric(b);
  return areComparable ? (asBigInt(a) ?? Number(a)) === (asBigInt(b) ?? Number(b)) : a === b;
}

function concatenated(a: Concrete, b: Concrete): string | undefined {
  const text = a === null || b === null ? undefined : String(a) + String(b);
  return text !== undefined && text.length <= MAX_TEXT ? text : undefined;
}

function asBigInt(value: Concrete): bigint | undefined {
  if (typeof value === "bigint") return value;
  return Number.isInteger(Number(value)) ? BigInt(Number(value)) : undefined;
}

function cut(operator: "asIntN" | "asUintN", bits: number, value: bigint | undefined): bigint | undefined {
  return value !== undefined && bits >= 0 && bits <= MAX_BIGINT_BITS ? BigInt[operator](bits, value) : undefined;
}

function applyToBigInts(operator: string, a: bigint | undefined, b: bigint | undefined): Concrete | undefined {
  if (a === undefined || b === undefined || operator === ">>>" || operator === "imul") return undefined;
  const isHuge = BigInt.asIntN(MAX_BIGINT_BITS, a) !== a;
  const isBadCount = TAKES_COUNT.has(operator) && (b < 0n || b > MAX_BIGINT_BITS);
  const dividesByZero = b === 0n && (operator === "/" || operator === "%");
  if (isHuge || isBadCount || dividesByZero) return undefined;
  return ARITHMETIC[operator]?.(a as unknown as number, b as unknown as number);
}

export function applyUnary(operator: string, operand: Concrete): Concrete | undefined {
  if (operator === "!") return !operand;
  if (operand === null) return undefined;
  if (operator === "typeof") return typeof operand;
  if (operator === "BigInt") return asBigInt(operand);
  if (operator === "-") return typeof operand === "bigint" ? -operand : -Number(operand);
  return operator === "Number" ? Number(operand) : Math[operator as "floor"](Number(operand));
}

/** Whether `a && b`, `a || b` or `a ?? b` goes on to `b`. */
export function goesOn(operator: string, a: Concrete): boolean {
  return operator === "??" ? a === null : Boolean(a) === (operator === "&&");
}

/** The whole part, and 0 for what has none. */
export function toBigInt(value: Numeric): bigint {
  return typeof value === "bigint" ? value : Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n;
}

/** The exponent of a power of two. */
export function exponentOf(value: Numeric | undefined): number | undefined {
  const exponent = Math.log2(Number(value));
  const isPower = Number.isInteger(exponent) && exponent >= 0 && asBigInt(value ?? 0) === 1n << BigInt(exponent);
  return isPower ? exponent : undefined;
}

/** The run of ones in a mask, as the bits from `low` up to but not including `high`. */
export function maskSpan(mask: Numeric, isBigInt = false): { low: number; high: number } | undefined {
  const bits = isBigInt ? toBigInt(mask) : BigInt(Number(mask) >>> 0);
  const digits = bits.toString(2);
  const ones = digits.lastIndexOf("1") + 1;
  const isOneRun = bits > 0n && !digits.includes("01");
  return isOneRun ? { low: digits.length - ones, high: digits.length } : undefined;
}
