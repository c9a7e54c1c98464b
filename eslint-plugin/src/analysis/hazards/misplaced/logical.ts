import { isDefined, neighbours, only } from "../../collections";
import { numberGiven } from "../../facts/evaluate";
import { isData, topOf } from "../../facts/lanes";
import { packingAt } from "../../facts/packing";
import { consumersOf, isOnlyTested, operationOf } from "../../graph/match";
import { isSpeltInHex, namesOf } from "../../graph/names";
import { maskSpan } from "../../graph/operators";
import { ownNumberOf } from "../../graph/plain";
import type { Operation, Point, Value } from "../../graph/values";
import { saysLowHalf } from "../../knowledge/hints/placement";
import { inHex, type MisplacedByte } from "./misplaced-byte";

// `||` between the parts of a number, or `&&` before its mask.

const MAX_PARTS = 8;

export function logicalForBitwise(operation: Operation): MisplacedByte | undefined {
  // `flags & 1 || (count <<= 1)` is a short way to write an `if`.
  if ((operation.operator !== "&&" && operation.operator !== "||") || operation.uses.length === 0) return undefined;
  if (operation.operator === "&&") return andForMask(operation);
  const isPartOfChain = consumersOf(operation).some(({ operator }) => operator === "||");
  return isPartOfChain || isOnlyTested(operation) ? undefined : orForJoin(operation);
}

function describe({ node, operator }: Operation, chain: Operation[], bitwise: string, witness: string): MisplacedByte {
  const data = { logical: operator, bitwise };
  const correction = { change: "useBitwise", operations: chain.map((each) => each.node), operator: bitwise } as const;
  return { kind: "logical", node, witness, data, correction };
}

/** An operand of `||`, and the bits that it spans. */
interface Part {
  value: Value;
  low: number;
  top: number;
  isData: boolean;
}

function orForJoin(last: Operation): MisplacedByte | undefined {
  const chain = [last];
  for (let link = operationOf(last.left, "||"); link && chain.length < MAX_PARTS; link = operationOf(link.left, "||"))
    chain.unshift(link);
  const operands = [chain[0]?.left ?? last, ...chain.map(({ right }) => right)];
  if (!operands.some((operand) => operationOf(operand, "<<", "|", "*"))) return undefined;
  const parts = operands.map((operand) => partOf(operand, last.at));
  if (!parts.every(isDefined) || !fitTogether(parts.toSorted((a, b) => a.low - b.low))) return undefined;
  const inputs = parts.map(
    ({ value, low, top }, index) => [value, Math.min((index + 1) * 2 ** low, 2 ** top - 2 ** low)] as const,
  );
  const values = inputs.map(([, number]) => number);
  const [actual, meant] = [numberGiven(last, inputs) ?? 0, values.reduce((sum, value) => sum + value)];
  const operator = parts.some(({ low }) => low >= 32) ? "+" : "|";
  return describe(
    last,
    chain,
    operator,
    `parts of ${values.map(inHex).join(", ")} give ${inHex(actual)}, not ${inHex(meant)}`,
  );
}

function partOf(value: Value, at: Point): Part | undefined {
  const { lanes } = packingAt(value, at);
  const [lowest, highest] = [lanes[0], lanes.at(-1)];
  const holdsData = lanes.some((lane) => isData(lane) || lane.source.value.kind === "carried");
  return lowest && highest && { value, low: lowest.to, top: topOf(highest), isData: holdsData };
}

/** Each part ends where the next starts. `size << 1 || fallback` is a default, whose second operand is no such part. */
function fitTogether(parts: Part[]): boolean {
  return neighbours(parts).every(([lower, higher]) => {
    if (lower.top !== Infinity) return lower.top === higher.low;
    const step = higher.low - lower.low;
    const isPart =
      (lower.isData && higher.isData) || parts.length > 2 || lower.low > 0 || namesOf(lower.value).some(saysLowHalf);
    return step > 0 && step % 8 === 0 && isPart;
  });
}

/** `x >> 8 && 0xff`. A flag that stands before a constant chooses it, so the left side must be seen to be a number. */
function andForMask(operation: Operation): MisplacedByte | undefined {
  const { left, right, at } = operation;
  const mask = isSpeltInHex(right.node) ? ownNumberOf(right) : undefined;
  const span = mask && maskSpan(mask);
  const lane = span ? only(packingAt(left, at).lanes) : undefined;
  if (!mask || !span || !lane || lane.isMasked || lane.width <= 1) return undefined;
  const isTested = isOnlyTested(operation);
  const isNumber = lane.from > 0 || lane.source.origin === "read" || isTested;
  // Nobody masks a byte with 0xff, but one that is a flag may choose it.
  if (!isNumber || (lane.from === 0 && lane.width === span.high - span.low)) return undefined;
  const sample = span.low > 0 || (span.high > 1 && !isTested) ? 1 : mask + 1;
  return describe(
    operation,
    [operation],
    "&",
    `the value ${inHex(sample)} gives ${inHex(mask)}, not ${inHex(sample & mask)}`,
  );
}
