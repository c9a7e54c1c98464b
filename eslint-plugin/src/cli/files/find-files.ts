import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import path from "node:path";
import ignore from "ignore";
import { causeOf, hasCode, UsageError } from "../errors";
import type { Options } from "../options";
import { type GitIgnores, ignoresInside, ignoresOfNamed, isHiddenByGit, NO_IGNORES } from "./git-ignores";
import { parseGlob } from "./globs";
import { IgnoreRules, verdictOf } from "./ignore-rules";
import { hasNodeShebang, hasSourceExtension, SOURCE_EXTENSIONS } from "./languages";
import { displayPath, isWithin, relativePath } from "./paths";

export interface SourceFile {
  /** Absolute, as the user knows it. */
  path: string;
  /** With links resolved, which is where its imports resolve from. */
  realPath: string;
  size: number;
}

type Search = Pick<Options, "paths" | "ignorePatterns" | "useGitignore"> & { mayFindNothing?: boolean };

const DEFAULT_IGNORES = [".*/", "node_modules/", "bower_components/", "*.min.js", "*.min.[cm]js", "*.d.*ts", ".pnp.*"];

function statIfPresent(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR", "ELOOP")) return undefined;
    throw error;
  }
}

function isFileOrLinkToOne(entry: Dirent, file: string): boolean {
  return entry.isSymbolicLink() ? statIfPresent(file)?.isFile() === true : entry.isFile();
}

/** Links to directories are not followed: they can form cycles, or lead out of the project. */
function filesBelow(root: string, { ignorePatterns, useGitignore }: Search): string[] {
  const ownRules = [
    new IgnoreRules(isWithin(process.cwd(), root) ? process.cwd() : root, ignorePatterns),
    new IgnoreRules(root, DEFAULT_IGNORES),
  ];
  // A negated --ignore-pattern also overrides git.
  function isLeftOut(entry: string, isDirectory: boolean, git: GitIgnores): boolean {
    return verdictOf(ownRules, entry, isDirectory) ?? isHiddenByGit(git, entry, isDirectory);
  }
  function visit(directory: string, git: GitIgnores): string[] {
    return readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
      const file = path.join(directory, entry.name);
      if (!entry.isDirectory())
        return hasSourceExtension(file) && !isLeftOut(file, false, git) && isFileOrLinkToOne(entry, file) ? [file] : [];
      if (isLeftOut(file, true, git)) return [];
      return visit(file, useGitignore ? ignoresInside(file, git) : git);
    });
  }
  return visit(root, useGitignore ? ignoresOfNamed(root) : NO_IGNORES);
}

function filesMatching(pattern: string, search: Search): string[] {
  const glob = parseGlob(pattern);
  if (!glob) throw new UsageError(`"${pattern}" does not exist.`);
  if (glob.isNegated) throw new UsageError(`"${pattern}" is a negated glob. Use --ignore-pattern to leave files out.`);
  const root = path.resolve(glob.base);
  const candidates = statIfPresent(root)?.isDirectory() ? filesBelow(root, search) : [];
  const files = candidates.filter((file) => glob.matches(relativePath(root, file)));
  if (files.length === 0) throw new UsageError(`No source file matches "${pattern}".`);
  return files;
}

function filesNamedBy(argument: string, search: Search, warn: (text: string) => void): string[] {
  const file = path.resolve(argument);
  const stats = statIfPresent(file);
  if (!stats) return filesMatching(argument, search);
  if (stats.isDirectory()) return filesBelow(file, search);
  if (!stats.isFile()) throw new UsageError(`"${argument}" is not a regular file or a directory.`);
  if (hasSourceExtension(file) || hasNodeShebang(file)) return [file];
  warn(`Skipped ${argument}, which is not JavaScript or TypeScript.`);
  return [];
}

/** Two names for one file would report it twice, and race to fix it. */
function oncePerRealFile(files: string[]): SourceFile[] {
  const byRealPath = new Map<string, SourceFile>();
  for (const file of files.toSorted()) {
    const realPath = realpathSync(file);
    if (byRealPath.has(realPath) && file !== realPath) continue;
    byRealPath.set(realPath, { path: file, realPath, size: statSync(file).size });
  }
  return [...byRealPath.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** Sorted by path. */
export function findFiles(search: Search, warn: (text: string) => void): SourceFile[] {
  try {
    const found = search.paths.flatMap((argument) => filesNamedBy(argument, search, warn));
    if (found.length === 0 && !search.mayFindNothing) {
      throw new UsageError(
        `No files to check in ${search.paths.map((argument) => `"${argument}"`).join(", ")}. ` +
          `Looked for ${SOURCE_EXTENSIONS.join(" ")} files that are not ignored.`,
      );
    }
    // A shell or a commit hook may name files that the patterns exclude.
    const excluded = ignore({ ignorecase: false, allowRelativePaths: true }).add(search.ignorePatterns);
    const isExcluded = (file: string): boolean => isWithin(process.cwd(), file) && excluded.ignores(displayPath(file));
    return oncePerRealFile(found.filter((file) => !isExcluded(file)));
  } catch (error) {
    const { path: unreadable } = error as NodeJS.ErrnoException;
    if (unreadable === undefined) throw error;
    throw new UsageError(`Could not read ${displayPath(unreadable)}: ${causeOf(error)}.`);
  }
}
