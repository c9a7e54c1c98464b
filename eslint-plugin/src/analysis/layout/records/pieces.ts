import type { Access, Event, Path } from "../trace/events";

import { areOpposite } from "../trace/operators";
import { distance, numberIn } from "../trace/terms";
import type { Site, Term } from "../trace/values";

/** One or more accesses that make one field. Its offset counts from the start of the record. */
export interface Piece extends Access {
  /** The event after which its offset and size are known. */
  anchor: Event;
  /** The place of its first event among all of the trace. */
  index: number;
  /** Where in the code its parts are accessed. */
  partSites: Site[];
  /** Set where a loop has made it of many elements. */
  isRepeated?: boolean;
}

type Conditional = Pick<Access, "path" | "loop">;

export function conditionsOf(event: Conditional): Path {
  return event.loop ? [...conditionsOf(event.loop), ...event.path] : event.path;
}

/** A condition that holds where one thing happens, and fails where the other does. */
export function conditionBetween(a: Conditional, b: Conditional): Term | undefined {
  const others = conditionsOf(b);
  return others.length === 0
    ? undefined
    : conditionsOf(a).find((own) => others.some((other) => areOpposite(own, other)));
}

export function areExclusive(a: Conditional, b: Conditional): boolean {
  return conditionBetween(a, b) !== undefined;
}

/** Whether the first byte of one piece is among those of another. One of unknown size is sure only of its first. */
export function startsIn(inner: Piece, outer: Piece): boolean {
  const start = distance(outer.offset, inner.offset);
  return start !== undefined && start >= 0 && start < (numberIn(outer.size) ?? 1);
}

export function overlap(a: Piece, b: Piece): boolean {
  return startsIn(a, b) || startsIn(b, a);
}
