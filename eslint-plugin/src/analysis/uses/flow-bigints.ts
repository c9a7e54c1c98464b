import type { Analysis } from "../file";
import { globalNameOf } from "../program/externals";
import { isCall, isCondition, type Node } from "../syntax/ast";
import { nodeIndex } from "../syntax/node-index";
import { operationOn, ORDERINGS } from "../syntax/operations";
import { storageOf } from "../values/kinds/storage";
import { numberOf } from "../values/numbers/constants";
import { followUses, type Holder } from "./flow";

/** Whether the rest of the file would still run, and type-check, if a number became a bigint. */
export const takesBigInt: (file: Analysis, node: Node) => boolean = followUses<boolean>({
  none: true,
  unknown: false,
  merge: (a, b) => a && b,
  stored: () => false,
  held: (file, holder, later) => later && mayHoldBigInt(file, holder),
  consumed(file, node) {
    const above = node.parent;
    if (!above || isCondition(node) || above.type === "TemplateLiteral") return true;
    const operation = operationOn(node);
    if (operation) {
      const { operator, other } = operation;
      return ORDERINGS.has(operator) || (operator === "+" && storageOf(file, other).kind === "string");
    }
    if (above.type === "MemberExpression")
      return above.object === node && above.property.type === "Identifier" && above.property.name === "toString";
    const callee = isCall(above) ? (globalNameOf(file, above.callee) ?? "") : "";
    return callee === "String" || callee === "BigInt" || callee.startsWith("console.");
  },
});

function mayHoldBigInt(file: Analysis, { annotation, slot, escape, fn, others }: Holder): boolean {
  const values = others();
  if (fn) return !annotation && values.length <= 1;
  if (!nodeIndex(file).hasTypes) return values.every((value) => numberOf(file, value) === 0);
  // A field takes its type from an interface, and a variable from its first value.
  return !annotation && values.length === 0 && slot?.kind === "variable" && escape !== "stored";
}
