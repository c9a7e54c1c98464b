import { fixed } from "../../facts/linear";
import { isSame } from "../../graph/equality";
import { constant } from "../../graph/make";
import { exponentOf } from "../../graph/operators";
import { numericOf, ownConstantOf } from "../../graph/plain";
import type { Value } from "../../graph/values";
import { scalar } from "../../knowledge/elements";
import { bytesBetween, hasOrder, merging, orderOf, type Piece } from "./pieces";

const MAX_SIZE = 8;
const KEEP_LOW_BITS = new Set(["floor", "trunc", "Number", "BigInt"]);

/** The value of which another is some bits, one step back, and how far those are shifted down. */
export function sliceIn(value: Value): [source?: Value, shift?: number | undefined] {
  if (value.kind !== "operation")
    return value.kind === "unary" && KEEP_LOW_BITS.has(value.operator) ? [value.operand, 0] : [];
  const { operator, left, right } = value;
  const amount = numericOf(right);
  if (amount === undefined) return operator === "&" && ownConstantOf(left) ? [right, 0] : [];
  if (operator === ">>" || operator === ">>>") return [left, Number(amount)];
  if (operator === "/") return exponentOf(amount) === undefined ? [] : [left, exponentOf(amount)];
  return operator === "&" || operator === "%" || (operator === "|" && amount === 0) ? [left, 0] : [];
}

/** The same for what a piece writes, all the way back. */
function sliceOf(piece: Piece, value = piece.written ?? piece.position, shift = 0): { source: Value; shift: number } {
  const [source, step = 0] = sliceIn(value);
  return source ? sliceOf(piece, source, shift + step) : { source: value, shift };
}

function isPlainWrite(piece: Piece): boolean {
  return piece.written !== undefined && piece.form === "number" && piece.scalar?.kind !== "float" && hasOrder(piece);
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
  return runs.flatMap(numbersIn);
}

function numbersIn(run: Piece[]): Piece[] {
  const inMemoryOrder = run.sort((a, b) => bytesBetween(b, a) ?? 0);
  const whole = (piece: Piece) => (run.includes(piece) ? piece : { ...piece, written: sliceOf(piece).source });
  const numbers = merging(inMemoryOrder, joined).map(whole);
  return numbers.sort((a, b) => a.id - b.id);
}

/** Whether a write continues the one before it in memory, in the given order. */
function continues(previous: Piece, next: Piece, isLittleEndian: boolean): boolean {
  const step = sliceOf(next).shift - sliceOf(previous).shift;
  const hasSameOrder = (piece: Piece) => orderOf(piece) !== (isLittleEndian ? "BE" : "LE");
  const isNeighbour = bytesBetween(previous, next) === previous.size && previous.size < MAX_SIZE;
  return (
    isNeighbour && [previous, next].every(hasSameOrder) && step === 8 * (isLittleEndian ? previous.size : -next.size)
  );
}

/** It writes what its less significant part does, and more bits of that. */
function joined(first: Piece, second: Piece): Piece | undefined {
  const isLittleEndian = [true, false].find((each) => continues(first, second, each));
  if (isLittleEndian === undefined) return undefined;
  const [size, [low, high]] = [first.size + second.size, isLittleEndian ? [first, second] : [second, first]];
  return {
    ...(first.id < second.id ? first : second),
    place: first.place,
    size,
    length: fixed(size),
    scalar: scalar(high.scalar?.kind ?? "uint", size),
    isLittle: constant(first.node, first.at, isLittleEndian),
    written: low.written,
    touches: [...first.touches, ...second.touches],
  };
}
