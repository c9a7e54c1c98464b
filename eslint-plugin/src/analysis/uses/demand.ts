import type { Analysis } from "../file";
import { INT32 } from "../integers/integer";
import { isCall, isCondition, type Node } from "../syntax/ast";
import { operationOn } from "../syntax/operations";
import { guardsAt } from "../values/numbers/guards";
import { narrowedBy } from "../values/numbers/narrowing";
import { argumentDemand, indexDemand } from "./demand/arguments";
import { equalityDemand } from "./demand/comparisons";
import { heldDemand, listHeldDemand, storedDemand } from "./demand/holders";
import { operandDemand, sumDemand, wordDemand } from "./demand/operators";
import { type Demand, keeping, meaningOf, merge, noting, showing, UNKNOWN, UNUSED, whole } from "./demand/uses";
import { followUses } from "./flow";

/** Which bits of a value does anyone look at, and as what? */
export const demandOf: (file: Analysis, node: Node) => Demand = followUses<Demand>({
  none: UNUSED,
  unknown: UNKNOWN,
  merge,
  consumed,
  stored: (file, list, site, items) => storedDemand(file, list, site, items),
  held: (file, holder, later) => heldDemand(file, holder, later),
  joined: (call) => whole("printed", call),
  read: pastGuards,
  listHeld: (file, holder, later) => listHeldDemand(file, holder, later),
});

/** How many of a value's low bits can make a difference. Infinity where the whole number does. */
export function demandedBits(file: Analysis, node: Node): number {
  return demandOf(file, node).bits;
}

/** Whether a word is only copied, compared for equality, told from zero or used as a key. */
export function isOnlyMoved({ uses }: Demand): boolean {
  return uses.every((use) => meaningOf(use).isMove);
}

/** A negative value never gets to a use that guards keep it from, and the code may rely on their turning it away. */
function pastGuards(file: Analysis, read: Node, later: Demand): Demand {
  const guards = showing(later) ? guardsAt(file, read) : [];
  if (guards.length === 0 || narrowedBy(file, guards, INT32).min < 0) return later;
  return noting(
    keeping(later, (use) => meaningOf(use).shows === undefined && !meaningOf(use).needsUnsigned),
    "guarded",
    read,
  );
}

function consumed(file: Analysis, node: Node): Demand {
  const above = node.parent;
  if (!above) return UNUSED;
  if (isCondition(node)) return whole("tested", above);
  const operation = operationOn(node);
  if (operation) return operandDemand(file, node, operation);
  if (isCall(above)) return argumentDemand(file, above, node);
  switch (above.type) {
    case "UnaryExpression":
      // `!~n` tests for -1.
      if (above.operator === "~" && isCondition(above)) return whole("signTested", above);
      if (above.operator === "~") return wordDemand(file, above, "bitwise", (mask) => mask);
      if (above.operator === "+") return demandOf(file, above);
      return above.operator === "-" ? sumDemand(file, above) : whole("tested", above);
    case "UpdateExpression":
      return whole("arithmetic", above);
    case "TemplateLiteral":
    case "JSXExpressionContainer":
      return whole("printed", above);
    case "MemberExpression":
      return above.object === node ? whole("printed", above) : indexDemand(file, above);
    case "SwitchStatement":
      return above.cases.map(({ test }) => (test ? equalityDemand(file, test, test) : UNUSED)).reduce(merge, UNUSED);
    case "SwitchCase":
      return equalityDemand(file, node, above.parent.discriminant);
    case "YieldExpression":
      return whole("returned", above);
    default:
      return UNKNOWN;
  }
}
