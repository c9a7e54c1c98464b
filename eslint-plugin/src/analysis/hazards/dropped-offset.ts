import { groupBy, isDefined } from "../collections";
import type { Analysis } from "../file";
import { saysBackingBuffer } from "../knowledge/hints/memory";
import { bodyOf, type Call, type Node, unwrap } from "../syntax/ast";
import { functionNameAround } from "../syntax/names";
import { nodeIndex } from "../syntax/node-index";
import { quoted } from "../syntax/quoted";
import { mayUseBufferProperty } from "../syntax/signs-in-text";
import { anyoneMinds, minds } from "../uses/memory/offset-aware";
import { viewUseOf } from "../uses/memory/view-use";
import { cutMadeBy, endsAtLength, missesWindow } from "../values/memory/cuts";
import { isMisspeltByteOffset } from "../values/memory/offsets";
import { type ViewCall, viewsIn } from "../values/memory/views";
import { basisOfWindow, pathsTo, type Window, windowOf } from "../values/memory/windows";
import { type EscapedBuffer, escapedBuffersIn } from "./escaped-buffer";
import type { Hazard } from "./hazard";
import { type MiscountedView, miscountedView } from "./miscounted-view";

/** `x.buffer` given to a view's constructor or to `slice`, as if `x` spanned it. */
export interface DroppedOffset extends Hazard<"dropped" | "misspelt" | "lengthAsEnd">, Window {
  call: Call;
  /** Absent for `x.buffer.slice(...)`. */
  view?: ViewCall;
  /** The argument or receiver that stands for `x.buffer`. */
  source: Node;
  /** Set where the source is `x.buffer` on one path only, as in `isView(x) ? x.buffer : x`. */
  isOnOnePath: boolean;
  offset?: Node;
  /** For `slice`, its end. */
  length?: Node;
}

export type OffsetHazard = DroppedOffset | EscapedBuffer | MiscountedView;

export function droppedOffsetsIn(file: Analysis): OffsetHazard[] {
  const views = viewsIn(file);
  const miscounted = views.flatMap((view) => miscountedView(file, view) ?? []);
  if (!mayUseBufferProperty(file)) return miscounted;
  const calls = [...views.map(({ call }) => call), ...(nodeIndex(file).callsByName.get("slice") ?? [])];
  const dropped = calls.flatMap((call) => droppedOffset(file, call) ?? []);
  // One `x.buffer` that goes to several views is one mistake.
  const distinct = [...groupBy(dropped, ({ node }) => node).values()].flatMap((group) => group.slice(0, 1));
  return [...distinct, ...escapedBuffersIn(file), ...miscounted];
}

export function droppedOffset(file: Analysis, call: Call): DroppedOffset | undefined {
  const cut = cutMadeBy(file, call);
  const paths = cut ? pathsTo(file, cut.source) : [];
  // A buffer that a loop takes back from the result of its last pass is the one that it lent.
  const isEarlier = (path: Node): boolean => path.range[0] < call.range[1] || bodyOf(path) !== bodyOf(call);
  const window = paths
    .filter(isEarlier)
    .map((path) => windowOf(file, path))
    .find(isDefined);
  if (!cut || !window) return undefined;

  const { holder, storage } = window;
  const isOnOnePath = paths.length > 1;
  const found = { ...window, ...cut, call, isOnOnePath, label: "offset dropped", basis: basisOfWindow(window) };
  const data = { holder: quoted(file, holder) };
  if (cut.offset && isMisspeltByteOffset(file, cut.offset, window)) {
    const node = unwrap(cut.offset);
    return { ...found, kind: "misspelt", node, data: { ...data, offset: quoted(file, node) } };
  }
  if (storage.span === "whole" || saysBackingBuffer(functionNameAround(call))) return undefined;
  if (cut.length && storage.span !== "prefix" && endsAtLength(file, cut, window))
    return { ...found, kind: "lengthAsEnd", node: cut.length, data };
  if (!missesWindow(file, cut, window) || [call, holder].some((site) => minds(file, holder, site))) return undefined;
  // A view that leaves its function may be offset wherever it goes.
  if (anyoneMinds(file, holder) && outlivesItsFunction(file, call)) return undefined;
  return { ...found, kind: "dropped", node: isOnOnePath ? (holder.parent ?? cut.source) : cut.source, data };
}

function outlivesItsFunction(file: Analysis, call: Node): boolean {
  const { escapes, touches } = viewUseOf(file, call);
  return escapes || touches.some(({ node }) => bodyOf(node) !== bodyOf(call));
}
