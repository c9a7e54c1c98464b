import { type Assembly, assemblyAt } from "../bits/assembly";
import { splitsIn } from "../bits/splits";
import { nextStep } from "../bits/steps";
import { maySplit, storeRunsIn } from "../bits/stores";
import { type Analysis, perFile } from "../file";
import type { Order } from "../storage/elements";
import { nameOf, type Node } from "../syntax/ast";
import { nodeIndex } from "../syntax/node-index";
import { type ScalarAccess, scalarAccessOf } from "./accesses";
import { type Place, placeOfAccess } from "./places";

/** A read or write of several bytes in a fixed order, however it is spelt. */
export interface OrderedAccess {
  node: Node;
  direction: "read" | "write";
  place: Place;
  order: Order;
  call?: ScalarAccess;
  assembly?: Assembly;
}

function ofCall(file: Analysis, node: Node): OrderedAccess[] {
  const call = scalarAccessOf(file, node);
  if (!call?.order || call.flagKind === "string") return [];
  let place: Place | undefined;
  return [
    {
      node,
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

function ofAssembly(file: Analysis, node: Node): OrderedAccess[] {
  const assembly = assemblyAt(file, node);
  if (!assembly?.field || nextStep(file, node) || assembly.lanes.some(({ source }) => source.place?.size !== 1))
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

/** The block or list in which a right shift may be one of the stores of a split. */
function containerOfStore(shift: Node): Node | undefined {
  let node = shift;
  while (node.parent && /^(Binary|Assignment|Sequence)Expression$|^ExpressionStatement$|^TS/.test(node.parent.type))
    node = node.parent;
  const above = node.parent;
  const isWriteCall =
    above?.type === "CallExpression" &&
    above.parent.type === "ExpressionStatement" &&
    above.arguments.length <= 3 &&
    !/^(push|of)$/.test(nameOf(above.callee) ?? "");
  return isWriteCall ? above.parent.parent : above;
}

/** The blocks and lists that hold a value shifted right by whole bytes. */
const splittingContainers = perFile((file): Set<Node> => {
  const shifts = nodeIndex(file).operations.filter(
    (node) =>
      node.type === "BinaryExpression" &&
      node.operator.startsWith(">>") &&
      node.right.type === "Literal" &&
      Number(node.right.value) % 8 === 0,
  );
  return new Set(shifts.flatMap((shift) => containerOfStore(shift) ?? []));
});

/** In source order. */
export const orderedAccesses = perFile((file): OrderedAccess[] => {
  const { calls, operations } = nodeIndex(file);
  return [
    ...calls.flatMap((call) => ofCall(file, call)),
    ...operations.flatMap((operation) => ofAssembly(file, operation)),
    ...[...splittingContainers(file)].filter(maySplit).flatMap((container) => ofSplits(file, container)),
  ].sort((a, b) => a.node.range[0] - b.node.range[0]);
});
