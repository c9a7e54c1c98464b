import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import type { ByteSource } from "../../../eslint-plugin/src/analysis/layout/index";
import { causeOf, UsageError } from "../../../eslint-plugin/src/cli/errors";

/** Lends a file of any size to `use`, which reads only the bytes that it asks for. */
export function withSampleFile<Result>(filePath: string, use: (source: ByteSource) => Result): Result {
  const explained = <Value>(work: () => Value): Value => {
    try {
      return work();
    } catch (error) {
      throw new UsageError(`Cannot read ${filePath}: ${causeOf(error)}.`);
    }
  };
  // Opening a pipe would otherwise wait for a writer.
  const descriptor = explained(() => openSync(filePath, constants.O_RDONLY | constants.O_NONBLOCK));
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new UsageError(`Cannot read ${filePath}: it is not a regular file.`);
    const read = (offset: number, length: number) => {
      const bytes = new Uint8Array(length);
      if (readSync(descriptor, bytes, 0, length, offset) < length)
        throw new Error("it is shorter than its stated size");
      return bytes;
    };
    return use({ size: stats.size, read: (offset, length) => explained(() => read(offset, length)) });
  } finally {
    closeSync(descriptor);
  }
}

export function sourceOf(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** Decimal, or hexadecimal after `0x`. */
export function parseOffset(text: string): number {
  const offset = /^(?:\d+|0x[\da-f]+)$/i.test(text.trim()) ? Number(text) : NaN;
  if (Number.isSafeInteger(offset)) return offset;
  throw new UsageError(`"${text}" is not an offset. Give a whole number, such as 16 or 0x10.`);
}

/** A line of `xxd`, or of `hexdump -C`, holds its bytes between an offset and their text. */
const DUMP_LINES = [/^[\da-f]{7,}: ((?:[\da-f]{2,} ?)+?)(?: {2}.*)?$/i, /^[\da-f]{8,} {2}([\da-f ]+?) +\|.*\|$/i];

/** Reads `52 49`, `5249`, `0x52, 0x49`, `\x52\x49`, `<Buffer 52 49>`, and the output of `xxd` or `hexdump -C`. */
export function parseHex(text: string): Uint8Array {
  const lines = text.trim().split(/\s*\n\s*/);
  const dumped = lines.map((line) => DUMP_LINES.map((form) => form.exec(line)?.[1]).find(Boolean));
  // hexdump ends with the size, on a line of its own.
  const isDump = dumped[0] !== undefined;
  const rest = isDump ? lines.map((line, index) => dumped[index] ?? line.replace(/^[\da-f]{8,}$/i, "")) : lines;
  const words = rest
    .join(" ")
    .replace(/^<Buffer|\\x|[\s,:;[\]{}>"'-]+/g, " ")
    .split(" ")
    .filter(Boolean);
  return Buffer.from(words.map(digitsOf).join(""), "hex");
}

function digitsOf(word: string): string {
  const digits = /^0x[\da-f]$/i.test(word) ? word.replace(/x/i, "") : word.replace(/^0x/i, "");
  if (/^(?:[\da-f]{2})+$/i.test(digits)) return digits;
  if (word === "*") throw new UsageError('The dump leaves out lines at "*". Make it again with hexdump -Cv.');
  throw new UsageError(`"${word.slice(0, 20)}" is not hex bytes. Give two digits for each byte, such as 52 49.`);
}
