import { codeSpan } from "../hover/markup";
import type { Row, Table } from "./model";

/** What a number or one of our own words is made of. Anything else could be taken for markup or a link. */
const PLAIN = /^(?:[\d\sA-Za-z+,?…-]|\.(?=\d))*$/;

export function markdownOf(tables: Table[]): string {
  return tables.map(sectionOf).join("\n");
}

function sectionOf({ title, subtitle, columns, rows, notes }: Table): string {
  const cellsOf = ({ kind, cells }: Row) =>
    columns.map((column, index) => {
      const text = kind === "heading" ? (column.title === "name" ? cells[0] : "") : cells[index];
      return asText(text ?? "").replaceAll("|", "\\|");
    });
  const lines = [
    columns.map((column) => column.title),
    columns.map(({ isNumeric }) => (isNumeric ? "---:" : "---")),
    ...rows.map(cellsOf),
  ].map((cells) => `| ${cells.join(" | ")} |`);
  return `${[`### ${codeSpan(title)} ${asText(subtitle)}`, lines.join("\n"), ...notes.map(noteText)].join("\n\n")}\n`;
}

/** What follows the colon of a note is the program's own text. */
function noteText(note: string): string {
  return note.replace(/(?<=: ).+/, codeSpan);
}

function asText(text: string): string {
  return PLAIN.test(text) ? text : codeSpan(text);
}
