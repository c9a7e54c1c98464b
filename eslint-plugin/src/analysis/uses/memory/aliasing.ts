import { type Analysis, cached } from "../../file";
import { storageOf } from "../../values/kinds/storage";
import { bodyOf, contains, loopsAround, type Node } from "../../syntax/ast";
import { between, nodeIndex } from "../../syntax/node-index";
import { mergeAllViewUses, type ViewUse, viewUseOf } from "./view-use";
import { globalNameOf } from "../../program/externals";
import { slotOf } from "../../program/fields";
import type { Slot } from "../../program/slots";
import { bufferHolder, type ViewCall, viewsSharing } from "../../values/memory/views";

const useOfViews = cached((file, views: readonly ViewCall[]): ViewUse =>
  mergeAllViewUses(views.map(({ call }) => viewUseOf(file, call))),
);
const useOfSlot = cached((file, slot: Slot): ViewUse =>
  mergeAllViewUses(slot.reads.map((read) => viewUseOf(file, read))),
);

/** Whether a copy would do in place of a view: nobody writes through it, or could tell that it shares memory. */
export function canBeCopy(file: Analysis, view: ViewCall): boolean {
  const own = viewUseOf(file, view.call);
  if (own.isWritten || own.showsBuffer) return false;
  const holder = bufferHolder(file, view.source);
  const holderSlot = holder && slotOf(file, holder);
  const others = [useOfViews(file, viewsSharing(file, view)), ...(holderSlot ? [useOfSlot(file, holderSlot)] : [])];
  const memory = storageOf(file, view.source);
  if (memory.allocation) others.push(viewUseOf(file, memory.allocation));
  if (own.escapes) return isSoleOwner(file, view, own, others);

  const end = endOfUse(view.call, own);
  const isDuringUse = (node: Node): boolean =>
    bodyOf(node) === bodyOf(view.call)
      ? node.range[1] > view.call.range[1] && node.range[0] < end && !contains(node, view.call)
      : hasCallUntil(file, view.call, end);
  if (memory.isLive && (end === Infinity || hasCallUntil(file, view.call, end))) return false;
  return others.every(
    ({ touches, isPartial, isWritten }) =>
      !(isPartial && isWritten) &&
      !touches.some(({ kind, node }) => (kind === "write" || kind === "lent") && isDuringUse(node)),
  );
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
