import { badData, countedFrom } from "../errors.js";
import { checkCount } from "../fit.js";
import { codecOf } from "../records/codec.js";
import { checkPart } from "../records/deferred.js";
import { checkOptions } from "../records/field.js";
import { checkStandsAlone, NO_SIBLINGS } from "../records/scope.js";
import type { FieldType, SelfContained, ValueOf } from "../records/types.js";
import { missingOrder, needsOrder } from "../records/unordered.js";
import { type Backlog, fill, fillBriefly, newBacklog, takeIn } from "./backlog.js";
import { chunkOpener, type ChunkReader, type Chunks } from "./chunks.js";
import type { Demand, Feed, Paused } from "./feed.js";
import { pausingOf } from "./pausing.js";

export interface StreamOptions {
  /** The most bytes that one value may take: 16 MiB unless it is given. */
  readonly maxValueSize?: number;
}

const DEFAULT_MAX_VALUE_SIZE = 16777216;

/** How long a reader waits for bytes that it could do without. The longer its value, the dearer each try. */
const BYTES_PER_MILLISECOND = 16384;

/** Shows the feed what the backlog holds now. */
function refresh(feed: Feed, { memory, start, end, chunk, taken, isOver }: Backlog): void {
  if (feed.bytes.buffer !== memory.buffer) feed.source = feed.bytes = memory.subarray(start);
  feed.end = Math.min(end - start, feed.limit + 1);
  feed.isOver = isOver && taken === chunk.length && feed.end <= feed.limit;
}

/** The values of a stream share one allowance of empty elements, as those of an array do. */
function newFeed(backlog: Backlog, limit: number, position: number, emptyElements: number): Feed {
  const bytes = backlog.memory.subarray(backlog.start);
  const feed = {
    source: bytes,
    bytes,
    end: 0,
    offset: 0,
    start: -position,
    within: undefined,
    emptyElements,
    depth: 0,
    limit,
    isOver: false,
  };
  refresh(feed, backlog);
  return feed;
}

function resume(paused: Paused, position: number): IteratorResult<Demand, unknown> {
  try {
    return paused.next();
  } catch (error) {
    throw countedFrom(error, position);
  }
}

async function meet(backlog: Backlog, { least, most }: Demand): Promise<void> {
  await fill(backlog, least);
  if (most > least) await fillBriefly(backlog, most, least / BYTES_PER_MILLISECOND);
}

function takesNoBytes({ memory }: Backlog, position: number): Error {
  return badData(memory, position, (at) => `The value at offset ${at} takes no bytes, so the stream would never end`);
}

async function release({ reader, isOver, hasFailed, awaited }: Backlog): Promise<void> {
  const closed = Promise.resolve(reader.close(!isOver && !hasFailed));
  // An iterator closes only after the chunk that it was asked for, which may never come.
  if (awaited) closed.catch(() => undefined);
  else await closed;
}

async function* valuesOf(
  field: FieldType,
  open: () => ChunkReader,
  limit: number,
): AsyncGenerator<unknown, void, undefined> {
  const read = pausingOf(field);
  const backlog = newBacklog(open());
  try {
    for (let position = 0, emptyElements = 0; ;) {
      if (backlog.start === backlog.end) await fill(backlog, 1);
      if (backlog.start === backlog.end) return;
      const feed = newFeed(backlog, limit, position, emptyElements);
      const paused = read(feed, NO_SIBLINGS);
      let step = resume(paused, position);
      for (; !step.done; step = resume(paused, position)) {
        const { least, most } = step.value;
        if (backlog.awaited ?? !takeIn(backlog, most)) await meet(backlog, { least, most: Math.min(most, limit + 1) });
        refresh(feed, backlog);
      }
      if (feed.offset === 0) throw takesNoBytes(backlog, position);
      backlog.start += feed.offset;
      position += feed.offset;
      emptyElements = feed.emptyElements;
      yield step.value;
    }
  } finally {
    await release(backlog);
  }
}

/** Reads one `field` after another until the chunks end. Leaving the loop early, or an error, closes the stream. */
export function readStream<Type extends SelfContained>(
  field: Type,
  chunks: Chunks,
  options?: StreamOptions,
): AsyncGenerator<ValueOf<Type>, void, undefined>;
export function readStream(
  type: FieldType,
  chunks: Chunks,
  options: StreamOptions = {},
): AsyncGenerator<unknown, void, undefined> {
  const field = checkPart(type, "The type to read");
  if (needsOrder(field)) throw missingOrder();
  checkStandsAlone(codecOf(field));
  const { maxValueSize = DEFAULT_MAX_VALUE_SIZE } = checkOptions(options, "a stream", ["maxValueSize"]);
  const limit = maxValueSize === Infinity ? Infinity : checkCount(maxValueSize as number, "The option maxValueSize", 1);
  return valuesOf(field, chunkOpener(chunks), limit);
}
