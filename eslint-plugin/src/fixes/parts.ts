import type { Analysis } from "../analysis/file";
import { type Node, unwrap } from "../analysis/syntax/ast";
import { isJoin, operationOf } from "../analysis/syntax/operations";
import { exponentOf, numberOf, numericOf } from "../analysis/values/numbers/constants";

/** An operand of a join as the source spells it, and how many bits the join moves it up. */
export interface Part {
  node: Node;
  shift: number;
}

/** In source order. A variable is one part, whatever it was made of. */
export function partsOf(file: Analysis, node: Node, shift = 0): Part[] {
  const inner = unwrap(node);
  const operation = inner.type === "BinaryExpression" ? operationOf(inner) : undefined;
  if (!operation) return [{ node, shift }];
  const { operator, left, right } = operation;
  const constant = numberOf(file, right);
  if (isJoin(operator) && constant !== 0) return [left, right].flatMap((side) => partsOf(file, side, shift));
  if (operator === "<<" && constant !== undefined) return partsOf(file, left, shift + constant);
  if (operator === ">>>" && constant === 0) return partsOf(file, left, shift);
  const [scaled, factor] = constant === undefined ? [right, left] : [left, right];
  const bits = operator === "*" ? exponentOf(numericOf(file, factor)) : undefined;
  return bits === undefined ? [{ node, shift }] : partsOf(file, scaled, shift + bits);
}
