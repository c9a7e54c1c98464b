import { groupBy } from "../collections";
import type { Analysis } from "../file";
import { bodyOf, contains, type Node } from "../syntax/ast";
import { canPrecede } from "../syntax/control-flow";
import { type Linear, linearKey, plus, substitute, times } from "../values/numbers/linear";
import { counterOf, onPass } from "../values/numbers/loops";
import { constantIn, fixedOrderOf, type RecordField } from "./fields";
import { isPosition } from "./timeline";

/** One field, with every place in the code that accesses it in the same way. */
export interface Entry {
  field: RecordField;
  accesses: RecordField[];
  /** The bytes before it that nothing accesses. */
  gap: number;
  /** How it stands to an earlier entry that covers some of its bytes. */
  clash?: { kind: "alternative" | "overlap" | "overwrite" | "order"; other: Entry };
}

/** Fields that lie at known distances from each other, in order of offset. */
export interface Section {
  entries: Entry[];
  /** The first access, in the order of the code. */
  node: Node;
  /** Set where a loop moves the whole section on each pass. `start` is its first offset on the first pass. */
  repeats?: { stride?: number; start: Linear };
}

export function sectionsOf(file: Analysis, fields: RecordField[]): Section[] {
  const inCodeOrder = fields.toSorted((a, b) => a.node.range[0] - b.node.range[0]);
  const groups = groupBy(inCodeOrder, ({ offset }) => linearKey({ ...offset, constant: 0 }));
  return [...groups.values()].flatMap((group) => {
    const entries = entriesOf(group);
    const [first, lowest] = [group[0], entries[0]?.field];
    return first && lowest ? [{ entries, node: first.node, repeats: repetitionOf(file, lowest) }] : [];
  });
}

function entriesOf(fields: RecordField[]): Entry[] {
  const sizeKey = ({ size }: RecordField) => (size ? linearKey(size) : "");
  const alike = groupBy(fields, (field) =>
    [field.offset.constant, sizeKey(field), field.type, fixedOrderOf(field) ?? field.order].join(),
  );
  const entries = [...alike.values()].flatMap((accesses): Entry[] =>
    accesses[0] ? [{ field: accesses[0], accesses, gap: 0 }] : [],
  );
  entries.sort((a, b) => startOf(a) - startOf(b) || (endOf(b) ?? 0) - (endOf(a) ?? 0));

  let furthest: Entry | undefined;
  let isOpenEnded = false;
  for (const entry of entries) {
    const covered = furthest ? (endOf(furthest) ?? 0) : entry.field.offset.unknowns.length === 0 ? 0 : startOf(entry);
    if (!isOpenEnded) entry.gap = Math.max(0, startOf(entry) - covered);
    if (furthest && startOf(entry) < covered) entry.clash = { kind: clashOf(furthest, entry), other: furthest };
    const end = endOf(entry);
    isOpenEnded ||= end === undefined;
    if (end !== undefined && (!furthest || end > covered)) furthest = entry;
  }
  return entries;
}

function startOf({ field }: Entry): number {
  return field.offset.constant;
}

function endOf(entry: Entry): number | undefined {
  const size = constantIn(entry.field.size);
  return size === undefined ? undefined : startOf(entry) + size;
}

function clashOf(a: Entry, b: Entry): NonNullable<Entry["clash"]>["kind"] {
  const [earlier, later] = a.field.node.range[0] <= b.field.node.range[0] ? [a.field, b.field] : [b.field, a.field];
  const isSameBody = bodyOf(earlier.node) === bodyOf(later.node);
  if (isSameBody && !canPrecede(earlier.node, later.node)) return "alternative";
  const [first, second] = [fixedOrderOf(earlier), fixedOrderOf(later)];
  if (first && second && first !== second && startOf(a) === startOf(b) && endOf(a) === endOf(b)) return "order";
  return isSameBody && earlier.direction === "write" && later.direction === "write" ? "overwrite" : "overlap";
}

function repetitionOf(file: Analysis, { offset, node }: RecordField): Section["repeats"] {
  const position = offset.unknowns.filter(isPosition).find(({ loop }) => loop);
  if (position?.loop) {
    const { timeline, loop, key } = position;
    const start = substitute(offset, (unknown) => (unknown.key === key ? timeline.before(loop) : undefined));
    return { stride: timeline.strideOf(loop), start };
  }
  const loops = offset.unknowns.flatMap((unknown) => counterOf(file, unknown.node)?.loop ?? []);
  const [innermost] = loops.filter((loop) => contains(loop, node)).sort((a, b) => b.range[0] - a.range[0]);
  if (!innermost) return undefined;
  const start = onPass(file, offset, innermost, 0);
  return { stride: constantIn(plus(onPass(file, offset, innermost, 1), times(start, -1))), start };
}
