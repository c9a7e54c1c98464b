import { groupBy, only } from "../collections";
import { type Analysis, perFile } from "../file";
import { choosesItsOrder } from "../uses/order/chosen-order";
import { type OrderedAccess, orderedAccesses } from "../uses/order/ordered";
import { bytesAfter, identityOf } from "../values/memory/places";
import { storageOf } from "../values/kinds/storage";
import { bodyOf, consumerOf, memberOf, nameOf, statementOf } from "../syntax/ast";
import { functionNameAround, givenName, namedFunctionAround, saysTag, wordsOf } from "../syntax/names";
import { comparisonOf } from "../syntax/operations";
import { commentsAbout } from "../syntax/text";
import { viewUseOf } from "../uses/memory/view-use";
import { numberOf } from "../values/numbers/constants";
import { linearKey } from "../values/numbers/linear";
import { orderUsedElsewhere } from "./omitted-order";

/** An access whose order disagrees with another that handles the same data. */
export interface OrderConflict {
  fault: "sameBytes" | "pair" | "stream";
  access: OrderedAccess;
  other: OrderedAccess;
}

/** A stream must have this many accesses that agree before one that does not is suspect. */
const MIN_AGREEING = 3;
/** Only this many accesses to the same bytes, or in one function of a pair, are compared. */
const MAX_COMPARED = 64;

export const orderConflicts = perFile((file): OrderConflict[] => {
  const all = orderedAccesses(file);
  if (new Set(all.map(({ order }) => order)).size < 2) return [];
  const accesses = all.filter((access) => !choosesItsOrder(file, access));
  const byView = [...groupBy(accesses, ({ place }) => identityOf(file, place.target)).values()];
  const conflicts = [
    ...byView.flatMap((group) => onSameBytes(file, group)),
    ...inPairs(file, accesses),
    ...byView.flatMap((group) => onStream(file, group) ?? []),
  ];
  const reported = new Set<OrderedAccess>();
  return conflicts.filter(({ access, other }) => {
    // A flag left out on a view that has one elsewhere is `explicit-byte-order`'s to report.
    const isOmission = [access, other].some(
      ({ call }) => call?.flagKind === "omitted" && orderUsedElsewhere(file, call),
    );
    return !isOmission && !reported.has(access) && !reported.has(other) && reported.add(access);
  });
});

function onSameBytes(file: Analysis, accesses: OrderedAccess[]): OrderConflict[] {
  const byPlace = groupBy(accesses, ({ place }) => `${linearKey(place.offset)}:${String(place.size)}`);
  return [...byPlace.values()].flatMap((group) => {
    const writes = group.filter(({ direction }) => direction === "write").slice(0, MAX_COMPARED);
    return group.slice(0, MAX_COMPARED).flatMap((access): OrderConflict[] => {
      const [other] = writes;
      if (access.direction === "write" || !other || writes.some(({ order }) => order === access.order)) return [];
      return isSwap(file, access, other) ? [] : [{ fault: "sameBytes", access, other }];
    });
  });
}

/** Reading and then writing in place, or passing one value through a scratch buffer, swaps it on purpose. */
function isSwap(file: Analysis, read: OrderedAccess, write: OrderedAccess): boolean {
  if (bodyOf(read.node) !== bodyOf(write.node)) return false;
  if (read.node.range[0] < write.node.range[1]) return true;
  const { allocation } = storageOf(file, read.place.target);
  const size = allocation && "arguments" in allocation ? numberOf(file, allocation.arguments[0]) : undefined;
  return (
    allocation !== undefined &&
    size !== undefined &&
    size <= 8 &&
    !viewUseOf(file, allocation).escapes &&
    consumerOf(read.node).type === "ReturnStatement"
  );
}

const WRITING_VERBS = /^(pack|encode|write|serialize|serialise|marshal|put|set|save|store|build|to)$/;
const READING_VERBS = /^(unpack|decode|read|deserialize|deserialise|unmarshal|parse|get|take|load|from)$/;

/** What the function that writes something has in common with the one that reads it back. */
function pairKeyOf({ node, direction }: OrderedAccess): string | undefined {
  const fn = namedFunctionAround(node);
  if (!fn) return undefined;
  const words = wordsOf(givenName(fn) ?? "").split(" ");
  const verbs = direction === "write" ? WRITING_VERBS : READING_VERBS;
  if (!words.some((word) => verbs.test(word))) return undefined;
  const holder = consumerOf(fn);
  const owner = holder.type === "AssignmentExpression" ? memberOf(holder.left)?.object : undefined;
  const container = holder.type === "MethodDefinition" || holder.type === "Property" ? holder.parent : bodyOf(fn);
  return [container.range[0], owner && nameOf(owner), ...words.filter((word) => !verbs.test(word))].join(" ");
}

function inPairs(file: Analysis, accesses: OrderedAccess[]): OrderConflict[] {
  return [...groupBy(accesses, pairKeyOf).values()].flatMap((group): OrderConflict[] => {
    const { read = [], write = [] } = Object.fromEntries(
      groupBy(group.slice(0, MAX_COMPARED), ({ direction }) => direction),
    );
    const linesUp =
      read.length === write.length && read.every(({ place }, index) => place.size === write[index]?.place.size);
    return read.flatMap((access, index) => {
      const sameSize = write.filter(({ place }) => place.size === access.place.size);
      const atSameOffset = only(
        sameSize.filter(
          ({ place }) =>
            place.offset.unknowns.length === 0 && linearKey(place.offset) === linearKey(access.place.offset),
        ),
      );
      const hasFixedOffsets = [access, ...sameSize].every(({ place }) => place.offset.unknowns.length === 0);
      const other = atSameOffset ?? (linesUp && !hasFixedOffsets ? write[index] : undefined);
      return other && other.order !== access.order && !isTag(file, access) && !isTag(file, other)
        ? [{ fault: "pair", access, other }]
        : [];
    });
  });
}

function onStream(file: Analysis, accesses: OrderedAccess[]): OrderConflict | undefined {
  const [minority = [], majority = []] = [...groupBy(accesses, ({ order }) => order).values()].sort(
    (a, b) => a.length - b.length,
  );
  const access = only(minority);
  const other = access && (majority.findLast(({ node }) => node.range[0] < access.node.range[0]) ?? majority[0]);
  if (
    !access ||
    !other ||
    majority.length < MIN_AGREEING ||
    isTag(file, access) ||
    /endian|\b[LB]E\b|network/i.test(commentsAbout(file, access.node))
  )
    return undefined;
  // Formats that mix orders, as a shapefile does, have the odd fields at the start or the end of a record.
  const beside = majority.filter(({ node }) => bodyOf(node) === bodyOf(access.node));
  const gaps = beside.map(({ place, node }) => bytesAfter(place, access.place) ?? node.range[0] - access.node.range[0]);
  const isInside =
    gaps.some((gap) => gap < 0) && (gaps.some((gap) => gap > 0) || access.place.offset.unknowns.length > 0);
  return (beside.length === 0 ? access.place.offset.unknowns.length > 0 : isInside)
    ? { fault: "stream", access, other }
    : undefined;
}

/** Magic numbers and tags are read big-endian in any format, so that they spell their text. */
function isTag(file: Analysis, { node, call }: OrderedAccess): boolean {
  const constant = numberOf(file, comparisonOf(node)?.other ?? call?.value);
  const statement = statementOf(node);
  return (
    (constant ?? 0) > 0xff ||
    statement.type === "SwitchStatement" ||
    saysTag(givenName(node)) ||
    saysTag(call?.value && nameOf(call.value)) ||
    saysTag(functionNameAround(node))
  );
}
