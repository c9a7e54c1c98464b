import {
  counted,
  type FieldGroup,
  type FieldOrder,
  type LayoutField,
  type LayoutRecord,
  ORDER_NAMES,
} from "./analysis";
import { table } from "./table";
import { printable } from "./text";
import { typeText } from "../layout-tables/cells";

/** With the title and the header, this is what VS Code shows without scrolling. */
const MAX_LINES = 10;
const MAX_NAME_LENGTH = 30;
const MAX_SIZE_LENGTH = 18;
const MAX_HEADING_LENGTH = 60;

const ORDER_WORDS: Record<FieldOrder, string> = {
  ...ORDER_NAMES,
  host: "host order",
  variable: "order set at run time",
};

/** A row of cells, or a heading that runs across them. */
export interface Line {
  cells: string[] | string;
  field?: LayoutField;
}

/** The order that most fields have, which is then stated once. */
export function usualOrderOf(fields: LayoutField[]): FieldOrder | undefined {
  const orders = fields.flatMap(({ order }) => order ?? []);
  const countOf = (order: FieldOrder) => orders.filter((each) => each === order).length;
  return [...new Set(orders)].sort((a, b) => countOf(b) - countOf(a))[0];
}

export function orderWords(fields: LayoutField[]): string {
  const usual = usualOrderOf(fields);
  if (!usual) return "";
  const ordered = fields.filter(({ order }) => order !== null);
  if (ordered.some(({ order }) => order !== usual)) return `, ${ORDER_WORDS[usual]} unless marked`;
  return `, ${ORDER_WORDS[usual]}${ordered.every(({ isOrderOmitted }) => isOrderOmitted) ? " by default" : ""}`;
}

export function offsetText({ base }: FieldGroup, start: number): string {
  return base === undefined ? String(start) : `${base} ${start < 0 ? "-" : "+"} ${Math.abs(start)}`;
}

interface Style {
  usualOrder: FieldOrder | undefined;
  gapWord: string;
  remarkOn?: (field: LayoutField) => string;
}

export function linesOf({ fields, groups }: LayoutRecord, { usualOrder, gapWord, remarkOn }: Style): Line[] {
  return fields.flatMap((field, index) => {
    const { offset, size, order, name, constant, gap, start } = field;
    const group = groups[field.group] as FieldGroup;
    const heading = fields[index - 1]?.group === field.group ? undefined : headingOf(group, fields[index - 1]);
    const words = [name ?? "", constant === undefined ? "" : `= ${constant}`].join(" ").trim();
    const typeWords = typeText(field, order === usualOrder ? null : order);
    const cells = [
      String(offset),
      printable(String(size), MAX_SIZE_LENGTH),
      typeWords,
      printable(words, MAX_NAME_LENGTH),
    ];
    const gapWords = field.isGapUnknown ? "(unknown)" : gapWord;
    return [
      ...(heading === undefined ? [] : [{ cells: printable(`── ${heading}`, MAX_HEADING_LENGTH) }]),
      ...(gap === undefined ? [] : [{ cells: [offsetText(group, start - gap), String(gap), gapWords] }]),
      { cells: [...cells, remarkOn?.(field) ?? ""], field },
    ];
  });
}

/** What sets a group apart from those above it. Undefined where its offsets say it all. */
function headingOf(
  { base, meaning, line, repeats, when }: FieldGroup,
  above: LayoutField | undefined,
): string | undefined {
  const branch = when === "?" ? `in the branch at line ${line}` : when && `when ${when}`;
  if (repeats) return branch ? `${branch}, ${repetitionOf(repeats)}` : repetitionOf(repeats);
  if (branch) return branch;
  if (meaning !== undefined) return `${base ?? ""} = ${meaning}`;
  if (!above) return undefined;
  const followsOn = above.size === "?" && above.name !== null && above.places[0]?.line === line;
  return followsOn ? `after ${above.name}` : `line ${line}`;
}

function repetitionOf({ from, stride, count }: NonNullable<FieldGroup["repeats"]>): string {
  const size = stride === undefined ? undefined : Math.abs(stride);
  const step = size === undefined ? "" : ` every ${size === 1 ? "byte" : counted(size, "byte")}`;
  return `repeats${step}${from === "?" ? "" : ` from ${from}`}${count === undefined || count === "?" ? "" : `, × ${count}`}`;
}

/** Draws the lines around one of them, and says how many fields that leaves out. */
export function drawAround(lines: Line[], focus: number): string[] {
  const room = lines.length > MAX_LINES ? MAX_LINES - 1 : MAX_LINES;
  const start = Math.max(0, Math.min(focus - Math.floor(room / 2), lines.length - room));
  const shown = lines.slice(start, start + room);
  const fieldsIn = (part: Line[]) => part.filter(({ field }) => field).length;
  const [above, below] = [fieldsIn(lines.slice(0, start)), fieldsIn(lines.slice(start + room))];
  const leftOut = [
    above > 0 ? `${counted(above, "field")} above` : "",
    below > 0 ? `${counted(below, "field")} below` : "",
  ];
  const footer = above + below > 0 ? [`… ${leftOut.filter(Boolean).join(", ")}`] : [];
  const isAbsolute = shown.every(({ field }) => typeof field?.offset !== "string");
  return table([["offset", "size", "type", "name"], ...shown.map(({ cells }) => cells), ...footer], {
    alignRight: isAbsolute ? [0, 1] : [1],
  });
}
