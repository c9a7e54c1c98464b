/** Converting a missing value would write zeros over the data. Every scalar write bundles this, so it is short. */
export function numberToWrite(value: unknown): number {
  if (typeof value === "number") return value;
  throw new TypeError(`Expected a number, not ${typeof value}`);
}

export function bigintToWrite(value: unknown): bigint {
  if (typeof value === "bigint") return value;
  throw new TypeError(`Expected a bigint, not ${typeof value}`);
}
