import { describe } from "../describe.js";
import { badData } from "../errors.js";
import { type Codec, codecOf, type Reading } from "./codec.js";
import { checkPart } from "./deferred.js";
import { checkNothingFollows } from "./draft.js";
import { checkObject } from "./field.js";
import type { ChoiceForm } from "./form.js";
import { variableSized } from "./from-codec.js";
import { askUser, type EarlierFields } from "./length.js";
import { checkWhenKnown, lookUp, type Needs, needsOfAll, type Siblings } from "./scope.js";
import type { FieldType } from "./types.js";
import { composed, type Part } from "./unordered.js";
import type { ChoiceOf, FieldOrFunction } from "./varying-types.js";

/** Works a tag out from the earlier fields of the records around it. */
export type TagFunction = (record: EarlierFields) => string | number | bigint | boolean | undefined;

/** The index of the arm for `tag`. A key stands for the number, bigint or boolean that is spelt so. */
function armFor({ keys, arms, name }: ChoiceForm, tag: unknown): number | undefined {
  // A name that no record has is a mistake, which `otherwise` must not hide.
  if (name !== undefined && tag === undefined) return undefined;
  return keys.get(String(tag)) ?? (arms.length > keys.size ? keys.size : undefined);
}

function noCase({ name }: ChoiceForm, tag: unknown): string {
  return `No case for ${describe(tag)}${name === undefined ? "" : ` in ${name}`}`;
}

export function checkedArm(form: ChoiceForm, tag: unknown, bytes: Uint8Array, offset: number): number {
  const arm = armFor(form, tag);
  if (arm === undefined) throw badData(bytes, offset, (at) => `${noCase(form, tag)}, at offset ${at}`);
  return arm;
}

export function armToRead(form: ChoiceForm, reading: Reading, siblings: Siblings): number {
  return checkedArm(form, askUser(form.tagIn, reading, siblings), reading.bytes, reading.offset);
}

function choiceEncoder(form: ChoiceForm, codecs: readonly Codec[]): Codec["encode"] {
  return (draft, value, siblings) => {
    const tag = form.tagIn(siblings);
    // The tag may be a length that this very field is yet to give.
    const isAwaited = tag === undefined && draft.omitted.length > 0;
    const arm = armFor(form, isAwaited ? "undefined" : tag);
    if (arm === undefined) throw new RangeError(noCase(form, tag));
    if (draft.omitted.length > 0) {
      checkWhenKnown(draft, siblings, (known) => {
        const actual = form.tagIn(known);
        if (armFor(form, actual) === arm) return;
        throw new RangeError(`The computed lengths make the tag ${describe(actual)}, which selects another case`);
      });
    }
    const { encode, runsToEnd } = codecs[arm] as Codec;
    const start = draft.length;
    const completed = encode(draft, value, siblings);
    if (runsToEnd) checkNothingFollows(draft, start);
    return completed;
  };
}

function orderedChoice(form: ChoiceForm): FieldType {
  const { arms, name } = form;
  const codecs = arms.map(codecOf);
  const own: Needs = name === undefined ? { sizedBy: [], seesAll: true } : { sizedBy: [], selectedBy: [name] };
  const codec: Codec = {
    minSize: Math.min(...codecs.map(({ minSize }) => minSize)),
    emptyElements: Math.max(...codecs.map(({ emptyElements = 0 }) => emptyElements)),
    runsToEnd: codecs.every(({ runsToEnd }) => runsToEnd),
    ...needsOfAll([own, ...codecs]),
    decode: (reading, siblings) => (codecs[armToRead(form, reading, siblings)] as Codec).decode(reading, siblings),
    encode: choiceEncoder(form, codecs),
  };
  return variableSized(Math.max(...arms.map(({ alignment }) => alignment)), codec, form);
}

/** The field in `cases` whose key is the tag that `selector` names or gives, or else `otherwise`. */
export function choice<
  const Selector extends string | TagFunction,
  Cases extends Readonly<Record<string | number, FieldOrFunction>>,
  Otherwise extends FieldOrFunction = never,
>(selector: Selector, cases: Cases, otherwise?: Otherwise): ChoiceOf<Selector, Cases, NoInference<Otherwise>>;
export function choice(selector: unknown, cases: unknown, otherwise?: unknown): FieldType {
  if (typeof selector !== "string" && typeof selector !== "function") {
    throw new TypeError(`The selector of a choice must be a name or a function, not ${describe(selector)}`);
  }
  if (cases instanceof Map) throw new TypeError("The cases of a choice must be a plain object, not a Map");
  const entries = Object.entries(checkObject(cases, "The cases of a choice"));
  const arms = entries.map(([key, field]) => checkPart(field, `The case ${key}`));
  if (otherwise !== undefined) arms.push(checkPart(otherwise, "The field for other tags"));
  if (arms.length === 0) throw new TypeError("A choice needs at least one case");
  const keys = new Map(entries.map(([key], index) => [key, index]));
  const selection =
    typeof selector === "string" ? { name: selector, tagIn: lookUp(selector) } : { tagIn: selector as TagFunction };
  return composed(
    arms.map((arm): Part => ["", arm]),
    (lend) => orderedChoice({ kind: "choice", ...selection, keys, arms: arms.map(lend) }),
  );
}

/** Keeps the type that the result is assigned to from standing in for an argument that was left out. */
type NoInference<Type> = [Type][Type extends unknown ? 0 : never];
