import { originalOf } from "../graph/copy";
import { fact } from "../graph/fact";
import { COMPARISONS, LOGICAL } from "../graph/operators";
import { isUnset, plain } from "../graph/plain";
import type { Value } from "../graph/values";
import { BIGINT, join, NOTHING, NUMBER, OBJECT, type Storage, storageNamed, UNKNOWN } from "../values/kinds/kinds";
import { storageOf } from "../values/kinds/storage";

/** What kind of value it is, and for a view, which memory it covers. */
export const storageOfValue: (value: Value) => Storage = fact<Value, Storage>(
  UNKNOWN,
  (given) => {
    const value = plain(given);
    switch (value.kind) {
      case "constant":
        return isUnset(value) ? NOTHING : (storageNamed(typeof value.value) ?? OBJECT);
      case "choice":
        return join(storageOfValue(value.yes), storageOfValue(value.no));
      case "carried":
        return join(storageOfValue(value.start), storageOfValue(value.next));
      case "final":
        return storageOfValue(value.value);
      case "load": {
        const { scalar, basis } = value.access;
        return scalar ? { ...(scalar.isBigInt ? BIGINT : NUMBER), basis } : UNKNOWN;
      }
      case "unary":
        if (value.operator === "-") return storageOfValue(value.operand);
        return value.operator === "BigInt" ? BIGINT : value.operator === "!" ? OBJECT : NUMBER;
      case "operation":
        if (COMPARISONS.has(value.operator)) return OBJECT;
        if (LOGICAL.has(value.operator)) return join(storageOfValue(value.left), storageOfValue(value.right));
        if (!value.isWritten) return [value.right, value.left].some(isBigInt) ? BIGINT : NUMBER;
    }
    const source = originalOf(value);
    return source.copied ? UNKNOWN : storageOf(source.at.body.file, source.node);
  },
  NOTHING,
);

export function isBigInt(value: Value): boolean {
  return storageOfValue(value).kind === "bigint";
}
