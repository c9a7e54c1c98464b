import type { Analysis } from "../file";
import type { Node } from "../syntax/ast";
import { demandOf } from "./demand";
import { has, isNeed, meaningOf, showing } from "./demand/uses";

/** What becomes of the sign of a 32-bit value. */
export interface SignUse {
  /** How the sign is seen: "compared", "returned" and so on. */
  seen?: string;
  /** Where it is seen. */
  seenAt?: Node;
  /** The code shows that it expects a negative value. */
  isExpected: boolean;
  /** It is made signed with `| 0`. */
  isCoerced: boolean;
  /** The value goes on into 32-bit operations. */
  isBitwise: boolean;
  /** The value goes somewhere of which nothing is known. */
  isUnknown: boolean;
}

export function signUseOf(file: Analysis, node: Node): SignUse {
  const demand = demandOf(file, node);
  const shown = showing(demand);
  return {
    seen: shown && meaningOf(shown).shows,
    seenAt: shown && (shown.node ?? node),
    isExpected:
      demand.uses.some((use) => meaningOf(use).expectsNegative) ||
      (has(demand, "namedSigned") && !demand.uses.some(isNeed)),
    isCoerced: has(demand, "coerced"),
    isBitwise: has(demand, "bitwise") || has(demand, "mixed"),
    isUnknown: has(demand, "unknown"),
  };
}
