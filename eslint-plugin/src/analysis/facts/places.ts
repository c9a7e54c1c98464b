import { neighbours, only } from "../collections";
import { memoryKeyOf } from "../graph/equality";
import { fact } from "../graph/fact";
import { plain } from "../graph/plain";
import type { Access, Point, Value } from "../graph/values";
import { weakest } from "../knowledge/basis";
import { type Order, scalar } from "../knowledge/elements";
import { CUTS_WINDOW } from "../knowledge/list-methods";
import type { Node } from "../syntax/ast";
import { lengthOf, positionIn } from "./lengths";
import { distance, fixed, type Linear, linearOf, minus, plus, times } from "./linear";

/** Where an access starts. */
export interface Place {
  /** Equal for places in the same view or list. */
  readonly memory: number;
  /** In bytes. */
  readonly offset: Linear;
}

/** How many windows, reversals and copies of a list are seen through. */
const MAX_WRAPPERS = 8;

export function placeOf(access: Access): Place {
  return placeOfAccess(access) ?? { memory: access.id, offset: fixed(0) };
}

const placeOfAccess = fact<Access, Place | undefined>(undefined, ({ memory, position, unit, api, parts }) => {
  const first = parts?.find((part) => part.position === position);
  if (first) return placeOf(first);
  let item = { list: memory, index: linearOf(position) };
  for (let depth = 0; api === "item" && depth < MAX_WRAPPERS; depth++) item = sameItemBehind(item) ?? item;
  return { memory: memoryKeyOf(item.list), offset: times(item.index, unit) };
});

interface Item {
  list: Value;
  index: Linear;
}

/** The same item, in the list of which this one is a window, a reversal or a copy. */
function sameItemBehind({ list: given, index }: Item): Item | undefined {
  const list = plain(given);
  const spread = list.kind === "list" && list.spreadAt === 0 ? only(list.items) : undefined;
  if (spread) return { list: spread, index };
  if (list.kind !== "call" || !list.receiver) return undefined;
  const { name, receiver, args } = list;
  if (name === "reverse" || name === "toReversed")
    return { list: receiver, index: minus(lengthOf(receiver), plus(index, fixed(1))) };
  return CUTS_WINDOW.has(name) ? { list: receiver, index: plus(positionIn(receiver, args[0]), index) } : undefined;
}

/** How many bytes after `from` an access starts, where that is known. */
export function bytesAfter(access: Access, from: Access): number | undefined {
  const [own, other] = [placeOf(access), placeOf(from)];
  return own.memory === other.memory ? distance(own.offset, other.offset) : undefined;
}

/** The order in which some accesses, given from the least significant up, lie side by side. */
function orderOfParts(parts: readonly Access[]): Order | undefined {
  const pairs = neighbours(parts);
  const follows = (order: Order): boolean =>
    parts.every((part) => part.size === 1 || part.order === order) &&
    pairs.every(([low, high]) =>
      order === "LE" ? bytesAfter(high, low) === low.size : bytesAfter(low, high) === high.size,
    );
  return pairs.length > 0 ? (["LE", "BE"] as const).find(follows) : undefined;
}

/** The one access that some adjacent ones make up, given from the least significant up. */
export function accessMadeOf(
  parts: readonly Access[],
  whole: { node: Node; at: Point; isSigned: boolean; written?: Value; value?: Node },
): Access | undefined {
  const order = orderOfParts(parts);
  const first = order === "LE" ? parts[0] : parts.at(-1);
  if (!order || !first) return undefined;
  const { direction, memory, storage, position, unit, version, target, offset } = first;
  const size = parts.reduce((sum, part) => sum + part.size, 0);
  return {
    id: Math.max(...parts.map(({ id }) => id)),
    node: whole.node,
    at: whole.at,
    direction,
    api: direction === "read" ? "join" : "split",
    basis: weakest(...parts.map(({ basis }) => basis)),
    memory,
    storage,
    position,
    unit,
    size,
    scalar: scalar(whole.isSigned ? "int" : "uint", size),
    order,
    written: whole.written,
    version,
    parts,
    target,
    offset,
    value: whole.value,
  };
}
