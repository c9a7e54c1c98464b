import { fixed } from "../../facts/linear";
import { isSame } from "../../graph/equality";
import { constant } from "../../graph/make";
import { exponentOf } from "../../graph/operators";
import { numericOf, ownConstantOf } from "../../graph/plain";
import type { Value } from "../../graph/values";
import { scalar } from "../../knowledge/elements";
import { bytesBetween, orderOf, type Piece } from "./pieces";

const MAX_SIZE = 8;
const KEEP_LOW_BITS = new Set(["floor", "trunc", "Number", "BigInt"]);

/** The value of which another is some bits, and how far those are shifted down. */
export function sliceIn(value: Value, isOneStep = false): { source: Value; shift: number } {
  const whole = { source: value, shift: 0 };
  const [inner, shift] =
    value.kind === "unary" && KEEP_LOW_BITS.has(value.operator) ? [value.operand, 0] : stepIn(value);
  if (!inner || shift === undefined) return whole;
  const further = isOneStep ? { source: inner, shift: 0 } : sliceIn(inner);
  return { source: further.source, shift: further.shift + shift };
}

function stepIn(value: Value): [inner?: Value, shift?: number | undefined] {
  if (value.kind !== "operation") return [];
  const { operator, left, right } = value;
  const amount = numericOf(right);
  if (amount === undefined) return operator === "&" && ownConstantOf(left) ? [right, 0] : [];
  if (operator === ">>" || operator === ">>>") return [left, Number(amount)];
  if (operator === "/") return [left, exponentOf(amount)];
  return operator === "&" || operator === "%" || (operator === "|" && amount === 0) ? [left, 0] : [];
}

function sliceOf({ written, position }: Piece): ReturnType<typeof sliceIn> {
  return sliceIn(written ?? position);
}

function isPlainWrite(piece: Piece): boolean {
  const hasOrder = orderOf(piece) !== "host" && orderOf(piece) !== "variable";
  return piece.written !== undefined && piece.form === "number" && piece.scalar?.kind !== "float" && hasOrder;
}

/** Equal constants need not be one value, so those have to be the very same. */
function takeOneValue(a: Piece, b: Piece): boolean {
  const [x, y] = [sliceOf(a).source, sliceOf(b).source];
  const isOneValue = ownConstantOf(x) ? x === y : isSame(x, y);
  return isOneValue && a.at.loop === b.at.loop && a.at.guard === b.at.guard && bytesBetween(a, b) !== undefined;
}

/** Writes that follow each other, and take the bytes of one value in one order, become one write. */
export function withSplitsJoined(pieces: readonly Piece[]): Piece[] {
  const runs: Piece[][] = [];
  for (const piece of pieces) {
    const previous = runs.at(-1)?.at(-1);
    const goesOn = previous && isPlainWrite(previous) && isPlainWrite(piece) && takeOneValue(previous, piece);
    if (goesOn) runs.at(-1)?.push(piece);
    else runs.push([piece]);
  }
  return runs.flatMap((run) => numbersIn(run.sort((a, b) => bytesBetween(b, a) ?? 0)));
}

/** Whether a write continues the one before it in memory, in the given order. */
function continues(previous: Piece, next: Piece, isLittleEndian: boolean): boolean {
  const step = sliceOf(next).shift - sliceOf(previous).shift;
  const hasSameOrder = (piece: Piece) => orderOf(piece) !== (isLittleEndian ? "BE" : "LE");
  const isNeighbour = bytesBetween(previous, next) === previous.size;
  return (
    isNeighbour && [previous, next].every(hasSameOrder) && step === 8 * (isLittleEndian ? previous.size : -next.size)
  );
}

function numbersIn(inMemoryOrder: Piece[]): Piece[] {
  const numbers: Piece[] = [];
  const rest = inMemoryOrder.toReversed();
  for (let first = rest.pop(); first; first = rest.pop()) {
    const second = rest.at(-1);
    const isLittleEndian = second !== undefined && continues(first, second, true);
    const parts = [first];
    let { size } = first;
    for (let next = second; next && size < MAX_SIZE; next = rest.at(-1)) {
      if (!continues(parts.at(-1) ?? first, next, isLittleEndian)) break;
      parts.push(next);
      size += next.size;
      rest.pop();
    }
    numbers.push(parts.length === 1 ? first : whole(first, parts, size, isLittleEndian));
  }
  return numbers.sort((a, b) => a.id - b.id);
}

function whole(lowest: Piece, parts: Piece[], size: number, isLittleEndian: boolean): Piece {
  const top = (isLittleEndian ? parts.at(-1) : undefined) ?? lowest;
  return {
    ...parts.reduce((a, b) => (a.id < b.id ? a : b)),
    place: lowest.place,
    length: fixed(size),
    scalar: scalar(top.scalar?.kind ?? "uint", size),
    isLittle: constant(lowest.node, lowest.at, isLittleEndian),
    written: sliceOf(lowest).source,
    touches: parts.flatMap(({ touches }) => touches),
  };
}
