import type { Analysis } from "../file";
import { isCall, isCondition, type Node } from "../syntax/ast";
import { operationOn } from "../syntax/operations";
import { argumentDemand, indexDemand } from "./demand/arguments";
import { equalityDemand } from "./demand/comparisons";
import { heldDemand, listHeldDemand, storedDemand } from "./demand/holders";
import { operandDemand, sumDemand, wordDemand } from "./demand/operators";
import { type Demand, meaningOf, merge, UNKNOWN, UNUSED, whole } from "./demand/uses";
import { followUses } from "./flow";

/** Which bits of a value does anyone look at, and as what? */
export const demandOf: (file: Analysis, node: Node) => Demand = followUses<Demand>({
  none: UNUSED,
  unknown: UNKNOWN,
  merge,
  consumed,
  stored: (file, list, site, items) => storedDemand(file, list, site, items),
  held: (file, holder, later) => heldDemand(file, holder, later),
  listHeld: (_, holder, later) => listHeldDemand(holder, later),
});

/** How many of a value's low bits can make a difference. Infinity where the whole number does. */
export function demandedBits(file: Analysis, node: Node): number {
  return demandOf(file, node).bits;
}

/** Whether a word is only copied, compared for equality, told from zero or used as a key. */
export function isOnlyMoved({ uses }: Demand): boolean {
  return uses.every((use) => meaningOf(use).isMove);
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
