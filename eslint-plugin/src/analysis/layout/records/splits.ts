import { scalar } from "../../knowledge/elements";
import { truthOf } from "../trace/operators";
import { constant, constantPart, distance, termOf } from "../trace/terms";
import { isTerm, type Term } from "../trace/values";
import type { Piece } from "./pieces";

const MAX_SIZE = 8;

function sliceOf({ value }: Piece): NonNullable<Term["slice"]> {
  const term = termOf(value);
  return term.slice ?? { source: term, shift: 0 };
}

function isPlainWrite({ direction, form, scalar: type, value, order }: Piece): boolean {
  const hasOrder = order === undefined || (order !== "host" && truthOf(order) !== undefined);
  return direction === "write" && form === "number" && type?.kind !== "float" && hasOrder && !!value && isTerm(value);
}

/** Equal constants need not be one value, so those have to be the very same. */
function takeOneValue(a: Piece, b: Piece): boolean {
  const [x, y] = [sliceOf(a).source, sliceOf(b).source];
  const isOneValue = x.kind === "constant" ? x === y : x.key === y.key;
  const runTogether = a.loop === b.loop && a.path.length === b.path.length && a.path.at(-1)?.key === b.path.at(-1)?.key;
  return isOneValue && runTogether && distance(a.offset, b.offset) !== undefined;
}

/** Writes that follow each other, and take the bytes of one value in one order, become one write. */
export function withSplitsJoined(pieces: Piece[]): Piece[] {
  const runs: Piece[][] = [];
  for (const piece of pieces) {
    const previous = runs.at(-1)?.at(-1);
    const goesOn = previous && isPlainWrite(previous) && isPlainWrite(piece) && takeOneValue(previous, piece);
    if (goesOn) runs.at(-1)?.push(piece);
    else runs.push([piece]);
  }
  return runs.flatMap((run) => numbersIn(run.sort((a, b) => constantPart(a.offset) - constantPart(b.offset))));
}

function sizeOf(piece: Piece): number {
  return piece.scalar?.size ?? 0;
}

/** Whether a write continues the one before it in memory, in the given order. */
function continues(previous: Piece, next: Piece, isLittleEndian: boolean): boolean {
  const step = sliceOf(next).shift - sliceOf(previous).shift;
  const hasSameOrder = ({ order }: Piece) =>
    order === undefined || (order !== "host" && truthOf(order) === isLittleEndian);
  const isNeighbour = distance(previous.offset, next.offset) === sizeOf(previous);
  return (
    isNeighbour &&
    [previous, next].every(hasSameOrder) &&
    step === 8 * (isLittleEndian ? sizeOf(previous) : -sizeOf(next))
  );
}

function numbersIn(inMemoryOrder: Piece[]): Piece[] {
  const numbers: Piece[] = [];
  const rest = inMemoryOrder.toReversed();
  for (let first = rest.pop(); first; first = rest.pop()) {
    const second = rest.at(-1);
    const isLittleEndian = second !== undefined && continues(first, second, true);
    const parts = [first];
    let size = sizeOf(first);
    for (let next = second; next && size < MAX_SIZE; next = rest.at(-1)) {
      if (!continues(parts.at(-1) ?? first, next, isLittleEndian)) break;
      parts.push(next);
      size += sizeOf(next);
      rest.pop();
    }
    numbers.push(parts.length === 1 ? first : whole(first, parts, size, isLittleEndian));
  }
  return numbers.sort((a, b) => a.index - b.index);
}

function whole(lowest: Piece, parts: Piece[], size: number, isLittleEndian: boolean): Piece {
  const top = (isLittleEndian ? parts.at(-1) : undefined) ?? lowest;
  const earliest = parts.reduce((a, b) => (a.index < b.index ? a : b));
  return {
    ...earliest,
    offset: lowest.offset,
    size: constant(size),
    scalar: scalar(top.scalar?.kind ?? "uint", size),
    order: constant(isLittleEndian),
    value: sliceOf(lowest).source,
    isSignless: top.isSignless === true || sizeOf(top) === 1,
    parts,
    partSites: parts.map(({ site }) => site),
  };
}
