// Correct: the low word is signed, and its carry is added to the high word.
export function int64(b) {
  let hi = (b[0] << 24) | (b[1] << 16) | (b[2] << 8) | b[3];
  const lo = (b[4] << 24) | (b[5] << 16) | (b[6] << 8) | b[7];
  hi += b[4] >> 7;
  return hi * 2 ** 32 + lo;
}
