import { isDefined } from "../collections";
import { mayReach, numberGiven } from "../facts/evaluate";
import { isPackedData, packingOf } from "../facts/packing";
import { rangeAt, rangeOf } from "../facts/range";
import { perFile } from "../file";
import { isBigInt } from "../graph/kinds/storage";
import { sidesOf, stepOf } from "../graph/match";
import { textOf } from "../graph/names";
import { numberOf } from "../graph/plain";
import { bodiesWithBitOperators } from "../graph/search";
import type { Operation, Point, Value } from "../graph/values";
import { includes, INT32, UINT32 } from "../integers/integer";
import { signUsesOf } from "../intent/sign-flow";
import type { SignUse } from "../intent/sign-uses";
import { isSignExpected, seenSign, type Sighting, sightingOf } from "../intent/signs";
import { isShiftRegister, wrapsOnPurpose } from "../intent/wrapping-arithmetic";
import type { Hazard } from "./hazard";

// The signed result of a bit operator, taken for an unsigned one. A join of several parts is negative-join's.

export interface NegativeMask extends Hazard<"negativeMask"> {
  operation: Operation;
}

/** The values that a witness tries for the operands. */
const TRIALS = [2 ** 31, -(2 ** 31), 1, 0, 0x80, 0x8000, UINT32.max, 2 ** 32 + 2 ** 31];

const OPERATORS = ["&", "|", "^", "<<"];

export const negativeMasksIn = perFile((file): NegativeMask[] =>
  bodiesWithBitOperators(file)
    .flatMap(({ operations }) => operations.filter(({ operator }) => OPERATORS.includes(operator)))
    .map(negativeMask)
    .filter(isDefined),
);

function negativeMask(operation: Operation): NegativeMask | undefined {
  const mask = operation.operator === "&" ? stepOf(operation)?.amount : undefined;
  if (mask !== undefined && (mask | 0) >= 0) return undefined;
  // A full mask changes nothing but the sign, so it is there to make the value unsigned, wherever that shows.
  const sighting =
    mask === UINT32.max && !isShiftRegister(operation) ? seenSign(operation) : takenForUnsigned(operation);
  if (!sighting || isBigInt(operation) || isJoin(operation) || wrapsOnPurpose(operation)) return undefined;
  const witness = negativeExample(operation);
  if (witness === undefined) return undefined;
  const operator = operation.rightNode === operation.node ? "~" : operation.operator;
  const data = { ...sighting.data, operator };
  return { ...sighting, kind: "negativeMask", node: operation.node, label: "goes negative", witness, data, operation };
}

function isJoin(operation: Operation): boolean {
  const packing = packingOf(operation);
  return operation.operator !== "&" && packing.lanes.length > 1 && isPackedData(packing);
}

/** A comparison or a write that the top bit makes fail. */
function takenForUnsigned(operation: Operation): Sighting | undefined {
  const use = signUsesOf(operation).find((each) => failsOnNegative(each, operation));
  return use && !isSignExpected(operation) ? sightingOf(operation, use) : undefined;
}

function failsOnNegative({ kind, other }: SignUse, operation: Operation): boolean {
  const { left, right, at } = operation;
  const isOfWord = (): boolean => isUnsignedWord(left, at) || isUnsignedWord(right, at);
  const isDeliberate = (): boolean => isOfWord() || stepOf(operation, "^")?.amount === -1;
  switch (kind) {
    case "comparedHigh":
      return true;
    case "orderedSigned":
      // `(x & 0x80000000) > 0`.
      return numberOf(other) === 0 && (stepOf(operation, "&")?.amount ?? 0) > INT32.max;
    case "writtenUnsigned":
      return isDeliberate();
    case "equalsUnsigned":
      return other !== undefined && isUnsignedWord(other, other.at) && isDeliberate();
    default:
      return kind === "ordered" && other !== undefined && isUnsignedWord(other, other.at) && isOfWord();
  }
}

function isUnsignedWord(value: Value, at: Point): boolean {
  const { min, max } = rangeAt(value, at);
  return min >= 0 && max > INT32.max && max <= UINT32.max;
}

function negativeExample(operation: Operation): string | undefined {
  const { at } = operation;
  if (rangeOf(operation).min >= 0) return undefined;
  const inputs = sidesOf(operation).filter(({ operand }) => numberOf(operand) === undefined);
  const [firsts = [0], seconds = [0]] = inputs.map(({ operand }) =>
    TRIALS.filter((each) => includes(rangeAt(operand, at), each)),
  );
  for (const values of firsts.flatMap((first) => seconds.map((second) => [first, second]))) {
    const given = inputs.map(({ operand }, index) => [operand, values[index] ?? 0] as const);
    const actual = numberGiven(operation, given);
    if (actual === undefined || actual >= 0 || !mayReach(at, given)) continue;
    const named = inputs.map(
      ({ operandNode }, index) => `\`${textOf(operation, operandNode)}\` = ${values[index] ?? 0}`,
    );
    return `${named.join(", ") || "it"} gives ${actual}, not ${actual >>> 0}`;
  }
  return undefined;
}
