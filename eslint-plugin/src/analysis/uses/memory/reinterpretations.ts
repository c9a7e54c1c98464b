import { only } from "../../collections";
import { type Analysis, cached } from "../../file";
import { type Basis, weakest } from "../../knowledge/basis";
import { type Scalar, scalar } from "../../knowledge/elements";
import { elementSizeInName, saysAllocator } from "../../knowledge/hints/memory";
import { slotOf } from "../../program/fields";
import { originOf } from "../../program/reaching";
import {
  bodyOf,
  callOf,
  isElement,
  memberOf,
  memberOn,
  methodOf,
  nameOf,
  type Node,
  statementOf,
  unwrap,
  writerOf,
} from "../../syntax/ast";
import { canPrecede } from "../../syntax/control-flow";
import { isByteArray } from "../../values/kinds/kinds";
import { storageOf } from "../../values/kinds/storage";
import { isMadeByLength } from "../../values/memory/extents";
import { isSameView } from "../../values/memory/offsets";
import {
  anyViewCallOf,
  bufferEvidence,
  bufferHolder,
  cutFrom,
  type ViewCall,
  viewCallOf,
  viewsSharing,
} from "../../values/memory/views";
import { numberOf } from "../../values/numbers/constants";
import { distance, type Linear, linearOf, linearOrZero, plus, times } from "../../values/numbers/linear";
import { areInterleaved } from "./interleaving";
import { viewUseOf } from "./view-use";

/** A view that shows memory at another element width than it was written with. */
export interface Reinterpretation {
  view: ViewCall;
  /** How it is known that the source is a buffer, and what that holds. */
  evidence: { basis: Basis };
  /** The wide elements that the memory holds. Absent where it holds bytes. */
  held?: Scalar;
  /** The array whose `buffer` the view is laid over. */
  holder?: Node;
}

/** Only this many other views of one buffer are compared with each. */
export const MAX_SIBLINGS = 32;

export const reinterpretationOf = cached((file, view: ViewCall): Reinterpretation | undefined => {
  const evidence = view.isHelper ? undefined : bufferEvidence(file, view);
  if (!evidence) return undefined;
  const memory = storageOf(file, view.source);
  if (memory.isBlank) return onBlankMemory(file, view, evidence);
  const holder = bufferHolder(file, view.source);
  if (!holder && isAllocatorsBlock(view.source)) return undefined;
  if (!holder) return against(file, view, memory.element, { evidence });

  const storage = storageOf(file, holder);
  if (isCarvedBesideBytes(file, view, holder) || isInCaseOfOwnType(file, view, holder)) return undefined;
  if (memory.element ?? storage.kind === "dataview")
    return against(file, view, memory.element, { evidence: { basis: weakest(evidence.basis, storage.basis) }, holder });
  if (storage.kind === "memory" || (storage.kind === "object" && memory.kind === "buffer"))
    return against(file, view, undefined, { evidence, holder });
  if (hasElementsLike(file, holder, view)) return undefined;
  const size = elementSizeInName(nameOf(holder));
  // An array of unknown type may hold words of the very width that the view has.
  return against(file, view, size === undefined ? undefined : scalar("uint", size), {
    evidence: { basis: "hint" },
    holder,
  });
});

function against(
  file: Analysis,
  view: ViewCall,
  held: Scalar | undefined,
  found: Pick<Reinterpretation, "evidence" | "holder">,
): Reinterpretation | undefined {
  if (!held || held.size === 1) return view.element.size > 1 ? { ...found, view } : undefined;
  if (held.size === view.element.size || view.isChosen) return undefined;
  return found.holder && isLaidOverBuffer(file, found.holder) ? undefined : { ...found, view, held };
}

/** As under `switch (array.constructor)` and `case Int16Array:`. */
function isInCaseOfOwnType(file: Analysis, { call, name }: ViewCall, holder: Node): boolean {
  const branch = statementOf(call).parent;
  const subject = branch?.type === "SwitchCase" ? memberOf(branch.parent.discriminant) : undefined;
  if (branch?.type !== "SwitchCase" || subject?.name !== "constructor" || !branch.test) return false;
  return isSameView(file, subject.object, holder) && nameOf(branch.test) === name;
}

/** What an allocator hands out holds nothing yet, even where it was used before. */
function isAllocatorsBlock(source: Node): boolean {
  const origin = unwrap(source);
  return origin.type === "CallExpression" && saysAllocator(nameOf(origin.callee));
}

/** Whether a new array of bytes is only cut into parts, none of which meets the view. */
function isCarvedBesideBytes(file: Analysis, { offset, length, element }: ViewCall, holder: Node): boolean {
  const storage = storageOf(file, holder);
  const { allocation, span } = storage;
  const slot = slotOf(file, holder);
  const start = offset ? numberOf(file, offset) : 0;
  if (!slot || slot.isExposed || slot.reads.length > MAX_SIBLINGS || span !== "whole" || start === undefined)
    return false;
  if (originOf(file, holder) !== allocation || !isMadeByLength(file, allocation) || !isByteArray(storage)) return false;
  const end = start + (numberOf(file, length) ?? Infinity) * element.size;
  const isApart = (read: Node): boolean => {
    const member = memberOn(read);
    const cut = member && nameOf(member) === "subarray" ? callOf(member) : undefined;
    const [from = 0, to = Infinity] = cut?.arguments.map((bound) => numberOf(file, bound) ?? NaN) ?? [];
    return cut !== undefined && ((to >= 0 && to <= start) || from >= end);
  };
  const others = slot.reads.filter((read) => read !== holder);
  return others.length > 0 && others.every(isApart);
}

/** Whether the code counts the elements of an array as it does those of a view of it, so that they have one width. */
function hasElementsLike(file: Analysis, array: Node, view: ViewCall): boolean {
  const count = view.length && memberOf(view.length);
  if (count?.name === "length" && isSameView(file, count.object, array)) return true;
  const indices = (elements: Node[]): Linear[] =>
    elements
      .filter(isElement)
      .filter((element) => writerOf(element) !== undefined)
      .slice(0, MAX_SIBLINGS)
      .map(({ property }) => linearOf(file, property))
      .filter(({ unknowns }) => unknowns.length > 0);
  const ofView = indices(viewUseOf(file, view.call).touches.map(({ node }) => node));
  const reads = ofView.length > 0 ? (slotOf(file, array)?.reads.slice(0, MAX_SIBLINGS) ?? []) : [];
  // Fields of one record, some stored through each.
  return indices(reads.flatMap((read) => memberOn(read) ?? [])).some((index) =>
    ofView.some((other) => (distance(index, other) ?? 0) !== 0),
  );
}

export function isLaidOverBuffer(file: Analysis, array: Node): boolean {
  const view = anyViewCallOf(file, originOf(file, array));
  return view !== undefined && !view.isHelper && bufferEvidence(file, view) !== undefined;
}

/** Of two widths on a new buffer, the wide view is the culprit beside bytes, and the narrower one beside a wide view. */
function onBlankMemory(file: Analysis, view: ViewCall, evidence: { basis: Basis }): Reinterpretation | undefined {
  if (view.element.size === 1) return undefined;
  const rivals = viewsSharing(file, view)
    .slice(0, MAX_SIBLINGS)
    .filter((other) => other.element.size !== view.element.size && !other.isHelper && !other.isChosen)
    .filter((other) => !areAlternatives(view.call, other.call))
    .filter((other) => mayOverlap(file, view, other) && !onlyMovesBlankMemory(file, other))
    .filter((other) => !areInterleaved(file, view, other));
  // Half of a wider number is no float, so a float is there for a view of its own width, or for the bytes.
  const wider = rivals.find(({ element }) => element.size > view.element.size && view.element.kind !== "float");
  if (wider) return { view, evidence, held: wider.element };
  return rivals.some(({ element }) => element.size === 1) ? { view, evidence } : undefined;
}

/** Whether no run of a function makes both. */
function areAlternatives(a: Node, b: Node): boolean {
  return bodyOf(a) === bodyOf(b) && !(a.range[0] < b.range[0] ? canPrecede(a, b) : canPrecede(b, a));
}

function mayOverlap(file: Analysis, a: ViewCall, b: ViewCall): boolean {
  const startOf = ({ offset }: ViewCall): Linear => linearOrZero(file, offset);
  const gapAfter = (first: ViewCall, second: ViewCall): number | undefined =>
    first.length &&
    distance(startOf(second), plus(startOf(first), times(linearOf(file, first.length), first.element.size)));
  if ((gapAfter(a, b) ?? -1) >= 0 || (gapAfter(b, a) ?? -1) >= 0) return false;
  // Regions carved out at offsets that are computed separately are taken to be separate.
  const [earlier, later] = a.call.range[0] < b.call.range[0] ? [a, b] : [b, a];
  return !earlier.length || !later.offset || distance(startOf(a), startOf(b)) !== undefined;
}

/** Whether two arrays are the bytes of words of one width, so that a byte means the same at its place in either. */
export function areBytesOfLikeWords(file: Analysis, a: Node, b: Node): boolean {
  const size = wordSizeUnder(file, a);
  return size !== undefined && size === wordSizeUnder(file, b);
}

function wordSizeUnder(file: Analysis, bytes: Node): number | undefined {
  const origin = originOf(file, bytes);
  const view = viewCallOf(file, originOf(file, cutFrom(file, origin) ?? origin));
  if (view?.element.size !== 1) return undefined;
  const { kind, element, isBlank } = storageOf(file, view.source);
  const siblings = isBlank ? viewsSharing(file, view).slice(0, MAX_SIBLINGS) : [];
  const sizes = [kind === "buffer" ? element : undefined, ...siblings.map((each) => each.element)].map(
    (each) => each?.size ?? 1,
  );
  return only([...new Set(sizes.filter((size) => size > 1))]);
}

/** As in `new Uint8Array(bigger).set(new Uint8Array(old))`, which grows a buffer without looking at its bytes. */
function onlyMovesBlankMemory(file: Analysis, bytes: ViewCall): boolean {
  const { touches, escapes } = viewUseOf(file, bytes.call);
  const isMove = (node: Node): boolean => {
    const method = methodOf(node);
    const [argument] = method?.args ?? [];
    if (!method || !argument) return false;
    if (method.name === "fill") return numberOf(file, argument) === 0;
    const isBlankToBlank = [method.object, argument].every((side) => storageOf(file, side).isBlank);
    return method.name === "set" && (isBlankToBlank || areBytesOfLikeWords(file, method.object, argument));
  };
  return !escapes && touches.length > 0 && touches.every(({ node }) => isMove(node));
}
