import type { NewArray } from "../arrays/types.js";
import type { ByteOrder } from "../order.js";
import type { ByteSource } from "../source.js";

/** What every kind of field has. */
export interface FieldType<Value = unknown, Input = never> {
  readonly size: number | undefined;
  readonly alignment: number;
  readonly read: (source: ByteSource, offset?: number) => Value;
  readonly write: (target: ByteSource, offset: number, value: Input) => void;
}

export type ValueOf<Type extends FieldType> = ReturnType<Type["read"]>;
export type InputOf<Type extends FieldType> = Parameters<Type["write"]>[2];

/** A type of fixed size. `Input` is what `write` takes, where that is wider than what `read` gives. */
export interface Field<Value = unknown, Input = Value, Written = void> extends FieldType<Value, Input> {
  readonly size: number;
  readonly variableSize?: false;
  readonly needsOrder?: false;
  /** Writes all of its `size` bytes or, if it throws, none. */
  readonly write: (target: ByteSource, offset: number, value: Input) => Written;
}

/** Its `write` gives its size, which that of a user's own field need not. */
export type BuiltInField<Value> = Field<Value, Value, number>;

export type AnyField = Field<unknown, never>;

/** A field with parts, which can be laid over bytes so that each part reads and writes them directly. */
export interface Viewable<Value = unknown, Input = Value> extends Field<Value, Input, number> {
  /** `path` names the whole in error messages. */
  readonly view: (source: ByteSource, offset?: number, path?: string) => Value;
}

export interface Encoder<Input> {
  /** Gives new bytes, which span their whole buffer. */
  readonly encode: (value: Input) => NewArray<"Uint8">;
}

/** A record, an array or bit fields, of fixed size. */
export interface Composite<Value = unknown, Input = Value> extends Viewable<Value, Input>, Encoder<Input> {}

/** Padding or a magic constant: it takes up bytes, but is no part of a record's value. */
export interface Filler extends BuiltInField<undefined> {
  readonly filler: true;
}

/** A type whose size depends on its data. It has no `view`. */
export interface VariableField<Value = unknown, Input = Value> extends FieldType<Value, Input>, Encoder<Input> {
  readonly size: undefined;
  readonly variableSize: true;
  readonly needsOrder?: false;
  /** Gives the number of bytes written. If it throws, it has written none. */
  readonly write: (target: ByteSource, offset: number, value: Input) => number;
}

// A `this` that no object has turns a call into a type error that says what is missing.
type OrderMissing = "This needs a byte order: use withOrder, the order option of struct, or a cursor";
type RecordMissing = "This takes its length or tag from an earlier field, so it works only inside a struct";

/** A type that takes the lengths `Name` and the tags `Tag` from the records around it. */
export interface DependentField<
  Value = unknown,
  Input = Value,
  Name extends string = string,
  Tag extends string = never,
> {
  readonly size: undefined;
  readonly alignment: number;
  readonly variableSize: true;
  readonly sizedBy: readonly Name[];
  readonly selectedBy: readonly Tag[];
  readonly read: (this: RecordMissing, source: ByteSource, offset?: number) => Value;
  readonly write: (this: RecordMissing, target: ByteSource, offset: number, value: Input) => void;
}

/** A constant that follows from the earlier fields. */
export interface DerivedFiller extends DependentField<undefined, undefined, never> {
  readonly filler: true;
}

/** A type that becomes `Ordered` once a record, a cursor or `withOrder` gives it a byte order. */
export interface Unordered<Ordered extends FieldType> {
  readonly size: Ordered["size"];
  readonly alignment: number;
  readonly needsOrder: true;
  readonly withOrder: (order: ByteOrder) => Ordered;
  readonly read: (this: OrderMissing, source: ByteSource, offset?: number) => ValueOf<Ordered>;
  readonly write: (this: OrderMissing, target: ByteSource, offset: number, value: InputOf<Ordered>) => void;
}

export type InOrder<Type extends FieldType> = Type extends {
  readonly needsOrder: true;
  readonly withOrder: (order: ByteOrder) => infer Ordered extends FieldType;
}
  ? Ordered
  : Type;

/** `Whole`, which waits for an order if any of its `Parts` does. */
export type OrderedLike<Parts, Whole extends FieldType> = [Extract<Parts, { needsOrder: true }>] extends [never]
  ? Whole
  : Unordered<Whole>;

export type LengthNamesOf<Type> = Type extends { readonly sizedBy: readonly (infer Name extends string)[] }
  ? Name
  : never;

export type TagNamesOf<Type> = Type extends { readonly selectedBy: readonly (infer Name extends string)[] }
  ? Name
  : never;

export type SelfContained = AnyField | VariableField<unknown, never>;

/** What a cursor can read or write: any field that needs no record around it. */
export type CursorField = SelfContained | Unordered<SelfContained>;
