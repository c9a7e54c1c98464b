// One store of a split into whole bytes or words takes the wrong one, or is a place out:
// `b[0] = x >> 16; b[1] = x >> 16; b[2] = x`. It misses a split with two such stores.
import { isDefined, neighbours } from "../../collections";
import { bytesAfter } from "../../facts/places";
import { lastShiftOf, type Part, splitsIn } from "../../facts/splits";
import type { Analysis } from "../../file";
import { isSame } from "../../graph/equality";
import { lineOf, namesOf } from "../../graph/names";
import { saysChannels } from "../../knowledge/hints/placement";
import { type Cut, distanceOf, inHex, type MisplacedByte } from "./misplaced-byte";
import { oddOneOut } from "./odd-one-out";

const MAX_PARTS = 8;

export function misplacedStoresIn(file: Analysis): MisplacedByte[] {
  const broken = splitsIn(file).filter(({ field, parts }) => !field && parts.length <= MAX_PARTS);
  return broken.flatMap(({ parts }) => wrongByte(parts) ?? hole(parts) ?? []);
}

function bytesBetween(later: Part, earlier: Part | undefined): number {
  return (earlier && bytesAfter(later.store, earlier.store)) ?? NaN;
}

function wrongByte(written: readonly Part[]): MisplacedByte | undefined {
  const parts = written.toSorted(bytesBetween);
  const size = parts[0]?.store.size ?? 1;
  const step = size * 8;
  const isAdjacent = neighbours(parts).every(([a, b]) => b.store.size === size && bytesBetween(b, a) === size);
  const shifts = parts.map(shiftOf).sort((a, b) => a - b);
  const isShuffle = neighbours(shifts).every(([a, b]) => b - a === step);
  if (!isAdjacent || isShuffle || new Set(shifts).size < parts.length - 1) return undefined;
  if (hasCopy(parts) || !isTellingPair(parts)) return undefined;

  const options = [
    ...oddOneOut(parts, shiftOf, -step, step * (parts.length - 1)),
    ...oddOneOut(parts, shiftOf, step, 0),
  ];
  // A shift that is written out is the likelier to be wrong, even one by 0.
  const odd = options.find(({ item }) => lastShiftOf(item)) ?? options[0];
  return odd && wrongBits([{ ...odd.item, from: odd.item.shift + odd.correction }]);
}

function shiftOf({ shift }: Part): number {
  return shift;
}

/** One part that is worked out once and stored twice is a copy, such as a grey in two channels. */
function hasCopy(parts: readonly Part[]): boolean {
  const shifts = parts.map(lastShiftOf).filter(isDefined);
  return new Set(shifts).size < shifts.length;
}

/** Two elements of an untyped array may be halves of any width, and one sample may go into two channels. */
function isTellingPair(parts: readonly Part[]): boolean {
  const [first, second, third] = parts;
  if (!first || !second || third) return true;
  if (first.shift !== second.shift) return parts.every(({ store, lane }) => store.scalar ?? lane.isMasked);
  if (first.shift === 0) return parts.some(lastShiftOf) && !isSame(first.store.written, second.store.written);
  return !namesOf(first.store.memory).some(saysChannels);
}

/** Stores that take their bits from elsewhere than the others leave for them. The first is reported. */
export function wrongBits(cuts: readonly Cut[]): MisplacedByte | undefined {
  const [first] = cuts;
  if (!first) return undefined;
  const [actual, meant] = [first.lane.from, first.from];
  return {
    kind: "wrongByte",
    node: first.store.value,
    witness: `the value ${inHex(2 ** meant)} is stored here as ${Math.floor(2 ** (meant - actual)) % 256}, not 1`,
    data: { actual, meant },
    correction: { change: "takeFrom", cuts },
  };
}

/** Three or more bytes of a value in order, one of which is a place out. */
function hole(parts: readonly Part[]): MisplacedByte | undefined {
  const offsetOf = (part: Part): number => bytesBetween(part, parts[0]);
  const isInOrder = neighbours(parts).every(([a, b]) => Math.abs(a.shift - b.shift) === 8 && a.store.size === 1);
  if (parts.length < 3 || !isInOrder || new Set(parts.map(offsetOf)).size < parts.length) return undefined;
  const options = [...oddOneOut(parts, offsetOf, 1), ...oddOneOut(parts, offsetOf, -1)];
  const odd = options.find(({ correction }) => Math.abs(correction) === 1);
  const beside = odd && (parts[parts.indexOf(odd.item) - 1] ?? parts[1])?.store;
  if (!beside) return undefined;
  const { store } = odd.item;
  return {
    kind: "gap",
    node: store.node,
    related: [{ node: beside.node, role: "The value is also written here." }],
    data: { line: lineOf(beside), distance: distanceOf(odd.correction) },
    correction: { change: "move", access: store, bytes: odd.correction },
  };
}
