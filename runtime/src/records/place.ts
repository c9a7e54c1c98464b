import { type ByteSource, checkedOffset } from "../source.js";
import type { Viewable } from "./types.js";

/** The bytes from `start` on, just before and just after an assignment replaced the part that they hold. */
export interface Replacement {
  readonly start: number;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

/** Stands for one part of a view until that is replaced. All the objects taken for the part meanwhile share it. */
export interface Slot {
  readonly outer: Slot | undefined;
  readonly position: number;
  /** Undefined for a whole view, which is never replaced. */
  readonly field: Viewable | undefined;
  inner: (Slot | undefined)[] | undefined;
  replacement: Replacement | undefined;
}

/** Where a view, or a part of one, lies. */
export interface Place {
  readonly source: ByteSource;
  readonly start: number;
  readonly path: string;
  readonly slot: Slot;
}

/** The key under which a view knows its place. A WeakMap would make each part three times as slow to take. */
export const placement: unique symbol = /* @__PURE__ */ Symbol("placement");

export interface Placed {
  readonly [placement]?: { readonly place: Place };
}

/** The `view` of a built-in field, which the view around it also gives a slot. */
export type ViewInSlot = (source: ByteSource, offset?: number, path?: string, slot?: Slot) => unknown;

function newSlot(outer?: Slot, position = 0, field?: Viewable): Slot {
  return { outer, position, field, inner: undefined, replacement: undefined };
}

export function viewMethod(size: number, lay: (place: Place) => unknown): Viewable["view"] {
  return (source, offset, path = "", slot: Slot = newSlot()) =>
    lay({ source, start: checkedOffset(source, offset, size), path, slot });
}

/** The slot that stands for the same part now, which differs once that has been replaced. */
export function currentSlot(slot: Slot): Slot {
  return slot.outer ? slotWithin(slot.outer, slot.position, slot.field) : slot;
}

export function slotWithin(slot: Slot, position: number, field: Viewable | undefined): Slot {
  const current = currentSlot(slot);
  return ((current.inner ??= [])[position] ??= newSlot(current, position, field));
}

export function retire(slot: Slot, replacement: Replacement): void {
  slot.replacement = replacement;
  if (slot.outer?.inner) slot.outer.inner[slot.position] = undefined;
}

/** The first replacement of the slot, or of one around it. */
export function replacementOf(slot: Slot | undefined): Replacement | undefined {
  return slot && (slot.replacement ?? replacementOf(slot.outer));
}
