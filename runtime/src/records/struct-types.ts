import type { ByteOrder } from "../order.js";
import type {
  AnyField,
  Composite,
  FieldType,
  Filler,
  InOrder,
  InputOf,
  LengthNamesOf,
  Unordered,
  ValueOf,
  VariableField,
} from "./types.js";

/** Fields of fixed size that each have their order. */
export type StructFields = Record<string, AnyField>;

/** Fields of any kind. */
export type RecordFields = Record<string, FieldType>;

export type NameUnlessFiller<Fields, Name extends keyof Fields> = Fields[Name] extends Filler | Unordered<Filler>
  ? never
  : Name;

// The `& {}` makes editors show the members in place of the alias.
type StructValue<Fields extends RecordFields> = {
  -readonly [Name in keyof Fields as NameUnlessFiller<Fields, Name>]: ValueOf<Fields[Name]>;
} & {};

type StructInput<Fields extends RecordFields> = {
  readonly [Name in keyof Fields as NameUnlessFiller<Fields, Name>]: InputOf<Fields[Name]>;
} & {};

export interface Struct<Fields extends RecordFields> extends Composite<StructValue<Fields>, StructInput<Fields>> {
  readonly offsets: { readonly [Name in keyof Fields]: number };
  /** The same record, with this order for its fields that have none of their own. */
  readonly withOrder: (order: ByteOrder) => Struct<Fields>;
}

export interface VariableStruct<Fields extends RecordFields> extends VariableField<
  StructValue<Fields>,
  StructInput<Fields>
> {
  /** Ends with the first field of variable size. */
  readonly offsets: { readonly [Name in keyof Fields]?: number };
  /** The same record, with this order for its fields that have none of their own. */
  readonly withOrder: (order: ByteOrder) => VariableStruct<Fields>;
}

export type OrderedStruct<Fields extends RecordFields> = [
  Extract<InOrder<Fields[keyof Fields]>, { variableSize: true }>,
] extends [never]
  ? Struct<Fields>
  : VariableStruct<Fields>;

export interface UnorderedStruct<Fields extends RecordFields> extends Unordered<OrderedStruct<Fields>> {
  readonly offsets: OrderedStruct<Fields>["offsets"];
}

export type StructOf<Fields extends RecordFields> = [Extract<Fields[keyof Fields], { needsOrder: true }>] extends [
  never,
]
  ? OrderedStruct<Fields>
  : UnorderedStruct<Fields>;

type CountPaths<Value> = {
  [Name in keyof Value & string]: Value[Name] extends number | bigint
    ? Name
    : Value[Name] extends object
      ? `${Name}.${string}`
      : never;
}[keyof Value & string];

type UnknownLengths<Fields extends RecordFields, Names> = string extends Names
  ? never
  : Exclude<Names, CountPaths<StructValue<Fields>>>;

/** Refuses a field whose length names no number in the record. */
export type WithKnownLengths<Fields extends RecordFields> = {
  [Name in keyof Fields]: [UnknownLengths<Fields, LengthNamesOf<InOrder<Fields[Name]>>>] extends [never]
    ? unknown
    : "Its length must name an earlier integer field";
};

export interface StructOptions {
  /** "packed", the default, leaves no gaps. "natural" gives the layout of a C struct. */
  readonly align?: "packed" | "natural";
  /** The order of the fields that have none of their own, at any depth. */
  readonly order?: ByteOrder;
}
