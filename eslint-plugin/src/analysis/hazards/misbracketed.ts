import { packingOf } from "../bits/packing";
import { termOf } from "../bits/term-of";
import { maskSpan, type Source } from "../bits/terms";
import { only } from "../collections";
import type { Analysis } from "../file";
import { bytesAfter } from "../memory/places";
import { nameOf, type Node, type Operation, operationOf, operationOn, unwrap } from "../syntax/ast";
import { saysCount, saysLowPart } from "../syntax/names";
import { isParenthesized } from "../syntax/nodes";
import { numberOf } from "../values/constants";
import { rangeOf } from "../values/range";

/** An expression that groups differently from how it reads. */
export interface Misbracketing {
  node: Node;
  /** The two operators, the one that binds tighter first. */
  operators: [string, string];
  /** What JavaScript groups. */
  grouped: Node;
  /** The first and last operand of what was meant to be grouped. */
  meant: [Node, Node];
}

export function misbracketing(file: Analysis, node: Node): Misbracketing | undefined {
  if (node.type !== "BinaryExpression") return undefined;
  const operation = { node, operator: node.operator, left: node.left, right: node.right };
  if (node.operator === "<<") return sumAsCount(file, operation) ?? sumShifted(file, operation);
  if (node.operator === "|") return sumInLowPart(file, operation);
  return node.operator === "&" ? maskShifted(file, operation) : undefined;
}

function bareOperation(file: Analysis, node: Node, operators: RegExp): Operation | undefined {
  const operation = node.type === "BinaryExpression" && operators.test(node.operator) ? operationOf(node) : undefined;
  return operation && !isParenthesized(file, node) ? operation : undefined;
}

function dataIn(file: Analysis, node: Node): Source | undefined {
  const lane = only(packingOf(termOf(file, node)).lanes);
  return lane && lane.source.origin !== "value" && lane.to === 0 ? lane.source : undefined;
}

function areAdjacent(a: Source | undefined, b: Source | undefined): boolean {
  return (
    a?.place !== undefined && b?.place !== undefined && Math.abs(bytesAfter(a.place, b.place) ?? 0) === a.place.size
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
  const found: Misbracketing = { node, operators: ["+", "<<"], grouped: right, meant: [left, first.left] };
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
  return { node, operators: ["+", "<<"], grouped: left, meant: [sum.right, right] };
}

/** `hi << 8 | lo + 1`, where the carry out of `lo` is lost. */
function sumInLowPart(file: Analysis, { node, left, right }: Operation): Misbracketing | undefined {
  const sum = bareOperation(file, right, /^[-+]$/);
  if (!sum || !numberOf(file, sum.right)) return undefined;
  const lowest = packingOf(termOf(file, left)).lanes[0];
  const low = dataIn(file, sum.left);
  const bits = lowest?.to ?? 0;
  if (bits === 0 || bits % 8 !== 0) return undefined;
  const { min, max } = rangeOf(file, right);
  if (min >= 0 && max < 2 ** bits) return undefined;
  const isLowPart =
    (low && (areAdjacent(low, lowest?.source) || (low.width === bits && lowest?.source.origin !== "value"))) ?? false;
  return isLowPart || saysLowPart(nameOf(sum.left))
    ? { node, operators: [sum.operator, "|"], grouped: right, meant: [left, sum.left] }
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
  const isMistake = shift.operator === "<<" ? isByte && mask === 0xff && count % 8 === 0 : span.low === count;
  return isMistake ? { node, operators: [shift.operator, "&"], grouped: right, meant: [left, shift.left] } : undefined;
}
