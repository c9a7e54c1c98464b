import type { Analysis } from "../../file";
import { storageOf } from "../../graph/kinds/storage";
import { bitLength } from "../../integers/integer";
import { SIGNED_SCALES } from "../../knowledge/hints/signs";
import { consumerOf, isCondition, type Node, statementOf, unwrap } from "../../syntax/ast";
import { BITWISE, comparisonOf, type Operation, operationOf, operationOn, ORDERINGS } from "../../syntax/operations";
import { spellingOf } from "../../syntax/text";
import { extendsAssembly } from "../../values/bits/assembly";
import { packingOf } from "../../values/bits/packing";
import { signAskedBy } from "../../values/bits/sign-names";
import { exponentOf, numberOf } from "../../values/numbers/constants";
import { isBigInt } from "../../values/numbers/integer-of";
import { demandOf } from "../demand";
import { comparisonDemand } from "./comparisons";
import {
  type Demand,
  has,
  indirectly,
  isNeed,
  keeping,
  lowBits,
  meaningOf,
  merge,
  noting,
  showing,
  type UseKind,
  whole,
} from "./uses";

type Operand = Operation & { other: Node; isLeft: boolean };

const WORD = 2 ** 32;
const SIGN_BIT = 1 << 31;

export function operandDemand(file: Analysis, node: Node, operand: Operand): Demand {
  const comparison = comparisonOf(node);
  if (comparison) return comparisonDemand(file, operand.node, comparison);
  if (!BITWISE.has(operand.operator)) return arithmeticDemand(file, node, operand);
  return isBigInt(file, operand.node) ? bigIntDemand(file, operand) : bitwiseDemand(file, node, operand);
}

/** For an operand of a 32-bit operator. `back` turns the bits that matter in the result into those of the operand. */
export function wordDemand(file: Analysis, result: Node, kind: UseKind, back: (mask: number) => number): Demand {
  const later = demandOf(file, result);
  // A result that goes nowhere is in unfinished code, or in a loop whose answer is still being worked out.
  const mask = back(later.mask || -1);
  return { bits: bitLength(mask >>> 0), mask, uses: [{ kind, node: result }] };
}

function bitwiseDemand(file: Analysis, node: Node, operand: Operand): Demand {
  const { operator, other, isLeft, node: result } = operand;
  const constant = numberOf(file, other);
  if (showsSignIsExpected(file, node, operand, constant)) return lowBits(32, "signTested", result);
  if (operator === "|" && other.type === "Literal" && constant === 0)
    return noting(
      wordDemand(file, result, "bitwise", (mask) => mask),
      "coerced",
      result,
    );
  if (operator.startsWith(">>") && constant === 31 && isLeft)
    return noting(
      wordDemand(file, result, "bitwise", () => SIGN_BIT),
      "guarded",
      result,
    );
  if (operator === "^") return wordDemand(file, result, "mixed", (mask) => mask);
  if (operator === "&") return wordDemand(file, result, "bitwise", (mask) => mask & (constant ?? -1));
  if (operator === "|") return wordDemand(file, result, "bitwise", (mask) => mask & ~(constant ?? 0));
  if (!isLeft || constant === undefined || constant < 0 || constant > 31) return lowBits(32, "bitwise", result);
  return wordDemand(file, result, "bitwise", (mask) => {
    if (operator === "<<") return (mask >>> constant) | 0;
    const seesCopiesOfSign = operator === ">>" && constant > 0 && mask >>> (32 - constant) !== 0;
    return (mask << constant) | (seesCopiesOfSign ? SIGN_BIT : 0);
  });
}

function showsSignIsExpected(
  file: Analysis,
  node: Node,
  { operator, node: result }: Operand,
  constant?: number,
): boolean {
  if (operator === "&") return constant === 2 ** 31 && isCondition(result);
  if (operator.startsWith(">>") && constant === 31) return isCondition(result);
  if (operator !== ">>>" || constant !== 0) return false;
  // `n >>> 0 > limit` is the usual way to test both ends of a range at once.
  return (
    isOptional(file, result, node) ||
    (unwrap(node).type === "Identifier" && ORDERINGS.has(comparisonOf(result)?.operator ?? ""))
  );
}

/** As in `isSigned ? v : v >>> 0`, where the signed value is one of two that are on offer. */
function isOptional(file: Analysis, conversion: Node, value: Node): boolean {
  const statement = statementOf(conversion);
  const block = statement.parent?.type === "BlockStatement" ? statement.parent : statement;
  const branch = [consumerOf(conversion), block.parent].find(
    (node) => node?.type === "ConditionalExpression" || node?.type === "IfStatement",
  );
  if (!branch) return false;
  const isOtherArm = [branch.consequent, branch.alternate].some(
    (arm) => arm && spellingOf(file, arm) === spellingOf(file, value),
  );
  return isOtherArm || signAskedBy(file, branch.test) !== undefined;
}

function bigIntDemand(file: Analysis, { operator, other, node: result }: Operand): Demand {
  if (operator === "<<") return highWordDemand(file, result);
  if (operator !== "&") return lowWordDemand(file, result, other) ?? whole("arithmetic", result);
  const constant = numberOf(file, other);
  // A mask of more than 53 bits was rounded up to a power of two.
  return lowBits(constant === undefined || constant < 0 ? Infinity : bitLength(constant), "bitwise", result);
}

function arithmeticDemand(file: Analysis, node: Node, operand: Operand): Demand {
  const { operator, other, isLeft, node: result } = operand;
  const constant = numberOf(file, other);
  const exponent = exponentOf(constant);
  switch (operator) {
    case "+":
      if (storageOf(file, other).kind === "string") return whole("printed", result);
      // Adding 2^32 repairs the sign.
      if (constant === WORD) return whole("expectsNegative", result);
      if (isStepOfAssembly(file, result, node, other)) return lowBits(32, "bitwise", result);
      return partOfSum(file, operand);
    case "-":
      // Taking 2^32 off turns an unsigned value into a signed one.
      return isLeft && constant === WORD ? whole("expectsNegative", result) : partOfSum(file, operand);
    case "*":
      if ((exponent ?? 0) >= 32) return highWordDemand(file, result);
      return Number.isInteger(constant ?? 0) ? partOfSum(file, operand) : whole("arithmetic", result);
    case "/":
      return whole(isLeft && isSignedScale(file, result, constant) ? "expectsNegative" : "arithmetic", result);
    case "%":
      return lowBits(isLeft ? (exponent ?? Infinity) : Infinity, "arithmetic", result);
    case "in":
      return whole("key", result);
    default:
      return whole("arithmetic", result);
  }
}

function isStepOfAssembly(file: Analysis, join: Node, part: Node, other: Node): boolean {
  return packingOf(file, join).width <= 32 && extendsAssembly(file, part, other);
}

/** Besides the usual scales: a word divided by 2^32 lies around 0 if a half is then added to bring it to 0..1. */
function isSignedScale(file: Analysis, quotient: Node, divisor: number | undefined): boolean {
  if (divisor !== WORD) return SIGNED_SCALES.includes(divisor ?? 0);
  const next = demandOf(file, quotient).uses.find(({ kind }) => kind === "arithmetic")?.node;
  const sum = next && operationOf(next);
  return sum?.operator === "+" && [sum.left, sum.right].some((side) => numberOf(file, side) === 0.5);
}

/** The sign of a high word is that of the wider number, so it shows only where that must be unsigned. */
function highWordDemand(file: Analysis, product: Node): Demand {
  const join = operationOn(product);
  const wider = demandOf(file, join?.operator === "+" || join?.operator === "|" ? join.node : product);
  const needs = keeping(wider, (use) => isNeed(use) || meaningOf(use).expectsNegative === true);
  const demand = merge(whole("highWord", product), indirectly(needs));
  return has(needs, "declaredUnsigned") ? noting(demand, "arithmetic", product) : demand;
}

/** Whatever the wider number is compared with or named, its low word is unsigned. */
function lowWordDemand(file: Analysis, join: Node, other: Node): Demand | undefined {
  const { lanes, constant } = packingOf(file, other);
  return lanes[0]?.to === 32 && constant === 0n ? noting(whole("arithmetic", join), "lowWord", join) : undefined;
}

function partOfSum(file: Analysis, { operator, other, node: result }: Operand): Demand {
  const demand = sumDemand(file, result);
  return (operator === "+" && showing(demand) ? lowWordDemand(file, result, other) : undefined) ?? demand;
}

/** Sums and products carry upwards, so the low bits of the result come from the same low bits of each operand. */
export function sumDemand(file: Analysis, result: Node): Demand {
  const later = indirectly(demandOf(file, result));
  const carried = { ...later, mask: lowBits(later.bits, "arithmetic").mask };
  if (!showing(later) && !has(later, "unknown")) return carried;
  const others = carried.uses.filter(({ kind }) => kind !== "arithmetic");
  return { ...carried, uses: [{ kind: "arithmetic", node: result }, ...others] };
}
