import type { Access, Point, Value } from "../../graph/values";
import type { Slot } from "../../program/slots";
import type { Node } from "../../syntax/ast";
import type { BitField } from "../struct-shapes";
import type { Cell, View } from "./things";
import type { Frame } from "./walk";

/** What a function does with bytes and with what it reads from them, in order. */
export type Event = Touch | Use | HandOver | (Stop & { readonly kind: "stop" });

/** When and where something happens. */
export interface Moment {
  readonly id: number;
  /** In the followed function's own text. */
  readonly node: Node;
  readonly at: Point;
  readonly frame: Frame;
}

/** An access, which may be of a stretch of bytes. */
export interface Touch extends Moment, Omit<Access, "offset">, TouchDetails {
  readonly kind: "touch";
  readonly scalar: Access["scalar"];
  readonly written: Value | undefined;
  readonly view: View;
  /** The code that makes it, in the file of `frame`. */
  readonly code: Node;
  /** What a read gives. */
  load?: Value;
}

/** Every load in a walk is made by one of its own accesses. */
export function touchOf({ access }: { access: Access }): Touch {
  return access as unknown as Touch;
}

export interface TouchDetails {
  /** The last two are no fields: they measure the bytes up to a zero, or up to one whose top bit is clear. */
  readonly form: "number" | "array" | "text" | "bytes" | "unknown" | "to zero" | "to low byte";
  /** In bytes. */
  readonly extent?: Value | undefined;
  readonly scalar?: Access["scalar"];
  /** Several bytes with no such value are in the host's order. */
  readonly isLittle?: Value | undefined;
  readonly isOrderOmitted?: boolean;
  readonly encoding?: string | undefined;
  readonly written?: Value | undefined;
  /** The view that it makes. Accesses through that view take its place. */
  readonly made?: View;
  /** For a copy, its other end. */
  readonly peer?: View | undefined;
  /** Set where a definition names it, as a struct does its members. */
  readonly member?: string | undefined;
  readonly typeName?: string;
  /** The text of the constant that a definition expects. */
  readonly expected?: string | undefined;
  readonly bitFields?: BitField[] | undefined;
}

/** A value is put in a member or a variable, or is only looked at. */
export interface Use extends Moment {
  readonly kind: "use";
  readonly value: Value;
  readonly isOwn: boolean;
  readonly member?: Cell;
  /** The earlier use of the same member whose place it takes. */
  readonly replaces?: Use | undefined;
  readonly variable?: { readonly name: string; readonly slot: Slot | undefined };
}

/** The code throws, or the walk goes no further for the given reason. */
export interface Stop extends Moment {
  readonly reason?: string;
}

/** A call that cannot be followed is given a value. */
export interface HandOver extends Stop {
  readonly kind: "hand-over";
  readonly value: Value;
  /** The argument after it, which is often an offset. */
  readonly next: Value | undefined;
  /** Set where the name of the call says what it does with bytes. */
  readonly transfer: "fills" | "sends" | undefined;
}

/** The calls that lead to an access, innermost first. */
export function framesOf({ frame }: { frame: Frame }): Frame[] {
  return frame.caller?.call ? [frame, ...framesOf({ frame: frame.caller })] : [frame];
}
