import { followUses } from "../../facts/flow";
import { isData } from "../../facts/lanes";
import { packingOf } from "../../facts/packing";
import { bytesApart } from "../../facts/sources";
import type { Analysis } from "../../file";
import { accessOf } from "../../graph/accessors";
import { storageOfValue } from "../../graph/kinds/storage";
import { consumersOf, operationsOn, ownStepOf, type Side, type Step } from "../../graph/match";
import { namesOf } from "../../graph/names";
import { numberOf } from "../../graph/plain";
import { radixScalingsIn } from "../../graph/radices";
import type { Value } from "../../graph/values";
import { ALL_ONES, saysLowHalf, saysPart } from "../../knowledge/hints/placement";
import type { MisplacedByte } from "./misplaced-byte";

export function wrongRadicesIn(file: Analysis): MisplacedByte[] {
  return radixScalingsIn(file).flatMap((operation) => {
    const step = ownStepOf(operation);
    return (step && (step.operator === "*" ? inJoin(step) : inSplit(step))) ?? [];
  });
}

function describe([radix, ...partners]: readonly [Side, ...Side[]], bits: number): MisplacedByte {
  const meant = 2 ** bits;
  return {
    kind: "radix",
    node: radix.otherNode,
    witness:
      radix.operator === "%"
        ? `${meant - 1} is split into 0 and 0`
        : `high part 1 and low part 0 stand for ${meant - 1} here`,
    data: { actual: meant - 1, meant, bits },
    correction: { change: "useRadix", nodes: [radix, ...partners].map(({ otherNode }) => otherNode), value: meant },
  };
}

function inJoin(product: Step): MisplacedByte | undefined {
  const bits = ALL_ONES.get(product.amount);
  if (!bits) return undefined;
  const addsLowPart = ({ operator, other }: Side): boolean =>
    (operator === "+" || operator === "|") && numberOf(other) === undefined && areParts(product.operand, other, bits);
  return consumersOf(product.operation).some(addsLowPart) ? describe([product], bits) : undefined;
}

/** Read from close together, or by two calls, the second of which fills the radix. */
function areParts(upper: Value, lower: Value, bits: number): boolean {
  if (namesOf(lower).some(saysLowHalf) && (bits > 8 || namesOf(upper).some(saysPart))) return true;
  const [high, low] = [upper, lower].map((part) => packingOf(part).lanes[0]);
  if (!high || !low || !isData(high) || !isData(low)) return false;
  const gap = bytesApart(high.source, low.source);
  if (gap === undefined) return high.source.value.kind === "call" && low.source.width === bits;
  return gap !== 0 && gap <= 4 && (low.source.width ?? 8) <= bits;
}

/** `Math.floor(n / 255)` beside a remainder of `n`, or `n % 255` beside `Math.floor(n / 256)`. */
function inSplit(quotient: Step): MisplacedByte | undefined {
  const { operation, operand: whole, amount } = quotient;
  const bits = ALL_ONES.get(amount) ?? ALL_ONES.get(amount - 1);
  const high = operation.uses.map(({ by }) => by).find(isRounded);
  if (!bits || !high) return undefined;
  const largest = 2 ** bits - 1;
  const isLowPart = ({ operation: low, operator }: Side): boolean =>
    storedBits(high) === bits ? storedBits(low) === bits : bits > 8 && (operator === "&" || operator === ">>>");
  const remainders = operationsOn(whole, operation.at.body).filter(
    (side) => isRemainder(side, largest) && isLowPart(side),
  );
  if (remainders.length === 0) return undefined;

  const [wrong, ...partners] = [quotient, ...remainders, ...operationsOn(high)].filter(
    ({ operator, other }) => ["/", "%", "*"].includes(operator) && numberOf(other) === largest,
  );
  return wrong && describe([wrong, ...partners], bits);
}

function isRounded(value: Value | undefined): boolean {
  if (value?.kind === "unary") return value.operator === "floor" || value.operator === "trunc";
  return ownStepOf(value, "|", ">>", ">>>")?.amount === 0;
}

function isRemainder({ operator, other, isLeft }: Side, largest: number): boolean {
  const amount = isLeft ? numberOf(other) : undefined;
  if (operator === "%") return amount === largest || amount === largest + 1;
  return operator === "-" || (operator === "&" && amount === largest) || (operator === ">>>" && amount === 0);
}

/** The width of the widest place that a value is stored in as it is, or 0. */
const storedBits = followUses<number>({
  none: 0,
  unknown: 0,
  merge: (a, b) => Math.max(a, b),
  listed: (list) => (storageOfValue(list).element?.size ?? 1) * 8,
  consumed(value, { by }) {
    const access = by?.kind === "call" ? accessOf(by) : undefined;
    return access?.written === value ? access.size * 8 : 0;
  },
});
