import { countUpTo, neighbours, only } from "../../collections";
import type { Analysis } from "../../file";
import { GROUP_WIDTHS } from "../../knowledge/hints/placement";
import { operationsOn } from "../../program/same-spelling";
import { bodyOf, isElement, type Node, unwrap } from "../../syntax/ast";
import { operationOf, operationOn } from "../../syntax/operations";
import { spellingOf } from "../../syntax/text";
import { someNode } from "../../syntax/walk";
import { assembliesIn, type Assembly } from "../../values/bits/assembly";
import { isData, type Lane, topOf } from "../../values/bits/lanes";
import { bitsOf } from "../../values/bits/packing";
import { bytesAfter } from "../../values/memory/places";
import { numberOf } from "../../values/numbers/constants";
import type { Move } from "./misplaced-byte";

/** The parts of a join that must move for all of them to fit together. */
export function wrongShiftsIn(file: Analysis, assembly: Assembly): Move[] | undefined {
  const { lanes, joins } = assembly;
  // XOR mixes its operands, which may overlap as they like.
  if (joins.includes("^") || neighbours(lanes).every(([low, high]) => gapBetween(low, high) === 0)) return undefined;
  const run = hasWideElement(file, assembly) ? undefined : consecutiveParts(file, assembly);
  return (
    (run && inRun(file, assembly, run)) ??
    groupsAtBytes(assembly) ??
    amongBytes(file, assembly) ??
    betweenMasks(file, assembly)
  );
}

/** An untyped element that is shifted down or masked past its eighth bit is no byte, as in a rotation. */
function hasWideElement(file: Analysis, { node, lanes }: Assembly): boolean {
  if (!lanes.some(({ source }) => source.place && source.width === undefined)) return false;
  return someNode(file, node, (part) => {
    const operation = operationOf(part);
    const constant = operation && isElement(unwrap(operation.left)) ? numberOf(file, operation.right) : undefined;
    if (!operation || constant === undefined) return false;
    return operation.operator === "&" ? constant > 0xff : operation.operator.startsWith(">>") && constant >= 8;
  });
}

function sizeOf({ source }: Lane): number {
  return source.place ? source.place.size * 8 : (source.width ?? 8);
}

/** A part of unknown width is taken for a byte, so its width alone is never held against it. */
function widthOf(lane: Lane): number {
  return lane.source.width === undefined && !lane.isMasked && lane.from < 8 ? 8 - lane.from : lane.width;
}

/** Negative where the two overlap. */
export function gapBetween(low: Lane, high: Lane): number {
  return high.to - low.to - widthOf(low);
}

function inTextOrder(lanes: readonly Lane[]): Lane[] {
  return lanes.toSorted((a, b) => a.source.node.range[0] - b.source.node.range[0]);
}

/** The parts in the order of their bytes, where those are adjacent in memory or come one after another from a reader. */
function consecutiveParts(file: Analysis, { lanes, node }: Assembly): Lane[] | undefined {
  const anchor = lanes[0]?.source.place;
  const offsetOf = ({ source }: Lane): number => (anchor && source.place && bytesAfter(source.place, anchor)) ?? NaN;
  const inMemory = lanes.toSorted((a, b) => offsetOf(a) - offsetOf(b));
  if (neighbours(inMemory).every(([a, b]) => offsetOf(b) - offsetOf(a) === a.source.place?.size)) return inMemory;

  const reads = lanes.map(({ source }) => source.node);
  const isReadHere = reads.every((read) => read.type === "CallExpression" && bodyOf(read) === bodyOf(node));
  const isOneCall = isReadHere && new Set(reads.map((read) => spellingOf(file, read))).size === 1;
  return isOneCall && lanes.every(isData) && areDistinct(lanes) ? inTextOrder(lanes) : undefined;
}

function areDistinct(lanes: readonly Lane[]): boolean {
  return new Set(lanes.map(({ source, from }) => `${source.key} ${from}`)).size === lanes.length;
}

/** The moves that lay some parts end to end, from the least significant up, with the lowest at a given bit. */
function movesToTile(parts: readonly Lane[], start: number): Move[] {
  let to = start;
  return parts
    .map((lane) => {
      const bits = to - lane.to;
      to += widthOf(lane);
      return { lane, bits };
    })
    .filter(({ bits }) => bits !== 0);
}

/** The smallest move of one part that tiles them all, in one of the given orders. */
function singleMove(orders: Lane[][]): Move | undefined {
  // Two parts show no pattern of their own, so they must start at bit 0.
  const startsFor = ([first, second, third]: Lane[]): number[] =>
    first && second && third ? [0, first.to, second.to - widthOf(first)].filter((start) => start >= 0) : [0];
  return orders
    .flatMap((parts) => startsFor(parts).flatMap((start) => only(movesToTile(parts, start)) ?? []))
    .sort((a, b) => Math.abs(a.bits) - Math.abs(b.bits))[0];
}

/** One number that is cut where a byte ends, and goes on at the start of the next. */
function runsOn(low: Lane, high: Lane): boolean {
  return high.from === 0 && low.from + widthOf(low) === sizeOf(low);
}

/** The low bits of each byte, as in MIDI, ID3 and UTF-8, whose first group is the short one. */
function areGroups(low: Lane, high: Lane): boolean {
  const isMatched = high.width === low.width || (low.width === 6 && high.width < 6);
  return [low, high].every(({ isMasked, from }) => isMasked && from === 0) && GROUP_WIDTHS.has(low.width) && isMatched;
}

function inRun(file: Analysis, assembly: Assembly, run: Lane[]): Move[] | undefined {
  const orders = [run.toReversed(), run].filter((parts) =>
    neighbours(parts).every(([low, high]) => runsOn(low, high) || areGroups(low, high)),
  );
  const move = singleMove(orders);
  const [low, high, third] = assembly.lanes;
  if (!move || !low || !high || hasConstantBetween(assembly) || mayBeWider(move, assembly)) return undefined;
  return third || isCertainPair(file, assembly, low, high) ? [move] : undefined;
}

/** In `a << 24 | b << 16 | c`, an untyped `c` may fill the room that it is left. */
function mayBeWider({ lane, bits }: Move, { lanes }: Assembly): boolean {
  const isAlone = lanes.every((other) => other === lane || other.to >= lane.to + bits + 8);
  return lane.to === 0 && lane.source.width === undefined && isAlone;
}

/** A constant may fill the hole, as a marker bit does. */
function hasConstantBetween({ lanes, constant }: Assembly): boolean {
  return bitsOf(constant, 0, lanes.at(-1)?.to ?? 0) !== 0n;
}

/** Two parts have no pattern to break, so the width of the lower one must be beyond doubt. */
function isCertainPair(file: Analysis, { joins, node }: Assembly, low: Lane, high: Lane): boolean {
  if (low.to === high.to) return low.to > 0;
  const isWhole = !low.isMasked && !high.isMasked && low.from === 0;
  // `segment * 16 + offset` and `sector * 512 + offset` are sums of two numbers.
  if (joins.includes("+") && isWhole && !isSlipFor(high.to, widthOf(low))) return false;
  if (isOneBitOut(low, high) && !hasSeptets(file, node)) return true;
  return gapBetween(low, high) > 0 ? low.isMasked || low.source.width !== undefined : statesWidth(file, low);
}

/** A masked field that goes on in the top of the next byte, and would fit only if bytes had 7 or 9 bits. */
function isOneBitOut(low: Lane, high: Lane): boolean {
  const gap = gapBetween(low, high);
  return high.isMasked && low.from > 0 && (gap === 1 || (gap === -1 && low.source.width === 8));
}

/** Code that unpacks 7-bit bytes has more than one such join. */
function hasSeptets(file: Analysis, join: Node): boolean {
  const all = assembliesIn(file);
  const index = countUpTo(all, join.range[0] - 1, ({ node }) => node.range[0]);
  return all
    .slice(Math.max(0, index - 1), index + 2)
    .some(({ node, lanes: [low, high] }) => node !== join && low && high && gapBetween(low, high) === -1);
}

/** A count that is off by one or by whole bytes, or for a long word is in bytes, or is a hex digit short. */
function isSlipFor(count: number, width: number): boolean {
  if (count % 8 === 0 || Math.abs(count - width) === 1) return true;
  return width >= 32 && (count === width / 8 || count === width - 4);
}

/** A byte may hold fewer bits than it could, as a digit or a sextet does. A word that is read, or a mask, says how many. */
function statesWidth(file: Analysis, lane: Lane): boolean {
  const { source, isMasked, from } = lane;
  if (!isMasked)
    return from === 0 && sizeOf(lane) > 8 && source.origin === "read" && source.node.type === "CallExpression";
  // `& 0xff` only makes a byte unsigned.
  const mask = operationOn(source.node);
  return from === 0 || mask?.operator !== "&" || numberOf(file, mask.other) !== 0xff;
}

/** Groups of 7 bits that are each given a whole byte. */
function groupsAtBytes({ lanes, constant }: Assembly): Move[] | undefined {
  const isSpread = lanes.every((lane, index) => lane.to === index * 8 && lane.width === 7 && isData(lane));
  const areAllGroups = neighbours(lanes).every(([low, high]) => areGroups(low, high));
  return isSpread && areAllGroups && constant === 0n ? movesToTile(lanes, 0) : undefined;
}

/** Three or more different bytes from anywhere, two of which land in the same place. */
function amongBytes(file: Analysis, { lanes, joins }: Assembly): Move[] | undefined {
  const areData = lanes.every(isData);
  const values = new Set(lanes.map(({ source }) => source.key)).size;
  const isOneValue = values === 1;
  const areLoose = isOneValue || (values === lanes.length && lanes.every(({ source }) => !source.place));
  if (lanes.length < 3 || !areLoose || !lanes.every(isByte) || !areDistinct(lanes)) return undefined;
  if (!areData && only(joins) !== "|") return undefined;
  if (!isOneValue && lanes.some((lane) => isTakenAsWider(file, lane))) return undefined;
  // `kind << 16 | flags | more` puts two values at bit 0 on purpose.
  const collides = neighbours(lanes).some(([a, b]) => a.to === b.to && (a.to > 0 || areData || isOneValue));
  const parts = isOneValue ? lanes.toSorted((a, b) => a.from - b.from) : inTextOrder(lanes);
  const move = collides ? singleMove([parts.toReversed(), parts]) : undefined;
  return move && [move];
}

/** An untyped value whose higher bytes the code looks at elsewhere. */
function isTakenAsWider(file: Analysis, { source, isMasked }: Lane): boolean {
  if (isMasked || source.width !== undefined) return false;
  return operationsOn(file, source.node).some(
    ({ operator, other }) => operator.startsWith(">>") && (numberOf(file, other) ?? 0) >= 8,
  );
}

function isByte(lane: Lane): boolean {
  return lane.to % 8 === 0 && lane.from % 8 === 0 && widthOf(lane) === 8;
}

/** Two fields whose masks say how wide they are, and which are placed closer together than that. */
function betweenMasks(file: Analysis, { lanes, joins, constant }: Assembly): Move[] | undefined {
  if (only(joins) !== "|" || lanes.some(({ width }) => width === Infinity)) return undefined;
  const [low, high] = only(neighbours(lanes).filter(([a, b]) => topOf(a) > b.to)) ?? [];
  if (!low || !high || !low.isMasked || !statesWidth(file, low) || !isClash(low, high)) return undefined;
  const bits = topOf(low) - high.to;
  const fits = ({ lane, bits: by }: Move): boolean =>
    lane.to + by >= 0 &&
    bitsOf(constant, lane.to + by, lane.width) === 0n &&
    lanes.every((other) => other === lane || other.to >= topOf(lane) + by || topOf(other) <= lane.to + by);
  const move = [
    { lane: high, bits },
    { lane: low, bits: -bits },
  ].find(fits);
  return move && [move];
}

/** Flags may be merged in place, or lie within a wider field, and groups of 7 bits are often masked with 0xff all the same. */
function isClash(low: Lane, high: Lane): boolean {
  const isStaggered = low.to < high.to && topOf(low) < topOf(high);
  const isMoved = low.to !== low.from || high.to !== high.from;
  const isSeptet = low.width === 8 && high.to - low.to === 7;
  return high.isMasked && isStaggered && isMoved && !isSeptet && low.source.key !== high.source.key;
}
