import type { Scalar } from "../../knowledge/elements";

/**
 * The values that a number can have. `min` and `max` are safe bounds, and may be loose.
 * `reachMin` and `reachMax` are values that the file itself provides for, by a constant, mask, guard or loop bound.
 * A byte may be 255, but only `x & 0xff` says that it is expected to be.
 */
export interface Range {
  min: number;
  max: number;
  reachMin?: number;
  reachMax?: number;
}

export const ANY: Range = { min: -Infinity, max: Infinity };
export const INT32: Range = { min: -(2 ** 31), max: 2 ** 31 - 1 };
const UINT32: Range = { min: 0, max: 2 ** 32 - 1 };

export function stated(min: number, max = min): Range {
  return { min, max, reachMin: min, reachMax: max };
}

export function rangeOfScalar({ kind, size }: Scalar): Range {
  if (kind === "float") return ANY;
  const count = 2 ** (size * 8);
  return kind === "uint" ? { min: 0, max: count - 1 } : { min: -count / 2, max: count / 2 - 1 };
}

export function isWithin(range: Range, bounds: Range): boolean {
  return range.min >= bounds.min && range.max <= bounds.max;
}

export function bitLength(value: number): number {
  return Number.isFinite(value) ? (value < 1 ? 0 : BigInt(Math.floor(value)).toString(2).length) : Infinity;
}

/** A low value among several is often a marker such as -1, so only the high reach is kept. */
export function union(ranges: readonly Range[]): Range {
  const [first, ...rest] = ranges;
  if (!first) return ANY;
  return rest.reduce((a, b) => {
    const reach = Math.max(a.reachMax ?? -Infinity, b.reachMax ?? -Infinity);
    return {
      min: Math.min(a.min, b.min),
      max: Math.max(a.max, b.max),
      reachMax: reach === -Infinity ? undefined : reach,
    };
  }, first);
}

export function boundsOnly({ min, max }: Range): Range {
  return { min, max };
}

/** Applies a function that only rises or only falls. */
export function mapRange(range: Range, map: (value: number) => number): Range {
  const reach = (value: number | undefined): number | undefined => (value === undefined ? undefined : map(value));
  const [a, b] = [map(range.min), map(range.max)];
  if (Number.isNaN(a) || Number.isNaN(b)) return ANY;
  return a <= b
    ? { min: a, max: b, reachMin: reach(range.reachMin), reachMax: reach(range.reachMax) }
    : { min: b, max: a, reachMin: reach(range.reachMax), reachMax: reach(range.reachMin) };
}

export function atMost(range: Range, limit: Range): Range {
  if (limit.max >= range.max)
    return limit.max === range.max ? { ...range, reachMax: range.reachMax ?? limit.reachMax } : range;
  const reachMin = range.reachMin !== undefined && range.reachMin <= limit.max ? range.reachMin : undefined;
  return { min: range.min, max: limit.max, reachMin, reachMax: limit.reachMax };
}

export function atLeast(range: Range, limit: Range): Range {
  const negate = (value: Range): Range => mapRange(value, (each) => 0 - each);
  return negate(atMost(negate(range), negate(limit)));
}

function constantIn({ min, max }: Range): number | undefined {
  return min === max && Number.isFinite(min) ? min : undefined;
}

/** Two varying operands may depend on each other, so their result has bounds but no reach. */
function combine(a: Range, b: Range, operate: (a: number, b: number) => number): Range {
  const [left, right] = [constantIn(a), constantIn(b)];
  if (right !== undefined) return mapRange(a, (value) => operate(value, right));
  if (left !== undefined) return mapRange(b, (value) => operate(left, value));
  const corners = [operate(a.min, b.min), operate(a.min, b.max), operate(a.max, b.min), operate(a.max, b.max)];
  const sound = corners.filter((corner) => !Number.isNaN(corner));
  return sound.length < 2 ? ANY : { min: Math.min(...sound), max: Math.max(...sound) };
}

function masked(value: Range, mask: number): Range {
  const keepsAll = value.min >= 0 && value.max <= mask && (mask & (mask + 1)) === 0;
  if (keepsAll) return value;
  const max = value.min >= 0 ? Math.min(mask, value.max) : mask;
  return { min: 0, max, reachMax: max === mask ? mask : undefined };
}

function and(a: Range, b: Range, limits: Range): Range {
  const [value, mask] = constantIn(a) === undefined ? [a, b] : [b, a];
  const bits = constantIn(mask);
  if (bits !== undefined && bits >= 0 && bits <= limits.max) return masked(value, bits);
  const max = Math.min(...[a, b].map((side) => (side.min >= 0 && side.max <= limits.max ? side.max : Infinity)));
  return max === Infinity ? limits : { min: 0, max };
}

function or(a: Range, b: Range, limits: Range): Range {
  if (constantIn(b) === 0 && isWithin(a, limits)) return a;
  const max = 2 ** bitLength(Math.max(a.max, b.max)) - 1;
  return a.min >= 0 && b.min >= 0 && max <= limits.max ? { min: 0, max } : limits;
}

function shiftRight(value: Range, count: Range, limits: Range): Range {
  const operand = isWithin(value, limits) ? value : limits;
  const bits = constantIn(count);
  if (bits === undefined || bits < 0 || (bits > 31 && limits !== ANY)) {
    return { min: Math.min(operand.min, 0), max: Math.max(operand.max, 0) };
  }
  return mapRange(operand, (each) => Math.floor(each / 2 ** bits));
}

export function operate(operator: string, a: Range, b: Range, isBigInt: boolean): Range {
  const limits = isBigInt ? ANY : INT32;
  switch (operator) {
    case "+":
      return combine(a, b, (x, y) => x + y);
    case "-":
      return combine(a, b, (x, y) => x - y);
    case "*":
      return combine(a, b, (x, y) => x * y);
    case "/":
      return constantIn(b) ? combine(a, b, (x, y) => x / y) : ANY;
    case "**":
      return (constantIn(a) ?? 0) > 1 ? combine(a, b, (x, y) => x ** y) : ANY;
    case "%": {
      if (b.min <= 0 || b.max === Infinity) return a.min >= 0 ? { min: 0, max: a.max } : ANY;
      if (a.min >= 0 && a.max < b.min) return a;
      return { min: a.min >= 0 ? 0 : 1 - b.max, max: b.max - 1, reachMax: constantIn(b) && b.max - 1 };
    }
    case "&":
      return and(a, b, limits);
    case "|":
    case "^":
      return or(a, b, limits);
    case "<<": {
      const shifted = b.min >= 0 && (isBigInt || b.max < 32) ? combine(a, b, (x, y) => x * 2 ** y) : ANY;
      return isWithin(shifted, limits) ? shifted : limits;
    }
    case ">>":
      return shiftRight(a, b, limits);
    case ">>>":
      return shiftRight(a, b, UINT32);
    default:
      return ANY;
  }
}
