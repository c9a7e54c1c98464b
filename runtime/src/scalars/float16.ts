// A half has a sign bit (0x8000), five bits of exponent, and ten of fraction below an implicit one (0x400).
// Its smallest step is 2 ** -24. Named constants would take a helper that uses these past 1 KB.

export function decodeFloat16(bits: number): number {
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  const sign = bits & 0x8000 ? -1 : 1;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  const steps = exponent === 0 ? fraction : (0x400 + fraction) * (1 << (exponent - 1));
  return (sign * steps) / 2 ** 24;
}

/** Rounds once, straight from the double: going through a float32 would round twice. */
export function encodeFloat16(value: number): number {
  const steps = Math.abs(value) * 2 ** 24;
  // The reciprocal shows the sign of a zero.
  const sign = value + 1 / value < 0 ? 0x8000 : 0;
  // What is not in range is infinite, or else NaN.
  if (!(steps < 65520 * 2 ** 24)) return steps ? sign | 0x7c00 : 0x7e00;
  const doublings = 31 - Math.clz32((steps / 0x400) | 1);
  // Doubles from 2 ** 52 up are whole, so this rounds to the nearest integer, and a tie to the even one.
  const significand = steps / (1 << doublings) + 2 ** 52 - 2 ** 52;
  // The significand's implicit one, and any carry out of the rounding, add themselves to the exponent field.
  return sign | ((doublings << 10) + significand);
}
