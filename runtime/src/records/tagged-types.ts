// The type of a record that holds a choice: a union, with one member for each tag.
import type { InputOf, ValueOf } from "./types.js";
import type { FieldOf, Selection, SelectionOf } from "./varying-types.js";

/**
 * A tag that no case lists. TypeScript cannot say "any number but these", and with `number` no test of the tag would
 * rule `otherwise` out. So a literal that no format uses stands for all such tags.
 */
export type Unlisted<Tag> = (Tag extends number ? 0.5 : Tag extends bigint ? -0x8000000000000001n : "(unlisted)") & {
  readonly unlisted?: true;
};

type Direction = "read" | "write";

/** The members that are chosen by a field of the same record. */
type Choices<Fields> = {
  [Name in keyof Fields]: SelectionOf<Fields[Name]> extends Selection<infer Tag, infer Cases, infer Otherwise>
    ? Tag extends keyof Fields
      ? string extends Tag | keyof Cases
        ? never
        : { name: Name; tag: Tag; cases: Cases; otherwise: Otherwise }
      : never
    : never;
}[keyof Fields];

interface AnyChoice {
  name: PropertyKey;
  tag: PropertyKey;
  cases: unknown;
  otherwise: unknown;
}

type Spelling<Key> = `${Key & (string | number)}`;

/** The keys of all the choices that one tag makes. */
type KeysFor<All, Tag> = All extends { tag: Tag; cases: infer Cases } ? Spelling<keyof Cases> : never;

/** The value of type `Tag` that is spelt `Key`. */
type Spelled<Key, Tag> = Tag extends string
  ? Key
  : Tag extends bigint
    ? Key extends `${infer Value extends bigint}`
      ? Value
      : never
    : Key extends `${infer Value extends number | boolean}`
      ? Value & Tag
      : never;

type ArmFor<Choice extends AnyChoice, Key> =
  Key extends Spelling<keyof Choice["cases"]>
    ? {
        [Case in keyof Choice["cases"]]: Spelling<Case> extends Key ? Choice["cases"][Case] : never;
      }[keyof Choice["cases"]]
    : Choice["otherwise"];

type Variant<Choice extends AnyChoice, Tag, Arm, Way> = [Arm] extends [never]
  ? never
  : Record<Choice["tag"], Tag> &
      Record<Choice["name"], Way extends "read" ? ValueOf<FieldOf<Arm>> : InputOf<FieldOf<Arm>>>;

type Variants<Choice extends AnyChoice, Keys, Tag, Way> =
  | (Keys extends unknown ? Variant<Choice, Spelled<Keys, Tag>, ArmFor<Choice, Keys>, Way> : never)
  | Variant<Choice, Way extends "read" ? OtherTags<Keys, Tag> : Tag, Choice["otherwise"], Way>;

type OtherTags<Keys, Tag> = Tag extends unknown
  ? (number extends Tag ? 1 : string extends Tag ? 1 : bigint extends Tag ? 1 : 0) extends 1
    ? Unlisted<Tag>
    : Exclude<Tag, Spelled<Keys, Tag>>
  : never;

/** Parameters of a union of functions are inferred as an intersection. */
type AllVariants<Choice, All, Whole, Way> = (
  Choice extends AnyChoice
    ? (variants: Variants<Choice, KeysFor<All, Choice["tag"]>, Whole[Choice["tag"] & keyof Whole], Way>) => void
    : never
) extends (variants: infer Each) => void
  ? Each
  : never;

type Refined<Whole, Known> = Known extends unknown
  ? { [Name in keyof Whole]: Name extends keyof Known ? Known[Name] : Whole[Name] }
  : never;

/** `Whole`, which is the value or the input of `Fields`, with each choice tied to its tag. */
export type Narrowed<Fields, Whole, Way extends Direction> = [Choices<Fields>] extends [never]
  ? Whole
  : Refined<Whole, AllVariants<Choices<Fields>, Choices<Fields>, Whole, Way>>;
