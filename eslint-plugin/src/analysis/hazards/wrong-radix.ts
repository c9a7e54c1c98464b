import { packingOf } from "../values/bits/packing";
import type { Source } from "../values/bits/terms";
import type { Analysis } from "../file";
import { scalarAccessOf } from "../values/memory/accesses";
import { bytesAfter } from "../values/memory/places";
import { storageOf } from "../values/kinds/storage";
import { consumerOf, methodOf, nameOf, type Node } from "../syntax/ast";
import { functionNameAround, saysHash, saysLowPart } from "../syntax/names";
import { operationOn } from "../syntax/operations";
import { demandedBits } from "../uses/demand";
import { followUses } from "../uses/flow";
import { numberOf } from "../values/numbers/constants";
import { operationsOn } from "../program/same-spelling";

/** The largest value of a part used in place of the number of its values: 255 for 256. */
export interface WrongRadix {
  node: Node;
  radix: Node;
  value: number;
  /** The other uses of the same radix that split the same number. */
  partners: Node[];
}

const BITS = new Map([
  [0xff, 8],
  [0xffff, 16],
  [0xffffff, 24],
  [0xffffffff, 32],
]);

export function wrongRadix(file: Analysis, node: Node): WrongRadix | undefined {
  if (node.type !== "BinaryExpression") return undefined;
  const { operator, left, right } = node;
  if (operator === "*" && operationOn(node)?.operator.match(/^[+|]$/))
    return inJoin(file, node, left, right) ?? inJoin(file, node, right, left);
  return operator === "/" && isRoundedDown(node) ? inSplit(file, node, left, right) : undefined;
}

function radixOf(file: Analysis, node: Node): number | undefined {
  const name = nameOf(node);
  const isWorthResolving =
    node.type === "Literal" ||
    (name !== undefined && /^[A-Z]|max|radix|base/i.test(name) && (name.length > 3 || /^[A-Z]/.test(name)));
  const value = isWorthResolving ? numberOf(file, node) : undefined;
  return value !== undefined && BITS.has(value) ? value : undefined;
}

function lowestDataIn(file: Analysis, node: Node): Source | undefined {
  const { lanes } = packingOf(file, node);
  const source = lanes[0]?.source;
  return source?.origin === "value" ? undefined : source;
}

function inJoin(file: Analysis, node: Node, high: Node, radix: Node): WrongRadix | undefined {
  const value = radixOf(file, radix);
  const low = operationOn(node)?.other;
  if (value === undefined || !low || numberOf(file, low) !== undefined || saysHash(functionNameAround(node)))
    return undefined;
  const [upper, lower] = [lowestDataIn(file, high), lowestDataIn(file, low)];
  const gap = upper?.place && lower?.place && bytesAfter(upper.place, lower.place);
  const bits = BITS.get(value) ?? 0;
  const areParts =
    gap === undefined
      ? upper?.node.type === "CallExpression" && lower?.width === bits
      : gap !== 0 && Math.abs(gap) <= 4 && (lower?.width ?? 8) <= bits;
  return areParts || saysLowPart(nameOf(low)) ? { node, radix, value, partners: [] } : undefined;
}

function isRoundedDown(division: Node): boolean {
  return (
    /^(floor|trunc)$/.test(methodOf(consumerOf(division))?.name ?? "") ||
    /^(\||>>>?)$/.test(operationOn(division)?.operator ?? "")
  );
}

function inSplit(file: Analysis, node: Node, whole: Node, radix: Node): WrongRadix | undefined {
  const value = radixOf(file, radix);
  if (value === undefined) return undefined;
  const others = operationsOn(file, whole).filter((other) => other.node !== node);
  const remainders = others.filter(({ operator, other }) => {
    const amount = numberOf(file, other);
    return (
      operator === "-" ||
      (operator === "%" && (amount === value || amount === value + 1)) ||
      (operator === "&" && amount === value) ||
      (operator === ">>>" && amount === 0)
    );
  });
  const bits = BITS.get(value) ?? 0;
  const isStoredAsPart = (part: Node): boolean => storedBits(file, part) === bits;
  const isMasked = remainders.some(({ operator }) => operator === "&" || operator === ">>>");
  const isSplit = isStoredAsPart(consumerOf(node))
    ? remainders.some((low) => isStoredAsPart(low.node))
    : bits > 8 && isMasked;
  const partners = operationsOn(file, radix).flatMap((use) => {
    const mention =
      use.node.type === "BinaryExpression" && /^[%*]$/.test(use.operator) ? [use.node.left, use.node.right] : [];
    return mention.filter((side) => side !== use.other);
  });
  return isSplit ? { node, radix, value, partners } : undefined;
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
