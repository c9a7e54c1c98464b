import type { TSESTree } from "@typescript-eslint/utils";
import type { Analysis } from "../../file";
import { isFunction, type Node, unwrap } from "../../syntax/ast";
import { exitOf } from "../../syntax/control-flow";
import { comparisonOf } from "../../syntax/operations";
import { constantOf } from "../numbers/constants";

/** Whether a test is true, where constants settle that. */
export function outcomeOf(file: Analysis, wrapped: Node): boolean | undefined {
  const test = unwrap(wrapped);
  const constant = constantOf(file, test);
  if (constant) return Boolean(constant.value);
  const comparison = test.type === "BinaryExpression" ? comparisonOf(test.left) : undefined;
  if (test.type !== "BinaryExpression" || !comparison) return undefined;
  const isEqual = areEqual(file, test.left, test.right);
  if (isEqual === undefined) return undefined;
  if (comparison.operator === "===") return isEqual;
  return comparison.operator === "!==" ? !isEqual : undefined;
}

function areEqual(file: Analysis, left: Node, right: Node): boolean | undefined {
  const [a, b] = [constantOf(file, left), constantOf(file, right)];
  return a && b && typeof a.value === typeof b.value ? a.value === b.value : undefined;
}

/** False where constant tests in its function keep a node from running. */
export function mayRun(file: Analysis, node: Node): boolean {
  for (let inner = node; inner.parent && !isFunction(inner); inner = inner.parent) {
    if (isPassedOver(file, inner, inner.parent)) return false;
  }
  return true;
}

function isPassedOver(file: Analysis, inner: Node, above: Node): boolean {
  switch (above.type) {
    case "IfStatement":
    case "ConditionalExpression":
      return inner !== above.test && outcomeOf(file, above.test) === (inner !== above.consequent);
    case "BlockStatement":
      return above.body.some((earlier) => earlier.range[0] < inner.range[0] && alwaysLeaves(file, earlier));
    case "SwitchStatement":
      return inner.type === "SwitchCase" && !casesRun(file, above).includes(inner);
    default:
      return false;
  }
}

function alwaysLeaves(file: Analysis, statement: Node): boolean {
  if (statement.type === "SwitchStatement") {
    const last = constantOf(file, statement.discriminant) ? casesRun(file, statement) : [];
    return last.length < statement.cases.length && exitOf(last.at(-1))?.type === "ReturnStatement";
  }
  if (statement.type !== "IfStatement") return false;
  const outcome = outcomeOf(file, statement.test);
  return outcome !== undefined && exitOf(outcome ? statement.consequent : statement.alternate) !== undefined;
}

function casesRun(file: Analysis, { discriminant, cases }: TSESTree.SwitchStatement): TSESTree.SwitchCase[] {
  const matches = cases.map(({ test }) => test !== null && areEqual(file, discriminant, test));
  if (matches.includes(undefined)) return cases;
  const first = matches.includes(true) ? matches.indexOf(true) : cases.findIndex(({ test }) => !test);
  const rest = first < 0 ? [] : cases.slice(first);
  const last = rest.findIndex((option) => exitOf(option));
  return last < 0 ? rest : rest.slice(0, last + 1);
}
