// Bytes as source code spells them, and as consoles print them.
import { UsageError } from "../../../eslint-plugin/src/cli/errors";
import { bytesOfBase64, bytesOfHex } from "./encodings";
import { bytesOfList } from "./lists";
import { refusal } from "./refusal";
import { bytesOfString } from "./strings";

const STRING = /b?"(?:[^"\\\n]|\\.)*"|b?'(?:[^'\\\n]|\\.)*'/;
const COMMENT = /\/\*[^]*?(?:\*\/|$)|(?:\/\/|#).*/;
const TOKEN = new RegExp(`(?<!\\\\)(?:${STRING.source})|${COMMENT.source}|[\\w$.-]+|\\S`, "g");

/** What may stand around the bytes. Any other name may change what they mean, as `uint16_t` and `atob` do. */
const HARMLESS_NAMES = new RegExp(
  `^(?:${[
    "const|let|var|export|static|final|constexpr|new|unsigned|signed|char|vec",
    "u?int8(?:_t)?|[ui]8|byte|bytes|bytearray|(?:bytes|bytearray)\\.fromhex",
    "(?:Buffer|U?int8(?:Clamped)?Array)(?:\\.from|\\.of)?",
  ].join("|")})$`,
  "i",
);

/** The length that `xxd -i` declares after its array. */
const LENGTH_DECLARATION = /;\s*unsigned int \w+ = \d+;$/;

export function bytesOfLiteral(text: string): Uint8Array {
  const all = text.replace(LENGTH_DECLARATION, "").match(TOKEN) ?? [];
  const tokens = all.filter((token) => !/^(?:\/[/*]|#)/.test(token));
  if (tokens.every(isItemOrComma) && !tokens.every(isStringOrComma)) return bytesOfBareList(tokens);

  const assignment = tokens.indexOf("=");
  const declaration = tokens.slice(0, assignment + 1);
  const value = tokens.slice(assignment + 1);
  // One name of a declaration is the variable's own.
  const [, ...types] = unknownNamesIn(declaration).reverse();
  const { content, around, isList } = contentOf(value);
  const [unknown] = [...types, ...unknownNamesIn(around)];
  if (unknown !== undefined) throw refusal(unknown, "is not known to hold bytes. Paste the bytes alone.");
  const [extra] = around.filter((token, index) => isItem(token) && !isName(token) && !isLength(around, index));
  if (extra !== undefined) throw refusal(extra, "is outside the bytes. Paste one list or string.");

  if (!isList) return bytesOfStrings(content, around);
  const items = content.filter((token) => token !== ",");
  const bytes = bytesOfList(items, items.length === 1 || content.includes(","));
  requireLength(bytes, [...declaration, ...around]);
  return bytes;
}

function bytesOfBareList(tokens: string[]): Uint8Array {
  const items = tokens.filter((token) => token !== ",");
  return items.length === tokens.length ? bytesOfHex(items.join(" ")) : bytesOfList(items, false);
}

/** The last list in brackets or, with none, the strings. */
function contentOf(tokens: string[]): { content: string[]; around: string[]; isList: boolean } {
  const isCall = tokens.some((token) => token.endsWith(".of"));
  const start = tokens.findLastIndex((token) => (isCall ? ["("] : ["[", "{"]).includes(token));
  if (start < 0) {
    const around = tokens.filter((token) => !isString(token));
    return { content: tokens.filter(isString), around, isList: false };
  }
  const end = tokens.findIndex((token, index) => index > start && !isItemOrComma(token));
  const closing = tokens[end];
  if (closing === undefined) throw new UsageError("The list has no end. Paste all of it.");
  if (!"]})".includes(closing)) throw refusal(closing, "has no place in a list of bytes.");
  const around = [...tokens.slice(0, start), ...tokens.slice(end + 1)];
  return { content: tokens.slice(start + 1, end), around, isList: true };
}

function bytesOfStrings(strings: string[], around: string[]): Uint8Array {
  const operator = around.find((token) => !isItem(token) && !"(),;+".includes(token));
  if (operator !== undefined || strings.length === 0) {
    throw refusal(operator ?? around.join(""), "is not hex bytes, a list or a string.");
  }
  const bodies = strings.map((string) => string.replace(/^b?.|.$/g, ""));
  if (around.includes("Buffer.from")) return bytesOfBufferFrom(bodies);
  const isPython = strings.every((string) => string.startsWith("b"));
  const isText = isPython || bodies.some((body) => body.includes("\\"));
  if (isText) return Uint8Array.from(bodies.flatMap((body) => bytesOfString(body, isPython)));
  return bytesOfHex(bodies.join(" "));
}

function bytesOfBufferFrom(bodies: string[]): Uint8Array {
  const [encoding, text] = [bodies.at(-1), bodies.slice(0, -1).join("")];
  if (text && encoding === "hex") return bytesOfHex(text);
  if (text && (encoding === "base64" || encoding === "base64url")) return bytesOfBase64(text);
  throw new UsageError('Buffer.from is read only with a list, "hex" or "base64". Paste what it prints instead.');
}

/** `Uint8Array(4) [1, 2]` and `char a[4] = {1, 2}` do not show all of their bytes. */
function requireLength(bytes: Uint8Array, around: string[]): void {
  const stated = around.find((_, index) => isLength(around, index));
  if (stated === undefined || Number(stated) === bytes.length) return;
  throw new UsageError(`The list is said to hold ${stated} bytes, and has ${bytes.length}.`);
}

function isLength(tokens: string[], index: number): boolean {
  const [before = "", token = "", after = ""] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  const isArraySize = before + after === "[]" && isName(tokens[index - 2] ?? "");
  return /^\d+$/.test(token) && (before + after === "()" || isArraySize);
}

function unknownNamesIn(tokens: string[]): string[] {
  return tokens.filter((token) => isName(token) && !HARMLESS_NAMES.test(token));
}

function isName(token: string): boolean {
  return /^[a-z_$.][\w$.]*$/i.test(token);
}

function isString(token: string): boolean {
  return /^b?["']./.test(token);
}

function isItem(token: string): boolean {
  return isString(token) || /^[\w$.-]/.test(token);
}

function isItemOrComma(token: string): boolean {
  return token === "," || isItem(token);
}

function isStringOrComma(token: string): boolean {
  return token === "," || isString(token);
}
