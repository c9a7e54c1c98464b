// Correct: a window on the last four bytes.
export function f(bytes) {
  const b = new Uint8Array(bytes);
  const v = new DataView(b.buffer);
  let w = v.getUint32(0, false);
  w = (w << 8) | b[4]; // drop the oldest byte
  return w === 0x00000001;
}
