import { fstatSync, openSync, readSync, type Stats, statSync } from "node:fs";

const PAGE_SIZE = 1 << 14;
// The program gets other functions under these names.
const [read, stat, fstat] = [readSync, statSync, fstatSync];

/** The file whose bytes are watched. Only one page of it is held at a time. */
export const sample = {
  size: 0,
  descriptor: -1,
  identity: undefined as Stats | undefined,
};

const page = new Uint8Array(PAGE_SIZE);
let pageStart = -PAGE_SIZE;

export function openSample(filePath: string): void {
  sample.descriptor = openSync(filePath, "r");
  sample.identity = fstat(sample.descriptor);
  sample.size = sample.identity.size;
}

/** However it is spelt, and through any link. */
export function isSample(file: unknown): boolean {
  try {
    const { ino, dev } = typeof file === "number" ? fstat(file) : stat(file as string);
    return ino === sample.identity?.ino && dev === sample.identity.dev;
  } catch {
    return false;
  }
}

export function byteAt(at: number): number | undefined {
  if (at < 0 || at >= sample.size) return undefined;
  if (at < pageStart || at >= pageStart + PAGE_SIZE) {
    pageStart = at - (at % PAGE_SIZE);
    read(sample.descriptor, page, 0, PAGE_SIZE, pageStart);
  }
  return page[at - pageStart];
}

export function isWholeSample(bytes: Buffer): boolean {
  for (let at = 0; at < sample.size; at += PAGE_SIZE) {
    const length = Math.min(PAGE_SIZE, sample.size - at);
    if (byteAt(at) !== bytes[at] || bytes.compare(page, 0, length, at, at + length) !== 0) return false;
  }
  return true;
}

export function holds(at: number, length: number, byteOf: (index: number) => number | undefined): boolean {
  for (let index = 0; index < length; index++) if (byteAt(at + index) !== byteOf(index)) return false;
  return true;
}
