// Which field of a record a length or a tag names.
import { describe } from "../describe.js";
import { isFiller } from "./field.js";
import { formOf, type StructMember } from "./form.js";
import { uint8 } from "./scalar-fields.js";
import type { FieldType } from "./types.js";

type NamedMember = Pick<StructMember, "name" | "field">;

/** A length that is a field of the record, or a part of one. */
export interface OwnLength {
  readonly name: string;
  readonly keys: readonly string[];
  readonly isBigInt: boolean;
}

function memberNamed(members: readonly NamedMember[], wanted: string): FieldType | undefined {
  return members.find(({ name }) => name === wanted)?.field;
}

/** Nothing is known of what these hold before they are read. */
function isOpaque(field: FieldType): boolean {
  const kind = formOf(field)?.kind;
  return kind === undefined || kind === "custom" || kind === "deferred";
}

/** The fields that may give the value at `keys` within `field`. */
function fieldsAt(field: FieldType | undefined, keys: readonly string[]): FieldType[] {
  if (!field || isFiller(field)) return [];
  const form = formOf(field);
  if (form?.kind === "unordered") return fieldsAt(form.sample, keys);
  if (form?.kind === "sized") return fieldsAt(form.inner, keys);
  if (form?.kind === "choice") return ([] as FieldType[]).concat(...form.arms.map((arm) => fieldsAt(arm, keys)));
  const [key, ...rest] = keys;
  if (key === undefined || isOpaque(field)) return [field];
  if (form?.kind === "bits") return rest.length === 0 && form.ranges.some(({ name }) => name === key) ? [uint8] : [];
  return form?.kind === "struct" ? fieldsAt(memberNamed(form.members, key), rest) : [];
}

export function mayHoldCount(whole: FieldType): boolean {
  return fieldsAt(whole, []).some((field) => {
    const form = formOf(field);
    return isOpaque(field) || form?.kind === "varint" || (form?.kind === "scalar" && form.family !== "float");
  });
}

export function holdsBigInt(field: FieldType): boolean {
  const form = formOf(field);
  return form?.kind === "varint" ? form.isBigInt : form?.kind === "scalar" && form.family.startsWith("big");
}

function mayHoldTag(field: FieldType): boolean {
  const form = formOf(field);
  const isText = form?.kind === "run" ? form.isText : form?.kind === "text" || form?.kind === "cstring";
  return isText || mayHoldCount(field);
}

/** Undefined where the record has no such field, so that it is one of a record further out. */
function keysOf(name: string, members: readonly NamedMember[]): string[] | undefined {
  const keys = memberNamed(members, name) ? [name] : name.split(".");
  return memberNamed(members, keys[0] ?? "") && keys;
}

function earlierFields([first = "", ...rest]: string[], members: readonly NamedMember[], index: number): FieldType[] {
  return fieldsAt(memberNamed(members.slice(0, index), first), rest);
}

/** The length `name` of the member at `index`, unless it lies outside the record. */
export function ownLength(name: string, members: readonly NamedMember[], index: number): OwnLength | undefined {
  const keys = keysOf(name, members);
  if (!keys) return undefined;
  const fields = earlierFields(keys, members, index).filter(mayHoldCount);
  if (fields.length > 0) return { name, keys, isBigInt: fields.every(holdsBigInt) };
  const owner = members[index]?.name ?? "";
  throw new TypeError(`The length of ${owner} is ${describe(name)}, which is not an earlier integer field`);
}

export function isOwnTag(name: string, members: readonly NamedMember[], index: number): boolean {
  const keys = keysOf(name, members);
  if (!keys) return false;
  if (earlierFields(keys, members, index).some(mayHoldTag)) return true;
  const owner = members[index]?.name ?? "";
  throw new TypeError(`The tag of ${owner} is ${describe(name)}, which is not an earlier integer or text field`);
}
