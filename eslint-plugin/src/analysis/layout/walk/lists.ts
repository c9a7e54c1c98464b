import { ownNumberOf } from "../../graph/plain";
import type { List, Value } from "../../graph/values";
import { UINT8 } from "../../knowledge/elements";
import type { Node } from "../../syntax/ast";
import { builtInValue } from "./built-ins";
import { cellOf, load, store } from "./cells";
import { evaluateHere } from "./evaluate";
import { getElement, getMember, madeFrom, newList, openUp, setElement, setMember } from "./members";
import { accessElement } from "./numbers";
import { thingOf } from "./things";
import { constantIn, knownViewOf, viewOf } from "./views";
import type { Invocation, Walk } from "./walk";

/** A longer list is a table, whose items say nothing of a layout. */
const MAX_LISTED = 128;
/** A longer view is not taken apart into its elements. */
const MAX_SPREAD = 16;

/** The items of a short list or view. */
export function itemsOf(walk: Walk, list: Value): Value[] | undefined {
  const isList = walk.things.get(list)?.isList;
  const length = (isList ?? knownViewOf(walk, list)) ? constantIn(getMember(walk, list, "length")) : undefined;
  if (length === undefined || length < 0 || length > (isList ? MAX_LISTED : MAX_SPREAD)) return undefined;
  return Array.from({ length }, (_, index) => getElement(walk, list, walk.constant(index)));
}

/** Some arguments or items. Where a spread is not known, they end with the value that is spread. */
export function spreadOut(walk: Walk, sources: readonly Value[], spreadAt: number): { args: Value[]; isOpen: boolean } {
  const values = sources.map((source) => evaluateHere(walk, source));
  const spread = values[spreadAt];
  const items = spread && spreadAt === values.length - 1 ? itemsOf(walk, spread) : undefined;
  return { args: items ? [...values.slice(0, spreadAt), ...items] : values, isOpen: spread !== undefined && !items };
}

export function listFrom(walk: Walk, { items, itemNodes, spreadAt }: List): Value {
  if (items.length > MAX_LISTED) return walk.unknown();
  const { args: values, isOpen } = spreadOut(walk, items, spreadAt);
  if (isOpen) return values.length === 1 && values[0] ? values[0] : madeFrom(walk, values);
  return writtenList(walk, values, itemNodes.slice(0, spreadAt));
}

/** Its items count as writes, each at its own code. */
export function writtenList(walk: Walk, items: readonly Value[], nodes: readonly Node[]): Value {
  const list = newList(walk, items);
  const view = walk.isEarlier ? undefined : viewOf(walk, list);
  for (const [index, item] of items.entries())
    if (view)
      walk.within({ node: nodes[index] ?? walk.node }, () => accessElement(walk, view, walk.constant(index), item));
  return list;
}

/** `{ ...source }` and `Object.assign`. */
export function spreadInto(walk: Walk, target: Value, source: Value): void {
  const { made, cells = [] } = walk.things.get(source) ?? {};
  if (made !== "closed") {
    // What came before may have been replaced.
    for (const cell of thingOf(walk, target).cells?.values() ?? [])
      if (!walk.things.get(load(walk, cell) ?? target)?.shape && !cell.standsForMore) store(walk, cell, walk.unknown());
    openUp(walk, target);
    walk.sources.set(target, [source]);
  }
  for (const cell of made ? cells.values() : []) {
    const value = load(walk, cell);
    if (value && value !== cell.first) setMember(walk, target, cell.name, value);
  }
}

/** Puts the bytes of a list or view in another order, as `reverse` and `swap16` do. `size` is that of each group. */
function reversed(walk: Walk, { receiver, name }: Invocation, size?: number): Value | undefined {
  const items = receiver && itemsOf(walk, receiver);
  if (!items) return undefined;
  const group = size ?? items.length;
  const moved = items.map((item, index) => items[index - 2 * (index % group) + group - 1] ?? item);
  const list = newList(walk, moved);
  Object.assign(viewOf(walk, list) ?? {}, { element: UINT8, size: walk.constant(items.length) });
  if (name !== "toReversed") Object.assign(thingOf(walk, receiver), thingOf(walk, list));
  return list;
}

function push(walk: Walk, { receiver: list, args, argNodes, isOpen }: Invocation): Value | undefined {
  const isList = list && walk.things.get(list)?.isList;
  if (!list || (!isList && args.some((item) => knownViewOf(walk, item)))) return undefined;
  for (const [index, item] of args.entries()) {
    const [length, node] = [getMember(walk, list, "length"), argNodes?.[index] ?? walk.node];
    if (isList) walk.within({ node }, () => setElement(walk, list, length, item));
    else setMember(walk, list, "[]", item);
    store(walk, cellOf(walk, list, "length"), isOpen ? walk.unknown() : walk.plus(length, 1));
  }
  return getMember(walk, list, "length");
}

/** The methods of a list that matter to a layout. */
export function callListMethod(walk: Walk, call: Invocation): Value | undefined {
  const { name, receiver, args } = call;
  if (name === "push") return push(walk, call);
  if (name === "reverse" || name === "toReversed") return reversed(walk, call);
  if (/^swap(16|32|64)$/.test(name)) return reversed(walk, call, Number(name.slice(4)) / 8);
  if (name === "at" && receiver && args[0] && !((ownNumberOf(args[0]) ?? 0) < 0))
    return getElement(walk, receiver, args[0]);
  if (!receiver || !walk.things.get(receiver)?.isList || (name !== "slice" && name !== "join")) return undefined;
  const items = itemsOf(walk, receiver);
  if (name === "join") return items && builtInValue(walk, "join", [args[0] ?? walk.constant(","), ...items]);
  const bounds = args.map(constantIn);
  return items && !bounds.includes(undefined) ? newList(walk, items.slice(...bounds)) : undefined;
}
