import { neighbours } from "../collections";
import { fact } from "../graph/fact";
import type { Access, Point, Value } from "../graph/values";
import type { Node } from "../syntax/ast";
import { type Lane, type Lanes, topOf, TRACINGS } from "./lanes";
import { accessMadeOf } from "./places";
import { bytesApart } from "./sources";

/** Which bits of which sources make up a value. The lanes run from the lowest result bit up. */
export interface Packing extends Lanes {
  readonly value: Value;
  /** The bits spanned. Infinity where a lane's width is unknown. */
  readonly width: number;
  /** No two lanes are known to share a bit. A lane of unknown width is taken to stop where the next starts. */
  readonly isDisjoint: boolean;
  /** The lanes have known widths, and follow each other from bit 0 without gap or overlap. */
  readonly isTiled: boolean;
}

const packingAsMade = fact<Value, Packing | undefined>(undefined, (value) => packingAt(value, value.at));

export function packingOf(value: Value): Packing {
  const nothing = { lanes: [], constant: 0n, wrapsAt: undefined, joins: [], isDisjoint: false, isTiled: false };
  return packingAsMade(value) ?? { ...nothing, value, width: Infinity };
}

/** As one use sees it. Untyped operands are taken as bytes where the shifts around them leave no other reading. */
export function packingAt(value: Value, at: Point, node?: Node): Packing {
  const packed = (name: keyof typeof TRACINGS): Packing => describe(value, TRACINGS[name](value, at, node));
  const asKnown = packed("asKnown");
  const untyped = asKnown.lanes.filter(
    ({ source, from, width, isMasked }) =>
      source.width === undefined && (width === Infinity || (from === 0 && width > 8 && !isMasked)),
  );
  if (untyped.length === 0 || asKnown.lanes.length < 2) return asKnown;
  // A source whose bits above the eighth are taken is a word, and so are those beside it.
  const words = new Set(asKnown.lanes.filter(({ from }) => from >= 8).map(({ source }) => source.key));
  if (untyped.some(({ source }) => words.has(source.key))) return asKnown;
  if (areRegisters(asKnown)) return packed("allWords");

  const stepsByByte = neighbours(asKnown.lanes).some(([low, high]) => high.to - low.to === 8);
  // One name among elements is more likely a base that they are added to.
  if (asKnown.lanes.every(({ source }) => source.origin === "value") && asKnown.lanes.length >= 4) {
    const allBytes = packed("allBytes");
    if (allBytes.isTiled && allBytes.lanes.every(({ width }) => width === 8)) return allBytes;
  }
  const elementBytes = packed("elementBytes");
  return stepsByByte || elementBytes.isTiled ? elementBytes : asKnown;
}

/** `r[0] << 16 | r[1]`, as a Modbus value is joined. */
function areRegisters({ lanes: [low, high, third] }: Packing): boolean {
  if (third || low?.to !== 0 || high?.to !== 16 || low.width !== Infinity || high.width !== Infinity) return false;
  return bytesApart(low.source, high.source) === 1;
}

function describe(value: Value, traced: Lanes): Packing {
  const lanes = traced.lanes.toSorted((a, b) => a.to - b.to);
  const pairs = neighbours(lanes);
  const width = Math.max(0, ...lanes.map(topOf));
  const lowest = lanes[0]?.to ?? 0;
  const constantIsClear = lanes.every((lane) => bitsOf(traced.constant, lane.to, Math.min(lane.width, 64)) === 0n);
  const isDisjoint =
    constantIsClear &&
    pairs.every(([low, high]) => (low.width === Infinity ? low.to < high.to : topOf(low) <= high.to));
  const startsAtZero = lowest === 0 || bitsOf(traced.constant, 0, lowest) !== 0n;
  const isTiled =
    isDisjoint && startsAtZero && width !== Infinity && pairs.every(([low, high]) => topOf(low) === high.to);
  const { constant, wrapsAt, joins } = traced;
  return { lanes, constant, wrapsAt, joins, value, width, isDisjoint, isTiled };
}

/** Whether separate parts are put side by side, as opposed to one word being rotated, swapped or mixed. */
export function isPackedData({ lanes, isDisjoint, joins, isTiled }: Packing): boolean {
  const takesTopOfWord = lanes.some(({ from, width }) => from > 0 && from + width === 32);
  const isMixing = joins.includes("^") && !isTiled;
  const isBitByBit = lanes.every(({ width }) => width === 1);
  const usesEachOnce = isBitByBit || new Set(lanes.map(({ source }) => source.key)).size === lanes.length;
  return isDisjoint && usesEachOnce && !takesTopOfWord && !isMixing;
}

/** Whether the code, and not just a type, says that a lane has bits all the way up. */
export function isFull({ source, isMasked, width }: Lane, isTiled: boolean): boolean {
  if (isMasked || (source.width === undefined && (width === 8 || (width === 16 && isTiled)))) return true;
  // A reader that is proven to give just so many bits.
  if (isTiled && source.value.kind === "call" && source.range?.max === 2 ** width - 1) return true;
  // The elements of a wide array are often small numbers, unless they are placed by their full width.
  return source.origin !== "value" && (width <= 8 || isTiled || source.access?.api !== "element");
}

export function bitsOf(value: bigint, from: number, width: number): bigint {
  return BigInt.asUintN(width, value >> BigInt(from));
}

export function isWholeSource({ from, width, source }: Lane): boolean {
  return from === 0 && width === (source.access ? source.access.size * 8 : (source.width ?? 8));
}

/** The one number in memory that a packing reads, where it takes all of some adjacent bytes and nothing else. */
export function fieldReadBy({ value, lanes, isTiled, constant }: Packing): Access | undefined {
  const parts = lanes.flatMap((lane) => (lane.source.access && isWholeSource(lane) ? lane.source.access : []));
  if (!isTiled || constant !== 0n || parts.length < lanes.length) return undefined;
  return accessMadeOf(parts, { node: value.node, at: value.at, isSigned: lanes.at(-1)?.signTo === Infinity });
}
