// Correct: a negative part is meant to make the whole negative.
export function f(bytes) {
  const b = new Uint8Array(bytes);
  const s = new Int8Array(b.buffer); // -1 marks a bad digit
  const w = (s[0] << 8) | s[1];
  return w < 0 ? null : w;
}
