// What both printers need: a struct as a row of members, runs of bit fields and padding, with no byte unaccounted for.
import type { Order } from "../analysis/knowledge/elements";
import type { DeclaredMember, NumberType, RecordType } from "../c-reader";
import { leavesOf } from "./leaves";

/** Some bits of a run. They have no member where nothing uses them. */
interface Slice {
  member: DeclaredMember | undefined;
  width: number;
}

export type Run = { offset: number; size: number } & (
  | { kind: "member"; member: DeclaredMember }
  | { kind: "padding" }
  /** The slices run from the lowest bit up if the order is "LE", and from the highest down if it is "BE". */
  | { kind: "bits"; order: Order; slices: Slice[] }
);

/** `usual` is the order in which to count bit fields that have none of their own. */
export function runsOf({ members, size }: RecordType, usual: Order): Run[] {
  const groups: DeclaredMember[][] = [];
  for (const member of members) {
    const last = groups.at(-1);
    if (last && member.bits && member.offset < endOf(last)) last.push(member);
    else groups.push([member]);
  }
  let end = 0;
  const paddingUpTo = (offset: number): Run[] =>
    offset > end ? [{ kind: "padding", offset: end, size: offset - end }] : [];
  const runs = groups.flatMap((group): Run[] => {
    const [member] = group as [DeclaredMember];
    const [before, place] = [paddingUpTo(member.offset), { offset: member.offset, size: endOf(group) - member.offset }];
    end = endOf(group);
    return [
      ...before,
      member.bits ? { ...place, ...bitsOf(group, place, usual) } : { ...place, kind: "member", member },
    ];
  });
  return [...runs, ...paddingUpTo(size)];
}

function endOf(members: DeclaredMember[]): number {
  return Math.max(...members.map(({ offset, type }) => offset + type.size));
}

function bitsOf(group: DeclaredMember[], run: { offset: number; size: number }, usual: Order) {
  const order = group.map(({ type }) => (type as NumberType).order).find(Boolean) ?? usual;
  const placed = group.map((member) => {
    const { from = 0, width = 0 } = member.bits ?? {};
    const skipped = order === "LE" ? from : 8 * member.type.size - from - width;
    return { member, width, start: 8 * (member.offset - run.offset) + skipped };
  });
  const slices: Slice[] = [];
  let used = 0;
  for (const { member, width, start } of placed.sort((a, b) => a.start - b.start)) {
    if (start > used) slices.push({ member: undefined, width: start - used });
    slices.push({ member, width });
    used = start + width;
  }
  if (used < 8 * run.size) slices.push({ member: undefined, width: 8 * run.size - used });
  return { kind: "bits" as const, order, slices };
}

/** The order that most of its numbers have. Undefined where none has one. */
export function usualOrderOf(type: RecordType): Order | undefined {
  const orders = leavesOf(type).flatMap(({ order }) => order ?? []);
  const little = orders.filter((order) => order === "LE").length;
  return orders.length === 0 ? undefined : 2 * little >= orders.length ? "LE" : "BE";
}

/** Gives out names that are identifiers in C and in JavaScript, each once. */
export function namer(reserved: ReadonlySet<string> = new Set()): (wish: string) => string {
  const taken = new Set<string>();
  return (wish) => {
    const plain = wish.replace(/[^A-Za-z\d_]+/g, "_").replace(/^__+|^(?=\d|$)/, "_");
    const stem = reserved.has(plain) ? `${plain}_` : plain;
    let name = stem;
    for (let count = 2; taken.has(name); count++) name = `${stem}_${count}`;
    taken.add(name);
    return name;
  };
}

/** For a comment, which no name may end or break out of. */
export function listText(names: readonly string[]): string {
  return names.map((name) => name.replace(/[^\w .[\]+-]/g, "_")).join(", ");
}
