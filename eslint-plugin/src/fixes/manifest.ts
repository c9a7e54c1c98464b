import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ignore from "ignore";

type Dependencies = Record<string, string> | undefined;

/** A user's package.json, so any member may hold anything. */
interface Manifest {
  type?: unknown;
  private?: unknown;
  files?: unknown;
  main?: unknown;
  module?: unknown;
  exports?: unknown;
  imports?: Record<string, unknown> | null;
  workspaces?: unknown;
  endian?: { runtime?: unknown } | null;
  dependencies?: Dependencies;
  devDependencies?: Dependencies;
  peerDependencies?: Dependencies;
  optionalDependencies?: Dependencies;
}

export interface Package {
  folder: string;
  manifest: Manifest;
}

const SIGNS_OF_A_LIBRARY = ["exports", "files", "types", "typings", "module", "bin", "publishConfig"];

/** The path of the closest file of that name above a file. */
export function findAbove(filename: string, name: string): string | undefined {
  for (let path = filename; dirname(path) !== path; path = dirname(path)) {
    const candidate = join(dirname(path), name);
    if (existsSync(candidate)) return candidate;
  }
  return undefined;
}

/** Undefined where the nearest package.json is broken. It is read afresh, since an editor outlives an `npm install`. */
export function packageOf(filename: string): Package | undefined {
  const path = findAbove(filename, "package.json");
  if (path === undefined) return undefined;
  try {
    const manifest = JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, "")) as unknown;
    return typeof manifest === "object" && manifest !== null ? { folder: dirname(path), manifest } : undefined;
  } catch {
    return undefined;
  }
}

/** Those who install a library do not get its dev dependencies. */
export function isLibrary({ manifest }: Package): boolean {
  return manifest.private !== true && SIGNS_OF_A_LIBRARY.some((key) => key in manifest);
}

export function pathWithin(folder: string, file: string): string {
  return relative(folder, file).replaceAll(sep, "/");
}

/** Whether `files` lets a file into the packed package. */
export function isPublished({ folder, manifest: { files } }: Package, file: string): boolean {
  if (!Array.isArray(files)) return true;
  const patterns = files.map((pattern) => String(pattern).replace(/^(!?)(?:\.?\/)?/, "$1/"));
  return ignore({ allowRelativePaths: true }).add(patterns).ignores(pathWithin(folder, file));
}
