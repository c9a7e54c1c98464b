import { type Assembly, resultOfAssembly } from "../analysis/facts/assemblies";
import { type Lane, topOf } from "../analysis/facts/lanes";
import { packingOf } from "../analysis/facts/packing";
import { rangeAt } from "../analysis/facts/range";
import type { Analysis } from "../analysis/file";
import { originalOf } from "../analysis/graph/copy";
import { isBigInt, storageOfValue } from "../analysis/graph/kinds/storage";
import { callOf, isSpeltAt, operationOf, realUsesOf, sidesOf, stepOf } from "../analysis/graph/match";
import { JOINS } from "../analysis/graph/operators";
import { numberOf, plain } from "../analysis/graph/plain";
import type { Operation, Value } from "../analysis/graph/values";
import { maskOf } from "../analysis/numerals";
import { isElement, type Node, unwrap } from "../analysis/syntax/ast";
import { asFactor, asPowerOfTwo, asProduct } from "./arithmetic";
import { type Edit, type Rewrite, surround } from "./edits";
import { appendOperator, bracketed, precedenceOf, PRIMARY, textOf, unbracketed, withOperator } from "./operands";

const SUM = precedenceOf("+");
const PRODUCT = precedenceOf("*");

/** The lanes must be disjoint. */
export function assemblyAsSum(file: Analysis, assembly: Assembly): Rewrite | undefined {
  const last = operationOf(resultOfAssembly(assembly));
  // The operators of bigints lose nothing, and do not mix with numbers.
  return last && !isBigInt(assembly.join) ? () => asArithmetic(file, assembly, last) : undefined;
}

/** One operand, and the operator that takes it. */
interface Operand {
  value: Value;
  node: Node;
  /** Of the new operator. */
  precedence: number;
  /** Whether the old one made a 32-bit integer of it. */
  wasCoerced: boolean;
}

function asArithmetic(file: Analysis, assembly: Assembly, operation: Operation): Edit[] {
  const { node, operator, leftNode, rightNode } = operation;
  const isSum = JOINS.has(operator);
  const place = { precedence: isSum ? SUM : PRODUCT, wasCoerced: operator !== "+" && operator !== "*" };
  const [left, right] = sidesOf(operation).map(({ operand, operandNode }) => ({
    ...place,
    value: operand,
    node: operandNode,
  }));
  if (!left || !right) return [];
  const edited = (operand: Operand): Edit[] => editedOperand(file, assembly, operand);
  const rest = operator === "<<" ? asPowerOfTwo(file, rightNode) : edited(right);
  const sign = isSum ? "+" : "*";

  if (node.type === "AssignmentExpression") {
    const earlier = stepBehind(assembly, left);
    const suffix = earlier ? undefined : coercionOf(assembly, left);
    const head = suffix === undefined ? `${sign}=` : `= (${textOf(file, leftNode)} ${suffix}) ${sign}`;
    return [...(earlier ? asArithmetic(file, assembly, earlier) : []), withOperator(file, leftNode, head), ...rest];
  }
  if (operator === "<<") return [...edited(left), ...asProduct(file, operation)];
  return [...edited(left), ...(place.wasCoerced ? [withOperator(file, leftNode, sign)] : []), ...rest];
}

function editedOperand(file: Analysis, assembly: Assembly, operand: Operand): Edit[] {
  const { value, node, precedence, wasCoerced } = operand;
  const step = stepBehind(assembly, operand);
  if (step) {
    const edits = asArithmetic(file, assembly, step);
    if (!isSpeltAt(step, node)) return edits;
    if (precedence === SUM) return [...(step.operator === "<<" ? unbracketed(file, node) : []), ...edits];
    const brackets = JOINS.has(step.operator) ? bracketed(file, node, PRIMARY) : [];
    return [...brackets.slice(0, 1), ...edits, ...brackets.slice(1)];
  }
  const suffix = coercionOf(assembly, operand);
  if (suffix === undefined)
    return wasCoerced ? asFactor(file, value, node, precedence) : bracketed(file, node, precedence);
  const edits = appendOperator(file, node, suffix);
  const brackets = node.parent?.type === "AssignmentExpression" ? surround(node, "(", ")") : [];
  return [...brackets.slice(0, 1), ...edits, ...brackets.slice(1)];
}

/** The join, shift or product that makes an operand, where it has to change too and nothing else sees that. */
function stepBehind({ lanes, loop }: Assembly, { value: given, precedence }: Operand): Operation | undefined {
  const value = plain(given);
  const mapped = value.kind === "load" ? callOf(value.access.memory)?.mapping?.item : undefined;
  const step = operationOf(mapped ?? value, "|", "^", "+", "<<", "*");
  if (!step || !("operator" in step.node) || step.rightNode === step.node || numberOf(step) !== undefined)
    return undefined;
  if (loop?.steps.includes(step)) return step;

  const isWholePart = (lane: Lane): boolean =>
    originalOf(lane.source.value) === step ||
    (lane.leafValue === step && lane.signTo === Infinity && lane.leafWidth === 32);
  if (realUsesOf(step).length > 1 || lanes.some(isWholePart) || stepOf(step, "|")) return undefined;
  const keys = packingOf(step).lanes.map(({ source }) => source.key);
  const fitsBelowSignBit = lanes.every(
    (lane) => !keys.includes(lane.source.key) || (topOf(lane) < 32 && lane.signTo === 0),
  );
  return !loop && step.operator === "<<" && precedence === SUM && fitsBelowSignBit ? undefined : step;
}

/** `|` made its operands 32-bit integers, and `+` does not: a negative one would borrow, and text would be appended. */
function coercionOf(
  { lanes, loop, at }: Assembly,
  { value: given, node, precedence, wasCoerced }: Operand,
): string | undefined {
  const value = plain(given);
  const own = packingOf(value);
  if (value === loop?.total || own.lanes.some(({ lostAt }) => lostAt)) return undefined;
  const lane = lanes.find(({ source, leafValue }) => [source.value, leafValue].map(originalOf).includes(value));
  const widthOfOperand = (loop ? lane?.width : lane?.leafWidth) ?? Infinity;
  // A signed part would borrow from those above it.
  if (lane && lane.signTo > 0 && lane !== lanes.at(-1) && widthOfOperand <= 32) return maskOf(widthOfOperand);
  const isSignedTop = lanes.at(-1)?.leafValue === value && lanes.at(-1)?.signTo === Infinity;
  if (own.wrapsAt && !isSignedTop) return ">>> 0";
  if (!lane || !wasCoerced) return undefined;

  const isAdded = precedence === SUM;
  if (lane.width === Infinity)
    return isAdded && (rangeAt(value, at).min < 0 || storageOfValue(value).basis !== "proof") ? ">>> 0" : undefined;
  // What a loop read past the end counted as 0.
  const mayBeMissing = loop?.passes.kind === "known" && isElement(unwrap(node));
  const mayBeText = isAdded && lane.source.origin === "element" && originalOf(lane.source.value) === value;
  return (mayBeMissing || mayBeText) && lane.signTo === 0 && lane.width <= 32 ? maskOf(lane.width) : undefined;
}
