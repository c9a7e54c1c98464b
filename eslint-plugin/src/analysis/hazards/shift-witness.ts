import type { Assembly } from "../values/bits/assembly";
import { stepsFrom } from "../values/bits/steps";
import { COUNTING, describeWitness, witnessFor } from "../values/bits/witness";
import type { Analysis } from "../file";
import type { Operation } from "../syntax/operations";
import { applyOperator, exponentOf, numberOf } from "../values/numbers/constants";
import { MAX_MEANT_COUNT } from "./shift-count";

/** Shows a shift going wrong, on the data of its assembly where it has one. */
export function shiftWitness(
  file: Analysis,
  shift: Operation & { count: number; assembly?: Assembly; example?: number },
): string {
  const { operator, count, assembly, node } = shift;
  const whole =
    assembly?.isDisjoint && assembly.lanes.some(({ wrappedAt }) => wrappedAt === node)
      ? stepsFrom(file, assembly).at(-1)
      : undefined;
  const witness = whole && witnessFor(file, whole, COUNTING);
  if (witness) return describeWitness(witness);
  const goesLeft = (operator === "<<") === count >= 0;
  const outcomes = [shift.example, numberOf(file, shift.left), goesLeft ? 1 : 2 ** Math.abs(count)].flatMap((value) => {
    if (value === undefined || !Number.isInteger(value) || Math.abs(count) > MAX_MEANT_COUNT) return [];
    const expected = operator === "<<" ? BigInt(value) << BigInt(count) : BigInt(value) >> BigInt(count);
    return [{ value: BigInt(value), expected, actual: BigInt(applyOperator(operator, value, count) ?? 0) }];
  });
  const outcome = outcomes.find(({ actual, expected }) => actual !== expected);
  if (!outcome) return `only the low five bits of ${count} count`;
  return `\`${short(outcome.value)} ${operator} ${count}\` gives ${outcome.actual}, not ${short(outcome.expected)}`;
}

function short(value: bigint): string {
  return value > 2n ** 64n && exponentOf(value) !== undefined ? `2 ** ${String(exponentOf(value))}` : String(value);
}
