import { isDefined } from "../../collections";
import { type Analysis, cached } from "../../file";
import type { Basis } from "../../knowledge/basis";
import { globalNameOf } from "../../program/externals";
import { slotOf } from "../../program/fields";
import type { Slot } from "../../program/slots";
import { bodyOf, contains, loopsAround, type Node } from "../../syntax/ast";
import { between, nodeIndex } from "../../syntax/node-index";
import { storageOf } from "../../values/kinds/storage";
import { bufferHolder, type ViewCall, viewsSharing } from "../../values/memory/views";
import { mergeAllViewUses, type Touch, type ViewUse, viewUseOf } from "./view-use";

const useOfViews = cached((file, views: readonly ViewCall[]): ViewUse =>
  mergeAllViewUses(views.map(({ call }) => viewUseOf(file, call))),
);
const useOfSlot = cached((file, slot: Slot): ViewUse =>
  mergeAllViewUses(slot.reads.map((read) => viewUseOf(file, read))),
);

/** What is done with the memory under a view: through all its views, the array that holds it, and its buffer. */
export function otherUsesOfMemory(file: Analysis, view: ViewCall): ViewUse[] {
  const holder = bufferHolder(file, view.source);
  const slots = [holder && slotOf(file, holder), slotOf(file, view.source)].filter(isDefined);
  const { allocation } = storageOf(file, view.source);
  return [
    useOfViews(file, viewsSharing(file, view)),
    ...slots.map((slot) => useOfSlot(file, slot)),
    ...(allocation ? [viewUseOf(file, allocation)] : []),
  ];
}

/** That a copy would do in place of a view: nobody writes through it, or could tell that it shares memory. */
export function copyWouldDo(file: Analysis, view: ViewCall): { basis: Basis } | undefined {
  const own = viewUseOf(file, view.call);
  if (own.isWritten || own.showsBuffer) return undefined;
  const holds = own.escapes
    ? isSoleOwner(file, view, own, otherUsesOfMemory(file, view))
    : !changesDuringUse(file, view, ["write", "lent"]);
  return holds ? { basis: "proof" } : undefined;
}

/** Whether a copy would surely not do: it would lose what is written to it, or miss what is written to the memory. */
export function mustShare(file: Analysis, view: ViewCall): boolean {
  return viewUseOf(file, view.call).isWritten || changesDuringUse(file, view, ["write"]);
}

function changesDuringUse(file: Analysis, view: ViewCall, kinds: Touch["kind"][]): boolean {
  const end = endOfUse(view.call, viewUseOf(file, view.call));
  if (storageOf(file, view.source).isLive && hasCallUntil(file, view.call, end)) return true;
  return otherUsesOfMemory(file, view).some(
    ({ touches, isPartial, isWritten }) =>
      (isPartial && isWritten) ||
      touches.some(({ kind, node }) => kinds.includes(kind) && mayRunUntil(file, node, view, end)),
  );
}

/** Whether nothing else looks at or changes the memory, from where a view is made up to a position. */
export function hasMemoryToItself(file: Analysis, view: ViewCall, end: number): boolean {
  if (storageOf(file, view.source).isLive || hasCallUntil(file, view.call, end)) return false;
  const own = viewUseOf(file, view.call).touches;
  const isRival = (touch: Touch): boolean =>
    touch.kind !== "measure" && !own.includes(touch) && mayRunUntil(file, touch.node, view, end);
  return otherUsesOfMemory(file, view).every(({ touches, isPartial }) => !isPartial && !touches.some(isRival));
}

function mayRunUntil(file: Analysis, node: Node, { call }: ViewCall, end: number): boolean {
  if (bodyOf(node) !== bodyOf(call)) return hasCallUntil(file, call, end);
  return node.range[1] > call.range[1] && node.range[0] < end && !contains(node, call);
}

/** The position up to which a view is used, or Infinity where it outlives the run of its function. */
function endOfUse(creation: Node, { touches, isPartial }: ViewUse): number {
  const ends = touches.map(({ node }) => {
    if (bodyOf(node) !== bodyOf(creation)) return Infinity;
    return (loopsAround(node).findLast((loop) => !contains(loop, creation)) ?? node).range[1];
  });
  return isPartial ? Infinity : Math.max(creation.range[1], ...ends);
}

function hasCallUntil(file: Analysis, creation: Node, end: number): boolean {
  if (end === Infinity) return true;
  const isHarmless = (callee: Node): boolean => globalNameOf(file, callee) !== undefined || contains(callee, creation);
  return between(nodeIndex(file).calls, creation.range[1], end).some(
    (call) => !isHarmless(call.callee) && !viewUseOf(file, creation).touches.some(({ node }) => node === call),
  );
}

/** Whether the memory was made in this function, and nothing but the view uses it from here on. */
function isSoleOwner(file: Analysis, view: ViewCall, own: ViewUse, others: ViewUse[]): boolean {
  const { allocation, isLive } = storageOf(file, view.source);
  if (!allocation || isLive || bodyOf(allocation) !== bodyOf(view.call)) return false;
  if (loopsAround(view.call).some((loop) => !contains(loop, allocation))) return false;
  const siblings = viewsSharing(file, view);
  const owners = [
    allocation,
    ...siblings
      .slice(0, 16)
      .filter((other) => other !== view)
      .map(({ call }) => call),
  ];
  const isOver = ({ touches }: ViewUse): boolean =>
    touches.every(
      (touch) =>
        own.touches.includes(touch) ||
        touch.kind === "measure" ||
        (bodyOf(touch.node) === bodyOf(view.call) && touch.node.range[0] < view.call.range[1]),
    );
  return siblings.length <= 16 && owners.every((owner) => !viewUseOf(file, owner).escapes) && others.every(isOver);
}
