import { ANY, constantIn, exactly, gcd, type Integer, isMultipleOf, real, whole } from "./integer";

/** Whether a result may have been rounded, which spoils its low bits. */
function mayBeRounded(min: number, max: number): boolean {
  const isUnsafe = (bound: number): boolean => Number.isFinite(bound) && !Number.isSafeInteger(bound);
  return isUnsafe(min) || isUnsafe(max);
}

export function negate(a: Integer): Integer {
  if (!a.isWhole) return real(-a.max, -a.min);
  return whole(-a.max, -a.min, a.stride, -a.residue);
}

export function add(a: Integer, b: Integer): Integer {
  const min = a.min + b.min;
  const max = a.max + b.max;
  if (!a.isWhole || !b.isWhole) return real(min, max);
  if (mayBeRounded(min, max)) return whole(min, max);
  // A bit of the sum is known where both operands' are, and the carry into it is the same for the least and the greatest.
  const least = (a.ones + b.ones) | 0;
  const greatest = (~a.zeros + ~b.zeros) | 0;
  const known = (a.zeros | a.ones) & (b.zeros | b.ones) & ~(least ^ greatest);
  return whole(min, max, gcd(a.stride, b.stride), a.residue + b.residue, ~least & known, least & known);
}

export function subtract(a: Integer, b: Integer): Integer {
  return add(a, negate(b));
}

/** The bounds of an operation that only rises or only falls with each operand. */
export function corners(a: Integer, b: Integer, operation: (a: number, b: number) => number): Integer {
  const first = operation(a.min, b.min);
  const second = operation(a.min, b.max);
  const third = operation(a.max, b.min);
  const fourth = operation(a.max, b.max);
  return real(Math.min(first, second, third, fourth), Math.max(first, second, third, fourth));
}

/** An infinite bound stands for some large number, so 0 times it is 0. */
function product(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

export function multiply(a: Integer, b: Integer): Integer {
  const bounds = corners(a, b, product);
  if (!a.isWhole || !b.isWhole) return bounds;
  const { min, max } = bounds;
  const residue = a.residue * b.residue;
  if (mayBeRounded(min, max) || !Number.isSafeInteger(residue)) return whole(min, max);
  return whole(min, max, gcd(gcd(a.stride * b.stride, a.stride * b.residue), b.stride * a.residue), residue);
}

export function divide(a: Integer, b: Integer): Integer {
  if (b.min <= 0 && b.max >= 0) return ANY;
  const bounds = corners(a, b, (x, y) => x / y);
  const divisor = b.isWhole ? constantIn(b) : undefined;
  if (divisor === undefined || !isMultipleOf(a, divisor)) return bounds;
  return whole(bounds.min, bounds.max, Math.abs(a.stride / divisor), a.residue / divisor);
}

/** By a whole divisor, the bound is that of the remainder's whole part, which is all that an index or a bit operator sees. */
export function remainder(a: Integer, b: Integer): Integer {
  if (a.min >= 0 && a.max < b.min) return a;
  const limit = Math.max(-b.min, b.max) - (b.isWhole ? 1 : 0);
  if (limit < 0) return ANY;
  const min = a.min >= 0 ? 0 : Math.max(a.min, -limit);
  const max = a.max <= 0 ? 0 : Math.min(a.max, limit);
  if (!a.isWhole || !b.isWhole) return limit < 1 ? real(-1, 1) : real(min, max);
  if (a.stride === 0 && b.stride === 0) return exactly(a.min % b.min);
  return whole(min, max, gcd(a.stride, gcd(b.stride, b.residue)), a.residue);
}

export function power(base: Integer, exponent: Integer): Integer {
  if (base.min < 1) return ANY;
  const bounds = corners(base, exponent, (x, y) => x ** y);
  return base.isWhole && exponent.isWhole && exponent.min >= 0 ? whole(bounds.min, bounds.max) : bounds;
}

/** `Math.floor` and its kin. */
export function rounded(a: Integer, round: (value: number) => number): Integer {
  return a.isWhole ? a : whole(round(a.min), round(a.max));
}
