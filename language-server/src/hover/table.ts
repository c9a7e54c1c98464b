import { printable, widthOf } from "./text";

const GUTTER = "  ";
const MAX_CAPTION_LENGTH = 80;

/** Lines up rows of cells. A row that is one string runs across the columns, and an empty column takes no room. */
export function table(rows: (string[] | string)[], { alignRight = [] }: { alignRight?: number[] } = {}): string[] {
  const cleaned = rows.map((row) =>
    Array.isArray(row) ? row.map((cell) => printable(cell)) : printable(row, MAX_CAPTION_LENGTH),
  );
  const widths: number[] = [];
  for (const row of cleaned.filter((each) => Array.isArray(each))) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, widthOf(cell))));
  }
  function padded(cell: string, column: number): string[] {
    const width = widths[column] ?? 0;
    const padding = " ".repeat(width - widthOf(cell));
    return width === 0 ? [] : [alignRight.includes(column) ? padding + cell : cell + padding];
  }
  return cleaned.map((row) => (Array.isArray(row) ? row.flatMap(padded).join(GUTTER).trimEnd() : row));
}
