// An access in the opposite order to the one that its function, or its `case`, is named for. A function that swaps, or
// that both reads and writes, may start from the other order, and is left alone.
import { groupBy, neighbours, only } from "../collections";
import { accessesOf, numberMovedBy } from "../facts/accesses";
import { assembliesOf, type Assembly } from "../facts/assemblies";
import { stages } from "../facts/helper-accesses";
import { isData, type Lane } from "../facts/lanes";
import { isWholeSource } from "../facts/packing";
import { bytesAfter } from "../facts/places";
import type { Analysis } from "../file";
import { scalarAccessOf } from "../graph/accessors";
import { bodyOfFunction } from "../graph/bodies";
import { byTime } from "../graph/copy";
import { callOf, stepsOn } from "../graph/match";
import { functionsNamed } from "../graph/search";
import type { Body } from "../graph/values";
import { labelledAccessesIn } from "../intent/labels";
import { isInOrderBranch } from "../intent/order-flags";
import { declaredOrderOf, isTag, orderNamedBy } from "../intent/order-names";
import { opposite, type Order, ORDER_NAMES, scalar } from "../knowledge/elements";
import { saysOneNumber, saysSwap } from "../knowledge/hints/order";
import type { Hazard } from "./hazard";
import { isOrdered, type Ordered } from "./inconsistent-order";
import { reversedOne } from "./order-witness";

/** An access that has an order, though perhaps no known place. */
export type ImpliedOrder = Pick<
  Ordered,
  "node" | "at" | "direction" | "api" | "parts" | "written" | "scalar" | "order"
> & {
  /** Set where `order` is that of some words, whatever the order of their own bytes. */
  isOfWords?: boolean;
};

export interface MisnamedOrder extends Hazard<"misnamed"> {
  access: ImpliedOrder;
}

export function misnamedOrdersIn(file: Analysis): MisnamedOrder[] {
  const named = functionsNamed(file, (name) => orderNamedBy(name) !== undefined);
  const labelled = labelledAccessesIn(file).flatMap(({ label, declared, access }) =>
    isOrdered(access) && declared.order === opposite(access.order) && !isOmitted(access) ? describe(label, access) : [],
  );
  return [...[...new Set(named.map(({ fn }) => bodyOfFunction(file, fn)))].flatMap(againstNames), ...labelled];
}

function againstNames(body: Body): MisnamedOrder[] {
  const all = [...accessesOf(body).filter(isOrdered), ...assembliesOf(body).flatMap((each) => orderOfJoin(each) ?? [])];
  if (body.calls.some(({ name }) => saysSwap(name))) return [];
  return [...groupBy(all, (access) => declaredOrderOf(access)?.name)].flatMap(([name, accesses]) => {
    const contrary = accesses.filter(({ order }) => order !== orderNamedBy(name));
    if (saysSwap(name) || new Set(all.map(({ direction }) => direction)).size > 1) return [];
    // A record may have a field with an order of its own.
    if (contrary.length < accesses.length && !saysOneNumber(name)) return [];
    return contrary.filter((access) => !isExcused(access)).map((access) => describe(name, access));
  });
}

/** For a join of whole parts that makes no plain field: one of words, of a stream's bytes, or of an open loop. */
function orderOfJoin({ field, lanes, isTiled, width, node, at }: Assembly): ImpliedOrder | undefined {
  if (field || !isTiled || width % 8 !== 0 || !lanes.every((lane) => isData(lane) && isWholeSource(lane)))
    return undefined;
  const order = only([...new Set(neighbours(lanes).map(orderOfLanes))]);
  const read = { node, at, direction: "read", api: "join", written: undefined } as const;
  return (
    order && { ...read, scalar: scalar("uint", width / 8), order, isOfWords: lanes.some((lane) => lane.width > 8) }
  );
}

function orderOfLanes([{ source: low }, { source: high }]: [Lane, Lane]): Order | undefined {
  const gap = low.access && high.access && bytesAfter(high.access, low.access);
  if (gap !== undefined) return gap === low.access?.size ? "LE" : -gap === high.access?.size ? "BE" : undefined;
  // The same call, made twice, gives what comes next in its stream.
  const call = callOf(low.value);
  if (!call || call.args.length > 0 || !callOf(high.value, call.name)) return undefined;
  return byTime(low.value, high.value) < 0 ? "LE" : "BE";
}

/** An omitted flag is `explicit-byte-order`'s. */
function isOmitted({ node, at }: ImpliedOrder): boolean {
  return scalarAccessOf(at.body.file, node)?.flagKind === "omitted";
}

function isExcused(access: ImpliedOrder): boolean {
  return isOmitted(access) || isInOrderBranch(access.at) || isTag(access) || isMovedByHand(access);
}

/** Bytes that pass through the program's own memory, or a word that is then shifted down, are put in order elsewhere. */
function isMovedByHand(implied: ImpliedOrder): boolean {
  const all = accessesOf(implied.at.body);
  const access = all.find(({ node }) => node === implied.node);
  if (access?.storage.allocation && all.some((other) => stages(other, access))) return true;
  const steps = implied.written ? [] : stepsOn(numberMovedBy(implied));
  return steps.some(({ operator, amount }) => operator.startsWith(">>") && amount !== 0);
}

function describe(name: string, access: ImpliedOrder): MisnamedOrder {
  const meant = opposite(access.order);
  return {
    kind: "misnamed",
    node: access.node,
    label: "order conflict",
    witness: access.isOfWords ? "its halves change places" : reversedOne(access.scalar, access.direction, meant),
    data: { name, order: ORDER_NAMES[access.order], otherOrder: ORDER_NAMES[meant] },
    access,
  };
}
