import { linearOf } from "../facts/linear";
import { consumersOf, objectWith, operationOf, stepOf, stepsOn } from "../graph/match";
import { functionNamesOf } from "../graph/names";
import { numberOf } from "../graph/plain";
import type { Operation } from "../graph/values";
import { UINT32 } from "../integers/integer";
import { JAVA_HASH_FACTOR, saysWrappingHelper } from "../knowledge/hints/signs";

/** Whether `x & 0xffffffff` is there to wrap a result as a signed word does. */
export function wrapsOnPurpose(mask: Operation): boolean {
  const step = stepOf(mask, "&");
  if (step?.amount !== UINT32.max) return false;
  const { operand } = step;
  const isJavaHashStep = linearOf(operand).terms.some(({ factor }) => factor === JAVA_HASH_FACTOR);
  const comparesSequenceNumbers =
    operationOf(operand, "-") !== undefined && consumersOf(mask).some(({ other }) => numberOf(other) === 0);
  // Word-array libraries keep a 64-bit number as two signed words.
  const isHalfOfPair = stepsOn(operand, mask.at.body).some(
    ({ operator, amount }) => operator === "/" && amount === 2 ** 32,
  );
  const isHelperOfHash = operationOf(operand) !== undefined && functionNamesOf(mask).some(saysWrappingHelper);
  return isJavaHashStep || isHalfOfPair || comparesSequenceNumbers || isHelperOfHash;
}

/** `this.bits = (this.bits << 1 | bit) & 0xffffffff` only says how wide the register is. Nothing shows how full it gets. */
export function isShiftRegister(mask: Operation): boolean {
  const join = operationOf(stepOf(mask, "&")?.operand, "|");
  const fields = mask.uses.flatMap(({ role, holder }) => (role === "kept" && holder ? holder.name : []));
  return [join?.left, join?.right].some((part) => objectWith(operationOf(part, "<<")?.left, ...fields));
}
