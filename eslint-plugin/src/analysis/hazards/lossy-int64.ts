import { assembliesIn, assemblyAt } from "../values/bits/assembly";
import { isKeptData } from "../values/bits/lanes";
import { type Packing, packingOf } from "../values/bits/packing";
import { nextStep } from "../values/bits/steps";
import { type Pattern, type Witness, witnessFor } from "../values/bits/witness";
import { isDefined } from "../collections";
import type { Analysis } from "../file";
import { consumerOf, isCall, isElement, nameOf, type Node } from "../syntax/ast";
import { callsNamed } from "../syntax/node-index";
import { comparisonOf, EQUALITIES, operationOn, ORDERINGS } from "../syntax/operations";
import { mayUseBigInts } from "../syntax/signs-in-text";
import { followUses } from "../uses/flow";
import { numberOf } from "../values/numbers/constants";
import { slotOf } from "../program/fields";
import { isBigInt, rangeOf } from "../values/numbers/range";
import { operationsOn } from "../program/same-spelling";

/** More bits of data than a double holds, made into one without a check. */
export interface LossyNumber {
  node: Node;
  packing: Packing;
  /** For `Number(x)`, the bigint `x`. */
  converted?: Node;
  witness: Witness;
}

const SAFE_BITS = 53;

const JUST_PAST_SAFE: Pattern = ({ to, width }) =>
  (to === 0 ? 1n : 0n) | (to <= SAFE_BITS && SAFE_BITS < to + width ? 1n << BigInt(SAFE_BITS - to) : 0n);

export function lossyNumbersIn(file: Analysis): LossyNumber[] {
  const assemblies = assembliesIn(file).map(({ node }) => node);
  const calls = mayUseBigInts(file) ? callsNamed(file, /^Number$/) : [];
  return [...assemblies, ...calls].map((node) => lossyNumber(file, node)).filter(isDefined);
}

export function lossyNumber(file: Analysis, node: Node): LossyNumber | undefined {
  const isConversion =
    node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "Number";
  const converted = isConversion ? node.arguments[0] : undefined;
  const packing = converted ? packingOf(file, node) : assemblyAt(file, node);
  if (!packing?.isTiled || packing.width <= SAFE_BITS + Number(packing.lanes.at(-1)?.signTo === Infinity))
    return undefined;
  if (converted ? !isBigInt(file, converted) : isBigInt(file, node) || nextStep(file, node)) return undefined;
  if (!isReadFromBytes(packing) || isChecked(file, packing, converted)) return undefined;
  const witness = isRangeTested(file, node) ? undefined : witnessFor(file, packing, JUST_PAST_SAFE);
  return witness && { node, packing, converted, witness };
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
  if (reads.some((read) => /^(assert|check|ensure)|safe/i.test(calleeNameAround(read)))) return true;
  if (converted && rangeOf(file, converted).max <= 2 ** SAFE_BITS) return true;
  return operationsOn(file, ...high, ...(converted ? [converted] : [])).some(({ node, operator, other }) => {
    const operand = numberOf(file, other);
    if (ORDERINGS.has(operator)) return operand !== 0 || operator === ">";
    // A test of the sign bit alone is no check of the size.
    if (operator === "&" || operator.startsWith(">>"))
      return (
        operand !== 0x80 &&
        operand !== 0x80000000 &&
        /^(If|Conditional|Binary|Logical)/.test(consumerOf(node).type) &&
        !/^[+*|]$/.test(operationOn(node)?.operator ?? "")
      );
    return EQUALITIES.has(operator) && (operand === 0 || operand === undefined);
  });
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
    if (user.type === "UnaryExpression" || /^[-+]$/.test(operationOn(node)?.operator ?? ""))
      return isRangeTested(file, user);
    const callee = calleeNameAround(node);
    return /safe/i.test(callee) || (callee === "abs" && isRangeTested(file, user));
  },
});
