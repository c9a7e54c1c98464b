// The layout that a run gave, as a table and as data.
import type { ByteSource } from "../../../eslint-plugin/src/analysis/layout/index";
import { counted, hexBytes, withCommas } from "../../../eslint-plugin/src/analysis/numerals";
import { printable } from "../../../eslint-plugin/src/cli/terminal";
import { type Ending, MAX_PASSES, type RunField, type RunRecord } from "../../../runner/src/protocol";
import type { Span } from "../spans";
import { offsetText, valueCells } from "./cells";
import { dumpOf } from "./dump";
import { COLOUR_COUNT, type Column, type Radix, type Row, type Table } from "./model";
import type { Reading } from "./readings";
import { valuesOf } from "./values";

const MAX_CALLS_IN_HEADING = 4;
const UNREAD_BYTES_SHOWN = 8;

const COLUMNS: Column[] = [
  { title: "offset", isNumeric: true },
  { title: "size", isNumeric: true },
  { title: "type" },
  { title: "name" },
  { title: "value", isNumeric: true },
  { title: "other order", isNumeric: true },
  { title: "other sign", isNumeric: true },
];
const DECODED: Column = { title: "decoded", isNumeric: true };
const AFTER_VALUE = 5;

export function runDataOf(record: RunRecord, source: ByteSource): object {
  const fields = record.fields.map((field) => ({ ...field, ...readingOf(field, source) }));
  return { ...record, fields, ...(record.ending.kind.endsWith("limit") && { isCutShort: true }) };
}

function readingOf(field: RunField, source: ByteSource): Reading {
  const { offset, size, order, value, stride, scalar } = field;
  const readAs = order === "LE" || order === "BE" ? order : undefined;
  const place = { at: offset, length: size, ...(readAs && { readAs }) };
  if (offset + size > source.size) return { ...place, isPastEnd: true };
  if (field.isFailed) return place;
  if (value !== undefined) return { ...place, value };
  if (stride === undefined || !scalar) return { ...place, ...valuesOf(field, { offset, size, order: readAs }, source) };
  const packed = { offset: 0, size: Number(field.count) * scalar.size, order: readAs };
  return { ...place, ...valuesOf(field, packed, elementsOf(source, offset, stride, scalar.size)) };
}

/** The elements of an array without what lies between them. */
function elementsOf(source: ByteSource, start: number, stride: number, size: number): ByteSource {
  const byteAt = (index: number) => source.read(start + Math.floor(index / size) * stride + (index % size), 1)[0] ?? 0;
  return { ...source, read: (offset, length) => Uint8Array.from({ length }, (_, index) => byteAt(offset + index)) };
}

/** Past `maxFields`, only those that mark where the program stopped are shown. */
export function runTableOf(record: RunRecord, radix: Radix, source: ByteSource, maxFields = Infinity): Table {
  const shown = [...record.fields.entries()].filter(([index, field]) => index < maxFields || isMarked(field));
  const hasDecoded = shown.some(([, field]) => decodedText(field, readingOf(field, source)) !== "");
  const withDecoded = <Cell>(cells: Cell[], decoded: Cell) =>
    hasDecoded ? cells.toSpliced(AFTER_VALUE, 0, decoded) : cells;
  const unread = record.unread.filter(({ at }) => at < (record.fields[maxFields]?.offset ?? Infinity)).reverse();
  const rows: Row[] = [];
  const spans: (Span | undefined)[] = [];
  const addUnreadBefore = (offset: number) => {
    for (let gap = unread.at(-1); gap && gap.at < offset; gap = unread.at(-1)) {
      unread.pop();
      rows.push({ kind: "gap", cells: withDecoded(gapCells(gap, radix, source), "") });
    }
  };

  let group = 0;
  for (const [colour, [index, field]] of shown.entries()) {
    addUnreadBefore(field.offset);
    if (field.group !== group) rows.push({ kind: "heading", cells: [headingOf(record, (group = field.group))] });
    const reading = readingOf(field, source);
    const cells = withDecoded(cellsOf(field, reading, radix), decodedText(field, reading));
    if (field.offset < source.size) spans[rows.length] = { start: field.offset, end: field.offset + field.size };
    const isPastEnd = field.isFailed && true;
    rows.push({ kind: "field", field: index, cells, colour: spans[rows.length] && colour % COLOUR_COUNT, isPastEnd });
  }
  addUnreadBefore(Infinity);

  const unreadSize = record.unread.reduce((sum, { length }) => sum + length, 0);
  return {
    title: printable(record.name),
    subtitle: `as it ran, read ${withCommas(record.size - unreadSize)} of ${counted(record.size, "byte")}`,
    columns: withDecoded(COLUMNS, DECODED),
    rows: rows.map((row) => ({ ...row, cells: row.cells.map(printable) })),
    notes: notesOn(record, record.fields.length - shown.length).map(printable),
    dump: dumpOf(source, Array.from(spans), radix),
  };
}

function isMarked({ isFailed, isLast }: RunField): boolean {
  return Boolean(isFailed ?? isLast);
}

function gapCells({ at, length }: RunRecord["unread"][number], radix: Radix, source: ByteSource): string[] {
  const head = hexBytes([...source.read(at, Math.min(length, UNREAD_BYTES_SHOWN))]);
  return [
    offsetText(at, radix),
    String(length),
    "not read",
    "",
    length > UNREAD_BYTES_SHOWN ? `${head}…` : head,
    "",
    "",
  ];
}

function headingOf({ groups, name }: RunRecord, index: number): string {
  const calls: string[] = [];
  for (let group = groups[index]; group?.call !== undefined; group = groups[group.parent ?? 0])
    calls.unshift(group.call);
  if (calls.length === 0) return name;
  return (calls.length > MAX_CALLS_IN_HEADING ? ["…", ...calls.slice(-MAX_CALLS_IN_HEADING)] : calls).join(" › ");
}

function cellsOf(field: RunField, reading: Reading, radix: Radix): string[] {
  const { offset, size, type, order, bits, stride, reads, index, isFailed, isLast } = field;
  const kind = [
    order ? `${type} ${order}` : type,
    bits && `from bit ${bits.from}`,
    stride && `every ${stride}`,
    reads && `in ${counted(reads, "read")}`,
  ];
  const name = field.name === null ? "" : `${field.name}${index === undefined ? "" : `[${index}]`}`;
  const mark = isFailed ? "(failed)" : isLast && "(last read)";
  const values = isFailed && !reading.isPastEnd ? ["outside its view", "", ""] : valueCells(field, reading);
  return [offsetText(offset, radix), String(size), words(kind), words([name, mark]), ...values];
}

function words(parts: (string | number | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

function decodedText({ decoded }: RunField, { value }: Reading): string {
  if (decoded === undefined || decoded === value) return "";
  return typeof decoded === "string" ? JSON.stringify(decoded) : String(decoded);
}

function notesOn({ ending, fields, size, unwatched = [] }: RunRecord, leftOut: number): string[] {
  return [
    endingText(ending),
    fields.some((field) => field.offset + field.size > size) && `The sample ends after ${counted(size, "byte")}.`,
    fields.some(({ reads }) => reads) &&
      `A row "in N reads" sums up a stretch. One place in the code has a limit of ${withCommas(MAX_PASSES)} rows.`,
    leftOut > 0 && `${counted(leftOut, "more field")} are left out here. endian-layout prints them all.`,
    ...unwatched.map((file) => `Not all reads are seen in a file that could not be parsed: ${file}`),
  ].filter((note) => note !== false);
}

function endingText(ending: Ending): string | false {
  switch (ending.kind) {
    case "finished":
      return false;
    case "threw":
      return `The program threw: ${ending.message}`;
    case "exited":
      return `The program exited with code ${ending.code}.`;
    case "time limit":
      return `The program was stopped at the time limit of ${ending.limit} s.`;
    case "field limit":
      return `The program was stopped at the limit of ${counted(ending.limit, "field")}.`;
  }
}
