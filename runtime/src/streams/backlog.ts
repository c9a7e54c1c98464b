import { bytesOfChunk, type ChunkReader } from "./chunks.js";

// Browsers, Node, Deno and Bun all have these two, but the `lib` of plain ECMAScript does not.
declare const setTimeout: (run: () => void, milliseconds: number) => unknown;
declare const clearTimeout: (timer: unknown) => void;

/** Small values share memory of this size. A long chunk is taken in at this much more than is needed. */
const SLAB_SIZE = 16384;

/** The bytes that have come and are not yet part of a finished value. */
export interface Backlog {
  readonly reader: ChunkReader;
  /** It is replaced when full and never reused, since values may share it. It always has a spare byte after `end`. */
  memory: Uint8Array;
  start: number;
  end: number;
  /** The last chunk, of which `taken` bytes are in `memory`. Its owner may reuse it once the next is asked for. */
  chunk: Uint8Array;
  taken: number;
  /** A chunk that was asked for, and that was too slow to wait for. */
  awaited: Promise<void> | undefined;
  isOver: boolean;
  hasFailed: boolean;
}

export function newBacklog(reader: ChunkReader): Backlog {
  const [memory, chunk] = [new Uint8Array(SLAB_SIZE), new Uint8Array(0)];
  return { reader, memory, start: 0, end: 0, chunk, taken: 0, awaited: undefined, isOver: false, hasFailed: false };
}

/** Memory grows with the bytes that have come, and never on the word of a length. */
function makeRoom(backlog: Backlog, more: number): void {
  const { memory, start, end } = backlog;
  if (end + more < memory.length) return;
  const held = end - start;
  backlog.memory = new Uint8Array(Math.max(held * 2, held + more) + SLAB_SIZE);
  backlog.memory.set(memory.subarray(start, end));
  backlog.start = 0;
  backlog.end = held;
}

/** Takes from the last chunk, and gives whether there is no point in asking for another. */
export function takeIn(backlog: Backlog, wanted: number): boolean {
  const { chunk, taken } = backlog;
  const missing = wanted - (backlog.end - backlog.start);
  const size = Math.min(chunk.length - taken, missing + SLAB_SIZE);
  if (missing > 0 && size > 0) {
    makeRoom(backlog, size);
    backlog.memory.set(size === chunk.length ? chunk : chunk.subarray(taken, taken + size), backlog.end);
    backlog.end += size;
    backlog.taken += size;
  }
  return size >= missing || missing <= 0 || backlog.isOver;
}

async function nextChunk(backlog: Backlog): Promise<void> {
  let result;
  try {
    result = await backlog.reader.next();
  } catch (error) {
    backlog.hasFailed = true;
    throw error;
  }
  if (result.done) backlog.isOver = true;
  backlog.chunk = result.done ? new Uint8Array(0) : bytesOfChunk(result.value);
  backlog.taken = 0;
}

/** Waits until `wanted` bytes are held, or the chunks have ended. */
export async function fill(backlog: Backlog, wanted: number): Promise<void> {
  while (backlog.awaited !== undefined ? backlog.end - backlog.start < wanted : !takeIn(backlog, wanted)) {
    await (backlog.awaited ?? nextChunk(backlog));
    backlog.awaited = undefined;
  }
}

/** As `fill`, but for no longer than `milliseconds`. */
export async function fillBriefly(backlog: Backlog, wanted: number, milliseconds: number): Promise<void> {
  const wait = { isLate: false, interrupt: (): void => undefined };
  const timer = setTimeout(() => {
    wait.isLate = true;
    wait.interrupt();
  }, milliseconds);
  try {
    while (!takeIn(backlog, wanted)) {
      const awaited = (backlog.awaited ??= nextChunk(backlog));
      await new Promise<void>((resolve, reject) => {
        wait.interrupt = resolve;
        awaited.then(resolve, reject);
      });
      if (wait.isLate) return;
      backlog.awaited = undefined;
    }
  } finally {
    clearTimeout(timer);
  }
}
