import { isSameObject } from "../facts/identity";
import { anyoneMinds, type Cut, cutMadeBy, minds } from "../facts/memory/cuts";
import { type Taker, takersOf } from "../facts/memory/takers";
import { touchesOf } from "../facts/memory/touches";
import { type View, viewsIn } from "../facts/memory/views";
import { perFile } from "../file";
import { slotBehind } from "../graph/definitions";
import { objectWith } from "../graph/match";
import { functionNamesOf, textOf } from "../graph/names";
import { isInSameFunction, originOf } from "../graph/origins";
import { plain } from "../graph/plain";
import type { Value } from "../graph/values";
import { missesWindow, type Window, windowsIn } from "../intent/windows";
import { isMisspeltOffset, saysBackingBuffer } from "../knowledge/hints/memory";
import { isView, sharesOnSlice } from "../program/types/storage";
import { type EscapedBuffer, escapedBuffer } from "./escaped-buffer";
import type { Hazard } from "./hazard";
import { type MiscountedView, miscountedView } from "./miscounted-view";

// `x.buffer` is cut, or leaves, as if `x` spanned it. It misses an `x` that neither a type nor a name nor its uses show to
// be a view, and any function that looks at `x.byteOffset` for some other purpose.

/** `x.buffer` given to a view's constructor or to `slice`. */
export interface DroppedOffset extends Hazard<"dropped" | "misspelt" | "lengthAsEnd">, Window, Cut {
  /** Set where the source is `x.buffer` on one path only, as in `isView(x) ? x.buffer : x`. */
  isOnOnePath: boolean;
}

export type OffsetHazard = DroppedOffset | EscapedBuffer | MiscountedView;

export const droppedOffsetsIn = perFile((file): OffsetHazard[] => [
  ...windowsIn(file).flatMap(hazardsOf),
  ...viewsIn(file).flatMap((view) => miscountedView(view) ?? []),
]);

export function dropsOffset({ made, at }: View): boolean {
  return droppedOffsetsIn(at.body.file).some((hazard) => "made" in hazard && hazard.made === made);
}

function hazardsOf(window: Window): OffsetHazard[] {
  const takers = takersOf(window.read);
  const cuts = takers.map((taker) => cutInSight(taker, window));
  const dropped = cuts.flatMap((cut) => (cut && droppedOffset(cut, window)) ?? []);
  const escaped = takers[0] && !cuts[0] ? escapedBuffer(takers[0], window) : undefined;
  // One `x.buffer` that goes to several views is one mistake.
  return [
    ...new Map(dropped.toReversed().map((hazard) => [hazard.node, hazard])).values(),
    ...(escaped ? [escaped] : []),
  ];
}

/** A cut that names `x.buffer` itself, or a plain alias of it, is reported there. */
function cutInSight({ way, call }: Taker, window: Window): Cut | undefined {
  const { read } = window;
  const cut = call && way === "viewed" ? cutMadeBy(call) : undefined;
  if (!cut) return undefined;
  const isAlias = cut.made.at.body !== read.at.body && originOf(cut.memory) === originOf(read.value);
  return isAlias || isInSameFunction(cut.made, read) || isMisspeltByteOffset(cut.start, window) ? cut : undefined;
}

function droppedOffset(cut: Cut, window: Window): DroppedOffset | undefined {
  const { made, memory, start, count, offset, length, source } = cut;
  const { read, holder, storage } = window;
  const isOnOnePath = originOf(memory) !== originOf(read.value);
  const data = { holder: textOf(read, read.objectNode) };
  const found = { ...cut, ...window, isOnOnePath, label: "offset dropped", data };
  if (offset && isMisspeltByteOffset(start, window))
    return { ...found, kind: "misspelt", node: offset, data: { ...data, offset: textOf(made, offset) } };
  if (storage.span === "whole" || functionNamesOf(made).some(saysBackingBuffer)) return undefined;
  const endsAtLength =
    isSameObject(objectWith(start, "byteOffset"), holder) &&
    isSameObject(objectWith(count, "byteLength", "length"), holder);
  if (length && !cut.view && endsAtLength && storage.span !== "prefix")
    return { ...found, kind: "lengthAsEnd", node: length };
  if (!missesWindow(cut, window) || minds(made.at.body, holder) || minds(read.at.body, holder)) return undefined;
  // A view that leaves its function may be offset wherever it goes.
  if (anyoneMinds(holder) && outlivesItsFunction(made)) return undefined;
  return { ...found, kind: "dropped", node: isOnOnePath ? read.node : source };
}

/** Whether an offset is a field of the view that no view has, such as `bytes.bytesOffset`. */
function isMisspeltByteOffset(offset: Value | undefined, { holder, storage }: Window): boolean {
  const field = offset && plain(offset);
  if (field?.kind !== "input" || field.name === "byteOffset" || !isSameObject(field.object, holder)) return false;
  // Node's Buffer has `offset` as an old name for `byteOffset`.
  if (field.name === "offset") return isView(storage) && !sharesOnSlice(storage);
  return isMisspeltOffset(field.name) && !slotBehind(field)?.writes.length;
}

function outlivesItsFunction(view: Value): boolean {
  const { escapes, list } = touchesOf(view);
  return escapes || list.some(({ at }) => at.body !== view.at.body);
}
