// A mask such as `& -512` that rounds down a count which outgrows 32 bits. It misses a count that nothing shows to be
// large.
import { demandedBits } from "../facts/demand";
import { mayReach } from "../facts/evaluate";
import type { Analysis } from "../file";
import { type Step, stepOf } from "../graph/match";
import { exponentOf } from "../graph/operators";
import { masksIn } from "../graph/search";
import { largeCountIn } from "../intent/large-counts";
import type { Hazard } from "./hazard";

export interface RoundedCount extends Hazard<"roundedCount"> {
  mask: Step;
}

const FIRST_NEGATIVE = 2 ** 31;

export function roundedCountsIn(file: Analysis): RoundedCount[] {
  return masksIn(file).flatMap((operation) => roundedCount(stepOf(operation)) ?? []);
}

function roundedCount(mask: Step | undefined): RoundedCount | undefined {
  const count = mask && (exponentOf(-mask.amount) ?? 0) > 0 ? largeCountIn(mask.operand) : undefined;
  if (!mask || !count) return undefined;
  const { operation, operand, amount } = mask;
  if (demandedBits(operation) <= 32 || !mayReach(operation.at, [[operand, FIRST_NEGATIVE]])) return undefined;
  return {
    kind: "roundedCount",
    node: operation.node,
    label: "goes negative",
    witness: `${FIRST_NEGATIVE} gives ${FIRST_NEGATIVE & amount}, not ${FIRST_NEGATIVE}`,
    data: { onset: count(FIRST_NEGATIVE) },
    mask,
  };
}
