import { countUpTo, groupBy } from "../collections";
import { type Analysis, cached, perFile } from "../file";
import { type ScalarAccess, wideAccessesIn } from "../values/memory/accesses";
import { identityOf } from "../values/memory/places";
import { contains, type Node } from "../syntax/ast";
import { functionNameAround, saysOrder } from "../syntax/names";
import { comparisonOf } from "../syntax/operations";
import { numberOf } from "../values/numbers/constants";
import { slotOf } from "../program/fields";
import { originOf } from "../program/reaching";
import { isVisibleAt } from "../program/scopes";

/** How many of the nearest other accesses are looked at, on each side. */
const MAX_NEIGHBOURS = 16;

const notBigEndianByView = perFile((file) => {
  const others = wideAccessesIn(file).filter(
    ({ order, flagKind }) => flagKind !== "string" && (order === "LE" || flagKind === "variable"),
  );
  // A class that offers both orders says so in the names of its methods.
  const unnamed = others.filter(({ call }) => !saysOrder(functionNameAround(call)));
  return groupBy(unnamed, ({ target }) => identityOf(file, target));
});

/** The nearest access to the same view that is little-endian, or whose order is a variable. */
export const orderUsedElsewhere = cached((file, access: ScalarAccess): ScalarAccess | undefined => {
  const others = notBigEndianByView(file).get(identityOf(file, access.target)) ?? [];
  if (others.length === 0 || involvesNeutralConstant(file, access)) return undefined;
  const before = countUpTo(others, access.call.range[0], ({ call }) => call.range[0]);
  const nearest = [
    ...others.slice(Math.max(0, before - MAX_NEIGHBOURS), before).reverse(),
    ...others.slice(before, before + MAX_NEIGHBOURS),
  ];
  return nearest.find((other) => other.order === "LE" || (other.flag && couldGovern(file, other, other.flag, access)));
});

/** A tag such as "RIFF" is big-endian in a format of either order, and 0 and 0xffff are the same in both. */
function involvesNeutralConstant(file: Analysis, { call, value, scalar }: ScalarAccess): boolean {
  const comparison = comparisonOf(call);
  const constant = numberOf(file, value ?? (comparison?.operator.endsWith("==") ? comparison.other : undefined));
  const digits = constant?.toString(16).padStart(scalar.size * 2, "0") ?? "";
  return /^(..)\1+$/.test(digits) || /^(20|3\d|[46][1-9a-f]|[57][\da]){4}$/.test(digits);
}

/**
 * Some formats declare their order in a mark, or embed one that does, as JPEG embeds TIFF.
 * A flag worked out from such a mark says nothing about the mark itself, or about code that cannot see the flag.
 */
function couldGovern(file: Analysis, other: ScalarAccess, flag: Node, access: ScalarAccess): boolean {
  if (contains(originOf(file, flag), access.call)) return false;
  if (isVisibleAt(file, flag, access.call)) return true;
  return slotOf(file, flag)?.kind !== "variable" && slotOf(file, other.target) === slotOf(file, access.target);
}
