import { asConstant, linearOf } from "../../facts/linear";
import { storageOf } from "../../graph/kinds/storage";
import { load as loadOf } from "../../graph/make";
import { isUnset } from "../../graph/plain";
import type { Choice, Value } from "../../graph/values";
import { type Scalar, UINT8 } from "../../knowledge/elements";
import { UNKNOWN } from "../../program/types/storage";
import type { Node } from "../../syntax/ast";
import type { Direction } from "../data/records";
import { choose } from "./conditions";
import type { Moment, Touch, TouchDetails } from "./events";
import { noteUse } from "./execute";
import { isOpaque, newObject, thingOf, type View } from "./things";
import { isAbsent, type Walk } from "./walk";

const NEVER_BYTES = new Set(["number", "bigint", "string"]);

/** The bytes that a value has been used as so far. */
export function knownViewOf(walk: Walk, value: Value): View | undefined {
  const known = walk.things.get(value)?.view;
  if (known || value.kind !== "choice") return known;
  const view = eitherView(walk, value);
  return view && (thingOf(walk, value).view = view);
}

function eitherView(walk: Walk, { test, yes, no, at }: Choice): View | undefined {
  const a = knownViewOf(walk, yes);
  const b = (a ?? isUnset(yes)) ? knownViewOf(walk, no) : undefined;
  if (!a || !b) return isUnset(yes) || isUnset(no) ? (a ?? b) : undefined;
  if (a.memory !== b.memory) {
    // A buffer that one branch swaps for a new one, as a writer does when it grows, keeps its layout.
    const [older, newer] = a.memory.id < b.memory.id ? [a, b] : [b, a];
    const fresh = walk.things.get(newer.memory);
    if (fresh?.copyOf) fresh.isScratch = true;
    return fresh?.made ? older : undefined;
  }
  const either = (of: (view: View) => Value) => choose(walk, test, of(a), of(b), at);
  return { ...a, start: either(({ start }) => start), size: either((view) => sizeOf(walk, view)), cut: undefined };
}

/** A value taken as bytes. `node` is its code, whose kind the rest of the analysis may know. */
export function viewOf(walk: Walk, value: Value, node?: Node): View | undefined {
  const known = knownViewOf(walk, value);
  const thing = walk.things.get(value);
  if (known && (!known.isAssumed || known.parent)) return known;
  if (!known && (!(isOpaque(walk, value) || thing?.isList) || (thing?.type ?? thing?.stream))) return undefined;
  const storage = node && !thing?.isList ? storageOf(walk.frame.body.file, node) : undefined;
  if (storage && NEVER_BYTES.has(storage.kind) && storage.basis === "proof") return undefined;
  const view = (thingOf(walk, value).view ??= { memory: value, start: walk.constant(0), isAssumed: true });
  const element = storage?.kind === "typed" ? storage.element : undefined;
  if (element ?? storage?.kind === "dataview") Object.assign(view, { element, isAssumed: false });
  return view;
}

export function allocate(walk: Walk, size: Value | undefined, element?: Scalar): Value {
  const memory = newObject(walk, { made: "open" });
  if (size) noteUse(walk, size);
  thingOf(walk, memory).view = { memory, start: walk.constant(0), size, element };
  return memory;
}

/** In bytes. */
export function sizeOf(walk: Walk, view: View): Value {
  const { parent, memory, start } = view;
  if (!parent) return (view.size ??= walk.unknown({ sizeOf: memory }, memory.at));
  return (view.size ??= walk.within({ at: start.id > parent.start.id ? start.at : parent.start.at }, () =>
    walk.operate("-", walk.plus(parent.start, sizeOf(walk, parent)), start),
  ));
}

/** An access at a position in a view's memory. */
export function newTouch(
  moment: Moment,
  view: View,
  direction: Direction,
  position: Value,
  details: TouchDetails,
): Touch {
  const { scalar, written } = details;
  return {
    ...details,
    ...moment,
    ...{ direction, view, position, scalar, written },
    kind: "touch",
    code: moment.node,
    target: moment.node,
    api: "helper",
    basis: view.isAssumed ? "hint" : "proof",
    storage: UNKNOWN,
    memory: view.memory,
    unit: 1,
    size: scalar?.size ?? 1,
    order: undefined,
    version: moment.id,
  };
}

/** Records an access at an offset in a view. */
export function touch(walk: Walk, view: View, direction: Direction, offset: Value, details: TouchDetails): Touch {
  const memory = thingOf(walk, view.memory);
  if (direction === "write") memory.version = walk.nextId();
  const made = { ...newTouch(walk.now(), view, direction, walk.plus(view.start, offset), details), code: walk.node };
  // Two reads of one number are equal until the bytes may have changed.
  if (made.form === "number" && made.size === 1) made.version = memory.version ?? 0;
  if (direction === "read") made.load = loadOf(made);
  if (!view.isAssumed) walk.busyAt = walk.steps;
  for (const part of [offset, made.extent, made.written]) if (part) noteUse(walk, part);
  walk.record(made);
  return made;
}

/** The views that an object holds, or has held, in its members. */
export function viewsHeldBy(walk: Walk, owner: Value): View[] {
  const cells = [...(walk.things.get(owner)?.cells?.values() ?? [])];
  const values = cells.flatMap((cell) => [cell.first, walk.heap.get(cell), walk.earlier.get(cell)]);
  return values.flatMap((value) => (value && knownViewOf(walk, value)) ?? []);
}

/** A stretch of wide elements is an array, and any other is bytes. */
export function stretchOf({ element, isLittle }: View, extent: Value | undefined): TouchDetails {
  return element && element.size > 1 ? { form: "array", scalar: element, isLittle, extent } : { form: "bytes", extent };
}

/** A view of part of another. `offset` and the size are in bytes. */
export function cut(walk: Walk, parent: View, offset: Value, details: Partial<View>): Value {
  const view: View = { ...details, memory: parent.memory, start: walk.plus(parent.start, offset), parent };
  view.cut = touch(walk, parent, "read", offset, { ...stretchOf(view, view.size), made: view });
  return walk.unknown({ view });
}

export function offsetIn(walk: Walk, given: Value | undefined): Value {
  return given && !isAbsent(given) ? given : walk.constant(0);
}

export function constantIn(value: Value | undefined): number | undefined {
  return value && asConstant(linearOf(value));
}

/** `length` and its kin. All views of a memory are taken to lie in a buffer that starts where the first does. */
export function memberOfView(walk: Walk, view: View, name: string): Value | undefined {
  const [{ size }, { memory, isAssumed }] = [view.element ?? UINT8, view];
  switch (name) {
    case "byteLength":
      return sizeOf(walk, view);
    case "length":
      return size === 1 ? sizeOf(walk, view) : walk.operate("/", sizeOf(walk, view), size);
    case "BYTES_PER_ELEMENT":
      return walk.constant(size);
    case "byteOffset":
      return view.start;
    case "buffer": {
      const whole = walk.things.get(memory)?.view ?? view;
      return walk.unknown({ view: { memory, start: whole.start, parent: whole, behind: view, isAssumed } });
    }
    default:
      return undefined;
  }
}
