import {
  type Doubt,
  type LayoutField,
  type LayoutRecord,
  masksOf,
} from "../../../eslint-plugin/src/analysis/layout/index";
import { counted } from "../../../eslint-plugin/src/analysis/numerals";
import type { Span } from "../spans";
import { bitPicture, decodedCells, isDecoded, offsetText, typeOf, valueCells } from "./cells";
import { fieldsShown } from "./choices";
import { dumpOf } from "./dump";
import { type Body, COLOUR_COUNT, COLUMNS, type Radix, type Row } from "./model";
import { type Reading, type Readings, readingsOf, type Sample } from "./readings";

const VALUE_TITLES = ["value", "decoded", "other order", "other sign", "words swapped"];
const MAX_DOUBTS = 4;

interface Occurrence {
  field: LayoutField;
  index: number;
  reading: Reading;
}

/** A record as it lies in a sample. */
export function applied(record: LayoutRecord, radix: Radix, sample: Sample): Body {
  const readings = readingsOf(record, sample);
  const occurrences = inOrder(record, readings);
  const has = (test: (reading: Reading) => unknown) => occurrences.some(({ reading }) => test(reading));
  const gaveUp =
    readings.doubts.some(({ kind }) => kind !== "throws" && kind !== "past the end") ||
    has(({ at, length }) => at === undefined || length === undefined);
  const isShown = [
    true,
    has((each) => isDecoded(each) || each.isDecodedUnknown),
    true,
    true,
    has((each) => each.wordsSwapped !== undefined),
  ];

  const rows: Row[] = [];
  const spans: (Span | undefined)[] = [];
  let [coloured, end] = [0, Infinity];
  let widest: Occurrence | undefined;
  for (const occurrence of occurrences) {
    const { field, index, reading } = occurrence;
    const { at, length = 0, isUncertain, isPastEnd } = reading;
    const isSure = at !== undefined && !isUncertain;
    if (isSure && at > end && at <= sample.source.size)
      rows.push(gapRow(end, at, gaveUp || has((each) => each.isUncertain), radix));
    const overlapped = isSure && widest && overlaps(occurrence, widest) ? widest.field : undefined;
    const [value = "", [decoded, ...others]] = [valueCells(field, reading)[0], decodedCells(field, reading)];
    const cells = [
      ...placeCells(occurrence, overlapped, radix),
      ...[value, decoded, ...others].filter((_, column) => isShown[column]),
    ];
    const span =
      at === undefined || at >= sample.source.size || length === 0 ? undefined : { start: at, end: at + length };
    spans[rows.length] = span;
    const bits = span && !isPastEnd && bitsIn(occurrence, span, sample);
    rows.push({
      kind: "field",
      field: index,
      cells,
      colour: span && coloured++ % COLOUR_COUNT,
      isPastEnd,
      ...(bits && { bits }),
    });
    if (isSure) end = reading.length === undefined ? Infinity : Math.max(end === Infinity ? 0 : end, at + length);
    if (isSure && !field.bits && at + length > endOf(widest)) widest = occurrence;
  }

  const columns = [
    ...COLUMNS,
    ...VALUE_TITLES.filter((_, column) => isShown[column]).map((title) => ({ title, isNumeric: true as const })),
  ];
  for (const { kind, cells } of rows) while (kind === "gap" && cells.length < columns.length) cells.push("");
  const notes = notesOn(record, readings, sample, has);
  return { columns, rows, notes, gaveUp, dump: dumpOf(sample.source, Array.from(spans), radix) };
}

/** By offset. Branches that the bytes do not settle come after the rest, each with its own fields together. */
function inOrder({ fields, groups }: LayoutRecord, { byField }: Readings): Occurrence[] {
  const branchOf = ({ field, reading }: Occurrence) =>
    reading.isUncertain && !reading.passes && groups[field.group]?.when ? field.group + 1 : 0;
  const placeOf = ({ reading }: Occurrence) => reading.at ?? Number.MAX_VALUE;
  return fields
    .flatMap((field, index) => (byField[index] ?? []).map((reading) => ({ field, index, reading })))
    .sort((a, b) => branchOf(a) - branchOf(b) || placeOf(a) - placeOf(b));
}

function endOf(occurrence: Occurrence | undefined): number {
  return (occurrence?.reading.at ?? 0) + (occurrence?.reading.length ?? 0);
}

/** Bit fields share their bytes by design, and one field may have several names. */
function overlaps({ field, reading }: Occurrence, earlier: Occurrence): boolean {
  const isSameField =
    reading.at === earlier.reading.at && field.type === earlier.field.type && reading.readAs === earlier.reading.readAs;
  return !field.bits && !isSameField && reading.length !== 0 && (reading.at ?? Infinity) < endOf(earlier);
}

function gapRow(start: number, end: number, isUnknown: boolean, radix: Radix): Row {
  return { kind: "gap", cells: [offsetText(start, radix), String(end - start), isUnknown ? "unknown" : "gap"] };
}

function placeCells({ field, reading }: Occurrence, overlapped: LayoutField | undefined, radix: Radix): string[] {
  const name =
    nameInPass((reading.name === null ? null : field.name) ?? "", reading.passes ?? []) +
    (reading.isUncertain ? "?" : "");
  return [
    offsetText(reading.at ?? field.offset, radix),
    String(reading.length ?? field.size),
    typeOf(field, field.order === "variable" ? (reading.readAs ?? field.order) : field.order),
    [name, overlapped && `(overlaps ${overlapped.name ?? "the above"})`].filter(Boolean).join(" "),
  ];
}

function bitsIn(
  { field: { bits }, reading: { readAs } }: Occurrence,
  { start, end }: Span,
  { source }: Sample,
): Row["bits"] {
  if (!bits || (end - start > 1 && !readAs)) return undefined;
  return {
    start,
    end,
    picture: bitPicture(source.read(start, end - start), masksOf(end - start, bits, readAs === "LE")),
  };
}

/** `size[2]`, or `chunks[2].size` where the name has a place for the index. The innermost loops take those places. */
function nameInPass(name: string, passes: number[]): string {
  const indexes = passes.map((pass) => `[${pass}]`);
  const [first = "", ...rest] = name.split(/\[\](?=(?:\[\])*\.|$)/);
  if (rest.length > indexes.length) return name + indexes.join("");
  const inner = indexes.splice(indexes.length - rest.length);
  return first + rest.map((part, place) => `${inner[place] ?? ""}${part}`).join("") + indexes.join("");
}

function notesOn(
  record: LayoutRecord,
  readings: Readings,
  sample: Sample,
  has: (test: (reading: Reading) => unknown) => boolean,
): string[] {
  const { doubts, missing, isCutShort, reached } = readings;
  const unseen = [...fieldsShown(record, sample.given ?? new Map())].filter((index) => !reached.has(index)).length;
  const isUnsettled = has(
    ({ isUncertain, at, length, byOrder, isDecodedUnknown }) =>
      isUncertain ?? byOrder ?? isDecodedUnknown ?? (at === undefined || length === undefined),
  );
  const isProven = doubts.length === 0 && !isCutShort;
  return [
    has(({ isPastEnd }) => isPastEnd) && `The sample ends after ${counted(sample.source.size, "byte")}.`,
    has(({ isUncertain }) => isUncertain) && "A name with ? is in a branch that the bytes do not settle.",
    ...doubts.slice(0, MAX_DOUBTS).map(doubtText),
    isUnsettled && missing.length > 0 && `More is known once you set what is not in the bytes: ${missing.join(", ")}`,
    unseen > 0 && isProven && `With these bytes the code does not reach ${counted(unseen, "other field")}.`,
    unseen > 0 && !isProven && !isCutShort && `${counted(unseen, "other field")} may lie beyond that.`,
    isCutShort && "A loop goes on past the passes that are shown.",
  ].filter((note) => note !== false);
}

function doubtText({ kind, line, reason = "" }: Doubt): string | false {
  switch (kind) {
    case "throws":
      return `With these bytes the code throws at line ${line}, and the walk ends there.`;
    case "not followed":
      return `The walk gave up on the code at line ${line}, because ${reason}.`;
    case "open-ended":
      return `The bytes do not say when the loop at line ${line} ends.`;
    case "endless":
      return `With these bytes the loop at line ${line} does not move on, so the walk gave up there.`;
    case "too long":
      return `The walk gave up on the loop at line ${line}, which has too many passes.`;
    case "past the end":
      return false;
  }
}
