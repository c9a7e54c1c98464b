// A value is cut inside a byte, and bits are lost or repeated at the cut: `[x >> 8 & 0x7f, x & 0x7f]`.
// It misses a cut that is further out than a slip, since those are the fields of a packed word.
import { neighbours, only } from "../../collections";
import { type Lane, topOf } from "../../facts/lanes";
import { bitsOf } from "../../facts/packing";
import { bytesAfter } from "../../facts/places";
import { packingStored } from "../../facts/splits";
import { type Store, storeRunsOf } from "../../facts/stores";
import type { Analysis } from "../../file";
import { sliceOf, stepsOn } from "../../graph/match";
import { namesOf } from "../../graph/names";
import { bodiesTakingBits } from "../../graph/radices";
import { GROUP_WIDTHS, saysChannels } from "../../knowledge/hints/placement";
import type { MisplacedByte } from "./misplaced-byte";
import { wrongBits } from "./splits";

/** The bits of one value that one byte takes. */
interface Piece {
  store: Store;
  lane: Lane;
  width: number;
  /** Whether the byte also holds a constant or another value. */
  isShared: boolean;
}

const MAX_SLIP = 4;
const MAX_SLIPS_IN_RUN = 3;

export function brokenCutsIn(file: Analysis): MisplacedByte[] {
  return bodiesTakingBits(file).flatMap(storeRunsOf).flatMap(brokenCutsAmong);
}

function brokenCutsAmong(run: readonly Store[]): MisplacedByte[] {
  const values: Piece[][] = [];
  const latest = new Map<number, Piece[]>();
  for (const piece of run.flatMap(piecesIn)) {
    const earlier = latest.get(piece.lane.source.key) ?? [];
    const previous = earlier.at(-1)?.store;
    const pieces = previous && Math.abs(bytesAfter(piece.store, previous) ?? 0) === 1 ? earlier : [];
    if (pieces.push(piece) === 2) values.push(pieces);
    latest.set(piece.lane.source.key, pieces);
  }
  const broken = values.flatMap((pieces) => brokenCut(pieces) ?? []);
  // Where cut after cut repeats a bit, the bytes have room for a parity bit or the like. A slip is made once.
  return broken.length > MAX_SLIPS_IN_RUN ? [] : broken;
}

function piecesIn(store: Store): Piece[] {
  const { lanes, constant } = packingStored(store);
  const isWider = store.size > 1 || constant > 0xffn || lanes.some((lane) => lane.isMasked && topOf(lane) > 8);
  // In `x >> 14 | 1` a marker stands in for the lowest bit.
  const hasMarker = lanes.some(({ to }) => bitsOf(constant, to, 1) === 1n);
  if (isWider || hasMarker || new Set(lanes.map(({ to }) => to)).size < lanes.length) return [];
  return lanes.map((lane) => {
    let top = Math.min(topOf(lane), 8);
    // In `x | 0x80` the flag stands in for the top bit.
    while (top > lane.to && bitsOf(constant, top - 1, 1) === 1n) top--;
    return { store, lane, width: top - lane.to, isShared: lanes.length > 1 || constant !== 0n };
  });
}

function brokenCut(written: Piece[]): MisplacedByte | undefined {
  const pieces = written[0]?.lane.from === 0 ? written : written.toReversed();
  const areWholeBytes = pieces.every(({ lane, width }) => lane.from % 8 === 0 && width === 8);
  if (pieces[0]?.lane.from !== 0 || areWholeBytes || !neighbours(pieces).every(goesOn)) return undefined;

  const widthBelow = (index: number): number => pieces.slice(0, index).reduce((sum, { width }) => sum + width, 0);
  const cuts = pieces.map((piece, index) => ({ ...piece, from: widthBelow(index), below: pieces[index - 1] }));
  const wrong = cuts.filter(({ from, lane }) => from !== lane.from);
  const areSeptets = pieces.every(({ lane }, index) => lane.width === 7 && lane.from === index * 8);
  const first = areSeptets ? wrong[0] : only(wrong);
  if (!first?.below || !isSlip(first.lane.from - first.from, first.below, pieces)) return undefined;
  const isNarrowedChannel = [first.store.memory, first.lane.source.value].flatMap(namesOf).some(saysChannels);
  return isNarrowedChannel || isTakenElsewhere(first.lane, first.from, pieces) ? undefined : wrongBits(wrong);
}

/** Whether the higher piece is there because the lower one is full. */
function goesOn([low, high]: [Piece, Piece]): boolean {
  const isKnownByte = low.store.scalar !== undefined || low.lane.isMasked || low.isShared;
  const isFull = low.lane.to + low.width === 8 || (low.lane.to === 0 && GROUP_WIDTHS.has(low.width));
  return isKnownByte && isFull && high.lane.to === 0 && high.lane.from > low.lane.from;
}

/** A byte without a mask may be meant to hold less than it can, and a plain list may hold the fields of a packed word. */
function isSlip(bits: number, { store, lane, isShared }: Piece, pieces: readonly Piece[]): boolean {
  if (bits < 0 && lane.to > 0 && !isShared) return false;
  const areBytes = pieces.length > 2 && pieces.every((piece) => piece.lane.isMasked && piece.lane.width === 8);
  const mayBeFields = store.api === "item" && !store.scalar && !areBytes;
  return Math.abs(bits) <= (!mayBeFields && (lane.isMasked || bits > 0) ? MAX_SLIP : 1);
}

/** Whether the bit that seems lost is taken out by some other code. */
function isTakenElsewhere({ source }: Lane, bit: number, pieces: readonly Piece[]): boolean {
  const own = sliceOf(pieces.map(({ store }) => store.written));
  return stepsOn(source.value).some(({ operation, operator, amount }) => {
    const takesIt = operator.startsWith(">>") ? amount === bit : operator === "&" && amount >>> bit === 1;
    return takesIt && !own.includes(operation);
  });
}
