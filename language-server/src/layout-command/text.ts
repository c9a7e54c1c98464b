import { createColors } from "picocolors";
import { printable } from "../../../eslint-plugin/src/cli/terminal";
import { widthOf } from "../hover/text";
import { BYTES_PER_LINE, type DumpLine, type Row, type Table } from "../layout-tables/model";

type Colours = ReturnType<typeof createColors>;
type Paint = (text: string, row: Row | undefined) => string;

/** JSON leaves some control characters as they are, and reads our escapes for them back. */
export function jsonOf(data: object): string {
  return `${JSON.stringify(data, undefined, 2).split("\n").map(printable).join("\n")}\n`;
}

export function textOf(tables: Table[], isColoured: boolean): string {
  return tables.map((table) => sectionOf(table, createColors(isColoured))).join("\n");
}

function sectionOf(table: Table, colours: Colours): string {
  const palette = [colours.blue, colours.green, colours.yellow, colours.magenta, colours.cyan, colours.red];
  const paint: Paint = (text, row) => palette[row?.colour ?? -1]?.(text) ?? text;
  const paragraphs = [
    [`${colours.bold(table.title)} ${table.subtitle}`],
    gridOf(table, colours, paint),
    table.dump.flatMap((line) => dumpLines(line, table.rows, paint)),
    bitLines(table, paint),
    table.notes,
  ];
  return `${paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}

function gridOf({ columns, rows }: Table, { dim }: Colours, paint: Paint): string[] {
  const titles = columns.map(({ title }) => title);
  const grid = [titles, ...rows.filter(({ kind }) => kind !== "heading").map(({ cells }) => cells)];
  const widths = titles.map((_, index) => grid.reduce((most, cells) => Math.max(most, widthOf(cells[index] ?? "")), 0));
  const aligned = (cells: string[]) =>
    cells
      .map((cell, index) => {
        const padding = " ".repeat((widths[index] ?? 0) - widthOf(cell));
        return columns[index]?.isNumeric ? padding + cell : cell + padding;
      })
      .join("  ")
      .trimEnd();
  const lineOf = (row: Row) => {
    if (row.kind === "field") return paint(aligned(row.cells), row);
    return dim(row.kind === "gap" ? aligned(row.cells) : row.cells.join(""));
  };
  return [dim(aligned(titles)), ...rows.map(lineOf)];
}

function dumpLines({ offset, bytes, followsGap }: DumpLine, rows: Row[], paint: Paint): string[] {
  const hex = bytes.map((byte) => paint(byte.hex, rows[byte.row ?? -1])).join(" ");
  const characters = bytes.map((byte) => paint(byte.character, rows[byte.row ?? -1])).join("");
  const line = `${offset}  ${hex}${"   ".repeat(BYTES_PER_LINE - bytes.length)}  ${characters}`;
  return followsGap ? ["…".padStart(offset.length), line] : [line];
}

/** Which bits of its bytes each bit field takes. */
function bitLines({ rows, dump }: Table, paint: Paint): string[] {
  const own = rows.filter(({ bits }) => bits);
  const width = own.reduce((most, { bits }) => Math.max(most, bits?.picture.length ?? 0), 0);
  return own.map((row) => {
    const [offset = "", , , name = ""] = row.cells;
    return `${offset.padStart(dump[0]?.offset.length ?? 0)}  ${paint(`${row.bits?.picture.padEnd(width) ?? ""}  ${name}`.trimEnd(), row)}`;
  });
}
