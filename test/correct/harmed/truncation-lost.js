// Wrong: the count wraps. The shift also cuts off the fraction, which a product would keep.
export function f(bytes) {
  const b = new Uint8Array(bytes);
  return ((b[0] / 2) << 32) | b[1];
}
