import { fact } from "../../graph/fact";
import { isInside } from "../../graph/make";
import type { Call } from "../../graph/values";
import type { Basis } from "../../knowledge/basis";
import { loopsAround } from "../loops";
import { type Touch, touchesOf, touchesOfMemory } from "./touches";
import { allocationOf, cutFrom, type View, viewsSharing } from "./views";

// The runtime's helpers give a copy on some hosts. These say where that is as good as a view.

/** That a copy would do in place of a view: nobody writes through it, or could tell that it shares memory. */
export function copyWouldDo(view: View): { basis: Basis } | undefined {
  const { isWritten, showsBuffer, escapes } = touchesOf(view.made);
  if (isWritten || showsBuffer) return undefined;
  const holds = escapes ? isSoleOwner(view) : !changesDuringUse(view, ["write", "lent"]);
  return holds ? { basis: "proof" } : undefined;
}

/** Whether a copy would surely not do: it would lose what is written to it, or miss what is written to the memory. */
export function mustShare(view: View): boolean {
  return touchesOf(view.made).isWritten || changesDuringUse(view, ["write"]);
}

function changesDuringUse(view: View, kinds: Touch["kind"][]): boolean {
  const { list, isPartial, isWritten } = touchesOfMemory(view);
  if ((isPartial && isWritten) || (view.storage.isLive && callsOutDuringUse(view))) return true;
  return list.some((touch) => kinds.includes(touch.kind) && mayRunDuringUse(view, touch));
}

/** Whether nothing else looks at or changes the memory while a view is in use. */
export function hasMemoryToItself(view: View): boolean {
  const own = touchesOf(view.made).list;
  const { list, isPartial } = touchesOfMemory(view);
  const isRival = (touch: Touch): boolean =>
    touch.kind !== "buffer" && !own.includes(touch) && mayRunDuringUse(view, touch);
  return !view.storage.isLive && !isPartial && !callsOutDuringUse(view) && !list.some(isRival);
}

/** Whether something may happen after a view is made and before its last use. */
function mayRunDuringUse(view: View, { at, time }: Pick<Touch, "at" | "time">): boolean {
  if (at.body !== view.at.body) return callsOutDuringUse(view);
  if (time <= view.made.id) return false;
  const { list, isPartial } = touchesOf(view.made);
  const loop = loopsAround(at).findLast((around) => !isInside(view, around));
  const isLater = (use: Touch): boolean =>
    use.at.body !== at.body || use.time >= time || time === Infinity || (loop !== undefined && isInside(use, loop));
  return isPartial || list.some(isLater);
}

const callsOutDuringUse = fact<View, boolean>(true, (view) => {
  const { list, isPartial } = touchesOf(view.made);
  if (isPartial || list.some(({ at }) => at.body !== view.at.body)) return true;
  const own = new Set(list.map(({ call }) => call));
  const isForeign = (call: Call): boolean => call.global === undefined && !own.has(call) && !cutFrom(call);
  return view.at.body.calls.some((call) => isForeign(call) && mayRunDuringUse(view, { at: call.at, time: call.id }));
});

/** Whether the memory was made in this function, and nothing but the view uses it from here on. */
function isSoleOwner(view: View): boolean {
  const allocation = allocationOf(view.memory);
  if (!allocation || view.storage.isLive || allocation.at.body !== view.at.body) return false;
  if (view.at.loop && !isInside(allocation, view.at.loop)) return false;
  const owners = [
    allocation,
    ...viewsSharing(view)
      .slice(1)
      .map(({ made }) => made),
  ];
  const own = touchesOf(view.made).list;
  const isOver = (touch: Touch): boolean =>
    own.includes(touch) || (touch.at.body === view.at.body && (touch.kind === "buffer" || touch.time <= view.made.id));
  return owners.every((owner) => !touchesOf(owner).escapes) && touchesOfMemory(view).list.every(isOver);
}
