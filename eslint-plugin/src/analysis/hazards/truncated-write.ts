import { isDefined } from "../collections";
import { type Analysis, perFile } from "../file";
import { bitLength, type Bounds, isMultipleOf, isWithin } from "../integers/integer";
import type { Scalar } from "../knowledge/elements";
import { slotOf } from "../program/fields";
import { originOf } from "../program/reaching";
import { operationsOn } from "../program/same-spelling";
import { bodyOf, type Node, unwrap } from "../syntax/ast";
import { isTruncation, operationOf } from "../syntax/operations";
import { quoted } from "../syntax/quoted";
import { type FieldWrite, fieldWritesIn, isScaledBy } from "../values/numbers/field-writes";
import { isClock } from "../values/numbers/built-ins";
import { numberOf, numericOf } from "../values/numbers/constants";
import { declaredIntegerOf, scalarReadBy, spelledOut } from "../values/numbers/declared";
import { examplesOf, examplesOutside, mayReach } from "../values/numbers/examples";
import { integerOf, integerOfScalar } from "../values/numbers/integer-of";
import type { Hazard, RelatedPlace } from "./hazard";

export interface TruncatedWrite extends Hazard<
  "cut" | "nothingKept" | "tooWide" | "wrongSign" | "pastPeak" | "complement"
> {
  write: FieldWrite;
  /** A value that does not fit. */
  example: bigint;
}

interface Misfit {
  value: bigint;
  related?: RelatedPlace[];
}

export const truncatedWritesIn = perFile((file): TruncatedWrite[] => {
  const hazards = fieldWritesIn(file)
    .map(
      (write) =>
        pastPeak(file, write) ??
        (write.throws ? refusedWrite(file, write) : (cutWrite(file, write) ?? emptyWrite(file, write))),
    )
    .filter(isDefined);
  // A call of a helper is not reported beside the write in the helper that it leads to.
  const explained = new Set(hazards.flatMap(({ related = [] }) => related.map(({ node }) => node)));
  return hazards.filter(({ node }) => !explained.has(node));
});

function fits(value: bigint, { size }: Scalar, isSigned: boolean): boolean {
  return (isSigned ? BigInt.asIntN(size * 8, value) : BigInt.asUintN(size * 8, value)) === value;
}

function fitsEitherSign(value: bigint, scalar: Scalar): boolean {
  return fits(value, scalar, true) || fits(value, scalar, false);
}

function wholePart(value: number | bigint | undefined): bigint | undefined {
  if (typeof value !== "number") return value;
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : undefined;
}

/** A sample from -1 to 1 that is scaled by 32768, whose peak is one more than a signed field holds. */
function pastPeak(file: Analysis, write: FieldWrite): TruncatedWrite | undefined {
  const { node, value, scalar, basis, throws } = write;
  const peak = 2 ** (scalar.size * 8 - 1);
  if (scalar.kind !== "int" || scalar.size > 4 || !isScaledBy(file, value, peak)) return undefined;
  const { min, max } = integerOf(file, value);
  if (min >= 0 || max !== peak || examplesOf(file, value).at(-1)?.value !== peak) return undefined;
  const example = BigInt(peak);
  const witness = throws ? `${peak} throws a RangeError` : `${peak} is stored as ${-peak}`;
  const data = { ...sizesOf(file, write, example), limit: peak - 1 };
  return { kind: "pastPeak", node, basis, label: "peak wraps", witness, data, write, example };
}

/** A writer that keeps the low bits, given a value that never fits. */
function cutWrite(file: Analysis, write: FieldWrite): TruncatedWrite | undefined {
  const { value, scalar, basis } = write;
  const example = wholePart(numericOf(file, value) ?? alwaysTooLarge(file, value, scalar));
  if (example === undefined || fitsEitherSign(example, scalar) || isLowPartOnPurpose(file, value)) return undefined;
  // 0xffff8000 is how a negative number is spelt as a word.
  if (example >> 31n === 1n && fits(BigInt.asIntN(32, example), scalar, true)) return undefined;
  const stored = BigInt[scalar.kind === "int" ? "asIntN" : "asUintN"](scalar.size * 8, example);
  const witness = write.isThroughHelper
    ? `the low bits of ${example} are ${stored}`
    : `${example} is stored as ${stored}`;
  return {
    kind: "cut",
    node: write.node,
    basis,
    label: "value cut",
    witness,
    data: sizesOf(file, write, example),
    write,
    example,
  };
}

/** `bytes[0] = n << 8`, of which the field keeps only zeros. */
function emptyWrite(file: Analysis, write: FieldWrite): TruncatedWrite | undefined {
  const { node, value, scalar, basis } = write;
  const operator = operationOf(unwrap(value))?.operator;
  const known = operator === "<<" || operator === "&" ? declaredIntegerOf(file, value) : undefined;
  if (!known || known.stride === 0 || scalar.size >= 4 || !isMultipleOf(known, 2 ** (scalar.size * 8)))
    return undefined;
  const example = BigInt(known.stride);
  const witness = `${example} is stored as 0`;
  return {
    kind: "nothingKept",
    node,
    basis,
    label: "always 0",
    witness,
    data: sizesOf(file, write, example),
    write,
    example,
  };
}

function alwaysTooLarge(file: Analysis, value: Node, { size }: Scalar): number | undefined {
  const { min, max } = integerOf(file, value);
  if (min >= 2 ** (size * 8) && min < max) return min;
  // A narrower field takes the time as a seed or a tick.
  return size === 4 && isClock(file, spelledOut(file, value)) && max > 2 ** 32
    ? examplesOf(file, value)[0]?.value
    : undefined;
}

/** The low part of a split, of which a shift or a division takes the rest, or the complement of a value that fits. */
function isLowPartOnPurpose(file: Analysis, wrapped: Node): boolean {
  const value = unwrap(wrapped);
  if (value.type === "UnaryExpression" && value.operator === "~") return true;
  const step = operationOf(value);
  const isLater = step !== undefined && dividesBy(file, step.operator, step.right) > 1;
  const divisor = isLater ? dividesBy(file, step.operator, step.right) : 1;
  return operationsOn(file, isLater ? step.left : value).some(
    ({ operator, other }) => dividesBy(file, operator, other) >= divisor * 256,
  );
}

function dividesBy(file: Analysis, operator: string, amount: Node): number {
  if (operator === ">>" || operator === ">>>") return 2 ** (numberOf(file, amount) ?? Infinity);
  const divisor = operator === "/" ? (numberOf(file, amount) ?? 0) : 0;
  return Number.isInteger(Math.log2(divisor)) ? divisor : 0;
}

/** A writer that throws, given a value that can be out of its range. */
function refusedWrite(file: Analysis, write: FieldWrite): TruncatedWrite | undefined {
  const { value, scalar } = write;
  const isSigned = scalar.kind === "int";
  const known = integerOf(file, value);
  if (scalar.size < 8 && isWithin(known, integerOfScalar(scalar))) return undefined;
  const complement = complementMisfit(file, write, known);
  const misfit = statedMisfit(file, write) ?? complement ?? misfitOfOtherSign(file, write, known);
  if (!misfit) return undefined;
  const { value: example, related } = misfit;
  const kind = complement ? "complement" : fits(example, scalar, !isSigned) ? "wrongSign" : "tooWide";
  return {
    kind,
    node: write.node,
    basis: write.basis,
    label: "write throws",
    witness: `${example} throws a RangeError`,
    related,
    data: {
      ...sizesOf(file, write, example),
      sign: isSigned ? "signed" : "unsigned",
      other: isSigned ? "unsigned" : "signed",
    },
    write,
    example,
  };
}

function statedMisfit(file: Analysis, { value, scalar }: FieldWrite): Misfit | undefined {
  const isRefused = (each: bigint | undefined): each is bigint =>
    each !== undefined && !fits(each, scalar, scalar.kind === "int");
  const constant = wholePart(numericOf(file, value));
  if (constant !== undefined) return isRefused(constant) ? { value: constant } : undefined;
  const example = examplesOutside(file, value, integerOfScalar(scalar)).findLast((each) =>
    isRefused(wholePart(each.value)),
  );
  const call = example?.inputs.find((input) => input.call)?.call;
  const related = call && [{ node: call, role: "This call leads to that value." }];
  return example && { value: wholePart(example.value) ?? 0n, related };
}

/** The complement of a sum or a byte is negative, which no unsigned writer takes. That of a word is no-shift-overflow's. */
function complementMisfit(file: Analysis, { value, scalar }: FieldWrite, known: Bounds): Misfit | undefined {
  const origin = originOf(file, value);
  const isComplement = origin.type === "UnaryExpression" && origin.operator === "~" && !isTruncation(origin);
  if (scalar.kind === "int" || scalar.size >= 4 || !isComplement) return undefined;
  return known.min < 0 ? { value: BigInt(Math.min(known.max, -1)) } : undefined;
}

/** A whole field of one sign, from a read or a conversion, for the writer of the other. */
function misfitOfOtherSign(file: Analysis, { value, scalar, node }: FieldWrite, known: Bounds): Misfit | undefined {
  const isSigned = scalar.kind === "int";
  const range = integerOfScalar({ ...scalar, kind: isSigned ? "uint" : "int" });
  // `Math.floor(Math.random() * 0xffffffff)` stops one short.
  const fillsRange = known.min === range.min && (known.max === range.max || known.max === range.max - 1);
  if (!fillsRange || isFilledElsewhere(file, value)) return undefined;
  const origin = spelledOut(file, value);
  // Where bit operators turn an unsigned value negative, no-shift-overflow says so.
  if (!isSigned && !scalarReadBy(file, origin) && !flipsTopBit(file, origin)) return undefined;
  const example = isSigned ? 2 ** (scalar.size * 8 - 1) : -1;
  return mayReach(file, node, new Map([[value, example]])) ? { value: BigInt(example) } : undefined;
}

function flipsTopBit(file: Analysis, node: Node): boolean {
  const operation = operationOf(node);
  return operation?.operator === "^" && ((numberOf(file, operation.right) ?? 0) | 0) < 0;
}

/** A field that one function reads and another writes back is consistent-field-type's. */
function isFilledElsewhere(file: Analysis, value: Node): boolean {
  const isRead = (stored: Node | undefined): boolean =>
    stored !== undefined && bodyOf(stored) !== bodyOf(value) && scalarReadBy(file, unwrap(stored)) !== undefined;
  return slotOf(file, value)?.writes.some((write) => isRead(write.value)) === true;
}

function sizesOf(file: Analysis, { value, scalar }: FieldWrite, example: bigint): Record<string, string | number> {
  const needed = example < 0n ? bitLength(Number(~example)) + 1 : example.toString(2).length;
  return { value: quoted(file, value), needed, bits: scalar.size * 8 };
}
