// Dumps with a column of offsets, as xxd, hexdump -C, od, tcpdump and Wireshark print them.
import { UsageError } from "../../../eslint-plugin/src/cli/errors";
import { ROW, type Row, rowOf, spells } from "./dump-rows";
import { refusal } from "./refusal";

/** Offsets are in hex, but od's are in octal and those of `xxd -d` in decimal. */
const RADIXES = [16, 8, 10];
const REPEAT = "*";
const MIN_REPEATED_ROW = 8;
const MAX_MEBIBYTES = 16;

/** Throws where the first column could as well be offsets as bytes. The lines are trimmed, and none is empty. */
export function isDump(lines: string[]): boolean {
  const [first = "", second = ""] = lines;
  const [, offset = "", colon, gap = "", body] = ROW.exec(first) ?? [];
  if (body === undefined) return false;
  if (colon || second === REPEAT || countsBytes(offset, body, ROW.exec(second)?.[1])) return true;
  if (endsWithSize(offset, body, lines.at(-1))) return true;
  if (!/^[\da-f]{2}(?:\s|$)/i.test(body)) return offset.length % 2 === 1 && offset.startsWith("0");

  const isSetApart = gap !== " ";
  const isRound = /^0.*0$/.test(offset);
  const hasText = /[^\s\da-f]/i.test(body);
  if ((isSetApart && (isRound || hasText)) || /[|<]$/.test(body) || offset.length % 2 === 1) return true;
  if (!isSetApart && !isRound) return false;
  throw refusal(offset, "could be an offset or bytes. Put a colon after an offset, or spaces between bytes.");
}

function countsBytes(offset: string, body: string, nextOffset: string | undefined): boolean {
  if (nextOffset?.length !== offset.length) return false;
  const step = parseInt(nextOffset, 16) - parseInt(offset, 16);
  const digits = body.replace(/\s/g, "");
  const isWholeRow = step === 16 && /^[\da-f]{32}/i.test(digits);
  return isWholeRow || (step * 2 === digits.length && /^0+$/.test(offset));
}

/** od and hexdump count from 0, and give the size a line of its own. */
function endsWithSize(offset: string, body: string, lastLine = ""): boolean {
  return /^0{6,}$/.test(offset) && lastLine.length === offset.length && body.search(/\s|$/) !== offset.length;
}

export function bytesOfDump(lines: string[]): Uint8Array {
  const entries = lines.map((line) => (line === REPEAT ? REPEAT : rowOf(line)));
  const rows = entries.filter((entry) => entry !== REPEAT);
  requireMemoryOrder(rows);
  const readings = RADIXES.map((radix) => joined(entries, radix));
  const bytes = readings.find((reading) => reading instanceof Uint8Array);
  if (bytes) return bytes;
  throw new UsageError(readings.find((reading) => typeof reading === "string"));
}

/** Some tools print words, whose bytes are then the wrong way round on most machines. */
function requireMemoryOrder(rows: Row[]): void {
  const grouped = rows.filter(({ groups }) => groups.some((group) => group.toLowerCase() !== reversed(group)));
  const [first] = grouped;
  if (!first) return;
  const readsForward = ({ text, groups }: Row) => spells(text, groups);
  const readsBackward = ({ text, groups }: Row) => spells(text, groups.map(reversed));
  if (grouped.some((row) => readsForward(row) && !readsBackward(row))) return;
  const isLikeXxd = first.hasColon && first.groups.every((group) => group.length <= 4);
  if (isLikeXxd && !grouped.some((row) => readsBackward(row) && !readsForward(row))) return;
  const advice = "Make the dump again with xxd or hexdump -C.";
  throw refusal(first.groups.join(" "), `may be words, whose bytes are not in the order of the file. ${advice}`);
}

function reversed(group: string): string {
  return Buffer.from(group, "hex").reverse().toString("hex");
}

/** The bytes, or why the offsets do not fit them. */
function joined(entries: (Row | typeof REPEAT)[], radix: number): Uint8Array | string {
  const parts: Buffer[] = [];
  let end: number | undefined;
  let size = 0;
  for (const [index, entry] of entries.entries()) {
    const next = entries[index + 1];
    if (entry !== REPEAT && end !== undefined && parseInt(entry.offset, radix) !== end) {
      return `The line at ${entry.offset} does not start where the one before it ends. Paste one whole dump.`;
    }
    end ??= entry === REPEAT ? 0 : parseInt(entry.offset, radix);
    const part =
      entry === REPEAT
        ? repeated(parts.at(-1), typeof next === "object" ? parseInt(next.offset, radix) - end : 0, size)
        : Buffer.from(entry.groups.join(""), "hex");
    if (!part)
      return `The dump leaves out lines at "*" that cannot be filled in. Make it with hexdump -Cv, or give a file.`;
    parts.push(part);
    end += part.length;
    size += part.length;
  }
  return Buffer.concat(parts);
}

function repeated(row: Buffer | undefined, length: number, sizeSoFar: number): Buffer | undefined {
  if (!row || row.length < MIN_REPEATED_ROW || length <= 0 || length % row.length !== 0) return undefined;
  return sizeSoFar + length <= MAX_MEBIBYTES * 2 ** 20 ? Buffer.alloc(length, row) : undefined;
}
