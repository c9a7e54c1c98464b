import type { TSESTree } from "@typescript-eslint/utils";
import { bodyOf, closest, contains, type Node } from "./ast";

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
    case "IfStatement":
      return exitOf(statement.consequent) && exitOf(statement.alternate);
    default:
      return undefined;
  }
}

/** Whether its own function catches what a node throws. */
export function isTried(node: Node): boolean {
  const catches = (above: Node): above is TSESTree.TryStatement =>
    above.type === "TryStatement" && above.handler !== null && contains(above.block, node);
  const attempt = closest(node, catches);
  return attempt !== undefined && bodyOf(attempt) === bodyOf(node);
}
