// A record as it is drawn, in the editor's view, in a terminal or as Markdown. Its text is printable, and is not markup.

export type Radix = 10 | 16;

export interface Column {
  title: string;
  isNumeric?: true;
}

export interface Row {
  /** A heading has one cell, across all columns. */
  kind: "field" | "gap" | "heading";
  cells: string[];
  /** An index into the record's fields. */
  field?: number;
  /** Set where it has bytes in the dump. Neighbours differ, so that a few colours in turn tell them apart. */
  colour?: number;
  isPastEnd?: true;
  /** For a bit field: where its bytes lie, and their bits with a dot for each that it does not take. */
  bits?: { start: number; end: number; picture: string };
  /** Set where it is accessed in another file. */
  elsewhere?: string;
}

export interface DumpByte {
  hex: string;
  character: string;
  /** An index into the table's rows. */
  row?: number;
}

export interface DumpLine {
  start: number;
  offset: string;
  bytes: DumpByte[];
  /** Set where lines are left out before it. */
  followsGap: boolean;
}

export interface Table {
  title: string;
  subtitle: string;
  columns: Column[];
  rows: Row[];
  notes: string[];
  dump: DumpLine[];
  /** Set where the bytes may hold more than could be worked out. */
  gaveUp?: boolean;
}

export const BYTES_PER_LINE = 16;
export const COLOUR_COUNT = 6;

export type Body = Omit<Table, "title" | "subtitle">;

export const COLUMNS: Column[] = [
  { title: "offset", isNumeric: true },
  { title: "size", isNumeric: true },
  { title: "type" },
  { title: "name" },
];
