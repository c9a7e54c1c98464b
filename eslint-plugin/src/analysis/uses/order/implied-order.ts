import { isDefined, neighbours } from "../../collections";
import { type Analysis, perFile } from "../../file";
import { type Order, scalar } from "../../knowledge/elements";
import { saysLast } from "../../knowledge/hints/order";
import { contains, type FunctionNode, nameOf } from "../../syntax/ast";
import { between, nodeIndex } from "../../syntax/node-index";
import { spellingOf } from "../../syntax/text";
import { assembliesIn, type Assembly } from "../../values/bits/assembly";
import { isData, type Lane } from "../../values/bits/lanes";
import { isWholeSource } from "../../values/bits/packing";
import { nextStep } from "../../values/bits/steps";
import { bytesAfter } from "../../values/memory/places";
import { helperAccessOf } from "../../values/summaries/accesses";
import { type OrderedAccess, orderedAccesses } from "./ordered";

/** An access that has an order, though perhaps no known place. */
export type ImpliedOrder = Omit<OrderedAccess, "place" | "target"> & {
  /** Set where `order` is that of some words, whatever the order of their own bytes. */
  isOfWords?: boolean;
};

/** Everything in a function that reads or writes in a fixed order, its calls of helpers included. */
export function ordersIn(file: Analysis, fn: FunctionNode): ImpliedOrder[] {
  const direct = [...orderedAccesses(file), ...joinsInOrder(file)].filter(({ node }) => contains(fn, node));
  const helpers = between(nodeIndex(file).calls, ...fn.range).flatMap((call): ImpliedOrder[] => {
    const access = helperAccessOf(file, call);
    return access?.order
      ? [{ node: call, direction: access.direction, scalar: access.scalar, order: access.order }]
      : [];
  });
  return [...direct, ...helpers];
}

/** The joins of whole parts that make no plain field: those of words, of a reader's bytes, or of an open loop. */
const joinsInOrder = perFile((file): ImpliedOrder[] =>
  assembliesIn(file)
    .filter(
      ({ field, lanes, isTiled }) => !field && isTiled && lanes.every((lane) => isData(lane) && isWholeSource(lane)),
    )
    .map((assembly) => joinInOrder(file, assembly))
    .filter(isDefined),
);

function joinInOrder(file: Analysis, assembly: Assembly): ImpliedOrder | undefined {
  const { node, lanes, width } = assembly;
  const [order, ...others] = neighbours(lanes).map(([low, high]) => orderOf(file, low, high));
  if (!order || others.some((other) => other !== order) || width % 8 !== 0 || nextStep(file, node)) return undefined;
  const isOfWords = lanes.some((lane) => lane.width > 8);
  return { node, direction: "read", scalar: scalar("uint", width / 8), order, assembly, isOfWords };
}

function orderOf(file: Analysis, { source: low }: Lane, { source: high }: Lane): Order | undefined {
  if (low.place && high.place) {
    const gap = bytesAfter(high.place, low.place);
    if (gap !== undefined) return gap === low.place.size ? "LE" : gap === -high.place.size ? "BE" : undefined;
  }
  // The same call, made twice, gives what comes next in its stream.
  if (low.node.type !== "CallExpression" || spellingOf(file, low.node) !== spellingOf(file, high.node))
    return undefined;
  if (low.node.arguments.length > 0 || saysLast(nameOf(low.node.callee))) return undefined;
  const turn = (high.pass ?? 0) - (low.pass ?? 0) || high.node.range[0] - low.node.range[0];
  return turn > 0 ? "LE" : "BE";
}
