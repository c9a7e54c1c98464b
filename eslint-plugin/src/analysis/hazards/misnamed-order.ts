import { groupBy } from "../collections";
import { type Analysis, perFile } from "../file";
import { ORDER_NAMES } from "../knowledge/elements";
import { saysOneNumber, saysSwap } from "../knowledge/hints/order";
import { type FunctionNode, nameOf } from "../syntax/ast";
import { givenName, namedFunctionAround } from "../syntax/names";
import { between, nodeIndex } from "../syntax/node-index";
import { isInOrderBranch, isTag } from "../uses/order/chosen-order";
import { declaredOrder, opposite } from "../uses/order/named-order";
import { type OrderedAccess, orderedAccesses, reversedWordsIn } from "../uses/order/ordered";
import type { Hazard } from "./hazard";
import { reversedOne } from "./order-witness";

/** An access in the opposite order to the one that its function is named for. */
export interface MisnamedOrder extends Hazard<"misnamed"> {
  access: OrderedAccess;
}

export const misnamedOrdersIn = perFile((file): MisnamedOrder[] => {
  const accesses = [...orderedAccesses(file), ...reversedWordsIn(file)];
  return [...groupBy(accesses, ({ node }) => namedFunctionAround(node))].flatMap(([fn, group]) => {
    const contrary = group.filter(({ node, direction, order }) => declaredOrder(node, direction) === opposite(order));
    if (contrary.length === 0 || !isMeantToAgree(file, fn, group, contrary)) return [];
    return contrary.filter((access) => !isExcused(file, access)).map((access) => describe(fn, access));
  });
});

function isMeantToAgree(file: Analysis, fn: FunctionNode, all: OrderedAccess[], contrary: OrderedAccess[]): boolean {
  const name = givenName(fn);
  const calls = between(nodeIndex(file).calls, ...fn.range);
  if (saysSwap(name) || calls.some(({ callee }) => saysSwap(nameOf(callee)))) return false;
  // A function that both reads and writes converts, and a record may have a field with an order of its own.
  if (new Set(all.map(({ direction }) => direction)).size > 1) return false;
  return contrary.length === all.length || saysOneNumber(name);
}

function isExcused(file: Analysis, { node, call }: OrderedAccess): boolean {
  // An omitted flag in a function that is named little-endian is `explicit-byte-order`'s.
  return call?.flagKind === "omitted" || isInOrderBranch(file, node) || isTag(file, node);
}

function describe(fn: FunctionNode, access: OrderedAccess): MisnamedOrder {
  const order = opposite(access.order);
  return {
    kind: "misnamed",
    node: access.node,
    basis: "proof",
    label: "order conflict",
    witness: access.isOfWords ? "its two halves change places" : reversedOne(access.scalar, access.direction, order),
    data: { name: givenName(fn) ?? "", order: ORDER_NAMES[access.order], otherOrder: ORDER_NAMES[order] },
    access,
  };
}
