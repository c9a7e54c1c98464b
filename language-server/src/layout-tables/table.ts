import type { FieldGroup, LayoutField, LayoutRecord } from "../../../eslint-plugin/src/analysis/layout/index";
import { counted } from "../../../eslint-plugin/src/analysis/numerals";
import { printable } from "../../../eslint-plugin/src/cli/terminal";
import { offsetText, valueCells } from "./cells";
import { dumpOf } from "./dump";
import { COLOUR_COUNT, type Column, type Radix, type Row, type Table } from "./model";
import { type Reading, readingsOf, type Sample } from "./readings";

const COLUMNS: Column[] = [
  { title: "offset", isNumeric: true },
  { title: "size", isNumeric: true },
  { title: "type" },
  { title: "name" },
];

const VALUE_COLUMNS: Column[] = [
  { title: "value", isNumeric: true },
  { title: "other order", isNumeric: true },
  { title: "other sign", isNumeric: true },
];

/** The record as the code has it, or as it lies in a sample. */
export function tableOf(record: LayoutRecord, radix: Radix, sample?: Sample): Table {
  const { name, within, place, size } = record;
  const { rows, notes, ...rest } = sample ? applied(record, radix, sample) : declared(record, radix);
  const facts = [within && `in ${within}`, `line ${place.line}`, size !== undefined && counted(size, "byte")];
  return {
    ...rest,
    title: printable(name),
    subtitle: printable(facts.filter(Boolean).join(", ")),
    rows: rows.map((row) => ({ ...row, cells: row.cells.map(printable) })),
    notes: record.isPartial ? [...notes, "Code that cannot be followed also gets these bytes."] : notes,
  };
}

type Body = Omit<Table, "title" | "subtitle">;

function declared({ fields, groups }: LayoutRecord, radix: Radix): Body {
  const rows: Row[] = [];
  for (const [index, field] of fields.entries()) {
    const heading = field.group === fields[index - 1]?.group ? "" : headingOf(groups[field.group], radix);
    if (heading) rows.push({ kind: "heading", cells: [heading] });
    if (field.gap) rows.push(gapBefore(field, field.gap, radix));
    const cells = [
      offsetText(field.offset, radix),
      String(field.size),
      typeOf(field, field.order),
      nameOf(field, fields),
    ];
    rows.push({ kind: "field", field: index, cells });
  }
  return { columns: COLUMNS, rows, notes: [], dump: [] };
}

function gapBefore({ offset, start, isGapUnknown }: LayoutField, size: number, radix: Radix): Row {
  const from = String(offset).replace(/(?:[+-] )?\d+$/, (part) => {
    const constant = start - size;
    return /^\d/.test(part) ? String(constant) : `${constant < 0 ? "-" : "+"} ${Math.abs(constant)}`;
  });
  return { kind: "gap", cells: [offsetText(from, radix), String(size), isGapUnknown ? "unknown" : "gap", ""] };
}

function nameOf({ name, constant, shares }: LayoutField, fields: LayoutField[]): string {
  const other = (shares && fields[shares.field]?.name) ?? "the above";
  const sharing = shares && `(${shares.isInOtherBranch ? "in place of" : "overlaps"} ${other})`;
  return [name, constant && `= ${constant}`, sharing].filter(Boolean).join(" ");
}

function headingOf(group: FieldGroup | undefined, radix: Radix): string {
  const { base = "", meaning, when, repeats } = group ?? {};
  const { from, stride, count } = repeats ?? {};
  const repetition = from !== undefined && [
    count === undefined ? "repeats" : `repeats ${count} times`,
    stride === undefined ? "" : ` every ${counted(stride, "byte")}`,
    from === "?" ? "" : ` from ${offsetText(from, radix)}`,
  ];
  const branch = when && (when === "?" ? "in one branch" : `if ${when}`);
  const isLoopVariable = repeats !== undefined && /^[\w$]+′+$/.test(meaning ?? "");
  return [branch, !isLoopVariable && meaning && `${base} = ${meaning}`, repetition && repetition.join("")]
    .filter(Boolean)
    .join("; ");
}

function typeOf({ type }: LayoutField, order: LayoutField["order"]): string {
  return order === null ? type : `${type} ${order === "variable" ? "LE or BE" : order}`;
}

function applied(record: LayoutRecord, radix: Radix, sample: Sample): Body {
  const { byField, isCutShort } = readingsOf(record, sample);
  const occurrences = record.fields
    .flatMap((field, index) => (byField[index] ?? []).map((reading) => ({ field, index, reading })))
    .sort((a, b) => (a.reading.at ?? Number.MAX_VALUE) - (b.reading.at ?? Number.MAX_VALUE));
  const spans = occurrences.map(({ reading: { at, length } }) =>
    at === undefined || at >= sample.source.size || !length ? undefined : { start: at, end: at + length },
  );
  let coloured = 0;
  const rows = occurrences.map(({ field, index, reading }, row): Row => {
    const colour = spans[row] && coloured++ % COLOUR_COUNT;
    return { kind: "field", field: index, cells: cellsOf(field, reading, radix), colour, isPastEnd: reading.isPastEnd };
  });

  const ruledOut = byField.filter((readings) => readings.length === 0).length;
  const notes = [
    rows.some(({ isPastEnd }) => isPastEnd) && `The sample ends after ${counted(sample.source.size, "byte")}.`,
    occurrences.some(({ reading }) => reading.isUncertain) &&
      "A name with ? is in a branch that the bytes do not settle.",
    ruledOut > 0 && !isCutShort && `With these bytes the code does not reach ${counted(ruledOut, "other field")}.`,
    isCutShort && "A loop goes on past the passes that are shown.",
  ].filter((note) => note !== false);
  return { columns: [...COLUMNS, ...VALUE_COLUMNS], rows, notes, dump: dumpOf(sample.source, spans, radix) };
}

function cellsOf(field: LayoutField, reading: Reading, radix: Radix): string[] {
  const order = field.order === "variable" ? (reading.readAs ?? field.order) : field.order;
  return [
    offsetText(reading.at ?? field.offset, radix),
    String(reading.length ?? field.size),
    typeOf(field, order),
    `${nameInPass(field.name ?? "", reading.passes ?? [])}${reading.isUncertain ? "?" : ""}`,
    ...valueCells(field, reading),
  ];
}

/** `size[2]`, or `chunks[2].size` where the name has a place for the index. The innermost loops take those places. */
function nameInPass(name: string, passes: number[]): string {
  const indexes = passes.map((pass) => `[${pass}]`);
  const [first = "", ...rest] = name.split(/\[\](?=(?:\[\])*\.)/);
  if (rest.length > indexes.length) return name + indexes.join("");
  const inner = indexes.splice(indexes.length - rest.length);
  return first + rest.map((part, place) => `${inner[place] ?? ""}${part}`).join("") + indexes.join("");
}
