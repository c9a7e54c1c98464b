// One part of a join is not read from beside the others: `b[0] << 16 | b[1] << 8 | b[1]`.
// It misses a join with two such parts, and a skipped byte in a join of two.
import { neighbours } from "../../collections";
import type { Assembly } from "../../facts/assemblies";
import type { Lane } from "../../facts/lanes";
import { asConstant } from "../../facts/linear";
import { isWholeSource } from "../../facts/packing";
import { bytesAfter, placeOf } from "../../facts/places";
import { byReading, COUNTING, describeWitness, witnessFor } from "../../facts/witness";
import { namesOf, textOf } from "../../graph/names";
import type { Access } from "../../graph/values";
import { saysChannels } from "../../knowledge/hints/placement";
import { distanceOf, type MisplacedByte } from "./misplaced-byte";
import { oddOneOut } from "./odd-one-out";

export function wrongIndex(assembly: Assembly): MisplacedByte | undefined {
  const { lanes, isTiled, loop } = assembly;
  const anchor = lanes[0]?.source.access;
  if (!isTiled || !anchor || !lanes.every(isWholeSource)) return undefined;
  const { size } = anchor;
  const offsetOf = ({ source: { access } }: Lane): number =>
    (access?.size === size ? bytesAfter(access, anchor) : undefined) ?? NaN;
  const steps = neighbours(lanes.map(offsetOf).sort((a, b) => a - b)).map(([a, b]) => b - a);
  const isShuffle = steps.every((step) => step === size);
  const doubled = steps.filter((step) => step < size).length;
  if (isShuffle || steps.some(Number.isNaN) || doubled > 1) return undefined;
  if (lanes.length === 2 && (doubled === 0 || isScaledUp(lanes, anchor))) return undefined;

  // A term is copied and then edited, so the later one is wrong, and its index is too low.
  const [odd] = [...oddOneOut(lanes, offsetOf, size), ...oddOneOut(lanes, offsetOf, -size)]
    .filter(({ correction }) => doubled > 0 || Math.abs(correction) <= size)
    .filter(
      ({ item, correction }) => (asConstant(placeOf(anchor).offset) ?? Infinity) + offsetOf(item) + correction >= 0,
    )
    .sort((a, b) => Math.sign(b.correction) - Math.sign(a.correction) || byReading(b.item, a.item));
  if (!odd) return undefined;
  const { item: lane, correction: bytes } = odd;
  const { node, value, access } = lane.source;
  const meant = lanes.map((each) => (each === lane ? { ...lane, bytesLater: bytes } : each));
  const witness = witnessFor(assembly, COUNTING, meant);
  if (!witness) return undefined;
  const isReadOnce = !loop && lanes.every((each) => each === lane || each.source.value !== value);
  const fault = doubled > 0 ? "reads a byte that another part reads too" : "skips a byte";
  return {
    kind: "index",
    node,
    witness: describeWitness(witness),
    data: { operand: textOf(value, node), fault, distance: distanceOf(bytes) },
    correction: access && isReadOnce ? { change: "move", access, bytes } : undefined,
  };
}

/** One value in both halves is how 8 bits are scaled to 16. */
function isScaledUp([low, high]: readonly Lane[], { memory }: Access): boolean {
  return low?.source.value === high?.source.value || namesOf(memory).some(saysChannels);
}
