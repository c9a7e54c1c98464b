import { type Analysis, perFile } from "../../file";
import type { Order, Scalar } from "../../knowledge/elements";
import type { Node } from "../../syntax/ast";
import { assembliesIn, type Assembly } from "../../values/bits/assembly";
import { type Split, splitsIn } from "../../values/bits/splits";
import { nextStep } from "../../values/bits/steps";
import { splittingContainers } from "../../values/bits/store-sites";
import { storeRunsIn } from "../../values/bits/stores";
import { type ScalarAccess, wideAccessesIn } from "../../graph/accessors";
import { type Place, placeOfAccess } from "../../values/memory/places";

/** A read or write of several bytes in a fixed order, however it is spelt. */
export interface OrderedAccess {
  node: Node;
  direction: "read" | "write";
  scalar: Scalar;
  target: Node;
  place: Place;
  order: Order;
  call?: ScalarAccess;
  assembly?: Assembly;
  split?: Split;
}

function ofCall(file: Analysis, call: ScalarAccess): OrderedAccess[] {
  const { direction, scalar, target, order } = call;
  if (!order || call.flagKind === "string") return [];
  let place: Place | undefined;
  return [
    {
      node: call.call,
      direction,
      scalar,
      target,
      order,
      call,
      // Most files use one order, and never need their offsets worked out.
      get place() {
        return (place ??= placeOfAccess(file, call));
      },
    },
  ];
}

function ofAssembly(file: Analysis, assembly: Assembly): OrderedAccess[] {
  const { node, field, lanes } = assembly;
  if (!field || nextStep(file, node) || lanes.some(({ source }) => source.place?.size !== 1)) return [];
  const { place, scalar } = field;
  return [{ node, direction: "read", scalar, target: place.target, place, order: place.order, assembly }];
}

function ofSplit(split: Split): OrderedAccess[] {
  const store = split.parts[0]?.store;
  if (!split.field || store?.place.size !== 1) return [];
  const { place, scalar } = split.field;
  return [{ node: store.node, direction: "write", scalar, target: place.target, place, order: place.order, split }];
}

/** In source order. */
export const orderedAccesses = perFile((file): OrderedAccess[] => {
  const runs = [...splittingContainers(file)].flatMap((container) => storeRunsIn(file, container));
  return [
    ...wideAccessesIn(file).flatMap((access) => ofCall(file, access)),
    ...assembliesIn(file).flatMap((assembly) => ofAssembly(file, assembly)),
    ...runs.flatMap((run) => splitsIn(file, run)).flatMap(ofSplit),
  ].sort((a, b) => a.node.range[0] - b.node.range[0]);
});
