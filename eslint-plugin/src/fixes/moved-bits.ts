import { isDefined, only } from "../analysis/collections";
import { type Assembly, operationsOf } from "../analysis/facts/assemblies";
import { type Lane, topOf } from "../analysis/facts/lanes";
import { lastShiftOf } from "../analysis/facts/splits";
import { packingOf } from "../analysis/facts/packing";
import type { Analysis } from "../analysis/file";
import { isBigInt } from "../analysis/graph/kinds/storage";
import { isSpeltAt, realUsesOf, type Side, sidesOf, type Step, stepOf } from "../analysis/graph/match";
import { JOINS } from "../analysis/graph/operators";
import type { Value } from "../analysis/graph/values";
import type { Cut, Move } from "../analysis/hazards/misplaced/misplaced-byte";
import { seenSign } from "../analysis/intent/signs";
import { withConstant } from "./constants";
import { type Edit, replace } from "./edits";
import { powerOfTwo } from "./file-style";
import { appendOperator, bracketed, precedenceOf, withOperator } from "./operands";

export function allOf(changes: (Edit[] | undefined)[]): Edit[] | undefined {
  return changes.every(isDefined) ? changes.flat() : undefined;
}

/** Lands some parts of a join elsewhere. One that gets to bit 31 would make the join negative, which is mended too. */
export function withMoves(file: Analysis, assembly: Assembly, moves: readonly Move[]): Edit[] | undefined {
  if (assembly.loop) return shorterStep(file, assembly, moves);
  const edits = allOf(moves.map((move) => movedPart(file, assembly, move)));
  const takesTopBit = moves.some(({ lane, bits }) => topOf(lane) + bits === 32 && lane.signTo === 0);
  const { join, node } = assembly;
  if (!edits || !takesTopBit || node.type !== "BinaryExpression" || !seenSign(join)) return edits;
  const unsigned = appendOperator(file, node, ">>> 0");
  return [...unsigned.slice(0, 1), ...edits, ...unsigned.slice(1)];
}

/** One shift places every part of a loop, so it is the step between them that changes. */
function shorterStep(file: Analysis, assembly: Assembly, moves: readonly Move[]): Edit[] | undefined {
  const step = only(operationsOf(assembly).flatMap((operation) => stepOf(operation, "<<", "*") ?? []));
  const isByOne = moves.every(({ bits }, index) => bits === -1 - index);
  return step && isByOne ? [withConstant(file, step.otherNode, step.operator === "*" ? 128 : 7)] : undefined;
}

function takesLane(value: Value, { source, from }: Lane): boolean {
  return packingOf(value).lanes.some((lane) => lane.source.value === source.value && lane.from === from);
}

/** A step may change only where it serves nothing else. */
function soleStep(value: Value, ...operators: string[]): Step | undefined {
  return realUsesOf(value).length <= 1 ? stepOf(value, ...operators) : undefined;
}

function movedPart(file: Analysis, assembly: Assembly, { lane, bits }: Move): Edit[] | undefined {
  const joins = operationsOf(assembly).filter(({ operator }) => JOINS.has(operator));
  const isPart = ({ operand }: Side): boolean => packingOf(operand).lanes.length === 1 && takesLane(operand, lane);
  const part = only(joins.flatMap(sidesOf).filter(isPart));
  if (!part) return undefined;

  const step = soleStep(part.operand, "*", "<<", ">>", ">>>");
  const isTooHigh = lane.width !== Infinity && topOf(lane) + bits > 32 && !isBigInt(part.operand);
  if (step?.operator === "*") return [withConstant(file, step.otherNode, step.amount * 2 ** bits)];
  if (isTooHigh) return step?.operator === "<<" ? asProduct(file, assembly, part, step, step.amount + bits) : undefined;
  // The mask of `(b & 0xc0) >> 5` says which bits it takes, whatever the count.
  if (step && (step.operator === "<<" || stepOf(step.operand, "&"))) {
    const count = step.amount + (step.operator === "<<" ? bits : -bits);
    return count >= 0 ? [withConstant(file, step.otherNode, count)] : undefined;
  }
  const { node, leftNode } = part.operation;
  const isAssigned = node.type === "AssignmentExpression" && part.operandNode === leftNode;
  const suffix = isBigInt(part.operand) ? "n" : "";
  return bits > 0 && !isAssigned ? appendOperator(file, part.operandNode, `<< ${bits}${suffix}`) : undefined;
}

/** A part that goes past bit 31 must be multiplied, and the parts added. */
function asProduct(file: Analysis, { lanes }: Assembly, part: Side, shift: Step, count: number): Edit[] | undefined {
  const { operation: join, otherNode } = part;
  const isSum = join.operator === "+";
  const isOneExpression = join.node.type === "BinaryExpression" && isSpeltAt(part.operand, part.operandNode);
  if (!isOneExpression || (!isSum && lanes.length > 2)) return undefined;
  return [
    ...bracketed(file, shift.operandNode, precedenceOf("*")),
    withOperator(file, shift.operandNode, "*"),
    replace(shift.otherNode, powerOfTwo(file, count)),
    ...(isSum ? [] : [withOperator(file, join.leftNode, "+"), ...bracketed(file, otherNode, precedenceOf("*"))]),
  ];
}

/** Changes which bits of a value a store takes. A mask that comes before the shift moves with it. */
export function withCut(file: Analysis, { store, lane, from }: Cut): Edit[] | undefined {
  const last = lastShiftOf({ store, lane });
  if (!last) {
    const mask = isSpeltAt(store.written, store.value) ? stepOf(store.written, "&") : undefined;
    const isShiftable = from < 32 && lane.from === 0 && !isBigInt(lane.source.value);
    return isShiftable ? appendOperator(file, mask?.operandNode ?? store.value, `>>> ${from}`) : undefined;
  }
  const [shift, bits] = [soleStep(last, ">>", ">>>"), from - lane.from];
  if (!shift || shift.amount + bits < 0) return undefined;
  const mask = shift.operand === lane.source.value ? undefined : soleStep(shift.operand, "&");
  const movedMask = mask ? [withConstant(file, mask.otherNode, Math.floor((mask.amount >>> 0) * 2 ** bits))] : [];
  return [...movedMask, withConstant(file, shift.otherNode, shift.amount + bits)];
}
