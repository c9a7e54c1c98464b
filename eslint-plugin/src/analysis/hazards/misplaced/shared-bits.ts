// A word is cut into fields that lie side by side, and one mask is a bit too wide:
// `{ day: d & 31, month: d >> 5 & 31, year: d >> 9 & 127 }`. It misses a word of two fields, which show no pattern.
import { groupBy, neighbours, only } from "../../collections";
import { numberGiven } from "../../facts/evaluate";
import type { Lane } from "../../facts/lanes";
import { packingOf } from "../../facts/packing";
import type { Analysis } from "../../file";
import { isOnlyTested, ownStepOf, type Step } from "../../graph/match";
import { bodiesTakingBits } from "../../graph/radices";
import type { Body, Value } from "../../graph/values";
import { inHex, type MisplacedByte, withConstant } from "./misplaced-byte";

interface BitField {
  mask: Step;
  lane: Lane;
}

const MIN_FIELDS = 3;

export function sharedBitsIn(file: Analysis): MisplacedByte[] {
  return bodiesTakingBits(file).flatMap(sharedBitsOf);
}

function sharedBitsOf({ operations }: Body): MisplacedByte[] {
  const masks = operations.flatMap((operation) => (operation.operator === "&" && ownStepOf(operation)) || []);
  if (masks.length < MIN_FIELDS) return [];
  const fields = masks.flatMap((mask): BitField[] => {
    const lane = isKept(mask.operation) ? only(packingOf(mask.operation).lanes) : undefined;
    return lane?.to === 0 ? [{ mask, lane }] : [];
  });
  return [...groupBy(fields, ({ mask }) => mask.operation.at).values()]
    .flatMap((together) => [...groupBy(together, ({ lane }) => lane.source.key).values()])
    .flatMap((word) => (word.length >= MIN_FIELDS && tooWide(word)) || []);
}

/** Tests and the windows of a hash may take any bits. */
function isKept(field: Value): boolean {
  return !isOnlyTested(field) && !field.uses.some(({ role }) => role === "index");
}

function tooWide(word: BitField[]): MisplacedByte | undefined {
  const overlapOf = ([{ lane: low }, { lane: high }]: [BitField, BitField]): number => low.from + low.width - high.from;
  const pair = only(neighbours(word.toSorted((a, b) => a.lane.from - b.lane.from)).filter(overlapOf));
  if (!pair || overlapOf(pair) !== 1) return undefined;
  const [{ mask, lane }, high] = pair;
  const start = high.lane.from;
  const meant = 2 ** (start - lane.from) - 1;
  const actual = numberGiven(mask.operation, [[lane.source.value, 2 ** start]]);
  // A single bit is often named again inside the field that holds it.
  if (high.lane.width === 1 || !meant || !actual) return undefined;
  return {
    kind: "sharedBits",
    node: mask.operation.node,
    related: [{ node: high.mask.operation.node, role: "The next field is taken here." }],
    witness: `${inHex(2 ** start)} gives ${actual}, not 0`,
    data: { start, mask: inHex(meant) },
    correction: withConstant(mask, meant),
  };
}
