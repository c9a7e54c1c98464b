import type { Analysis } from "../file";
import { ORDER_NAMES } from "../knowledge/elements";
import { saysOneNumber, saysSwap } from "../knowledge/hints/order";
import { labelledAccessesIn } from "../layout/labelled-accesses";
import { slotHolding } from "../program/functions";
import { type FunctionNode, nameOf, type Node } from "../syntax/ast";
import { givenName, namedFunctionAround } from "../syntax/names";
import { between, nodeIndex } from "../syntax/node-index";
import { operationOn } from "../syntax/operations";
import { isInOrderBranch, isTag } from "../uses/order/chosen-order";
import { type ImpliedOrder, ordersIn } from "../uses/order/implied-order";
import { declaredOrder, functionsNamedForOrder, opposite } from "../uses/order/named-order";
import { isStaged } from "../values/memory/staging";
import { numberOf } from "../values/numbers/constants";
import type { Hazard } from "./hazard";
import { reversedOne } from "./order-witness";

/** An access in the opposite order to the one that its function is named for. */
export interface MisnamedOrder extends Hazard<"misnamed"> {
  access: ImpliedOrder;
}

/** Only this many reads of a variable are looked at. */
const MAX_READS = 16;

export function misnamedOrdersIn(file: Analysis): MisnamedOrder[] {
  return [...inNamedFunctions(file), ...underLabels(file)];
}

/** As under `case "uint16le":`. */
function underLabels(file: Analysis): MisnamedOrder[] {
  return labelledAccessesIn(file).flatMap(({ label, declared, access }) => {
    const { call: node, direction, scalar, order, flagKind } = access;
    const isContrary = order !== undefined && declared.order === opposite(order) && flagKind !== "omitted";
    return isContrary ? [describe(label, { node, direction, scalar, order, call: access })] : [];
  });
}

function inNamedFunctions(file: Analysis): MisnamedOrder[] {
  return functionsNamedForOrder(file).flatMap((fn) => {
    const all = ordersIn(file, fn).filter(({ node }) => namedFunctionAround(node) === fn);
    const contrary = all.filter(({ node, direction, order }) => declaredOrder(node, direction) === opposite(order));
    if (contrary.length === 0 || converts(file, fn, all)) return [];
    // A record may have a field with an order of its own.
    if (contrary.length < all.length && !saysOneNumber(givenName(fn))) return [];
    return contrary.filter((access) => !isExcused(file, access)).map((access) => describe(givenName(fn) ?? "", access));
  });
}

/** A function that swaps, or both reads and writes, may start from the other order. */
function converts(file: Analysis, fn: FunctionNode, accesses: ImpliedOrder[]): boolean {
  if (new Set(accesses.map(({ direction }) => direction)).size > 1 || saysSwap(givenName(fn))) return true;
  return between(nodeIndex(file).calls, ...fn.range).some(({ callee }) => saysSwap(nameOf(callee)));
}

function isExcused(file: Analysis, { node, call }: ImpliedOrder): boolean {
  if (call && isStaged(file, { ...call, node })) return true;
  // An omitted flag in a function that is named little-endian is `explicit-byte-order`'s.
  return (
    call?.flagKind === "omitted" || isInOrderBranch(file, node) || isTag(file, node) || isSwappedByHand(file, node)
  );
}

/** A word that is then shifted down has its bytes moved about. */
function isSwappedByHand(file: Analysis, read: Node): boolean {
  const uses = slotHolding(file, read)?.reads.slice(0, MAX_READS) ?? [read];
  return uses.some(
    (use) => operationOn(use)?.operator.startsWith(">>") && numberOf(file, operationOn(use)?.other) !== 0,
  );
}

function describe(name: string, access: ImpliedOrder): MisnamedOrder {
  const meant = opposite(access.order);
  return {
    kind: "misnamed",
    node: access.node,
    basis: "proof",
    label: "order conflict",
    witness: access.isOfWords ? "its halves change places" : reversedOne(access.scalar, access.direction, meant),
    data: { name, order: ORDER_NAMES[access.order], otherOrder: ORDER_NAMES[meant] },
    access,
  };
}
