import type { ComparedRecord, DeclaredField } from "../../../eslint-plugin/src/declarations/index";
import { printable } from "../../../eslint-plugin/src/cli/terminal";
import type { Row, Table } from "./model";

/** Adds a column with what the `@layout` tag of the record's function declares, and rows for what the code leaves out. */
export function besideDeclared(
  table: Table,
  { fields, declaration }: ComparedRecord,
  offsetText: (offset: number) => string,
): Table {
  if (!declaration) return table;
  const textOf = ({ name, type, offset }: DeclaredField) => printable(`${name}: ${type} at ${offsetText(offset)}`);
  const withCell = (row: Row, cell: string): Row => ({
    ...row,
    cells: [...table.columns.map((_, index) => row.cells[index] ?? ""), cell],
  });
  const rows = table.rows.map((row) => {
    const { declared, mismatch } = fields[row.field ?? -1] ?? {};
    if (row.kind === "heading") return row;
    return withCell(row, declared ? textOf(declared) + (mismatch ? ` ! ${mismatch}` : "") : "");
  });
  const unused = declaration.unused.map((member) => withCell({ kind: "gap", cells: [] }, textOf(member)));
  const heading: Row[] = unused.length > 0 ? [{ kind: "heading", cells: ["declared, and not accessed"] }] : [];
  return {
    ...table,
    subtitle: `${table.subtitle}, declared as ${printable(declaration.title)}`,
    columns: [...table.columns, { title: "declared" }],
    rows: [...rows, ...heading, ...unused],
  };
}
