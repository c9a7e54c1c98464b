import { isDefined, neighbours } from "../../collections";
import type { Analysis } from "../../file";
import { saysChannels } from "../../knowledge/hints/placement";
import { counted } from "../../numerals";
import { nameOf, type Node } from "../../syntax/ast";
import { spellingOf } from "../../syntax/text";
import type { Part, Split } from "../../values/bits/splits";
import type { Store } from "../../values/bits/stores";
import { bytesAfter } from "../../values/memory/places";
import { type Correction, distanceOf, inHex, type MisplacedByte } from "./misplaced-byte";
import { oddOneOut } from "./odd-one-out";

const MAX_PARTS = 8;

/** The store of a split into whole bytes or words that takes the wrong one, or is a place out. */
export function misplacedInSplit(file: Analysis, split: Split): MisplacedByte | undefined {
  return split.field || split.parts.length > MAX_PARTS ? undefined : (wrongByte(file, split) ?? hole(split));
}

function offsetOf(part: Part, { parts: [first] }: Split): number {
  return (first && bytesAfter(part.store.place, first.store.place)) ?? NaN;
}

function wrongByte(file: Analysis, split: Split): MisplacedByte | undefined {
  const parts = split.parts.toSorted((a, b) => offsetOf(a, split) - offsetOf(b, split));
  const size = parts[0]?.store.place.size ?? 1;
  const isAdjacent = neighbours(parts).every(
    ([a, b]) => b.store.place.size === size && bytesAfter(b.store.place, a.store.place) === size,
  );
  const shifts = parts.map(({ shift }) => shift);
  const step = size * 8;
  const isComplete = neighbours(shifts.toSorted((a, b) => a - b)).every(([a, b]) => b - a === step);
  if (!isAdjacent || isComplete || new Set(shifts).size < parts.length - 1) return undefined;
  if (!areKnownBytes(parts) || isCopy(file, parts)) return undefined;

  const options = [...oddOneOut(shifts, -step, step * (parts.length - 1)), ...oddOneOut(shifts, step, 0)];
  const odd = options.find(({ index }) => isShifted(parts[index])) ?? options[0];
  const part = odd && parts[odd.index];
  if (!part) return undefined;
  const { store, lane, shift } = part;
  const from = shift + odd.correction;
  const value = store.value ?? store.node;
  return wrongBits(value, shift, from, { change: "takeFrom", parts: [{ lane, value, from }] });
}

/** A store that takes its bits from `actual` up, where the others leave it those from `meant` up. */
export function wrongBits(node: Node, actual: number, meant: number, correction: Correction): MisplacedByte {
  const witness = `the value ${inHex(2 ** meant)} is stored here as ${Math.floor(2 ** (meant - actual)) % 256}, not 1`;
  return {
    kind: "wrongByte",
    node,
    basis: "hint",
    label: "byte misplaced",
    witness,
    data: { actual, meant },
    correction,
  };
}

/** A shift that is written out is the likelier to be wrong, even one by 0. */
function isShifted(part: Part | undefined): boolean {
  return part !== undefined && part.lane.leaf !== part.lane.source.node && (part.shift > 0 || !part.lane.isMasked);
}

/** Two elements of an untyped array may be halves of any width. */
function areKnownBytes(parts: Part[]): boolean {
  const [first, second, third] = parts;
  return (
    third !== undefined ||
    first?.shift === second?.shift ||
    parts.every(({ store, lane }) => store.isSized || lane.isMasked)
  );
}

/** One value stored twice on purpose, such as a mono sample in two channels. */
function isCopy(file: Analysis, parts: Part[]): boolean {
  const [first] = parts;
  if (!first || parts.some(({ shift }) => shift !== first.shift)) return false;
  if (first.shift > 0)
    return saysChannels(nameOf(first.store.place.target)) || saysChannels(nameOf(first.lane.source.node));
  const spellings = parts.map(({ store }) => (store.value ? spellingOf(file, store.value) : ""));
  return new Set(spellings).size === 1 || !spellings.some((spelling) => spelling.includes(">>"));
}

/** Three or more bytes of a value in order, one of which is a place out. */
function hole(split: Split): MisplacedByte | undefined {
  const { parts } = split;
  const offsets = parts.map((part) => offsetOf(part, split));
  const isInOrder = neighbours(parts).every(([a, b]) => Math.abs(a.shift - b.shift) === 8 && a.store.place.size === 1);
  if (parts.length < 3 || !isInOrder || new Set(offsets).size < parts.length) return undefined;
  const odd = [...oddOneOut(offsets, 1), ...oddOneOut(offsets, -1)].find(
    ({ correction }) => Math.abs(correction) === 1,
  );
  if (!odd) return undefined;
  const [store, beside] = [odd.index, odd.index === 0 ? 1 : odd.index - 1]
    .map((index) => parts[index]?.store)
    .filter(isDefined);
  return store && beside && misplacedStore("gap", store, beside, odd.correction);
}

/** A store that should be some bytes later, to lie beside another. */
export function misplacedStore(kind: "gap" | "overlap", store: Store, other: Store, bytes: number): MisplacedByte {
  const count = counted(Math.min(Math.abs(bytes), store.place.size), "byte");
  return {
    kind,
    node: store.node,
    basis: "hint",
    label: kind === "gap" ? "byte misplaced" : "overwrites",
    related: [
      { node: other.node, role: kind === "gap" ? "The value is also written here." : "They are written here." },
    ],
    data: { line: other.node.loc.start.line, bytes: count, distance: distanceOf(bytes) },
    correction: { change: "move", access: store.node, bytes, size: 1 },
  };
}
