import type { TSESTree } from "@typescript-eslint/utils";
import { wordSet } from "../collections";
import { consumerOf, type Node, unwrap, withWrappers } from "./ast";

const SHIFTS = wordSet("<< >> >>>");
export const BITWISE = wordSet("& | ^ << >> >>>");
export const EQUALITIES = wordSet("== != === !==");
export const ORDERINGS = wordSet("< <= > >=");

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

export function isJoin(operator: string | undefined): boolean {
  return operator === "|" || operator === "^" || operator === "+";
}

/** Whether an assignment stores its right side as it is. */
export function storesAsIs(operator: string): boolean {
  return operator === "=" || operator === "&&=" || operator === "||=" || operator === "??=";
}

export interface Comparison {
  /** With the subject on the left, and `==` spelt `===`. */
  operator: string;
  other: Node;
}

const MIRRORED: Record<string, string> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };
const NEGATED: Record<string, string> = { "<": ">=", "<=": ">", ">": "<=", ">=": "<", "===": "!==", "!==": "===" };

/** The comparison that a node takes part in, as it reads when it has the given outcome. */
export function comparisonOf(subject: Node, outcome = true): Comparison | undefined {
  const operation = operationOn(subject);
  if (!operation || !(ORDERINGS.has(operation.operator) || EQUALITIES.has(operation.operator))) return undefined;
  const strict = operation.operator.replace(/^([=!])=$/, "$1==");
  const operator = operation.isLeft ? strict : (MIRRORED[strict] ?? strict);
  return { operator: outcome ? operator : (NEGATED[operator] ?? operator), other: unwrap(operation.other) };
}

export function shiftOf(node: Node): Operation | undefined {
  const operation = operationOf(node);
  return operation && SHIFTS.has(operation.operator) ? operation : undefined;
}

/** Either half of `~~x`, which is another spelling of `x | 0`. */
export function isTruncation(complement: TSESTree.UnaryExpression): boolean {
  return [unwrap(complement.argument), consumerOf(complement)].some(
    (node) => node.type === "UnaryExpression" && node.operator === "~",
  );
}
