// Correct: a hash.
export function f(bytes) {
  const b = new Uint8Array(bytes);
  let h = 0;
  for (let i = 0; i < 8; i++) h ^= b[i] << (8 * i); // the count wraps: folds 8 bytes into 32 bits
  return h;
}
