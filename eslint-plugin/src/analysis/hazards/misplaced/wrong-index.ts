import { isDefined, neighbours } from "../../collections";
import { saysChannels } from "../../knowledge/hints/placement";
import { contains, isElement, nameOf } from "../../syntax/ast";
import type { Assembly } from "../../values/bits/assembly";
import type { Lane } from "../../values/bits/lanes";
import { isWholeSource } from "../../values/bits/packing";
import { bytesAfter, type Place } from "../../values/memory/places";
import { oddOneOut } from "./odd-one-out";

/** The one part of a join that is not read from beside the others. */
export interface WrongIndex {
  lane: Lane;
  /** How much later it should be read. */
  bytes: number;
  /** Whether it repeats bytes of another part, as opposed to skipping some. */
  isDoubled: boolean;
}

export function wrongIndexIn(assembly: Assembly): WrongIndex | undefined {
  const { lanes, isTiled } = assembly;
  const anchor = lanes[0]?.source.place;
  const offsets = isTiled && anchor ? offsetsFrom(anchor, lanes) : undefined;
  if (!anchor || !offsets || isShuffle(offsets, anchor.size) || new Set(offsets).size < lanes.length - 1)
    return undefined;

  const isDoubled = neighbours(offsets.toSorted((a, b) => a - b)).some(([a, b]) => b - a < anchor.size);
  const [found] = [anchor.size, -anchor.size]
    .flatMap((step) => oddOneOut(offsets, step))
    .flatMap(({ index, correction }) =>
      lanes.slice(index, index + 1).map((lane) => ({ lane, bytes: correction, isDoubled })),
    )
    .filter(({ bytes }) => isDoubled || Math.abs(bytes) <= anchor.size)
    .sort(byLikelihood);
  if (!found) return undefined;
  return (isDoubled ? repeatsOnPurpose(lanes, anchor) : skipsOnPurpose(assembly, found.lane)) ? undefined : found;
}

/** Where each part is read, if all are whole and of one size. */
function offsetsFrom(anchor: Place, lanes: readonly Lane[]): number[] | undefined {
  const offsets = lanes.map((lane) => {
    const { place } = lane.source;
    return place?.size === anchor.size && isWholeSource(lane) ? bytesAfter(place, anchor) : undefined;
  });
  return offsets.every(isDefined) ? offsets : undefined;
}

/** All of some adjacent bytes, in any order. */
function isShuffle(offsets: number[], size: number): boolean {
  return neighbours(offsets.toSorted((a, b) => a - b)).every(([a, b]) => b - a === size);
}

/** A term is copied and then edited, so the later one is wrong, and its index is too low. */
function byLikelihood(a: WrongIndex, b: WrongIndex): number {
  return Number(b.bytes > 0) - Number(a.bytes > 0) || b.lane.source.node.range[0] - a.lane.source.node.range[0];
}

/** One value in both halves is how 8 bits are scaled to 16. */
function repeatsOnPurpose([low, high, third]: readonly Lane[], { target }: Place): boolean {
  return !third && (low?.source.node === high?.source.node || saysChannels(nameOf(target)));
}

/** Two parts show no pattern, and three that were first given names may be channels that lie apart. */
function skipsOnPurpose({ lanes, node }: Assembly, { source }: Lane): boolean {
  return lanes.length === 2 || (lanes.length === 3 && isElement(source.node) && !contains(node, source.node));
}
