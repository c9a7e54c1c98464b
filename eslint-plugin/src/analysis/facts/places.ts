import { neighbours } from "../collections";
import { memoryKeyOf } from "../graph/equality";
import { fact } from "../graph/fact";
import { callOf } from "../graph/match";
import type { Access, Point, Value } from "../graph/values";
import { weakest } from "../knowledge/basis";
import { type Order, scalar } from "../knowledge/elements";
import type { Node } from "../syntax/ast";
import { lengthOf } from "./lengths";
import { distance, fixed, type Linear, linearOf, minus, plus, times } from "./linear";

/** Where an access starts. */
export interface Place {
  /** Equal for places in the same view or list. */
  readonly memory: number;
  /** In bytes. */
  readonly offset: Linear;
}

export function placeOf(access: Access): Place {
  return placeOfAccess(access) ?? { memory: access.id, offset: fixed(0) };
}

const placeOfAccess = fact<Access, Place | undefined>(undefined, ({ memory, position, unit, api, parts }) => {
  const first = parts?.find((part) => part.position === position);
  if (first) return placeOf(first);
  const index = linearOf(position);
  const reversed = api === "item" ? callOf(memory, "reverse", "toReversed")?.receiver : undefined;
  const own = reversed ? minus(lengthOf(reversed), plus(index, fixed(1))) : index;
  return { memory: memoryKeyOf(reversed ?? memory), offset: times(own, unit) };
});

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
