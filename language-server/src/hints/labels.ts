import {
  type CursorAccess,
  cursorAccessesIn,
  type LayoutField,
} from "../../../eslint-plugin/src/analysis/layout/index";
import { printable } from "../hover/text";
import { bitRangeOf } from "../layout-tables/cells";

const MAX_OFFSET_LENGTH = 24;

/** One hint for each access that goes through a cursor, at the end of its code. */
export function hintsIn(sourceCode: object, range: [number, number]): { end: number; label: string }[] {
  const labelsByEnd = new Map<number, Set<string | undefined>>();
  for (const access of cursorAccessesIn(sourceCode, range)) {
    const end = access.place.range[1];
    labelsByEnd.set(end, (labelsByEnd.get(end) ?? new Set()).add(labelOf(access)));
  }
  // Code that serves several records, at different offsets, has no one true hint.
  return [...labelsByEnd].flatMap(([end, [label, ...others]]) =>
    label && others.length === 0 ? [{ end, label }] : [],
  );
}

function labelOf({ field, group, spells }: CursorAccess): string | undefined {
  // Where the code has no name for the start of a pass or of a group, the offset counts from there without one.
  const offset = String(field.offset)
    .slice(group?.isBaseMoving ? group.base?.length : 0)
    .replaceAll(" ", "");
  const parts = [
    // An offset that was cut short could be taken for another.
    offset.length <= MAX_OFFSET_LENGTH && !offset.includes("?") && `@${printable(offset)}`,
    (field.bits ?? !spells.type) && field.type !== "unknown" && shortType(field),
    !spells.order && field.order !== "variable" && field.order,
    field.bits && bitRangeOf(field.bits),
    field.isWordSwapped && "words swapped",
  ];
  return parts.filter(Boolean).join(" ") || undefined;
}

function shortType({ type, scalar, count, bits }: LayoutField): string {
  if (scalar && bits) return `${scalar.kind.charAt(0)}${bits.width}`;
  if (!scalar || !type.includes(scalar.kind)) return printable(type);
  const element = `${scalar.kind.charAt(0)}${scalar.size * 8}`;
  return count === undefined
    ? element
    : `${element}[${String(count).includes("′") ? "?" : printable(String(count), MAX_OFFSET_LENGTH)}]`;
}
