import { groupBy } from "../collections";
import type { Analysis } from "../file";
import { scalarAccessOf } from "../graph/accessors";
import { typeDeclaredBy } from "../intent/declared-types";
import { isCall, nameOf, type Node, unwrap } from "../syntax/ast";
import type { FieldGroup, LayoutField, SourcePlace } from "./data/records";
import type { TracedRecord } from "./records/records";
import { nodesOf, placeOf } from "./records/sites";
import type { Touch } from "./walk/events";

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
  const uses = record.fields.flatMap((field, index) => rows[index]?.map((piece) => ({ field, piece })) ?? []);
  return [...groupBy(uses, ({ piece }) => nodesOf(piece).at(-1))].flatMap(([node, alike]) => {
    // One read that the caller gets under two names has one hint.
    const kinds = new Set(alike.map(({ field: { offset, type, order } }) => [offset, type, order].join()));
    const field = kinds.size === 1 ? alike[0]?.field : undefined;
    if (!field || field.type === "unknown") return [];
    const group = record.groups[field.group];
    const isSpelt = (touch: Touch) =>
      offsetOperandsOf(file, touch.node).some((each) =>
        spellsOffset(file.sourceCode.getText(unwrap(each)), field, group),
      );
    if (alike.every(({ piece }) => piece.touches.every(isSpelt))) return [];
    return { place: placeOf(node), field, group, spells: speltBy(file, node) };
  });
}

function offsetOperandsOf(file: Analysis, node: Node): Node[] {
  const target = node.type === "AssignmentExpression" ? node.left : node;
  const stated = target.type === "MemberExpression" ? target.property : scalarAccessOf(file, node)?.offset;
  // A helper's only argument is a length or a value.
  return stated ? [stated] : isCall(node) && node.arguments.length > 1 ? node.arguments : [];
}

/** Whether the code gives a byte of the field as the table would: `12`, or `start + 12`, in any order. */
function spellsOffset(operand: string, field: LayoutField, group: FieldGroup | undefined): boolean {
  if (operand === field.offset) return true;
  const addends = operand.split(/(?<!\+)\+(?![+=])/).map((addend) => addend.trim().replace(/(?<=^\d\w*)_/g, ""));
  const [numbers, names] = [addends.map(Number).filter(Number.isFinite), addends.filter((each) => isNaN(Number(each)))];
  // The table's short name for a base counts from its first field, so `base + 0` would contradict `at + 4`.
  if (group?.meaning !== undefined && names.length > 0 && numbers.length > 0) return true;

  const within = numbers.reduce((sum, number) => sum + number, 0) - field.start;
  const isSameBase = names.sort().join() === (group?.base?.split(" + ") ?? []).sort().join();
  return isSameBase && within >= 0 && within < (Number(field.size) || 1);
}

function speltBy(file: Analysis, node: Node): CursorAccess["spells"] {
  const access = scalarAccessOf(file, node);
  const declared = typeDeclaredBy(isCall(node) ? nameOf(node.callee) : undefined);
  const hasOrder =
    access?.api === "DataView" ? access.flagKind === "constant" : (access ?? declared)?.order !== undefined;
  return { type: (access ?? declared) !== undefined, order: hasOrder };
}
