import { groupBy, only } from "../collections";
import type { Analysis } from "../file";
import { isCall, type Node, unwrap } from "../syntax/ast";
import { scalarAccessOf } from "../values/memory/accesses";
import type { LayoutField, SourcePlace } from "./data/records";
import { typeDeclaredBy } from "./declared-types";
import type { TracedRecord } from "./records/records";
import { outermostNode, placeOf } from "./records/sites";
import { calledName } from "./trace/unknown-calls";

/** One read or write whose offset comes from a cursor. */
export interface CursorAccess {
  place: SourcePlace;
  field: LayoutField;
  /** What the code at `place` already says. */
  spells: { type: boolean; order: boolean };
}

export function cursorAccessesOf(file: Analysis, { record, rows }: TracedRecord): CursorAccess[] {
  // The one field of a helper is wherever its callers put it.
  if (record.fields.length === 1 && record.size === undefined) return [];
  const uses = rows.flatMap((row, index) =>
    row.map((piece) => {
      const [parts, whole] = [piece.partSites.map((site) => outermostNode(site)), outermostNode(piece.site)];
      return {
        parts,
        node: piece.direction === "write" ? (parts.at(-1) ?? whole) : whole,
        field: record.fields[index] as LayoutField,
      };
    }),
  );
  return [...groupBy(uses, ({ node }) => node)].flatMap(([node, group]) => {
    const field = only([...new Set(group.map((use) => use.field))]);
    const isSpelt = group.every(({ parts }) => parts.every((part) => spellsOffset(file, part, field)));
    return field && field.type !== "unknown" && !isSpelt
      ? [{ place: placeOf(node), field, spells: speltBy(file, node) }]
      : [];
  });
}

/** Whether the code gives a byte of the field as the table would: `12`, or `start + 12`. */
function spellsOffset(file: Analysis, node: Node, field: LayoutField | undefined): boolean {
  const target = node.type === "AssignmentExpression" ? node.left : node;
  const stated = target.type === "MemberExpression" ? target.property : scalarAccessOf(file, node)?.offset;
  // A helper's only argument is a length or a value.
  const operands = stated ? [stated] : isCall(node) && node.arguments.length > 1 ? node.arguments : [];
  return operands.map(unwrap).some((operand) => {
    if (!field || operand.type !== "Literal") return file.sourceCode.getText(operand) === field?.offset;
    const within = Number(operand.value) - Number(field.offset);
    return within >= 0 && within < (Number(field.size) || 1);
  });
}

function speltBy(file: Analysis, node: Node): CursorAccess["spells"] {
  const access = scalarAccessOf(file, node);
  const declared = typeDeclaredBy(calledName(node));
  const hasOrder =
    access?.api === "DataView" ? access.flagKind === "constant" : (access ?? declared)?.order !== undefined;
  return { type: (access ?? declared) !== undefined, order: hasOrder };
}
