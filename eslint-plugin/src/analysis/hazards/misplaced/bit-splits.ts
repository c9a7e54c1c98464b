import { neighbours, only } from "../../collections";
import { type Analysis, perFile } from "../../file";
import { GROUP_WIDTHS, saysChannels } from "../../knowledge/hints/placement";
import { operationsOn } from "../../program/same-spelling";
import { consumerOf, contains, isElement, nameOf, type Node } from "../../syntax/ast";
import { placingOperations } from "../../syntax/node-index";
import { operationOn } from "../../syntax/operations";
import { type Lane, topOf } from "../../values/bits/lanes";
import { bitsOf, packingOf } from "../../values/bits/packing";
import { containerOf, type Store } from "../../values/bits/stores";
import { bytesAfter } from "../../values/memory/places";
import { numberOf } from "../../values/numbers/constants";
import type { MisplacedByte } from "./misplaced-byte";
import { wrongBits } from "./splits";

/** The bits of one value that one byte takes. */
interface Piece {
  store: Store;
  value: Node;
  lane: Lane;
  width: number;
  /** Whether the byte also holds a constant or another value. */
  isShared: boolean;
}

/** Parts that are further out than this are different fields of a packed word. */
const MAX_SLIP = 4;
const MAX_SLIPS_IN_RUN = 3;
const MAX_LISTED = 64;

/** The blocks, lists and calls that store the high part of some value, whichever bit it starts at. */
export const containersOfHighParts = perFile((file): Set<Node> => {
  const containers = new Set<Node>();
  for (const shift of placingOperations(file, "shift")) {
    if (shift.type !== "BinaryExpression" || shift.operator === "<<") continue;
    let value: Node = shift;
    for (let above = operationOn(value); above?.operator === "&" || above?.operator === "|"; above = operationOn(value))
      value = above.node;
    const user = consumerOf(value);
    if (user.type === "CallExpression") containers.add(user).add(containerOf(user));
    else if (user.type === "ArrayExpression" && user.elements.length <= MAX_LISTED) containers.add(user);
    else if (user.type === "AssignmentExpression" && isElement(user.left)) containers.add(containerOf(user));
  }
  return containers;
});

/** The values that a run of stores cuts inside a byte, losing or repeating bits at the cut. */
export function brokenCutsIn(file: Analysis, run: readonly Store[]): MisplacedByte[] {
  const finished: Piece[][] = [];
  let open = new Map<string, Piece[]>();
  for (const store of run) {
    const next = new Map<string, Piece[]>();
    for (const piece of piecesIn(file, store)) {
      const { key } = piece.lane.source;
      const earlier = open.get(key);
      const previous = earlier?.at(-1)?.store.place;
      const pieces = earlier && previous && Math.abs(bytesAfter(store.place, previous) ?? 0) === 1 ? earlier : [];
      if (pieces.push(piece) === 2) finished.push(pieces);
      next.set(key, pieces);
    }
    open = next;
  }
  const broken = finished.flatMap((pieces) => brokenCut(file, pieces) ?? []);
  // Where cut after cut repeats a bit, the bytes have room for a parity bit or the like. A slip is made once.
  return broken.length > MAX_SLIPS_IN_RUN ? [] : broken;
}

function piecesIn(file: Analysis, store: Store): Piece[] {
  const { value } = store;
  if (!value || store.place.size !== 1) return [];
  const { lanes, constant } = packingOf(file, value);
  const isWider = constant > 0xffn || lanes.some((lane) => lane.isMasked && topOf(lane) > 8);
  // In `x >> 14 | 1` a marker stands in for the lowest bit.
  const hasMarker = lanes.some(({ to }) => bitsOf(constant, to, 1) === 1n);
  if (isWider || hasMarker || new Set(lanes.map(({ to }) => to)).size < lanes.length) return [];
  return lanes.map((lane) => {
    let top = Math.min(lane.to + lane.width, 8);
    // In `x | 0x80` the flag stands in for the top bit.
    while (top > lane.to && bitsOf(constant, top - 1, 1) === 1n) top--;
    return { store, value, lane, width: top - lane.to, isShared: lanes.length > 1 || constant !== 0n };
  });
}

function brokenCut(file: Analysis, written: Piece[]): MisplacedByte | undefined {
  const pieces = (written[0]?.lane.from ?? 0) === 0 ? written : written.toReversed();
  // Whole bytes are `misplacedInSplit`'s.
  if (pieces[0]?.lane.from !== 0 || pieces.every(({ lane, width }) => lane.from % 8 === 0 && width === 8))
    return undefined;
  if (!neighbours(pieces).every(([low, high]) => goesOn(low, high))) return undefined;

  let from = 0;
  const tiled = pieces.map((piece) => {
    const part = { ...piece, from };
    from += piece.width;
    return part;
  });
  const wrong = tiled.filter((part) => part.from !== part.lane.from);
  const areSeptets = pieces.every(({ lane }, index) => lane.width === 7 && lane.from === index * 8);
  const first = areSeptets ? wrong[0] : only(wrong);
  const below = first && tiled[tiled.indexOf(first) - 1];
  const areBytes = pieces.length > 2 && pieces.every(({ lane }) => lane.isMasked && lane.width === 8);
  if (!first || !below || !isSlip(below, first.lane.from - first.from, areBytes)) return undefined;
  if (isDeliberate(file, pieces, first.from)) return undefined;
  return wrongBits(first.value, first.lane.from, first.from, { change: "takeFrom", parts: wrong });
}

/** Whether the higher piece is there because the lower one is full. */
function goesOn(low: Piece, high: Piece): boolean {
  const isKnownByte = low.store.isSized || low.lane.isMasked || low.isShared;
  const isFull = low.lane.to + low.width === 8 || (low.lane.to === 0 && GROUP_WIDTHS.has(low.width));
  return isKnownByte && isFull && high.lane.to === 0 && high.lane.from > low.lane.from;
}

/** A byte without a mask may be meant to hold less than it can, or be a copy at a smaller scale. */
function isSlip(below: Piece, bits: number, areBytes: boolean): boolean {
  if (bits < 0 && below.lane.to > 0 && !below.isShared) return false;
  // A plain list may as well hold the fields of a packed word.
  const isList = !below.store.isSized && below.store.node === below.value && !areBytes;
  return Math.abs(bits) <= (!isList && (below.lane.isMasked || bits > 0) ? MAX_SLIP : 1);
}

/** Channels are narrowed on purpose, and bits that seem lost may be stored elsewhere. */
function isDeliberate(file: Analysis, pieces: Piece[], bit: number): boolean {
  return pieces.some(({ store, lane }) => {
    const { node } = lane.source;
    if (saysChannels(nameOf(store.place.target)) || saysChannels(nameOf(node))) return true;
    return operationsOn(file, node)
      .filter((operation) => !pieces.some(({ value }) => contains(value, operation.node)))
      .some(({ operator, other }) => {
        const constant = numberOf(file, other) ?? 0;
        return operator.startsWith(">>") ? constant === bit : operator === "&" && constant >>> bit === 1;
      });
  });
}
