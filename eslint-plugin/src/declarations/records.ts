// Declarations as the hover, the view and the command show them.
import type { Analysis } from "../analysis/file";
import { elementOf, overlap } from "../analysis/hazards/declared-layout";
import { type LayoutField, type LayoutRecord, type SourcePlace, typeName } from "../analysis/layout";
import type { Place } from "../c-reader";
import { type Comparison, comparisonsIn } from "./comparison";
import type { Pairing } from "./pairing";
import type { Declaration } from "./declaration";
import { LABELS } from "./hazards";
import { type Leaf, typeText, whereDeclared } from "./leaves";

/** A member of a declaration, as plain data. */
export interface DeclaredField extends Place {
  name: string;
  offset: number;
  /** "int16 LE", "uint8[6]" or "bits 3–5". */
  type: string;
}

export interface ComparedField extends LayoutField {
  declared?: DeclaredField | undefined;
  /** Two or three words: "wrong sign". */
  mismatch?: string | undefined;
}

/** A record, and where its function has a `@layout` tag, what that declares. */
export interface ComparedRecord extends LayoutRecord {
  fields: ComparedField[];
  declaration?: { title: string; size: number; unused: DeclaredField[] };
}

const MAX_UNUSED = 200;

export function withDeclaration(file: Analysis, record: LayoutRecord): ComparedRecord {
  for (const comparison of comparisonsIn(file)) {
    const keys = new Set(record.fields.map(keyOf));
    const found = comparison.records.find(({ pairings }) => pairings.every(({ field }) => keys.has(keyOf(field))));
    if (found) return compared(record, found.pairings, comparison);
  }
  return record;
}

function keyOf({ places, offset, type, bits, name }: LayoutField): string {
  return [places[0]?.range, offset, type, bits?.from, name].join();
}

function compared(record: LayoutRecord, pairings: Pairing[], { declarations }: Comparison): ComparedRecord {
  const wrongLast = pairings.toSorted((a, b) => Number(a.mismatch !== undefined) - Number(b.mismatch !== undefined));
  const byKey = new Map(wrongLast.map((pairing) => [keyOf(pairing.field), pairing]));
  const fields = record.fields.map((field): ComparedField => {
    const { member, actual, mismatch, stride } = byKey.get(keyOf(field)) ?? {};
    if (!member || !actual) return field;
    const kind = mismatch ?? (stride && "stride");
    return {
      ...field,
      declared: declaredField(field.count === undefined && field.scalar ? elementOf(member, actual) : member),
      mismatch: kind && LABELS[kind],
    };
  });
  const isUsed = (leaf: Leaf) =>
    pairings.some(({ member, actual, mismatch }) => member === leaf || (!mismatch && overlap(actual, leaf)));
  const unused = declarations.flatMap(({ leaves }) => leaves.slice(0, MAX_UNUSED)).filter((leaf) => !isUsed(leaf));
  const title = declarations.map((each) => `${each.name} (${whereDeclared(each)})`).join(", ");
  const size = Math.max(...declarations.map(({ type }) => type.size));
  return { ...record, fields, declaration: { title, size, unused: unused.map(declaredField) } };
}

function declaredField(leaf: Leaf): DeclaredField {
  const { name, offset, file, line } = leaf;
  return { name, offset, type: typeText(leaf), file, line };
}

/** A declaration by itself, as a record that can be applied to a sample. */
export function recordOfDeclaration(declaration: Declaration): LayoutRecord {
  const { name, leaves, type, line } = declaration;
  let end = 0;
  const fields = leaves.map((leaf): LayoutField => {
    const gap = leaf.offset > end ? leaf.offset - end : undefined;
    end = Math.max(end, leaf.offset + leaf.size);
    return { ...fieldOf(leaf), gap };
  });
  const steps = leaves.map(({ offset, size, order }, field) => {
    const isLittleEndian = order ? order === "LE" : null;
    return {
      kind: "field",
      field,
      when: true,
      offset,
      size: size === Infinity ? { slot: 2 * field + 1 } : size,
      isLittleEndian,
    } as const;
  });
  // An array that runs to the end has the size of the sample, less its offset.
  const formulas = leaves.some(({ size }) => size === Infinity)
    ? leaves.flatMap(({ offset }, field) => [
        { kind: "operation" as const, operator: "size", operands: [] },
        { kind: "operation" as const, operator: "-", operands: [{ slot: 2 * field }, offset] },
      ])
    : [];
  return { name, fields, groups: [{ line }], place: placeOf(declaration), size: type.size, views: [], steps, formulas };
}

function fieldOf(leaf: Leaf): LayoutField {
  const { name, offset, size, scalar, bits, order, isArray, type } = leaf;
  const isText = isArray && type.isCharacter === true;
  const count = isArray && !isText ? (size === Infinity ? "?" : size / scalar.size) : undefined;
  const number = count === undefined ? typeName(scalar) : `${typeName(scalar)}[${count === "?" ? "" : count}]`;
  const run = bits && `${bits.width} ${scalar.kind === "int" ? "signed " : ""}${bits.width === 1 ? "bit" : "bits"}`;
  return {
    ...{ name, offset, bits, count },
    size: size === Infinity ? "?" : size,
    type: isText ? "text" : (run ?? number),
    order: scalar.size > 1 ? (order ?? "variable") : null,
    direction: "both",
    scalar: isText ? undefined : scalar,
    group: 0,
    start: offset,
    places: [placeOf(leaf)],
  };
}

function placeOf({ file, line }: Place): SourcePlace {
  return { file, range: [0, 0], line, column: 1, endLine: line, endColumn: 1 };
}
