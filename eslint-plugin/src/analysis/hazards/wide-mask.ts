import { isDefined } from "../collections";
import { demandedBits } from "../facts/demand";
import { numberGiven } from "../facts/evaluate";
import { rangeAt } from "../facts/range";
import { perFile } from "../file";
import { consumersOf, sliceOf, type Step, stepOf } from "../graph/match";
import { maskSpan } from "../graph/operators";
import { numericOf } from "../graph/plain";
import { wideMaskCandidatesIn } from "../graph/search";
import type { Operation } from "../graph/values";
import { UINT32 } from "../integers/integer";
import type { Hazard } from "./hazard";

/** A mask with bits above the 32 that `&` keeps. */
export interface WideMask extends Hazard<"wideMask"> {
  operation: Operation;
  /** The run of ones in the mask, where it is the right operand and has just one. */
  span?: { low: number; high: number };
}

export const wideMasksIn = perFile((file): WideMask[] =>
  wideMaskCandidatesIn(file)
    .map((mask) => stepOf(mask))
    .map((step) => step && wideMask(step))
    .filter(isDefined),
);

function wideMask(step: Step): WideMask | undefined {
  const { operation, operand, other, amount } = step;
  if (amount <= UINT32.max || !Number.isInteger(numericOf(other))) return undefined;
  // A mask that has a low word still gives that word rightly.
  const needsHighBits = demandedBits(operation) > 32 && rangeAt(operand, operation.at).max > UINT32.max;
  if (amount >>> 0 !== 0 && !needsHighBits) return undefined;
  const bits = BigInt(amount);
  const high = bits >> 32n;
  const input = Number((high & -high) << 32n);
  const actual = numberGiven(operation, [[operand, input]]);
  if (actual === undefined) return undefined;
  return {
    kind: "wideMask",
    node: operation.node,
    restsOn: [...sliceOf([operand]), ...consumersOf(operation).map((side) => side.operation)].map(({ node }) => node),
    label: "cut to 32 bits",
    witness: `${input} gives ${actual}, not ${input}`,
    data: { bits: bits.toString(2).length },
    operation,
    span: other === operation.right && BigInt.asUintN(53, bits) === bits ? maskSpan(bits, true) : undefined,
  };
}
