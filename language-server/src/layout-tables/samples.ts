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
