// An access whose order disagrees with another that handles the same data: the same bytes, the other half of a pair of
// functions, or the rest of a stream. Both must be in one file, and neither may show that its order is a choice.
import { groupBy, only } from "../collections";
import { accessesOf, fieldsIn, numberMovedBy } from "../facts/accesses";
import { identityOf } from "../facts/identity";
import { asConstant, linearKey } from "../facts/linear";
import { bytesAfter, placeOf } from "../facts/places";
import { perFile } from "../file";
import { scalarAccessOf } from "../graph/accessors";
import { lineOf } from "../graph/names";
import type { Access } from "../graph/values";
import { isInOrderBranch } from "../intent/order-flags";
import { hasOrderComment, isCharacterCode, isNamedForOrder, isTag } from "../intent/order-names";
import { pairKeyOf } from "../intent/pairs";
import { passesForDataView } from "../intent/receivers";
import { type Order, ORDER_NAMES, type Scalar } from "../knowledge/elements";
import type { Hazard } from "./hazard";
import { probableBug } from "./omitted-order";
import { reversedOne } from "./order-witness";

export type Ordered = Access & { readonly order: Order; readonly scalar: Scalar };

export interface OrderConflict extends Hazard<"sameBytes" | "pair" | "stream"> {
  access: Ordered;
  other: Ordered;
  /** Those that follow it and make the same mistake. */
  also?: readonly Ordered[];
}

/** A stream must have this many accesses that agree before one that does not is suspect. */
const MIN_AGREEING = 3;

/** Only this many accesses to the same bytes, or in one function of a pair, are compared. */
const MAX_COMPARED = 64;

export function isOrdered(access: Access): access is Ordered {
  return access.order !== undefined && access.scalar !== undefined;
}

export const orderConflicts = perFile((file): OrderConflict[] => {
  // A helper's own access stands for those of its calls.
  const all = fieldsIn(file)
    .filter((access) => access.api !== "helper")
    .filter(isOrdered);
  if (new Set(all.map(({ order }) => order)).size < 2) return [];
  const accesses = all.filter(
    (access) => hasKnownOrder(access) && !isNamedForOrder(access) && !isInOrderBranch(access.at),
  );
  const byView = [...groupBy(accesses, ({ memory }) => identityOf(memory)).values()];
  const conflicts = [
    ...byView.flatMap(onSameBytes),
    ...[...groupBy(accesses, pairKeyOf).values()].flatMap(inPair),
    ...byView.flatMap((group) => onStream(group) ?? []),
  ];
  const reported = new Set<Access>();
  return conflicts.filter(({ access, other }) => {
    if ([access, other].some((each) => reported.has(each) || isReportedAsOmission(each))) return false;
    reported.add(access);
    return true;
  });
});

/** A wrapper that is given no flag may default to either order. */
function hasKnownOrder(access: Access): boolean {
  const { flagKind } = scalarAccessOf(access.at.body.file, access.node) ?? {};
  return flagKind === "omitted" ? passesForDataView(access) : flagKind !== "string";
}

function isReportedAsOmission({ node, at }: Access): boolean {
  const access = scalarAccessOf(at.body.file, node);
  return access?.flagKind === "omitted" && probableBug(access) !== undefined;
}

function conflict(kind: OrderConflict["kind"], access: Ordered, other: Ordered): OrderConflict {
  const otherOrder = ORDER_NAMES[other.order];
  return {
    kind,
    node: access.node,
    label: "order conflict",
    related: [{ node: other.node, role: `The same data is ${otherOrder} here.` }],
    witness: reversedOne(access.scalar, access.direction, other.order),
    data: { order: ORDER_NAMES[access.order], otherOrder, line: lineOf(other) },
    access,
    other,
  };
}

function readsAndWrites(accesses: readonly Ordered[]): [Ordered[], Ordered[]] {
  const first = (wanted: string) => accesses.filter(({ direction }) => direction === wanted).slice(0, MAX_COMPARED);
  return [first("read"), first("write")];
}

function onSameBytes(accesses: readonly Ordered[]): OrderConflict[] {
  const byPlace = groupBy(accesses, (access) => `${linearKey(placeOf(access).offset)}:${access.size}`);
  return [...byPlace.values()].map(readsAndWrites).flatMap(([reads, writes]) => {
    const odd = reads.filter((read) => writes.every((write) => write.order !== read.order && !isSwap(read, write)));
    return odd.flatMap((read) => (writes[0] ? conflict("sameBytes", read, writes[0]) : []));
  });
}

/** Reading and then writing in place, or passing a value through memory of its own width, swaps it on purpose. */
function isSwap(read: Access, write: Access): boolean {
  if (read.at.body !== write.at.body) return false;
  const isScratch = read.storage.allocation !== undefined && placeOf(read).offset.constant === 0;
  return read.id < write.id || (isScratch && numberMovedBy(read).uses.some(({ role }) => role !== "operand"));
}

function inPair(accesses: readonly Ordered[]): OrderConflict[] {
  const [reads, writes] = readsAndWrites(accesses);
  const linesUp = reads.length === writes.length && reads.every(({ size }, index) => size === writes[index]?.size);
  return reads.flatMap((read, index) => {
    const write = counterpartOf(read, writes, linesUp ? writes[index] : undefined);
    return write && write.order !== read.order && !isTag(read) && !isTag(write) ? conflict("pair", read, write) : [];
  });
}

/** The write at the same fixed offset, or, where offsets are not fixed, the one whose turn it is. */
function counterpartOf(read: Ordered, writes: readonly Ordered[], inTurn?: Ordered): Ordered | undefined {
  const sameSize = writes.filter(({ size }) => size === read.size);
  const start = fixedOffsetOf(read);
  const isFixed = [read, ...sameSize].every((access) => fixedOffsetOf(access) !== undefined);
  const atStart = sameSize.filter((write) => start !== undefined && fixedOffsetOf(write) === start);
  return only(atStart) ?? (isFixed ? undefined : inTurn);
}

function fixedOffsetOf(access: Access): number | undefined {
  return asConstant(placeOf(access).offset);
}

function onStream(accesses: readonly Ordered[]): OrderConflict | undefined {
  const byOrder = [...groupBy(accesses, ({ order }) => order).values()];
  const [minority = [], majority = []] = byOrder.sort((a, b) => a.length - b.length);
  const [access, ...also] = minority;
  if (!access || majority.length < Math.max(MIN_AGREEING, minority.length + 1)) return undefined;
  const first = accesses.indexOf(access);
  // Several are one slip only where they follow each other, as copied lines do.
  if (!also.every((each, index) => each === accesses[first + index + 1] && each.at.body === access.at.body))
    return undefined;
  if (!minority.every((each) => isAmong(each, majority) && !hasOrderOfItsOwn(each))) return undefined;
  const other = majority[Math.max(0, first - 1)];
  if (!other) return undefined;
  const found = conflict("stream", access, other);
  const order = ORDER_NAMES[access.order];
  const share = also.length > 0 ? `first of only ${minority.length} ${order} accesses` : `only ${order} access`;
  return { ...found, also, data: { ...found.data, share } };
}

function hasOrderOfItsOwn(access: Access): boolean {
  return isTag(access) || isCharacterCode(access) || hasOrderComment(access);
}

/** Formats that mix orders, as a shapefile does, have the odd fields at the start or the end of a record. */
function isAmong(access: Access, others: readonly Access[]): boolean {
  const { body } = access.at;
  const gaps = others
    .filter(({ at }) => at.body === body)
    .map((other) => bytesAfter(other, access) ?? other.id - access.id);
  if (gaps.length > 0 || fixedOffsetOf(access) !== undefined)
    return gaps.some((gap) => gap < 0) && gaps.some((gap) => gap > 0);
  // A method for one number stands among those for the others. One for a whole part may have that part's own order.
  return accessesOf(body).every((other) => other === access || other.api === "element" || other.api === "item");
}
