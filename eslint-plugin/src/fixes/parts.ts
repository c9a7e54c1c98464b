import type { Analysis } from "../analysis/file";
import { valueOf } from "../analysis/graph/bodies";
import { isSpeltAt, operationOf, stepOf } from "../analysis/graph/match";
import { exponentOf, JOINS } from "../analysis/graph/operators";
import { numberOf } from "../analysis/graph/plain";
import type { Value } from "../analysis/graph/values";
import { type Node, unwrap } from "../analysis/syntax/ast";

/** An operand of a join as the source spells it, and how many bits the join moves it up. */
export interface Part {
  node: Node;
  value: Value;
  shift: number;
}

/** In source order. A variable is one part, whatever it was made of. */
export function partsOf(file: Analysis, node: Node, shift = 0): Part[] {
  const value = valueOf(file, node);
  const operation = unwrap(node).type === "BinaryExpression" && isSpeltAt(value, node) ? operationOf(value) : undefined;
  if (!operation) return [{ node, value, shift }];
  const { operator, right, leftNode, rightNode } = operation;
  const constant = numberOf(right);
  if (JOINS.has(operator) && constant !== 0) return [leftNode, rightNode].flatMap((side) => partsOf(file, side, shift));
  if (operator === "<<" && constant !== undefined) return partsOf(file, leftNode, shift + constant);
  if (operator === ">>>" && constant === 0) return partsOf(file, leftNode, shift);

  const product = stepOf(value, "*");
  const bits = exponentOf(product?.amount);
  return product && bits !== undefined ? partsOf(file, product.operandNode, shift + bits) : [{ node, value, shift }];
}
