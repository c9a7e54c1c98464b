import { constantIn, type Integer, intersection, real } from "./integer";

/**
 * How far a strict comparison keeps a value from its limit. A value of unknown kind is taken to be whole, except against
 * -1, 0 and 1, which is where fractions live.
 */
function margin(value: Integer, limit: number): number {
  return Number.isSafeInteger(limit) && (value.isWhole || Math.abs(limit) > 1) ? 1 : 0;
}

/** What is left of `a` where `a operator b` holds. Undefined where it never does. `==` and `!=` are spelt strictly. */
export function satisfying(a: Integer, operator: string, b: Integer): Integer | undefined {
  switch (operator) {
    case "<":
      return intersection(a, real(-Infinity, b.max - margin(a, b.max)));
    case "<=":
      return intersection(a, real(-Infinity, b.max));
    case ">":
      return intersection(a, real(b.min + margin(a, b.min), Infinity));
    case ">=":
      return intersection(a, real(b.min, Infinity));
    case "===":
      return intersection(a, b);
    default: {
      const excluded = constantIn(b);
      if (excluded === a.min) return satisfying(a, ">", b);
      return excluded === a.max ? satisfying(a, "<", b) : a;
    }
  }
}
