import { isDefined } from "../collections";
import { perFile } from "../file";
import { mayReach } from "../facts/evaluate";
import { examplesAt, examplesOutside } from "../facts/examples";
import { type FieldWrite, fieldWritesIn } from "../facts/field-writes";
import { bitsAsMade, rangeAt, rangeOfScalar, readBehind } from "../facts/range";
import { consumersOf, operationOf, operationsOn, type Side, stepOf, unaryOf } from "../graph/match";
import { textOf } from "../graph/names";
import { toBigInt } from "../graph/operators";
import { numberOf, numericOf, plain } from "../graph/plain";
import type { Value } from "../graph/values";
import { bitLength, isMultipleOf, isWithin } from "../integers/integer";
import type { Scalar } from "../knowledge/elements";
import type { Hazard } from "./hazard";

// A value that is known not to fit the field that it is written to. A value of which nothing is known is missed.

type Kind = "cut" | "nothingKept" | "tooWide" | "wrongSign" | "pastPeak" | "complement";

export interface TruncatedWrite extends Hazard<Kind> {
  write: FieldWrite;
  /** A value that does not fit. */
  example: bigint;
}

const LABELS: Partial<Record<Kind, string>> = { cut: "value cut", nothingKept: "always 0", pastPeak: "peak wraps" };

export const truncatedWritesIn = perFile((file): TruncatedWrite[] => {
  const hazards = fieldWritesIn(file)
    .map((write) => pastPeak(write) ?? (write.throws ? refusedWrite(write) : (cutWrite(write) ?? emptyWrite(write))))
    .filter(isDefined);
  // A call of a helper is not reported beside the write in the helper that it leads to.
  const explained = new Set(hazards.flatMap(({ related = [] }) => related.map(({ node }) => node)));
  return hazards.filter(({ node }) => !explained.has(node));
});

function describe(kind: Kind, write: FieldWrite, example: bigint, outcome: string): TruncatedWrite {
  const { node, scalar, valueNode, throws } = write;
  const [sign, other] = scalar.kind === "int" ? ["signed", "unsigned"] : ["unsigned", "signed"];
  const needed = example < 0n ? bitLength(Number(~example)) + 1 : example.toString(2).length;
  const data = {
    value: textOf(write, valueNode),
    needed,
    bits: scalar.size * 8,
    limit: String(example - 1n),
    sign,
    other,
  };
  const witness = throws ? `${example} throws a RangeError` : outcome;
  return { kind, node, label: LABELS[kind] ?? "write throws", witness, data, write, example };
}

function kept(value: bigint, { size }: Scalar, isSigned: boolean): bigint {
  return isSigned ? BigInt.asIntN(size * 8, value) : BigInt.asUintN(size * 8, value);
}

function fits(value: bigint, scalar: Scalar, isSigned: boolean): boolean {
  return kept(value, scalar, isSigned) === value;
}

/** A sample from -1 to 1 that is scaled by 32768, whose peak is one more than a signed field holds. */
function pastPeak(write: FieldWrite): TruncatedWrite | undefined {
  const { value, scalar, at } = write;
  const peak = 2 ** (scalar.size * 8 - 1);
  const product = unaryOf(value, "round", "floor", "ceil", "trunc")?.operand ?? value;
  if (scalar.kind !== "int" || stepOf(product, "*")?.amount !== peak) return undefined;
  const { min, max } = rangeAt(value, at);
  const reachesPeak = min < 0 && max === peak && examplesAt(value, at).at(-1)?.value === peak;
  return reachesPeak ? describe("pastPeak", write, BigInt(peak), `${peak} is stored as ${-peak}`) : undefined;
}

/** A writer that keeps the low bits, given a value that never fits. */
function cutWrite(write: FieldWrite): TruncatedWrite | undefined {
  const { value, scalar, isThroughHelper } = write;
  const least = numericOf(value) ?? leastIfTooLarge(write);
  const example = least === undefined ? 0n : toBigInt(least);
  // 0xffff8000 is how a negative number is spelt as a word.
  const asSigned = example >> 31n === 1n ? BigInt.asIntN(32, example) : example;
  if (fits(example, scalar, false) || fits(asSigned, scalar, true) || isLowPartOnPurpose(value, write))
    return undefined;
  const stored = kept(example, scalar, scalar.kind === "int");
  const outcome = isThroughHelper ? `the low bits of ${example} are ${stored}` : `${example} is stored as ${stored}`;
  return describe("cut", write, example, outcome);
}

function leastIfTooLarge({ value, scalar: { size }, at }: FieldWrite): number | undefined {
  const { min, max } = rangeAt(value, at);
  return min >= 2 ** (size * 8) && min < max ? min : undefined;
}

/** The low part of a split, of which a shift or a division takes the rest, or the complement of a value that fits. */
function isLowPartOnPurpose(value: Value, { at }: FieldWrite): boolean {
  const made = operationOf(value);
  if (made?.operator === "^" && numberOf(made.right) === -1) return true;
  const divisor = made ? divisorOf({ operator: made.operator, other: made.right }) : 0;
  const whole = made && divisor > 1 ? made.left : value;
  const others = [...operationsOn(whole, at.body), ...consumersOf(whole)];
  return others.some((side) => side.isLeft && divisorOf(side) >= Math.max(divisor, 1) * 256);
}

function divisorOf({ operator, other }: Pick<Side, "operator" | "other">): number {
  if (operator === ">>" || operator === ">>>") return 2 ** (numberOf(other) ?? Infinity);
  const divisor = operator === "/" ? (numberOf(other) ?? 0) : 0;
  return Number.isInteger(Math.log2(divisor)) ? divisor : 0;
}

/** `bytes[0] = n << 8`, of which the field keeps only zeros. */
function emptyWrite(write: FieldWrite): TruncatedWrite | undefined {
  const known = bitsAsMade(write.value);
  const keepsOnlyZeros =
    known.stride !== 0 && write.scalar.size < 4 && isMultipleOf(known, 2 ** (write.scalar.size * 8));
  return keepsOnlyZeros
    ? describe("nothingKept", write, BigInt(known.stride), `${known.stride} is stored as 0`)
    : undefined;
}

/** A writer that throws, given a value that can be out of its range. */
function refusedWrite(write: FieldWrite): TruncatedWrite | undefined {
  const { value, scalar, at } = write;
  if (scalar.size < 8 && isWithin(rangeAt(value, at), rangeOfScalar(scalar))) return undefined;
  const complement = negativeComplement(write);
  if (complement !== undefined) return describe("complement", write, complement, "");
  const stated = statedMisfit(write);
  const example = stated?.example ?? misfitOfOtherSign(write);
  if (example === undefined) return undefined;
  const kind = fits(example, scalar, scalar.kind !== "int") ? "wrongSign" : "tooWide";
  return { ...describe(kind, write, example, ""), related: stated?.related };
}

/** The complement of a sum or a byte is negative, which no unsigned writer takes. That of a word is no-shift-overflow's. */
function negativeComplement({ value, scalar, at }: FieldWrite): bigint | undefined {
  const { min, max } = rangeAt(value, at);
  const isRefused = scalar.kind === "uint" && scalar.size < 4 && stepOf(value, "^")?.amount === -1 && min < 0;
  return isRefused ? BigInt(Math.min(max, -1)) : undefined;
}

/** A constant, or a value that the file provides for. */
function statedMisfit({ value, scalar, at }: FieldWrite): Pick<TruncatedWrite, "example" | "related"> | undefined {
  const isRefused = (each: number | bigint): boolean => !fits(toBigInt(each), scalar, scalar.kind === "int");
  const constant = numericOf(value);
  if (constant !== undefined) return isRefused(constant) ? { example: toBigInt(constant) } : undefined;
  const found = examplesOutside(value, at, rangeOfScalar(scalar)).findLast((each) => isRefused(each.value));
  const call = found?.settings.find((setting) => setting.call)?.call;
  const related = call && [{ node: call.node, role: "This call leads to that value." }];
  return found && { example: toBigInt(found.value), related };
}

/** A whole field of one sign, from a read or a conversion, for the writer of the other. */
function misfitOfOtherSign({ value, scalar, at }: FieldWrite): bigint | undefined {
  const isSigned = scalar.kind === "int";
  const known = rangeAt(value, at);
  const other = rangeOfScalar({ ...scalar, kind: isSigned ? "uint" : "int" });
  // `Math.floor(Math.random() * 0xffffffff)` stops one short.
  const fillsOtherRange = known.min === other.min && known.max <= other.max && known.max >= other.max - 1;
  // A field that one function reads and another writes back is consistent-field-type's.
  const source = plain(value);
  if (!fillsOtherRange || (source.kind === "input" && source.object && readBehind(source))) return undefined;
  // Where bit operators turn an unsigned value negative, no-shift-overflow says so.
  const flipsTopBit = ((stepOf(value, "^")?.amount ?? 0) | 0) < 0;
  if (!isSigned && !readBehind(value) && !flipsTopBit) return undefined;
  const example = isSigned ? 2 ** (scalar.size * 8 - 1) : -1;
  return mayReach(at, [[value, example]]) ? BigInt(example) : undefined;
}
