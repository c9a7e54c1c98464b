import { isDefined } from "../../collections";
import { isSame } from "../../graph/equality";
import { fact } from "../../graph/fact";
import { guardsSince } from "../../graph/guards";
import { storageOfValue } from "../../graph/kinds/storage";
import { callOf, objectWith, operationOf, realUsesOf } from "../../graph/match";
import { namesOf } from "../../graph/names";
import { numberOf, plain } from "../../graph/plain";
import type { Guard, Point, Use, Value } from "../../graph/values";
import { gcd, modulo } from "../../integers/integer";
import { type Basis, weakest } from "../../knowledge/basis";
import { type Scalar, scalar } from "../../knowledge/elements";
import { elementSizeInName } from "../../knowledge/hints/memory";
import { isSameObject } from "../identity";
import { distance, type Linear, linearOf, plus, times } from "../linear";
import { isMadeByLength, startOf } from "./extents";
import { isOnlyMoved } from "./moved-words";
import { touchesOf } from "./touches";
import { allocationOf, bufferEvidence, holderOf, isLaidOverBuffer, type View, viewsSharing } from "./views";

/** A view that shows memory at another element width than it was written with. */
export interface Reinterpretation {
  view: View;
  /** How it is known that the source is a buffer, and what that holds. */
  basis: Basis;
  /** The wide elements that the memory holds. Absent where it holds bytes. */
  held?: Scalar | undefined;
  /** The array whose `buffer` the view is laid over. */
  holder?: Value | undefined;
}

export const reinterpretationOf = fact<View, Reinterpretation | undefined>(undefined, (view) => {
  const basis = view.isHelper ? undefined : bufferEvidence(view);
  if (!basis) return undefined;
  const { memory, storage } = view;
  if (storage.isBlank) return onBlankMemory(view, basis);
  const holder = holderOf(memory);
  if (!holder) return ifWidthsDiffer({ view, basis, held: storage.element });
  if (isCarvedBesideBytes(view, holder)) return undefined;
  const { kind, basis: holderBasis } = storageOfValue(holder);
  if (storage.element ?? kind === "dataview")
    return ifWidthsDiffer({ view, basis: weakest(basis, storage.basis, holderBasis), held: storage.element, holder });
  if (storage.kind === "buffer" && (kind === "memory" || kind === "object"))
    return ifWidthsDiffer({ view, basis, holder });
  if (hasElementsLike(holder, view)) return undefined;
  const size = namesOf(holder).map(elementSizeInName).find(isDefined);
  return ifWidthsDiffer({ view, basis: "hint", held: size === undefined ? undefined : scalar("uint", size), holder });
});

/** Whether the code takes an array of unknown type to have elements of the very width that a view of it has. */
function hasElementsLike(array: Value, { made, count, at }: View): boolean {
  const isCaseOfOwnType = ({ test, holds }: Guard): boolean => {
    const { left, right } = operationOf(test, "===") ?? {};
    return (
      holds &&
      isSameObject(objectWith(left, "constructor"), array) &&
      right?.kind === "input" &&
      right.name === made.name
    );
  };
  if (isSameObject(objectWith(count, "length"), array) || guardsSince(at).some(isCaseOfOwnType)) return true;
  // Fields of one record, some stored through each.
  const [own, others] = [indicesWrittenIn(made), indicesWrittenIn(array)];
  return own.some((index) => others.some((other) => (distance(index, other) ?? 0) !== 0));
}

function indicesWrittenIn(array: Value): Linear[] {
  const indices = touchesOf(array).list.flatMap(({ element }) => (element?.written ? linearOf(element.position) : []));
  return indices.filter(({ terms }) => terms.length > 0);
}

/** Whether a new array of bytes is only cut into parts, none of which meets the view. */
function isCarvedBesideBytes({ start, count, element }: View, bytes: Value): boolean {
  const from = start ? numberOf(start) : 0;
  if (from === undefined || !isMadeByLength(callOf(bytes, "Uint8Array"))) return false;
  const to = from + (numberOf(count) ?? Infinity) * element.size;
  const parts = realUsesOf(plain(bytes)).filter(({ holder }) => holder?.name !== "buffer");
  const isApart = ({ by }: Use): boolean => {
    const [first = 0, last = Infinity] = callOf(by, "subarray")?.args.map((bound) => numberOf(bound) ?? NaN) ?? [];
    return (last >= 0 && last <= from) || first >= to;
  };
  return parts.length > 0 && parts.every(isApart);
}

function ifWidthsDiffer(found: Reinterpretation): Reinterpretation | undefined {
  const { view, held, holder } = found;
  if (!held || held.size === 1) return view.element.size > 1 ? { ...found, held: undefined } : undefined;
  // A wide holder that is itself a view of bytes is the culprit.
  return held.size === view.element.size || view.isChosen || (holder && isLaidOverBuffer(holder)) ? undefined : found;
}

/** Of two widths on a new buffer, the wide view is the culprit beside bytes, and the narrower one beside a wide view. */
function onBlankMemory(view: View, basis: Basis): Reinterpretation | undefined {
  const { size, kind } = view.element;
  if (size === 1) return undefined;
  const rivals = viewsSharing(view)
    .filter((other) => other.element.size !== size && !other.isHelper && !other.isChosen)
    .filter((other) => !areAlternatives(view.at, other.at) && mayOverlap(view, other) && !areInterleaved(view, other))
    .filter((other) => other.element.size > 1 || !isOnlyMoved(other.made));
  // Half of a wider number is no float, so a float is there for a view of its own width, or for the bytes.
  const wider = kind === "float" ? undefined : rivals.find(({ element }) => element.size > size);
  if (wider) return { view, basis, held: wider.element };
  return rivals.some(({ element }) => element.size === 1) ? { view, basis } : undefined;
}

/** Whether no run of a function gets to both. */
function areAlternatives(a: Point, b: Point): boolean {
  const others = guardsSince(b);
  const isRuledOutBy = (own: Guard, other: Guard): boolean =>
    isSame(own.test, other.test)
      ? own.holds !== other.holds
      : own.holds && other.holds && areCasesOfOneValue(own, other);
  return a.body === b.body && guardsSince(a).some((own) => others.some((other) => isRuledOutBy(own, other)));
}

function areCasesOfOneValue(a: Guard, b: Guard): boolean {
  const [first, second] = [operationOf(a.test, "==="), operationOf(b.test, "===")];
  return first !== undefined && second !== undefined && isSame(first.left, second.left);
}

function mayOverlap(a: View, b: View): boolean {
  const endsBefore = (first: View, second: View): boolean => {
    const end = first.count && plus(startOf(first), times(linearOf(first.count), first.element.size));
    return ((end && distance(startOf(second), end)) ?? -1) >= 0;
  };
  if (endsBefore(a, b) || endsBefore(b, a)) return false;
  // Regions carved out at offsets that are computed separately are taken to be separate.
  const [earlier, later] = a.made.id < b.made.id ? [a, b] : [b, a];
  return !earlier.count || !later.start || distance(startOf(a), startOf(b)) !== undefined;
}

/**
 * Whether two views of new memory each keep to their own fields of its records, as `floats[i * 4]` and
 * `bytes[i * 16 + 12]` do. Then no byte is seen at two widths, as long as nobody else gets to see the bytes.
 */
function areInterleaved(a: View, b: View): boolean {
  const [first, second, allocation] = [columnsOf(a), columnsOf(b), allocationOf(a.memory)];
  const { escapes, list } = touchesOf(allocation ?? a.memory);
  if (!first || !second || !allocation || escapes || list.some(({ kind }) => kind !== "viewed")) return false;
  return first.every((own) =>
    second.every((other) => {
      const stride = gcd(own.stride, other.stride);
      const gap = modulo(other.start - own.start, stride);
      return gap >= a.element.size && stride - gap >= b.element.size;
    }),
  );
}

/** Undefined unless the view is used through its elements alone, each at a fixed place in a record. */
function columnsOf(view: View): { stride: number; start: number }[] | undefined {
  const { list, isPartial } = touchesOf(view.made);
  const columns = list.map(({ element }) => {
    const place = element && plus(startOf(view), times(linearOf(element.position), view.element.size));
    const stride = place?.terms.reduce((divisor, { factor }) => gcd(divisor, factor), 0);
    return place && stride ? { stride, start: place.constant } : undefined;
  });
  return !isPartial && columns.length > 0 && columns.every(isDefined) ? columns : undefined;
}
