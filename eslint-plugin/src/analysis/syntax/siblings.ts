import { countUpTo } from "../collections";
import type { Node } from "./ast";

/** Up to `count` of the statements that follow one in its block. */
export function statementsAfter(statement: Node, count: number): Node[] {
  const block = statement.parent;
  const isBlock = block?.type === "BlockStatement" || block?.type === "Program";
  const statements: Node[] = isBlock ? block.body : block?.type === "SwitchCase" ? block.consequent : [];
  const next = countUpTo(statements, statement.range[0], ({ range }) => range[0]);
  return statements.slice(next, next + count);
}
