import { accessOf } from "../graph/accessors";
import { Element } from "../graph/element";
import { memoryKeyOf } from "../graph/equality";
import { perBody } from "../graph/fact";
import { storageOfValue } from "../graph/kinds/storage";
import { constant } from "../graph/make";
import { objectWith, realUsesOf } from "../graph/match";
import type { Access, Call, Guard, List, Point, Value } from "../graph/values";
import { BYTE_APPENDER } from "../knowledge/hints/readers";
import { LISTS_ARGUMENTS } from "../knowledge/number-consumers";
import { UNKNOWN } from "../program/types/storage";
import type { Node } from "../syntax/ast";

/**
 * One value put into memory: by an accessor, in an element that may be a byte, or as an "item", by its position in a
 * list or among the bytes that are appended in turn. Its `scalar` is undefined where its size is only assumed.
 */
export type Store = Access & { readonly written: Value; readonly value: Node };

/** A longer list is a table, not a header. */
const MAX_LISTED = 512;

export function isStore(access: Access | undefined): access is Store {
  return access?.written !== undefined && access.value !== undefined;
}

/** The stores to one memory that always run together, with no other code between them that might look at it. */
export const storeRunsOf = perBody(({ elements, calls, lists }): Store[][] => {
  const runs: Store[][] = lists.map(itemsListed);
  const open = new Map<number, Store[]>();
  const runOf = (memory: Value, at: Point): Store[] => {
    const run = open.get(memoryKeyOf(memory));
    if (run?.[0] && runTogether(run[0].at, at)) return run;
    const fresh: Store[] = [];
    open.set(memoryKeyOf(memory), fresh);
    runs.push(fresh);
    return fresh;
  };

  const add = (store: Store): number => runOf(store.memory, store.at).push(store);
  const runCall = (call: Call): void => {
    const access = accessOf(call);
    if (isAppending(call)) {
      const memory = call.name === "push" || BYTE_APPENDER.test(call.name) ? (call.receiver ?? call.callee) : call;
      const run = runOf(memory ?? call, call.at);
      run.push(...asItems(memory ?? call, call, call.args, call.argNodes, run.length));
    } else if (isStore(access)) add(access);
    else if (!access && realUsesOf(call).length === 0) open.clear();
  };

  for (const step of [...elements.filter(isStore).filter(mayBeByte), ...calls].sort((a, b) => a.id - b.id)) {
    if ("kind" in step) runCall(step);
    else add(step);
  }
  return runs.filter((run) => run.length > 1);
});

/** `list[list.length] = x` appends, so its index is never the same twice. */
function mayBeByte({ position, storage, size }: Access): boolean {
  return size === 1 && storage.kind !== "object" && !objectWith(position, "length");
}

/** `out.push(a, b)`, `Uint8Array.of(a, b)` or `writer.u8(a)`. */
function isAppending({ name, args, spreadAt, receiver }: Call): boolean {
  if (spreadAt < Infinity || args.length > MAX_LISTED) return false;
  return (LISTS_ARGUMENTS.has(name) && receiver !== undefined) || (args.length === 1 && BYTE_APPENDER.test(name));
}

function itemsListed(list: List): Store[] {
  const { items, itemNodes, spreadAt } = list;
  const isTable = items.length > MAX_LISTED || items.every(({ kind }) => kind === "constant");
  if (isTable || spreadAt < Infinity) return [];
  const maker = realUsesOf(list).find(({ role }) => role === "argument")?.by;
  return asItems(list, maker ?? list, items, itemNodes, 0);
}

/** `holder` is what has the type of the items, where anything does. */
function asItems(
  memory: Value,
  holder: Value,
  items: readonly Value[],
  nodes: readonly Node[],
  start: number,
): Store[] {
  const made = storageOfValue(holder);
  const storage = made.kind === "typed" ? made : UNKNOWN;
  if ((storage.element?.size ?? 1) > 1) return [];
  const { at, node: target } = holder;
  return items
    .map((item, index): Access => {
      const node = nodes[index] ?? target;
      const position = constant(node, at, start + index);
      return new Element(node, at, "item", memory, target, position, undefined, 0, item, node, storage);
    })
    .filter(isStore);
}

/** Whether the later point is reached whenever the earlier is, unless something throws. */
function runTogether(earlier: Point, later: Point): boolean {
  let guard: Guard | undefined = later.guard;
  while (guard && guard !== earlier.guard && guard.kind === "call") guard = guard.outer;
  return guard === earlier.guard && earlier.loop === later.loop;
}
