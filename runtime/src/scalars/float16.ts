const SIGN = 0x8000;
const INFINITY = 0x7c00;
const QUIET_NAN = 0x7e00;
const IMPLICIT_ONE = 0x400;
const SUBNORMAL_STEPS_PER_UNIT = 0x1000000;
const ROUNDS_TO_INFINITY = 65520;

export function decodeFloat16(bits: number): number {
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  const sign = bits & SIGN ? -1 : 1;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  const steps = exponent === 0 ? fraction : (IMPLICIT_ONE + fraction) * (1 << (exponent - 1));
  return (sign * steps) / SUBNORMAL_STEPS_PER_UNIT;
}

/** Rounds once, straight from the double: going through a float32 would round twice. */
export function encodeFloat16(value: number): number {
  const magnitude = Math.abs(value);
  if (Number.isNaN(magnitude)) return QUIET_NAN;
  const sign = value < 0 || 1 / value < 0 ? SIGN : 0;
  if (magnitude >= ROUNDS_TO_INFINITY) return sign | INFINITY;
  const steps = magnitude * SUBNORMAL_STEPS_PER_UNIT;
  const doublings = Math.max(0, 31 - Math.clz32(steps / IMPLICIT_ONE));
  // The significand's implicit one, and any carry out of the rounding, add themselves to the exponent field.
  return sign | ((doublings << 10) + roundHalfToEven(steps / (1 << doublings)));
}

function roundHalfToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 ? rounded & ~1 : rounded;
}
