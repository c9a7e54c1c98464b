import { type Analysis, query } from "../file";
import { closest, consumerOf, type FunctionNode, isFunction, memberOf, nameOf, type Node } from "../syntax/ast";
import { callersOf } from "./functions";

/** Whether a node is in a function that is run elsewhere from its source text, where the file's imports do not exist. */
export function isSentAsText(file: Analysis, node: Node): boolean {
  const fn = closest(node, isFunction);
  return fn !== undefined && (isStringified(file, fn) || isSentAsText(file, fn));
}

const isStringified = query(false, (file, fn: FunctionNode): boolean =>
  [fn, ...callersOf(file, fn).references].some((mention) => {
    const user = consumerOf(mention);
    if (user.type === "TemplateLiteral" || (user.type === "BinaryExpression" && user.operator === "+")) return true;
    if (user.type === "MemberExpression") return memberOf(user)?.name === "toString";
    return (
      user.type === "CallExpression" &&
      /^(String|evaluate\w*|\$\$?eval|addInitScript|execute(Async)?Script|waitForFunction)$/.test(
        nameOf(user.callee) ?? "",
      ) &&
      user.callee !== mention
    );
  }),
);
