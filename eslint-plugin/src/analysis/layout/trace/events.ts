import type { Scalar } from "../../knowledge/elements";
import type { Node } from "../../syntax/ast";
import type { Direction } from "../data/records";
import type { Bytes, Site, Term, Unknown, Value } from "./values";

/** What happens to bytes while a function is followed, in order. */
export type Event = Access | HandOver | LoopRun;

/** The conditions under which some code runs, counted from the top of the loop around it. */
export type Path = readonly Term[];

interface Happening {
  site: Site;
  path: Path;
  loop?: LoopRun;
}

export interface Access extends Happening, AccessDetails {
  kind: "access";
}

export interface AccessDetails {
  view: Bytes;
  direction: Direction;
  /** In the view's memory. */
  offset: Term;
  size?: Term;
  /** The last two are no fields: they measure the bytes up to a zero, or up to one whose top bit is clear. */
  form: "number" | "array" | "bits" | "text" | "bytes" | "unknown" | "to zero" | "to low byte";
  scalar?: Scalar;
  bits?: { shift: number; width: number };
  /** Whether it is little-endian. */
  order?: Term | "host";
  isOrderOmitted?: boolean;
  encoding?: string;
  /** What a write stores. */
  value?: Value;
  valueNode?: Node;
  /** For a stretch of bytes, the view that it makes. Accesses through that view take its place. */
  made?: Bytes;
  /** For a copy, its other end. */
  peer?: Bytes;
  /** Set where the value read is made a character. */
  isCharacter?: boolean;
  /** The narrower accesses that it is made of. */
  parts?: readonly Access[];
  /** Set for a write that stores signed and unsigned values alike, and was given no sign by name. */
  isSignless?: boolean;
  /** Set where a definition names it, as a struct does its members. */
  name?: string;
  typeName?: string;
  constantNode?: Node;
}

/** A call that cannot be followed is given a value, which may be bytes. */
export interface HandOver extends Happening {
  kind: "hand-over";
  value: Value;
  /** The argument after it, which is often an offset. */
  next?: Value;
  /** Set where the name of the call says what it does with bytes. */
  transfer?: "fills" | "sends";
}

export interface LoopVariable {
  symbol: Unknown;
  start: Value;
  next: Value;
  /** How far each pass moves it, where that does not depend on the pass. */
  stride?: Term;
}

/** Every pass of a loop at once, in terms of its variables. */
export interface LoopRun extends Happening {
  kind: "loop";
  events: Event[];
  /** Keys from just before and after its pass, between which lie those of all that the pass made. */
  began: string;
  ended: string;
  variables: LoopVariable[];
  /** The loop's own test, as it stands in the paths of its events. */
  test?: Term;
  /** Whether a pass is followed by another. */
  repeats: Term;
  /** Set where only the test ends the loop, after this many passes. */
  count?: Term;
  /** Values after the loop, in terms of its last pass. */
  results: { symbol: Unknown; value: Term }[];
}

export function* eventsWithin(events: readonly Event[]): Generator<Event> {
  for (const event of events) {
    yield event;
    if (event.kind === "loop") yield* eventsWithin(event.events);
  }
}

/** Outermost first. */
export function loopsAroundEvent({ loop }: Pick<Happening, "loop">): LoopRun[] {
  return loop ? [...loopsAroundEvent(loop), loop] : [];
}
