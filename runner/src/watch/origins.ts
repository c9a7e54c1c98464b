import { forgetPlain } from "./plain";

/** A run of a memory's bytes that came from a run of the sample's. */
export interface Piece {
  start: number;
  end: number;
  /** Where in the sample the byte at `start` lies. */
  at: number;
}

/** Which byte of the sample each byte of one memory, or each element of one array, is a copy of. */
export class Origins {
  /** In order, and apart. */
  pieces: Piece[] = [];
  /** Reads that found other bytes than the sample's, since it was last filled. */
  mismatches = 0;
  // The run that was last asked about, whether or not it has an origin.
  #start = 0;
  #end = 0;
  #at = -1;

  /** The offset in the sample of `size` bytes that lie in one piece, or else -1. */
  find(index: number, size: number): number {
    if (index < this.#start || index >= this.#end) this.#seek(index);
    return this.#at < 0 || index + size > this.#end ? -1 : this.#at + index - this.#start;
  }

  #seek(index: number): void {
    const position = this.#firstEndingAfter(index);
    const piece = this.pieces[position];
    if (piece && piece.start <= index) {
      this.#start = piece.start;
      this.#end = piece.end;
      this.#at = piece.at;
    } else {
      this.#start = this.pieces[position - 1]?.end ?? 0;
      this.#end = piece?.start ?? index + 0x1000000;
      this.#at = -1;
    }
  }

  #firstEndingAfter(index: number): number {
    let [low, high] = [0, this.pieces.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.pieces[middle] as Piece).end > index) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** Those between `start` and `end`, counted from `start`. */
  within(start: number, end: number): Piece[] {
    const found: Piece[] = [];
    for (let position = this.#firstEndingAfter(start); position < this.pieces.length; position++) {
      const piece = this.pieces[position] as Piece;
      if (piece.start >= end || start >= end) break;
      const from = Math.max(piece.start, start);
      found.push({ start: from - start, end: Math.min(piece.end, end) - start, at: piece.at + from - piece.start });
    }
    return found;
  }

  /** Replaces what lies between `start` and `end` by pieces that count from `start`. */
  replace(start: number, end: number, pieces: Piece[]): void {
    if (start >= end) return;
    if (this.pieces.length === 0) forgetPlain();
    // The neighbours take part, so that pieces that continue each other become one.
    const first = this.#firstEndingAfter(start - 1);
    const count = Math.min(this.#firstEndingAfter(end) + 1, this.pieces.length) - first;
    const old = this.pieces.slice(first, first + count);
    const merged = withoutSeams([
      ...old.flatMap((piece) => (piece.start < start ? { ...piece, end: Math.min(piece.end, start) } : [])),
      ...pieces.map((piece) => ({ start: start + piece.start, end: start + piece.end, at: piece.at })),
      ...old.flatMap((piece) => (piece.end > end ? startingAt(piece, Math.max(piece.start, end)) : [])),
    ]);
    const rest = this.pieces.splice(first).slice(count);
    for (const piece of merged) this.pieces.push(piece);
    for (const piece of rest) this.pieces.push(piece);
    this.#end = this.#start = this.mismatches = 0;
  }

  /** Says that bytes are those of the sample from `at` on. */
  fill(start: number, length: number, at: number): void {
    const last = this.pieces.at(-1);
    if (last?.end === start && last.at + start - last.start === at) {
      last.end += length;
      this.#end = this.#start = 0;
    } else {
      this.replace(start, start + length, [{ start: 0, end: length, at }]);
    }
  }

  clear(): void {
    this.pieces = [];
    this.#end = this.#start = this.mismatches = 0;
  }
}

function startingAt(piece: Piece, start: number): Piece {
  return { start, end: piece.end, at: piece.at + start - piece.start };
}

function withoutSeams(pieces: Piece[]): Piece[] {
  const joined: Piece[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (last?.end === piece.start && last.at + last.end - last.start === piece.at) last.end = piece.end;
    else joined.push(piece);
  }
  return joined;
}

/** The run of the sample that they fill, in whatever order, if `length` bytes are all in it. */
export function extentOf(pieces: Piece[], length: number): { at: number; size: number } | undefined {
  let [at, end, total] = [Infinity, 0, 0];
  for (const piece of pieces) {
    at = Math.min(at, piece.at);
    end = Math.max(end, piece.at + piece.end - piece.start);
    total += piece.end - piece.start;
  }
  return length > 0 && total === length && end - at === length ? { at, size: length } : undefined;
}
