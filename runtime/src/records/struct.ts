import { describe } from "../describe.js";
import { inField } from "../errors.js";
import type { ByteOrder } from "../order.js";
import { advance, type Codec, codecOf, gapBefore } from "./codec.js";
import { checkMember } from "./deferred.js";
import { checkOptions, isFiller, namedEntries } from "./field.js";
import { padding } from "./fillers.js";
import { formOf, type StructForm, type StructMember } from "./form.js";
import { fixedComposite, variableSized } from "./from-codec.js";
import { isOwnTag, type OwnLength, ownLength } from "./names.js";
import { type Member, overlayFactory } from "./overlay.js";
import { viewMethod } from "./place.js";
import { recordReader, templateOf } from "./record-reader.js";
import { looksOutward, type Needs, NO_SIBLINGS } from "./scope.js";
import type {
  OrderedStruct,
  StructMembers,
  Struct,
  StructFields,
  StructOf,
  StructOptions,
  WithKnownLengths,
} from "./struct-types.js";
import { fixedRecordEncoder, variableRecordEncoder } from "./struct-writer.js";
import type { FieldType } from "./types.js";
import { composed, type Lend, lendingOrder, type Part } from "./unordered.js";

interface Layout extends StructForm {
  readonly size: number | undefined;
  readonly minSize: number;
  readonly alignment: number;
  readonly runsToEnd: boolean;
}

/** `end` is where the members before it end, if that is fixed. */
function placeMember([name, field]: Part, end: number | undefined, isNatural: boolean): StructMember {
  const form = formOf(field);
  if (form?.kind === "alignment" && end !== undefined) {
    return { name, field: padding(gapBefore(end, form.boundary)), boundary: 1, offset: end };
  }
  if (form?.kind === "alignment") return { name, field: padding(0), boundary: form.boundary, offset: undefined };
  const boundary = isNatural ? field.alignment : 1;
  return { name, field, boundary, offset: end === undefined ? undefined : end + gapBefore(end, boundary) };
}

function layOut(fields: readonly Part[], isNatural: boolean): Layout {
  const members: StructMember[] = [];
  let minSize = 0;
  let alignment = 1;
  let isFixed = true;
  let runsToEnd = false;
  for (const part of fields) {
    if (runsToEnd) throw new TypeError(`The member ${part[0]} follows one that runs to the end`);
    const member = placeMember(part, isFixed ? minSize : undefined, isNatural);
    const codec = codecOf(member.field);
    members.push(member);
    minSize += gapBefore(minSize, member.boundary) + codec.minSize;
    if (isNatural) alignment = Math.max(alignment, member.field.alignment);
    isFixed &&= member.field.size !== undefined;
    runsToEnd = codec.runsToEnd === true;
  }
  const endBoundary = runsToEnd ? 1 : alignment;
  minSize += gapBefore(minSize, endBoundary);
  return { kind: "struct", members, endBoundary, size: isFixed ? minSize : undefined, minSize, alignment, runsToEnd };
}

/** Sorts the names that the members use into the record's own lengths, and those left to the records around it. */
function resolveNames(members: readonly StructMember[]): { lengths: OwnLength[]; needs: Needs } {
  const lengths = new Map<string, OwnLength>();
  const outerLengths = new Set<string>();
  const outerTags = new Set<string>();
  const codecs = members.map(({ field }) => codecOf(field));
  codecs.forEach(({ sizedBy = [], selectedBy = [] }, index) => {
    for (const name of sizedBy) {
      const own = ownLength(name, members, index);
      if (own) lengths.set(name, own);
      else outerLengths.add(name);
    }
    for (const name of selectedBy) if (!isOwnTag(name, members, index)) outerTags.add(name);
  });
  const outer = outerLengths.size + outerTags.size > 0 && { sizedBy: [...outerLengths], selectedBy: [...outerTags] };
  return { lengths: [...lengths.values()], needs: { ...outer, seesAll: codecs.some(({ seesAll }) => seesAll) } };
}

function recordDecoder({ members, endBoundary }: StructForm, needs: Needs): Codec["decode"] {
  const steps = members.map(({ name, boundary, field }) => {
    return { name, boundary, decode: codecOf(field).decode, kept: !isFiller(field) };
  });
  const template = templateOf(members);
  const isNested = looksOutward(needs);
  return (reading, siblings) => {
    const start = reading.offset;
    const record = template ? { ...template } : {};
    const scope = isNested && siblings !== NO_SIBLINGS ? { ...template, ...siblings } : record;
    for (const step of steps) {
      try {
        if (step.boundary > 1) advance(reading, gapBefore(reading.offset - start, step.boundary));
        const value = step.decode(reading, scope);
        if (step.kept) record[step.name] = value;
        if (step.kept && scope !== record) scope[step.name] = value;
      } catch (error) {
        throw inField(error, step.name);
      }
    }
    if (endBoundary > 1) advance(reading, gapBefore(reading.offset - start, endBoundary));
    return record;
  };
}

function recordOf(layout: Layout): FieldType {
  const { size, alignment, minSize, runsToEnd } = layout;
  const emptyElements = layout.members.reduce((sum, { field }) => sum + (codecOf(field).emptyElements ?? 0), 0);
  if (size === undefined) {
    const { lengths, needs } = resolveNames(layout.members);
    const decode = recordDecoder(layout, needs);
    const encode = variableRecordEncoder(layout, lengths, needs);
    return variableSized(alignment, { minSize, emptyElements, runsToEnd, ...needs, decode, encode }, layout);
  }
  const members = layout.members as readonly (StructMember & Member)[];
  return fixedComposite(
    {
      size,
      alignment,
      read: recordReader(members, size),
      view: viewMethod(size, overlayFactory(members)),
    },
    { encode: fixedRecordEncoder(layout), emptyElements },
    layout,
  );
}

function isNaturallyAligned(align: unknown): boolean {
  if (align === "packed" || align === "natural") return align === "natural";
  throw new TypeError(`The option align must be "packed" or "natural", not ${describe(align)}`);
}

export function struct<Fields extends StructFields>(fields: Fields, options?: StructOptions): Struct<Fields>;
export function struct<Fields extends StructMembers>(
  fields: Fields & WithKnownLengths<Fields>,
  options: StructOptions & { readonly order: ByteOrder },
): OrderedStruct<Fields>;
export function struct<Fields extends StructMembers>(
  fields: Fields & WithKnownLengths<Fields>,
  options?: StructOptions,
): StructOf<Fields>;
export function struct(fields: StructMembers, options: StructOptions = {}): FieldType {
  const { align, order } = checkOptions(options, "a struct", ["align", "order"]);
  const isNatural = isNaturallyAligned(align ?? "packed");
  const declared = namedEntries(fields, "The fields of a struct").map(([name, field]): Part => [
    name,
    checkMember(field, `The member ${name}`),
  ]);
  const withOrder = lendingOrder(build);

  function build(lend: Lend): FieldType {
    const ordered = declared.map(([name, field]): Part => [name, lend(field)]);
    const layout = layOut(ordered, isNatural);
    const placed = layout.members.filter(({ offset }) => offset !== undefined);
    const offsets = Object.freeze(Object.fromEntries(placed.map(({ name, offset }) => [name, offset])));
    return Object.assign(recordOf(layout), { offsets, withOrder });
  }

  return order === undefined ? composed(declared, build, withOrder) : withOrder(order as ByteOrder);
}
