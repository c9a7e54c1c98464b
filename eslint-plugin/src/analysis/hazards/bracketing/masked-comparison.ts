import type { TSESTree } from "@typescript-eslint/utils";
import { isData } from "../../facts/lanes";
import type { Analysis } from "../../file";
import { isSpeltInHex } from "../../graph/names";
import { apply, COMPARISONS } from "../../graph/operators";
import { CONSTANT_NAME } from "../../knowledge/hints/placement";
import { isCondition, nameOf, type Node, unwrap } from "../../syntax/ast";
import { quoted } from "../../syntax/quoted";
import { isParenthesized, spellingOf } from "../../syntax/text";
import { inHex, type MisplacedByte } from "../misplaced/misplaced-byte";
import { numberAt, packingAtNode } from "./operands";

type Binary = TSESTree.BinaryExpression;

/** Stands in for a mask whose value is not known. */
const ANY_BIT = 4;

/** `x & MASK !== 0`, which masks `x` with the outcome of a comparison. */
export function maskedComparison(file: Analysis, node: Node): MisplacedByte | undefined {
  if (node.type !== "BinaryExpression" || node.operator === "+") return undefined;
  const { left, right } = node;
  if (isComparison(right) && !isBoolean(left) && !isParenthesized(file, right))
    return misread(file, node, right, { value: left, mask: right.left, wanted: right.right });
  if (isComparison(left) && !isBoolean(right) && !isParenthesized(file, left))
    return misread(file, node, left, { value: left.right, mask: right, wanted: left.left });
  return undefined;
}

function isComparison(node: Node): node is Binary {
  return node.type === "BinaryExpression" && COMPARISONS.has(node.operator);
}

/** Compiled code joins conditions with `&` and `|`, so as not to branch. */
function isBoolean(wrapped: Node): boolean {
  const node = unwrap(wrapped);
  if (node.type === "UnaryExpression") return node.operator === "!";
  if (node.type !== "BinaryExpression") return node.type === "LogicalExpression";
  const isJoin = node.operator === "&" || node.operator === "|" || node.operator === "^";
  return (isJoin ? [node.left, node.right] : [node]).some(isComparison);
}

/** The operands of `(value & mask) === wanted`, as the code was meant. */
interface Meant {
  value: Node;
  mask: Node;
  wanted: Node;
}

function misread(file: Analysis, node: Binary, comparison: Binary, meant: Meant): MisplacedByte | undefined {
  const witness = isMeantAsMask(file, node, meant) ? witnessFor(file, node, comparison, meant) : undefined;
  if (!witness) return undefined;
  return {
    kind: "precedence",
    node,
    witness,
    data: { tighter: comparison.operator, looser: node.operator, grouped: quoted(file, comparison) },
    correction: { change: "group", groups: [[meant.value, meant.mask]] },
  };
}

function isFixed(file: Analysis, node: Node): boolean {
  return numberAt(file, node) !== undefined || CONSTANT_NAME.test(nameOf(node) ?? "");
}

function isMeantAsMask(file: Analysis, { operator }: Binary, { value, mask, wanted }: Meant): boolean {
  // Nobody compares two constants, or a value with itself.
  if (isFixed(file, mask) && isFixed(file, wanted)) return true;
  if (spellingOf(file, mask) === spellingOf(file, wanted)) return true;
  if (operator !== "&" || numberAt(file, mask) === 0) return false;
  const isBit = mask.type === "BinaryExpression" && mask.operator === "<<";
  if (isBit || isSpeltInHex(mask)) return true;
  const { lanes, width } = packingAtNode(file, value);
  return (
    width > 1 &&
    lanes.some(({ source }) => source.origin === "read") &&
    lanes.every(isData) &&
    mask.type !== "BinaryExpression"
  );
}

/** A value for which the code and what was meant differ. `x & 1 === 1` has none. */
function witnessFor(file: Analysis, node: Binary, comparison: Binary, { mask, wanted }: Meant): string | undefined {
  const bits = numberAt(file, mask) ?? ANY_BIT;
  const target = numberAt(file, wanted) ?? bits;
  const isWantedFirst = comparison.left === wanted;
  const compare = (operand: number): number =>
    Number(isWantedFirst ? apply(comparison.operator, target, operand) : apply(comparison.operator, operand, target));
  const join = (a: number, b: number): number => Number(apply(node.operator, a, b));
  for (const input of [bits, target, 1, 0, 2]) {
    const actual = isWantedFirst ? join(compare(input), bits) : join(input, compare(bits));
    const expected = compare(join(input, bits));
    if (Boolean(actual) === Boolean(expected)) continue;
    const withMask = numberAt(file, mask) === undefined ? `, with a mask of ${bits},` : "";
    const outcome = isCondition(node) ? String(Boolean(actual)) : String(actual);
    return `the value ${inHex(input)}${withMask} gives ${outcome}, not ${String(Boolean(expected))}`;
  }
  return undefined;
}
