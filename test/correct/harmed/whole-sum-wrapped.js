// A join inside a sum of more than 32 bits.
export function f(bytes) {
  const b = new Uint8Array(bytes);
  const end = ((b[0] << 24) | (b[1] << 16) | (b[2] << 8) | b[3]) + 0x100000000;
  return [b.subarray(0, end).length, end];
}
