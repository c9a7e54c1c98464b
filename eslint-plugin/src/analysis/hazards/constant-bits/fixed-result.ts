import { only } from "../../collections";
import type { Analysis } from "../../file";
import { ANY, bitLength, constantIn, exactly, type Integer } from "../../integers/integer";
import { operate } from "../../integers/operators";
import { hexOf } from "../../numerals";
import { type OperationOnValue, operationsOn } from "../../program/same-spelling";
import { consumerOf, contains, isCall, isCondition, isElement, type Node, unwrap } from "../../syntax/ast";
import {
  BITWISE,
  comparisonOf,
  isJoin,
  type Operation,
  operationOf,
  operationOn,
  shiftOf,
} from "../../syntax/operations";
import { quoted } from "../../syntax/quoted";
import { demandOf } from "../../uses/demand";
import { type Lane, topOf } from "../../values/bits/lanes";
import { packingOf } from "../../values/bits/packing";
import { bytesApart } from "../../values/bits/terms";
import { numberOf } from "../../values/numbers/constants";
import { declaredIntegerOf, spelledOut } from "../../values/numbers/declared";
import { valueGiven } from "../../values/numbers/examples";
import { isBigInt } from "../../values/numbers/integer-of";
import type { Hazard } from "../hazard";
import { misbracketing } from "../misbracketed";
import { shiftHazardsIn } from "../shift-hazards";
import { wideMasksIn } from "../wide-mask";

export interface AlwaysZero extends Hazard<"maskedAway" | "shiftedAway"> {
  operation: Operation;
  /** The operand that is not constant, and what is known of it. */
  value: Node;
  known: Integer;
  /** The mask or count. */
  amount: Node;
}

/** A mask or shift that leaves nothing of a value which could have been something. */
export function alwaysZero(file: Analysis, node: Node): AlwaysZero | undefined {
  const operation = operationOf(node);
  if (!operation || !movesOrMasks(operation.operator)) return undefined;
  const { operator, left, right } = operation;
  const isMask = operator === "&";
  const [value, amount] = isMask && numberOf(file, right) === undefined ? [right, left] : [left, right];
  const constant = numberOf(file, amount);
  if (!constant || numberOf(file, value) !== undefined) return undefined;
  const keepsPartOfAnyRead = isMask ? (constant & 0xff) !== 0 : operator === "<<" || constant < 8;
  if (keepsPartOfAnyRead && !isComputed(spelledOut(file, value))) return undefined;
  if (constantIn(declaredIntegerOf(file, node)) !== 0) return undefined;
  const known = declaredIntegerOf(file, value);
  if (constantIn(known) !== undefined || isHarmless(file, operation, value, constant)) return undefined;
  if (belongsToOtherRule(file, operation)) return undefined;

  const fullest = known.max > 0 ? known.max : known.min;
  const result = valueGiven(file, node, new Map([[value, fullest]])) ?? 0;
  return {
    kind: isMask ? "maskedAway" : "shiftedAway",
    node,
    basis: "proof",
    label: "always 0",
    witness: `\`${hexOf(fullest)} ${operator} ${isMask ? hexOf(constant) : constant}\` gives ${result}`,
    data: { value: quoted(file, value), bits: bitsOf(known) },
    operation,
    value,
    known,
    amount,
  };
}

function isComputed(value: Node): boolean {
  return operationOf(value) !== undefined || value.type === "UnaryExpression";
}

function belongsToOtherRule(file: Analysis, { node, left, right }: Operation): boolean {
  if (wideMasksIn(file).some((hazard) => hazard.node === node)) return true;
  const parts = [node, left, right, operationOf(unwrap(left))?.right ?? node];
  return shiftHazardsIn(file).some((hazard) => hazard.node === node) || parts.some((part) => misbracketing(file, part));
}

/** "bits 4 to 7". */
function bitsOf({ zeros, max }: Integer): string {
  const lowest = zeros === -1 ? 32 : bitLength((~zeros & (zeros + 1)) >>> 0) - 1;
  const highest = Math.max(bitLength(~zeros >>> 0), Number.isFinite(max) ? bitLength(max) : 0) - 1;
  return lowest === highest ? `bit ${lowest}` : `bits ${lowest} to ${highest}`;
}

function isHarmless(file: Analysis, { node, operator }: Operation, value: Node, amount: number): boolean {
  const { bits, uses } = demandOf(file, node);
  if (bits === 0 && uses.length > 0) return true;
  const inner = operationOf(unwrap(value));
  // Two shifts of 16 are a way to write one of 32.
  if (inner?.operator === operator && operator !== "&") return true;
  if (inner && undoes(file, inner, operator, amount)) return false;

  // What is left rests on the width of a value, and general code may well meet a narrow one.
  const origin = spelledOut(file, value);
  const isRunningStep = origin.type === "AssignmentExpression" && shiftOf(origin) !== undefined;
  const [whole, part] = inner && shiftOf(inner.node) ? [inner.left, inner.node] : [value, node];
  const testsClearedBit = operator === "&" && amount < declaredIntegerOf(file, value).max;
  const testsSign = operator === "&" && amount === 2 ** 31 && origin !== unwrap(value);
  return amount < 0 || testsSign || testsClearedBit || isRunningStep || isPartOfSplit(file, node, whole, part);
}

/** Whether a mask or shift gives 0 after another, whatever that one was applied to. */
function undoes(file: Analysis, inner: Operation, operator: string, amount: number): boolean {
  const isWide = isBigInt(file, inner.node);
  const constantOrAny = (side: Node): Integer =>
    numberOf(file, side) === undefined ? ANY : declaredIntegerOf(file, side);
  const first = operate(inner.operator, constantOrAny(inner.left), constantOrAny(inner.right), isWide);
  return constantIn(operate(operator, first, exactly(amount), isWide)) === 0;
}

/** A narrow value that is spread over a wide field, or has its bytes swapped in one, rightly has parts that are 0. */
function isPartOfSplit(file: Analysis, result: Node, whole: Node, part: Node): boolean {
  let outer = result;
  for (let step = operationOn(outer); step && movesOrMasks(step.operator); step = operationOn(outer)) outer = step.node;
  const user = consumerOf(outer);
  const isStored = user.type === "AssignmentExpression" && user.operator === "=" && isElement(unwrap(user.left));
  const takesOtherPart = ({ node, operator }: OperationOnValue): boolean => node !== part && movesOrMasks(operator);
  if (isStored || user.type === "ArrayExpression" || isCall(user)) return takesWholeBytes(file, outer);
  return isJoin(operationOn(outer)?.operator) && operationsOn(file, whole).some(takesOtherPart);
}

function movesOrMasks(operator: string): boolean {
  return BITWISE.has(operator) && !isJoin(operator);
}

function takesWholeBytes(file: Analysis, node: Node): boolean {
  const operation = operationOf(unwrap(node));
  if (!operation) return true;
  const amount = numberOf(file, operation.right) ?? 0;
  const bits = operation.operator === "&" ? bitLength(amount) : amount;
  return bits % 8 === 0 && takesWholeBytes(file, operation.left);
}

/** `hi << 8 & lo`, whose operands have no bit in common, where `|` was meant. */
export function nothingShared(file: Analysis, node: Node): Hazard<"nothingShared"> | undefined {
  if (node.type !== "BinaryExpression" || node.operator !== "&") return undefined;
  const sides = [node.left, node.right];
  const isShifted = (side: Node): boolean => shiftOf(unwrap(side))?.operator === "<<";
  if (!sides.some(isShifted) || sides.some((side) => numberOf(file, side) !== undefined)) return undefined;
  const [low, high] = sides.flatMap((side) => only(packingOf(file, side).lanes) ?? []).sort((a, b) => a.to - b.to);
  if (!low || !high || !areSideBySide(low, high) || sides.some((side) => misbracketing(file, side))) return undefined;
  const [first, second] = contains(node.left, high.leaf) ? [2 ** high.to, 2 ** low.to] : [2 ** low.to, 2 ** high.to];
  const result = valueGiven(
    file,
    node,
    new Map([
      [node.left, first],
      [node.right, second],
    ]),
  );
  if (result !== 0) return undefined;
  const witness = `\`${hexOf(first)} & ${hexOf(second)}\` gives 0`;
  return { kind: "nothingShared", node, basis: topOf(low) === Infinity ? "hint" : "proof", label: "always 0", witness };
}

/** Untyped elements are taken for bytes where they are read from beside each other and placed a byte apart. */
function areSideBySide(low: Lane, high: Lane): boolean {
  if (topOf(low) !== Infinity) return topOf(low) === high.to && low.signTo === 0;
  return bytesApart(low.source, high.source) === 1 && high.to - low.to === 8;
}

/** `if (flags | MASK)`, where `&` was meant. */
export function alwaysTrue(file: Analysis, node: Node): Hazard<"alwaysTrue"> | undefined {
  if (node.type !== "BinaryExpression" || node.operator !== "|" || !isCondition(node)) return undefined;
  const [left, right] = [numberOf(file, node.left), numberOf(file, node.right)];
  const mask = left === undefined ? right : right === undefined ? left : undefined;
  const value = left === undefined ? node.left : node.right;
  if (!mask || comparisonOf(operationOf(unwrap(value))?.left ?? value)) return undefined;
  const result = valueGiven(file, node, new Map([[value, 0]]));
  if (!result) return undefined;
  return {
    kind: "alwaysTrue",
    node,
    basis: "proof",
    label: "always true",
    witness: `\`0 | ${hexOf(mask)}\` gives ${result}`,
  };
}
