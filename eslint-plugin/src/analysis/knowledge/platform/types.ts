import { wordSet } from "../../collections";
import { type Scalar, TYPED_ARRAYS, UINT8 } from "../elements";
import { BUFFER_METHODS, DATA_VIEW_METHODS } from "./accessors";

/** "object" is anything known to be none of the others. "mixed" is known to be more than one. */
export type Kind =
  | "number"
  | "bigint"
  | "string"
  | "array"
  | "buffer"
  | "dataview"
  | "typed"
  | "memory"
  | "object"
  | "mixed"
  | "unknown"
  | "nothing";

/**
 * How much of its buffer a view covers. "outside" means that a caller decides.
 * They are in order of risk, and the riskier wins when two meet.
 */
export const SPANS = ["whole", "unknown", "prefix", "outside", "part"] as const;
export type Span = (typeof SPANS)[number];

/** What a type or an API promises about a value. */
export interface ValueType {
  kind: Kind;
  /** For a typed array its elements, and for a buffer those of the array it was taken from. */
  element?: Scalar;
  isNodeBuffer?: boolean;
  isClamped?: boolean;
  span?: Span;
  /** Set for memory that something outside the file changes while views of it exist. */
  isLive?: boolean;
  /** Set for memory that the GPU has mapped, whose words are in the host's order. */
  isMapped?: boolean;
  /** The memory of a WebAssembly module, which is little-endian on every host. */
  isWasm?: boolean;
  /** An object whose `size` is that of a file. */
  isFile?: boolean;
}

export const BYTE_ARRAY: ValueType = { kind: "typed", element: UINT8 };
export const NODE_BUFFER: ValueType = { ...BYTE_ARRAY, isNodeBuffer: true };

/** One entry for each of the names in a list. */
export function rows<Row>(names: string, row: Row): [string, Row][] {
  return [...wordSet(names)].map((name) => [name, row]);
}

/** By the name of a class, of a TypeScript type, or that `typeof` gives. */
export const NAMED_TYPES: ReadonlyMap<string, ValueType> = new Map<string, ValueType>([
  ["number", { kind: "number" }],
  ["bigint", { kind: "bigint" }],
  ["string", { kind: "string" }],
  ["boolean", { kind: "object" }],
  ...rows<ValueType>("null undefined", { kind: "nothing" }),
  ...rows<ValueType>("Array ReadonlyArray ArrayLike Iterable Set", { kind: "array" }),
  ...rows<ValueType>("ArrayBuffer ArrayBufferLike", { kind: "buffer" }),
  ["SharedArrayBuffer", { kind: "buffer", isLive: true }],
  ["WebAssembly.Memory", { kind: "memory" }],
  ["DataView", { kind: "dataview" }],
  ...rows<ValueType>("TypedArray ArrayBufferView NodeJS.TypedArray NodeJS.ArrayBufferView", { kind: "typed" }),
  ...[...TYPED_ARRAYS].map(([name, element]): [string, ValueType] => [name, { kind: "typed", element }]),
  ["Uint8ClampedArray", { ...BYTE_ARRAY, isClamped: true }],
  ["Buffer", NODE_BUFFER],
  ...rows<ValueType>("File Blob", { kind: "object", isFile: true }),
]);

export const TYPE_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ["TSNumberKeyword", "number"],
  ["TSBigIntKeyword", "bigint"],
  ["TSStringKeyword", "string"],
  ["TSBooleanKeyword", "boolean"],
  ["TSNullKeyword", "null"],
  ["TSUndefinedKeyword", "undefined"],
]);

/** Generic types whose values, once awaited, are those of their argument. */
export const TRANSPARENT_GENERICS = wordSet("Promise PromiseLike Readonly NonNullable Awaited");

const COMMON_MEMBERS = "buffer byteLength byteOffset constructor toString toLocaleString";

export const DATA_VIEW_MEMBERS: ReadonlySet<string> = new Set([
  ...wordSet(COMMON_MEMBERS),
  ...DATA_VIEW_METHODS.keys(),
]);

/** As of ECMAScript 2026, whichever engine runs the linter. */
export const TYPED_ARRAY_MEMBERS = wordSet(`
  ${COMMON_MEMBERS} BYTES_PER_ELEMENT length at copyWithin entries every fill filter find findIndex findLast
  findLastIndex forEach includes indexOf join keys lastIndexOf map reduce reduceRight reverse set slice some sort
  subarray toReversed toSorted values with setFromBase64 setFromHex toBase64 toHex
`);

/** What Node's Buffer adds to a Uint8Array. */
export const BUFFER_MEMBERS: ReadonlySet<string> = new Set([
  ...wordSet("compare copy equals offset parent swap16 swap32 swap64 toJSON write"),
  ...BUFFER_METHODS.keys(),
]);

/** The members of an array or typed array that an ArrayBuffer lacks. */
export const LIST_MEMBERS = wordSet("length push subarray");

export const NUMERIC_PROPERTIES = wordSet("length byteLength byteOffset BYTES_PER_ELEMENT");

/** Methods of a typed array that give a new array. A Buffer's `slice` is the exception: it shares memory. */
export const COPYING_METHODS = wordSet("slice map filter toReversed toSorted with");

/** Methods of a typed array or Buffer that change it and give it back. */
export const CHAINING_METHODS = wordSet("fill reverse sort copyWithin swap16 swap32 swap64");

/** Methods that move whole elements about, and look at none. */
export const MOVING_METHODS = wordSet("copyWithin reverse");

/** Methods that give each element to a callback, and give back none of them. */
export const VISITING_METHODS = wordSet("every some forEach findIndex findLastIndex");

/** Methods that compare each element with their argument. */
export const SEARCHING_METHODS = wordSet("includes indexOf lastIndexOf");

/** Methods of an ArrayBuffer or a SharedArrayBuffer that change its size in place. */
export const RESIZING_METHODS = wordSet("resize grow");

export const MUTATING_METHODS: ReadonlySet<string> = new Set([
  ...CHAINING_METHODS,
  ...wordSet("set write setFromBase64 setFromHex"),
]);
