import { badData } from "../errors.js";
import type { Reading } from "./codec.js";
import type { ArrayForm } from "./form.js";

// The input's length does not bound a count of elements that take no bytes, so each read has an allowance of them.

/** A read that has passed more bytes than this is allowed one for each. */
const LEAST_ALLOWANCE = 65536;

let enclosing: Reading | undefined;

export function enclosingRead(): Reading | undefined {
  return enclosing;
}

/** Runs the user's code. A read that it starts is a part of this one, or else each would get a new allowance. */
export function sharingAllowance<Result>(reading: Reading, run: () => Result): Result {
  enclosing = reading.within ?? reading;
  try {
    return run();
  } finally {
    enclosing = reading.within;
  }
}

/** Throws unless `expected` more would be allowed after these `count`. */
export function spendAllowance(reading: Reading, count: number, expected = 0): void {
  const outermost = reading.within ?? reading;
  const allowance = Math.max(LEAST_ALLOWANCE, outermost.offset - outermost.start);
  outermost.emptyElements += count;
  if (outermost.emptyElements + expected <= allowance) return;
  throw badData(
    reading.bytes,
    reading.offset,
    (at) => `More than ${allowance} elements take no bytes, at offset ${at}`,
  );
}

export function endlessElements(offset: number): string {
  return `The element at offset ${offset} takes no bytes, so the array would never reach the end`;
}

/** All the elements `left` after an empty one start at the same offset, and so are empty too. */
export function countEmptyElement(reading: Reading, { kind }: ArrayForm["extent"], left: number): void {
  if (kind === "toEnd") throw badData(reading.bytes, reading.offset, endlessElements);
  spendAllowance(reading, 1, kind === "until" ? 0 : left);
}
