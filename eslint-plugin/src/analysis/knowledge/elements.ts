export type Order = "LE" | "BE";

export const ORDER_NAMES: Record<Order, string> = { LE: "little-endian", BE: "big-endian" };

/** A number as it lies in memory. */
export interface Scalar {
  /** As in DataView's method names: "Uint16", "Float32", "BigInt64". */
  name: string;
  kind: "uint" | "int" | "float";
  /** In bytes. */
  size: number;
  isBigInt: boolean;
}

export function scalar(kind: Scalar["kind"], size: number, isBigInt = false): Scalar {
  const family = { uint: "Uint", int: "Int", float: "Float" }[kind];
  return { name: `${isBigInt ? "Big" : ""}${family}${String(size * 8)}`, kind, size, isBigInt };
}

export const UINT8 = scalar("uint", 1);

export const TYPED_ARRAYS: ReadonlyMap<string, Scalar> = new Map<string, Scalar>(
  [
    UINT8,
    ...[2, 4].map((size) => scalar("uint", size)),
    ...[1, 2, 4].map((size) => scalar("int", size)),
    ...[2, 4, 8].map((size) => scalar("float", size)),
    scalar("uint", 8, true),
    scalar("int", 8, true),
  ].map((element) => [`${element.name}Array`, element]),
).set("Uint8ClampedArray", UINT8);

/** The element type of the typed array with this name. */
export function elementTypeNamed(arrayName: string | undefined): Scalar | undefined {
  return arrayName === undefined ? undefined : TYPED_ARRAYS.get(arrayName);
}

export function opposite(order: Order): Order {
  return order === "LE" ? "BE" : "LE";
}
