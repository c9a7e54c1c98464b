import { badData } from "../errors.js";
import type { Reading } from "../records/codec.js";

/** The reading of one value, whose bytes are still coming. Its offsets count from the value's start. */
export interface Feed extends Reading {
  /** The most that the value may take. `end` goes at most one past it. */
  readonly limit: number;
  /** Set where no more will come. */
  isOver: boolean;
}

/** A reader cannot go on before its feed ends at `least`, and would rather that it ended at `most`. */
export interface Demand {
  readonly least: number;
  readonly most: number;
}

/** A read that pauses where it runs out of bytes, so that none is read twice. */
export type Paused<Result = unknown> = Generator<Demand, Result, undefined>;

export function tooLarge({ bytes, limit }: Feed): Error {
  return badData(
    bytes,
    0,
    (at) => `The value at offset ${at} takes more than ${limit} bytes: raise maxValueSize to read it`,
  );
}

export function hasBytes({ offset, end, limit }: Feed, size: number): boolean {
  return offset + size <= Math.min(end, limit);
}

/** Waits for bytes that may never come. */
export function* arrival(feed: Feed, least: number, most: number = least): Paused<void> {
  if (feed.end < least && !feed.isOver) yield { least, most };
}

/** Waits for `size` bytes that the value must have. If they never come, the plain reader says so. */
export function* need(feed: Feed, size: number): Paused<void> {
  if (feed.offset + size > feed.limit) throw tooLarge(feed);
  yield* arrival(feed, feed.offset + size);
}
