import { describe } from "../describe.js";
import type { ByteOrder } from "../order.js";
import { advance, type Codec, codecOf, extend, locateChecks } from "./codec.js";
import { checkField, checkObject, checkOptions, isFiller, namedEntries } from "./field.js";
import type { StructForm, StructMember } from "./form.js";
import { fixedComposite, variableSized } from "./from-codec.js";
import { checkLengthName } from "./length.js";
import { type Member, overlayFactory } from "./overlay.js";
import { inField, joinPath } from "./path.js";
import { viewMethod } from "./place.js";
import { recordReader, templateOf } from "./record-reader.js";
import type {
  OrderedStruct,
  RecordFields,
  Struct,
  StructFields,
  StructOf,
  StructOptions,
  WithKnownLengths,
} from "./struct-types.js";
import type { FieldType } from "./types.js";
import { lendOrder, oncePerOrder, unordered, unorderedPath } from "./unordered.js";

type NamedField = readonly [name: string, field: FieldType];

interface Layout extends StructForm {
  readonly size: number | undefined;
  readonly minSize: number;
  readonly alignment: number;
  readonly runsToEnd: boolean;
}

function gapBefore(offset: number, boundary: number): number {
  return Math.ceil(offset / boundary) * boundary - offset;
}

function layOut(fields: readonly NamedField[], isNatural: boolean): Layout {
  const members: StructMember[] = [];
  let minSize = 0;
  let alignment = 1;
  let isFixed = true;
  let runsToEnd = false;
  for (const [name, field] of fields) {
    if (runsToEnd) throw new TypeError(`The member ${name} follows one that runs to the end`);
    const codec = codecOf(field);
    for (const length of codec.sizedBy ?? []) checkLengthName(length, members, name);
    const boundary = isNatural ? field.alignment : 1;
    minSize += gapBefore(minSize, boundary);
    members.push({ name, field, boundary, offset: isFixed ? minSize : undefined });
    minSize += codec.minSize;
    alignment = Math.max(alignment, boundary);
    isFixed &&= field.size !== undefined;
    runsToEnd = codec.runsToEnd === true;
  }
  const endBoundary = runsToEnd ? 1 : alignment;
  minSize += gapBefore(minSize, endBoundary);
  return { kind: "struct", members, endBoundary, size: isFixed ? minSize : undefined, minSize, alignment, runsToEnd };
}

function recordCodec({ members, endBoundary, minSize, runsToEnd }: Layout): Codec {
  const steps = members.map(({ name, boundary, field }) => {
    const { decode, encode } = codecOf(field);
    return { name, boundary, decode, encode, kept: !isFiller(field) };
  });
  const template = templateOf(members);
  return {
    minSize,
    emptyElements: members.reduce((sum, { field }) => sum + (codecOf(field).emptyElements ?? 0), 0),
    runsToEnd,
    decode(reading) {
      const start = reading.offset;
      const record = template ? { ...template } : {};
      for (const step of steps) {
        try {
          if (step.boundary > 1) advance(reading, gapBefore(reading.offset - start, step.boundary));
          const value = step.decode(reading, record);
          if (step.kept) record[step.name] = value;
        } catch (error) {
          throw inField(error, step.name);
        }
      }
      if (endBoundary > 1) advance(reading, gapBefore(reading.offset - start, endBoundary));
      return record;
    },
    encode(draft, input) {
      const start = draft.length;
      const record = checkObject(input, "The value of a struct");
      for (const { name, boundary, encode } of steps) {
        const value = record[name];
        const checks = draft.lateChecks.length;
        if (boundary > 1) extend(draft, gapBefore(draft.length - start, boundary));
        try {
          encode(draft, value, record);
        } catch (error) {
          throw inField(error, name);
        }
        if (draft.lateChecks.length > checks) locateChecks(draft, checks, name);
      }
      if (endBoundary > 1) extend(draft, gapBefore(draft.length - start, endBoundary));
    },
  };
}

function recordOf(layout: Layout): FieldType {
  const { size, alignment } = layout;
  const codec = recordCodec(layout);
  if (size === undefined) return variableSized(alignment, codec, layout);
  const members = layout.members as readonly (StructMember & Member)[];
  return fixedComposite(
    {
      size,
      alignment,
      read: recordReader(members, size),
      view: viewMethod(size, overlayFactory(members)),
    },
    codec,
    layout,
  );
}

function isNaturallyAligned(align: unknown): boolean {
  if (align === "packed" || align === "natural") return align === "natural";
  throw new TypeError(`The option align must be "packed" or "natural", not ${describe(align)}`);
}

export function struct<Fields extends StructFields>(fields: Fields, options?: StructOptions): Struct<Fields>;
export function struct<Fields extends RecordFields>(
  fields: Fields & WithKnownLengths<Fields>,
  options: StructOptions & { readonly order: ByteOrder },
): OrderedStruct<Fields>;
export function struct<Fields extends RecordFields>(
  fields: Fields & WithKnownLengths<Fields>,
  options?: StructOptions,
): StructOf<Fields>;
export function struct(fields: RecordFields, options: StructOptions = {}): FieldType {
  const { align, order } = checkOptions(options, "a struct", ["align", "order"]);
  const isNatural = isNaturallyAligned(align ?? "packed");
  const declared = namedEntries(fields, "The fields of a struct").map(([name, field]): NamedField => [
    name,
    checkField(field, `The member ${name}`),
  ]);
  const withOrder = oncePerOrder((lent) => build(declared.map(([name, field]) => [name, lendOrder(field, lent)])));

  function build(ordered: readonly NamedField[]): FieldType {
    const layout = layOut(ordered, isNatural);
    const placed = layout.members.filter(({ offset }) => offset !== undefined);
    const offsets = Object.freeze(Object.fromEntries(placed.map(({ name, offset }) => [name, offset])));
    return Object.assign(recordOf(layout), { offsets, withOrder });
  }

  if (order !== undefined) return withOrder(order as ByteOrder);
  for (const [name, field] of declared) {
    const path = unorderedPath(field);
    if (path !== undefined) return unordered(withOrder, joinPath(name, path));
  }
  return build(declared);
}
