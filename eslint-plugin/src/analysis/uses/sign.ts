import { type Analysis, cached } from "../file";
import type { Basis } from "../knowledge/basis";
import { slotOf } from "../program/fields";
import type { Slot } from "../program/slots";
import { memberOn, type Node, writerOf } from "../syntax/ast";
import { isTriedFirst } from "../syntax/control-flow";
import { storageOf } from "../values/kinds/storage";
import { integerOf } from "../values/numbers/integer-of";
import { demandOf } from "./demand";
import { has, isNeed, meaningOf, showing, type Use } from "./demand/uses";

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
    isExpected: has(demand, "expectsNegative") || (has(demand, "namedSigned") && !demand.uses.some(isNeed)),
    isCoerced: has(demand, "coerced"),
    isBitwise: has(demand, "bitwise") || has(demand, "mixed"),
    isUnknown: has(demand, "unknown"),
  };
}

/** The use that proves that a value cannot be meant to be negative, where no other use could rely on its being so. */
export function provenUnsigned(file: Analysis, node: Node): (Use & { basis: Basis }) | undefined {
  const { uses } = demandOf(file, node);
  const need = uses.find((use) => isNeed(use) && !isCaught(use));
  const isHarmless = !uses.some((use) => meaningOf(use).mayNeedSign === true || mayFindSignedKey(file, use));
  return need && isHarmless ? { ...need, basis: "proof" } : undefined;
}

/** The code may count on the error that a negative size or value throws. */
function isCaught({ kind, node }: Use): boolean {
  return (kind === "size" || kind === "writtenUnsigned") && node !== undefined && isTriedFirst(node);
}

/** A plain list keeps what is stored under a negative key, and only a negative key finds it again. */
function mayFindSignedKey(file: Analysis, { kind, node }: Use): boolean {
  if (kind !== "index" || node?.type !== "MemberExpression") return false;
  const list = storageOf(file, node.object).kind === "typed" ? undefined : slotOf(file, node.object);
  return list !== undefined && mayHoldSignedKeys(file, list);
}

const mayHoldSignedKeys = cached((file, { reads }: Slot): boolean =>
  reads.some((read) => {
    const element = memberOn(read);
    return element?.computed === true && writerOf(element) !== undefined && integerOf(file, element.property).min < 0;
  }),
);
