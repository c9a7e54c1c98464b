import { type Order, type Scalar, scalar } from "../elements";

/** What the name of a method or helper says about the one number that it reads or writes. */
export interface Accessor {
  direction: "read" | "write";
  kind: Scalar["kind"];
  /** In bytes. Absent where an argument gives it. */
  size?: number;
  isBigInt: boolean;
  /** Absent for a single byte, and where an argument gives it. */
  order?: Order;
}

type NumberType = Omit<Accessor, "direction" | "order">;
type Entry = [name: string, accessor: Accessor];

const integers = (sizes: number[], isBigInt = false): Scalar[] =>
  sizes.flatMap((size) => [scalar("uint", size, isBigInt), scalar("int", size, isBigInt)]);

const DATA_VIEW_TYPES = [
  ...integers([1, 2, 4]),
  ...integers([8], true),
  ...[2, 4, 8].map((size) => scalar("float", size)),
];

const ANY_WIDTH = [false, true].flatMap((isBigInt) =>
  (["uint", "int"] as const).map((kind) => ({
    name: `${isBigInt ? "Big" : ""}${kind === "uint" ? "Uint" : "Int"}`,
    kind,
    isBigInt,
  })),
);

function accessors(verbs: [string, string], types: (NumberType & { name: string })[], orders?: Order[]): Entry[] {
  return types.flatMap(({ name, kind, size, isBigInt }) =>
    (orders && size !== 1 ? orders : [undefined]).flatMap((order): Entry[] => [
      [`${verbs[0]}${name}${order ?? ""}`, { direction: "read", kind, size, isBigInt, order }],
      [`${verbs[1]}${name}${order ?? ""}`, { direction: "write", kind, size, isBigInt, order }],
    ]),
  );
}

/** `view.getUint32(offset, littleEndian)` and `view.setUint32(offset, value, littleEndian)`. */
export const DATA_VIEW_METHODS: ReadonlyMap<string, Accessor> = new Map(accessors(["get", "set"], DATA_VIEW_TYPES));

/** `buffer.readUInt32BE(offset)` and `buffer.writeUIntLE(value, offset, byteLength)`. Node spells each `UInt` both ways. */
export const BUFFER_METHODS: ReadonlyMap<string, Accessor> = new Map(
  accessors(
    ["read", "write"],
    [
      ...integers([1, 2, 4]),
      ...integers([8], true),
      ...ANY_WIDTH.filter(({ isBigInt }) => !isBigInt),
      { ...scalar("float", 4), name: "Float" },
      { ...scalar("float", 8), name: "Double" },
    ],
    ["LE", "BE"],
  ).flatMap(([name, accessor]): Entry[] => [
    [name, accessor],
    [name.replace("Uint", "UInt"), accessor],
  ]),
);

const RUNTIME_TYPES = [...DATA_VIEW_TYPES, ...integers([3, 5, 6, 7, 8]), ...integers([7], true), ...ANY_WIDTH];

/** The runtime's `readUint32BE(source, offset)`, `writeUint(target, offset, value, byteLength, order)` and kin. */
export const RUNTIME_ACCESSORS: ReadonlyMap<string, Accessor> = new Map([
  ...accessors(["read", "write"], RUNTIME_TYPES, ["LE", "BE"]),
  ...accessors(["read", "write"], RUNTIME_TYPES),
]);

/** The runtime's `getUint32BE(view, offset)` and `setFloat64LE(view, offset, value)`, which take only a DataView. */
export const RUNTIME_VIEW_ACCESSORS: ReadonlyMap<string, Accessor> = new Map(
  accessors(["get", "set"], DATA_VIEW_TYPES, ["LE", "BE"]),
);

/** The name of DataView's method for an access: `getUint32`. */
export function dataViewMethodFor(access: { direction: Accessor["direction"]; scalar: Scalar }): string {
  return (access.direction === "read" ? "get" : "set") + access.scalar.name;
}
