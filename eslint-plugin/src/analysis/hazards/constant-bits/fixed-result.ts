import { only } from "../../collections";
import { numberGiven } from "../../facts/evaluate";
import { listFilledBy } from "../../facts/flow";
import { type Lane, topOf } from "../../facts/lanes";
import { packingAt } from "../../facts/packing";
import { bitsAsMade } from "../../facts/range";
import { bytesApart } from "../../facts/sources";
import { isBigInt } from "../../graph/kinds/storage";
import {
  isOnlyTested,
  operationsOn,
  ownStepOf,
  realUsesOf,
  soleConsumerOf,
  type Step,
  stepOf,
} from "../../graph/match";
import { textOf } from "../../graph/names";
import { JOINS, SHIFTS } from "../../graph/operators";
import { ownNumberOf } from "../../graph/plain";
import type { Operation } from "../../graph/values";
import { ANY, bitLength, constantIn, exactly, type Integer } from "../../integers/integer";
import { operate } from "../../integers/operators";
import { ALL_ONES } from "../../knowledge/hints/placement";
import { hexOf } from "../../numerals";
import type { Hazard } from "../hazard";

// A bit operator whose result is the same whatever it is given. Only masks, shifts and the types of reads count: code
// that is constant because of a guard or a caller is general code.

export interface AlwaysZero extends Hazard<"maskedAway" | "shiftedAway"> {
  step: Step;
  /** What is known of the operand. */
  known: Integer;
}

const MOVES_OR_MASKS = ["&", ...SHIFTS];

/** A mask or shift that leaves nothing of a value which could have been something. */
export function alwaysZero(operation: Operation): AlwaysZero | undefined {
  const step = MOVES_OR_MASKS.includes(operation.operator) ? stepOf(operation) : undefined;
  if (!step?.amount || constantIn(bitsAsMade(operation)) !== 0) return undefined;
  const { operator, operand, operandNode, amount } = step;
  const known = bitsAsMade(operand);
  if (constantIn(known) !== undefined || isGeneralCode(step)) return undefined;
  const fullest = known.max > 0 ? known.max : known.min;
  const isMask = operator === "&";
  return {
    kind: isMask ? "maskedAway" : "shiftedAway",
    node: operation.node,
    restsOn: [operation.left.node, operation.right.node, stepOf(operand)?.other.node ?? operand.node],
    label: "always 0",
    witness: `\`${hexOf(fullest)} ${operator} ${isMask ? hexOf(amount) : amount}\` gives 0`,
    data: { value: textOf(operation, operandNode), bits: describeBits(known) },
    step,
    known,
  };
}

function describeBits({ zeros, max }: Integer): string {
  const lowest = zeros === -1 ? 32 : bitLength((~zeros & (zeros + 1)) >>> 0) - 1;
  const highest = Math.max(bitLength(~zeros >>> 0), Number.isFinite(max) ? bitLength(max) : 0) - 1;
  return lowest === highest ? `bit ${lowest}` : `bits ${lowest} to ${highest}`;
}

/** Whether the step would make sense for a wider value, which general code may well be written for. */
function isGeneralCode(step: Step): boolean {
  const { operator, operand, amount } = step;
  const inner = stepOf(operand, ...MOVES_OR_MASKS);
  // Two shifts of 16 are a way to write one of 32, and a split may shift one variable again and again.
  if (inner?.operator === operator && operator !== "&") return true;
  if (inner && undoes(inner, step) && amount !== 2 ** 31) return false;
  const testsClearedBit = operator === "&" && amount < bitsAsMade(operand).max;
  // An emulator sets its sign flag in one way after every instruction.
  const testsSign = operator === "&" && amount === 2 ** 31;
  return testsClearedBit || testsSign || isPartOfSplit(step, inner);
}

/** Whether a mask or shift gives 0 after another, whatever that one was applied to. */
function undoes(inner: Step, { operator, amount, operation }: Step): boolean {
  const isWide = isBigInt(operation);
  const first = operate(inner.operator, ANY, exactly(inner.amount), isWide);
  // To mask off the rest of a value that is already narrow is to clear it on purpose.
  const clearsOneFlag = inner.operator === "&" && operator === "&" && inner.amount < 0;
  return (
    !clearsOneFlag &&
    constantIn(operate(operator, first, exactly(amount), isWide)) === 0 &&
    !isWidening(inner, operator)
  );
}

/** `n & 0xffff`, from which the parts of a wider field are then taken. */
function isWidening({ operator, amount }: Step, next: string): boolean {
  return operator === "&" && next !== "<<" && ALL_ONES.has(amount);
}

/** A narrow value that is spread over a wide field, or has its bytes swapped in one, rightly has parts that are 0. */
function isPartOfSplit(step: Step, inner: Step | undefined): boolean {
  let last = step;
  for (let next = stepAfter(step); next; next = stepAfter(next)) last = next;
  const uses = realUsesOf(last.operation);
  if (uses.some((use) => use.role === "argument" || listFilledBy(use))) return true;
  const isJoined = uses.some(({ by }) => by?.kind === "operation" && JOINS.has(by.operator));
  const part = inner && SHIFTS.has(inner.operator) ? inner : step;
  const takesOtherPart = operationsOn(part.operand, step.operation.at.body).some(
    ({ operation, operator }) => operation !== part.operation && MOVES_OR_MASKS.includes(operator),
  );
  return isJoined && takesOtherPart;
}

function stepAfter({ operation }: Step): Step | undefined {
  return stepOf(soleConsumerOf(operation)?.operation, ...MOVES_OR_MASKS);
}

/** `hi << 8 & lo`, whose operands have no bit in common, where `|` was meant. */
export function nothingShared(operation: Operation): Hazard<"nothingShared"> | undefined {
  const { operator, left, right, at, node } = operation;
  const sides = [left, right];
  if (operator !== "&" || !sides.some((side) => ownStepOf(side, "<<"))) return undefined;
  const [first, second] = sides.map((side) => only(packingAt(side, at).lanes));
  if (!first || !second) return undefined;
  const [low, high] = first.to < second.to ? [first, second] : [second, first];
  const [a, b] = [2 ** first.to, 2 ** second.to];
  if (!areSideBySide(low, high) || (a & b) !== 0) return undefined;
  const witness = `\`${hexOf(a)} & ${hexOf(b)}\` gives 0`;
  return { kind: "nothingShared", node, restsOn: [left.node, right.node], label: "always 0", witness };
}

/** Untyped elements are taken for bytes where they are read from beside each other and placed a byte apart. */
function areSideBySide(low: Lane, high: Lane): boolean {
  if (topOf(low) !== Infinity) return topOf(low) === high.to && low.signTo === 0;
  return bytesApart(low.source, high.source) === 1 && high.to - low.to === 8;
}

/** `if (flags | MASK)`, where `&` was meant. */
export function alwaysTrue(operation: Operation): Hazard<"alwaysTrue"> | undefined {
  const step = operation.operator === "|" && isOnlyTested(operation) ? stepOf(operation) : undefined;
  const result =
    step && ownNumberOf(step.operand) === undefined ? numberGiven(operation, [[step.operand, 0]]) : undefined;
  if (!step || !result) return undefined;
  const witness = `\`0 | ${hexOf(step.amount)}\` gives ${result}`;
  return { kind: "alwaysTrue", node: operation.node, label: "always true", witness };
}
