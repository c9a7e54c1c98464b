import { refusal } from "./refusal";

const ESCAPED = new Map(
  Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '"': 34, "'": 39, "?": 63, "\\": 92 }),
);
const CHARACTER = /\\x[\da-fA-F]{2}|\\[0-7]{1,3}|\\?[^]/gu;

/** The inside of a Python bytes literal, or of a string in C or JavaScript. */
export function bytesOfString(body: string, isPython: boolean): number[] {
  const runOn = isPython ? undefined : /(?<!\\)(?:\\\\)*(\\x[\da-fA-F]{3,})/.exec(body)?.[1];
  if (runOn) throw refusal(runOn, 'is one escape in C, and a byte and text elsewhere. Write b"…" for the latter.');
  return Array.from(body.matchAll(CHARACTER), ([character]) => byteOf(character));
}

function byteOf(character: string): number {
  if (/^[\t -[\]-~]$/.test(character)) return character.charCodeAt(0);
  if (!character.startsWith("\\")) throw refusal(character, "has no one encoding. Write its bytes as \\x escapes.");
  const escape = character.slice(1);
  const value = ESCAPED.get(escape) ?? (escape.startsWith("x") ? parseInt(escape.slice(1), 16) : parseInt(escape, 8));
  if (value <= 0xff) return value;
  throw refusal(character, "is not the escape of a byte. Write one as \\x52.");
}
