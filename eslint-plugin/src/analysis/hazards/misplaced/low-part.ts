import { isDefined } from "../../collections";
import { numberGiven } from "../../facts/evaluate";
import { listFilledBy } from "../../facts/flow";
import { packingOf } from "../../facts/packing";
import { isOnlyTested, realUsesOf, type Step, stepOf, stepsOn } from "../../graph/match";
import type { Body, Operation, Value } from "../../graph/values";
import { inHex, type MisplacedByte } from "./misplaced-byte";

// A number is stored as a high and a low part, and the low one is taken with the count of its bits or with its radix:
// `[n >> 8, n & 8]`, `[n >> 8, n & 0x100]`. Where either is only tested, it is a flag.

const PART_WIDTHS = [8, 16, 32];

export function wrongLowPartsOf({ operations, unaries }: Body): MisplacedByte[] {
  if (!operations.some(maySlip)) return [];
  return [...operations, ...unaries].filter(isStored).map(wrongLowPartBeside).filter(isDefined);
}

function maySlip(operation: Operation): boolean {
  const step = stepOf(operation, "&", "%");
  return step !== undefined && PART_WIDTHS.some((bits) => isSlip(step, bits));
}

function isSlip({ operator, amount }: Step, bits: number): boolean {
  return amount === bits || (operator === "&" && amount === 2 ** bits);
}

function isStored(value: Value): boolean {
  return realUsesOf(value).some((use) => listFilledBy(use) ?? use.role === "argument") && !isOnlyTested(value);
}

function wrongLowPartBeside(high: Value): MisplacedByte | undefined {
  const [lane, other] = packingOf(high).lanes;
  if (!lane || other || lane.to !== 0 || !PART_WIDTHS.includes(lane.from)) return undefined;
  const bits = lane.from;
  const lows = stepsOn(lane.source.value, high.at.body).filter(({ operator }) => operator === "&" || operator === "%");
  const [low] = lows;
  const isAlone = low && lows.length === 1 && realUsesOf(lane.source.value).length === 2;
  const input = 2 ** (bits - 1) - 1;
  const actual =
    isAlone && isSlip(low, bits) && isStored(low.operation)
      ? numberGiven(low.operation, [[low.operand, input]])
      : undefined;
  if (!low || actual === undefined) return undefined;
  return {
    kind: "lowPart",
    node: low.operation.node,
    witness: `${inHex(input)} gives ${inHex(actual)}, not ${inHex(input)}`,
    data: { bits },
    correction: { change: "keepLowPart", step: low, bits },
  };
}
