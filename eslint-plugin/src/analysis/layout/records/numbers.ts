// Tells which field a value is by trying it on some bytes, so that no way of joining, masking or extending needs to be known.

import { Run } from "../../facts/evaluate";
import { distance, fixed, linearOf, plus } from "../../facts/linear";
import { fact } from "../../graph/fact";
import { constant } from "../../graph/make";
import { partsOf } from "../../graph/match";
import { type Concrete, exponentOf, isNumeric, LOGICAL, type Numeric } from "../../graph/operators";
import { ownConstantOf } from "../../graph/plain";
import type { Value } from "../../graph/values";
import { type Scalar, scalar } from "../../knowledge/elements";
import { bitsOf, callPure, decodeNumber, withWordsSwapped } from "../data/calculate";
import type { BitRange } from "../data/records";
import { type Touch, touchOf } from "../walk/events";
import { hasOrder, orderOf, type Piece, pieceOf } from "./pieces";

const MAX_SIZE = 8;
const MAX_READS = 40;

/** They differ from each other, and between them set and clear each bit, so that only the right reading fits them all. */
const PROBES = [
  [0x13, 0x27, 0x39, 0x4b, 0x5d, 0x61, 0x75, 0x0f],
  [0xec, 0xd8, 0xc6, 0xb4, 0xa2, 0x9e, 0x8a, 0xf0],
  [0x91, 0x02, 0x33, 0x44, 0x55, 0x66, 0x77, 0x08],
  [0x2a, 0xb5, 0xcb, 0xd3, 0xe7, 0xf9, 0x8d, 0x9f],
];

const ORDERS = [false, true].flatMap((isWordSwapped) =>
  [false, true].map((isLittleEndian) => ({ isLittleEndian, isWordSwapped })),
);

/** The reads of whole numbers from which alone a value is made, if they lie within one number's reach of each other. */
export const readsOf: (value: Value) => readonly Touch[] | undefined = fact<Value, readonly Touch[] | undefined>(
  undefined,
  (value) => {
    if (ownConstantOf(value)) return [];
    if (value.kind === "load") {
      const touch = touchOf(value);
      return touch.form === "number" && touch.scalar?.kind !== "float" ? [touch] : undefined;
    }
    const isWorkedOut =
      ["unary", "choice", "call"].includes(value.kind) || (value.kind === "operation" && !LOGICAL.has(value.operator));
    const parts = isWorkedOut ? partsOf(value).map(readsOf) : [undefined];
    if (!parts.every((reads) => reads !== undefined)) return undefined;
    const reads = [...new Set(parts.flat())];
    const isNear = (read: Touch) => Math.abs(startOf(read, reads[0] ?? read) ?? Infinity) < MAX_SIZE;
    if (reads.length > MAX_READS || !reads.every(isNear)) return undefined;
    return value.kind !== "choice" || isAboutOneNumber(parts, reads) ? reads : undefined;
  },
);

function startOf(read: Touch, first: Touch): number | undefined {
  const isAlike = read.memory === first.memory && read.at.loop === first.at.loop;
  return isAlike ? distance(linearOf(read.position), linearOf(first.position)) : undefined;
}

/** A choice that a tag makes between two fields is not itself one, though few probes would show it. */
function isAboutOneNumber([, ...arms]: (readonly Touch[])[], all: readonly Touch[]): boolean {
  const bytesIn = (read: Touch) =>
    Array.from({ length: read.size }, (_, index) => index + (startOf(read, all[0] ?? read) ?? 0));
  const bytesOf = (reads: readonly Touch[]) => new Set(reads.flatMap(bytesIn)).size;
  return arms.every((reads) => reads.length === 0 || bytesOf(reads) === bytesOf(all));
}

type Probe = (bytes: number[]) => Numeric | undefined;

/** One way to read some of the probed bytes. */
interface Reading {
  start: number;
  size: number;
  kind: Scalar["kind"];
  isLittleEndian: boolean;
  isWordSwapped: boolean;
  bits: BitRange;
  /** How many bits up the value has it. */
  shift: number;
}

/** The field that a value is, whatever its spelling and through whichever calls its parts came. */
export function numberMadeBy(value: Value): Piece | undefined {
  const reads = readsOf(value)?.toSorted((a, b) => startOf(a, b) ?? 0);
  const [first] = reads ?? [];
  if (!reads || !first) return undefined;
  const span = Math.max(...reads.map((read) => (startOf(read, first) ?? 0) + read.size));
  const isOneRead = reads.every((read) => read.size === span);
  if (span > MAX_SIZE || !(isOneRead || reads.every(hasOrder))) return undefined;
  const valueOn = (bytes: number[]) => tried(value, first, bytes);
  // `flags & 0x30` is a field although it leaves the bits where they are.
  const found = readingOf(valueOn, span, isOneRead, value.kind === "operation" && value.operator === "&");
  if (!found) return undefined;
  const { start, size, kind, isLittleEndian, isWordSwapped, bits, shift } = found;
  const keepsOrder = isOneRead && isLittleEndian === (orderOf(first) !== "BE");
  if (isOneRead && !keepsOrder && size > 1 && !hasOrder(first)) return undefined;
  const isBigInt = typeof valueOn(PROBES[0] ?? []) === "bigint";
  const last = reads.reduce((a, b) => (a.id > b.id ? a : b));
  return {
    ...pieceOf(first),
    id: last.id,
    at: value.at.loop === last.at.loop ? value.at : last.at,
    place: plus(linearOf(first.position), fixed(start)),
    length: fixed(size),
    scalar: scalar(kind, size, isBigInt),
    isLittle: size === 1 ? undefined : keepsOrder ? first.isLittle : constant(value.node, value.at, isLittleEndian),
    isOrderOmitted: keepsOrder && first.isOrderOmitted,
    isWordSwapped,
    bits: bits.width < 8 * size ? bits : undefined,
    touches: reads,
    raw: { value, shift, isBigInt },
  };
}

function tried(whole: Value, first: Touch, bytes: number[]): Numeric | undefined {
  const known = (value: Value) => run.value(value) ?? null;
  const run: Run = new Run((value): Concrete | undefined => {
    if (value.kind === "call") return callPure(value.global ?? "", value.args.map(known)) ?? null;
    if (value.kind === "choice" && run.value(value.test) === undefined) return null;
    if (value.kind !== "load") return undefined;
    const read = touchOf(value);
    const own = bytes.slice(startOf(read, first)).slice(0, read.size);
    const number = decodeNumber(own, read.scalar?.kind ?? "uint", orderOf(read) !== "BE");
    return read.scalar?.isBigInt ? number : Number(number);
  });
  const result = run.value(whole);
  return isNumeric(result) ? result : undefined;
}

function readingOf(valueOn: Probe, span: number, isOneRead: boolean, mayBeMoved: boolean) {
  const probed = PROBES.map(valueOn);
  const found = probed.includes(undefined) ? undefined : bitsBehind(valueOn, span);
  const shift = found?.shift ?? 0;
  const [start, size] = !found || isOneRead ? [0, span] : [found.start, found.size];
  if (found ? shift > 0 && !mayBeMoved : ![2, 4, 8].includes(span)) return undefined;
  const kinds = found ? (["uint", "int"] as const) : (["float"] as const);
  const readings = (size === 4 || size === 8 ? ORDERS : ORDERS.slice(0, 2)).flatMap((order) => {
    const whole = { start, size, shift, ...order, kind: "uint", bits: { from: 0, width: 8 * size } } as const;
    const from = found && exponentOf(read(whole, found.lowest));
    const bits = found && from !== undefined ? { from, width: found.width } : whole.bits;
    return kinds.map((kind): Reading => ({ ...whole, kind, bits }));
  });
  const fits = (reading: Reading) =>
    PROBES.every((bytes, index) => {
      const exact = Number(read(reading, bytes)) * 2 ** shift;
      // Past 53 bits each spelling rounds in its own way.
      return Math.abs(Number(probed[index]) - exact) <= Math.abs(exact) * (size > 6 ? 2 ** -48 : 0);
    });
  return readings.find((each) => (!each.isWordSwapped || each.bits.width === 8 * size) && fits(each));
}

function read({ start, size, kind, isLittleEndian, isWordSwapped, bits }: Reading, bytes: number[]): Numeric {
  const own = bytes.slice(start, start + size);
  const ordered = isWordSwapped ? withWordsSwapped(own) : own;
  const whole = decodeNumber(ordered, kind, isLittleEndian);
  return kind === "float" ? whole : bitsOf(whole, bits, kind === "int");
}

/** Sets one bit at a time. In a whole number each gives nothing or a power of two. */
function bitsBehind(valueOn: Probe, span: number) {
  const used: { byte: number; exponent: number; bytes: number[] }[] = [];
  for (let bit = 0; bit < 8 * span; bit++) {
    const bytes = Array.from({ length: span }, (_, index) => (index === bit >> 3 ? 1 << (bit & 7) : 0));
    const size = Math.abs(Number(valueOn(bytes)));
    const exponent = exponentOf(size);
    if (exponent !== undefined) used.push({ byte: bit >> 3, exponent, bytes });
    else if (size !== 0) return undefined;
  }
  const [first, last] = [used[0], used.at(-1)];
  if (!first || !last) return undefined;
  const { exponent: shift, bytes: lowest } = used.reduce((a, b) => (b.exponent < a.exponent ? b : a));
  return { start: first.byte, size: last.byte - first.byte + 1, width: used.length, shift, lowest };
}
