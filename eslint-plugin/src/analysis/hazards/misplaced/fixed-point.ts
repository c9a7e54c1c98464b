import { numberGiven } from "../../facts/evaluate";
import { isData } from "../../facts/lanes";
import { fieldReadBy, type Packing, packingOf } from "../../facts/packing";
import { bytesAfter } from "../../facts/places";
import { isSame } from "../../graph/equality";
import { callOf, consumersOf, ownStepOf } from "../../graph/match";
import { functionNamesOf, namesOf, textOf } from "../../graph/names";
import { exponentOf } from "../../graph/operators";
import type { Access, Operation } from "../../graph/values";
import { ALL_ONES, saysChannels, saysFixedPoint } from "../../knowledge/hints/placement";
import { type MisplacedByte, withConstant } from "./misplaced-byte";

// The fraction of a fixed-point number, divided by something other than its number of values.

/** With fewer bits, every small divisor is close to the right one. */
const MIN_FRACTION = 4;

/** The fractions that a float adds to 1. */
const MANTISSA_WIDTHS = [10, 23, 52];

export function wrongScale(operation: Operation): MisplacedByte | undefined {
  const step = operation.operator === "/" || operation.operator === "*" ? ownStepOf(operation) : undefined;
  const scale = step && (step.operator === "/" ? step.amount : 1 / step.amount);
  if (!step || !scale || !Number.isInteger(scale) || scale < 2) return undefined;
  const whole = consumersOf(operation).find(({ operator }) => operator === "+")?.other;
  const fraction = packingOf(step.operand);
  const bits = whole ? fractionBits(fraction, packingOf(whole), scale) : namedFractionBits(operation, fraction, scale);
  const actual = bits && numberGiven(operation, [[step.operand, 2 ** (bits - 1)]]);
  if (!bits || actual === undefined) return undefined;
  const meant = 2 ** bits;
  return {
    kind: "scale",
    node: step.otherNode,
    witness: `the fraction ${meant / 2} gives ${actual}, not 0.5`,
    data: { bits, meant, actual: scale, operand: textOf(operation, step.operandNode) },
    correction: withConstant(step, step.operator === "/" ? meant : 1 / meant),
  };
}

/** The width of a fraction that is added to the whole part beside it, where the scale is a slip for that width. */
function fractionBits(fraction: Packing, whole: Packing, scale: number): number | undefined {
  const { lanes, constant, width, isTiled } = fraction;
  const isUntypedByte = width === Infinity && lanes.length === 1 && scale === 0xff;
  const isUnsigned = constant === 0n && lanes[0]?.to === 0 && lanes.every(({ signTo }) => signTo === 0);
  const bits = isUntypedByte ? 8 : width;
  if (!isUnsigned || !(isTiled || isUntypedByte) || !isSlipFor(scale, bits)) return undefined;
  if (whole.lanes.length === 0) return whole.constant === 1n && MANTISSA_WIDTHS.includes(bits) ? bits : undefined;
  const isChannel = namesOf(accessOf(fraction)?.memory ?? whole.value).some(saysChannels);
  return !isChannel && areOneNumber(whole, fraction, bits) ? bits : undefined;
}

/** Off by one, by one bit or by whole bytes, or the count of bits itself, or `2 ^ 16`, which is no power. */
function isSlipFor(scale: number, bits: number): boolean {
  const exponent = exponentOf(scale);
  if (bits < MIN_FRACTION || exponent === bits) return false;
  if (exponent === undefined) return Math.abs(scale - 2 ** bits) === 1 || (bits >= 16 && scale === (2 ^ bits));
  return scale === bits || Math.abs(exponent - bits) === 1 || exponent % 8 === 0;
}

function accessOf(packing: Packing): Access | undefined {
  return packing.lanes.length === 1 ? packing.lanes[0]?.source.access : fieldReadBy(packing);
}

/** Two parts of one word, adjacent fields, or two calls on one reader that keeps its own position. */
function areOneNumber(whole: Packing, fraction: Packing, bits: number): boolean {
  const [high, low] = [whole.lanes[0], fraction.lanes[0]];
  if (!high || !low || high.to !== 0) return false;
  if (high.source.key === low.source.key) return high.from === low.from + bits;
  const [first, second] = [accessOf(whole), accessOf(fraction)];
  const gap = first && second && bytesAfter(second, first);
  if (first && second && gap !== undefined) return gap === first.size || gap === -second.size;
  const [one, other] = [high, low]
    .map(({ source }) => callOf(source.value))
    .map((call) => call?.args.length === 0 && call.receiver);
  return isData(high) && isData(low) && !!one && !!other && isSame(one, other);
}

/** `word / 65535` in a function that is named for fixed point. A value no wider than the scale is being normalised. */
function namedFractionBits(quotient: Operation, { width, lanes }: Packing, scale: number): number | undefined {
  const bits = ALL_ONES.get(scale) ?? Infinity;
  const isWiderField = width > bits && width < Infinity && lanes.every(isData);
  return isWiderField && functionNamesOf(quotient).some(saysFixedPoint) ? bits : undefined;
}
