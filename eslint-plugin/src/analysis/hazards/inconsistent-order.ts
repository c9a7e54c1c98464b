import { groupBy, only } from "../collections";
import { type Analysis, perFile } from "../file";
import { ORDER_NAMES } from "../knowledge/elements";
import { bodyOf, consumerOf, contains } from "../syntax/ast";
import { callsIn } from "../syntax/node-index";
import { viewUseOf } from "../uses/memory/view-use";
import { choosesItsOrder, isCharacterCode, isTag } from "../uses/order/chosen-order";
import { hasOrderComment } from "../uses/order/named-order";
import { type OrderedAccess, orderedAccesses } from "../uses/order/ordered";
import { passesForDataView } from "../uses/order/receivers";
import { pairKeyOf } from "../uses/pairs";
import { storageOf } from "../values/kinds/storage";
import { scalarAccessOf } from "../graph/accessors";
import { bytesAfter, identityOf } from "../values/memory/places";
import { numberOf } from "../values/numbers/constants";
import { linearKey } from "../values/numbers/linear";
import type { Hazard } from "./hazard";
import { probableBug } from "./omitted-order";
import { reversedOne } from "./order-witness";

/** An access whose order disagrees with another that handles the same data. */
export interface OrderConflict extends Hazard<"sameBytes" | "pair" | "stream"> {
  access: OrderedAccess;
  other: OrderedAccess;
}

/** A stream must have this many accesses that agree before one that does not is suspect. */
const MIN_AGREEING = 3;
/** Only this many accesses to the same bytes, or in one function of a pair, are compared. */
const MAX_COMPARED = 64;
/** The most bytes that a buffer for one number has. */
const MAX_SCRATCH = 8;

export const orderConflicts = perFile((file): OrderConflict[] => {
  const all = orderedAccesses(file);
  if (new Set(all.map(({ order }) => order)).size < 2) return [];
  const accesses = all.filter((access) => hasKnownOrder(file, access) && !choosesItsOrder(file, access.node));
  const byView = [...groupBy(accesses, ({ target }) => identityOf(file, target)).values()];
  const conflicts = [
    ...byView.flatMap((group) => onSameBytes(file, group)),
    ...[...groupBy(accesses, pairKeyOf).values()].flatMap((group) => inPair(file, group)),
    ...byView.flatMap((group) => onStream(file, group) ?? []),
  ];
  const reported = new Set<OrderedAccess>();
  return conflicts.filter(({ access, other }) => {
    if ([access, other].some((each) => reported.has(each) || isReportedAsOmission(file, each))) return false;
    reported.add(access);
    return true;
  });
});

/** A wrapper that is given no flag may default to either order. */
function hasKnownOrder(file: Analysis, { call, target }: OrderedAccess): boolean {
  return call?.flagKind !== "omitted" || passesForDataView(file, target);
}

function isReportedAsOmission(file: Analysis, { call }: OrderedAccess): boolean {
  return call?.flagKind === "omitted" && probableBug(file, call) !== undefined;
}

function conflict(kind: OrderConflict["kind"], access: OrderedAccess, other: OrderedAccess): OrderConflict {
  const otherOrder = ORDER_NAMES[other.order];
  return {
    kind,
    node: access.node,
    basis: kind === "sameBytes" ? "proof" : "hint",
    label: "order conflict",
    related: [{ node: other.node, role: `The same data is ${otherOrder} here.` }],
    witness: reversedOne(access.scalar, access.direction, other.order),
    data: { order: ORDER_NAMES[access.order], otherOrder, line: other.node.loc.start.line },
    access,
    other,
  };
}

function byDirection(accesses: OrderedAccess[]): Record<"read" | "write", OrderedAccess[]> {
  const groups = groupBy(accesses, ({ direction }) => direction);
  const first = (direction: "read" | "write"): OrderedAccess[] => groups.get(direction)?.slice(0, MAX_COMPARED) ?? [];
  return { read: first("read"), write: first("write") };
}

function onSameBytes(file: Analysis, accesses: OrderedAccess[]): OrderConflict[] {
  const byPlace = groupBy(accesses, ({ place }) => `${linearKey(place.offset)}:${place.size}`);
  return [...byPlace.values()].map(byDirection).flatMap(({ read, write }) => {
    const [first] = write;
    if (!first) return [];
    return read
      .filter((access) => write.every(({ order }) => order !== access.order) && !isSwap(file, access, first))
      .map((access) => conflict("sameBytes", access, first));
  });
}

/** Reading and then writing in place, or passing one value through a scratch buffer, swaps it on purpose. */
function isSwap(file: Analysis, read: OrderedAccess, write: OrderedAccess): boolean {
  if (bodyOf(read.node) !== bodyOf(write.node)) return false;
  if (read.node.range[0] < write.node.range[1]) return true;
  return consumerOf(read.node).type === "ReturnStatement" && isInScratchBuffer(file, read);
}

function isInScratchBuffer(file: Analysis, { target }: OrderedAccess): boolean {
  const { allocation } = storageOf(file, target);
  if (!allocation || !("arguments" in allocation)) return false;
  return (numberOf(file, allocation.arguments[0]) ?? Infinity) <= MAX_SCRATCH && !viewUseOf(file, allocation).escapes;
}

function inPair(file: Analysis, accesses: OrderedAccess[]): OrderConflict[] {
  const { read, write } = byDirection(accesses);
  const linesUp = read.length === write.length && read.every(({ place }, at) => place.size === write[at]?.place.size);
  return read.flatMap((access, index) => {
    const other = counterpartOf(access, write, linesUp ? write[index] : undefined);
    if (!other || other.order === access.order || isTag(file, access.node) || isTag(file, other.node)) return [];
    return [conflict("pair", access, other)];
  });
}

/** The write at the same fixed offset, or, where offsets are not fixed, the one whose turn it is. */
function counterpartOf(
  read: OrderedAccess,
  writes: OrderedAccess[],
  inTurn?: OrderedAccess,
): OrderedAccess | undefined {
  const sameSize = writes.filter(({ place }) => place.size === read.place.size);
  const isAtRead = (write: OrderedAccess): boolean =>
    hasFixedOffset(read) && hasFixedOffset(write) && write.place.offset.constant === read.place.offset.constant;
  return only(sameSize.filter(isAtRead)) ?? ([read, ...sameSize].every(hasFixedOffset) ? undefined : inTurn);
}

function hasFixedOffset({ place }: OrderedAccess): boolean {
  return place.offset.unknowns.length === 0;
}

function onStream(file: Analysis, accesses: OrderedAccess[]): OrderConflict | undefined {
  const [minority, majority = []] = [...groupBy(accesses, ({ order }) => order).values()].sort(
    (a, b) => a.length - b.length,
  );
  const access = only(minority);
  if (!access || majority.length < MIN_AGREEING || !isAmong(file, access, majority)) return undefined;
  if (isTag(file, access.node) || isCharacterCode(file, access) || hasOrderComment(file, access.node)) return undefined;
  const other = majority.findLast(({ node }) => node.range[0] < access.node.range[0]) ?? majority[0];
  return other && conflict("stream", access, other);
}

/** Formats that mix orders, as a shapefile does, have the odd fields at the start or the end of a record. */
function isAmong(file: Analysis, access: OrderedAccess, others: OrderedAccess[]): boolean {
  const gaps = others
    .filter(({ node }) => bodyOf(node) === bodyOf(access.node))
    .map(({ place, node }) => bytesAfter(place, access.place) ?? node.range[0] - access.node.range[0]);
  if (gaps.length > 0 || hasFixedOffset(access)) return gaps.some((gap) => gap < 0) && gaps.some((gap) => gap > 0);
  // A method for one number stands among those for the others. One for a whole part may have that part's own order.
  return isOnlyAccessOfFunction(file, access);
}

function isOnlyAccessOfFunction(file: Analysis, { node }: OrderedAccess): boolean {
  return callsIn(file, bodyOf(node)).every((call) => contains(node, call) || !scalarAccessOf(file, call));
}
