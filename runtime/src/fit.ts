import { describe, typeTag } from "./describe.js";
import type { Signedness } from "./scalars/odd-widths.js";

// Scalar writes wrap, as DataView does. Cursors and records refuse what does not fit, through these checks.

export function checkCount(count: number, what: string, least = 0): number {
  if (Number.isSafeInteger(count) && count >= least) return count;
  throw new RangeError(`${what} must be an integer of at least ${least}, not ${describe(count)}`);
}

function misfit(value: number | bigint, bits: number, signedness: Signedness): RangeError {
  return new RangeError(`${describe(value)} does not fit in ${bits} ${signedness} ${bits === 1 ? "bit" : "bits"}`);
}

function checkNumber(value: unknown): number {
  if (typeof value === "number") return value;
  throw new TypeError(`Expected a number, not ${describe(value)}`);
}

export function checkInteger(value: number, bits: number, signedness: Signedness): number {
  if (!Number.isSafeInteger(checkNumber(value))) throw new RangeError(`${value} is not a safe integer`);
  const valueBits = signedness === "signed" ? bits - 1 : bits;
  // A shift is several times faster than `**`, so two of them make the power.
  const limit = valueBits > 53 ? Infinity : (1 << (valueBits >> 1)) * (1 << (valueBits - (valueBits >> 1)));
  if (value >= limit || value < (signedness === "signed" ? -limit : 0)) throw misfit(value, bits, signedness);
  return value;
}

export function checkBigInteger(value: bigint, bits: number, signedness: Signedness): bigint {
  if (typeof value !== "bigint") throw new TypeError(`Expected a bigint, not ${describe(value)}`);
  const wrapped = signedness === "signed" ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
  if (wrapped !== value) throw misfit(value, bits, signedness);
  return value;
}

/** Rounding is what a float is for, so only a finite value that would turn infinite is refused. */
export function checkFloat(value: number, bits: number): number {
  const magnitude = Math.abs(checkNumber(value));
  const overflows = bits === 16 ? magnitude >= 65520 : bits === 32 && Math.fround(magnitude) === Infinity;
  if (overflows && magnitude !== Infinity) throw new RangeError(`${value} does not fit in a ${bits}-bit float`);
  return value;
}

export function checkBytes(value: Uint8Array): Uint8Array {
  if (typeTag(value) === "Uint8Array") return value;
  throw new TypeError(`Expected a Uint8Array, not ${describe(value)}`);
}
