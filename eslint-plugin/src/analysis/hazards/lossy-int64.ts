import { isDefined } from "../collections";
import { assembliesIn, type Assembly } from "../facts/assemblies";
import { followUses } from "../facts/flow";
import { isKeptData, topOf } from "../facts/lanes";
import { type Packing, packingOf } from "../facts/packing";
import { describeWitness, type Pattern, witnessFor } from "../facts/witness";
import type { Analysis } from "../file";
import { isBigInt } from "../graph/kinds/storage";
import { consumersOf, isOnlyTested, operationsOn, realUsesOf, type Side } from "../graph/match";
import { COMPARISONS, EQUALITIES, ORDERINGS } from "../graph/operators";
import { numberOf } from "../graph/plain";
import { bodiesConvertingBigInts } from "../graph/search";
import type { Operation, Unary, Value } from "../graph/values";
import { saysRangeCheck } from "../knowledge/hints/signs";
import type { Hazard } from "./hazard";

// More bits of data than a double holds, made into one without a check. Halves that are not seen to be read are missed.

export interface LossyNumber extends Hazard<"lossy"> {
  /** Set for a join of numbers. */
  assembly?: Assembly;
  /** Set for `Number(x)`. */
  conversion?: Unary;
}

const SAFE_BITS = 53;

const JUST_PAST_SAFE: Pattern = ({ to, width }) =>
  (to === 0 ? 1n : 0n) | (to <= SAFE_BITS && SAFE_BITS < to + width ? 1n << BigInt(SAFE_BITS - to) : 0n);

export function lossyNumbersIn(file: Analysis): LossyNumber[] {
  const joins = assembliesIn(file)
    .filter(({ width, join }) => width > SAFE_BITS && !isBigInt(join) && !addsToField(join))
    .map((assembly) => lossyNumber(assembly.join, assembly, { assembly }));
  const conversions = bodiesConvertingBigInts(file)
    .flatMap(({ unaries }) => unaries.filter(({ operator, operand }) => operator === "Number" && isBigInt(operand)))
    .map((conversion) => lossyNumber(conversion, packingOf(conversion), { conversion }));
  return [...joins, ...conversions].filter(isDefined);
}

/** Whoever holds the object may check such a field's range, where the analysis does not look. */
function addsToField(join: Operation): boolean {
  return realUsesOf(join).some(({ role, holder }) => role === "kept" && holder?.node === join.leftNode);
}

function lossyNumber(
  result: Value,
  packing: Packing,
  form: Pick<LossyNumber, "assembly" | "conversion">,
): LossyNumber | undefined {
  const { isTiled, width, lanes } = packing;
  const signBits = lanes.at(-1)?.signTo === Infinity ? 1 : 0;
  if (!isTiled || width <= SAFE_BITS + signBits || !isReadFromBytes(packing)) return undefined;
  const high = lanes.filter((lane) => topOf(lane) > SAFE_BITS).flatMap((lane) => [lane.leafValue, lane.source.value]);
  const isChecked =
    high.some((part) => operationsOn(part).some(testsSize)) ||
    [result, form.conversion?.operand ?? result].some(isRangeTested);
  const witness = isChecked ? undefined : witnessFor(packing, JUST_PAST_SAFE);
  const { node } = result;
  return (
    witness && {
      kind: "lossy",
      node,
      label: "rounded",
      witness: describeWitness(witness),
      data: { bits: width },
      ...form,
    }
  );
}

function isReadFromBytes({ lanes }: Packing): boolean {
  // A pair of Int32Array elements is how a program keeps its own large numbers, which fitted when it stored them.
  const isOwnPair = lanes.some(
    ({ source }) => source.isSigned && source.width === 32 && source.access?.api === "element",
  );
  return !isOwnPair && lanes.every(isKeptData);
}

/** Whether a use of the high part tells a large one from a small one, and not just a negative one from the others. */
function testsSize({ operation, operator, other }: Side): boolean {
  const amount = numberOf(other);
  if (ORDERINGS.has(operator)) return amount !== 0 || operator === ">";
  if (EQUALITIES.has(operator)) return amount === 0 || amount === undefined;
  const takesHighBits = (operator === "&" || operator.startsWith(">>")) && amount !== 0x80 && amount !== 0x80000000;
  return (
    takesHighBits && (isOnlyTested(operation) || consumersOf(operation).some((side) => COMPARISONS.has(side.operator)))
  );
}

const isRangeTested: (value: Value) => boolean = followUses<boolean>({
  none: false,
  unknown: false,
  merge: (a, b) => a || b,
  consumed(_, { role, by }) {
    if (by?.kind === "call") return role === "argument" && saysRangeCheck(by.name);
    if (by?.kind !== "operation") return by?.kind === "unary" && isRangeTested(by);
    if (ORDERINGS.has(by.operator)) return numberOf(by.left) !== 0 && numberOf(by.right) !== 0;
    return (by.operator === "+" || by.operator === "-") && isRangeTested(by);
  },
});
