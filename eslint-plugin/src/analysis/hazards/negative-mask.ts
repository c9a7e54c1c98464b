import { isDefined } from "../collections";
import type { Analysis } from "../file";
import { includes, INT32, UINT32 } from "../integers/integer";
import { JAVA_HASH_FACTOR, saysWrappingHelper } from "../knowledge/hints/signs";
import { originOf } from "../program/reaching";
import { operationsOn } from "../program/same-spelling";
import { scalarAccessOf } from "../graph/accessors";
import { consumerOf, isCondition, isElement, type Node, unwrap } from "../syntax/ast";
import { functionNameAround } from "../syntax/names";
import { nodeIndex } from "../syntax/node-index";
import { comparisonOf, isTruncation, operationOf, operationOn } from "../syntax/operations";
import { quoted } from "../syntax/quoted";
import { mayCallWithOrder, mayMakeViews, mayPlaceBits } from "../syntax/signs-in-text";
import { demandOf } from "../uses/demand";
import { meaningOf, type Use } from "../uses/demand/uses";
import { seenSign, type Sighting } from "../uses/signed-intent";
import { assemblyAround, assemblyAt } from "../values/bits/assembly";
import { numberOf, numericOf } from "../values/numbers/constants";
import { mayReach, valueGiven } from "../values/numbers/examples";
import { integerOf, isBigInt } from "../values/numbers/integer-of";
import type { Hazard } from "./hazard";
import { sighted } from "./sign-sighting";

/** The signed result of a bit operator, taken for an unsigned one. */
export type NegativeMask = Hazard<"negativeMask">;

/** The values that a witness tries for the operands. */
const TRIALS = [2 ** 31, -(2 ** 31), 1, 0, 0x80, 0x8000, UINT32.max];

export function negativeMasksIn(file: Analysis): NegativeMask[] {
  if (!mayPlaceBits(file) && !mayCallWithOrder(file) && !mayMakeViews(file)) return [];
  const { placing, complements } = nodeIndex(file);
  const others = [placing.join, placing.shift].flatMap((nodes) => nodes.filter((node) => mayFlipTopBit(file, node)));
  const singles = complements.filter((node) => !isTruncation(node));
  return [...placing.mask, ...singles, ...others].map((node) => negativeMask(file, node)).filter(isDefined);
}

/** Hashes are made of `|`, `^` and `<<`, so these are looked at only where they set the top bit, or go straight to a test or a writer. */
function mayFlipTopBit(file: Analysis, node: Node & { operator: string; right: Node }): boolean {
  if (node.operator.startsWith("+") || node.operator.startsWith(">>")) return false;
  const isTelling =
    (node.right.type === "Literal" && isHighConstant(file, node.right)) ||
    isComplement(file, node) ||
    comparisonOf(node) !== undefined ||
    scalarAccessOf(file, consumerOf(node))?.api === "Buffer";
  return isTelling && !assemblyAt(file, node) && !assemblyAround(file, node);
}

/** `~x` or `x ^ -1`. */
function isComplement(file: Analysis, node: Node): boolean {
  if (node.type !== "BinaryExpression") return node.type === "UnaryExpression";
  return node.operator === "^" && node.right.type === "UnaryExpression" && numberOf(file, node.right) === -1;
}

function operandsOf(node: Node): Node[] {
  const operation = operationOf(node);
  return operation ? [operation.left, operation.right] : node.type === "UnaryExpression" ? [node.argument] : [];
}

function negativeMask(file: Analysis, node: Node): NegativeMask | undefined {
  const operator = "operator" in node ? (operationOf(node)?.operator ?? node.operator) : "";
  const clearsTopBit = (operand: Node): boolean => operand.type === "Literal" && Number(operand.value) <= INT32.max;
  if (operator === "&" && operandsOf(node).some(clearsTopBit)) return undefined;
  const sighting = isFullMask(file, node) ? fullMaskSighting(file, node) : takenForUnsigned(file, node);
  const witness = sighting && !isBigInt(file, node) ? negativeExample(file, node) : undefined;
  if (!sighting || witness === undefined) return undefined;
  const { related, data } = sighted(sighting);
  const label = "goes negative";
  return { kind: "negativeMask", node, basis: "proof", label, witness, related, data: { ...data, operator } };
}

function isHighConstant(file: Analysis, node: Node): boolean {
  const value = isElement(node) ? undefined : numericOf(file, node);
  return typeof value === "number" && value > INT32.max && value <= UINT32.max;
}

/** `x & 0xffffffff`. */
export function isFullMask(file: Analysis, node: Node): boolean {
  const operation = operationOf(node);
  return operation?.operator === "&" && [operation.right, operation.left].some((side) => isAllOnes(file, side));
}

function isAllOnes(file: Analysis, node: Node): boolean {
  return numericOf(file, node) === UINT32.max;
}

/** A full mask changes nothing but the sign, so it is there to make the value unsigned, wherever that shows. */
function fullMaskSighting(file: Analysis, node: Node): Sighting | undefined {
  const value = operandsOf(node).find((operand) => !isAllOnes(file, operand));
  if (!value || isWrappingArithmetic(file, node, value)) return undefined;
  const sighting = seenSign(file, node);
  return sighting?.how === "stored" && isHalfOfPair(file, value) ? undefined : sighting;
}

/** Word-array libraries keep a 64-bit number as two signed words. */
function isHalfOfPair(file: Analysis, value: Node): boolean {
  return operationsOn(file, value).some(({ operator, other }) => operator === "/" && numberOf(file, other) === 2 ** 32);
}

/** The `add32` of a hash, Java's string hash, and the comparison of sequence numbers that wrap, want a signed result. */
function isWrappingArithmetic(file: Analysis, node: Node, value: Node): boolean {
  const operator = operationOf(unwrap(value))?.operator;
  if (isJavaHashStep(file, value)) return true;
  if (operator === "-" && numberOf(file, comparisonOf(node)?.other) === 0) return true;
  return operator !== undefined && saysWrappingHelper(functionNameAround(node));
}

/** `31 * hash + code`, also spelt `(hash << 5) - hash + code`. */
function isJavaHashStep(file: Analysis, value: Node): boolean {
  const sum = operationOf(originOf(file, value));
  const scaled = sum?.operator === "+" ? operationOf(unwrap(sum.left)) : undefined;
  if (scaled?.operator === "*")
    return [scaled.left, scaled.right].some((side) => numberOf(file, side) === JAVA_HASH_FACTOR);
  const shift = scaled?.operator === "-" ? operationOf(unwrap(scaled.left)) : undefined;
  return shift?.operator === "<<" && 2 ** (numberOf(file, shift.right) ?? 0) - 1 === JAVA_HASH_FACTOR;
}

/** Any other operator is taken for unsigned only by a comparison or a write that its top bit makes fail. */
function takenForUnsigned(file: Analysis, node: Node): Sighting | undefined {
  const comparison = comparisonOf(node);
  if (comparison ? isPlainTest(file, comparison.other, node) : operationOn(node) || isCondition(node)) return undefined;
  const operands = operandsOf(node);
  const isOfWord = operands.some((operand) => isUnsignedWord(file, operand));
  const isDeliberate = isOfWord || isComplement(file, node);
  if (!comparison && !isDeliberate) return undefined;
  const demand = demandOf(file, node);
  if (demand.uses.some((use) => meaningOf(use).expectsNegative)) return undefined;
  const fails = ({ kind, other }: Use): boolean => {
    if (kind === "orderedSigned") return comparison !== undefined && numberOf(file, comparison.other) === 0;
    if (kind === "writtenUnsigned") return isDeliberate;
    if (!other) return false;
    if (kind === "comparedHigh") return true;
    return (kind === "equalsUnsigned" ? isDeliberate : kind === "ordered" && isOfWord) && isUnsignedWord(file, other);
  };
  const use = demand.uses.find(fails);
  const how = use && meaningOf(use).shows;
  return how === undefined ? undefined : { how, node: use?.node ?? node };
}

/** A comparison with a small constant, other than `(x & 0x80000000) > 0`. */
function isPlainTest(file: Analysis, other: Node, node: Node): boolean {
  const constant = numberOf(file, other);
  if (constant === undefined || constant > INT32.max) return false;
  const testsTopBit = constant === 0 && comparisonOf(node)?.operator === ">" && operationOf(node)?.operator === "&";
  return !testsTopBit || !operandsOf(node).some((operand) => isHighConstant(file, operand));
}

function isUnsignedWord(file: Analysis, node: Node): boolean {
  const { min, max } = integerOf(file, node);
  return min >= 0 && max > INT32.max && max <= UINT32.max;
}

function negativeExample(file: Analysis, node: Node): string | undefined {
  if (integerOf(file, node).min >= 0) return undefined;
  const inputs = operandsOf(node).filter((operand) => numberOf(file, operand) === undefined);
  const choices = inputs.map((input) => TRIALS.filter((value) => includes(integerOf(file, input), value)));
  const [firsts = [0], seconds = [0]] = choices;
  for (const values of firsts.flatMap((first) => seconds.map((second) => [first, second]))) {
    const given = new Map(inputs.map((input, index) => [input, values[index] ?? 0]));
    const actual = valueGiven(file, node, given);
    if (actual === undefined || actual >= 0 || !mayReach(file, node, given)) continue;
    const named = [...given].map(([input, value]) => `\`${quoted(file, input)}\` = ${value}`).join(", ");
    return `${named || "it"} gives ${actual}, not ${actual >>> 0}`;
  }
  return undefined;
}
