import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { causeOf, hasCode, UsageError } from "../errors";
import { IgnoreRules, verdictOf } from "./ignore-rules";
import { directoriesUpFrom, isWithin } from "./paths";

/** The paths that git says it ignores. Where it cannot be asked, the .gitignore files, nearest first. */
export type GitIgnores = Set<string> | IgnoreRules[];

export const NO_IGNORES: GitIgnores = [];

const LIST_IGNORED = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];

function isRepositoryRoot(directory: string): boolean {
  return existsSync(path.join(directory, ".git"));
}

export function repositoryRootAbove(directory: string): string | undefined {
  return directoriesUpFrom(directory).find(isRepositoryRoot);
}

function askGit(directory: string): Set<string> | undefined {
  // The monitor is a command that the repository's own config names.
  const { status, stdout } = spawnSync("git", ["-C", directory, "-c", "core.fsmonitor=false", ...LIST_IGNORED], {
    // Windows would run a git.exe that it found in the working directory.
    cwd: path.dirname(process.execPath),
    // A commit hook's variables would point git at another repository.
    env: { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined },
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status !== 0) return undefined;
  return new Set(stdout.split("\0").flatMap((name) => (name ? path.resolve(directory, name) : [])));
}

function rulesIn(directory: string): IgnoreRules[] {
  const file = path.join(directory, ".gitignore");
  try {
    return [new IgnoreRules(directory, readFileSync(file, "utf8").replace(/^\uFEFF/, ""))];
  } catch (error) {
    if (hasCode(error, "ENOENT", "EISDIR", "ENOTDIR")) return [];
    throw new UsageError(`Could not read ${file}: ${causeOf(error)}.`);
  }
}

export function isHiddenByGit(ignores: GitIgnores, entry: string, isDirectory: boolean): boolean {
  return ignores instanceof Set ? ignores.has(entry) : verdictOf(ignores, entry, isDirectory) === true;
}

/** Steps into a directory. A repository takes nothing from the one around it, nor does an ignored directory. */
export function ignoresInside(directory: string, outside: GitIgnores): GitIgnores {
  if (isRepositoryRoot(directory)) return askGit(directory) ?? rulesIn(directory);
  if (isHiddenByGit(outside, directory, true)) return rulesIn(directory);
  return outside instanceof Set ? outside : [...rulesIn(directory), ...outside];
}

/** For a directory that the user named, from the root of its repository, or without one from the working directory. */
export function ignoresOfNamed(directory: string): GitIgnores {
  const upwards = directoriesUpFrom(directory);
  const top = repositoryRootAbove(directory) ?? (isWithin(process.cwd(), directory) ? process.cwd() : directory);
  const downwards = upwards.slice(0, upwards.indexOf(top) + 1).reverse();
  return downwards.reduce<GitIgnores>((outside, inner) => ignoresInside(inner, outside), NO_IGNORES);
}
