import type { Step } from "../analysis/graph/match";
import type { Analysis } from "../analysis/file";
import type { Correction } from "../analysis/hazards/misplaced/misplaced-byte";
import { isPure, type Node, siteOf, withWrappers, writerOf } from "../analysis/syntax/ast";
import { operationOn } from "../analysis/syntax/operations";
import { valueOf } from "../analysis/graph/bodies";
import { numberOf } from "../analysis/graph/plain";
import type { Access } from "../analysis/graph/values";
import { withConstant } from "./constants";
import { allOf, withCut, withMoves } from "./moved-bits";
import { type Edit, insertAt, replace, type Rewrite, surround } from "./edits";
import {
  appendOperator,
  bracketed,
  operatorToken,
  outerRange,
  precedenceOf,
  withOperator,
  PRIMARY,
  textOf,
} from "./operands";

/** The change to the source that a correction stands for, where there is one that keeps the rest as it is. */
export function corrected(file: Analysis, correction: Correction): Rewrite | undefined {
  const edits = editsFor(file, correction);
  return edits && (() => edits);
}

function editsFor(file: Analysis, correction: Correction): Edit[] | undefined {
  switch (correction.change) {
    case "move":
      return movedAccess(file, correction.access, correction.bytes);
    case "shiftBy":
      return withMoves(file, correction.assembly, correction.moves);
    case "takeFrom":
      return allOf(correction.cuts.map((cut) => withCut(file, cut)));
    case "useRadix":
    case "useConstant":
      return [...new Set(correction.nodes)].map((node) => withConstant(file, node, correction.value));
    case "useSource":
      return isPure(correction.source)
        ? [replace(correction.node, textOf(file, correction.source, PRIMARY))]
        : undefined;
    case "keepLowPart":
      return keepingLowPart(file, correction.step, correction.bits);
    case "negate":
      return correction.node.type === "AssignmentExpression" ? undefined : surround(correction.node, "-(", ")");
    case "add":
      return adjusted(file, correction.node, correction.amount);
    case "widenStep":
      // The `at` of `at++` cannot be scaled.
      if (correction.nodes.some(writerOf)) return undefined;
      return allOf(correction.nodes.map((node) => widenedStep(file, node, correction.factor)));
    case "group":
      return correction.groups.flatMap(([first, last]) => grouped(file, first, last));
    case "useBitwise":
      return correction.operations.flatMap((operation) => asBitwise(file, operation, correction.operator));
    case "maskGroup":
      return correction.bytes.flatMap((byte) => maskedGroup(file, byte));
    case "keepTotal":
      return keepingTotal(file, correction.step, correction.shifted);
  }
}

/** Adds a constant to an expression, by changing its last literal where it ends in one. */
function adjusted(file: Analysis, node: Node, amount: number): Edit[] {
  const literal = node.type === "BinaryExpression" && node.operator === "+" ? node.right : node;
  const value = literal.type === "Literal" ? numberOf(valueOf(file, literal)) : undefined;
  if (value !== undefined && value + amount >= 0) return [withConstant(file, literal, value + amount)];
  const suffix = `${amount < 0 ? "-" : "+"} ${Math.abs(amount)}`;
  const isLoose = bracketed(file, node, precedenceOf("+")).length > 0 || outerRange(file, node)[0] < node.range[0];
  return isLoose ? appendOperator(file, node, suffix) : [insertAt(node.range[1], ` ${suffix}`)];
}

/** Moves an element, a call, or each part of a join or a split, by some bytes. */
function movedAccess(file: Analysis, { node, offset, unit, parts }: Access, bytes: number): Edit[] | undefined {
  if (offset === node) return undefined;
  if (parts) return allOf(parts.map((part) => movedAccess(file, part, bytes)));
  return offset && adjusted(file, offset, bytes / unit);
}

/** `& 0xffffffff` would make the low word negative. */
function keepingLowPart(
  file: Analysis,
  { operator, operation, operandNode, otherNode }: Step,
  bits: number,
): Edit[] | undefined {
  if (operator === "%" || bits < 32) return [withConstant(file, otherNode, 2 ** bits - Number(operator === "&"))];
  const isPlain = operation.node.type === "BinaryExpression" && operation.leftNode === operandNode;
  return isPlain ? [withOperator(file, operandNode, ">>>"), replace(otherNode, "0")] : undefined;
}

/** `i++` becomes `i += 2`, and the offset `i` becomes `i * 2`. */
function widenedStep(file: Analysis, node: Node, factor: number): Edit[] | undefined {
  if (node.type !== "UpdateExpression") return appendOperator(file, node, `* ${factor}`);
  const step = `${file.sourceCode.getText(node.argument)} ${node.operator === "++" ? "+=" : "-="} ${factor}`;
  const { type } = node.parent;
  if (type === "ForStatement" || type === "ExpressionStatement" || type === "SequenceExpression")
    return [replace(node, step)];
  return node.operator === "++" && !node.prefix ? [replace(node, `(${step}) - ${factor}`)] : undefined;
}

/** Puts parentheses around a run of operands. */
function grouped(file: Analysis, first: Node, last: Node): Edit[] {
  const [start] = outerRange(file, withWrappers(first));
  const [, end] = outerRange(file, last);
  const open = file.sourceCode.getTokenBefore(last);
  // `a << (8 + b)` already has one in the wrong place, which moves to the front.
  const isMisplaced = open?.value === "(" && open.range[0] > start && end === last.range[1];
  return [insertAt(start, isMisplaced ? "((" : "("), ...(isMisplaced ? [replace(open, "")] : []), insertAt(end, ")")];
}

function asBitwise(file: Analysis, node: Node, operator: string): Edit[] {
  if (node.type !== "LogicalExpression") return [];
  const operands = [node.left, node.right].filter(({ type }) => type !== "LogicalExpression");
  return [
    replace(operatorToken(file, node.left), operator),
    ...operands.flatMap((operand) => bracketed(file, operand, precedenceOf(operator))),
  ];
}

function maskedGroup(file: Analysis, byte: Node): Edit[] {
  const mask = operationOn(byte);
  const isByteMask = mask?.operator === "&" && numberOf(valueOf(file, mask.other)) === 0xff;
  return isByteMask ? [withConstant(file, mask.other, 0x7f)] : appendOperator(file, byte, "& 0x7f");
}

/** `total = group << 7` becomes `total = (total + group) * 128`, which does not wrap, and any other step is added. */
function keepingTotal(file: Analysis, value: Node, shifted: Node | undefined): Edit[] | undefined {
  const step = siteOf(value);
  if (step.type !== "AssignmentExpression" || !isPure(step.left)) return undefined;
  const shift = shifted && operationOn(shifted);
  if (!shift) return [withOperator(file, step.left, "+=")];
  return [
    ...surround({ range: outerRange(file, shift.left) }, `(${file.sourceCode.getText(step.left)} + `, ")"),
    withOperator(file, shift.left, "*"),
    replace(shift.right, "128"),
  ];
}
