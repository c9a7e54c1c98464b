import { only, wordSet } from "../../collections";
import { isData } from "../../facts/lanes";
import { rangeAt } from "../../facts/range";
import { bytesApart, type Source } from "../../facts/sources";
import type { Analysis } from "../../file";
import { pointOf, valueOf } from "../../graph/bodies";
import { applyOperator, exponentOf, maskSpan, SHIFTS } from "../../graph/operators";
import { saysLowHalf, saysShiftCount } from "../../knowledge/hints/placement";
import { nameOf, type Node, unwrap } from "../../syntax/ast";
import { type Operation, operationOf, operationOn } from "../../syntax/operations";
import { quoted } from "../../syntax/quoted";
import { isParenthesized } from "../../syntax/text";
import { inHex, type MisplacedByte } from "../misplaced/misplaced-byte";
import { numberAt, packingAtNode, valueGiven } from "./operands";

/** An expression that groups differently from how it reads. */
interface Misbracketing {
  /** The operand that JavaScript works out first. */
  grouped: Operation;
  /** The first and last operand of each group that was meant. */
  meant: [Node, Node][];
  /** Values for some operands, and what the outer operation was meant to give for them. */
  inputs: Map<Node, number>;
  expected: number;
}

const LEFT_SHIFT = wordSet("<<");
const PLUS = wordSet("+");
const SCALINGS = wordSet("* /");
const SUMS = wordSet("+ -");
const MAX_CHAIN = 8;

function misbracketing(file: Analysis, operation: Operation): Misbracketing | undefined {
  const { operator, left, right } = operation;
  if (left.type !== "BinaryExpression" && right.type !== "BinaryExpression") return undefined;
  if (operator === "<<") return shiftChain(file, operation);
  if (operator === "|") return sumInLowPart(file, operation) ?? scaleOfLowPart(file, operation);
  return operator === "&" ? (maskShifted(file, operation) ?? sumMasked(file, operation)) : undefined;
}

export function misbracketedAt(file: Analysis, node: Node): MisplacedByte | undefined {
  const outer = node.type === "BinaryExpression" ? operationOf(node) : undefined;
  const found = outer && misbracketing(file, outer);
  if (!found || !Number.isFinite(found.expected) || startsShiftChain(file, node)) return undefined;
  const { grouped, meant, inputs, expected } = found;
  const actual = valueGiven(file, node, inputs);
  if (actual === undefined) return undefined;
  const values = [...inputs].map(([operand, value]) => `${quoted(file, operand)} = ${inHex(value)}`).join(", ");
  return {
    kind: "precedence",
    node,
    witness: `${values} gives ${actual}, not ${expected}`,
    data: { tighter: grouped.operator, looser: outer.operator, grouped: quoted(file, grouped.node) },
    correction: { change: "group", groups: meant },
  };
}

/** The longer chain is then the one to report. */
function startsShiftChain(file: Analysis, node: Node): boolean {
  const outer = operationOn(node);
  return (
    operationOf(node)?.operator === "<<" && outer?.operator === "<<" && outer.isLeft && !isParenthesized(file, node)
  );
}

/** `a | b + c`, where `(a | b) + c` was meant, with a value for each operand. */
function meantLeftFirst(outer: Operation, grouped: Operation, [a, b, c]: [number, number, number]): Misbracketing {
  const first = Number(applyOperator(outer.operator, a, b)) >>> 0;
  const expected = Number(applyOperator(grouped.operator, first, c));
  const inputs = new Map<Node, number>().set(outer.left, a);
  if (grouped.left.type !== "Literal") inputs.set(grouped.left, b);
  return { grouped, meant: [[outer.left, grouped.left]], inputs, expected };
}

/** `a + b << c`, where `a + (b << c)` was meant. */
function meantRightFirst(outer: Operation, sum: Operation, [a, b, c]: [number, number, number]): Misbracketing {
  const expected = a + Number(applyOperator(outer.operator, b, c));
  const inputs = new Map<Node, number>().set(sum.left, a).set(sum.right, b);
  return { grouped: sum, meant: [[sum.right, outer.right]], inputs, expected };
}

function bareOperation(file: Analysis, node: Node, operators: ReadonlySet<string>): Operation | undefined {
  const isWanted = node.type === "BinaryExpression" && operators.has(node.operator);
  return isWanted && !isParenthesized(file, node) ? operationOf(node) : undefined;
}

function dataIn(file: Analysis, node: Node): Source | undefined {
  const lane = only(packingAtNode(file, node).lanes);
  return lane && isData(lane) && lane.to === 0 ? lane.source : undefined;
}

function areAdjacent(a: Source | undefined, b: Source | undefined): boolean {
  if (!a?.access || !b) return false;
  return bytesApart(a, b) === a.access.size;
}

/** In `a << 16 + b << 8 + c` every shift is wrong, which is one mistake. */
function shiftChain(file: Analysis, shift: Operation): Misbracketing | undefined {
  const chain = [shift];
  let link = bareOperation(file, shift.left, LEFT_SHIFT);
  for (; link && chain.length < MAX_CHAIN; link = bareOperation(file, link.left, LEFT_SHIFT)) chain.unshift(link);
  const found = chain.map((each) => sumAsCount(file, each) ?? sumShifted(file, each)).find(Boolean);
  if (!found || chain.length === 1) return found;
  const addend = (node: Node, side: "left" | "right"): Node => {
    const sum = bareOperation(file, node, PLUS);
    return sum ? addend(sum[side], side) : node;
  };
  const meant = chain.map(({ left, right }, index): [Node, Node] => [
    addend(chain[index - 1]?.right ?? left, "right"),
    addend(right, "left"),
  ]);
  return { ...found, meant };
}

function firstSumIn(node: Node): Operation | undefined {
  let sum: Operation | undefined;
  for (let next = node; next.type === "BinaryExpression" && SUMS.has(next.operator); next = next.left)
    sum = operationOf(next);
  return sum;
}

/** `a << 8 + b`, where `b` is data and not a further count. */
function sumAsCount(file: Analysis, outer: Operation): Misbracketing | undefined {
  const { left, right } = outer;
  const sum = firstSumIn(right);
  const count = sum?.operator === "+" ? numberAt(file, sum.left) : undefined;
  if (!sum || count === undefined || count < 2 || numberAt(file, sum.right) !== undefined) return undefined;
  if (!areAdjacent(dataIn(file, left), dataIn(file, sum.right)) && mayBeCount(file, outer, sum.right)) return undefined;
  const shifted = numberAt(file, left);
  const inputs = new Map<Node, number>(shifted === undefined ? [[left, 1]] : []).set(sum.right, 2);
  const added = (valueGiven(file, right, inputs) ?? count + 2) - count;
  const grouped = { ...sum, node: right };
  return { grouped, meant: [[left, sum.left]], inputs, expected: (shifted ?? 1) * 2 ** count + added };
}

function mayBeCount(file: Analysis, { left, right }: Operation, addend: Node): boolean {
  const makesPowerOfTwo = Math.abs(numberAt(file, left) ?? Infinity) <= 2;
  if (makesPowerOfTwo || isParenthesized(file, right) || unwrap(addend).type === "BinaryExpression") return true;
  return saysShiftCount(nameOf(addend)) || rangeAt(valueOf(file, right), pointOf(file, right)).max < 32;
}

/** `b[0] + b[1] << 8`. */
function sumShifted(file: Analysis, outer: Operation): Misbracketing | undefined {
  const sum = bareOperation(file, outer.left, PLUS);
  const count = sum && numberAt(file, outer.right);
  if (!sum || !count || count % 8 !== 0 || !areAdjacent(dataIn(file, sum.left), dataIn(file, sum.right)))
    return undefined;
  return meantRightFirst(outer, sum, [1, 2, count]);
}

/** `hi << 8 | lo + 1`, where the carry out of `lo` is lost. */
function sumInLowPart(file: Analysis, outer: Operation): Misbracketing | undefined {
  const sum = bareOperation(file, outer.right, SUMS);
  const amount = sum && numberAt(file, sum.right);
  const high = amount ? packingAtNode(file, outer.left).lanes[0] : undefined;
  if (!sum || !amount || !high || high.to === 0 || high.to % 8 !== 0) return undefined;
  const radix = 2 ** high.to;
  const { min, max } = rangeAt(valueOf(file, sum.node), pointOf(file, sum.node));
  if (min >= 0 && max < radix) return undefined;
  const low = dataIn(file, sum.left);
  const fillsLowPart = low?.width === high.to && isData(high);
  if (!areAdjacent(low, high.source) && !fillsLowPart && !saysLowHalf(nameOf(sum.left))) return undefined;

  const goesUp = (sum.operator === "+") === amount > 0;
  return meantLeftFirst(outer, sum, [radix, goesUp ? radix - 1 : 0, amount]);
}

/** `b[0] << 8 | b[1] / 100`, which scales the low byte alone and then drops its fraction. */
function scaleOfLowPart(file: Analysis, outer: Operation): Misbracketing | undefined {
  const scaling = bareOperation(file, outer.right, SCALINGS);
  const amount = scaling && numberAt(file, scaling.right);
  if (!scaling || !amount || exponentOf(amount) !== undefined) return undefined;
  const high = packingAtNode(file, outer.left).lanes[0];
  const low = dataIn(file, scaling.left);
  if (high?.to !== (low?.width ?? 8) || !areAdjacent(low, high.source)) return undefined;
  return meantLeftFirst(outer, scaling, [2 ** high.to, 44, amount]);
}

/** `(hi << 8) + lo & 0xff`, where the mask takes off all of the high part. */
function sumMasked(file: Analysis, outer: Operation): Misbracketing | undefined {
  const sum = bareOperation(file, outer.left, PLUS);
  const span = sum && maskSpan(numberAt(file, outer.right) ?? 0);
  if (!sum || span?.low !== 0 || span.high >= 32 || numberAt(file, sum.right) !== undefined) return undefined;
  const high = packingAtNode(file, sum.left).lanes[0];
  if (!high || high.to < span.high || packingAtNode(file, sum.right).lanes[0]?.to !== 0) return undefined;
  return meantRightFirst(outer, sum, [2 ** high.to, 1, 2 ** span.high - 1]);
}

/** `x & 0xff00 >> 8`, and `b[0] & 0xff << 8`. */
function maskShifted(file: Analysis, outer: Operation): Misbracketing | undefined {
  const shift = bareOperation(file, outer.right, SHIFTS);
  const mask = shift?.left.type === "Literal" ? numberAt(file, shift.left) : undefined;
  const count = shift && numberAt(file, shift.right);
  const span = mask === undefined ? undefined : maskSpan(mask);
  if (!shift || !mask || !span || !count) return undefined;
  const isMistake = shift.operator === "<<" ? masksByteToShift(file, outer, mask, count) : span.low === count;
  return isMistake ? meantLeftFirst(outer, shift, [2 ** span.low, mask, count]) : undefined;
}

/** `flags & 1 << 8` tests a bit. A byte has no such bit, so its mask was meant to come first. */
function masksByteToShift(file: Analysis, { node, left }: Operation, mask: number, count: number): boolean {
  const data = dataIn(file, left);
  const beside = operationOn(node)?.other;
  if (!data || count % 8 !== 0 || (data.width === undefined ? !beside : data.width > count)) return false;
  const isLowBits = mask < 0xff && (mask & 1) === 1;
  return mask === 0xff || (isLowBits && beside !== undefined && areAdjacent(data, dataIn(file, beside)));
}
