import type { Order, Scalar } from "../knowledge/elements";
import type { Node } from "../syntax/ast";
import { fixed, type Linear } from "../values/numbers/linear";

/** "default" is DataView's big-endian for want of a flag. "variable" is decided at run time. */
export type FieldOrder = Order | "default" | "host" | "variable";

export type Direction = "read" | "write";

/** Some bytes that the code reads or writes as one value. */
export interface RecordField {
  /** The code that does it. */
  node: Node;
  direction: Direction;
  offset: Linear;
  /** In bytes. Absent where the field runs on for as long as the data does. */
  size?: Linear;
  /** "uint16", "float32[3]", "12 bits", "text" or "bytes". */
  type: string;
  /** Set where the field is one whole number. */
  scalar?: Scalar;
  /** Absent where order has no meaning. */
  order?: FieldOrder;
  name?: string;
  /** What a write stores. */
  value?: Node;
  /** Set for `list[i]` on a list that is not known to hold bytes. */
  isAssumed?: boolean;
}

export function typeName({ kind, size }: Scalar): string {
  return `${kind}${size * 8}`;
}

export function scalarType(
  scalar: Scalar,
  order?: FieldOrder,
): Pick<RecordField, "size" | "type" | "scalar" | "order"> {
  return {
    size: fixed(scalar.size),
    type: typeName(scalar),
    scalar,
    order: scalar.size > 1 ? (order ?? "variable") : undefined,
  };
}

export function constantIn(value: Linear | undefined): number | undefined {
  return value?.unknowns.length === 0 ? value.constant : undefined;
}

/** The order that a field is in, where the code settles it. */
export function fixedOrderOf({ order }: Pick<RecordField, "order">): Order | undefined {
  if (order === "default") return "BE";
  return order === "LE" || order === "BE" ? order : undefined;
}
