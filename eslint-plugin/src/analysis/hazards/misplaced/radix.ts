import type { Analysis } from "../../file";
import { ALL_ONES, saysLowHalf, saysScrambling } from "../../knowledge/hints/placement";
import { operationsOn, type OperationOnValue } from "../../program/same-spelling";
import { consumerOf, nameOf, type Node } from "../../syntax/ast";
import { functionNameAround } from "../../syntax/names";
import { operationOn } from "../../syntax/operations";
import { demandedBits } from "../../uses/demand";
import { followUses } from "../../uses/flow";
import { isRoundedDown } from "../../uses/kept-reads";
import { packingOf } from "../../values/bits/packing";
import { bytesApart, type Source } from "../../values/bits/terms";
import { storageOf } from "../../values/kinds/storage";
import { scalarAccessOf } from "../../graph/accessors";
import { numberOf } from "../../values/numbers/constants";
import type { MisplacedByte } from "./misplaced-byte";
import { ownConstantOf } from "./own-constant";

/** The largest value of a part, used in place of the number of its values: 255 for 256. */
export function wrongRadix(file: Analysis, node: Node): MisplacedByte | undefined {
  if (node.type !== "BinaryExpression") return undefined;
  const { operator, left, right } = node;
  if (operator === "/")
    return isRoundedDown(node) ? (inSplit(file, node, left, right) ?? inRemainder(file, node, left, right)) : undefined;
  const outer = operationOn(node);
  if (outer?.operator !== "+" && outer?.operator !== "|") return undefined;
  return inJoin(file, left, right, outer.other) ?? inJoin(file, right, left, outer.other);
}

function bitsBelow(file: Analysis, radix: Node): number | undefined {
  return ALL_ONES.get(ownConstantOf(file, radix) ?? 0);
}

function describe(radix: Node, bits: number, partners: Node[] = []): MisplacedByte {
  const meant = 2 ** bits;
  return {
    kind: "radix",
    node: radix,
    basis: "hint",
    label: "wrong radix",
    witness: `high part 1 and low part 0 stand for ${meant - 1} here`,
    data: { actual: meant - 1, meant, bits },
    correction: { change: "useRadix", nodes: [radix, ...partners], value: meant },
  };
}

function inJoin(file: Analysis, high: Node, radix: Node, low: Node): MisplacedByte | undefined {
  const bits = bitsBelow(file, radix);
  if (!bits || numberOf(file, low) !== undefined || saysScrambling(functionNameAround(radix))) return undefined;
  const isJoin = areParts(lowestDataIn(file, high), lowestDataIn(file, low), bits) || saysLowHalf(nameOf(low));
  return isJoin ? describe(radix, bits) : undefined;
}

function lowestDataIn(file: Analysis, node: Node): Source | undefined {
  const source = packingOf(file, node).lanes[0]?.source;
  return source?.origin === "value" ? undefined : source;
}

/** Read from close together, or by two calls, the second of which fills the radix. */
function areParts(high: Source | undefined, low: Source | undefined, bits: number): boolean {
  if (!high || !low) return false;
  const gap = bytesApart(high, low);
  if (gap === undefined) return high.node.type === "CallExpression" && low.width === bits;
  return gap !== 0 && gap <= 4 && (low.width ?? 8) <= bits;
}

function inSplit(file: Analysis, quotient: Node, whole: Node, radix: Node): MisplacedByte | undefined {
  const bits = bitsBelow(file, radix);
  if (!bits) return undefined;
  const remainders = operationsOn(file, whole).filter((operation) => isRemainder(file, operation, 2 ** bits - 1));
  const isStoredAsPart = (part: Node): boolean => storedBits(file, part) === bits;
  // Dividing by 255 also scales a colour, so a byte must be seen to be stored.
  const isSplit = isStoredAsPart(consumerOf(quotient))
    ? remainders.some(({ node }) => isStoredAsPart(node))
    : bits > 8 && remainders.some(({ operator }) => operator === "&" || operator === ">>>");
  return isSplit ? describe(radix, bits, partnersOf(file, radix)) : undefined;
}

/** `n % 255` stored beside `Math.floor(n / 256)`. */
function inRemainder(file: Analysis, quotient: Node, whole: Node, radix: Node): MisplacedByte | undefined {
  const largest = (numberOf(file, radix) ?? 0) - 1;
  const bits = ALL_ONES.get(largest);
  if (!bits || storedBits(file, consumerOf(quotient)) !== bits) return undefined;
  const remainder = operationsOn(file, whole).find(
    ({ node, operator, other }) =>
      operator === "%" && numberOf(file, other) === largest && storedBits(file, node) === bits,
  );
  return remainder && { ...describe(remainder.other, bits), witness: `${largest} is split into 0 and 0` };
}

function isRemainder(file: Analysis, { operator, other }: OperationOnValue, largest: number): boolean {
  const amount = numberOf(file, other);
  if (operator === "%") return amount === largest || amount === largest + 1;
  return operator === "-" || (operator === "&" && amount === largest) || (operator === ">>>" && amount === 0);
}

/** The other uses of a radix, in the remainder that goes with a quotient. */
function partnersOf(file: Analysis, radix: Node): Node[] {
  return operationsOn(file, radix).flatMap(({ node, operator, other }) => {
    if (node.type !== "BinaryExpression" || (operator !== "%" && operator !== "*")) return [];
    return node.left === other ? node.right : node.left;
  });
}

/** The width of the widest place that a value is stored in as it is, or 0. */
const storedBits: (file: Analysis, node: Node) => number = followUses<number>({
  none: 0,
  unknown: 0,
  merge: (a, b) => Math.max(a, b),
  held: (_, __, later) => later,
  stored: (file, list) => (storageOf(file, list).element?.size ?? 1) * 8,
  consumed(file, node) {
    const access = scalarAccessOf(file, consumerOf(node));
    if (access?.value === node) return access.scalar.size * 8;
    return consumerOf(node).type === "ArrayExpression" ? Math.min(8, demandedBits(file, node)) : 0;
  },
});
