import { elementTypeNamed, type Order, type Scalar, UINT8 } from "../elements";

/** One of the runtime's helpers that give a whole typed array in a stated order. */
export interface ArrayHelper {
  element: Scalar;
  order: Order;
  /**
   * "as" shares memory with its source where it can, "read" always copies, and "bytes" takes a wide array apart.
   * "new" is "as" for a buffer and the constructor for all else.
   */
  form: "as" | "read" | "bytes" | "new";
}

const WIDE_TYPES = "Uint16 Int16 Uint32 Int32 Float16 Float32 Float64 BigUint64 BigInt64".split(" ");

const FORMS = { LE: ["as", "read", "new"], BE: ["as", "read"] } as const;

export const RUNTIME_ARRAYS: ReadonlyMap<string, ArrayHelper> = new Map(
  (["LE", "BE"] as const).flatMap((order): [string, ArrayHelper][] => [
    [`asBytes${order}`, { element: UINT8, order, form: "bytes" }],
    ...WIDE_TYPES.flatMap((type) =>
      FORMS[order].map((form): [string, ArrayHelper] => [
        `${form}${type}Array${order}`,
        { element: elementTypeNamed(`${type}Array`) ?? UINT8, order, form },
      ]),
    ),
  ]),
);

/** The helper that shows memory as these elements. For bytes, it takes a wide array apart. */
export function arrayHelperFor(element: Scalar, order: Order): string {
  return element.size === 1 ? `asBytes${order}` : `as${element.name}Array${order}`;
}
