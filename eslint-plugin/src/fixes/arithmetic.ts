import type { WideMask } from "../analysis/hazards/wide-mask";
import type { Assembly } from "../analysis/values/bits/assembly";
import { maskOf, topOf } from "../analysis/values/bits/lanes";
import { originOf } from "../analysis/program/reaching";
import { packingOf } from "../analysis/values/bits/packing";
import { termOf } from "../analysis/values/bits/term-of";
import { slotOf } from "../analysis/program/fields";
import { shiftStepBefore, stepsFrom } from "../analysis/values/bits/steps";
import type { Analysis } from "../analysis/file";
import { storageOf } from "../analysis/values/kinds/storage";
import { contains, isElement, isPure, type Node, unwrap, writerOf } from "../analysis/syntax/ast";
import { someNode } from "../analysis/syntax/walk";
import { isJoin, type Operation, operationOf } from "../analysis/syntax/operations";
import { demandedBits } from "../analysis/uses/demand";
import { numberOf } from "../analysis/values/numbers/constants";
import { scalarReadBy } from "../analysis/values/numbers/declared";
import { integerOf, isBigInt } from "../analysis/values/numbers/integer-of";
import { type Edit, hasComments, insertAt, replace, type Rewrite, surround } from "./edits";
import { powerOfTwo, styleOf } from "./file-style";
import { mappingBehind } from "../analysis/values/bits/items";
import {
  appendOperator,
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
  const { node, operator, left, right } = shift;
  if (operator === "<<") return () => [...asFactor(file, left, PRODUCT), ...asProduct(file, shift)];
  const power = asPowerOfTwo(file, right);
  if (node.type === "BinaryExpression") {
    // The high word of a negative number stays unsigned, as `>>>` gave it.
    const isUnsigned =
      operator === ">>>" &&
      numberOf(file, right) === 32 &&
      integerOf(file, left).min < 0 &&
      demandedBits(file, node) > 32;
    const [open, close] = !isUnsigned ? ["", ""] : needsParentheses(file, node) ? ["(", " >>> 0)"] : ["", " >>> 0"];
    return () => [
      insertAt(node.range[0], `${open}Math.floor(`),
      ...bracketed(file, left, PRODUCT),
      withOperator(file, left, "/"),
      ...power,
      insertAt(node.range[1], `)${close}`),
    ];
  }
  if (!isPure(left)) return undefined;
  return () => [
    withOperator(file, left, `= Math.floor(${textOf(file, left)} /`),
    ...power,
    insertAt(node.range[1], ")"),
  ];
}

/** Whether the code itself gives a value a fraction, which a bit operator cuts off and a product keeps. */
export function hasFraction(file: Analysis, value: Node): boolean {
  const makesFraction = (node: Node): boolean =>
    operationOf(node)?.operator === "/" ||
    !Number.isInteger(numberOf(file, node) ?? 0) ||
    scalarReadBy(file, node)?.kind === "float";
  return !integerOf(file, value).isWhole && someNode(file, originOf(file, value), makesFraction);
}

/** An operand that a bit operator has taken, for its place in a product or a sum. */
function asFactor(file: Analysis, operand: Node, precedence: number): Edit[] {
  if (!hasFraction(file, operand) || writerOf(operand)) return bracketed(file, operand, precedence);
  const [start] = outerRange(file, operand);
  return start < operand.range[0] ? [insertAt(start, "Math.trunc")] : surround(operand, "Math.trunc(", ")");
}

/** Turns the count of a shift into the power of two that it stands for. */
function asPowerOfTwo(file: Analysis, count: Node): Edit[] {
  const [start, end] = outerRange(file, count);
  const bits = count.type === "Literal" ? Number(count.value) : NaN;
  if (bits >= 0 && bits <= 8) return [replace(count, String(2 ** Math.trunc(bits)))];
  if (!styleOf(file).isES5) return [insertAt(start, "2 ** "), ...bracketed(file, count, PRIMARY)];
  if (count.type === "Literal") return [replace(count, powerOfTwo(file, bits))];
  return surround({ range: [start, end] }, "Math.pow(2, ", ")");
}

function asProduct(file: Analysis, { node, left, right }: Operation): Edit[] {
  const power = asPowerOfTwo(file, right);
  if (node.type === "AssignmentExpression") return [withOperator(file, left, "*="), ...power];
  const factor = [node.range[0], outerRange(file, right)[0]] as const;
  const isOne = left.type === "Literal" && left.value === 1 && !hasComments(file, ...factor);
  return [isOne ? replace({ range: factor }, "") : withOperator(file, left, "*"), ...power];
}

/** `total |= bits << n` as `total += bits * 2 ** n`. */
export function accumulateByAdding(file: Analysis, shift: Operation, join: Operation): Rewrite {
  const other = contains(join.left, shift.node) ? join.right : join.left;
  return () => [
    ...unbracketed(file, shift.node),
    ...bracketed(file, shift.left, PRODUCT),
    ...asProduct(file, shift),
    asSum(file, join),
    ...bracketed(file, other, SUM),
  ];
}

function asSum(file: Analysis, { node, left }: Operation): Edit {
  return withOperator(file, left, node.type === "AssignmentExpression" ? "+=" : "+");
}

/** An assembly and its later steps with `+` and `*` in place of 32-bit operators. The lanes must be disjoint. */
export function assemblyAsArithmetic(file: Analysis, first: Assembly): Rewrite | undefined {
  // The operators of bigints lose nothing, and do not mix with numbers.
  if (isBigInt(file, first.node)) return undefined;
  return () =>
    stepsFrom(file, first).flatMap((step) =>
      piecesOf(file, step).flatMap((piece) => partAsArithmetic(file, { ...step, node: piece }, piece, 0, false)),
    );
}

/** The expressions that compute an assembly. A loop may have several steps, and parts that `map` has placed. */
function piecesOf(file: Analysis, { node, loop }: Assembly): Node[] {
  if (!loop) return [node];
  const steps = loop.carried.steps.map(unwrap).filter((step) => operationOf(step) !== undefined);
  const { left = node, right = node } = operationOf(node) ?? {};
  const mapped = [left, right].flatMap((part) => mappingBehind(file, part) ?? []).filter(operationOf);
  return [...mapped, ...steps.filter((step) => step !== shiftStepBefore(file, node)?.node)];
}

function partAsArithmetic(
  file: Analysis,
  assembly: Assembly,
  part: Node,
  precedence: number,
  wasCoerced: boolean,
): Edit[] {
  const node = unwrap(part);
  const operation = operationOf(node);
  const within = (operand: Node, needed: number): Edit[] =>
    partAsArithmetic(file, assembly, operand, needed, operation?.operator !== "+" && operation?.operator !== "*");
  const [open, close] =
    part !== node || isJoin(operation?.operator) ? bracketed(file, part, precedence > SUM ? PRIMARY : 0) : [];
  const grouped = (edits: Edit[]): Edit[] => [...(open ? [open] : []), ...edits, ...(close ? [close] : [])];
  if (!operation || (node.type === "AssignmentExpression" && node !== assembly.node))
    return leafAsArithmetic(file, assembly, part, precedence, wasCoerced);

  if (precedence === SUM && fitsBelowSignBit(file, assembly, node)) return bracketed(file, part, PRIMARY);

  const { operator, left, right } = operation;
  if (node.type === "AssignmentExpression") {
    if (!isJoin(operator)) return operator === "<<" ? asProduct(file, operation) : [];
    const name = textOf(file, left);
    const shift = shiftStepBefore(file, node);
    if (shift) {
      const product = needsUnsigned(file, assembly, shift.left, false)
        ? [withOperator(file, shift.left, `= (${name} >>> 0) *`), ...asPowerOfTwo(file, shift.right)]
        : asProduct(file, shift);
      return [...product, asSum(file, operation), ...within(right, SUM)];
    }
    const head = needsUnsigned(file, assembly, left, false)
      ? withOperator(file, left, `= (${name} >>> 0) +`)
      : asSum(file, operation);
    return [head, ...within(right, SUM)];
  }
  if (isJoin(operator)) return grouped([...within(left, SUM), asSum(file, operation), ...within(right, SUM)]);
  if (operator === "<<") {
    const factor = numberOf(file, left) === 1 ? [] : within(left, PRODUCT);
    return grouped([...(precedence === SUM ? unbracketed(file, node) : []), ...factor, ...asProduct(file, operation)]);
  }
  if (operator === "*") return grouped(within(numberOf(file, left) === undefined ? left : right, PRODUCT));
  return leafAsArithmetic(file, assembly, part, precedence, wasCoerced);
}

function leafAsArithmetic(
  file: Analysis,
  assembly: Assembly,
  leaf: Node,
  precedence: number,
  wasCoerced: boolean,
): Edit[] {
  if (needsUnsigned(file, assembly, leaf, wasCoerced && precedence === SUM)) return coerced(file, leaf, ">>> 0");
  const signedWidth = widthIfSignedBelowTop(assembly, unwrap(leaf));
  if (signedWidth !== undefined && signedWidth < 32) return coerced(file, leaf, maskOf(signedWidth));
  const lane = assembly.lanes.find(({ source }) => source.node === unwrap(leaf));
  const isCovered = !wasCoerced || lane?.signTo !== 0 || !mayBeNoNumber(file, assembly, leaf, precedence);
  if (isCovered || lane.width > 32)
    return wasCoerced ? asFactor(file, leaf, precedence) : bracketed(file, leaf, precedence);
  return coerced(file, leaf, maskOf(lane.width));
}

/** Such an operand would borrow from the parts above it. */
function widthIfSignedBelowTop({ lanes, loop }: Assembly, operand: Node): number | undefined {
  const signed = lanes.slice(0, -1).filter(({ signTo }) => signTo > 0);
  return loop
    ? signed.find(({ source }) => source.node === operand)?.width
    : signed.find(({ leaf }) => leaf === operand)?.leafWidth;
}

/** Text counted as its number under a bit operator, where a sum would append it. What a loop read past the end counted as 0. */
function mayBeNoNumber(file: Analysis, { loop }: Assembly, leaf: Node, precedence: number): boolean {
  const term = termOf(file, leaf);
  const isUntypedPart = term.kind === "source" && term.source.origin === "element" && !mappingBehind(file, leaf);
  return (isUntypedPart && precedence === SUM) || (loop?.passes.kind === "known" && isElement(unwrap(leaf)));
}

/** Whether bit operators give the right value for a part of a wider sum, so that it can stay as it is. */
function fitsBelowSignBit(file: Analysis, { lanes, loop }: Assembly, part: Node): boolean {
  const own = loop ? [] : lanes.filter(({ leaf }) => contains(part, leaf));
  const isShift = operationOf(part)?.operator === "<<" && part.type === "BinaryExpression";
  return (
    isShift && own.length > 0 && own.every((lane) => topOf(lane) < 32 && lane.signTo === 0) && !isBigInt(file, part)
  );
}

function coerced(file: Analysis, leaf: Node, suffix: string): Edit[] {
  const edits = appendOperator(file, leaf, suffix);
  const isBare = leaf.parent?.type === "AssignmentExpression";
  return isBare ? [insertAt(leaf.range[0], "("), ...edits, insertAt(leaf.range[1], ")")] : edits;
}

/** `|` made its operands 32-bit integers, and `+` does not: a negative one would borrow, and a string would be appended. */
function needsUnsigned(file: Analysis, assembly: Assembly, leaf: Node, wasCoerced: boolean): boolean {
  const own = packingOf(file, leaf);
  if (own.lanes.some(({ lostAt }) => lostAt) || (assembly.loop && slotOf(file, leaf) === assembly.loop.carried.slot))
    return false;
  if (own.wrapsAt) return true;
  const lanes = assembly.lanes.filter((lane) => contains(leaf, lane.leaf));
  const isUntyped =
    lanes.some(({ width }) => width === Infinity) &&
    (integerOf(file, leaf).min < 0 || storageOf(file, leaf).basis !== "proof");
  const isSignedWord = lanes.some((lane) => lane.signTo > 0 && lane.width === 32 && lane !== assembly.lanes.at(-1));
  return (wasCoerced && isUntyped) || isSignedWord;
}

/** `x & mask` as a remainder, for an `x` that is not negative. */
export function maskAsArithmetic(
  file: Analysis,
  { operation, span }: { operation: Pick<Operation, "node" | "left" | "right">; span?: WideMask["span"] },
): Rewrite | undefined {
  const { node, left, right } = operation;
  if (!span || node.type !== "BinaryExpression") return undefined;
  const [unit, modulus] = [
    powerOfTwo(file, span.low),
    span.high - span.low === 1 ? "2" : powerOfTwo(file, span.high - span.low),
  ];
  const operand = bracketed(file, left, PRODUCT);
  const mask = { range: outerRange(file, right) };
  if (hasComments(file, ...mask.range)) return undefined;
  if (span.low === 0) return () => [...operand, withOperator(file, left, "%"), replace(mask, modulus)];
  return () => [
    insertAt(node.range[0], "(Math.floor("),
    ...operand,
    withOperator(file, left, "/"),
    replace(mask, `${unit}) % ${modulus}) * ${unit}`),
  ];
}
