import type { TSESTree } from "@typescript-eslint/utils";
import { neighbours, only } from "../../collections";
import type { Analysis } from "../../file";
import { saysLowHalf } from "../../knowledge/hints/placement";
import { originOf } from "../../program/reaching";
import { isCondition, nameOf, type Node, unwrap } from "../../syntax/ast";
import { placingOperations } from "../../syntax/node-index";
import { operationOf } from "../../syntax/operations";
import { isData, topOf } from "../../values/bits/lanes";
import { packingOf } from "../../values/bits/packing";
import { maskSpan } from "../../values/bits/terms";
import { numberOf } from "../../values/numbers/constants";
import { valueGiven } from "../../values/numbers/examples";
import { carriedAt } from "../../values/numbers/loops/carried";
import { inHex, type MisplacedByte } from "./misplaced-byte";

const MAX_PARTS = 8;

/** `||` between the parts of a number, or `&&` before its mask. */
export function logicalForBitwise(file: Analysis, node: TSESTree.LogicalExpression): MisplacedByte | undefined {
  // `flags & 1 || (count <<= 1)` is a short way to write an `if`.
  if (node.parent.type === "ExpressionStatement" || unwrap(node.right).type === "AssignmentExpression")
    return undefined;
  if (node.operator === "&&") return andForMask(file, node);
  const isPartOfChain = node.parent.type === "LogicalExpression" && node.parent.operator === "||";
  const mayJoin =
    node.operator === "||" && node.right.type !== "Literal" && placingOperations(file, "shift").length > 0;
  return mayJoin && !isPartOfChain && !isCondition(node) ? orForJoin(file, node) : undefined;
}

function describe(node: TSESTree.LogicalExpression, operations: Node[], witness: string): MisplacedByte {
  return {
    kind: "logical",
    node,
    basis: "hint",
    label: "wrong operator",
    witness,
    data: { logical: node.operator, bitwise: node.operator.slice(1) },
    correction: { change: "useBitwise", operations },
  };
}

/** An operand of `||`, and the bits that it spans. */
interface Part {
  node: Node;
  low: number;
  top: number;
  isData: boolean;
  isLowHalf: boolean;
}

function orForJoin(file: Analysis, node: TSESTree.LogicalExpression): MisplacedByte | undefined {
  const operations = [node];
  for (let left = node.left; left.type === "LogicalExpression" && left.operator === "||"; left = left.left)
    operations.unshift(left);
  const operands = [operations[0]?.left ?? node, ...operations.map(({ right }) => right)];
  if (operands.length > MAX_PARTS || !operands.some((operand) => isShiftedUp(file, operand))) return undefined;
  const parts = operands.flatMap((operand) => partOf(file, operand) ?? []);
  if (parts.length < operands.length || !fitTogether(parts.toSorted((a, b) => a.low - b.low))) return undefined;

  const values = parts.map(({ low, top }, index) => Math.min((index + 1) * 2 ** low, 2 ** top - 2 ** low));
  const actual = valueGiven(file, node, new Map(parts.map((part, index) => [part.node, values[index] ?? 0])));
  const meant = values.reduce((sum, value) => sum + value, 0);
  return describe(
    node,
    operations,
    `parts of ${values.map(inHex).join(", ")} give ${inHex(actual ?? values[0] ?? 0)}, not ${inHex(meant)}`,
  );
}

function isShiftedUp(file: Analysis, operand: Node): boolean {
  const operation = operationOf(operand.type === "Identifier" ? originOf(file, operand) : unwrap(operand));
  if (operation?.operator !== "|") return operation?.operator === "<<";
  return operationOf(operation.right)?.operator === "<<" || operationOf(operation.left)?.operator === "<<";
}

function partOf(file: Analysis, node: Node): Part | undefined {
  const { lanes } = packingOf(file, node);
  const [lowest, highest] = [lanes[0], lanes.at(-1)];
  if (!lowest || !highest) return undefined;
  return {
    node,
    low: lowest.to,
    top: topOf(highest),
    isData: lanes.some((lane) => isData(lane) || carriedAt(file, lane.leaf) !== undefined),
    isLowHalf: saysLowHalf(nameOf(node)),
  };
}

/** Each part ends where the next starts. `size << 1 || fallback` is a default, whose second operand is no such part. */
function fitTogether(parts: Part[]): boolean {
  return neighbours(parts).every(([lower, higher]) => {
    if (lower.top !== Infinity) return lower.top === higher.low;
    const step = higher.low - lower.low;
    return (
      step > 0 &&
      step % 8 === 0 &&
      ((lower.isData && higher.isData) || lower.isLowHalf || parts.length > 2 || lower.low > 0)
    );
  });
}

/** `x >> 8 && 0xff`. A flag that stands before a constant chooses it, so the left side must be seen to be a number. */
function andForMask(file: Analysis, node: TSESTree.LogicalExpression): MisplacedByte | undefined {
  const { left, right } = node;
  const mask = right.type === "Literal" && right.raw.toLowerCase().startsWith("0x") ? numberOf(file, right) : undefined;
  const span = mask && maskSpan(mask, false);
  if (!mask || !span) return undefined;
  const lane = only(packingOf(file, left).lanes);
  const isNumber =
    lane !== undefined && !lane.isMasked && (lane.from > 0 || lane.source.origin === "read" || isCondition(node));
  // Nobody masks a byte with 0xff, but one that is a flag may choose it.
  if (!isNumber || lane.width <= 1 || (lane.from === 0 && lane.width === span.high - span.low)) return undefined;
  const input = span.low > 0 ? 1 : mask + 1;
  const sample = span.low === 0 && span.high > 1 && !isCondition(node) ? 1 : input;
  const actual = valueGiven(file, node, new Map([[left, sample]])) ?? mask;
  return describe(node, [node], `the value ${inHex(sample)} gives ${inHex(actual)}, not ${inHex(sample & mask)}`);
}
