import { ownStepOf, realUsesOf, stepsOn } from "../../graph/match";
import { maskSpan } from "../../graph/operators";
import type { Operation } from "../../graph/values";
import { inHex, type MisplacedByte, withConstant } from "./misplaced-byte";

// A field that is cut out by a mask, and then shifted down past its own lowest bit. A mask of whole bytes, or one that
// starts at bit 0, only makes a value narrow, and any part of it may then be wanted.

export function droppedBits(operation: Operation): MisplacedByte | undefined {
  const shift = operation.operator.startsWith(">>") ? ownStepOf(operation) : undefined;
  const mask = shift && ownStepOf(shift.operand, "&");
  const span = mask && maskSpan(mask.amount);
  if (!shift || !mask || !span || !(shift.amount > span.low && shift.amount < span.high)) return undefined;
  const cutsOutField = span.low > 0 && (span.low % 8 !== 0 || span.high % 8 !== 0) && mask.amount > 0;
  if (!cutsOutField || realUsesOf(mask.operation).length > 1) return undefined;
  const input = 2 ** span.low;
  // Where another mask takes the bits that are dropped, this one is merely too generous.
  const takesThem = stepsOn(mask.operand, operation.at.body).some(
    (other) => other.operator === "&" && other.operation !== mask.operation && (other.amount & input) !== 0,
  );
  if (takesThem) return undefined;
  return {
    kind: "droppedBits",
    node: operation.node,
    witness: `${inHex(input)} gives 0, not 1`,
    data: { low: span.low, count: shift.amount },
    correction: withConstant(shift, span.low),
  };
}
