import { isDefined, wordSet } from "../collections";
import type { Analysis } from "../file";
import { saysRangeCheck } from "../knowledge/hints/signs";
import { slotOf } from "../program/fields";
import { type OperationOnValue, operationsOn } from "../program/same-spelling";
import { consumerOf, isCall, isCondition, isElement, memberOf, nameOf, type Node } from "../syntax/ast";
import { nodeIndex } from "../syntax/node-index";
import { comparisonOf, EQUALITIES, operationOn, ORDERINGS } from "../syntax/operations";
import { mayUseBigInts } from "../syntax/signs-in-text";
import { followUses } from "../uses/flow";
import { assembliesIn, type Assembly } from "../values/bits/assembly";
import { isKeptData } from "../values/bits/lanes";
import { type Packing, packingOf } from "../values/bits/packing";
import { nextStep } from "../values/bits/steps";
import { describeWitness, type Pattern, witnessFor } from "../values/bits/witness";
import { numberOf } from "../values/numbers/constants";
import { integerOf, isBigInt } from "../values/numbers/integer-of";
import type { Hazard } from "./hazard";

/** More bits of data than a double holds, made into one without a check. */
export interface LossyNumber extends Hazard<"lossy"> {
  /** Set for a join of numbers. */
  assembly?: Assembly;
  /** For `Number(x)`, the bigint `x`. */
  converted?: Node;
}

const TAKES_HIGH_BITS = wordSet("& >> >>>");
const SAFE_BITS = 53;

const JUST_PAST_SAFE: Pattern = ({ to, width }) =>
  (to === 0 ? 1n : 0n) | (to <= SAFE_BITS && SAFE_BITS < to + width ? 1n << BigInt(SAFE_BITS - to) : 0n);

export function lossyNumbersIn(file: Analysis): LossyNumber[] {
  const joins = assembliesIn(file)
    .filter(({ node, width }) => width > SAFE_BITS && !isBigInt(file, node) && !nextStep(file, node))
    .filter(({ node }) => !addsToField(node))
    .map((assembly) => lossyNumber(file, assembly.node, assembly, { assembly }));
  const calls = mayUseBigInts(file) ? nodeIndex(file).callsByName.get("Number") : undefined;
  const conversions = (calls ?? []).map((call) => {
    const [converted] = call.arguments;
    const isOfBigInt = converted && call.callee.type === "Identifier" && isBigInt(file, converted);
    return isOfBigInt ? lossyNumber(file, call, packingOf(file, call), { converted }) : undefined;
  });
  return [...joins, ...conversions].filter(isDefined);
}

/** Whoever holds the object may check such a field's range, where the analysis does not look. */
function addsToField(node: Node): boolean {
  return node.type === "AssignmentExpression" && memberOf(node.left) !== undefined;
}

function lossyNumber(
  file: Analysis,
  node: Node,
  packing: Packing,
  form: Pick<LossyNumber, "assembly" | "converted">,
): LossyNumber | undefined {
  const { isTiled, width, lanes } = packing;
  const signBits = lanes.at(-1)?.signTo === Infinity ? 1 : 0;
  if (!isTiled || width <= SAFE_BITS + signBits || !isReadFromBytes(packing)) return undefined;
  if (isChecked(file, packing, form.converted) || isRangeTested(file, node)) return undefined;
  const witness = witnessFor(file, packing, JUST_PAST_SAFE);
  if (!witness) return undefined;
  const data = { bits: width };
  return { kind: "lossy", node, basis: "proof", label: "rounded", witness: describeWitness(witness), data, ...form };
}

function isReadFromBytes({ lanes }: Packing): boolean {
  // A pair of Int32Array elements is how a program keeps its own large numbers, which fitted when it stored them.
  const isOwnPair = lanes.some(({ source }) => source.isSigned && source.width === 32 && isElement(source.node));
  return !isOwnPair && lanes.every(isKeptData);
}

function isChecked(file: Analysis, { lanes }: Packing, converted: Node | undefined): boolean {
  const high = lanes
    .filter(({ to, width }) => to + width > SAFE_BITS)
    .flatMap(({ leaf, source }) => [leaf, source.node]);
  const reads = (converted && slotOf(file, converted)?.reads.slice(0, 16)) ?? [];
  if (reads.some((read) => saysRangeCheck(calleeNameAround(read)))) return true;
  if (converted && integerOf(file, converted).max <= 2 ** SAFE_BITS) return true;
  return operationsOn(file, ...high, ...(converted ? [converted] : [])).some((each) => testsSize(file, each));
}

function testsSize(file: Analysis, { node, operator, other }: OperationOnValue): boolean {
  const operand = numberOf(file, other);
  if (ORDERINGS.has(operator)) return operand !== 0 || operator === ">";
  if (EQUALITIES.has(operator)) return operand === 0 || operand === undefined;
  const isSignBit = operand === 0x80 || operand === 0x80000000;
  return TAKES_HIGH_BITS.has(operator) && !isSignBit && (isCondition(node) || comparisonOf(node) !== undefined);
}

function calleeNameAround(argument: Node): string {
  const user = consumerOf(argument);
  return isCall(user) ? (nameOf(user.callee) ?? "") : "";
}

const isRangeTested: (file: Analysis, node: Node) => boolean = followUses<boolean>({
  none: false,
  unknown: false,
  merge: (a, b) => a || b,
  stored: () => false,
  held: (_, __, later) => later,
  consumed(file, node) {
    const comparison = comparisonOf(node);
    if (comparison) return ORDERINGS.has(comparison.operator) && numberOf(file, comparison.other) !== 0;
    const user = consumerOf(node);
    const operator = operationOn(node)?.operator;
    if (user.type === "UnaryExpression" || operator === "+" || operator === "-") return isRangeTested(file, user);
    const callee = calleeNameAround(node);
    return saysRangeCheck(callee) || (callee === "abs" && isRangeTested(file, user));
  },
});
