// The types of fields whose size or kind depends on the data.
import type { AdjustedLength, LengthFunction } from "./length.js";
import type {
  DependentField,
  FieldType,
  InOrder,
  InputOf,
  LengthNamesOf,
  OrderedLike,
  TagNamesOf,
  ValueOf,
  VariableField,
} from "./types.js";

/** A function lets a record hold itself. */
export type FieldOrFunction = FieldType | (() => FieldType);

export type FieldOf<Part> = Part extends FieldType ? Part : Part extends () => FieldType ? ReturnType<Part> : never;

/** What a part needs of the records around it. Behind a function, that shows only when it is called. */
export type NeedsOf<Part> = Part extends FieldType ? InOrder<Part> : never;

type Stored<Count> = Count extends AdjustedLength<infer From> ? From : Count;

type NeedsOfLength<Count> = Count extends string
  ? { readonly sizedBy: readonly Count[] }
  : Count extends LengthFunction
    ? { readonly sizedBy: readonly never[] }
    : never;

type Varying<Value, Input, Needs> = [Extract<Needs, { sizedBy: unknown }>] extends [never]
  ? VariableField<Value, Input>
  : DependentField<Value, Input, LengthNamesOf<Needs>, TagNamesOf<Needs>>;

/** A field with a length of type `Count`, around `Inner`. */
export type Measured<Value, Input, Count, Inner = never, Extra = unknown> = OrderedLike<
  Stored<Count> | Inner,
  Varying<Value, Input, NeedsOfLength<Stored<Count>> | NeedsOf<Inner>> & Extra
>;

/** Lets a record tie the value of a choice to its tag. */
export interface Selection<Tag, Cases, Otherwise> {
  /** Only the type has this. */
  readonly selection?: { readonly tag: Tag; readonly cases: Cases; readonly otherwise: Otherwise };
}

export type SelectionOf<Part> = "selection" extends keyof NeedsOf<Part>
  ? NeedsOf<Part> extends Selection<infer Tag, infer Cases, infer Otherwise>
    ? [NeedsOf<Part>] extends [never]
      ? unknown
      : Selection<Tag, Cases, Otherwise>
    : unknown
  : unknown;

type Either<Selector, Arms> = DependentField<
  ValueOf<FieldOf<Arms>>,
  InputOf<FieldOf<Arms>>,
  LengthNamesOf<NeedsOf<Arms>>,
  Extract<Selector, string> | TagNamesOf<NeedsOf<Arms>>
>;

export type ChoiceOf<Selector, Cases, Otherwise> = OrderedLike<
  Cases[keyof Cases] | Otherwise,
  Either<Selector, Cases[keyof Cases] | Otherwise> & Selection<Selector, Cases, Otherwise>
>;
