// Built-ins that cut, copy and rearrange memory and arrays. Each is looked at after it has run.
import { types } from "node:util";
import type { Slot } from "./calls";
import { replaceMethod } from "./disguises";
import { listTag, load, storeElement } from "./elements";
import { readExtent, readSlice } from "./memory";
import { extentOf, type Piece } from "./origins";
import { sample } from "./sample";
import {
  findShadow,
  isArray,
  isSequence,
  knownShadow,
  piecesOf,
  type Sequence,
  setOrigin,
  setPieces,
  Shadow,
  shadowOf,
  sizeOf,
} from "./shadows";
import { type MaybeTag, Tag, tagFor } from "./tags";
import { textTag } from "./texts";

/** Longer runs that change their order lose their places. */
const MAX_REORDERED = 256;

export interface Call {
  slot: Slot;
  receiver: unknown;
  receiverTag: Tag | undefined;
  args: unknown[];
  tags: MaybeTag[];
  /** The positions of the arguments that stand for all their elements. */
  spreads: number[] | undefined;
  result: unknown;
}

export type Model = (call: Call) => Tag | undefined;

function elementSizeOf(sequence: Sequence): number {
  return types.isTypedArray(sequence) ? sequence.BYTES_PER_ELEMENT : 1;
}

export function lengthOf(sequence: Sequence): number {
  return sizeOf(sequence) / elementSizeOf(sequence);
}

/** An argument that counts from the end if it is negative. */
export function relativeIndex(argument: unknown, length: number, otherwise = 0): number {
  if (typeof argument !== "number" && typeof argument !== "string") return otherwise;
  const index = Math.trunc(Number(argument)) || 0;
  return index < 0 ? Math.max(length + index, 0) : Math.min(index, length);
}

function copyElements(from: Sequence, start: number, count: number, to: Sequence, index: number): void {
  const size = elementSizeOf(to);
  const pieces = elementSizeOf(from) === size ? piecesOf(from, start * size, (start + count) * size) : [];
  setPieces(to, index * size, count * size, pieces);

  const source = knownShadow(from);
  if (!source?.tags || !isArray(to)) return;
  const target = shadowOf(to);
  for (const [key, tag] of [...source.tags]) {
    const position = typeof key === "number" ? key - source.base - start : -1;
    if (position >= 0 && position < count) target.ownTags.set(target.base + index + position, tag);
  }
}

function copyOf(slot: Slot, from: Sequence, start: number, copy: Sequence): Tag | undefined {
  const isView = ArrayBuffer.isView(from) && ArrayBuffer.isView(copy) && from.buffer === copy.buffer;
  if (!isView) copyElements(from, start, lengthOf(copy), copy, 0);
  return readSlice(slot, copy);
}

/** Puts arguments or elements into a list, from `index` on. */
export function append({ slot, args, tags, spreads }: Call, list: Sequence, start: number): void {
  let index = start;
  for (const [position, value] of args.entries()) {
    if (!spreads?.includes(position)) {
      const tag = tagFor(value, tags[position]);
      if (tag) storeElement(slot, list, index, tag);
      index++;
    } else if (isSequence(value)) {
      copyElements(value, 0, lengthOf(value), list, index);
      index += lengthOf(value);
    } else {
      return;
    }
  }
}

function countOf({ args, spreads }: Call): number {
  const lengths = args.map((value, position) =>
    spreads?.includes(position) && isSequence(value) ? lengthOf(value) : 1,
  );
  return lengths.reduce((sum, length) => sum + length, 0);
}

/** The same bytes in another container keep their name. */
function sameBytes(tag: Tag | undefined, copy: unknown): Tag | undefined {
  return tag?.read && !tag.text ? new Tag(copy, tag.read) : undefined;
}

export const slice: Model = ({ slot, receiver, receiverTag, args, result }) => {
  if (!isSequence(receiver) || !isSequence(result)) return undefined;
  if (isArray(receiver) && !knownShadow(receiver)) return undefined;
  const tag = copyOf(slot, receiver, relativeIndex(args[0], lengthOf(receiver)), result);
  return tag ?? (lengthOf(result) === lengthOf(receiver) ? sameBytes(receiverTag, result) : undefined);
};

export const splice: Model = (call) => {
  const { slot, receiver, args, result } = call;
  if (!isArray(receiver) || !isArray(result) || !knownShadow(receiver)) return undefined;
  const added = Math.max(args.length - 2, 0);
  const oldLength = receiver.length + result.length - added;
  const start = relativeIndex(args[0], oldLength);
  copyElements(receiver, start, result.length, result, 0);
  if (start === 0) shadowOf(receiver).base += result.length - added;
  else copyElements(receiver, start + result.length, oldLength - start - result.length, receiver, start + added);
  return readSlice(slot, result);
};

export const shift: Model = ({ slot, receiver, result }) => {
  const shadow = isArray(receiver) ? knownShadow(receiver) : undefined;
  if (!shadow) return undefined;
  const tag = removed(slot, receiver as unknown[], 0, result);
  if (result !== undefined) shadow.base++;
  return tag;
};

export const pop: Model = ({ slot, receiver, result }) =>
  isArray(receiver) && result !== undefined ? removed(slot, receiver, receiver.length, result) : undefined;

/** The element has gone, so it is read from a stand-in that has its place. */
function removed(slot: Slot, list: unknown[], index: number, element: unknown): Tag | undefined {
  const shadow = knownShadow(list);
  if (!shadow) return undefined;
  if (element === undefined) return load(slot, list, shadow, index, element);
  const standIn = new Shadow(shadow.origins, shadow.base + index, 1, "uint");
  standIn.tags = shadow.tags;
  return load(slot, [element], standIn, 0, element);
}

export const push: Model = (call) => {
  if (isArray(call.receiver)) append(call, call.receiver, call.receiver.length - countOf(call));
  return undefined;
};

export const unshift: Model = (call) => {
  const { receiver, args, tags } = call;
  if (!isArray(receiver) || !(knownShadow(receiver) ?? tags.some(Boolean))) return undefined;
  shadowOf(receiver).base -= countOf(call);
  setPieces(receiver, 0, args.length, []);
  append(call, receiver, 0);
  return undefined;
};

export const concat: Model = (call) => {
  const { receiver, args, result } = call;
  const isOfBuffers = typeof receiver === "function" && isArray(args[0]);
  const parts = isOfBuffers ? (args[0] as unknown[]) : [receiver, ...args];
  if (!isSequence(result) || call.spreads) return undefined;
  const spreads = parts.flatMap((part, position) => (isOfBuffers || isArray(part) ? position : []));
  append({ ...call, args: parts, tags: isOfBuffers ? [] : [0, ...call.tags], spreads }, result, 0);
  return undefined;
};

export const of: Model = (call) => {
  if (typeof call.receiver !== "function" || !isSequence(call.result)) return undefined;
  append(call, call.result, 0);
  return listTag(call.result);
};

/** `Buffer.from`, `Array.from`, and the constructors of views and typed arrays. */
export const from: Model = ({ slot, args, tags, result }) => {
  const [source, second] = args;
  if (!isSequence(result)) return undefined;
  if (typeof source === "string") fromText(source, textTag(source, tags[0]), second, result);
  if (!isSequence(source)) return undefined;
  const isView = ArrayBuffer.isView(result) && result.buffer === source;
  if (isView) return args.length > 1 ? readSlice(slot, result) : sameBytes(tagFor(source, tags[0]), result);
  copyElements(source, 0, Math.min(lengthOf(source), lengthOf(result)), result, 0);
  return sameBytes(tagFor(source, tags[0]), result);
};

function fromText(text: string, tag: Tag | undefined, encoding: unknown, bytes: Sequence): void {
  const place = tag?.text;
  const isInverse = place?.size === sizeOf(bytes) && (text.length === place.size || encoding !== undefined);
  if (isInverse) setOrigin(bytes, 0, place.size, place.at);
}

export const set: Model = ({ receiver, args: [source, offset] }) => {
  if (types.isTypedArray(receiver) && isSequence(source))
    copyElements(source, 0, lengthOf(source), receiver, relativeIndex(offset, receiver.length));
  return undefined;
};

export const copy: Model = ({ slot, receiver, args: [target, targetStart], result }) => {
  if (!Buffer.isBuffer(receiver) || !types.isUint8Array(target) || typeof result !== "number") return undefined;
  const start = relativeIndex(targetStart, target.length);
  const extent = extentOf(piecesOf(target, start, start + result), result);
  if (extent && result < receiver.length && extent.size < sample.size) readExtent(slot, extent, undefined);
  return undefined;
};

/** Node's own code copies with it too, as for the last chunk of a stream. */
export function watchBufferCopies(): void {
  replaceMethod(
    Buffer.prototype as object,
    "copy",
    (original) =>
      function (this: Uint8Array, ...args: [Uint8Array, unknown, unknown]): unknown {
        const count = original.apply(this, args) as number;
        const [target, targetStart, sourceStart] = args;
        copyElements(
          this,
          relativeIndex(sourceStart, this.length),
          count,
          target,
          relativeIndex(targetStart, target.length),
        );
        return count;
      },
  );
}

export const toJSON: Model = ({ receiver, result }) => {
  const data = Buffer.isBuffer(receiver) ? (result as { data: unknown }).data : undefined;
  if (isArray(data)) copyElements(receiver as Buffer, 0, data.length, data, 0);
  return undefined;
};

/** `group` is how many bytes change places among themselves. Without it, all do. */
export function reversal(group?: number): Model {
  return ({ receiver, receiverTag, result }) => {
    if (!isSequence(receiver) || !isSequence(result) || !findShadow(receiver)) return undefined;
    const size = sizeOf(receiver);
    const isFollowed = size <= MAX_REORDERED && elementSizeOf(receiver) === 1;
    setPieces(result, 0, size, isFollowed ? reversed(piecesOf(receiver), group ?? size) : []);
    return sameBytes(receiverTag, result);
  };
}

function reversed(pieces: Piece[], group: number): Piece[] {
  const bytes = pieces.flatMap(({ start, end, at }) =>
    Array.from({ length: end - start }, (_, step) => {
      const index = start + step;
      const mirror = index - 2 * (index % group) + group - 1;
      return { start: mirror, end: mirror + 1, at: at + step };
    }),
  );
  return bytes.sort((a, b) => a.start - b.start);
}
