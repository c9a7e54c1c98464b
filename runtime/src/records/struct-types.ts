import type { ByteOrder } from "../order.js";
import type { Narrowed } from "./tagged-types.js";
import type {
  AnyField,
  Composite,
  DependentField,
  FieldType,
  InputOf,
  LengthNamesOf,
  TagNamesOf,
  Unordered,
  ValueOf,
  VariableField,
} from "./types.js";
import type { FieldOf, FieldOrFunction, NeedsOf } from "./varying-types.js";

/** Fields of fixed size that each have their order. */
export type StructFields = Record<string, AnyField>;

/** Fields of any kind. */
export type RecordFields = Record<string, FieldType>;

/** Fields, or functions that give them. */
export type StructMembers = Record<string, FieldOrFunction>;

type AnyFiller = FieldType & { readonly filler: true };

export type NameUnlessFiller<Fields, Name extends keyof Fields> = Fields[Name] extends AnyFiller | Unordered<AnyFiller>
  ? never
  : Name;

// The `& {}` makes editors show the members in place of the alias.
type StructValue<Fields extends StructMembers> = {
  -readonly [Name in keyof Fields as NameUnlessFiller<Fields, Name>]: ValueOf<FieldOf<Fields[Name]>>;
} & {};

type StructInput<Fields extends StructMembers> = {
  readonly [Name in keyof Fields as NameUnlessFiller<Fields, Name>]: InputOf<FieldOf<Fields[Name]>>;
} & {};

type FixedValue<Fields extends RecordFields> = {
  -readonly [Name in keyof Fields as NameUnlessFiller<Fields, Name>]: ValueOf<Fields[Name]>;
} & {};

type FixedInput<Fields extends RecordFields> = {
  readonly [Name in keyof Fields as NameUnlessFiller<Fields, Name>]: InputOf<Fields[Name]>;
} & {};

export interface Struct<Fields extends RecordFields> extends Composite<FixedValue<Fields>, FixedInput<Fields>> {
  readonly offsets: { readonly [Name in keyof Fields]: number };
  /** The same record, with this order for its fields that have none of their own. */
  readonly withOrder: (order: ByteOrder) => Struct<Fields>;
}

/** A name that is only known to be a string tells nothing. */
type Spelt<Names> = string extends Names ? never : Names;

type LengthsIn<Fields> = { [Name in keyof Fields]: Spelt<LengthNamesOf<NeedsOf<Fields[Name]>>> }[keyof Fields];
type TagsIn<Fields> = { [Name in keyof Fields]: Spelt<TagNamesOf<NeedsOf<Fields[Name]>>> }[keyof Fields];

type OwnNames<Fields> = (keyof Fields & string) | `${keyof Fields & string}.${string}`;
type Outer<Fields, Names> = Exclude<Names, OwnNames<Fields>> & string;

type PathsWithin<Name, Paths> = Paths extends `${Name & string}.${infer Rest}` ? Rest : never;

/** `Input`, in which the lengths at `Paths` may be left out. */
type Computable<Input, Paths> = [Paths] extends [never]
  ? Input
  : Input extends unknown
    ? Flat<
        {
          readonly [Name in keyof Input as Exclude<Name, Paths>]: Computable<Input[Name], PathsWithin<Name, Paths>>;
        } & {
          readonly [Name in keyof Input as Extract<Name, Paths>]?: Input[Name] | undefined;
        }
      >
    : never;

type Flat<Type> = { [Name in keyof Type]: Type[Name] } & {};

type VariableValue<Fields extends StructMembers> = Narrowed<Fields, StructValue<Fields>, "read">;
type VariableInput<Fields extends StructMembers> = Computable<
  Narrowed<Fields, StructInput<Fields>, "write">,
  LengthsIn<Fields>
>;

export interface VariableStruct<Fields extends StructMembers> extends VariableField<
  VariableValue<Fields>,
  VariableInput<Fields>
> {
  /** Ends with the first field of variable size. */
  readonly offsets: { readonly [Name in keyof Fields]?: number };
  /** The same record, with this order for its fields that have none of their own. */
  readonly withOrder: (order: ByteOrder) => VariableStruct<Fields>;
}

/** A record that takes a length or a tag from one around it. */
export interface DependentStruct<Fields extends StructMembers> extends DependentField<
  VariableValue<Fields>,
  VariableInput<Fields>,
  Outer<Fields, LengthsIn<Fields>>,
  Outer<Fields, TagsIn<Fields>>
> {
  readonly offsets: { readonly [Name in keyof Fields]?: number };
  readonly withOrder: (order: ByteOrder) => DependentStruct<Fields>;
}

export type OrderedStruct<Fields extends StructMembers> = [
  Extract<NeedsOf<Fields[keyof Fields]>, { variableSize: true }> | Exclude<Fields[keyof Fields], FieldType>,
] extends [never]
  ? Struct<Extract<Fields, RecordFields>>
  : [Outer<Fields, LengthsIn<Fields> | TagsIn<Fields>>] extends [never]
    ? VariableStruct<Fields>
    : DependentStruct<Fields>;

export interface UnorderedStruct<Fields extends StructMembers> extends Unordered<OrderedStruct<Fields>> {
  readonly offsets: OrderedStruct<Fields>["offsets"];
}

export type StructOf<Fields extends StructMembers> = [Extract<Fields[keyof Fields], { needsOrder: true }>] extends [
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

type UnknownLengths<Fields extends StructMembers, Names> = string extends Names
  ? never
  : Exclude<Extract<Names, OwnNames<Fields>>, CountPaths<StructValue<Fields>>>;

/** Refuses a field whose length names a field of the record that is no number. */
export type WithKnownLengths<Fields extends StructMembers> = {
  [Name in keyof Fields]: [UnknownLengths<Fields, LengthNamesOf<NeedsOf<Fields[Name]>>>] extends [never]
    ? unknown
    : "Its length must name an earlier integer field";
};

export interface StructOptions {
  /** "packed", the default, leaves no gaps. "natural" gives the layout of a C struct. */
  readonly align?: "packed" | "natural";
  /** The order of the fields that have none of their own, at any depth. */
  readonly order?: ByteOrder;
}
