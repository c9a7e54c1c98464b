import { isHex } from "./encodings";
import { refusal } from "./refusal";

/** One line of a hex dump. */
export interface Row {
  offset: string;
  hasColon: boolean;
  /** Hex digits, as the dump groups them. */
  groups: string[];
  /** The column that shows the bytes as characters, or nothing. */
  text: string;
}

export const ROW = /^(?:0x)?([\da-f]{4,16})(?:(:?)(\s+)(.*))?$/i;
const FRAMED_TEXT = /^\|.*\|$|^>.*<$/;
const MAX_ROW_LENGTH = 2000;

export function rowOf(line: string): Row {
  const [, offset, colon, , body = ""] = (line.length <= MAX_ROW_LENGTH && ROW.exec(line)) || [];
  if (offset === undefined) throw notARow(line);
  // A web page closes up the gaps, which leaves only the frame to set the text apart.
  const { groups, rest } = columnsOf(/\s\s/.test(line) ? body : body.replace(/ \|/, "  |"));
  const text = FRAMED_TEXT.test(rest) && !spells(rest, groups) ? rest.slice(1, -1) : rest;
  if (withoutSpaces(text).length > groups.join("").length / 2) throw notARow(line);
  return { offset, hasColon: colon === ":", groups, text };
}

/** Characters may look like hex, so the bytes end where a gap is wide, or where the rest spells them. */
function columnsOf(body: string): { groups: string[]; rest: string } {
  const groups: string[] = [];
  for (const { 1: gap = "", 2: run = "", index } of body.matchAll(/(\s*)(\S+(?:\s\S+)*)/g)) {
    const words = run.split(/\s/);
    const rest = body.slice(index + gap.length);
    const areAlike = groups.length > 1 && words.every((word) => word.length === groups[0]?.length);
    const goesOn = groups.length === 0 || (gap.length === 2 && areAlike && !spells(rest, groups));
    if (!goesOn || !words.every(isHex)) return { groups, rest };
    groups.push(...words);
  }
  return { groups, rest: "" };
}

/** Whether the text shows these bytes. Tools differ in what they put for a byte that has no character. */
export function spells(text: string, groups: string[]): boolean {
  const shown = withoutSpaces(text);
  const bytes = [...Buffer.from(groups.join(""), "hex")];
  const visible = shown.length === bytes.length ? bytes : bytes.filter((byte) => byte !== 0x20);
  const agrees = (byte: number, index: number) =>
    byte > 0x20 && byte < 0x7f ? shown.charCodeAt(index) === byte : !/[!-\-/-~]/.test(shown.charAt(index));
  return shown.length === visible.length && visible.every(agrees);
}

function withoutSpaces(text: string): string {
  return text.replace(/\s/g, "");
}

function notARow(line: string): Error {
  return refusal(line, "is not a line of a hex dump. Paste the dump alone, with its spacing.");
}
