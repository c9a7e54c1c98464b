import { assembliesIn, type Assembly } from "../../values/bits/assembly";
import { splitsIn } from "../../values/bits/splits";
import { nextStep } from "../../values/bits/steps";
import { splittingContainers } from "../../values/bits/store-sites";
import { storeRunsIn } from "../../values/bits/stores";
import { type Analysis, perFile } from "../../file";
import type { Order } from "../../knowledge/elements";
import type { Node } from "../../syntax/ast";
import { type ScalarAccess, wideAccessesIn } from "../../values/memory/accesses";
import { type Place, placeOfAccess } from "../../values/memory/places";

/** A read or write of several bytes in a fixed order, however it is spelt. */
export interface OrderedAccess {
  node: Node;
  direction: "read" | "write";
  place: Place;
  order: Order;
  call?: ScalarAccess;
  assembly?: Assembly;
}

function ofCall(file: Analysis, call: ScalarAccess): OrderedAccess[] {
  if (!call.order || call.flagKind === "string") return [];
  let place: Place | undefined;
  return [
    {
      node: call.call,
      direction: call.direction,
      order: call.order,
      call,
      // Most files use one order, and never need their offsets worked out.
      get place() {
        return (place ??= placeOfAccess(file, call));
      },
    },
  ];
}

function ofAssembly(file: Analysis, assembly: Assembly): OrderedAccess[] {
  const { node } = assembly;
  if (!assembly.field || nextStep(file, node) || assembly.lanes.some(({ source }) => source.place?.size !== 1))
    return [];
  const { place } = assembly.field;
  return [{ node, direction: "read", place, order: place.order, assembly }];
}

function ofSplits(file: Analysis, container: Node): OrderedAccess[] {
  return storeRunsIn(file, container)
    .flatMap((run) => splitsIn(file, run))
    .flatMap(({ field, parts: [first] }) =>
      field && first?.store.place.size === 1
        ? [{ node: first.store.node, direction: "write" as const, place: field.place, order: field.place.order }]
        : [],
    );
}

/** In source order. */
export const orderedAccesses = perFile((file): OrderedAccess[] =>
  [
    ...wideAccessesIn(file).flatMap((access) => ofCall(file, access)),
    ...assembliesIn(file).flatMap((assembly) => ofAssembly(file, assembly)),
    ...[...splittingContainers(file)].flatMap((container) => ofSplits(file, container)),
  ].sort((a, b) => a.node.range[0] - b.node.range[0]),
);
