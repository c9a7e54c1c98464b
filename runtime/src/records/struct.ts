import { describe } from "../describe.js";
import { type ByteSource, checkedOffset } from "../source.js";
import {
  type AnyField,
  checkField,
  checkObject,
  type Filler,
  type InputOf,
  isFiller,
  namedEntries,
  type ValueOf,
  type Viewable,
  writeWhole,
} from "./field.js";
import { type Member, overlayFactory } from "./overlay.js";
import { inField } from "./path.js";

export type StructFields = Record<string, AnyField>;

type NameUnlessFiller<Fields extends StructFields, Name extends keyof Fields> = Fields[Name] extends Filler
  ? never
  : Name;

// The `& {}` makes editors show the members in place of the alias.
type StructValue<Fields extends StructFields> = {
  -readonly [Name in keyof Fields as NameUnlessFiller<Fields, Name>]: ValueOf<Fields[Name]>;
} & {};

type StructInput<Fields extends StructFields> = {
  readonly [Name in keyof Fields as NameUnlessFiller<Fields, Name>]: InputOf<Fields[Name]>;
} & {};

export interface Struct<Fields extends StructFields> extends Viewable<StructValue<Fields>, StructInput<Fields>> {
  readonly offsets: { readonly [Name in keyof Fields]: number };
}

export interface StructOptions {
  /** "packed", the default, leaves no gaps. "natural" gives the layout of a C struct. */
  readonly align?: "packed" | "natural";
}

interface Layout {
  members: Member[];
  size: number;
  alignment: number;
}

function roundUp(offset: number, alignment: number): number {
  return Math.ceil(offset / alignment) * alignment;
}

function layOut(fields: StructFields, align: unknown): Layout {
  if (align !== "packed" && align !== "natural") {
    throw new TypeError(`The option align must be "packed" or "natural", not ${describe(align)}`);
  }
  const members: Member[] = [];
  let end = 0;
  let alignment = 1;
  for (const [name, candidate] of namedEntries(fields, "The fields of a struct")) {
    const field = checkField(candidate, `The member ${name}`);
    const boundary = align === "natural" ? field.alignment : 1;
    const offset = roundUp(end, boundary);
    members.push({ name, offset, field });
    end = offset + field.size;
    alignment = Math.max(alignment, boundary);
  }
  return { members, size: roundUp(end, alignment), alignment };
}

function recordReader({ members, size }: Layout): (source: ByteSource, offset?: number) => object {
  const steps = members.map(({ name, offset, field }) => ({ name, offset, read: field.read, kept: !isFiller(field) }));
  // Cloning a finished shape is faster than growing each record from an empty object.
  const template = Object.fromEntries<unknown>(steps.filter(({ kept }) => kept).map(({ name }) => [name, undefined]));
  return (source, offset) => {
    const start = checkedOffset(source, offset, size);
    const record = { ...template };
    for (const step of steps) {
      try {
        const value = step.read(source, start + step.offset);
        if (step.kept) record[step.name] = value;
      } catch (error) {
        throw inField(error, step.name);
      }
    }
    return record;
  };
}

function encodeRecord(members: readonly Member[], draft: Uint8Array, record: Record<string, unknown>): void {
  for (const { name, offset, field } of members) {
    const value = record[name];
    try {
      field.write(draft, offset, value);
    } catch (error) {
      throw inField(error, name);
    }
  }
}

export function struct<Fields extends StructFields>(fields: Fields, options: StructOptions = {}): Struct<Fields> {
  const layout = layOut(fields, checkObject(options, "The options of a struct").align ?? "packed");
  const { members, size, alignment } = layout;
  const overlay = overlayFactory(members);
  return {
    size,
    alignment,
    offsets: Object.freeze(Object.fromEntries(members.map(({ name, offset }) => [name, offset]))),
    read: recordReader(layout),
    write(target, offset, value) {
      writeWhole(target, offset, size, (draft) => {
        encodeRecord(members, draft, checkObject(value, "The value of a struct"));
      });
    },
    view: (source, offset, path = "") => overlay(source, checkedOffset(source, offset, size), path),
  } as Struct<Fields>;
}
