import { add, corners, multiply, negate, power, rounded } from "./arithmetic";
import { bitLength, constantIn, exactly, INT32, type Integer, isWithin, UINT32, whole } from "./integer";

const WORD = 2 ** 32;

function wrapped(value: Integer, limits: Integer): Integer {
  const a = rounded(value, Math.trunc);
  if (isWithin(a, limits)) return a;
  if (a.min === a.max && !Number.isSafeInteger(a.min)) return wrapped(exactly(a.min | 0), limits);
  const turns = Math.floor((a.min - limits.min) / WORD) * WORD;
  const staysTogether = Number.isSafeInteger(a.min) && Number.isSafeInteger(a.max) && a.max - turns <= limits.max;
  return staysTogether
    ? whole(a.min - turns, a.max - turns, a.stride, a.residue - turns, a.zeros, a.ones)
    : whole(limits.min, limits.max, 1, 0, a.zeros, a.ones);
}

export function toInt32(a: Integer): Integer {
  return wrapped(a, INT32);
}

export function toUint32(a: Integer): Integer {
  return wrapped(a, UINT32);
}

// `not`, `and`, `or` and `xor` are those of bigints. On operands that have been through `toInt32` they are those of numbers.

export function not(a: Integer): Integer {
  const { min, max, stride, residue } = add(negate(a), exactly(-1));
  return whole(min, max, stride, residue, a.ones, a.zeros);
}

/** The power of two that bounds both operands, and so any mix of their bits, on either side of 0. */
function spanOf(a: Integer, b: Integer): number {
  return 2 ** bitLength(Math.max(a.max, b.max, -1 - a.min, -1 - b.min));
}

export function and(a: Integer, b: Integer): Integer {
  if (keepsAllOf(a, b)) return b;
  if (keepsAllOf(b, a)) return a;
  const highest = Math.min(a.min >= 0 ? a.max : Infinity, b.min >= 0 ? b.max : Infinity, Math.max(a.max, b.max));
  const lowest = a.min >= 0 || b.min >= 0 ? 0 : -spanOf(a, b);
  return whole(lowest, highest, 1, 0, a.zeros | b.zeros, a.ones & b.ones);
}

function keepsAllOf(mask: Integer, value: Integer): boolean {
  return isWithin(mask, INT32) && isWithin(value, INT32) && (~value.zeros & ~mask.ones) === 0;
}

export function or(a: Integer, b: Integer): Integer {
  if (constantIn(b) === 0) return a;
  const isNatural = a.min >= 0 && b.min >= 0;
  const lowest = isNatural ? Math.max(a.min, b.min) : Math.min(a.min, b.min);
  const highest = Math.min(spanOf(a, b) - 1, isNatural ? a.max + b.max : Infinity);
  return whole(lowest, highest, 1, 0, a.zeros & b.zeros, a.ones | b.ones);
}

export function xor(a: Integer, b: Integer): Integer {
  const span = spanOf(a, b);
  const zeros = (a.zeros & b.zeros) | (a.ones & b.ones);
  const ones = (a.zeros & b.ones) | (a.ones & b.zeros);
  return whole(a.min >= 0 && b.min >= 0 ? 0 : -span, span - 1, 1, 0, zeros, ones);
}

/** The low five bits of a count, which are all that a shift of numbers uses. */
function countOf(count: Integer): Integer {
  return and(toInt32(count), exactly(31));
}

export function shiftLeft(value: Integer, by: Integer): Integer {
  const a = toInt32(value);
  const count = countOf(by);
  const exact = corners(a, count, (x, bits) => x * 2 ** bits);
  const { min, max } = isWithin(exact, INT32) ? exact : INT32;
  const emptied = ~(-1 << count.min);
  if (count.stride !== 0) return whole(min, max, 1, 0, emptied);
  const { stride, residue } = isWithin(exact, INT32) ? multiply(a, exactly(2 ** count.min)) : INT32;
  return whole(min, max, stride, residue, (a.zeros << count.min) | emptied, a.ones << count.min);
}

function floorByPower(a: Integer, count: Integer): Integer {
  return corners(a, count, (x, bits) => (Number.isFinite(x) ? Math.floor(x / 2 ** Math.min(bits, 1023)) : x));
}

export function shiftRight(value: Integer, by: Integer): Integer {
  const a = toInt32(value);
  const count = countOf(by);
  if (count.max === 0) return a;
  const { min, max } = floorByPower(a, count);
  return count.stride === 0 ? whole(min, max, 1, 0, a.zeros >> count.min, a.ones >> count.min) : whole(min, max);
}

export function shiftRightUnsigned(value: Integer, by: Integer): Integer {
  const a = toUint32(value);
  const count = countOf(by);
  if (count.max === 0) return a;
  const { min, max } = floorByPower(a, count);
  return count.stride === 0 ? whole(min, max, 1, 0, ~(~a.zeros >>> count.min), a.ones >>> count.min) : whole(min, max);
}

const ANY_BIGINT = whole(-Infinity, Infinity);

export function shiftBigIntLeft(a: Integer, count: Integer): Integer {
  return count.min >= 0 ? multiply(a, power(exactly(2), count)) : ANY_BIGINT;
}

export function shiftBigIntRight(a: Integer, count: Integer): Integer {
  if (count.min < 0) return ANY_BIGINT;
  const { min, max } = floorByPower(a, count);
  // A bound past 2^53 has been rounded, perhaps inwards, and the shift would bring that error into view.
  const slack = (bound: number): number => (Number.isSafeInteger(bound) ? 0 : 1);
  return whole(min - slack(a.min), max + slack(a.max));
}
