import { type Stats, statSync } from "node:fs";
import path from "node:path";

/** Paths, each as it was on the disk when it was added. One that ends in a separator stands for a folder's entries. */
export class DiskStamps {
  readonly #stamps = new Map<string, string | undefined>();

  add(paths: Iterable<string>): this {
    for (const each of paths) if (!this.#stamps.has(each)) this.#stamps.set(each, stampOf(each));
    return this;
  }

  get paths(): string[] {
    return [...this.#stamps.keys()];
  }

  has(filePath: string): boolean {
    return this.#stamps.has(filePath);
  }

  haveChanged(): boolean {
    return [...this.#stamps].some(([each, stamp]) => stampOf(each) !== stamp);
  }
}

/** Differs once a file has been written to or replaced. Undefined where there is nothing. */
export function stampOf(filePath: string): string | undefined {
  const stats = statsOf(filePath);
  if (!stats) return undefined;
  return hasContent(filePath, stats) ? [stats.mtimeMs, stats.ctimeMs, stats.size, stats.ino].join() : "present";
}

export function isFile(filePath: string): boolean {
  return statsOf(filePath)?.isFile() ?? false;
}

export function wasWrittenSince(filePath: string, time: number): boolean {
  const stats = statsOf(filePath);
  return stats !== undefined && hasContent(filePath, stats) && stats.ctimeMs >= time;
}

function hasContent(filePath: string, stats: Stats): boolean {
  return stats.isFile() || filePath.endsWith(path.sep);
}

function statsOf(filePath: string): Stats | undefined {
  try {
    return statSync(filePath, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
