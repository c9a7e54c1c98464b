import { neighbours } from "../../collections";
import { type Analysis, cached } from "../../file";
import { joinedPlace, type Place } from "../memory/places";
import { type Order, type Scalar, scalar } from "../../knowledge/elements";
import type { Node } from "../../syntax/ast";
import { type Lane, type Lanes, lanesOf, topOf } from "./lanes";
import { termOf } from "./term-of";
import { bytesApart, type Source, type Term } from "./terms";

/** Which bits of which sources make up a value. The lanes run from the lowest result bit up. */
export interface Packing extends Lanes {
  term: Term;
  /** The bits spanned. Infinity where a lane's width is unknown. */
  width: number;
  /** No two lanes are known to share a bit. A lane of unknown width is taken to stop where the next starts. */
  isDisjoint: boolean;
  /** The lanes have known widths, and follow each other from bit 0 without gap or overlap. */
  isTiled: boolean;
}

export function packingOf(file: Analysis, node: Node): Packing {
  return packingOfTerm(file, termOf(file, node));
}

export const packingOfTerm = cached((_, term: Term) => likeliestPacking(term));

/** Untyped operands are taken as bytes where the shifts around them leave no other reading. */
function likeliestPacking(term: Term): Packing {
  const plain = packed(term, () => Infinity);
  const untyped = plain.lanes.filter(
    ({ source, from, width, isMasked }) =>
      source.width === undefined && (width === Infinity || (from === 0 && width > 8 && !isMasked)),
  );
  if (untyped.length === 0 || plain.lanes.length < 2) return plain;
  // A source whose bits above the eighth are taken is a word, and so are those beside it.
  const words = new Set(plain.lanes.filter(({ from }) => from >= 8).map(({ source }) => source.key));
  if (untyped.some(({ source }) => words.has(source.key))) return plain;
  if (areRegisters(plain)) return packed(term, () => 16);
  const stepsByByte = neighbours(plain.lanes).some(([low, high]) => high.to - low.to === 8);
  // One name among elements is more likely a base that they are added to.
  if (plain.lanes.every(({ source }) => source.origin === "value") && plain.lanes.length >= 4) {
    const allBytes = packed(term, () => 8);
    if (allBytes.isTiled && allBytes.lanes.every(({ width }) => width === 8)) return allBytes;
  }
  const elementBytes = packed(term, ({ origin }) => (origin === "element" ? 8 : Infinity));
  return stepsByByte || elementBytes.isTiled ? elementBytes : plain;
}

/** `r[0] << 16 | r[1]`, as a Modbus value is joined. */
function areRegisters({ lanes: [low, high, third] }: Packing): boolean {
  if (third || low?.to !== 0 || high?.to !== 16 || low.width !== Infinity || high.width !== Infinity) return false;
  return bytesApart(low.source, high.source) === 1;
}

function packed(term: Term, assumed: (source: Source) => number): Packing {
  const value = lanesOf(term, assumed);
  const lanes = value.lanes.toSorted((a, b) => a.to - b.to);
  const pairs = neighbours(lanes);
  const width = Math.max(0, ...lanes.map(topOf));
  const lowest = lanes[0]?.to ?? 0;
  const constantIsClear = lanes.every((lane) => bitsOf(value.constant, lane.to, Math.min(lane.width, 64)) === 0n);
  const isDisjoint =
    constantIsClear &&
    pairs.every(([low, high]) => (low.width === Infinity ? low.to < high.to : topOf(low) <= high.to));
  const startsAtZero = lowest === 0 || bitsOf(value.constant, 0, lowest) !== 0n;
  const isTiled =
    isDisjoint && startsAtZero && width !== Infinity && pairs.every(([low, high]) => topOf(low) === high.to);
  return { ...value, term, lanes, width, isDisjoint, isTiled };
}

/** Whether separate parts are put side by side, as opposed to one word being rotated, swapped or mixed. */
export function isPackedData({ lanes, isDisjoint, joins, isTiled }: Packing): boolean {
  const takesTopOfWord = lanes.some(({ from, width }) => from > 0 && from + width === 32);
  const isMixing = joins.includes("^") && !isTiled;
  const usesEachOnce = new Set(lanes.map(({ source }) => source.key)).size === lanes.length;
  return isDisjoint && usesEachOnce && !takesTopOfWord && !isMixing;
}

export function bitsOf(value: bigint, from: number, width: number): bigint {
  return BigInt.asUintN(width, value >> BigInt(from));
}

/** A whole number in memory: "a little-endian uint32 at offset 4". */
export interface Field {
  place: Place & { order: Order };
  scalar: Scalar;
}

export function isWholeSource({ from, width, source }: Lane): boolean {
  return from === 0 && width === (source.place ? source.place.size * 8 : (source.width ?? 8));
}

/** The field that a packing reads, where it takes all of some adjacent bytes and nothing else. */
export function fieldReadBy({ lanes, isTiled, constant }: Packing): Field | undefined {
  const places = lanes.flatMap((lane) => (lane.source.place && isWholeSource(lane) ? [lane.source.place] : []));
  const place = isTiled && constant === 0n && places.length === lanes.length ? joinedPlace(places) : undefined;
  return place && { place, scalar: scalar(lanes.at(-1)?.signTo === Infinity ? "int" : "uint", place.size) };
}
