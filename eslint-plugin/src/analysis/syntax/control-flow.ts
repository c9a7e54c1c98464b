import type { TSESTree } from "@typescript-eslint/utils";
import { cached } from "../file";
import { bodyOf, closest, contains, isFunction, isLoop, type Node } from "./ast";

/** The largest part of the code in which everything after the node runs only if the node did. */
export const unconditionalRegion = cached((_, site: Node): Node => {
  let inner = site;
  for (let above = inner.parent; above; inner = above, above = above.parent) {
    if (isFunction(above)) return inner === above.body ? inner : above;
    if (above.type === "SwitchCase" || above.type === "CatchClause") return above;
    if (above.type === "TryStatement" || above.type === "LabeledStatement" || above.type === "PropertyDefinition")
      break;
    if ((above.type === "IfStatement" || above.type === "ConditionalExpression") && above.test !== inner) break;
    if ((above.type === "LogicalExpression" || above.type === "AssignmentPattern") && above.right === inner) break;
    if ((above.type === "ForOfStatement" || above.type === "ForInStatement") && above.left === inner) return above;
    if (above.type === "ForStatement" && above.update === inner) break;
    if (isLoop(above) && above.body === inner && above.type !== "DoWhileStatement") break;
  }
  return inner;
});

/** The statement by which a block always leaves, if it does. */
export function exitOf(statement: Node | undefined | null): Node | undefined {
  switch (statement?.type) {
    case "ReturnStatement":
    case "ThrowStatement":
    case "BreakStatement":
    case "ContinueStatement":
      return statement;
    case "BlockStatement":
      return exitOf(statement.body.at(-1));
    case "SwitchCase":
      return exitOf(statement.consequent.at(-1));
    case "IfStatement":
      return exitOf(statement.consequent) && exitOf(statement.alternate);
    default:
      return undefined;
  }
}

/** Whether control can get from an earlier node to a later one, other than round a loop. */
export function canPrecede(earlier: Node, later: Node): boolean {
  for (let inner = earlier; inner.parent && !contains(inner, later); inner = inner.parent) {
    const above = inner.parent;
    const isBranching = above.type === "IfStatement" || above.type === "ConditionalExpression";
    if (isBranching && above.consequent === inner && above.alternate && contains(above.alternate, later)) return false;
    if (inner.type !== "BlockStatement" && inner.type !== "SwitchCase") continue;
    const exit = exitOf(inner)?.type;
    if (exit === "ReturnStatement" || (exit && inner.type === "SwitchCase" && contains(above, later))) return false;
  }
  return true;
}

/** Whether its own function catches what a node throws. */
export function isTried(node: Node): boolean {
  const catches = (above: Node): above is TSESTree.TryStatement =>
    above.type === "TryStatement" && above.handler !== null && contains(above.block, node);
  const attempt = closest(node, catches);
  return attempt !== undefined && bodyOf(attempt) === bodyOf(node);
}
