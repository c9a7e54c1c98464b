// Correct: a rotation, with one value under two names.
export function rotate(x) {
  const y = x;
  return (x << 40) | (y >>> -8);
}
