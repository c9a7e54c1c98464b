import { storageOfValue } from "../graph/kinds/storage";
import { ORDERINGS } from "../graph/operators";
import type { Value } from "../graph/values";
import { followUses } from "./flow";

/** Whether the rest of the file would still run, and type-check, if a number became a bigint. */
export const takesBigInt: (value: Value) => boolean = followUses<boolean>({
  none: true,
  unknown: false,
  merge: (a, b) => a && b,
  // Where it shares a name with other numbers, they would no longer be of one type.
  handedOn: ({ isTyped }, later, value, { role, by, at }) =>
    later &&
    !isTyped &&
    (role === "arm"
      ? by?.kind === "final"
      : role !== "returned" || at.body.returns.every((each) => each.value === value)),
  consumed(value, { role, by }) {
    if (role === "test") return true;
    if (by?.kind === "unary") return by.operator === "!" || by.operator === "BigInt";
    if (by?.kind === "call")
      return role === "receiver" ? by.name === "toString" : /^(String$|console\.)/.test(by.global ?? "");
    if (by?.kind !== "operation") return false;
    const other = by.left === value ? by.right : by.left;
    return ORDERINGS.has(by.operator) || (by.operator === "+" && storageOfValue(other).kind === "string");
  },
});
