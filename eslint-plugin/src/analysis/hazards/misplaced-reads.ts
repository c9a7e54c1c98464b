import { type Assembly, assemblyAt, joinAbove } from "../values/bits/assembly";
import { isData, type Lane, topOf } from "../values/bits/lanes";
import { isWholeSource } from "../values/bits/packing";
import { nextStep } from "../values/bits/steps";
import { COUNTING, type Witness, witnessFor } from "../values/bits/witness";
import { isDefined, neighbours, only } from "../collections";
import type { Analysis } from "../file";
import { bytesAfter } from "../values/memory/places";
import { contains, isElement, nameOf, type Node } from "../syntax/ast";
import { functionNameAround, givenName, saysHash, saysPixels } from "../syntax/names";
import { misbracketing } from "./misbracketed";
import { oddOneOut } from "./odd-one-out";

/** One lane of an assembly that breaks the pattern of the others. */
export interface MisplacedLane {
  assembly: Assembly;
  lane: Lane;
  /** "index" is read from the wrong place, and "shift" lands in the wrong one. */
  fault: "index" | "shift";
  /** Whether it collides with another lane, as opposed to leaving a gap. */
  isDoubled: boolean;
  /** How many bytes or bits it should move by. */
  correction: number;
  witness?: Witness;
}

type Fault = Pick<MisplacedLane, "lane" | "fault" | "isDoubled" | "correction">;

export function misplacedLane(file: Analysis, node: Node): MisplacedLane | undefined {
  const assembly = assemblyAt(file, node);
  if (!assembly || assembly.field || assembly.lanes.length > 8) return undefined;
  const found = wrongIndex(assembly) ?? wrongShift(assembly) ?? overlappingMasks(assembly);
  if (
    !found ||
    found.lane.wrappedAt ||
    nextStep(file, node) ||
    (assembly.joins.includes("^") && found.fault === "shift")
  )
    return undefined;
  if (saysHash(givenName(node)) || saysHash(functionNameAround(node)) || isMisbracketed(file, node, found.lane))
    return undefined;
  // A skipped byte is read from outside the bytes that a witness would show.
  const isSkip = found.fault === "index" && !found.isDoubled;
  return {
    ...found,
    assembly,
    witness: isSkip ? undefined : witnessFor(file, assembly, COUNTING, corrected(assembly, found)),
  };
}

function isMisbracketed(file: Analysis, assembly: Node, { leaf }: Lane): boolean {
  const join = joinAbove(file, leaf)?.node;
  return [assembly, join, join?.parent].some((node) => node && misbracketing(file, node));
}

function corrected({ lanes }: Assembly, { lane, fault, correction }: Fault): Lane[] {
  const { source } = lane;
  const place = source.place && {
    ...source.place,
    offset: { ...source.place.offset, constant: source.place.offset.constant + correction },
  };
  const mended =
    fault === "shift" ? { ...lane, to: lane.to + correction } : { ...lane, source: { ...source, key: "meant", place } };
  return lanes.map((each) => (each === lane ? mended : each)).toSorted((a, b) => a.to - b.to);
}

/** The byte offsets of whole sources from one target, relative to the first. */
function offsetsOf(lanes: readonly Lane[]): number[] | undefined {
  const anchor = lanes[0]?.source.place;
  const offsets = lanes.map((lane) => {
    const { place } = lane.source;
    const isWhole = isWholeSource(lane) || lane.width === Infinity;
    return anchor && place?.size === anchor.size && isWhole ? bytesAfter(place, anchor) : undefined;
  });
  return offsets.every(isDefined) ? offsets : undefined;
}

function wrongIndex({ lanes, isTiled, node }: Assembly): Fault | undefined {
  const offsets = isTiled ? offsetsOf(lanes) : undefined;
  const { size = 1, target } = lanes[0]?.source.place ?? {};
  if (!offsets || lanes.some(({ width }) => width !== size * 8)) return undefined;
  const distinct = new Set(offsets).size;
  const isShuffled =
    distinct === lanes.length && Math.max(...offsets) - Math.min(...offsets) === (lanes.length - 1) * size;
  if (isShuffled || distinct < lanes.length - 1) return undefined;
  const isDoubled = distinct < lanes.length || neighbours(offsets).some(([a, b]) => Math.abs(a - b) < size);
  if (lanes.length === 2) {
    // One value in both halves is how 8 bits are scaled to 16.
    const isSpeltTwice = lanes[0]?.source.node !== lanes[1]?.source.node;
    if (!isDoubled || !isSpeltTwice || saysPixels(target && nameOf(target))) return undefined;
  }
  const options = [size, -size].flatMap((step) => oddOneOut(offsets, step));
  const position = ({ index }: { index: number }): number => lanes[index]?.source.node.range[0] ?? 0;
  const near = options.filter(({ correction }) => isDoubled || Math.abs(correction) <= size);
  const [odd] = near.toSorted(
    (a, b) => Number(b.correction > 0) - Number(a.correction > 0) || position(b) - position(a),
  );
  const lane = odd && lanes[odd.index];
  const isSkipInPlanes =
    !isDoubled &&
    lane !== undefined &&
    !contains(node, lane.source.node) &&
    isElement(lane.source.node) &&
    lanes.length < 4;
  return lane && !isSkipInPlanes ? { lane, fault: "index", isDoubled, correction: odd.correction } : undefined;
}

function wrongShift({ lanes, joins }: Assembly): Fault | undefined {
  const offsets = offsetsOf(lanes);
  const size = offsets ? (lanes[0]?.source.place?.size ?? 1) : 1;
  const byPosition = offsets
    ? lanes.toSorted((a, b) => (offsets[lanes.indexOf(a)] ?? 0) - (offsets[lanes.indexOf(b)] ?? 0))
    : lanes.toSorted((a, b) => a.source.node.range[0] - b.source.node.range[0]);
  const isAdjacent = offsets && neighbours(offsets.toSorted((a, b) => a - b)).every(([a, b]) => b - a === size);
  if (offsets ? !isAdjacent : !areLooseBytes(lanes, joins)) return undefined;

  const shifts = byPosition.map(({ to }) => to);
  const step = size * 8;
  const options = [...oddOneOut(shifts, step, 0), ...oddOneOut(shifts, -step, step * (lanes.length - 1))];
  const [odd] = options.toSorted((a, b) => Math.abs(a.correction) - Math.abs(b.correction));
  const lane = odd && byPosition[odd.index];
  if (!lane) return undefined;
  const isDoubled = lanes.some((other) => other !== lane && Math.abs(other.to - lane.to) < step);
  const isSame = lanes.some((other) => other !== lane && other.to === lane.to && lane.to > 0);
  const isCertain =
    lanes.length > 2
      ? isAdjacent === true || isSame || lanes.every(isData)
      : isSame || (isDoubled && size > 1 && !isElement(lane.source.node));
  // Untyped elements joined at 16 bits may well be 16 bits wide.
  const mayBeWider = !isDoubled && lanes.length === 3 && lane.source.width === undefined && lane.to > 24;
  return isCertain && !mayBeWider && (isAdjacent || isDoubled)
    ? { lane, fault: "shift", isDoubled, correction: odd.correction }
    : undefined;
}

/** Three or more different values, each placed at a whole byte by `|`. */
function areLooseBytes(lanes: readonly Lane[], joins: string[]): boolean {
  const isByte = ({ to, from, width }: Lane): boolean =>
    to % 8 === 0 && from === 0 && (width === 8 || width === Infinity);
  if (lanes.some(({ source }) => source.place)) return false;
  const areData = lanes.every(isData);
  return (
    lanes.length > 2 &&
    (areData || only(joins) === "|") &&
    lanes.every(isByte) &&
    new Set(lanes.map(({ source }) => source.key)).size === lanes.length
  );
}

/** Parts that are masked to a byte or more, and then placed closer together than that. */
function overlappingMasks({ lanes, joins }: Assembly): Fault | undefined {
  if (only(joins) !== "|" || !lanes.every(({ isMasked, from }) => isMasked && from === 0)) return undefined;
  const clash = only(neighbours(lanes).filter(([low, high]) => topOf(low) > high.to));
  if (!clash) return undefined;
  const [low, high] = clash;
  // Groups of 7 bits are often masked with 0xff all the same.
  const isBytePair =
    low.width % 8 === 0 && high.to > low.to && high.to - low.to !== 7 && low.source.key !== high.source.key;
  return isBytePair && high === lanes.at(-1)
    ? { lane: high, fault: "shift", isDoubled: true, correction: topOf(low) - high.to }
    : undefined;
}
