import { describe } from "./describe.js";
import { badData } from "./errors.js";
import { putInt16, uint16At, uint8At } from "./scalars/indexing.js";

export type TextEncoding = "utf-8" | "ascii" | "latin1" | "utf-16le" | "utf-16be";

// Browsers, Node, Deno and Bun all have these two, but the `lib` of plain ECMAScript does not.
declare const TextDecoder: new (label: string, options: object) => { decode(bytes: Uint8Array): string };
declare const TextEncoder: new () => { encode(text: string): Uint8Array };

/** Up to this many bytes, a loop decodes ASCII faster than a call into TextDecoder. */
const SHORT_TEXT = 32;

/** Up to this many bytes, adding one character at a time is fastest, and leaves no pieces. */
const TINY_TEXT = 8;

/** Each piece added to a string costs some 32 bytes, and each code unit of a piece a slot on the stack. */
const UNITS_PER_PIECE = 4096;

let utf8Decoder: InstanceType<typeof TextDecoder> | undefined;
let utf8Encoder: InstanceType<typeof TextEncoder> | undefined;

export function codeUnitSize(encoding: unknown): number {
  if (encoding === "utf-8" || encoding === "ascii" || encoding === "latin1") return 1;
  if (encoding === "utf-16le" || encoding === "utf-16be") return 2;
  throw new TypeError(
    `The encoding must be "utf-8", "ascii", "latin1", "utf-16le" or "utf-16be", not ${describe(encoding)}`,
  );
}

/** The range must be checked already. `start` appears in errors, so it should be the offset the caller knows. */
export function decodeText(bytes: Uint8Array, start: number, end: number, encoding: TextEncoding): string {
  const text = decodeIfValid(bytes, start, end, encoding);
  if (text !== undefined) return text;
  throw badData(bytes, start, (at) => `The ${end - start} bytes at offset ${at} are not valid ${encoding}`);
}

function decodeIfValid(bytes: Uint8Array, start: number, end: number, encoding: TextEncoding): string | undefined {
  const unitSize = codeUnitSize(encoding);
  if (encoding === "utf-8" && (end - start > SHORT_TEXT || !isAscii(bytes, start, end))) {
    return decodeUtf8(bytes, start, end);
  }
  const isValid = encoding === "ascii" ? isAscii(bytes, start, end) : (end - start) % unitSize === 0;
  return isValid ? joinCodeUnits(bytes, start, end, unitSize, encoding === "utf-16le") : undefined;
}

function isAscii(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (uint8At(bytes, at) > 0x7f) return false;
  return true;
}

/** TextDecoder cannot do this: its "latin1" is Windows-1252, and it replaces a lone surrogate. */
function joinCodeUnits(bytes: Uint8Array, start: number, end: number, unitSize: number, littleEndian: boolean): string {
  let text = "";
  if (unitSize === 1 && end - start <= TINY_TEXT) {
    for (let at = start; at < end; at++) text += String.fromCharCode(uint8At(bytes, at));
    return text;
  }
  for (let at = start; at < end;) {
    const units = new Array<number>(Math.min((end - at) / unitSize, UNITS_PER_PIECE));
    for (let index = 0; index < units.length; index++, at += unitSize) {
      units[index] = unitSize === 1 ? uint8At(bytes, at) : uint16At(bytes, at, littleEndian);
    }
    text += String.fromCharCode.apply(null, units);
  }
  return text;
}

function decodeUtf8(bytes: Uint8Array, start: number, end: number): string | undefined {
  utf8Decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  // Browsers refuse to decode shared or resizable memory, hence the copy.
  const copy = new Uint8Array(bytes.subarray(start, end));
  try {
    return utf8Decoder.decode(copy);
  } catch {
    return undefined;
  }
}

export function encodeText(text: string, encoding: TextEncoding): Uint8Array {
  const unitSize = codeUnitSize(encoding);
  if (typeof text !== "string") throw new TypeError(`Expected a string, not ${describe(text)}`);
  if (unitSize === 1) checkEncodable(text, encoding);
  if (encoding === "utf-8") return (utf8Encoder ??= new TextEncoder()).encode(text);
  const bytes = new Uint8Array(text.length * unitSize);
  for (let index = 0; index < text.length; index++) {
    if (unitSize === 1) bytes[index] = text.charCodeAt(index);
    else putInt16(bytes, index * 2, text.charCodeAt(index), encoding === "utf-16le");
  }
  return bytes;
}

function checkEncodable(text: string, encoding: TextEncoding): void {
  const loneSurrogate = /\p{Surrogate}/u;
  const beyondRange = encoding === "ascii" ? /[\u{80}-\u{10ffff}]/u : /[\u{100}-\u{10ffff}]/u;
  const found = (encoding === "utf-8" ? loneSurrogate : beyondRange).exec(text);
  if (found) throw new RangeError(`${describe(found[0])} at index ${found.index} cannot be written as ${encoding}`);
}
