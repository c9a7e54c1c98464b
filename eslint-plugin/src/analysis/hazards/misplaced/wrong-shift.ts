// One part of a join lands on another, or leaves a hole: `b[0] << 8 | b[1] << 8 | b[2]`.
// Bytes may hold digits, and a packed word may have spare bits, so the widths must show in a pattern, a type or a mask.
import { neighbours, only } from "../../collections";
import { assembliesOf, type Assembly } from "../../facts/assemblies";
import { gapBetween, isData, type Lane, topOf, widthOf } from "../../facts/lanes";
import { bitsOf } from "../../facts/packing";
import { bytesAfter } from "../../facts/places";
import { areFromOneReader } from "../../facts/sources";
import { byReading, COUNTING, describeWitness, witnessFor } from "../../facts/witness";
import { keyOf } from "../../graph/equality";
import { callOf, stepsOn } from "../../graph/match";
import { textOf } from "../../graph/names";
import { GROUP_WIDTHS } from "../../knowledge/hints/placement";
import type { MisplacedByte, Move } from "./misplaced-byte";

export function wrongShift(assembly: Assembly): MisplacedByte | undefined {
  const { lanes, joins } = assembly;
  const gaps = neighbours(lanes).map(([low, high]) => gapBetween(low, high));
  // XOR mixes its operands, which may overlap as they like.
  if (joins.includes("^") || gaps.every((gap) => gap === 0)) return undefined;
  const single = amongConsecutive(assembly) ?? amongBytes(assembly) ?? betweenMasks(assembly);
  const moves = single ? [single] : septetsAtBytes(assembly);

  const moved = (lane: Lane): Lane => ({
    ...lane,
    to: lane.to + (moves.find((each) => each.lane === lane)?.bits ?? 0),
  });
  const meant = lanes.map(moved).sort((a, b) => a.to - b.to);
  const [first] = moves;
  const witness = first && witnessFor(assembly, COUNTING, meant);
  if (!witness) return undefined;
  const { lane, bits } = first;
  const standsForSeveral = lanes.some((other) => other !== lane && other.leaf === lane.leaf);
  const node = standsForSeveral ? lane.source.node : lane.leaf;
  const fault = gaps.some((gap) => gap < 0) ? "on top of another part" : "out of step with the other parts";
  return {
    kind: "shift",
    node,
    witness: describeWitness(witness),
    data: { operand: textOf(assembly, node), fault, actual: lane.to, meant: lane.to + bits },
    correction: { change: "shiftBy", assembly, moves },
  };
}

/** The moves that lay some parts end to end, from the least significant up, with the lowest at a given bit. */
function movesToTile(parts: readonly Lane[], start: number): Move[] {
  let to = start;
  return parts.flatMap((lane) => {
    const bits = to - lane.to;
    to += widthOf(lane);
    return bits === 0 ? [] : { lane, bits };
  });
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

/** Parts that follow each other in memory, or come from one reader in turn, make one number. */
function amongConsecutive(assembly: Assembly): Move | undefined {
  const { lanes, constant } = assembly;
  const [low, high, third] = lanes;
  // A constant may fill the hole, as a marker bit does.
  if (!low || !high || bitsOf(constant, 0, lanes.at(-1)?.to ?? 0) !== 0n) return undefined;
  const run = inMemoryOrder(lanes) ?? inReadingOrder(lanes);
  const isOneNumber = (parts: Lane[]): boolean => neighbours(parts).every(([a, b]) => runsOn(a, b) || areGroups(a, b));
  const move = run && singleMove([run.toReversed(), run].filter(isOneNumber));
  return move && !mayFillItsRoom(move, lanes) && (third ?? isCertainPair(assembly, low, high)) ? move : undefined;
}

function inMemoryOrder(lanes: readonly Lane[]): Lane[] | undefined {
  const apart = ({ source: a }: Lane, { source: b }: Lane): number =>
    (a.access && b.access && bytesAfter(a.access, b.access)) ?? NaN;
  const sorted = lanes.toSorted(apart);
  return neighbours(sorted).every(([a, b]) => apart(b, a) === a.source.access?.size) ? sorted : undefined;
}

function inReadingOrder(lanes: readonly Lane[]): Lane[] | undefined {
  const calls = lanes.map(({ source }) => source.value);
  // What is passed may say where to read.
  const areAlike = new Set(calls.map((call) => callOf(call)?.args.map(keyOf).join())).size === 1;
  const isOneReader = lanes.every(isData) && areFromOneReader(calls) && areAlike;
  return isOneReader && countSources(lanes) === lanes.length ? lanes.toSorted(byReading) : undefined;
}

function countSources(lanes: readonly Lane[]): number {
  return new Set(lanes.map(({ source }) => source.key)).size;
}

/** One number that is cut where a byte ends, and goes on at the start of the next. */
function runsOn(low: Lane, high: Lane): boolean {
  const { access, width = 8 } = low.source;
  return high.from === 0 && low.from + widthOf(low) === (access ? access.size * 8 : width);
}

/** The low bits of each byte, as in MIDI, ID3 and UTF-8, whose first group is the short one. */
function areGroups(low: Lane, high: Lane): boolean {
  const isMatched = high.width === low.width || (low.width === 6 && high.width < 6);
  return [low, high].every(({ isMasked, from }) => isMasked && from === 0) && GROUP_WIDTHS.has(low.width) && isMatched;
}

/** In `a << 24 | b << 16 | c`, an untyped `c` may be wider than a byte. */
function mayFillItsRoom({ lane, bits }: Move, lanes: readonly Lane[]): boolean {
  const isAlone = lanes.every((other) => other === lane || other.to >= bits + 8);
  return lane.to === 0 && lane.source.width === undefined && isAlone;
}

/** Two parts have no pattern to break, so the width of the lower one must be beyond doubt. */
function isCertainPair(assembly: Assembly, low: Lane, high: Lane): boolean {
  if (low.to === high.to) return low.to > 0;
  const areWhole = !low.isMasked && !high.isMasked && low.from === 0;
  // `segment * 16 + offset` and `sector * 512 + offset` are sums of two numbers.
  if (assembly.joins.includes("+") && areWhole && !isSlipFor(high.to, widthOf(low))) return false;
  const gap = gapBetween(low, high);
  const straddles = high.isMasked && low.from > 0;
  if (gap > 0) return low.isMasked || low.source.width !== undefined || (straddles && gap === 1);
  // The author who masks one of two bytes, and not the other, means all of the other.
  if (high.isMasked && high.from === 0 && !low.isMasked && topOf(high) <= widthOf(low)) return true;
  return statesWidth(low) || (straddles && gap === -1 && low.source.width === 8 && !unpacksSeptets(assembly));
}

/** A count that is off by one or by whole bytes, or for a long word is in bytes, or is a hex digit short. */
function isSlipFor(count: number, width: number): boolean {
  if (count % 8 === 0 || Math.abs(count - width) === 1) return true;
  return width >= 32 && (count === width / 8 || count === width - 4);
}

/** A byte may hold a digit or a sextet, and `& 0xff` only makes it unsigned. Any other mask, or a word's reader, is exact. */
function statesWidth({ source, isMasked, from, width }: Lane): boolean {
  if (!isMasked) return from === 0 && width > 8 && source.origin === "read" && source.value.kind === "call";
  return from === 0 || !stepsOn(source.value).some(({ operator, amount }) => operator === "&" && amount === 0xff);
}

/** Code that unpacks 7-bit bytes has more than one join whose parts share a bit. */
function unpacksSeptets(assembly: Assembly): boolean {
  const sharesOneBit = ({ lanes: [low, high] }: Assembly): boolean => !!low && !!high && gapBetween(low, high) === -1;
  return assembliesOf(assembly.at.body).some((other) => other !== assembly && sharesOneBit(other));
}

/** Three or more bytes, of one value or of as many, two of which land in the same place. */
function amongBytes({ lanes, joins }: Assembly): Move | undefined {
  const isOneValue = countSources(lanes) === 1 && new Set(lanes.map(({ from }) => from)).size === lanes.length;
  const areLoose = countSources(lanes) === lanes.length && lanes.every(isLooseByte);
  const areData = lanes.every(isData);
  if (lanes.length < 3 || !lanes.every(isByte) || !(isOneValue || areLoose)) return undefined;
  if (!areData && only(joins) !== "|") return undefined;
  // `kind << 16 | flags | more` puts two values at bit 0 on purpose.
  const collides = neighbours(lanes).some(([a, b]) => a.to === b.to && (a.to > 0 || areData || isOneValue));
  const parts = lanes.toSorted(isOneValue ? (a, b) => a.from - b.from : byReading);
  return collides ? singleMove([parts.toReversed(), parts]) : undefined;
}

function isByte(lane: Lane): boolean {
  return lane.to % 8 === 0 && lane.from % 8 === 0 && widthOf(lane) === 8;
}

/** It has no place in memory to go by. An untyped value whose higher bytes the code looks at is no byte. */
function isLooseByte({ source: { access, width, value }, isMasked }: Lane): boolean {
  const isTakenAsWider = stepsOn(value).some(({ operator, amount }) => operator.startsWith(">>") && amount >= 8);
  return !access && (isMasked || width !== undefined || !isTakenAsWider);
}

/** Two fields whose masks say how wide they are, and which are placed closer together than that. */
function betweenMasks({ lanes, joins, constant, width }: Assembly): Move | undefined {
  const [low, high] = only(neighbours(lanes).filter(([a, b]) => topOf(a) > b.to)) ?? [];
  if (only(joins) !== "|" || width === Infinity || !low || !high || !clash(low, high)) return undefined;
  const fits = ({ lane, bits }: Move): boolean =>
    lane.to + bits >= 0 &&
    bitsOf(constant, lane.to + bits, lane.width) === 0n &&
    lanes.every((other) => other === lane || other.to >= topOf(lane) + bits || topOf(other) <= lane.to + bits);
  const overlap = topOf(low) - high.to;
  return [{ lane: high, bits: overlap }].find(fits) ?? [{ lane: low, bits: -overlap }].find(fits);
}

/** Flags may be merged in place, or lie within a wider field, and septets are often masked with 0xff all the same. */
function clash(low: Lane, high: Lane): boolean {
  const areMasked = low.isMasked && high.isMasked && statesWidth(low);
  const isStaggered = low.to < high.to && topOf(low) < topOf(high);
  const isMoved = low.to !== low.from || high.to !== high.from;
  const isSeptet = low.width === 8 && high.to - low.to === 7;
  return areMasked && isStaggered && isMoved && !isSeptet && low.source.key !== high.source.key;
}

/** Groups of 7 bits that are each given a whole byte. */
function septetsAtBytes({ lanes, constant }: Assembly): Move[] {
  const isSeptet = (lane: Lane): boolean => lane.isMasked && lane.from === 0 && lane.width === 7 && isData(lane);
  const areSpread = lanes.every((lane, index) => isSeptet(lane) && lane.to === index * 8);
  return areSpread && constant === 0n ? movesToTile(lanes, 0) : [];
}
