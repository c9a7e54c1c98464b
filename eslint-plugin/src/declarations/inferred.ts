// What the code does, as a struct.
import { coincide, type Extent, overlap } from "../analysis/hazards/declared-layout";
import type { LayoutField, LayoutRecord } from "../analysis/layout";
import { arrayOf, type DeclaredMember, type DeclaredType, type NumberType, type RecordType } from "../c-reader";
import { type Frame, type Framed, framesOf } from "./frames";
import { numberIn } from "./leaves";

/** A struct to print. */
export interface Printable {
  name: string;
  type: RecordType;
  /** The fields that it has no place for: those at an offset that varies, and those that no type can spell. */
  leftOut: string[];
}

type Placed = Extent & { member: DeclaredMember; group: number };

/** Fields that share bytes, as those of two branches do, make a union of structs. Undefined where no field has a fixed place. */
export function structOfRecord(record: LayoutRecord): Printable | undefined {
  const layers: Placed[][] = [];
  const printed = new Set<LayoutField>();
  for (const framed of fixedFieldsOf(record)) {
    const own = placed(framed);
    if (!own) continue;
    printed.add(framed.field);
    const isAgain = (other: Placed) =>
      coincide(own, other) &&
      own.member.name === other.member.name &&
      own.order === other.order &&
      own.scalar?.kind === other.scalar?.kind;
    if (layers.some((layer) => layer.some(isAgain))) continue;
    const isFree = (others: Placed[]) => others.every((other) => !conflict(own, other));
    const isOfItsBranch = (others: Placed[]) => others.some(({ group }) => group === own.group);
    const layer = [...layers.filter(isOfItsBranch), ...layers].find(isFree);
    if (layer) layer.push(own);
    else layers.push([own]);
  }
  const structs = layers.map((layer) =>
    recordOf("struct", withArrays(layer.map(({ member }) => member).sort((a, b) => a.offset - b.offset))),
  );
  const variants = structs.map((type, index) => ({ ...NOWHERE, name: `variant_${index + 1}`, type, offset: 0 }));
  const type = structs.length > 1 ? recordOf("union", variants) : structs[0];
  const leftOut = record.fields
    .filter((field) => !printed.has(field))
    .map(({ name, offset }) => name ?? `offset ${offset}`);
  return type && { name: record.within ?? record.name, type, leftOut: [...new Set(leftOut)] };
}

const NOWHERE = { file: "", line: 0 };

/** Those of the first frame that a loop does not move, or where all move, those of one pass. */
function fixedFieldsOf(record: LayoutRecord): Framed[] {
  const frames = framesOf(record).map((frame): Frame => ({
    ...frame,
    fields: frame.fields.filter(({ repeats, offset }) => !repeats && offset >= 0),
  }));
  return frames.find(({ fields }) => fields.length > 0)?.fields ?? [];
}

/** Bit fields that share a byte must count its bits in one direction. */
function conflict(a: Placed, b: Placed): boolean {
  const shareByte = overlap({ ...a, bits: undefined }, { ...b, bits: undefined });
  return overlap(a, b) || (shareByte && a.order !== undefined && b.order !== undefined && a.order !== b.order);
}

function placed({ field, offset }: Framed): Placed | undefined {
  const { size, scalar, bits, count, name, type: spelling } = field;
  if (typeof size !== "number" || size === 0 || field.isWordSwapped || (scalar?.size ?? 0) > 8) return undefined;
  const order = field.order === "host" ? "LE" : field.order === "LE" || field.order === "BE" ? field.order : undefined;
  const number: NumberType = scalar
    ? { form: "number", spelling, alignment: 1, order, ...scalar }
    : { form: "number", spelling, alignment: 1, kind: "uint", size: 1, isCharacter: spelling === "text" };
  const isArray = !scalar || count !== undefined;
  const type: DeclaredType = isArray ? arrayOf(number, size / number.size) : { ...number, size };
  const last = name
    ?.split(", ")[0]
    ?.replace(/\[[^\]]*\]$/, "")
    .split(".")
    .at(-1);
  return {
    offset,
    size,
    bits,
    order,
    scalar,
    isArray,
    isSignless: false,
    group: field.group,
    member: { ...NOWHERE, name: last || `field_${offset}`, type, offset, bits },
  };
}

/** Like numbers in a row under one name are the elements of an array. */
function withArrays(members: DeclaredMember[]): DeclaredMember[] {
  const merged: DeclaredMember[] = [];
  for (const member of members) {
    const [last, { name, type, offset, bits }] = [merged.at(-1), member];
    const element = last && numberIn(last.type);
    const isAlike =
      type.form === "number" && !bits && element?.spelling === type.spelling && element.order === type.order;
    if (last && isAlike && last.name === name && last.offset + last.type.size === offset)
      last.type = arrayOf(type, last.type.size / type.size + 1);
    else merged.push({ ...member });
  }
  return merged;
}

function recordOf(form: RecordType["form"], members: DeclaredMember[]): RecordType {
  const size = Math.max(...members.map(({ offset, type }) => offset + type.size));
  return { form, spelling: form, members, size, alignment: 1 };
}
