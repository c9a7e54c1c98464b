import type { Analysis } from "../../file";
import type { Point, Value } from "../../graph/values";
import type { Scalar } from "../../knowledge/elements";
import type { Located } from "../../program/imports/locate";
import type { Shape } from "../struct-shapes";
import { type Touch, touchOf } from "./events";
import type { Frame, Walk } from "./walk";

/** What is known of a value that is no number. One of which nothing is known has none of these. */
export interface Thing {
  /** Its members, and for a list or new memory its items, by their index. */
  cells?: Map<string, Cell>;
  view?: View;
  /** A function or a class, with the frame in which it was made. */
  code?: Located & { outer?: Frame };
  /** For what `bind` gives. */
  bound?: { target: Value; receiver: Value | undefined; args: readonly Value[] };
  /** The class or constructor of which it is an instance. */
  type?: Located;
  /** For an object from outside: one that its constructor has made from unknown arguments. */
  model?: Value;
  /** Set where the walk has seen it made. "closed" has no members but those that the walk has seen. */
  made?: "closed" | "open";
  isList?: boolean;
  /** Set for what earlier code has made. */
  isEarlier?: boolean;
  /** The code that names it, where its definition can be looked up. */
  source?: Located;
  /** Set for a built-in: "Math.floor". */
  global?: string;
  /** Set for a value that comes from the caller: "input.fPort". */
  given?: string;
  /** Set for the size of a memory in bytes. */
  sizeOf?: Value;
  /** Set for a reader or writer that is known by the names of its methods. Its position is its `offset`. */
  stream?: { view: View; isRuntime: boolean };
  /** Set for one of the runtime's field types. */
  shape?: Shape;
  /** For new memory: how often it has been written, and the bytes that were copied to its start. */
  copyOf?: View;
  /** For a memory: it rises whenever the bytes may have changed. */
  version?: number;
  /** Set for a memory in which bytes from elsewhere are only put in another order, or read as another type. */
  isScratch?: boolean;
}

/** A buffer, or a view of one. */
export interface View {
  /** Views of the same bytes share this. */
  readonly memory: Value;
  readonly start: Value;
  /** In bytes. */
  size?: Value | undefined;
  /** Absent for an ArrayBuffer and a DataView. */
  element?: Scalar | undefined;
  /** Whether its elements are little-endian, where that does not depend on the host. */
  readonly isLittle?: Value | undefined;
  readonly parent?: View;
  /** Set for the `buffer` of another view. */
  readonly behind?: View;
  /** The access that made it. */
  cut?: Touch;
  /** Set while nothing shows that it holds bytes. */
  isAssumed?: boolean | undefined;
  /** Set where what is written to it does not reach its parent. */
  readonly isCopy?: boolean;
  /** Set for what is left for the next pass of a loop. */
  isRest?: boolean;
}

/** A shared variable of one call, or a member of one object. */
export interface Cell {
  readonly name: string;
  readonly owner?: Value;
  /** The id of its owner or frame, and the point at which that was made. */
  readonly born: number;
  readonly at: Point;
  /** What it holds until it is written. */
  first?: Value;
  /** Set for a position that the code moves on. */
  isCursor?: boolean;
  /** Set where it only marks the place of members whose names are not known. */
  standsForMore?: boolean;
  /** The index of the event that last put something in it. */
  lastUse?: number;
  /** The file whose earlier code has written it. */
  setIn?: Analysis;
}

export function thingOf(walk: Walk, value: Value): Thing {
  let thing = walk.things.get(value);
  if (!thing) walk.things.set(value, (thing = {}));
  return thing;
}

export function newObject(walk: Walk, thing: Thing = {}): Value {
  return walk.unknown({ made: "closed", isEarlier: walk.isEarlier, ...thing });
}

/** Whether a value is surely an object, a function or some bytes. */
export function isObject(walk: Walk, value: Value): boolean {
  const { made, code, bound, view, shape } = walk.things.get(value) ?? {};
  return (made ?? code ?? bound ?? shape ?? view?.parent) !== undefined;
}

/** Whether nothing is known of a value, so that it may be anything. */
export function isOpaque(walk: Walk, value: Value): boolean {
  if (value.kind === "load") return touchOf(value).view.isAssumed === true;
  return value.kind === "unknown" ? !isObject(walk, value) : ["carried", "final", "choice"].includes(value.kind);
}

export function* withParents(view: View): Generator<View> {
  for (let each: View | undefined = view; each; each = each.parent) yield each;
}
