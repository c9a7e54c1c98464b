import path from "node:path";
import type { FieldGroup, Given, LayoutField, LayoutRecord } from "../../../eslint-plugin/src/analysis/layout/index";
import { counted } from "../../../eslint-plugin/src/analysis/numerals";
import { printable } from "../../../eslint-plugin/src/cli/terminal";
import { applied } from "./applied";
import { offsetText, typeOf } from "./cells";
import { fieldsShown } from "./choices";
import { besideDeclared } from "./declared";
import { type Body, COLUMNS, type Radix, type Row, type Table } from "./model";
import type { Sample } from "./readings";

/** The record as the code has it, or as it lies in a sample. */
export function tableOf(record: LayoutRecord, radix: Radix, sample?: Sample, given: Given = new Map()): Table {
  return besideDeclared(ownTableOf(record, radix, sample, given), record, (offset) => offsetText(offset, radix));
}

function ownTableOf(record: LayoutRecord, radix: Radix, sample: Sample | undefined, given: Given): Table {
  const { name, within, place, size } = record;
  const { rows, notes, ...rest } =
    sample && !record.isStartUnknown ? applied(record, radix, { ...sample, given }) : declared(record, radix, given);
  const unfollowed =
    record.isPartial && (!sample || record.isStartUnknown) && "Code that cannot be followed also gets these bytes.";
  const unplaced =
    sample &&
    record.isStartUnknown &&
    "Where this starts in the sample is not known. Show it alone, and give its offset.";
  const facts = [within && `in ${within}`, `line ${place.line}`, size !== undefined && counted(size, "byte")];
  return {
    ...rest,
    title: printable(name),
    subtitle: printable(facts.filter(Boolean).join(", ")),
    rows: rows.map((row) => ({
      ...row,
      cells: row.cells.map(printable),
      ...elsewhereOf(record.fields[row.field ?? -1]),
    })),
    notes: [...notes, unfollowed, unplaced].flatMap((note) => (note ? printable(note) : [])),
  };
}

function elsewhereOf(field: LayoutField | undefined): Pick<Row, "elsewhere"> {
  const { file, line } = field?.places.find((place) => place.file !== undefined) ?? {};
  return file === undefined ? {} : { elsewhere: printable(`${path.basename(file)}:${line}`) };
}

function declared(record: LayoutRecord, radix: Radix, given: Given): Body {
  const [{ fields, groups }, left] = [record, fieldsShown(record, given)];
  const rows: Row[] = [];
  for (const [index, field] of fields.entries()) {
    if (!left.has(index)) continue;
    const heading =
      field.group === fields[rows.at(-1)?.field ?? -1]?.group ? "" : headingOf(groups[field.group], radix);
    if (heading) rows.push({ kind: "heading", cells: [heading] });
    if (field.gap) rows.push(gapBefore(field, field.gap, radix));
    const cells = [
      offsetText(field.offset, radix),
      String(field.size),
      typeOf(field, field.order),
      nameOf(field, field.shares && left.has(field.shares.field) ? fields : undefined),
    ];
    rows.push({ kind: "field", field: index, cells });
  }
  return { columns: COLUMNS, rows, notes: [], dump: [], gaveUp: record.isPartial };
}

function gapBefore({ offset, start, isGapUnknown }: LayoutField, size: number, radix: Radix): Row {
  const from = String(offset).replace(/(?:[+-] )?\d+$/, (part) => {
    const constant = start - size;
    return /^\d/.test(part) ? String(constant) : `${constant < 0 ? "-" : "+"} ${Math.abs(constant)}`;
  });
  return { kind: "gap", cells: [offsetText(from, radix), String(size), isGapUnknown ? "unknown" : "gap", ""] };
}

function nameOf({ name, constant, shares }: LayoutField, fields: LayoutField[] | undefined): string {
  const other = (shares && fields?.[shares.field]?.name) ?? "the above";
  const sharing = shares && fields && `(${shares.isInOtherBranch ? "in place of" : "overlaps"} ${other})`;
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
