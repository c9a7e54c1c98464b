import type { TSESTree } from "@typescript-eslint/utils";
import type { Analysis } from "../../file";
import { isFunction, type Node, unwrap } from "../../syntax/ast";
import { exitOf } from "../../syntax/control-flow";
import { nodeIndex } from "../../syntax/node-index";
import { slotOf } from "../fields";
import { variableSlot } from "../slots";

/** The class that an `instanceof` has shown a variable to hold where it is read. */
export function checkedClassOf(file: Analysis, read: TSESTree.Identifier): Node | undefined {
  const slot = nodeIndex(file).hasInstanceChecks ? variableSlot(file, read) : undefined;
  if (slot?.writes.length !== 1) return undefined;
  const classIn = (wrapped: Node, outcome: boolean): Node | undefined => {
    const test = unwrap(wrapped);
    if (test.type === "UnaryExpression" && test.operator === "!") return classIn(test.argument, !outcome);
    if (test.type === "LogicalExpression" && test.operator === (outcome ? "&&" : "||"))
      return classIn(test.left, outcome);
    const isCheck = outcome && test.type === "BinaryExpression" && test.operator === "instanceof";
    return isCheck && slotOf(file, test.left) === slot ? test.right : undefined;
  };
  for (let inner: Node = read; inner.parent && !isFunction(inner); inner = inner.parent) {
    const above: Node = inner.parent;
    const isBranch = (above.type === "IfStatement" || above.type === "ConditionalExpression") && above.test !== inner;
    const [guard] = above.type === "BlockStatement" && above.body[0] !== inner ? above.body : [];
    const isGuarded = guard?.type === "IfStatement" && exitOf(guard.consequent);
    const checked = isBranch
      ? classIn(above.test, above.consequent === inner)
      : isGuarded
        ? classIn(guard.test, false)
        : undefined;
    if (checked) return checked;
  }
  return undefined;
}
