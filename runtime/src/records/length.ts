import { describe } from "../describe.js";
import { checkCount } from "../fit.js";
import type { Codec, Siblings } from "./codec.js";
import { isFiller } from "./field.js";
import { formOf, type StructMember } from "./form.js";
import type { FieldType } from "./types.js";

export interface ToEnd {
  readonly toEnd: true;
}

/** As a length: all that is left of the input. */
export const toEnd: ToEnd = /* @__PURE__ */ Object.freeze({ toEnd: true });

/** Works a length out from the earlier fields of the record. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the record's type is inferred from this very field
export type LengthFunction = (record: any) => number | bigint;

export type Length = number | string | LengthFunction | ToEnd;

export interface CountedExtent {
  readonly kind: "counted";
  /** The earlier field that holds the count, unless a function gives it. */
  readonly name?: string;
  /** `offset` is for errors. */
  readonly countIn: (siblings: Siblings, offset: number) => number;
}

export type Extent = { readonly kind: "fixed"; readonly count: number } | { readonly kind: "toEnd" } | CountedExtent;

/** A name is first tried whole, and then as a path such as "header.length". */
function valueNamed(siblings: Siblings, name: string): unknown {
  return siblings[name] ?? name.split(".").reduce<unknown>((part, key) => (part as Siblings | null)?.[key], siblings);
}

function counted(lengthIn: (siblings: Siblings) => unknown, name?: string): CountedExtent {
  function countIn(siblings: Siblings, offset: number): number {
    const length = lengthIn(siblings);
    const count = typeof length === "bigint" ? Number(length) : length;
    if (Number.isInteger(count) && (count as number) >= 0) return count as number;
    const origin = name === undefined ? "" : ` in ${name}`;
    throw new RangeError(`Not a length for the data at offset ${offset}: ${describe(length)}${origin}`);
  }
  return { kind: "counted", name, countIn };
}

export function extentOf(length: Length, what: string): Extent {
  if (typeof length === "string") return counted((siblings) => valueNamed(siblings, length), length);
  if (typeof length === "function") return counted(length);
  if ((length as Partial<ToEnd> | undefined)?.toEnd === true) return { kind: "toEnd" };
  return { kind: "fixed", count: checkCount(length as number, what) };
}

/** What a field of this extent needs from its surroundings. */
export function needsOf(extent: Extent): Pick<Codec, "runsToEnd" | "sizedBy"> {
  if (extent.kind !== "counted") return { runsToEnd: extent.kind === "toEnd" };
  return { sizedBy: extent.name === undefined ? [] : [extent.name] };
}

/** For a write: the data must be as long as its length says. */
export function checkExtent(extent: Extent, actual: number, unit: string, siblings: Siblings, offset: number): void {
  if (extent.kind === "toEnd") return;
  const expected = extent.kind === "fixed" ? extent.count : extent.countIn(siblings, offset);
  if (actual === expected) return;
  const reason = extent.kind === "counted" ? `, as ${extent.name ?? "its length"} says` : "";
  throw new RangeError(`Expected ${expected} ${unit}${reason}, not ${actual}`);
}

function mayHoldCount(field: FieldType | undefined, path: readonly string[]): boolean {
  if (!field || isFiller(field)) return false;
  const form = formOf(field);
  const [key, ...rest] = path;
  if (!form || form.kind === "custom") return true;
  if (key === undefined) return form.kind === "varint" || (form.kind === "scalar" && form.family !== "float");
  if (form.kind === "bits") return rest.length === 0 && form.ranges.some(({ name }) => name === key);
  return form.kind === "struct" && mayHoldCount(memberNamed(form.members, key), rest);
}

function memberNamed(members: readonly StructMember[], wanted: string): FieldType | undefined {
  return members.find(({ name }) => name === wanted)?.field;
}

export function checkLengthName(name: string, earlier: readonly StructMember[], owner: string): void {
  const [first = "", ...rest] = memberNamed(earlier, name) ? [name] : name.split(".");
  if (mayHoldCount(memberNamed(earlier, first), rest)) return;
  throw new TypeError(`The length of ${owner} is ${describe(name)}, which is not an earlier integer field`);
}
