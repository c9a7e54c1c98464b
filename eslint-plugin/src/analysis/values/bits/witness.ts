import type { Analysis } from "../../file";
import { includes, type Integer } from "../../integers/integer";
import { numberOf } from "../numbers/constants";
import { mayReach } from "../numbers/examples";
import { bytesAfter, type Place } from "../memory/places";
import { hexBytes } from "../../numerals";
import type { Scalar } from "../../knowledge/elements";
import { operationOf } from "../../syntax/operations";
import { spellingOf } from "../../syntax/text";
import { type Lane, topOf } from "./lanes";
import { bitsOf, type Packing } from "./packing";
import { testedReadsOf } from "./tested-reads";
import { evaluate, type Source, toBigInt } from "./terms";

/** An input on which the code gives the wrong value. */
export interface Witness {
  inputs: Map<string, bigint>;
  /** "bytes `80 00 00 01`", or "hi = 1, lo = 2". */
  description: string;
  actual: bigint;
  expected: bigint;
}

export function describeWitness({ description, actual, expected }: Witness): string {
  return `${description} give ${String(actual)}, not ${String(expected)}`;
}

/** The value that the lanes are meant to add up to: only the top one may be signed, and nothing wraps. */
export function intendedValue(
  { lanes, constant }: Pick<Packing, "lanes" | "constant">,
  valueOf: (source: Source) => bigint,
): bigint {
  return lanes.reduce((sum, lane, index) => {
    const width = Math.min(lane.width, 64);
    const bits = bitsOf(valueOf(lane.source), lane.from, width);
    const isSigned = index === lanes.length - 1 && lane.signTo === Infinity;
    return sum + ((isSigned ? BigInt.asIntN(width, bits) : bits) << BigInt(lane.to));
  }, constant);
}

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
  file: Analysis,
  packing: Packing,
  pattern: Pattern,
  meant: Lane[] = packing.lanes,
): Witness | undefined {
  for (const each of [pattern, HIGH_BITS_SET, ALL_SET]) {
    const inputs = inputsFor(meant, (lane, ...place) => (isOddMultiple(file, lane) ? 0n : each(lane, ...place)));
    const valueOf = (source: Source): bigint => inputs.get(source.key) ?? valueAcross(source, meant, inputs);
    const actual = toBigInt(evaluate(packing.term, valueOf));
    const expected = intendedValue({ lanes: meant, constant: packing.constant }, valueOf);
    if (actual !== expected && passesGuards(file, packing, valueOf))
      return { inputs, description: describeInputs(file, meant, valueOf), actual, expected };
  }
  return undefined;
}

/** Of the whole numbers, a product with a fraction is only sure to reach 0. */
function isOddMultiple(file: Analysis, { source }: Lane): boolean {
  const product = operationOf(source.node);
  return product?.operator === "*" && !Number.isInteger(numberOf(file, product.right) ?? 0);
}

/** What a source that is none of the lanes reads of their bytes. */
function valueAcross({ place, isSigned }: Source, lanes: readonly Lane[], inputs: Map<string, bigint>): bigint {
  if (!place) return 0n;
  const rankIn = ({ order, size }: Place, at: number): number => (order === "BE" ? size - 1 - at : at);
  let value = 0n;
  for (const { key, place: other } of lanes.map(({ source }) => source)) {
    const start = other && bytesAfter(other, place);
    if (!other || start === undefined) continue;
    for (let at = Math.max(0, start); at < Math.min(place.size, start + other.size); at++)
      value |= bitsOf(inputs.get(key) ?? 0n, 8 * rankIn(other, at - start), 8) << BigInt(8 * rankIn(place, at));
  }
  return isSigned ? BigInt.asIntN(8 * place.size, value) : value;
}

function passesGuards(file: Analysis, { term, lanes }: Packing, valueOf: (source: Source) => bigint): boolean {
  const given = lanes.flatMap(({ source }) => {
    // One node of a loop is read many times, with another value each time.
    const reads = [...(source.pass === undefined ? [source.node] : []), ...testedReadsOf(file, source)];
    return reads.map((read) => [read, Number(valueOf(source))] as const);
  });
  return mayReach(file, term.node, new Map(given));
}

/** The nearest value that a source can have. */
function within(integer: Integer | undefined, value: bigint): bigint {
  if (!integer || includes(integer, Number(value))) return value;
  const bound = value < integer.min ? integer.min : integer.max;
  return Number.isSafeInteger(bound) ? BigInt(bound) : value;
}

function inputsFor(lanes: readonly Lane[], pattern: Pattern): Map<string, bigint> {
  const inputs = new Map<string, bigint>();
  lanes.forEach((lane, index) => {
    const { key, width, isSigned, integer } = lane.source;
    const bits = bitsOf(pattern(lane, lanes.length - 1 - index, lanes.length), 0, Math.min(lane.width, 64));
    const value = (inputs.get(key) ?? 0n) | (bits << BigInt(lane.from));
    const bounded = within(integer, value);
    inputs.set(key, isSigned && width !== undefined ? BigInt.asIntN(width, bounded) : bounded);
  });
  return inputs;
}

function describeInputs(file: Analysis, lanes: readonly Lane[], valueOf: (source: Source) => bigint): string {
  const sources = [...new Map(lanes.map((lane) => [lane.source.key, lane])).values()];
  const bytes = bytesInMemory(sources, valueOf);
  if (bytes) return `bytes \`${hexBytes(bytes)}\``;
  const inReadingOrder = sources.toSorted(
    (a, b) => (a.source.pass ?? -1) - (b.source.pass ?? -1) || a.source.node.range[0] - b.source.node.range[0],
  );
  if (isStreamOfBytes(file, sources)) {
    return `bytes \`${hexBytes(inReadingOrder.map(({ source }) => bitsOf(valueOf(source), 0, 8)))}\``;
  }
  const values = inReadingOrder.map((lane) => ({ name: operandName(file, lane), value: String(valueOf(lane.source)) }));
  if (sources.every(({ width }) => width === 1) && values.length > 8)
    return `the bits ${inReadingOrder.map(({ source, from }) => bitsOf(valueOf(source), from, 1)).join("")}`;
  const isNamed =
    new Set(values.map(({ name }) => name)).size === values.length && values.every(({ name }) => name.length <= 24);
  return isNamed
    ? values.map(({ name, value }) => `${name} = ${value}`).join(", ")
    : `the values ${values.map(({ value }) => value).join(", ")}`;
}

/** Bytes that one reader gives in turn. Those from places that are not side by side make no run of bytes. */
function isStreamOfBytes(file: Analysis, lanes: readonly Lane[]): boolean {
  const isByte = ({ source, width }: Lane): boolean => source.origin !== "value" && (source.width ?? width) === 8;
  const spellings = new Set(lanes.map(({ source }) => spellingOf(file, source.node)));
  return spellings.size === 1 && lanes.every((lane) => isByte(lane) && !lane.source.place);
}

function operandName(file: Analysis, { leaf, source, from, leafWidth, width }: Lane): string {
  const isWhole = leaf.type === "Identifier" && from === 0 && leafWidth === width;
  return file.sourceCode.getText(isWhole ? leaf : source.node).replace(/\s+/g, " ");
}

/** The sources as they lie in memory from the first on, where they all lie close together in one target. */
function bytesInMemory(lanes: readonly Lane[], valueOf: (source: Source) => bigint): bigint[] | undefined {
  const anchor = lanes[0]?.source.place;
  const bytes = new Map<number, bigint>();
  for (const { source, from, width } of lanes) {
    const { place } = source;
    const start = place && anchor && bytesAfter(place, anchor);
    if (!place || start === undefined || Math.abs(start) > 16 || (place.size > 1 && !place.order)) return undefined;
    const isBeforeStart = place.offset.unknowns.length === 0 && place.offset.constant < 0;
    if (from + width > place.size * 8 || isBeforeStart) return undefined;
    for (let rank = 0; rank < place.size; rank++) {
      const at = start + (place.order === "BE" ? place.size - 1 - rank : rank);
      if (bytes.has(at)) return undefined;
      bytes.set(at, bitsOf(valueOf(source), rank * 8, 8));
    }
  }
  const first = Math.min(...bytes.keys());
  return Array.from({ length: Math.max(...bytes.keys()) - first + 1 }, (_, index) => bytes.get(first + index) ?? 0n);
}

const FLOAT_ONES: Record<number, { top: number[]; swapped: string }> = {
  2: { top: [0x3c], swapped: "3.6e-6" },
  4: { top: [0x80, 0x3f], swapped: "4.6e-41" },
  8: { top: [0xf0, 0x3f], swapped: "3.0e-319" },
};

/** What the bytes of a little-endian 1 are taken for on a big-endian host. */
export function orderWitness({ kind, size }: Scalar): string {
  const float = kind === "float" ? FLOAT_ONES[size] : undefined;
  const zeros = Array<number>(size - (float?.top.length ?? 1)).fill(0);
  const bytes = hexBytes(float ? [...zeros, ...float.top] : [1, ...zeros]);
  const swapped = float ? `about ${float.swapped}` : String(1n << BigInt(8 * (size - 1)));
  return `bytes \`${bytes}\` are 1 on a little-endian host and ${swapped} on a big-endian one`;
}
