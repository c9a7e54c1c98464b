import type { Analysis } from "../../file";
import { emptyBody } from "../../graph/bodies";
import { constant, isInside, nextId, operation, unary, unknown } from "../../graph/make";
import { ownConstantOf, ownNumberOf } from "../../graph/plain";
import type { Body, Guard, Loop, Point, Primitive, Value } from "../../graph/values";
import type { Slot } from "../../program/slots";
import type { Node } from "../../syntax/ast";
import type { Event, Moment } from "./events";
import type { Cell, Thing } from "./things";

/** After this many steps nothing more is followed. */
export const MAX_STEPS = 60_000;

/** The code of a frame outside its loops, or one pass of a loop. It holds the copies of its values and guards. */
export interface Scope {
  readonly at: Point;
  readonly values: Map<Value, Value>;
  /** Undefined for a guard that cannot hold. */
  readonly points: Map<Guard, Point | undefined>;
  /** Set where one pass stands for all. */
  readonly loop?: Loop;
}

/** One call of a function. */
export interface Frame {
  readonly id: number;
  /** Built in steps. */
  readonly body: Body;
  readonly at: Point;
  readonly scopes: Map<Loop | undefined, Scope>;
  readonly variables: Map<Slot, Cell>;
  readonly closures: Map<Node, Value>;
  /** Undefined for code that has run at some earlier time. Its variables are worked out when they are asked for. */
  readonly call: Invocation | undefined;
  receiver: Value | undefined;
  /** The frame in which its function was made. */
  readonly outer: Frame | undefined;
  readonly caller: Frame | undefined;
  /** The call in the followed function's own text that leads here. Undefined within that text. */
  readonly site: Invocation | undefined;
  readonly depth: number;
}

export interface Invocation {
  readonly node: Node;
  /** The last name of the callee. */
  readonly name: string;
  readonly receiver: Value | undefined;
  readonly args: readonly Value[];
  /** Whether there may be more arguments than those. */
  readonly isOpen?: boolean;
  readonly isNew?: boolean;
  readonly argNodes?: readonly Node[];
  readonly receiverNode?: Node | undefined;
}

export type MethodCall = Invocation & { receiver: Value };

/** What the followed function calls a value. */
interface Label {
  /** "input.fPort". */
  readonly text: string;
  /** "fPort". */
  readonly name: string;
  readonly isVariable?: boolean;
}

/**
 * Follows one function through its calls, and copies all that it does into one graph. Objects, views and functions have
 * no kind of value: each is an unknown, and a `Thing` says what it is.
 */
export class Walk {
  readonly start: Point;
  at: Point;
  frame!: Frame;
  /** The code that is being carried out, in the file of `frame`. */
  node: Node;
  /** What the cells hold. */
  heap = new Map<Cell, Value>();
  /** What earlier code, such as a module's or a constructor's, has left in them. */
  readonly earlier = new Map<Cell, Value>();
  /** The functions that have run only as such earlier code. */
  readonly setUpBy = new Set<Node>();
  readonly earlierFrames = new Map<Node, Frame>();
  readonly events: Event[] = [];
  readonly things = new Map<Value, Thing>();
  readonly labels = new Map<Value, Label>();
  /** What each name and member in the function's own text stood for. */
  readonly seen = new Map<Node, Value>();
  /** The frame whose code spells a value. */
  readonly makers = new Map<Value, Frame>();
  /** What an unknown result was made from. */
  readonly sources = new Map<Value, readonly Value[]>();
  /** The values that are the code of a character. */
  readonly characters = new Set<Value>();
  readonly tooLongToUnroll = new Set<Node>();
  /** The object whose members are the names that nothing declares. */
  readonly globals: Value;
  steps = 0;
  /** The step at which bytes were last touched, or the function's own code last ran. */
  busyAt = 0;
  nesting = 0;
  /** A method that counts as part of the function's own text. */
  companion: Node | undefined;
  result: Value | undefined;

  constructor(
    readonly file: Analysis,
    readonly subject: Node,
  ) {
    this.at = this.start = emptyBody(file, subject, new Map()).state.entry;
    this.node = subject;
    this.globals = this.unknown();
  }

  get isEarlier(): boolean {
    return this.heap === this.earlier;
  }

  now(): Moment {
    const { at, frame, node } = this;
    return { id: this.nextId(), node: frame.site?.node ?? node, at, frame };
  }

  nextId(): number {
    return nextId(this.file);
  }

  record(event: Event): void {
    if (!this.isEarlier) this.events.push(event);
  }

  constant(value: Primitive): Value {
    return constant(this.node, this.start, value);
  }

  unknown(thing?: Thing, at = this.at): Value {
    const value = unknown(this.node, at);
    if (thing) this.things.set(value, thing);
    return value;
  }

  operate(operator: string, left: Value | number, right: Value | number | string): Value {
    const valueOf = (side: Value | number | string) => (typeof side === "object" ? side : this.constant(side));
    const [a, b] = [valueOf(left), valueOf(right)];
    return operation(this.node, this.pointFor([a, b]), operator, a, b);
  }

  convert(operator: string, operand: Value): Value {
    return unary(this.node, this.pointFor([operand]), operator, operand);
  }

  /** What no pass of a loop changes stands before that loop. */
  pointFor(parts: readonly Value[], at = this.at): Point {
    const { loop } = at;
    return loop && !parts.some((part) => isInside(part, loop)) ? this.pointFor(parts, loop.at) : at;
  }

  plus(a: Value, b: Value | number): Value {
    if (typeof b === "number" ? b === 0 : ownNumberOf(b) === 0) return a;
    return ownNumberOf(a) === 0 && typeof b !== "number" ? b : this.operate("+", a, b);
  }

  times(value: Value, factor: number): Value {
    return factor === 1 ? value : this.operate("*", value, factor);
  }

  /** Carries out some work at another point or in another frame. */
  within<Result>(place: Partial<Pick<Walk, "at" | "frame" | "heap" | "node">>, work: () => Result): Result {
    const { at, frame, heap, node, nesting } = this;
    Object.assign(this, place).nesting++;
    const result = work();
    Object.assign(this, { at, frame, heap, node, nesting });
    return result;
  }
}

export function textIn(value: Value | undefined): string | undefined {
  const known = value && ownConstantOf(value)?.value;
  return typeof known === "string" ? known : undefined;
}

/** Whether an argument is left out. */
export function isAbsent(value: Value | undefined): boolean {
  return value === undefined || (value.kind === "constant" && value.value === undefined);
}
