// Where the sample's bytes enter the program.
import fs from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { Readable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { type Method, replaceMethod } from "./disguises";
import { extentOf } from "./origins";
import { isSample, sample } from "./sample";
import { isObject, piecesOf, setOrigin, setPieces } from "./shadows";
import { remember } from "./texts";

/** Is given what a call gave, in the form of a callback's arguments. */
type Outcome = (...results: unknown[]) => void;
/** Is given a call's file and other arguments, before it is made. */
type Watch = (file: unknown, args: unknown[]) => Outcome | undefined;

/** How far each open descriptor of the sample has been read. */
const cursors = new Map<unknown, number>();

const wholeFile: Watch = (file, [options]) => {
  const descriptor = isObject(file) && "fd" in file ? file.fd : file;
  if (!isSample(descriptor)) return undefined;
  const encoding = isObject(options) ? (options as { encoding?: unknown }).encoding : options;
  const at = cursors.get(descriptor) ?? 0;
  return (content) => {
    if (typeof content === "string") remember(content, at, sample.size - at, String(encoding));
    else if (ArrayBuffer.isView(content)) setOrigin(content, 0, content.byteLength, at);
  };
};

interface ReadOptions {
  buffer?: unknown;
  offset?: unknown;
  position?: unknown;
}

const part: Watch = (descriptor, args) => {
  const [first, second, , fourth] = args;
  const options = [first, second].find((each) => isObject(each) && !ArrayBuffer.isView(each)) as
    ReadOptions | undefined;
  const { buffer = first, offset, position } = options ?? { offset: second, position: fourth };
  const isOurs = isSample(descriptor);
  return (count, filled = buffer) => {
    if (!ArrayBuffer.isView(filled)) return;
    const start = typeof offset === "number" ? offset : 0;
    if (isOurs) setOrigin(filled, start, Number(count), advance(descriptor, position, Number(count)));
    else setPieces(filled, start, Number(count), []);
  };
};

const parts: Watch = (descriptor, [buffers, position]) => {
  if (!isSample(descriptor)) return undefined;
  return (count) => {
    let at = advance(descriptor, position, Number(count));
    const end = at + Number(count);
    for (const buffer of buffers as ArrayBufferView[]) {
      setOrigin(buffer, 0, Math.min(buffer.byteLength, end - at), at);
      at += buffer.byteLength;
    }
  };
};

/** Where a read started. Without a position, it moves the descriptor on. */
function advance(descriptor: unknown, position: unknown, count: number): number {
  if ((typeof position === "number" || typeof position === "bigint") && position >= 0) return Number(position);
  const at = cursors.get(descriptor) ?? 0;
  cursors.set(descriptor, at + count);
  return at;
}

const opening: Watch = () => (opened) => {
  if (isObject(opened)) watchHandles(opened as FileHandle);
  cursors.delete(isObject(opened) ? (opened as FileHandle).fd : opened);
};

const synchronous = (watch: Watch) => (original: Method) =>
  function (this: unknown, ...args: unknown[]): unknown {
    const outcome = watch(args[0], args.slice(1));
    const result: unknown = original.apply(this, args);
    outcome?.(result);
    return result;
  };

const withCallback = (watch: Watch) => (original: Method) =>
  function (this: unknown, ...args: unknown[]): unknown {
    const callback = args.at(-1);
    const outcome = typeof callback === "function" ? watch(args[0], args.slice(1, -1)) : undefined;
    if (!outcome) return original.apply(this, args);
    return original.call(this, ...args.slice(0, -1), function (this: unknown, ...given: unknown[]): unknown {
      const [error, ...results] = given;
      if (!error) outcome(...results);
      return (callback as Method).apply(this, given);
    });
  };

const withPromise = (watch: Watch, isOfHandle: boolean) => (original: Method) =>
  function (this: FileHandle, ...args: unknown[]): unknown {
    const outcome = isOfHandle ? watch(this.fd, args) : watch(args[0], args.slice(1));
    const promise = original.apply(this, args) as Promise<unknown>;
    if (!outcome) return promise;
    return promise.then((result) => {
      if (isObject(result) && "bytesRead" in result) outcome(result.bytesRead, (result as ReadOptions).buffer);
      else outcome(result);
      return result;
    });
  };

let areHandlesWatched = false;

/** Node does not export their class. */
function watchHandles(handle: FileHandle): void {
  if (areHandlesWatched) return;
  areHandlesWatched = true;
  const prototype = Object.getPrototypeOf(handle) as object;
  for (const [name, watch] of Object.entries({ readFile: wholeFile, read: part, readv: parts }))
    replaceMethod(prototype, name, withPromise(watch, true));
}

export function watchFiles(): void {
  for (const [name, watch] of Object.entries({ readFile: wholeFile, read: part, readv: parts, open: opening })) {
    replaceMethod(fs, `${name}Sync`, synchronous(watch));
    replaceMethod(fs, name, withCallback(watch));
    replaceMethod(fs.promises, name, withPromise(watch, false));
  }
  replaceMethod(Readable.prototype, "read", acrossChunks);
  replaceMethod(StringDecoder.prototype, "write", decodingChunks);
}

/** A stream joins the chunks that it holds, by a copy that cannot be watched. */
function acrossChunks(original: Method): Method {
  return function (this: Readable & { readableBuffer?: Iterable<unknown> }, ...args: unknown[]): unknown {
    const held = args[0] === 0 || this.readableObjectMode ? [] : [...(this.readableBuffer ?? [])];
    const oldest = held.find((chunk) => Buffer.isBuffer(chunk));
    const [first] = oldest ? piecesOf(oldest, 0, 1) : [];
    const chunk: unknown = original.apply(this, args);
    if (first && Buffer.isBuffer(chunk) && chunk.buffer !== oldest?.buffer) setOrigin(chunk, 0, chunk.length, first.at);
    return chunk;
  };
}

function decodingChunks(original: Method): Method {
  return function (this: { encoding: string }, ...args: unknown[]): unknown {
    const text: unknown = original.apply(this, args);
    const [chunk] = args;
    const extent = ArrayBuffer.isView(chunk) ? extentOf(piecesOf(chunk), chunk.byteLength) : undefined;
    if (extent && typeof text === "string") remember(text, extent.at, extent.size, this.encoding);
    return text;
  };
}
