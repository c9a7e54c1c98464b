// A call has a fixed order, on data whose order a flag decides. It is missed where such calls outnumber the uses of the
// flag, since the format then has a part that is fixed and a part that is not.
import { groupBy, isDefined } from "../collections";
import { accessAt } from "../facts/accesses";
import type { Analysis } from "../file";
import { accessOf, wideAccessesIn } from "../graph/accessors";
import { speltName, textOf } from "../graph/names";
import { constantOf } from "../graph/plain";
import type { Call } from "../graph/values";
import { dataOf, type FlagInForce, flagInForce } from "../intent/flag-in-force";
import { bodiesWithFlags, flagKeyOf, flagParameterOf, isInOrderBranch } from "../intent/order-flags";
import { hasNeutralConstant, hasOrderComment, isNamedForOrder, isTag } from "../intent/order-names";
import { opposite, ORDER_NAMES } from "../knowledge/elements";
import { mentionsOrder, saysTag } from "../knowledge/hints/order";
import type { Call as CallNode, Node } from "../syntax/ast";
import type { Hazard } from "./hazard";
import { isSwappedInPlace } from "./omitted-order";
import { reversedOne } from "./order-witness";

export interface UnpassedFlag extends Hazard<"fixedFlag" | "missingFlag" | "fixedHelper"> {
  node: CallNode;
  /** The position of the call's own flag, where it takes one. */
  index: number | undefined;
  /** What to pass there. Absent where it is not known which way round the two flags are. */
  flag?: { node: Node; isNegated: boolean };
}

interface FixedCall extends FlagInForce {
  call: Call;
}

/** A flag that an object keeps must be used this often before one call without it is suspect. */
const MIN_USES_OF_FIELD = 2;

export function unpassedFlagsIn(file: Analysis): UnpassedFlag[] {
  const near = bodiesWithFlags(file).flatMap(({ calls }) => calls);
  const calls = new Set(near.length > 0 ? [...wideAccessesIn(file).map(({ made }) => made), ...near] : []);
  const fixed = [...calls].filter(hasFixedOrder).map(againstFlag).filter(isDefined);
  return [...groupBy(fixed, ({ flag }) => flagKeyOf(flag)).values()]
    .flatMap((ofFlag) => [...groupBy(ofFlag, ({ call }) => dataOf(call) ?? call).values()])
    .flatMap((group) => group.filter((each) => isException(each, group.length)))
    .map(describe);
}

function hasFixedOrder(call: Call): boolean {
  const access = accessOf(call);
  // A DataView call with no flag at all is `explicit-byte-order`'s.
  if (access) return access.flagKind === "constant";
  const parameter = flagParameterOf(call);
  if (!parameter) return !mentionsOrder(call.name) && !saysTag(call.name) && accessAt(call)?.order !== undefined;
  const argument = call.args[parameter.index];
  return argument ? constantOf(argument) !== undefined : !parameter.hasOwnDefault;
}

function againstFlag(call: Call): FixedCall | undefined {
  const inForce = flagInForce(call);
  return inForce && !isFixedOnPurpose(call) ? { ...inForce, call } : undefined;
}

function isFixedOnPurpose(call: Call): boolean {
  const access = accessAt(call);
  if (access && (hasNeutralConstant(access) || isSwappedInPlace(access))) return true;
  const moving = access ?? { node: call.node, at: call.at, direction: "read", written: undefined };
  return isTag(moving) || isNamedForOrder(moving) || isInOrderBranch(call.at) || hasOrderComment(call);
}

function isException({ call, flag, uses }: FixedCall, fixedCount: number): boolean {
  const isOnlyKept = flag.kind === "input" && flag.object && uses.every(({ at }) => at.body !== call.at.body);
  if (isOnlyKept) return fixedCount === 1 && uses.length >= MIN_USES_OF_FIELD;
  return uses.length === 0 || fixedCount <= uses.length;
}

function describe({ call, flag, site, node, whenTrue }: FixedCall): UnpassedFlag {
  const { order, scalar, direction } = accessAt(call) ?? {};
  const meant = order && opposite(order);
  const example = meant && scalar && direction && reversedOne(scalar, direction, meant);
  const taken = flagParameterOf(call)?.whenTrue;
  return {
    kind: site.argument ? "fixedFlag" : site.index === undefined ? "fixedHelper" : "missingFlag",
    node: site.node,
    label: "order conflict",
    related: [{ node, role: "This flag gives the order." }],
    witness: example ? ` With ${ORDER_NAMES[meant]} data, ${example}.` : "",
    data: {
      flag: flag.kind === "input" && flag.parameter ? (speltName(node) ?? "") : textOf(call, node),
      callee: site.name || "The call",
      constant: site.argument ? textOf(call, site.argument) : "",
      order: order ? ORDER_NAMES[order] : "",
    },
    index: site.index,
    flag: (taken === undefined) === (whenTrue === undefined) ? { node, isNegated: taken !== whenTrue } : undefined,
  };
}
