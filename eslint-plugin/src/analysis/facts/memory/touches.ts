import { isDefined, only } from "../../collections";
import { query } from "../../file";
import { accessOf } from "../../graph/accessors";
import { fact } from "../../graph/fact";
import { realUsesOf } from "../../graph/match";
import { callsOf, mentionsOf } from "../../graph/origins";
import type { Access, Body, Call, List, Point, Use, Value } from "../../graph/values";
import type { Consumer } from "../../knowledge/platform/consumers";
import { CHAINING_METHODS, MUTATING_METHODS } from "../../knowledge/platform/types";
import { isView } from "../../program/types/storage";
import { followUses } from "../flow";
import { consumerOfArgument } from "./consumers";
import { allocationOf, cutFrom, holderOf, type View, viewOf, viewsSharing } from "./views";

/** One thing done with a view or buffer. */
export interface Touch {
  /**
   * "lent": a function gets it and may do anything. "viewed": a view is laid over it. "buffer": its `buffer` or
   * `byteOffset` is taken, which would differ on a copy.
   */
  readonly kind: "read" | "write" | "lent" | "viewed" | "buffer";
  /** What stands for the view there. */
  readonly array: Value;
  readonly use: Use;
  readonly at: Point;
  /** Orders the touches of one body. */
  readonly time: number;
  /** Set for one element. */
  readonly element?: Access | undefined;
  readonly call?: Call | undefined;
  readonly consumer?: Consumer | undefined;
}

interface Touches {
  /** Measuring it and testing it are left out. */
  readonly list: readonly Touch[];
  /** Whether there may be more than those. */
  readonly isPartial: boolean;
  readonly isWritten: boolean;
  /** Other code can get at it. */
  readonly escapes: boolean;
  readonly showsBuffer: boolean;
  readonly reachesGpu: boolean;
}

const MAX_TOUCHES = 100;

const NONE: Touches = {
  list: [],
  isPartial: false,
  isWritten: false,
  escapes: false,
  showsBuffer: false,
  reachesGpu: false,
};
const ESCAPES: Touches = { ...NONE, escapes: true };

function mergeTouches(a: Touches, b: Touches): Touches {
  if (a === NONE || b === NONE) return a === NONE ? b : a;
  const list = a.list.length >= MAX_TOUCHES ? a.list : [...new Set([...a.list, ...b.list])].slice(0, MAX_TOUCHES);
  return {
    list,
    isPartial: a.isPartial || b.isPartial || list.length >= MAX_TOUCHES,
    isWritten: a.isWritten || b.isWritten,
    escapes: a.escapes || b.escapes,
    showsBuffer: a.showsBuffer || b.showsBuffer,
    reachesGpu: a.reachesGpu || b.reachesGpu,
  };
}

function touch(kind: Touch["kind"], array: Value, use: Use, consumer?: Consumer): Touches {
  const { at, access: element, by } = use;
  const call = by?.kind === "call" ? by : undefined;
  return {
    list: [{ kind, array, use, at, time: (element ?? call)?.id ?? Infinity, element, call, consumer }],
    isPartial: false,
    isWritten: kind === "write",
    escapes: kind === "lent",
    showsBuffer: kind === "buffer",
    reachesGpu: consumer?.sees === "gpu",
  };
}

/** What is done with a view or buffer, and with the subarrays and the buffer taken from it. */
export const touchesOf: (value: Value) => Touches = followUses<Touches>({
  none: NONE,
  unknown: { ...ESCAPES, isPartial: true },
  merge: mergeTouches,
  handedOn: ({ escape }, later) => (escape ? mergeTouches(later, ESCAPES) : later),
  consumed(value, use) {
    const { role, by, access, holder } = use;
    if (role === "test" || role === "operand" || role === "index") return NONE;
    if (role === "stored") return ESCAPES;
    if (access) return touch(access.direction, value, use);
    if (role === "object" && by && holder?.name === "buffer")
      return mergeTouches(touch("buffer", value, use), touchesOf(by));
    if (role === "object") return holder?.name === "byteOffset" ? touch("buffer", value, use) : NONE;
    if (by?.kind === "list") return touchAsItem(value, use, by);
    if (by?.kind !== "call") return touch("lent", value, use);
    return role === "receiver" ? touchByMethod(value, use, by) : touchAsArgument(value, use, by, value);
  },
});

function touchAsItem(value: Value, use: Use, list: List): Touches {
  if (list.items.indexOf(value) >= list.spreadAt) return touch("read", value, use);
  const taker = only(realUsesOf(list));
  return taker?.by?.kind === "call" && taker.role === "argument"
    ? touchAsArgument(value, taker, taker.by, list)
    : ESCAPES;
}

function touchByMethod(value: Value, use: Use, call: Call): Touches {
  if (cutFrom(call)) return touchesOf(call);
  if (CHAINING_METHODS.has(call.name)) return mergeTouches(touch("write", value, use), touchesOf(call));
  const isWrite = MUTATING_METHODS.has(call.name) || accessOf(call)?.direction === "write";
  return touch(isWrite ? "write" : "read", value, use);
}

/** `argument` is the value itself, or a list that has it. */
function touchAsArgument(value: Value, use: Use, call: Call, argument: Value): Touches {
  const access = accessOf(call);
  if (access?.memory === value) return touch(access.direction, value, use);
  if (isAtomic(call)) return touch(call.name === "load" ? "read" : "write", value, use);
  const view = viewOf(call);
  if (view) return touch(isView(view.storage) ? "read" : "viewed", value, use);
  if (call.args.indexOf(argument) >= call.spreadAt) return touch("read", value, use);
  const consumer = consumerOfArgument(call, argument);
  return touch(consumer?.effect ?? "lent", value, use, consumer);
}

export function isAtomic(call: Call | undefined): boolean {
  return call?.global?.startsWith("Atomics.") ?? false;
}

/** What is done with the memory under a view: through all its views, the array that holds it, and its buffer. */
export const touchesOfMemory = fact<View, Touches>({ ...ESCAPES, isPartial: true, isWritten: true }, (view) => {
  const owners = [view.memory, holderOf(view.memory), allocationOf(view.memory)].filter(isDefined).flatMap(mentionsOf);
  return [...viewsSharing(view).map(({ made }) => made), ...owners].map(touchesOf).reduce(mergeTouches, NONE);
});

/** Whether something runs on each pass of a loop, in its own function or in one that calls it. */
export function isHot({ loop, body }: Point): boolean {
  return loop !== undefined || isCalledInLoop(body.file, body);
}

const isCalledInLoop = query(false, (_, body: Body): boolean => callsOf(body).some(({ at }) => isHot(at)));
