import type { Analysis } from "../file";
import { scalarAccessOf } from "../values/memory/accesses";
import { storageOf } from "../values/kinds/storage";
import { isCall, type Node } from "../syntax/ast";
import { operationOn } from "../syntax/operations";
import { numberOf } from "../values/numbers/constants";
import { bitLength } from "../values/numbers/intervals";
import { followUses } from "./flow";

/** How many of a value's low bits can make a difference. Infinity where the whole number does. */
export const demandedBits: (file: Analysis, node: Node) => number = followUses<number>({
  none: 0,
  unknown: Infinity,
  merge: (a, b) => Math.max(a, b),
  held: (_, holder, later) => (holder.escape ? Infinity : later),
  stored: (file, list) => elementBits(file, list),
  consumed(file, node) {
    const operation = operationOn(node);
    if (operation) {
      const { operator, other, isLeft } = operation;
      const constant = numberOf(file, other);
      if (operator === "&" && constant !== undefined && constant >= 0) return bitLength(constant);
      if (operator === "%" && isLeft && constant !== undefined && Number.isInteger(Math.log2(constant)))
        return Math.log2(constant);
      if (/^[&|^]$/.test(operator) || (operator === "<<" && isLeft)) {
        return Math.min(storageOf(file, node).kind === "bigint" ? Infinity : 32, demandedBits(file, operation.node));
      }
      return operator === ">>>" || (operator === ">>" && storageOf(file, node).kind !== "bigint") ? 32 : Infinity;
    }
    const user = node.parent;
    if (user?.type === "ArrayExpression" && isCall(user.parent)) return elementBits(file, user.parent);
    const access = user && scalarAccessOf(file, user);
    if (access?.value === node) return access.scalar.kind === "float" ? Infinity : access.scalar.size * 8;
    return user?.type === "CallExpression" && /Array\.of$/.test(file.sourceCode.getText(user.callee))
      ? elementBits(file, user)
      : Infinity;
  },
});

function elementBits(file: Analysis, list: Node): number {
  const { element } = storageOf(file, list);
  return element && element.kind !== "float" ? element.size * 8 : Infinity;
}
