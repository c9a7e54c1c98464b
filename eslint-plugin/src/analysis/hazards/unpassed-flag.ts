import { groupBy, isDefined } from "../collections";
import type { Analysis } from "../file";
import { ORDER_NAMES } from "../knowledge/elements";
import { mentionsOrder, saysTag } from "../knowledge/hints/order";
import { bodyOf, type Call, contains, nameOf, type Node } from "../syntax/ast";
import { between, nodeIndex } from "../syntax/node-index";
import { quoted } from "../syntax/quoted";
import { choosesItsOrder, hasNeutralConstant, isTag } from "../uses/order/chosen-order";
import { dataOf, type FlagInForce, flagInForce } from "../uses/order/flag-in-force";
import { type FlagParameter, flagParameterOf, flagsByFunction, flagsIn } from "../uses/order/flags";
import { hasOrderComment, opposite } from "../uses/order/named-order";
import { scalarAccessOf, wideAccessesIn } from "../graph/accessors";
import { constantOf } from "../values/numbers/constants";
import { helperAccessOf } from "../values/summaries/accesses";
import type { Hazard } from "./hazard";
import { reversedOne } from "./order-witness";

/** A call whose order is fixed, on data whose order a flag decides. */
export interface UnpassedFlag extends Hazard<"fixedFlag" | "missingFlag" | "fixedHelper"> {
  node: Call;
  /** The position of the call's own flag, where it takes one. */
  index: number | undefined;
  /** What to pass there. Absent where it is not known which way round the two flags are. */
  flag?: { node: Node; isNegated: boolean };
}

interface FixedCall {
  call: Call;
  parameter?: FlagParameter;
  inForce: FlagInForce;
}

/** A flag that an object keeps must be used this often before one call without it is suspect. */
const MIN_USES_OF_FIELD = 2;

export function unpassedFlagsIn(file: Analysis): UnpassedFlag[] {
  if (flagsIn(file).length === 0) return [];
  const fixed = callsNearFlags(file)
    .map((call) => fixedCall(file, call))
    .filter(isDefined);
  const byFlag = [...groupBy(fixed, ({ inForce }) => inForce.flag).values()];
  return byFlag
    .flatMap((group) => [...groupBy(group, ({ call }) => dataOf(file, call) ?? call).values()])
    .flatMap((group) => group.filter((each) => isException(each, group.length)))
    .map((each) => describe(file, each));
}

/** Other calls are not asked about, since that may take reading an import. */
function callsNearFlags(file: Analysis): Call[] {
  const users = flagsIn(file).flatMap(({ uses }) => uses.map(({ node }) => bodyOf(node)));
  const bodies = new Set([...flagsByFunction(file).keys(), ...users]);
  const calls = [...bodies].flatMap((body) => between(nodeIndex(file).calls, ...body.range));
  return [...new Set([...wideAccessesIn(file).map(({ call }) => call), ...calls])];
}

function fixedCall(file: Analysis, call: Call): FixedCall | undefined {
  const parameter = flagParameterOf(file, call);
  if (parameter ? !hasFixedOrder(file, call, parameter) : !hidesItsOrder(file, call)) return undefined;
  const inForce = flagInForce(file, call);
  return inForce && !isFixedOnPurpose(file, call, inForce) ? { call, parameter, inForce } : undefined;
}

function hasFixedOrder(file: Analysis, call: Call, { index, hasOwnDefault }: FlagParameter): boolean {
  const access = scalarAccessOf(file, call);
  // A DataView call with no flag at all is `explicit-byte-order`'s.
  if (access) return access.flagKind === "constant";
  const argument = call.arguments[index];
  return argument ? constantOf(file, argument) !== undefined : !hasOwnDefault;
}

/** A helper that always uses one order, and does not say so in its name. */
function hidesItsOrder(file: Analysis, call: Call): boolean {
  const name = nameOf(call.callee);
  return !mentionsOrder(name) && !saysTag(name) && helperAccessOf(file, call)?.order !== undefined;
}

function isFixedOnPurpose(file: Analysis, call: Call, { flag }: FlagInForce): boolean {
  const access = scalarAccessOf(file, call);
  const isConverting = flag.uses.some(({ node }) => contains(call, node) || (contains(node, call) && "callee" in node));
  if (isConverting || isTag(file, call) || (access && hasNeutralConstant(file, access))) return true;
  return choosesItsOrder(file, call) || hasOrderComment(file, call);
}

/** Where many calls have a fixed order, the format has a part that is fixed and a part that is not. */
function isException({ call, inForce: { flag, uses } }: FixedCall, fixedCount: number): boolean {
  const isUsedBeside = uses.some(({ node }) => bodyOf(node) === bodyOf(call));
  if (flag.slot.kind === "field" && !isUsedBeside) return fixedCount === 1 && uses.length >= MIN_USES_OF_FIELD;
  return uses.length === 0 || fixedCount <= uses.length;
}

function describe(file: Analysis, { call, parameter, inForce: { flag, read } }: FixedCall): UnpassedFlag {
  const argument = parameter && call.arguments[parameter.index];
  const { order, scalar, direction } = scalarAccessOf(file, call) ?? helperAccessOf(file, call) ?? {};
  const meant = order && opposite(order);
  const whenTrue = parameter?.whenTrue;
  const isComparable = (whenTrue === undefined) === (flag.whenTrue === undefined);
  return {
    kind: argument ? "fixedFlag" : parameter ? "missingFlag" : "fixedHelper",
    node: call,
    basis: "hint",
    label: "order conflict",
    related: [{ node: read, role: "This flag gives the order." }],
    witness:
      meant && scalar && direction ? ` With ${ORDER_NAMES[meant]} data, ${reversedOne(scalar, direction, meant)}.` : "",
    data: {
      flag: read.type === "Identifier" ? read.name : quoted(file, read),
      callee: nameOf(call.callee) ?? "The call",
      constant: argument ? quoted(file, argument) : "",
      order: order ? ORDER_NAMES[order] : "",
    },
    index: parameter?.index,
    flag: isComparable ? { node: read, isNegated: whenTrue !== flag.whenTrue } : undefined,
  };
}
