// A join of numbers inside a join of bigints, whose operators must stay as they are.
export function f(bytes) {
  const b = new Uint8Array(bytes);
  return Number(((BigInt(b[5]) & -1n) << 32n) | BigInt(b[0] | (b[1] * 2 ** 64)));
}
