import {
  type CursorAccess,
  cursorAccessesIn,
  type LayoutField,
} from "../../../eslint-plugin/src/analysis/layout/index";
import { printable } from "../hover/text";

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

function labelOf({ field, spells }: CursorAccess): string | undefined {
  const offset = String(field.offset).replaceAll(" ", "");
  const parts = [
    // An offset that was cut short could be taken for another.
    offset.length <= MAX_OFFSET_LENGTH && !offset.includes("?") && `@${printable(offset)}`,
    !spells.type && field.type !== "unknown" && shortType(field),
    !spells.order && field.order !== "variable" && field.order,
  ];
  return parts.filter(Boolean).join(" ") || undefined;
}

function shortType({ type, scalar, count }: LayoutField): string {
  if (!scalar || !type.includes(scalar.kind)) return printable(type);
  const element = `${scalar.kind.charAt(0)}${scalar.size * 8}`;
  return count === undefined ? element : `${element}[${printable(String(count), MAX_OFFSET_LENGTH)}]`;
}
