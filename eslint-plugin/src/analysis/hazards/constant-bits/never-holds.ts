import { bitsAsMade, readBehind } from "../../facts/range";
import { operationOf, sidesOf, type Step, stepOf, stepsOn } from "../../graph/match";
import { textOf } from "../../graph/names";
import { COMPARISONS, EQUALITIES, exponentOf, ORDERINGS } from "../../graph/operators";
import { ownConstantOf } from "../../graph/plain";
import type { Operation } from "../../graph/values";
import { constantIn, includes, INT32, type Integer, ofWidth, UINT32 } from "../../integers/integer";
import { hexOf } from "../../numerals";
import type { Hazard } from "../hazard";

// A comparison with a constant that the width, the sign or the mask of its operand rules out.

export interface NeverHolds extends Hazard<"signedNeverEquals" | "unsignedNeverEquals" | "neverEquals"> {
  side: Step;
  known: Integer;
  /** The nearest value for which the comparison would hold. */
  constant: number;
  /** Set where the two have the same bits at this width, and differ only in sign. */
  width?: number;
  isCase: boolean;
}

export function neverHolds(comparison: Operation): NeverHolds | undefined {
  const side = COMPARISONS.has(comparison.operator) && mayBeOfBits(comparison) ? stepOf(comparison) : undefined;
  if (!side) return undefined;
  const { operator, operand, amount } = side;
  const constant = operator === ">" ? amount + 1 : amount;
  const known = bitsAsMade(operand);
  if (!known.isWhole || constantIn(known) !== undefined || !Number.isSafeInteger(constant)) return undefined;
  if (includes(known, constant) || isOfNegativeWord(side)) return undefined;
  // A test of order that fails by a margin, or for a sign, is a mistake. Any other is a check of a range, made to be safe.
  const isMistake =
    EQUALITIES.has(operator) || exceedsMask(side, known, constant) || testsSignAsTopBit(side, known, constant);
  const width = signWidth(known, constant);
  return isMistake && !(width && comparesBothWays(side, width)) ? describe(side, known, constant, width) : undefined;
}

/** A constant, or the type of a read, may cost the parse of another file. Most comparisons are settled without. */
function mayBeOfBits(comparison: Operation): boolean {
  return sidesOf(comparison).some(({ operand, other }) => {
    const constant = ownConstantOf(other);
    if (!constant)
      return other.kind === "input" && !other.parameter && operand.kind !== "input" && bitsAsMade(operand).isWhole;
    const fitsEveryType = Number(constant.value) >= 0 && Number(constant.value) < 127;
    return !Number.isNaN(Number(constant.value)) && (!fitsEveryType || operationOf(operand) !== undefined);
  });
}

/** A word that a bit operator turned negative is no-shift-overflow's. */
function isOfNegativeWord({ operand, amount }: Step): boolean {
  return amount > INT32.max && amount <= UINT32.max && operationOf(operand) !== undefined;
}

/** `(x & 0x0f) > 0x10`. */
function exceedsMask({ operator, operand }: Step, known: Integer, least: number): boolean {
  return operator.startsWith(">") && operationOf(operand, "&") !== undefined && least > known.max + 1;
}

/** `view.getInt8(0) >= 0x80`, unless it checks a range or takes 256 off, which are right for either sign. */
function testsSignAsTopBit({ operator, operand, operation }: Step, known: Integer, least: number): boolean {
  if (!operator.startsWith(">") || known.min !== -least || (exponentOf(least) ?? 0) < 7 || !readBehind(operand))
    return false;
  return !stepsOn(operand, operation.at.body).some((other) =>
    ORDERINGS.has(other.operator) ? other.amount < 0 : other.operator === "-" && other.amount === 2 * least,
  );
}

function signWidth(known: Integer, constant: number): number | undefined {
  const width = Math.log2(known.max - known.min + 1);
  const isWholeType = width % 8 === 0 && (known.min === 0 || known.min === -known.max - 1);
  return isWholeType && includes(ofWidth(width, known.min === 0), constant) ? width : undefined;
}

/** `b === -1 || b === 255` is written to work with either sign. */
function comparesBothWays({ operand, amount, operation }: Step, width: number): boolean {
  const twin = amount - Math.sign(amount) * 2 ** width;
  return stepsOn(operand, operation.at.body).some((other) => EQUALITIES.has(other.operator) && other.amount === twin);
}

function describe(side: Step, known: Integer, constant: number, width: number | undefined): NeverHolds {
  const { operation, operator, operand, operandNode, otherNode } = side;
  // The value of a switch stands before its cases.
  const isCase = operandNode.range[1] <= operation.node.range[0];
  const verdict = isCase ? "This case never matches" : `This is always ${String(operator === "!==")}`;
  const data = { verdict, value: textOf(operation, operandNode), constant: textOf(operation, otherNode) };
  const node = isCase ? otherNode : operation.node;
  const shared = { node, label: "never equal", data, side, known, constant, width, isCase, restsOn: [operand.node] };
  if (width === undefined) return { ...shared, kind: "neverEquals", witness: describeValues(known) };
  const seen = constant - Math.sign(constant) * 2 ** width;
  const witness = `the bits ${hexOf(Math.max(seen, constant))} read as ${seen}, not ${constant}`;
  return { ...shared, kind: constant < 0 ? "unsignedNeverEquals" : "signedNeverEquals", witness };
}

function describeValues({ min, max, stride, zeros, ones }: Integer): string {
  if (max - min === stride) return `it is ${hexOf(min)} or ${hexOf(max)}`;
  if (ones !== 0 && min < 0) return `it always has the bits ${hexOf(ones >>> 0)}`;
  const isRun = stride === 1 && ones === 0 && (min < 0 || (~zeros & (~zeros + 1)) === 0);
  return isRun ? `it is from ${min} to ${max}` : `it can only have the bits ${hexOf(~zeros >>> 0)}`;
}
