import {
  type Analysis,
  bodyOf,
  constantIn,
  counted,
  type Entry,
  fixedOrderOf,
  functionNameAround,
  type Node,
  type Order,
  ORDER_NAMES,
  recordAt,
  type Section,
} from "./analysis";
import { code, type HoverContent, type Inline, WARNING_MARK } from "./content";
import { type Mark, marksAround, marksIn, sentencesOf } from "./marks";
import { table } from "./table";
import { linearText, orderWords } from "./wording";

const MAX_ENTRIES = 60;
const MAX_NAMES = 2;

/** For a buffer, view or byte array: the fields that the code reads or writes through it. */
export function recordHover(file: Analysis, mention: Node, marks: readonly Mark[]): HoverContent | undefined {
  const record = recordAt(file, mention);
  if (!record) return undefined;
  const { name, sections, views } = record;
  const entries = sections.flatMap((section) => section.entries);
  const shown = new Set(entries.slice(0, MAX_ENTRIES));
  const directions = new Set(entries.flatMap(directionsOf));
  const style = { showsDirection: directions.size > 1, rareOrder: rareOrderOf(entries) };

  const rows: (string[] | string)[] = [["offset", "size", "type", "order", style.showsDirection ? "use" : "", "name"]];
  for (const [index, section] of sections.entries()) {
    const visible = section.entries.filter((entry) => shown.has(entry));
    if (visible.length === 0) break;
    const heading = headingOf(file, section, sections.slice(0, index), mention);
    if (heading !== undefined) rows.push(heading);
    rows.push(...visible.flatMap((entry) => rowsOf(file, entry, style, marks)));
  }
  if (shown.size < entries.length) rows.push(`… and ${counted(entries.length - shown.size, "more field")}`);

  const isAbsolute = entries.every(({ field }) => constantIn(field.offset) !== undefined);
  return {
    title: "Record",
    hasLayout: true,
    subtitle: [` ${[...directions].sort().join(" and ")} through `, code(name), ...extentWords(sections)],
    diagram: table(rows, { alignRight: isAbsolute ? [0, 1] : [1] }),
    warnings: sentencesOf(marksIn(marks, views)),
    notes: style.rareOrder ? [[`The orders are mixed: * marks the ${ORDER_NAMES[style.rareOrder]} fields.`]] : [],
  };
}

function directionsOf({ accesses }: Entry): string[] {
  return [...new Set(accesses.map(({ direction }) => (direction === "read" ? "read" : "written")))].sort();
}

function rareOrderOf(entries: Entry[]): Order | undefined {
  const countOf = (order: Order) => entries.filter(({ field }) => fixedOrderOf(field) === order).length;
  const [little, big] = [countOf("LE"), countOf("BE")];
  return little === 0 || big === 0 ? undefined : little < big ? "LE" : "BE";
}

function extentWords([section, ...others]: Section[]): Inline[] {
  const ends =
    section?.entries.map(({ field }) => (constantIn(field.offset) ?? NaN) + (constantIn(field.size) ?? NaN)) ?? [];
  const end = ends.reduce((a, b) => Math.max(a, b), 0);
  return others.length === 0 && end > 0 ? [`, ${counted(end, "byte")}`] : [];
}

/** What sets a section apart from those above it. Undefined where its offsets say it all. */
function headingOf(
  file: Analysis,
  { node, repeats, entries }: Section,
  earlier: Section[],
  mention: Node,
): string | undefined {
  const offset = entries[0]?.field.offset;
  if (!offset || offset.unknowns.length === 0) return earlier.length > 0 ? "── at fixed offsets" : undefined;
  const isElsewhere = bodyOf(node) !== bodyOf(mention) && functionNameAround(node);
  const where = isElsewhere ? `in ${isElsewhere}, line ${node.loc.start.line}` : `line ${node.loc.start.line}`;
  if (!repeats) return earlier.length > 0 || isElsewhere ? `── ${where}` : undefined;
  const step =
    repeats.stride === undefined ? "" : ` every ${counted(Math.abs(repeats.stride), "byte").replace(/^1 /, "")}`;
  const start = linearText(file, repeats.start);
  return `── ${where}: repeats${step}${start === linearText(file, offset) ? "" : ` from ${start}`}`;
}

function rowsOf(
  file: Analysis,
  entry: Entry,
  style: { showsDirection: boolean; rareOrder?: Order },
  marks: readonly Mark[],
): string[][] {
  const { field, accesses, gap } = entry;
  const names = [...new Set(accesses.flatMap(({ name }) => name ?? []))];
  const isRare = style.rareOrder !== undefined && fixedOrderOf(field) === style.rareOrder;
  const row = [
    linearText(file, field.offset),
    field.size ? linearText(file, field.size) : "?",
    field.type,
    orderWords(field.order) + (isRare ? " *" : ""),
    style.showsDirection ? directionsOf(entry).join(", ") : "",
    [...names.slice(0, MAX_NAMES), ...(names.length > MAX_NAMES ? ["…"] : [])].join(", "),
    remarkOn(file, entry, marks),
  ];
  const gapStart = { ...field.offset, constant: field.offset.constant - gap };
  return gap > 0 ? [[linearText(file, gapStart), String(gap), "(gap)"], row] : [row];
}

function remarkOn(file: Analysis, { accesses, clash }: Entry, marks: readonly Mark[]): string {
  const [mark] = marksAround(
    marks,
    accesses.map(({ node }) => node),
  );
  if (mark) return `${WARNING_MARK} ${mark.label}`;
  if (!clash) return "";
  const other = linearText(file, clash.other.field.offset);
  return {
    alternative: "in another branch",
    overlap: `overlaps ${other}`,
    overwrite: `overlaps ${other}`,
    order: "in both orders",
  }[clash.kind];
}
