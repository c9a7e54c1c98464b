/**
 * `high * 2 ** 32 + low`, for the halves of a 64-bit integer that were read apart.
 * `low` is taken as unsigned and `high` keeps its sign. Throws where a number could not hold the result exactly.
 */
export function joinWords(high: number, low: number): number {
  const value = high * 2 ** 32 + (low >>> 0);
  if (Number.isSafeInteger(value)) return value;
  throw new RangeError(`Not a safe integer: high word ${high}, low word ${low}. Join them as bigints`);
}
