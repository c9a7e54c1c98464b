import type { Assembly } from "../analysis/values/bits/assembly";
import { packingOf } from "../analysis/values/bits/packing";
import { isAccumulator, shiftStepBefore, stepsFrom } from "../analysis/values/bits/steps";
import type { Analysis } from "../analysis/file";
import { storageOf } from "../analysis/values/kinds/storage";
import { contains, isElement, isPure, type Node, unwrap } from "../analysis/syntax/ast";
import { isJoin, type Operation, operationOf } from "../analysis/syntax/operations";
import { demandedBits } from "../analysis/uses/demand";
import { numberOf } from "../analysis/values/numbers/constants";
import { rangeOf } from "../analysis/values/numbers/range";
import { isRepeatable } from "./assemblies";
import { type Edit, hasComments, insertAt, replace, type Rewrite } from "./edits";
import { appendOperator, bracketed, needsParentheses, precedenceOf, PRIMARY, textOf, withOperator } from "./operands";

const SUM = precedenceOf("+");
const PRODUCT = precedenceOf("*");

/** `x << n` as `x * 2 ** n`, and `x >> n` as `Math.floor(x / 2 ** n)`. */
export function shiftAsArithmetic(file: Analysis, shift: Operation): Rewrite | undefined {
  const { node, operator, left, right } = shift;
  if (operator === "<<") return () => [...bracketed(file, left, PRODUCT), ...asProduct(file, shift)];
  const count = bracketed(file, right, PRIMARY);
  if (node.type === "BinaryExpression") {
    // The high word of a negative number stays unsigned, as `>>>` gave it.
    const isUnsigned =
      operator === ">>>" &&
      numberOf(file, right) === 32 &&
      rangeOf(file, left).min < 0 &&
      demandedBits(file, node) > 32;
    const [open, close] = !isUnsigned ? ["", ""] : needsParentheses(file, node) ? ["(", " >>> 0)"] : ["", " >>> 0"];
    return () => [
      insertAt(node.range[0], `${open}Math.floor(`),
      ...bracketed(file, left, PRODUCT),
      withOperator(file, left, "/ 2 **"),
      ...count,
      insertAt(node.range[1], `)${close}`),
    ];
  }
  if (!isPure(left)) return undefined;
  return () => [
    withOperator(file, left, `= Math.floor(${textOf(file, left)} / 2 **`),
    ...count,
    insertAt(node.range[1], ")"),
  ];
}

function asProduct(file: Analysis, { node, left, right }: Operation): Edit[] {
  const count = bracketed(file, right, PRIMARY);
  if (node.type === "AssignmentExpression") return [withOperator(file, left, "*= 2 **"), ...count];
  const isOne = left.type === "Literal" && left.value === 1 && left.range[0] === node.range[0];
  return isOne
    ? [replace(left, "2"), withOperator(file, left, "**"), ...count]
    : [withOperator(file, left, "* 2 **"), ...count];
}

/** `total |= bits << n` as `total += bits * 2 ** n`. */
export function accumulateByAdding(file: Analysis, shift: Operation, join: Operation): Rewrite {
  const other = contains(join.left, shift.node) ? join.right : join.left;
  return () => [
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
export function assemblyAsArithmetic(file: Analysis, first: Assembly): Rewrite {
  return () => stepsFrom(file, first).flatMap((step) => partAsArithmetic(file, step, step.node, 0, false));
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

  const { operator, left, right } = operation;
  if (node.type === "AssignmentExpression") {
    const name = textOf(file, left);
    const shift = shiftStepBefore(file, node);
    if (shift) {
      const product = needsUnsigned(file, assembly, shift.left, false)
        ? [withOperator(file, shift.left, `= (${name} >>> 0) * 2 **`), ...bracketed(file, shift.right, PRIMARY)]
        : asProduct(file, shift);
      return [...product, asSum(file, operation), ...within(right, SUM)];
    }
    const head = needsUnsigned(file, assembly, left, false)
      ? withOperator(file, left, `= (${name} >>> 0) +`)
      : asSum(file, operation);
    return [head, ...within(right, SUM)];
  }
  if (isJoin(operator)) return grouped([...within(left, SUM), asSum(file, operation), ...within(right, SUM)]);
  if (operator === "<<")
    return grouped([...(numberOf(file, left) === 1 ? [] : within(left, PRODUCT)), ...asProduct(file, operation)]);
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
  // An element past the end counted as 0 under a bit operator, and would make a sum NaN.
  if (!wasCoerced || !isElement(unwrap(leaf))) return bracketed(file, leaf, precedence);
  const { min, max } = rangeOf(file, leaf);
  return max === Infinity && packingOf(file, assembly.node).width === Infinity
    ? []
    : coerced(file, leaf, min >= 0 && max > 0xffff ? ">>> 0" : "| 0");
}

function coerced(file: Analysis, leaf: Node, suffix: string): Edit[] {
  const edits = appendOperator(file, leaf, suffix);
  const isBare = leaf.parent?.type === "AssignmentExpression";
  return isBare ? [insertAt(leaf.range[0], "("), ...edits, insertAt(leaf.range[1], ")")] : edits;
}

/** `|` made its operands 32-bit integers, and `+` does not: a negative one would borrow, and a string would be appended. */
function needsUnsigned(file: Analysis, assembly: Assembly, leaf: Node, wasCoerced: boolean): boolean {
  const own = packingOf(file, leaf);
  if (own.lanes.some(({ lostAt }) => lostAt) || (assembly.loop && isAccumulator(file, assembly, leaf))) return false;
  if (own.wrapsAt) return true;
  const lanes = assembly.lanes.filter((lane) => contains(leaf, lane.leaf));
  const isUntyped =
    lanes.some(({ width }) => width === Infinity) && (rangeOf(file, leaf).min < 0 || !storageOf(file, leaf).isProven);
  const isSignedWord = lanes.some((lane) => lane.signTo > 0 && lane.width === 32 && lane !== assembly.lanes.at(-1));
  return (wasCoerced && isUntyped) || isSignedWord;
}

/** Two 32-bit halves as `joinWords(high, low)`, which throws where the sum would be rounded. */
export function asJoinedWords(file: Analysis, { node, lanes, constant }: Assembly): Rewrite | undefined {
  const [low, high, extra] = lanes;
  if (!low || !high || extra || constant !== 0n || node.type !== "BinaryExpression" || hasComments(file, ...node.range))
    return undefined;
  const isPair =
    low.to === 0 && low.leafWidth === 32 && high.to === 32 && high.leafWidth === high.width && low.leaf !== high.leaf;
  const keepsOrder =
    high.leaf.range[0] < low.leaf.range[0] || (isRepeatable(file, low.leaf) && isRepeatable(file, high.leaf));
  if (!isPair || !keepsOrder) return undefined;
  const operand = (leaf: Node): string => textOf(file, leaf.parent?.type.startsWith("TS") ? leaf.parent : leaf);
  return (helper) => [replace(node, `${helper("joinWords")}(${operand(high.leaf)}, ${operand(low.leaf)})`)];
}
