import { byTime } from "../graph/copy";
import { isBigInt } from "../graph/kinds/storage";
import { stepOf } from "../graph/match";
import { textOf } from "../graph/names";
import { isNumeric, toBigInt } from "../graph/operators";
import { resultOf } from "../graph/summaries";
import type { Access } from "../graph/values";
import { includes, type Integer } from "../integers/integer";
import { hexBytes } from "../numerals";
import { evaluate, type Inputs, mayReach } from "./evaluate";
import { isData, type Lane, topOf } from "./lanes";
import { asConstant, linearKey } from "./linear";
import { bitsOf, type Packing } from "./packing";
import { bytesAfter, placeOf } from "./places";

/** An input on which the code gives the wrong value. */
interface Witness {
  /** Each source, and the number that it is given. */
  readonly inputs: Inputs;
  /** "bytes `80 00 00 01`", or "hi = 1, lo = 2". */
  readonly description: string;
  readonly actual: bigint;
  readonly expected: bigint;
}

export function describeWitness({ description, actual, expected }: Witness): string {
  return `${description} give ${String(actual)}, not ${String(expected)}`;
}

/** A lane as it should be, which may be read from some bytes further on. */
type MeantLane = Lane & { readonly bytesLater?: number };

type NumberOf = (lane: MeantLane) => bigint;

/** Picks a lane's bits. `rank` counts from the most significant lane. */
export type Pattern = (lane: Lane, rank: number, count: number) => bigint;

const highBit = (lane: Lane): bigint => 1n << BigInt(Math.min(lane.width, 32) - 1);

export const COUNTING: Pattern = (_, rank) => BigInt(rank + 1);
export const TOP_BIT_SET: Pattern = (lane, rank, count) =>
  (lane.to < 32 && topOf(lane) >= 32 ? 1n << BigInt(31 - lane.to) : 0n) | (rank === count - 1 ? 1n : 0n);
export const SIGNS_SET: Pattern = (lane, rank) => (lane.spillsAt ? highBit(lane) : 0n) | BigInt(rank + 1);
const HIGH_BITS_SET: Pattern = (lane, rank) => highBit(lane) | BigInt(rank + 1);
const ALL_SET: Pattern = (lane) => (1n << BigInt(Math.min(lane.width, 64))) - 1n;

/** Finds an input on which a packing differs from what it is meant to give, trying the given pattern first. */
export function witnessFor(
  { value, lanes, constant }: Packing,
  pattern: Pattern,
  meant: readonly MeantLane[] = lanes,
): Witness | undefined {
  for (const each of [pattern, HIGH_BITS_SET, ALL_SET]) {
    const numberOf = numbersFor(meant, each);
    const inputs = lanes.flatMap((lane) => inputsFor(lane, numberOf(lane)));
    const result = evaluate(value, inputs);
    if (!isNumeric(result)) continue;
    const [actual, expected] = [toBigInt(result), constant + intendedValue(meant, numberOf)];
    if (actual !== expected && mayReach(value.at, inputs))
      return { inputs, description: describeInputs(meant, numberOf), actual, expected };
  }
  return undefined;
}

/** A guard may read the same place through another call, so what a reader loads is given too. */
function inputsFor({ source: { value } }: Lane, number: bigint): Inputs {
  const result = value.kind === "call" ? resultOf(value) : undefined;
  const values = result?.kind === "load" ? [value, result] : [value];
  return values.map((each) => [each, isBigInt(value) ? number : Number(number)]);
}

/** The value that the lanes are meant to add up to: only the top one may be signed, and nothing wraps. */
function intendedValue(lanes: readonly MeantLane[], numberOf: NumberOf): bigint {
  return lanes.reduce((sum, lane, index) => {
    const width = Math.min(lane.width, 64);
    const bits = bitsOf(numberOf(lane), lane.from, width);
    const isSigned = index === lanes.length - 1 && lane.signTo === Infinity;
    return sum + ((isSigned ? BigInt.asIntN(width, bits) : bits) << BigInt(lane.to));
  }, 0n);
}

/** Equal for two reads of the same bytes, however their offsets are spelt. */
function identityOf({ source: { access, key }, bytesLater = 0 }: MeantLane): string {
  if (!access) return String(key);
  const { memory, offset } = placeOf(access);
  return `${memory} ${linearKey({ ...offset, constant: offset.constant + bytesLater })} ${access.size} ${access.version}`;
}

function numbersFor(lanes: readonly MeantLane[], pattern: Pattern): NumberOf {
  const numbers = new Map<string, bigint>();
  const numberOf: NumberOf = (lane) => numbers.get(identityOf(lane)) ?? 0n;
  lanes.forEach((lane, index) => {
    // Of the whole numbers, a product with a fraction is only sure to reach 0.
    if (!Number.isInteger(stepOf(lane.source.value, "*")?.amount ?? 0)) return;
    const { width, isSigned, range } = lane.source;
    const bits = bitsOf(pattern(lane, lanes.length - 1 - index, lanes.length), 0, Math.min(lane.width, 64));
    const number = within(range, numberOf(lane) | (bits << BigInt(lane.from)));
    numbers.set(identityOf(lane), isSigned && width !== undefined ? BigInt.asIntN(width, number) : number);
  });
  return (lane) => (lanes.includes(lane) ? numberOf(lane) : readAcross(lane, lanes, numberOf));
}

/** What a misplaced read gives, from the bytes of the lanes that it overlaps. */
function readAcross(lane: MeantLane, lanes: readonly MeantLane[], numberOf: NumberOf): bigint {
  const { access, isSigned } = lane.source;
  const bytes = access?.order && bytesFrom(access, lanes, numberOf);
  if (!bytes) return numberOf(lane);
  const ranks = Array.from({ length: access.size }, (_, rank) => rank);
  const bits = ranks.reduce((sum, rank) => sum | ((bytes.get(byteOf(access, rank)) ?? 0n) << BigInt(8 * rank)), 0n);
  return isSigned ? BigInt.asIntN(8 * access.size, bits) : bits;
}

/** Where a number has a byte, counting from its least significant. */
function byteOf({ order, size }: Access, rank: number): number {
  return order === "BE" ? size - 1 - rank : rank;
}

/** The nearest value that a source can have. */
function within(range: Integer | undefined, value: bigint): bigint {
  if (!range || includes(range, Number(value))) return value;
  const bound = value < range.min ? range.min : range.max;
  return Number.isSafeInteger(bound) ? BigInt(bound) : value;
}

const MAX_NAME_LENGTH = 24;

function describeInputs(all: readonly MeantLane[], numberOf: NumberOf): string {
  const lanes = [...new Map(all.map((lane) => [identityOf(lane), lane])).values()].sort(byReading);
  const bytes = bytesInMemory(lanes, numberOf) ?? (isStreamOfBytes(lanes) ? lanes.map(numberOf) : undefined);
  if (bytes) return `bytes \`${hexBytes(bytes.map((byte) => bitsOf(byte, 0, 8)))}\``;
  if (lanes.length > 8 && lanes.every(({ width }) => width === 1))
    return `the bits ${lanes.map((lane) => bitsOf(numberOf(lane), lane.from, 1)).join("")}`;

  const names = lanes.map(({ source }) => textOf(source.value, source.node));
  const isNamed = new Set(names).size === names.length && names.every(({ length }) => length <= MAX_NAME_LENGTH);
  if (!isNamed) return `the values ${lanes.map(numberOf).join(", ")}`;
  return lanes.map((lane, index) => `${names[index] ?? ""} = ${String(numberOf(lane))}`).join(", ");
}

/** In the order in which the lanes are read, or for plain numbers, in which they are mentioned. */
export function byReading(a: Lane, b: Lane): number {
  const areRead = [a, b].every(({ source: { value } }) => value.kind === "load" || value.kind === "call");
  return areRead ? byTime(a.source.value, b.source.value) : a.source.node.range[0] - b.source.node.range[0];
}

/** Bytes that one reader gives in turn. */
function isStreamOfBytes(lanes: readonly Lane[]): boolean {
  const isByte = (lane: Lane): boolean => isData(lane) && (lane.source.width ?? lane.width) === 8;
  return lanes.every(isByte) && new Set(lanes.map(({ source }) => textOf(source.value))).size === 1;
}

const MAX_BYTES_APART = 16;

/** The sources as they lie in memory from the first on. */
function bytesInMemory(lanes: readonly MeantLane[], numberOf: NumberOf): bigint[] | undefined {
  const anchor = lanes[0]?.source.access;
  const bytes = anchor && bytesFrom(anchor, lanes, numberOf);
  if (!bytes) return undefined;
  const [first, last] = [Math.min(...bytes.keys()), Math.max(...bytes.keys())];
  const isBeforeStart = (asConstant(placeOf(anchor).offset) ?? Infinity) + first < 0;
  return isBeforeStart ? undefined : Array.from({ length: last - first + 1 }, (_, at) => bytes.get(first + at) ?? 0n);
}

/** The bytes of the sources by their distance from an access, where they all lie close to it and none overlap. */
function bytesFrom(anchor: Access, lanes: readonly MeantLane[], numberOf: NumberOf): Map<number, bigint> | undefined {
  const bytes = new Map<number, bigint>();
  for (const lane of new Map(lanes.map((each) => [identityOf(each), each])).values()) {
    const { access } = lane.source;
    if (!access || (access.size > 1 && !access.order)) return undefined;
    const start = (bytesAfter(access, anchor) ?? Infinity) + (lane.bytesLater ?? 0);
    if (Math.abs(start) > MAX_BYTES_APART || lane.from + lane.width > access.size * 8) return undefined;
    for (let rank = 0; rank < access.size; rank++) {
      const at = start + byteOf(access, rank);
      if (bytes.has(at)) return undefined;
      bytes.set(at, bitsOf(numberOf(lane), rank * 8, 8));
    }
  }
  return bytes;
}
