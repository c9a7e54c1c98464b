import type { Analysis } from "../analysis/file";
import type { TruncatedWrite } from "../analysis/hazards/truncated-write";
import { bitLength } from "../analysis/integers/integer";
import type { Order, Scalar } from "../analysis/knowledge/elements";
import { type Accessor, BUFFER_METHODS, DATA_VIEW_METHODS } from "../analysis/knowledge/platform/accessors";
import { hexOf } from "../analysis/numerals";
import { nameOf, unwrap } from "../analysis/syntax/ast";
import { shiftOf } from "../analysis/syntax/operations";
import { type ScalarAccess, wideAccessesIn } from "../analysis/graph/accessors";
import { type Edit, endOfArguments, insertAt, replace, type Rewrite, surround } from "./edits";
import { appendOperator, withOperator } from "./operands";
import type { Remedies, Suggestion } from "./proof";

type Remedy = "useMethod" | "shiftDown" | "keepLowBits" | "clamp";

/** A writer that throws may be there as a range check, so none of these is an autofix. */
export function truncatedWriteRemedies(file: Analysis, hazard: TruncatedWrite): Remedies<Remedy> {
  const { access, scalar } = hazard.write;
  if (hazard.kind === "nothingKept") return { suggest: shiftedDown(file, hazard) };
  if (hazard.kind === "complement") return { suggest: lowBits(file, hazard) };
  if (hazard.kind === "pastPeak") return { suggest: [clamped(hazard)] };
  if (hazard.kind !== "wrongSign") return { suggest: [...widerWrites(file, hazard), ...lowBits(file, hazard)] };
  const other = access && withMethod(access, { ...scalar, kind: scalar.kind === "int" ? "uint" : "int" }, access.order);
  return { suggest: other ? [{ messageId: "useMethod", data: { name: other.name }, fix: other.rewrite }] : [] };
}

/** The same call with the method for another type. */
function withMethod(
  access: ScalarAccess,
  wanted: Scalar,
  order: Order | undefined,
): { name: string; rewrite: Rewrite } | undefined {
  const callee = unwrap(access.call.callee);
  if (access.api === "runtime" || callee.type !== "MemberExpression" || callee.computed) return undefined;
  const methods = access.api === "Buffer" ? BUFFER_METHODS : DATA_VIEW_METHODS;
  const isAnyWidth = methods.get(nameOf(callee) ?? "")?.size === undefined;
  if (isAnyWidth && wanted.size !== access.scalar.size) return undefined;
  const matches = ({ direction, kind, size, isBigInt, order: own }: Accessor): boolean =>
    direction === "write" &&
    kind === wanted.kind &&
    isBigInt === wanted.isBigInt &&
    size === (isAnyWidth ? undefined : wanted.size) &&
    (own ?? order) === order;
  const name = [...methods].findLast(([, accessor]) => matches(accessor))?.[0];
  return name === undefined ? undefined : { name, rewrite: () => [replace(callee.property, name)] };
}

/** A wider field may run into the next one, which only the format can tell. */
function widerWrites(file: Analysis, { write: { access, scalar }, example }: TruncatedWrite): Suggestion<Remedy>[] {
  const kind = example < 0n ? "int" : scalar.kind;
  const cut = kind === "int" ? BigInt.asIntN.bind(BigInt) : BigInt.asUintN.bind(BigInt);
  const size = [2, 4].find((each) => each > scalar.size && cut(each * 8, example) === example);
  if (!access || size === undefined) return [];
  const orders = scalar.size > 1 ? [access.order] : likelyOrders(file);
  return orders.flatMap((order) => {
    const wider = withMethod(access, { ...scalar, kind, size }, order);
    if (!wider) return [];
    const flag = access.api === "DataView" && scalar.size === 1 ? String(order === "LE") : undefined;
    const hasStrayFlag = access.call.arguments.length > 2;
    const added = flag === undefined || hasStrayFlag ? [] : [insertAt(endOfArguments(file, access.call), `, ${flag}`)];
    const name = added.length > 0 ? `${wider.name}(…, ${String(flag)})` : wider.name;
    const fix: Rewrite = (helper) => [...wider.rewrite(helper), ...added];
    return hasStrayFlag && flag === "false" ? [] : [{ messageId: "useMethod" as const, data: { name }, fix }];
  });
}

function likelyOrders(file: Analysis): Order[] {
  const count = (order: Order): number => wideAccessesIn(file).filter((access) => access.order === order).length;
  return count("BE") > count("LE") ? ["BE", "LE"] : ["LE", "BE"];
}

function clamped({ write: { valueNode: value }, example }: TruncatedWrite): Suggestion<Remedy> {
  const limit = Number(example) - 1;
  return { messageId: "clamp", data: { limit }, fix: () => surround(value, "Math.min(", `, ${limit})`) };
}

function shiftedDown(file: Analysis, { write: { valueNode: value }, example }: TruncatedWrite): Suggestion<Remedy>[] {
  const count = bitLength(Number(example)) - 1;
  const shift = shiftOf(unwrap(value));
  const fix = (): Edit[] =>
    shift ? [withOperator(file, shift.left, ">>")] : appendOperator(file, value, `>> ${count}`);
  return shift?.node.type === "AssignmentExpression" ? [] : [{ messageId: "shiftDown", data: { count }, fix }];
}

function lowBits(
  file: Analysis,
  { write: { valueNode: value, scalar, throws } }: TruncatedWrite,
): Suggestion<Remedy>[] {
  if (scalar.size > 4 || (throws && scalar.kind === "int")) return [];
  const conversion = scalar.size === 4 ? ">>> 0" : `& ${hexOf(2 ** (scalar.size * 8) - 1)}`;
  return [{ messageId: "keepLowBits", data: { conversion }, fix: () => appendOperator(file, value, conversion) }];
}
