import type { TSESTree } from "@typescript-eslint/utils";
import { neighbours, only } from "../../collections";
import { type Analysis, query } from "../../file";
import type { ScalarAccess } from "../../graph/accessors";
import { storageOf } from "../../graph/kinds/storage";
import type { Order } from "../../knowledge/elements";
import { slotOf } from "../../program/fields";
import { argumentsFor } from "../../program/functions";
import { ownerOf } from "../../program/owners";
import { reachingWrites } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import { type FunctionNode, memberOf, type Node, unwrap } from "../../syntax/ast";
import { distance, type Linear, linearOf, linearOrZero, substitute, times, valueKey } from "../numbers/linear";

/** Some bytes in a view or array. */
export interface Place {
  target: Node;
  /** Equal for places in the same target. */
  targetKey: string;
  /** In bytes. An element of unknown type counts as one byte. */
  offset: Linear;
  size: number;
  order?: Order;
}

function targetKeyOf(file: Analysis, target: Node, depth = 0): string {
  const member = depth < 8 ? memberOf(target) : undefined;
  return member ? `${targetKeyOf(file, member.object, depth + 1)}.${member.name}` : valueKey(file, target);
}

export function placeOfAccess(file: Analysis, { target, offset, scalar, order }: ScalarAccess): Place {
  return placeIn(file, target, linearOrZero(file, offset), scalar.size, order);
}

export function placeIn(file: Analysis, target: Node, offset: Linear, size: number, order?: Order): Place {
  return { target, targetKey: targetKeyOf(file, target), offset, size, order };
}

export function placeOfElement(file: Analysis, { object, property }: TSESTree.MemberExpression): Place {
  return placeOfItem(file, object, linearOf(file, property));
}

export function placeOfItem(file: Analysis, list: Node, index: Linear): Place {
  const size = storageOf(file, list).element?.size ?? 1;
  return { target: list, targetKey: targetKeyOf(file, list), offset: times(index, size), size };
}

/** How many bytes after `from` a place starts, where that is known. */
export function bytesAfter(place: Place, from: Place): number | undefined {
  return place.targetKey === from.targetKey ? distance(place.offset, from.offset) : undefined;
}

/** The argument that a call passes for a parameter of the function called. */
export function argumentFor(
  file: Analysis,
  fn: FunctionNode,
  call: TSESTree.CallExpression,
  name: Node,
): Node | undefined {
  const node = unwrap(name);
  const parameter = node.type === "Identifier" ? only(reachingWrites(file, node))?.parameter : undefined;
  const hasSpread = call.arguments.some((argument) => argument.type === "SpreadElement");
  return parameter?.fn === fn && !hasSpread ? call.arguments[parameter.index] : undefined;
}

/** A place that a helper accesses, as its caller sees it. The offset must depend on parameters alone. */
export function placeAtCall(
  file: Analysis,
  place: Place,
  fn: FunctionNode,
  call: TSESTree.CallExpression,
): Place | undefined {
  const passed = (name: Node): Node | undefined => argumentFor(file, fn, call, name);
  if (!place.offset.unknowns.every(({ node }) => passed(node))) return undefined;
  const receiver = memberOf(call.callee)?.object;
  const isOwnField = place.targetKey.startsWith(`${targetKeyOf(file, receiver ?? call)}.`);
  const target = passed(place.target) ?? (isOwnField && place.offset.unknowns.length > 0 ? place.target : undefined);
  const offset = substitute(place.offset, ({ node }) => linearOf(file, passed(node) ?? node));
  return target && { ...place, target, targetKey: targetKeyOf(file, target), offset };
}

/** The same for every mention of one view, through aliases, fields and the parameters of helpers. */
export type Identity = Slot | Node;

export function identityOf(file: Analysis, wrapped: Node): Identity {
  const node = unwrap(wrapped);
  const slot = slotOf(file, node);
  if (slot) return identityOfSlot(file, slot) ?? slot;
  return node.type === "ThisExpression" ? (ownerOf(file, node) ?? node) : node;
}

const identityOfSlot = query(undefined, (file, slot: Slot): Identity | undefined => {
  const write = only(slot.writes);
  const values = write?.parameter ? argumentsFor(file, write.parameter).values : write?.value ? [write.value] : [];
  return only([...new Set(values.map((value) => identityOf(file, value)))]);
});

/** The one place that adjacent places make up, given from the least significant up. */
export function joinedPlace(places: readonly Place[]): (Place & { order: Order }) | undefined {
  const pairs = neighbours(places);
  const follows = (order: Order): boolean =>
    places.every((place) => place.size === 1 || place.order === order) &&
    pairs.every(([low, high]) =>
      order === "LE" ? bytesAfter(high, low) === low.size : bytesAfter(low, high) === high.size,
    );
  const order = pairs.length > 0 ? (["LE", "BE"] as const).find(follows) : undefined;
  const first = order === "LE" ? places[0] : places.at(-1);
  return order && first && { ...first, order, size: places.reduce((sum, { size }) => sum + size, 0) };
}
