import { type Order, type Scalar, scalar } from "./elements";
import { RUNTIME_ACCESSORS } from "./platform/accessors";

/** The runtime's fields `uint8`, `int24BE`, `float64` and kin: one for each of its fixed-width readers. */
export const SCALAR_FIELDS: ReadonlyMap<string, { scalar: Scalar; order?: Order }> = new Map(
  [...RUNTIME_ACCESSORS.values()].flatMap(({ kind, size, isBigInt, order }) => {
    if (size === undefined) return [];
    const type = scalar(kind, size, isBigInt);
    return [[type.name.charAt(0).toLowerCase() + type.name.slice(1) + (order ?? ""), { scalar: type, order }] as const];
  }),
);

export const VARINT_FIELDS: readonly string[] = [
  "uleb128",
  "sleb128",
  "zigzag",
  "bigUleb128",
  "bigSleb128",
  "bigZigzag",
];

/** The methods of ByteReader and ByteWriter that stand for a field of variable size, with that field's name. */
export const VARIABLE_CURSOR_METHODS: ReadonlyMap<string, string> = new Map(
  ["read", "write"].flatMap((verb): [string, string][] => [
    [`${verb}CString`, "cstring"],
    ...VARINT_FIELDS.map((field): [string, string] => [verb + field.charAt(0).toUpperCase() + field.slice(1), field]),
  ]),
);

/** The encodings whose code units take two bytes. */
export const WIDE_ENCODINGS: ReadonlyMap<string, Order> = new Map([
  ["utf-16le", "LE"],
  ["utf-16be", "BE"],
]);
