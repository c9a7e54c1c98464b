import { groupBy, only } from "../collections";
import type { Analysis } from "../file";
import { isCall, nameOf, type Node, unwrap } from "../syntax/ast";
import { scalarAccessOf } from "../graph/accessors";
import type { FieldGroup, LayoutField, SourcePlace } from "./data/records";
import { typeDeclaredBy } from "../intent/declared-types";
import type { TracedRecord } from "./records/records";
import { placeOf } from "./records/sites";

/** One read or write whose offset comes from a cursor. */
export interface CursorAccess {
  place: SourcePlace;
  field: LayoutField;
  group: FieldGroup | undefined;
  /** What the code at `place` already says. */
  spells: { type: boolean; order: boolean };
}

export function cursorAccessesOf(file: Analysis, { record, rows }: TracedRecord): CursorAccess[] {
  // The one field of a helper is wherever its callers put it.
  if (record.fields.length === 1 && record.size === undefined) return [];
  const uses = rows.flatMap((row, index) =>
    row.map((piece) => {
      const [parts, whole] = [
        piece.touches.length > 0 ? piece.touches.map(({ node }) => node) : [piece.node],
        piece.node,
      ];
      return {
        parts,
        node: piece.direction === "write" ? (parts.at(-1) ?? whole) : whole,
        field: record.fields[index] as LayoutField,
      };
    }),
  );
  return [...groupBy(uses, ({ node }) => node)].flatMap(([node, group]) => {
    // One read that the caller gets under two names has one hint.
    const field = only([
      ...groupBy(group, ({ field: { offset, type, order } }) => [offset, type, order].join()).values(),
    ])?.[0]?.field;
    if (!field || field.type === "unknown") return [];
    const isSpelt = (part: Node) =>
      offsetOperandsOf(file, part).some((operand) => spellsOffset(file, operand, field, record.groups[field.group]));
    return group.every(({ parts }) => parts.every(isSpelt))
      ? []
      : [{ place: placeOf(node), field, group: record.groups[field.group], spells: speltBy(file, node) }];
  });
}

function offsetOperandsOf(file: Analysis, node: Node): Node[] {
  const target = node.type === "AssignmentExpression" ? node.left : node;
  const stated = target.type === "MemberExpression" ? target.property : scalarAccessOf(file, node)?.offset;
  // A helper's only argument is a length or a value.
  return stated ? [stated] : isCall(node) && node.arguments.length > 1 ? node.arguments : [];
}

/** Whether the code gives a byte of the field as the table would: `12`, or `start + 12`, in any order. */
function spellsOffset(file: Analysis, operand: Node, field: LayoutField, group: FieldGroup | undefined): boolean {
  if (file.sourceCode.getText(unwrap(operand)) === field.offset) return true;
  const addends = addendsOf(operand);
  const numbers = addends.flatMap((addend) => numberSpeltBy(addend) ?? []);
  const names = addends.filter((addend) => numberSpeltBy(addend) === undefined);
  // The table's short name for a base counts from its first field, so `base + 0` would contradict `at + 4`.
  if (group?.meaning !== undefined && names.length > 0 && numbers.length > 0) return true;

  const within = numbers.reduce((sum, number) => sum + number, 0) - field.start;
  const base = names.map((name) => file.sourceCode.getText(name)).sort();
  const isSameBase = base.join() === (group?.base?.split(" + ") ?? []).sort().join();
  return isSameBase && within >= 0 && within < (Number(field.size) || 1);
}

function addendsOf(sum: Node): Node[] {
  const addends: Node[] = [];
  let rest = unwrap(sum);
  for (; rest.type === "BinaryExpression" && rest.operator === "+"; rest = unwrap(rest.left)) {
    addends.push(unwrap(rest.right));
  }
  return [rest, ...addends];
}

function numberSpeltBy(node: Node): number | undefined {
  return node.type === "Literal" && typeof node.value === "number" ? node.value : undefined;
}

function speltBy(file: Analysis, node: Node): CursorAccess["spells"] {
  const access = scalarAccessOf(file, node);
  const declared = typeDeclaredBy(isCall(node) ? nameOf(node.callee) : undefined);
  const hasOrder =
    access?.api === "DataView" ? access.flagKind === "constant" : (access ?? declared)?.order !== undefined;
  return { type: (access ?? declared) !== undefined, order: hasOrder };
}
