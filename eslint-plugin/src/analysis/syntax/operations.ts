import { wordSet } from "../collections";
import { type Node, withWrappers } from "./ast";

const SHIFTS = wordSet("<< >> >>>");
export interface Operation {
  node: Node;
  operator: string;
  left: Node;
  right: Node;
}

/** `a + b` and `a += b` alike. */
export function operationOf(node: Node): Operation | undefined {
  if (node.type === "BinaryExpression") return { node, operator: node.operator, left: node.left, right: node.right };
  if (node.type !== "AssignmentExpression" || storesAsIs(node.operator)) return undefined;
  return { node, operator: node.operator.slice(0, -1), left: node.left, right: node.right };
}

/** The operation of which a node is an operand, and the other operand. */
export function operationOn(operand: Node): (Operation & { other: Node; isLeft: boolean }) | undefined {
  const outer = withWrappers(operand);
  const operation = outer.parent && operationOf(outer.parent);
  if (!operation) return undefined;
  const { node, operator, left, right } = operation;
  return { node, operator, left, right, other: left === outer ? right : left, isLeft: left === outer };
}

/** Whether an assignment stores its right side as it is. */
export function storesAsIs(operator: string): boolean {
  return operator === "=" || operator === "&&=" || operator === "||=" || operator === "??=";
}

export function shiftOf(node: Node): Operation | undefined {
  const operation = operationOf(node);
  return operation && SHIFTS.has(operation.operator) ? operation : undefined;
}
