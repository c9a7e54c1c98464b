import { groupBy } from "../collections";
import { type Analysis, cached, perFile } from "../file";
import type { Order } from "../knowledge/elements";
import { dataViewMethodFor } from "../knowledge/platform/accessors";
import { functionNameAround } from "../syntax/names";
import { quoted } from "../syntax/quoted";
import { findsOutFormat, hasNeutralConstant, isInOrderBranch } from "../uses/order/chosen-order";
import { flagInForce } from "../uses/order/flag-in-force";
import { declaredOrder, isCommentedAs } from "../uses/order/named-order";
import { nearestOtherOrder, otherOrdersOn } from "../uses/order/other-orders";
import { platformBehind } from "../uses/order/platform-memory";
import { passesForDataView } from "../uses/order/receivers";
import { type ScalarAccess, scalarAccessOf, wideAccessesIn } from "../graph/accessors";
import { bytesAfter, placeOfAccess } from "../values/memory/places";
import { memoryOf } from "../values/memory/views";
import { numberOf } from "../values/numbers/constants";
import { bodyOf, consumerOf, nameOf, type Node, unwrap } from "../syntax/ast";
import type { Hazard } from "./hazard";
import { reversedOne } from "./order-witness";

/** A DataView call that is big-endian only by default. Every kind but "omitted" is a probable bug. */
export interface OmittedOrder extends Hazard<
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

/** With this many defaults for each access in another order, the format is big-endian and that access is the exception. */
const DEFAULTS_PER_EXCEPTION = 4;

const omissionsIn = perFile((file) =>
  wideAccessesIn(file).filter(({ flagKind, target }) => flagKind === "omitted" && passesForDataView(file, target)),
);

const omissionsByMemory = perFile((file) => groupBy(omissionsIn(file), ({ target }) => memoryOf(file, target)));

export function omittedOrdersIn(file: Analysis, allowsDefault = false): OmittedOrder[] {
  return omissionsIn(file).flatMap(
    (access) => probableBug(file, access) ?? (allowsDefault ? [] : plainOmission(file, access)),
  );
}

function hazardAt(access: ScalarAccess, data?: Hazard["data"]) {
  const method = dataViewMethodFor(access);
  return { node: access.call, basis: access.basis, label: "order not stated", access, data: { method, ...data } };
}

function plainOmission(file: Analysis, access: ScalarAccess): OmittedOrder {
  const isCalledLittle =
    isCommentedAs(file, access.call, "LE") || declaredOrder(access.call, access.direction) === "LE";
  const isInDoubt =
    isCalledLittle || otherOrdersOn(file, access).length > 0 || platformBehind(file, access) !== undefined;
  return { ...hazardAt(access), kind: "omitted", order: isCalledLittle ? "LE" : "BE", isInDoubt };
}

/** For an omitted flag: the evidence that another order was meant. */
export const probableBug = cached((file, access: ScalarAccess): OmittedOrder | undefined => {
  const found =
    againstItsName(access) ??
    againstSameData(file, access) ??
    againstParameter(file, access) ??
    againstPlatform(file, access);
  if (!found || isMeantToBeBig(file, access)) return undefined;
  const witness = reversedOne(access.scalar, access.direction, "LE");
  return { ...found, ...hazardAt(access, found.data), label: "order conflict", order: "LE", isInDoubt: true, witness };
});

type Evidence = Pick<OmittedOrder, "kind" | "flag" | "related" | "data">;

function isMeantToBeBig(file: Analysis, access: ScalarAccess): boolean {
  const { call, direction } = access;
  if (hasNeutralConstant(file, access) || isInOrderBranch(file, call) || findsOutFormat(file, call)) return true;
  if (isSwappedInPlace(file, access)) return true;
  return (
    declaredOrder(call, direction) === "BE" || (isCommentedAs(file, call, "BE") && !isCommentedAs(file, call, "LE"))
  );
}

/** `view.setFloat32(at, view.getFloat32(at), true)`, or the other way round. */
function isSwappedInPlace(file: Analysis, access: ScalarAccess): boolean {
  const partner = scalarAccessOf(file, access.value ? unwrap(access.value) : consumerOf(access.call));
  if (!partner || partner.flagKind === "omitted" || partner.direction === access.direction) return false;
  return bytesAfter(placeOfAccess(file, partner), placeOfAccess(file, access)) === 0;
}

function againstItsName({ call, direction }: ScalarAccess): Evidence | undefined {
  if (declaredOrder(call, direction) !== "LE") return undefined;
  return { kind: "misnamed", data: { name: functionNameAround(call) ?? "" } };
}

function againstPlatform(file: Analysis, access: ScalarAccess): Evidence | undefined {
  const platform = platformBehind(file, access);
  return platform && { kind: "platform", data: { platform } };
}

function againstSameData(file: Analysis, access: ScalarAccess): Evidence | undefined {
  const other = nearestOtherOrder(file, access);
  if (!other) return undefined;
  const { node, flag } = other;
  const line = node.loc.start.line;
  if (flag) {
    const related = [{ node, role: "The same data is given a flag here." }];
    return {
      kind: "mixedVariable",
      related,
      flag: { node: flag, isNegated: false },
      data: { line, flag: quoted(file, flag) },
    };
  }
  const defaults = omissionsByMemory(file).get(memoryOf(file, access.target))?.length ?? 0;
  if (defaults > DEFAULTS_PER_EXCEPTION * otherOrdersOn(file, access).length) return undefined;
  if (opensMixedRecord(file, access, defaults)) return undefined;
  return { kind: "mixed", related: [{ node, role: "The same data is little-endian here." }], data: { line } };
}

/** A format that mixes orders, as a shapefile does, opens a record with its magic number or its big-endian fields. */
function opensMixedRecord(file: Analysis, access: ScalarAccess, defaults: number): boolean {
  const { call, offset, value } = access;
  const beside = otherOrdersOn(file, access).filter(({ node }) => bodyOf(node) === bodyOf(call));
  if (beside.length === 0 || beside.some(({ node }) => node.range[0] <= call.range[0])) return false;
  const isMagic = numberOf(file, offset) === 0 && (numberOf(file, value) ?? 0) > 0xff;
  const isInCompany = (other: ScalarAccess): boolean => other !== access && bodyOf(other.call) === bodyOf(call);
  const company = defaults > 1 ? omissionsByMemory(file).get(memoryOf(file, access.target)) : undefined;
  return isMagic || company?.some(isInCompany) === true;
}

function againstParameter(file: Analysis, { call }: ScalarAccess): Evidence | undefined {
  const inForce = flagInForce(file, call);
  if (!inForce?.flag.whenTrue) return undefined;
  const { read, flag } = inForce;
  return {
    kind: "ignoredFlag",
    related: [{ node: read, role: "This flag gives the order." }],
    flag: { node: read, isNegated: flag.whenTrue === "BE" },
    data: { flag: nameOf(read) ?? quoted(file, read) },
  };
}
