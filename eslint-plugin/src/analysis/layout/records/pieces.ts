import { asConstant, distance, type Linear, linearOf } from "../../facts/linear";
import { ownConstantOf } from "../../graph/plain";
import type { Value } from "../../graph/values";
import { masksOf } from "../data/calculate";
import type { BitRange, FieldOrder } from "../data/records";
import type { Touch, Use } from "../walk/events";
import { settled } from "../walk/loops";

/** One or more accesses that make one field. */
export interface Piece extends Touch {
  /** Where it lies in its memory, and its size in bytes. */
  place: Linear;
  length: Linear | undefined;
  bits?: BitRange | undefined;
  isWordSwapped?: boolean | undefined;
  /** The accesses that it is made of. */
  touches: readonly Touch[];
  /** The value that is just this field, and how many bits up that has it. */
  raw?: { value: Value; shift: number; isBigInt: boolean } | undefined;
  /** Where its value goes, alone or with others. */
  outlets: Outlet[];
  /** The constants that it is compared with. */
  compared: Value[];
  /** Set where a loop has made it of many elements. */
  isRepeated?: boolean;
}

/** The fields that a value is made from. */
export interface Reach {
  readonly pieces: readonly Piece[];
  /** The most that go into it at once. */
  readonly width: number;
  /** Whether it is also made from a cursor, a running total or other unknowns. */
  readonly isMixed?: boolean;
  /** Whether the pieces only choose it from among constants. */
  readonly isTested?: boolean;
  /** Set where it may be what an earlier pass has left, or is made from nothing that was read. */
  readonly isLoose?: boolean;
}

/** A use of such a value. */
export type Outlet = Reach & { readonly use: Use };

/** A piece under one of its names. Its offset counts from the start of the record. */
export interface NamedPiece extends Piece {
  offset: Linear;
  name?: string | undefined;
  /** The text of the constant that it is compared with or set to. */
  constant?: string | undefined;
  /** The use that gives it its name. */
  use?: Use | undefined;
  /** Whether that is a member of what the function gives its caller. */
  isOutput?: boolean;
}

export function pieceOf(touch: Touch): Piece {
  const { position, extent, load, scalar, form } = touch;
  const raw = load && form === "number" ? { value: load, shift: 0, isBigInt: scalar?.isBigInt ?? false } : undefined;
  const [place, length] = [linearOf(position), extent && linearOf(extent)];
  return { ...touch, place, length, touches: [touch], raw, outlets: [], compared: [] };
}

/** Puts one piece in the place of each two that follow each other and can be merged. */
export function merging(pieces: readonly Piece[], merge: (first: Piece, next: Piece) => Piece | undefined): Piece[] {
  const merged: Piece[] = [];
  for (const piece of pieces) {
    const previous = merged.at(-1);
    const whole = previous && merge(previous, piece);
    merged[merged.length - (whole ? 1 : 0)] = whole ?? piece;
  }
  return merged;
}

export function sizeOf({ length }: Piece): number | undefined {
  return length && asConstant(settled(length));
}

export function orderOf({ isLittle, scalar }: Pick<Piece, "isLittle" | "scalar">): FieldOrder | null {
  if (!isLittle) return (scalar?.size ?? 1) > 1 ? "host" : null;
  const known = ownConstantOf(isLittle);
  return known ? (known.value ? "LE" : "BE") : "variable";
}

export function hasOrder(touch: Touch): boolean {
  return orderOf(touch) !== "host" && orderOf(touch) !== "variable";
}

/** How many bytes after one piece another starts, where that is a constant. */
export function bytesBetween(first: Piece, second: Piece): number | undefined {
  return first.memory === second.memory ? distance(settled(second.place), settled(first.place)) : undefined;
}

/** Whether the first byte of one piece is among those of another. One of unknown size is sure only of its first. */
export function startsIn(inner: Piece, outer: Piece): boolean {
  const start = bytesBetween(outer, inner);
  return start !== undefined && start >= 0 && start < (sizeOf(outer) ?? 1);
}

export function overlap(a: Piece, b: Piece): boolean {
  return startsIn(a, b) || startsIn(b, a);
}

/** The bits that a short piece takes, as a number whose lowest byte stands for the one at `start` bytes before it. */
export function maskOf(piece: Piece, start: number): bigint {
  const size = sizeOf(piece) ?? 1;
  const masks = masksOf(size, piece.bits ?? { from: 0, width: 8 * size }, orderOf(piece) !== "BE");
  return masks.reduceRight((sum, mask) => (sum << 8n) | BigInt(mask), 0n) << BigInt(8 * start);
}
