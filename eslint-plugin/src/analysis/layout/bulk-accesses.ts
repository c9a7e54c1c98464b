import type { Order, Scalar } from "../knowledge/elements";
import { RUNTIME_ARRAYS } from "../knowledge/platform/runtime-arrays";
import type { Direction } from "./data/records";

/** One of the runtime's `as...Array`, `read...Array` and `write...Array` helpers. */
export interface BulkHelper {
  direction: Direction;
  element: Scalar;
  order: Order;
}

export function bulkHelperNamed(name: string): BulkHelper | undefined {
  const direction = name.startsWith("write") ? "write" : "read";
  const helper = RUNTIME_ARRAYS.get(direction === "write" ? name.replace("write", "read") : name);
  return helper && helper.form !== "bytes" ? { direction, element: helper.element, order: helper.order } : undefined;
}
