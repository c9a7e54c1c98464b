// Strings: text that is decoded or built from characters, binary strings, and hex.
import type { Slot } from "./calls";
import { type Lane, numberIn, shapeOf } from "./lanes";
import { readByte, readNothing } from "./memory";
import { derived } from "./numbers";
import { extentOf } from "./origins";
import { Distance, log, passes, Read, readAt, record } from "./reads";
import { byteAt, holds, sample } from "./sample";
import { byteIn, piecesOf, type Sequence } from "./shadows";
import { Tag, tagFor, type MaybeTag, type TextPlace } from "./tags";

/** One more than is shown, so that the report can tell that there is more. */
export const KEPT_CHARACTERS = 65;
const CHECKED_BYTES = 16;
const REMEMBERED_STRINGS = 4;
const MAX_HEX_BYTES = 16;

/** Strings that Node made from the sample. They reach the program by ways that carry no tag. */
const remembered: Tag[] = [];
let lastStranger: string | undefined;

function placed(value: string, place: TextPlace, read?: Read): Tag {
  const tag = new Tag(value, read);
  tag.text = place;
  return tag;
}

function placeOf(text: string, at: number, size: number, encoding: string): TextPlace {
  if (encoding === "hex") return { at, size, charactersPerByte: 2 };
  return { at, size, charactersPerByte: text.length === size && !encoding.startsWith("base64") ? 1 : 0 };
}

export function remember(text: string, at: number, size: number, encoding: string): void {
  if (text === "") return;
  remembered.unshift(placed(text, placeOf(text, at, size, encoding)));
  remembered.length = Math.min(remembered.length, REMEMBERED_STRINGS);
}

/** A string's tag, or one for a string that is known by its characters. */
export function textTag(text: string, given: MaybeTag): Tag | undefined {
  if (given && given.value === text) return given;
  for (const tag of remembered) if ((tag.value as string).length === text.length && tag.value === text) return tag;
  if (text.length !== sample.size || text === lastStranger || text === "") return undefined;
  if (!holds(0, text.length, (index) => text.charCodeAt(index))) {
    lastStranger = text;
    return undefined;
  }
  remember(text, 0, text.length, "latin1");
  return remembered[0];
}

function readText(slot: Slot, text: string, place: TextPlace, encoding: string | undefined): Tag {
  const { at, size, charactersPerByte } = place;
  const isText = charactersPerByte !== 2 && !encoding?.startsWith("base64");
  const content = isText ? { kind: "text" as const, value: keptOf(text), encoding } : { kind: "bytes" as const };
  return placed(text, place, readAt(slot, { at, size, ...content }));
}

/** A slice would keep all of a long string alive, so the characters are copied. */
function keptOf(text: string): string {
  return text.length <= KEPT_CHARACTERS ? text : text.slice(0, KEPT_CHARACTERS).split("").join("");
}

/** Text that a built-in made from a run of bytes. */
export function decode(slot: Slot, from: Sequence, start: number, end: number, encoding: string, text: string) {
  const pieces = piecesOf(from, start, end);
  const extent = extentOf(pieces, end - start);
  const [first] = pieces;
  if (!extent || !first) return undefined;
  if (!holds(first.at, Math.min(first.end, CHECKED_BYTES), (index) => byteIn(from, start + index))) return undefined;
  const place = placeOf(text, extent.at, extent.size, encoding);
  if (pieces.length > 1) place.charactersPerByte = 0;
  return readText(slot, text, place, encoding);
}

export function substring(slot: Slot, tag: Tag, start: number, result: string): Tag | undefined {
  const { text } = tag;
  if (result === tag.value) return tag;
  if (result === "") return undefined;
  const per = text?.charactersPerByte ?? 0;
  if (!text || per === 0 || start % per !== 0 || result.length % per !== 0) return derived(tag, result);
  const place = { at: text.at + start / per, size: result.length / per, charactersPerByte: text.charactersPerByte };
  return readText(slot, result, place, tag.read?.shape.encoding);
}

/** A code or a character that is taken from a binary string. */
export function character(slot: Slot, { text }: Tag, index: number, result: unknown): Tag | undefined {
  if (text?.charactersPerByte !== 1 || !(index >= 0)) return undefined;
  const at = text.at + index;
  if (index >= text.size) return readNothing(slot, at, { kind: "uint", size: 1, order: "LE" }, result);
  if (typeof result !== "string") return readByte(slot, at, result);
  return passes(slot, at, 1) ? undefined : readText(slot, result, { at, size: 1, charactersPerByte: 1 }, undefined);
}

/** `String.fromCharCode` of one number. */
export function fromCode(slot: Slot, code: Tag, result: string): Tag | undefined {
  const number = code.read;
  if (!number || !code.lanes || code.parts || number.shape.kind === "text") return derived(code, result);
  const isAsRead = code.distance === Distance.Same || code.value === Number(numberIn(code.lanes));
  if (!isAsRead || (code.isPartial && code.value !== byteAt(number.shape.at))) return derived(code, result);
  const { at, size } = number.shape;
  const read = new Read({ at, size, kind: "text", value: result }, slot, number.reader);
  read.absorb(number);
  return placed(result, { at, size, charactersPerByte: size === 1 ? 1 : 0 }, record(read));
}

/** Two hex digits that were made from a byte stand for it again. */
function asText(tag: Tag): TextPlace | undefined {
  const { text, read, value } = tag;
  if (text || !read || typeof value !== "string" || read.shape.size !== 1) return text;
  const isItsHex = /^[\da-f]{2}$/i.test(value) && parseInt(value, 16) === byteAt(read.shape.at);
  return isItsHex ? { at: read.shape.at, size: 1, charactersPerByte: 2 } : undefined;
}

export function concatenate(
  slot: Slot,
  a: unknown,
  aTag: Tag | undefined,
  b: unknown,
  bTag: Tag | undefined,
  result: string,
) {
  if (!aTag || !bTag) {
    const [tag, other] = aTag ? [aTag, b] : [bTag, a];
    if (!tag) return undefined;
    const place = other === "" ? asText(tag) : undefined;
    if (place) return placed(result, place, tag.read);
    return derived(tag, result, slot.site.hasConstant ? Distance.Scaled : Distance.Mixed);
  }
  const [left, right] = [asText(aTag), asText(bTag)];
  if (!left || !right || left.at + left.size !== right.at) return undefined;
  const charactersPerByte = left.charactersPerByte === right.charactersPerByte ? left.charactersPerByte : 0;
  const place = { at: left.at, size: left.size + right.size, charactersPerByte };
  return placed(result, place, lengthened(slot, aTag.read, bTag.read, place, result));
}

/** The field of text that goes on into the next piece. Pieces that have names of their own stay apart. */
function lengthened(slot: Slot, left: Read | undefined, right: Read | undefined, place: TextPlace, text: string) {
  if (!left || !right || right.isProperty || left.shape.at !== place.at || left.end !== right.shape.at)
    return undefined;
  if (!log.reads.has(left)) return undefined;
  const kind = place.charactersPerByte === 2 ? "bytes" : "text";
  const whole = left.isGrowing ? left : record(new Read({ at: place.at, size: 0, kind }, slot, left.reader));
  whole.isGrowing = true;
  whole.shape.size = place.size;
  if (kind === "text" && (whole !== left || text.length <= KEPT_CHARACTERS)) whole.shape.value = keptOf(text);
  whole.absorb(left);
  whole.absorb(right);
  right.reader?.refund();
  return whole;
}

/** Pieces that a built-in has put together with nothing between them. */
export function concatenateAll(
  slot: Slot,
  pieces: ArrayLike<unknown>,
  tagAt: (index: number) => MaybeTag,
  result: string,
) {
  let tag = tagFor(pieces[0], tagAt(0));
  for (let index = 1; tag && index < pieces.length; index++) {
    const [sofar, piece] = [String(tag.value), pieces[index]];
    if (piece === "") continue;
    const next = tagFor(piece, tagAt(index));
    if (!next) return completed(slot, tag, result);
    tag = concatenate(slot, sofar, tag, piece, next, sofar + String(piece));
  }
  return tagFor(result, tag);
}

/** The pieces after these came from a place that had gone cold. */
function completed(slot: Slot, { text, read }: Tag, result: string): Tag | undefined {
  if (text?.charactersPerByte !== 1 || !holds(text.at, result.length, (index) => result.charCodeAt(index)))
    return undefined;
  const whole = readText(slot, result, { ...text, size: result.length }, undefined);
  if (read) whole.read?.absorb(read);
  return whole;
}

/** `parseInt(hex, 16)` makes a big-endian number of its bytes. */
export function fromHex(slot: Slot, hex: Tag, result: unknown): Tag | undefined {
  const place = asText(hex);
  if (place?.charactersPerByte !== 2 || place.size > MAX_HEX_BYTES || !hex.read) return derived(hex, result);
  const lanes = Array.from({ length: place.size }, (_, index): Lane => {
    const at = place.at + place.size - 1 - index;
    return { at, byte: byteAt(at) ?? 0, mask: 0xff, shift: 8 * index };
  });
  const shape = shapeOf(lanes);
  if (!shape) return undefined;
  const tag = new Tag(result, record(new Read(shape, slot, hex.read.reader)));
  tag.read?.absorb(hex.read);
  tag.lanes = lanes;
  return tag;
}
