import type { Analysis } from "../file";
import type { Order, Scalar } from "../knowledge/elements";
import { RUNTIME_ARRAYS } from "../knowledge/platform/runtime-arrays";
import type { Call, Node } from "../syntax/ast";
import { runtimeHelperOf } from "../graph/accessors";
import type { Direction } from "./data/records";

/** One of the runtime's `as...Array`, `read...Array` and `write...Array` calls. */
export interface BulkAccess {
  direction: Direction;
  element: Scalar;
  order: Order;
  target: Node;
  offset?: Node;
}

export function bulkAccessOf(file: Analysis, call: Call): BulkAccess | undefined {
  const name = runtimeHelperOf(file, call.callee) ?? "";
  const direction = name.startsWith("write") ? "write" : "read";
  const helper = RUNTIME_ARRAYS.get(direction === "write" ? name.replace("write", "read") : name);
  const [target, offset] = call.arguments;
  if (!helper || helper.form === "bytes" || !target) return undefined;
  return { direction, element: helper.element, order: helper.order, target, offset };
}
