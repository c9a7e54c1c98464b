import { type Frame, framesAround, type Slot } from "../watch/calls";
import type { Reader } from "../watch/readers";
import { Distance, type Read, type Shape } from "../watch/reads";
import { byteAt } from "../watch/sample";
import { type Name, nameOf } from "./names";

const CONTROL = /(?![\t\n\r])\p{Cc}/u;

/** A field on its way to the report. For an array, `shape` is that of its first element. */
export interface Row {
  shape: Shape;
  end: number;
  name: Name;
  /** The innermost call that read all of it. */
  frame: Frame | undefined;
  slot: Slot;
  reader: Reader | undefined;
  /** The read that it is, unless it stands for many. */
  read?: Read;
  count?: number;
  stride?: number;
  reads?: number;
  /** Set for a stretch of slices, which may be only the containers of other reads. */
  isSlice?: boolean;
  isLast?: boolean;
}

export function rowOf(read: Read, parsers: Set<Frame>): Row {
  const { frame, slot, reader, end } = read;
  const name = nameOf(read, parsers);
  return { shape: settled(read, name), end, name, frame, slot, reader, read };
}

function settled(read: Read, name: Name): Shape {
  const { shape } = read;
  if (shape.kind === "text") return textOrBytes(shape);
  const isInteger = (shape.kind === "uint" || shape.kind === "int") && !shape.packing && !read.isFailed;
  return isInteger ? { ...shape, kind: signOf(read, name) ?? shape.kind } : shape;
}

/** Padding is no part of text, and a slice of a binary string is often no text at all. */
function textOrBytes(shape: Shape): Shape {
  const text = String(shape.value ?? "");
  const value = text.replace(/\0+$/, "");
  const isBinary = /^(?:latin1|binary)$/.test(shape.encoding ?? "") && CONTROL.test(value);
  return isBinary ? { at: shape.at, size: shape.size, kind: "bytes" } : { ...shape, value };
}

/** Where its top bit is set, the values that it was kept as show which sign the code gave it. */
function signOf({ shape, namings }: Read, { naming }: Name): "uint" | "int" | undefined {
  const { from, width } = shape.bits ?? { from: 0, width: 8 * shape.size };
  const unsigned = BigInt.asUintN(width, wholeNumberIn(shape) >> BigInt(from));
  const signed = BigInt.asIntN(width, unsigned);
  if (signed === unsigned) return undefined;
  for (const { value, distance } of naming ? [naming, ...namings.toReversed()] : namings) {
    const isWhole = typeof value === "bigint" || Number.isInteger(value);
    const kept = isWhole && distance !== Distance.Mixed ? BigInt(value as number) : undefined;
    if (kept === signed || kept === unsigned) return kept === signed ? "int" : "uint";
  }
  return undefined;
}

export function wholeNumberIn({ at, size, order }: Shape): bigint {
  let sum = 0n;
  for (let place = 0; place < size; place++)
    sum = (sum << 8n) | BigInt(byteAt(order === "LE" ? at + size - 1 - place : at + place) ?? 0);
  return sum;
}

export function isNumber({ shape: { kind } }: Row): boolean {
  return kind !== "text" && kind !== "bytes";
}

export function isPrintable({ shape: { kind, value } }: Row): boolean {
  return kind === "text" && !CONTROL.test(String(value));
}

/** A read that went wrong, or came last, is never merged into another row. */
export function isMarked({ read, isLast }: Row): boolean {
  return Boolean(read?.isFailed) || Boolean(isLast);
}

export function typeKey({ kind, size, order, bits, packing }: Shape): string {
  return `${kind} ${size} ${order ?? ""} ${bits?.from ?? ""} ${bits?.width ?? ""} ${packing ?? ""}`;
}

/** A row comes before those that lie inside it. */
export function byPlace(a: Row, b: Row): number {
  const bitsOf = ({ shape: { bits } }: Row) => (bits ? -bits.from : -Infinity);
  return a.shape.at - b.shape.at || b.end - a.end || bitsOf(a) - bitsOf(b) || 0;
}

export function grouped<Key>(rows: Row[], keyOf: (row: Row) => Key): Map<Key, Row[]> {
  const groups = new Map<Key, Row[]>();
  for (const row of rows) {
    const key = keyOf(row);
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return groups;
}

export function commonFrame(a: Frame | undefined, b: Frame | undefined): Frame | undefined {
  if (a === b) return a;
  const around = framesAround(a);
  return framesAround(b).find((frame) => around.includes(frame));
}
