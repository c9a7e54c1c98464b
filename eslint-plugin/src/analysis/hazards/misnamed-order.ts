// An access in the opposite order to the one that its function, or its `case`, is named for. A function that swaps, or
// that both reads and writes, may start from the other order, and is left alone.
import { groupBy } from "../collections";
import { accessesOf, numberMovedBy } from "../facts/accesses";
import { stages } from "../facts/helper-accesses";
import type { Analysis } from "../file";
import { scalarAccessOf } from "../graph/accessors";
import { bodyOfFunction } from "../graph/bodies";
import { stepsOn } from "../graph/match";
import { functionsNamed } from "../graph/search";
import type { Body } from "../graph/values";
import { labelledAccessesIn } from "../intent/labels";
import { isInOrderBranch } from "../intent/order-flags";
import { declaredOrderOf, isTag, orderNamedBy } from "../intent/order-names";
import { opposite, ORDER_NAMES } from "../knowledge/elements";
import { saysOneNumber, saysSwap } from "../knowledge/hints/order";
import type { Hazard } from "./hazard";
import { isOrdered, type Ordered } from "./inconsistent-order";
import { reversedOne } from "./order-witness";

export interface MisnamedOrder extends Hazard<"misnamed"> {
  access: Ordered;
}

export function misnamedOrdersIn(file: Analysis): MisnamedOrder[] {
  const named = functionsNamed(file, (name) => orderNamedBy(name) !== undefined);
  const labelled = labelledAccessesIn(file).flatMap(({ label, declared, access }) =>
    isOrdered(access) && declared.order === opposite(access.order) && !isOmitted(access) ? describe(label, access) : [],
  );
  return [...[...new Set(named.map(({ fn }) => bodyOfFunction(file, fn)))].flatMap(againstNames), ...labelled];
}

function againstNames(body: Body): MisnamedOrder[] {
  const all = accessesOf(body).filter(isOrdered);
  if (body.calls.some(({ name }) => saysSwap(name))) return [];
  return [...groupBy(all, (access) => declaredOrderOf(access)?.name)].flatMap(([name, accesses]) => {
    const contrary = accesses.filter(({ order }) => order !== orderNamedBy(name));
    if (saysSwap(name) || new Set(all.map(({ direction }) => direction)).size > 1) return [];
    // A record may have a field with an order of its own.
    if (contrary.length < accesses.length && !saysOneNumber(name)) return [];
    return contrary.filter((access) => !isExcused(access)).map((access) => describe(name, access));
  });
}

/** An omitted flag is `explicit-byte-order`'s. */
function isOmitted({ node, at }: Ordered): boolean {
  return scalarAccessOf(at.body.file, node)?.flagKind === "omitted";
}

function isExcused(access: Ordered): boolean {
  return isOmitted(access) || isInOrderBranch(access.at) || isTag(access) || isMovedByHand(access);
}

/** Bytes that pass through the program's own memory, or a word that is then shifted down, are put in order elsewhere. */
function isMovedByHand(access: Ordered): boolean {
  if (access.storage.allocation && accessesOf(access.at.body).some((other) => stages(other, access))) return true;
  const steps = access.written ? [] : stepsOn(numberMovedBy(access));
  return steps.some(({ operator, amount }) => operator.startsWith(">>") && amount !== 0);
}

function describe(name: string, access: Ordered): MisnamedOrder {
  const meant = opposite(access.order);
  return {
    kind: "misnamed",
    node: access.node,
    label: "order conflict",
    witness: reversedOne(access.scalar, access.direction, meant),
    data: { name, order: ORDER_NAMES[access.order], otherOrder: ORDER_NAMES[meant] },
    access,
  };
}
