import { describe, typeTag } from "../describe.js";
import { type ByteSource, bytesAt } from "../source.js";

interface ChunkResult {
  readonly done?: boolean;
  readonly value?: unknown;
}

/** As much of a web ReadableStream as is needed. Not every browser can iterate one. */
interface WebStream {
  getReader(): { read(): Promise<ChunkResult>; cancel(): Promise<void>; releaseLock(): void };
}

/** A Node stream, a web stream, or anything else that gives bytes a piece at a time. */
export type Chunks = AsyncIterable<ByteSource> | Iterable<ByteSource> | WebStream;

export interface ChunkReader {
  readonly next: () => ChunkResult | Promise<ChunkResult>;
  /** `isEarly` unless the chunks have ended or failed. */
  readonly close: (isEarly: boolean) => unknown;
}

function isBytes(value: unknown): value is ByteSource {
  return ArrayBuffer.isView(value) || typeTag(value).endsWith("ArrayBuffer");
}

export function bytesOfChunk(chunk: unknown): Uint8Array {
  if (chunk instanceof Uint8Array) return chunk;
  if (isBytes(chunk)) return bytesAt(chunk, 0, chunk.byteLength);
  const found = typeof chunk === "string" ? "a string: open the stream with no encoding" : describe(chunk);
  throw new TypeError(`Each chunk must be bytes, such as a Uint8Array, not ${found}`);
}

function webStreamReader(stream: WebStream): ChunkReader {
  const reader = stream.getReader();
  return {
    next: () => reader.read(),
    close(isEarly) {
      const cancelled = isEarly ? reader.cancel() : undefined;
      reader.releaseLock();
      return cancelled;
    },
  };
}

/** Checks the chunks now, and gives what opens them later. */
export function chunkOpener(chunks: Chunks): () => ChunkReader {
  const given = Object(chunks) as Partial<WebStream & AsyncIterable<unknown> & Iterable<unknown>>;
  if (given.getReader) return () => webStreamReader(chunks as WebStream);
  const iterate = given[Symbol.asyncIterator] ?? given[Symbol.iterator];
  if (!iterate || typeof chunks !== "object" || isBytes(chunks)) {
    throw new TypeError(`The chunks must be a stream or a list of byte arrays, not ${describe(chunks)}`);
  }
  return () => {
    const iterator = (iterate as () => AsyncIterator<unknown> | Iterator<unknown>).call(chunks);
    return { next: () => iterator.next(), close: (isEarly) => isEarly && iterator.return?.() };
  };
}
