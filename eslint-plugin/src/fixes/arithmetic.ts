import { demandedBits } from "../analysis/facts/demand";
import { rangeAt, rangeOf } from "../analysis/facts/range";
import { readingOf } from "../analysis/facts/sources";
import type { Analysis } from "../analysis/file";
import { type Side, sliceOf } from "../analysis/graph/match";
import { numberOf } from "../analysis/graph/plain";
import type { Operation, Value } from "../analysis/graph/values";
import type { RoundedCount } from "../analysis/hazards/rounded-count";
import type { WideMask } from "../analysis/hazards/wide-mask";
import { isPure, type Node } from "../analysis/syntax/ast";
import { type Edit, hasComments, insertAt, replace, type Rewrite, surround } from "./edits";
import { powerOfTwo, styleOf } from "./file-style";
import {
  bracketed,
  needsParentheses,
  outerRange,
  precedenceOf,
  PRIMARY,
  textOf,
  unbracketed,
  withOperator,
} from "./operands";

const SUM = precedenceOf("+");
const PRODUCT = precedenceOf("*");

/** `x << n` as `x * 2 ** n`, and `x >> n` as `Math.floor(x / 2 ** n)`. */
export function shiftAsArithmetic(file: Analysis, shift: Operation): Rewrite | undefined {
  const { node, operator, left, right, leftNode, rightNode, at } = shift;
  const isStep = node.type === "AssignmentExpression";
  if (operator === "<<")
    return () => [...(isStep ? [] : asFactor(file, left, leftNode, PRODUCT)), ...asProduct(file, shift)];
  const power = asPowerOfTwo(file, rightNode);
  if (isStep) {
    const head = withOperator(file, leftNode, `= Math.floor(${textOf(file, leftNode)} /`);
    return isPure(leftNode) ? () => [head, ...power, insertAt(node.range[1], ")")] : undefined;
  }
  // The high word of a negative number stays unsigned, as `>>>` gave it.
  const isUnsigned =
    operator === ">>>" && numberOf(right) === 32 && rangeAt(left, at).min < 0 && demandedBits(shift) > 32;
  const [open, close] = !isUnsigned ? ["", ""] : needsParentheses(file, node) ? ["(", " >>> 0)"] : ["", " >>> 0"];
  return () => [
    insertAt(node.range[0], `${open}Math.floor(`),
    ...bracketed(file, leftNode, PRODUCT),
    withOperator(file, leftNode, "/"),
    ...power,
    insertAt(node.range[1], `)${close}`),
  ];
}

/** Whether the code itself gives a value a fraction, which a bit operator cuts off and a product keeps. */
export function hasFraction(value: Value): boolean {
  const makesFraction = (part: Value): boolean =>
    (part.kind === "operation" && part.operator === "/") ||
    !Number.isInteger(numberOf(part) ?? 0) ||
    readingOf(part).access?.scalar?.kind === "float";
  return (
    !rangeOf(value).isWhole && sliceOf([value], (part) => (part.kind === "load" ? [] : undefined)).some(makesFraction)
  );
}

/** An operand that a bit operator has taken, for its place in a product or a sum. */
export function asFactor(file: Analysis, value: Value, node: Node, precedence: number): Edit[] {
  if (!hasFraction(value)) return bracketed(file, node, precedence);
  const [start] = outerRange(file, node);
  return start < node.range[0] ? [insertAt(start, "Math.trunc")] : surround(node, "Math.trunc(", ")");
}

/** Turns the count of a shift into the power of two that it stands for. */
export function asPowerOfTwo(file: Analysis, count: Node): Edit[] {
  const [start, end] = outerRange(file, count);
  const bits = count.type === "Literal" ? Number(count.value) : NaN;
  if (bits >= 0 && bits <= 8) return [replace(count, String(2 ** Math.trunc(bits)))];
  if (!styleOf(file).isES5) return [insertAt(start, "2 ** "), ...bracketed(file, count, PRIMARY)];
  if (count.type === "Literal") return [replace(count, powerOfTwo(file, bits))];
  return surround({ range: [start, end] }, "Math.pow(2, ", ")");
}

/** Changes the operator and the count of a left shift. */
export function asProduct(file: Analysis, { node, leftNode, rightNode }: Operation): Edit[] {
  const power = asPowerOfTwo(file, rightNode);
  if (node.type === "AssignmentExpression") return [withOperator(file, leftNode, "*="), ...power];
  const factor = [node.range[0], outerRange(file, rightNode)[0]] as const;
  const isOne = leftNode.type === "Literal" && leftNode.value === 1 && !hasComments(file, ...factor);
  return [isOne ? replace({ range: factor }, "") : withOperator(file, leftNode, "*"), ...power];
}

/** `total |= bits << n` as `total += bits * 2 ** n`. */
export function accumulateByAdding(file: Analysis, shift: Operation, { operation: join, otherNode }: Side): Rewrite {
  return () => [
    ...unbracketed(file, shift.node),
    ...bracketed(file, shift.leftNode, PRODUCT),
    ...asProduct(file, shift),
    withOperator(file, join.leftNode, join.node.type === "AssignmentExpression" ? "+=" : "+"),
    ...bracketed(file, otherNode, SUM),
  ];
}

/** `x & mask` as a remainder, for an `x` that is not negative.  */
export function maskAsArithmetic(
  file: Analysis,
  { operation: { node, right, rightNode }, span }: Pick<WideMask, "operation" | "span">,
): Rewrite | undefined {
  if (!span || node.type !== "BinaryExpression" || numberOf(right) === undefined) return undefined;
  const mask = { range: outerRange(file, rightNode) };
  if (hasComments(file, ...mask.range)) return undefined;
  const unit = powerOfTwo(file, span.low);
  const modulus = span.high - span.low === 1 ? "2" : powerOfTwo(file, span.high - span.low);
  const operand = bracketed(file, node.left, PRODUCT);
  if (span.low === 0) return () => [...operand, withOperator(file, node.left, "%"), replace(mask, modulus)];
  return () => [
    insertAt(node.range[0], "(Math.floor("),
    ...operand,
    withOperator(file, node.left, "/"),
    replace(mask, `${unit}) % ${modulus}) * ${unit}`),
  ];
}

/** `n & -512` as `Math.floor(n / 512) * 512`. */
export function roundingAsArithmetic(file: Analysis, { node, mask }: RoundedCount): Rewrite | undefined {
  if (node.type !== "BinaryExpression" || hasComments(file, ...node.range)) return undefined;
  const rounded = `Math.floor(${textOf(file, mask.operandNode, PRODUCT)} / ${-mask.amount}) * ${-mask.amount}`;
  return () => [replace(node, needsParentheses(file, node) ? `(${rounded})` : rounded)];
}
