// A DataView call with no flag is big-endian by default. It is a probable bug where the file shows that another order
// was meant, and gives this access no reason of its own. An order that only another file shows is missed.
import { countUpTo, groupBy } from "../collections";
import { accessesOf, numberMovedBy } from "../facts/accesses";
import { memoryOf } from "../facts/identity";
import { bytesAfter } from "../facts/places";
import { type Analysis, perFile } from "../file";
import { type ScalarAccess, wideAccessesIn } from "../graph/accessors";
import { isSame } from "../graph/equality";
import { fact } from "../graph/fact";
import { lineOf, speltName, textOf } from "../graph/names";
import { numberOf, plain } from "../graph/plain";
import { namesAround } from "../graph/sites";
import type { Access, Value } from "../graph/values";
import { flagInForce } from "../intent/flag-in-force";
import { isInOrderBranch } from "../intent/order-flags";
import { commentedOrdersOf, declaredOrderOf, findsOutFormat, hasNeutralConstant } from "../intent/order-names";
import { hasHostView, otherOrdersOn, platformBehind } from "../intent/other-orders";
import { passesForDataView } from "../intent/receivers";
import type { Order } from "../knowledge/elements";
import { mentionsOrder } from "../knowledge/hints/order";
import { dataViewMethodFor } from "../knowledge/platform/accessors";
import type { Node } from "../syntax/ast";
import type { Fixable, Hazard } from "./hazard";
import { reversedOne } from "./order-witness";

/** Every kind but "omitted" is a probable bug. */
export interface OmittedOrder extends Fixable<
  "omitted" | "mixed" | "mixedVariable" | "ignoredFlag" | "misnamed" | "platform"
> {
  access: ScalarAccess;
  /** The likelier order. */
  order: Order;
  /** The flag that the same data is handled with. */
  flag?: { node: Node; isNegated: boolean };
  /** Whether anything in the file suggests that the data is not big-endian. */
  isInDoubt: boolean;
}

type Evidence = Pick<OmittedOrder, "kind" | "flag" | "related" | "data">;

/** With this many defaults for each access in another order, the format is big-endian and that access is the exception. */
const DEFAULTS_PER_EXCEPTION = 4;

/** How many of the nearest accesses in another order are looked at on each side. */
const MAX_NEIGHBOURS = 16;

const omissionsIn = perFile((file) =>
  wideAccessesIn(file).filter((access) => access.flagKind === "omitted" && passesForDataView(access)),
);

const omissionsByMemory = perFile((file) => groupBy(omissionsIn(file), ({ memory }) => memoryOf(memory)));

export function omittedOrdersIn(file: Analysis, allowsDefault = false): OmittedOrder[] {
  return omissionsIn(file).flatMap((access) => probableBug(access) ?? (allowsDefault ? [] : plainOmission(access)));
}

function hazardAt(access: ScalarAccess, data?: Hazard["data"]) {
  const method = dataViewMethodFor(access);
  return { node: access.node, basis: access.basis, label: "order not stated", access, data: { method, ...data } };
}

function plainOmission(access: ScalarAccess): OmittedOrder {
  const isCalledLittle = commentedOrdersOf(access).includes("LE") || declaredOrderOf(access)?.order === "LE";
  const hasOtherOrder = otherOrdersOn(access).length > 0 || hasHostView(access) || platformBehind(access) !== undefined;
  const order = isCalledLittle ? "LE" : "BE";
  return { ...hazardAt(access), kind: "omitted", order, isInDoubt: isCalledLittle || hasOtherOrder };
}

/** For an omitted flag: the evidence that another order was meant. */
export const probableBug = fact<ScalarAccess, OmittedOrder | undefined>(undefined, (access) => {
  const found = againstItsName(access) ?? againstSameData(access) ?? againstFlag(access) ?? againstPlatform(access);
  if (!found || isMeantToBeBig(access)) return undefined;
  const witness = reversedOne(access.scalar, access.direction, "LE");
  return { ...found, ...hazardAt(access, found.data), label: "order conflict", order: "LE", isInDoubt: true, witness };
});

function isMeantToBeBig(access: ScalarAccess): boolean {
  if (hasNeutralConstant(access) || findsOutFormat(access)) return true;
  if (isInOrderBranch(access.at) || isSwappedInPlace(access)) return true;
  return declaredOrderOf(access)?.order === "BE" || commentedOrdersOf(access).join() === "BE";
}

/** `view.setFloat32(at, view.getFloat32(at), true)`, or the other way round. */
export function isSwappedInPlace(access: Access): boolean {
  const isPartner = (other: Access): boolean =>
    other.order !== access.order &&
    bytesAfter(other, access) === 0 &&
    isSame(numberMovedBy(other), numberMovedBy(access));
  return nearest(accessesOf(access.at.body), access).some(isPartner);
}

/** Those before an access come first. */
function nearest(others: readonly Access[], { id }: Access): Access[] {
  const before = countUpTo(others, id, (other) => other.id);
  const earlier = others.slice(Math.max(0, before - MAX_NEIGHBOURS), before);
  return [...earlier.reverse(), ...others.slice(before, before + MAX_NEIGHBOURS)];
}

function againstItsName(access: Access): Evidence | undefined {
  const declared = declaredOrderOf(access);
  return declared?.order === "LE" ? { kind: "misnamed", data: { name: declared.name } } : undefined;
}

function againstPlatform(access: Access): Evidence | undefined {
  const platform = platformBehind(access);
  return platform && { kind: "platform", data: { platform } };
}

function againstSameData(access: ScalarAccess): Evidence | undefined {
  const others = otherOrdersOn(access);
  // An access in `int16LE()` of a class that offers both orders says nothing of its neighbours.
  const telling = nearest(others, access).filter((other) => !mentionsOrder(namesAround(other).at(-1)));
  const other = telling.find(({ order }) => order === "LE");
  if (!other) return againstFlag(access) ?? againstVariableOrder(telling);
  const defaults = omissionsByMemory(access.at.body.file).get(memoryOf(access.memory)) ?? [];
  if (defaults.length > DEFAULTS_PER_EXCEPTION * others.length || opensMixedRecord(access, defaults, others))
    return undefined;
  const related = [{ node: other.node, role: "The same data is little-endian here." }];
  return { kind: "mixed", related, data: { line: lineOf(other) } };
}

/** A format that mixes orders, as a shapefile does, opens a record with its magic number or its big-endian fields. */
function opensMixedRecord(access: Access, defaults: readonly Access[], others: readonly Access[]): boolean {
  const isBeside = (other: Access): boolean => other !== access && other.at.body === access.at.body;
  const first = others.find(isBeside);
  if (!first || first.id < access.id) return false;
  return (numberOf(access.position) === 0 && (numberOf(access.written) ?? 0) > 0xff) || defaults.some(isBeside);
}

/**
 * Some formats declare their order in a mark, or embed one that does, as JPEG embeds TIFF. A flag that a function works
 * out for itself says nothing about the reads before it, or about code that cannot see it.
 */
function againstVariableOrder(others: readonly Access[]): Evidence | undefined {
  const isGiven = (flag: Value): boolean => flag.kind === "input" && (flag.object ?? flag.parameter) !== undefined;
  const other = others.find(({ isLittle }) => isLittle && isGiven(plain(isLittle)));
  if (!other?.isLittle) return undefined;
  const related = [{ node: other.node, role: "The same data is given a flag here." }];
  return { kind: "mixedVariable", related, data: { line: lineOf(other), flag: textOf(other.isLittle) } };
}

function againstFlag(access: ScalarAccess): Evidence | undefined {
  const { node, whenTrue } = flagInForce(access.made) ?? {};
  if (!node || !whenTrue) return undefined;
  return {
    kind: "ignoredFlag",
    related: [{ node, role: "This flag gives the order." }],
    flag: { node, isNegated: whenTrue === "BE" },
    data: { flag: speltName(node) ?? textOf(access, node) },
  };
}
