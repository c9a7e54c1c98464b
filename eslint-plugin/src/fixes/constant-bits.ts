import type { Analysis } from "../analysis/file";
import { valueOf } from "../analysis/graph/bodies";
import { stepOf, type Step } from "../analysis/graph/match";
import { SHIFTS } from "../analysis/graph/operators";
import { numericOf } from "../analysis/graph/plain";
import type { ConstantBits } from "../analysis/hazards/constant-bits";
import type { AlwaysZero } from "../analysis/hazards/constant-bits/fixed-result";
import type { NeverHolds } from "../analysis/hazards/constant-bits/never-holds";
import { bitLength, includes, type Integer } from "../analysis/integers/integer";
import { hexOf } from "../analysis/numerals";
import { type Node } from "../analysis/syntax/ast";
import { operationOf } from "../analysis/syntax/operations";
import { isParenthesized } from "../analysis/syntax/text";
import { type Edit, replace, surround } from "./edits";
import { appendOperator, bracketed, outerRange, precedenceOf, withOperator } from "./operands";
import type { Remedies, Suggestion } from "./proof";

type Remedy = "useConstant" | "useOperator" | "maskFirst" | "makeUnsigned" | "maskBeforeNot";

/** Each remedy guesses which half of the expression was meant, so none is an autofix. */
export function constantBitsRemedies(file: Analysis, hazard: ConstantBits): Remedies<Remedy> {
  switch (hazard.kind) {
    case "alwaysTrue":
      return { suggest: withOtherOperator(file, hazard.node, "&") };
    case "nothingShared":
      return { suggest: withOtherOperator(file, hazard.node, "|") };
    case "maskedAway":
      return { suggest: [...maskedBeforeNot(file, hazard.step), ...forMask(file, hazard)] };
    case "shiftedAway":
      return { suggest: forShift(file, hazard) };
    default:
      return { suggest: forComparison(file, hazard) };
  }
}

function lowestBit(value: number): number {
  return bitLength((value & -value) >>> 0) - 1;
}

function withConstant(file: Analysis, node: Node, text: string): Suggestion<Remedy> {
  const constant = typeof numericOf(valueOf(file, node)) === "bigint" ? `${text}n` : text;
  return { messageId: "useConstant", data: { constant }, fix: () => [replace(node, constant)] };
}

function withOtherOperator(file: Analysis, node: Node, operator: string): Suggestion<Remedy>[] {
  const operation = operationOf(node);
  if (!operation) return [];
  const { left, right } = operation;
  const tight = precedenceOf(operator);
  const fix = (): Edit[] => [
    ...bracketed(file, left, tight),
    withOperator(file, left, operator),
    ...bracketed(file, right, tight),
  ];
  return [{ messageId: "useOperator", data: { operator }, fix }];
}

/** `!x & 8` becomes `!(x & 8)`. */
function maskedBeforeNot(file: Analysis, { operation: { node }, operandNode: left }: Step): Suggestion<Remedy>[] {
  let negated = left;
  while (negated.type === "UnaryExpression" && negated.operator === "!") negated = negated.argument;
  if (negated === left || isParenthesized(file, left)) return [];
  return [
    {
      messageId: "maskBeforeNot",
      fix: () => surround({ range: [outerRange(file, negated)[0], node.range[1]] }, "(", ")"),
    },
  ];
}

function forMask(file: Analysis, { step, known }: AlwaysZero): Suggestion<Remedy>[] {
  const { operand, amount: mask, otherNode: amount } = step;
  const shift = stepOf(operand, ...SHIFTS);
  if (!shift || mask < 0) return [];
  const count = shift.amount;
  const moved = shift.operator === "<<" ? mask * 2 ** count : mask / 2 ** count;
  const isUsable = Number.isInteger(moved) && moved < 2 ** 32 && (moved & ~known.zeros) !== 0;
  const maskFirst = isUsable ? [{ ...withConstant(file, amount, hexOf(moved)), messageId: "maskFirst" as const }] : [];
  if (shift.operator !== "<<" || shift.operation.node.type !== "BinaryExpression") return maskFirst;
  const fix = (): Edit[] => [withOperator(file, shift.operandNode, ">>")];
  return [...maskFirst, { messageId: "useOperator", data: { operator: ">>" }, fix }];
}

function forShift(file: Analysis, { step, known }: AlwaysZero): Suggestion<Remedy>[] {
  const { operator, operandNode: left, otherNode: amount } = step;
  const { node } = step.operation;
  const opposite = (operator === "<<" ? ">>>" : "<<") + (node.type === "AssignmentExpression" ? "=" : "");
  const isBig = typeof numericOf(step.other) === "bigint";
  const turned: Suggestion<Remedy> = {
    messageId: "useOperator",
    data: { operator: opposite },
    fix: () => [withOperator(file, left, opposite)],
  };
  if (operator === "<<") return isBig ? [] : [turned];
  const lowest = lowestBit(~known.zeros);
  return lowest > 0 ? [withConstant(file, amount, String(lowest)), turned] : [turned];
}

function forComparison(file: Analysis, hazard: NeverHolds): Suggestion<Remedy>[] {
  const { kind, isCase, constant, width = 0 } = hazard;
  const { operandNode: value, otherNode: other } = hazard.side;
  if (kind === "unsignedNeverEquals") return [withConstant(file, other, hexOf(constant + 2 ** width))];
  if (kind === "neverEquals") return likelyConstants(hazard).map((each) => withConstant(file, other, hexOf(each)));
  const conversion = width === 32 ? ">>> 0" : `& ${hexOf(2 ** width - 1)}`;
  // Converting a switch's value would change what its other cases match.
  if (isCase) return [withConstant(file, other, String(constant - 2 ** width))];
  return width > 32
    ? []
    : [{ messageId: "makeUnsigned", data: { conversion }, fix: () => appendOperator(file, value, conversion) }];
}

/** The constant as it would be with the value's own shift, or its own mask. */
function likelyConstants({ side: { operand }, known, constant }: NeverHolds): number[] {
  const count = (stepOf(operand, ">>", ">>>") ?? stepOf(stepOf(operand)?.operand, ">>", ">>>"))?.amount;
  const candidates = [constant * 2 ** lowestBit(~known.zeros), constant / 2 ** (count ?? 0), constant & ~known.zeros];
  return [...new Set(candidates)].filter((each) => isPossible(known, each));
}

function isPossible(known: Integer, value: number): boolean {
  return value > 0 && includes(known, value);
}
