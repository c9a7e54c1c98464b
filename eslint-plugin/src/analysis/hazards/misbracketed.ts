import { isData } from "../values/bits/lanes";
import { packingOf } from "../values/bits/packing";
import { maskSpan, type Source } from "../values/bits/terms";
import { only } from "../collections";
import type { Analysis } from "../file";
import { bytesAfter } from "../values/memory/places";
import { nameOf, type Node, unwrap } from "../syntax/ast";
import { saysCount, saysLowPart } from "../syntax/names";
import { type Operation, operationOf, operationOn } from "../syntax/operations";
import { isParenthesized } from "../syntax/text";
import { numberOf } from "../values/numbers/constants";
import { rangeOf } from "../values/numbers/range";

/** An expression that groups differently from how it reads. */
export interface Misbracketing {
  node: Node;
  /** The two operators, the one that binds tighter first. */
  operators: [string, string];
  /** What JavaScript groups. */
  grouped: Node;
  /** The first and last operand of each group that was meant. */
  meant: [Node, Node][];
}

export function misbracketing(file: Analysis, node: Node): Misbracketing | undefined {
  if (node.type !== "BinaryExpression") return undefined;
  const operation = { node, operator: node.operator, left: node.left, right: node.right };
  if (node.operator === "<<") return shiftChain(file, operation);
  if (node.operator === "|") return sumInLowPart(file, operation);
  return node.operator === "&" ? maskShifted(file, operation) : undefined;
}

function bareOperation(file: Analysis, node: Node, operators: RegExp): Operation | undefined {
  const operation = node.type === "BinaryExpression" && operators.test(node.operator) ? operationOf(node) : undefined;
  return operation && !isParenthesized(file, node) ? operation : undefined;
}

function dataIn(file: Analysis, node: Node): Source | undefined {
  const lane = only(packingOf(file, node).lanes);
  return lane && isData(lane) && lane.to === 0 ? lane.source : undefined;
}

function areAdjacent(a: Source | undefined, b: Source | undefined): boolean {
  return (
    a?.place !== undefined && b?.place !== undefined && Math.abs(bytesAfter(a.place, b.place) ?? 0) === a.place.size
  );
}

/** In `a << 16 + b << 8 + c` every shift is wrong, which is one mistake. */
function shiftChain(file: Analysis, shift: Operation): Misbracketing | undefined {
  const chain = [shift];
  for (
    let link = bareOperation(file, shift.left, /^<<$/);
    link && chain.length < 8;
    link = bareOperation(file, link.left, /^<<$/)
  )
    chain.unshift(link);
  const found = chain.map((link) => sumAsCount(file, link) ?? sumShifted(file, link)).find(Boolean);
  if (!found || chain.length === 1) return found;
  const addend = (node: Node, side: "left" | "right"): Node => {
    const sum = bareOperation(file, node, /^\+$/);
    return sum ? addend(sum[side], side) : node;
  };
  const meant = chain.map(({ left, right }, index): [Node, Node] => [
    addend(chain[index - 1]?.right ?? left, "right"),
    addend(right, "left"),
  ]);
  return { ...found, node: shift.node, meant };
}

/** Whether a shift is the start of a longer chain, which is then the one to report. */
export function isInShiftChain(file: Analysis, node: Node): boolean {
  const outer = operationOn(node);
  return (
    operationOf(node)?.operator === "<<" && outer?.operator === "<<" && outer.isLeft && !isParenthesized(file, node)
  );
}

/** `a << 8 + b`, where `b` is data and not a further count. */
function sumAsCount(file: Analysis, { node, left, right }: Operation): Misbracketing | undefined {
  let first = operationOf(right);
  if (!first || !/^[-+]$/.test(first.operator)) return undefined;
  while (first.left.type === "BinaryExpression" && /^[-+]$/.test(first.left.operator))
    first = operationOf(first.left) ?? first;
  const count = numberOf(file, first.left);
  if (first.operator !== "+" || count === undefined || count < 2 || numberOf(file, first.right) !== undefined)
    return undefined;
  const found: Misbracketing = { node, operators: ["+", "<<"], grouped: right, meant: [[left, first.left]] };
  if (areAdjacent(dataIn(file, left), dataIn(file, first.right))) return found;

  const shifted = numberOf(file, left);
  const addend = unwrap(first.right);
  const isPowerOfTwo = shifted !== undefined && Math.abs(shifted) <= 2;
  const isCount = saysCount(nameOf(addend)) || addend.type === "BinaryExpression" || rangeOf(file, right).max < 32;
  return isPowerOfTwo || isCount || isParenthesized(file, right) ? undefined : found;
}

/** `b[0] + b[1] << 8`. */
function sumShifted(file: Analysis, { node, left, right }: Operation): Misbracketing | undefined {
  const sum = bareOperation(file, left, /^\+$/);
  const count = sum && numberOf(file, right);
  if (!sum || !count || count % 8 !== 0 || !areAdjacent(dataIn(file, sum.left), dataIn(file, sum.right)))
    return undefined;
  return { node, operators: ["+", "<<"], grouped: left, meant: [[sum.right, right]] };
}

/** `hi << 8 | lo + 1`, where the carry out of `lo` is lost. */
function sumInLowPart(file: Analysis, { node, left, right }: Operation): Misbracketing | undefined {
  const sum = bareOperation(file, right, /^[-+]$/);
  if (!sum || !numberOf(file, sum.right)) return undefined;
  const lowest = packingOf(file, left).lanes[0];
  const low = dataIn(file, sum.left);
  const bits = lowest?.to ?? 0;
  if (bits === 0 || bits % 8 !== 0) return undefined;
  const { min, max } = rangeOf(file, right);
  if (min >= 0 && max < 2 ** bits) return undefined;
  const isLowPart =
    (low && (areAdjacent(low, lowest?.source) || (low.width === bits && lowest?.source.origin !== "value"))) ?? false;
  return isLowPart || saysLowPart(nameOf(sum.left))
    ? { node, operators: [sum.operator, "|"], grouped: right, meant: [[left, sum.left]] }
    : undefined;
}

/** `x & 0xff00 >> 8`, and `b[0] & 0xff << 8`. */
function maskShifted(file: Analysis, { node, left, right }: Operation): Misbracketing | undefined {
  const shift = bareOperation(file, right, /^(<<|>>>?)$/);
  const mask = shift?.left.type === "Literal" ? numberOf(file, shift.left) : undefined;
  const count = shift && numberOf(file, shift.right);
  const span = mask === undefined ? undefined : maskSpan(mask, false);
  if (!shift || !span || !count || count % 4 !== 0) return undefined;
  const data = dataIn(file, left);
  const isByte =
    data !== undefined && (data.width === undefined ? operationOn(node) !== undefined : data.width <= count);
  const beside = operationOn(node)?.other;
  const isBesideNextByte = beside !== undefined && areAdjacent(data, dataIn(file, beside));
  const isMistake =
    shift.operator === "<<"
      ? isByte && count % 8 === 0 && (mask === 0xff || (span.low === 0 && span.high <= 8 && isBesideNextByte))
      : span.low === count;
  return isMistake
    ? { node, operators: [shift.operator, "&"], grouped: right, meant: [[left, shift.left]] }
    : undefined;
}
