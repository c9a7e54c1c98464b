/**
 * What is known of a number: bounds, a stride and single bits. Each may be loose, and none is ever wrong, with three
 * provisos. NaN is left out. A whole number with no bound is taken to be a safe integer. Bounds past 2^53 are rounded.
 */
export interface Integer extends Bounds {
  /** Whether it is proven to have no fraction. Only then do the stride and the bits say anything. */
  readonly isWhole: boolean;
  /** The value is `residue` plus a multiple of `stride`. A stride of 1 says nothing, and 0 makes it a constant. */
  readonly stride: number;
  readonly residue: number;
  /** The bits of `value | 0` that are known to be 0. */
  readonly zeros: number;
  readonly ones: number;
}

export interface Bounds {
  readonly min: number;
  readonly max: number;
}

const WORD = 2 ** 32;

/** A number that may have a fraction. */
export function real(min: number, max: number): Integer {
  if (min === max && Number.isInteger(min)) return exactly(min);
  return {
    min: Number.isNaN(min) ? -Infinity : min + 0,
    max: Number.isNaN(max) ? Infinity : max + 0,
    isWhole: false,
    stride: 1,
    residue: 0,
    zeros: 0,
    ones: 0,
  };
}

export function exactly(number: number): Integer {
  if (!Number.isInteger(number)) return real(number, number);
  // Adding 0 turns -0 into 0.
  const value = number + 0;
  return Number.isSafeInteger(value)
    ? { min: value, max: value, isWhole: true, stride: 0, residue: value, zeros: ~value, ones: value | 0 }
    : { min: value, max: value, isWhole: true, stride: 1, residue: 0, zeros: 0, ones: 0 };
}

/** A whole number, with each kind of fact tightened by the others. Where they contradict, `min` exceeds `max`. */
export function whole(min: number, max: number, stride = 1, residue = 0, zeros = 0, ones = 0): Integer {
  if (stride === 0) return min <= residue && residue <= max ? exactly(residue) : NOTHING;
  if (!Number.isSafeInteger(stride) || !Number.isSafeInteger(residue)) return whole(min, max, 1, 0, zeros, ones);

  const strideBits = lowestBit(stride) - 1;
  zeros |= ~residue & strideBits;
  ones |= residue & strideBits;
  const period = lowestBit(~(zeros | ones));
  if (period > stride && period % stride === 0) {
    stride = period;
    residue = ones;
  }
  residue = modulo(residue, stride);

  min = Number.isNaN(min) ? -Infinity : Math.ceil(min);
  max = Number.isNaN(max) ? Infinity : Math.floor(max);
  if (min >= 0 && max < WORD) {
    min = Math.max(min, ones >>> 0);
    max = Math.min(max, ~zeros >>> 0);
  } else if (min >= -WORD / 2 && max < WORD / 2) {
    min = Math.max(min, ones | (~zeros & (1 << 31)));
    max = Math.min(max, ~zeros & (ones | 0x7fffffff));
  }
  if (Number.isSafeInteger(min)) min += modulo(residue - (min % stride), stride);
  if (Number.isSafeInteger(max)) max -= modulo((max % stride) - residue, stride);

  if (Number.isSafeInteger(min) && Number.isSafeInteger(max) && Math.floor(min / WORD) === Math.floor(max / WORD)) {
    const shared = ~(2 ** (32 - Math.clz32(min ^ max)) - 1);
    zeros |= ~min & shared;
    ones |= min & shared;
  }
  if (min > max || (zeros & ones) !== 0) return NOTHING;
  return min === max && Number.isFinite(min)
    ? exactly(min)
    : { min: min + 0, max: max + 0, isWhole: true, stride, residue, zeros, ones };
}

/** No value at all, as in code that cannot run. */
const NOTHING: Integer = { min: Infinity, max: -Infinity, isWhole: true, stride: 1, residue: 0, zeros: 0, ones: 0 };

export function between(min: number, max: number): Integer {
  return whole(min, max);
}

export function ofWidth(bits: number, isSigned: boolean): Integer {
  return isSigned ? whole(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) : whole(0, 2 ** bits - 1);
}

export const ANY = real(-Infinity, Infinity);
export const INT32 = ofWidth(32, true);
export const UINT32 = ofWidth(32, false);

/** The lowest bit that is set among the low 32, as a number, or 2^32 if there is none. */
function lowestBit(value: number): number {
  return (value & -value) >>> 0 || WORD;
}

/** Unlike `%`, never negative. */
export function modulo(value: number, modulus: number): number {
  const rest = value % modulus;
  return rest < 0 ? rest + modulus : rest + 0;
}

/** The greatest common divisor, or 1 where that cannot be worked out exactly. */
export function gcd(a: number, b: number): number {
  if (!Number.isSafeInteger(a) || !Number.isSafeInteger(b)) return 1;
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

export function bitLength(value: number): number {
  if (value < WORD) return value < 1 ? 0 : 32 - Math.clz32(value);
  return Number.isFinite(value) ? 32 + bitLength(value / WORD) : Infinity;
}

export function constantIn({ min, max }: Bounds): number | undefined {
  return min === max && Math.abs(min) <= Number.MAX_SAFE_INTEGER ? min : undefined;
}

export function isWithin(value: Bounds, bounds: Bounds): boolean {
  return value.min >= bounds.min && value.max <= bounds.max;
}

export function includes({ min, max, isWhole, stride, residue, zeros, ones }: Integer, value: number): boolean {
  if (!(value >= min && value <= max)) return false;
  if (!isWhole || stride === 0) return true;
  return modulo(value, stride) === residue && (value & zeros) === 0 && (~value & ones) === 0;
}

export function isMultipleOf({ isWhole, stride, residue }: Integer, divisor: number): boolean {
  return isWhole && stride % divisor === 0 && residue % divisor === 0;
}

export function union(a: Integer, b: Integer): Integer {
  const min = Math.min(a.min, b.min);
  const max = Math.max(a.max, b.max);
  if (!a.isWhole || !b.isWhole) return real(min, max);
  const stride = gcd(gcd(a.stride, b.stride), a.residue - b.residue);
  return whole(min, max, stride, a.residue, a.zeros & b.zeros, a.ones & b.ones);
}

/** Of no numbers, nothing is known. */
export function unionOf(numbers: readonly Integer[]): Integer {
  return numbers.length === 0 ? ANY : numbers.reduce(union);
}

/** Undefined where no number can be both. */
export function intersection(a: Integer, b: Integer): Integer | undefined {
  const min = Math.max(a.min, b.min);
  const max = Math.min(a.max, b.max);
  if (min > max) return undefined;
  if (!a.isWhole && !b.isWhole) return real(min, max);
  if (a.stride === 0 || b.stride === 0) return includes(a, min) && includes(b, min) ? exactly(min) : undefined;
  if ((a.residue - b.residue) % gcd(a.stride, b.stride) !== 0) return undefined;
  const { stride, residue } = a.stride > b.stride ? a : b;
  const both = whole(min, max, stride, residue, a.zeros | b.zeros, a.ones | b.ones);
  return both === NOTHING ? undefined : both;
}
