import { readFileSync } from "node:fs";
import path from "node:path";
import { causeOf, hasCode, UsageError } from "../errors";
import { IgnoreRules, verdictOf } from "./ignore-rules";
import { directoriesUpFrom, isWithin } from "./paths";
import { isRepositoryRoot, Repository, repositoryRootAbove } from "./repository";

/** What decides whether git ignores an entry of one directory. */
export interface GitIgnores {
  /** Strongest first. */
  rules: IgnoreRules[];
  repository?: Repository;
  ignoresCase?: boolean;
  /** Set inside an ignored directory, where no pattern can let anything back in. */
  hidesUntracked?: boolean;
}

export const NO_IGNORES: GitIgnores = { rules: [] };

function rulesIn(file: string, directory: string, ignoresCase = false): IgnoreRules[] {
  try {
    return [new IgnoreRules(directory, readFileSync(file, "utf8").replace(/^\uFEFF/, ""), ignoresCase)];
  } catch (error) {
    if (hasCode(error, "ENOENT", "EISDIR", "ENOTDIR")) return [];
    throw new UsageError(`Could not read ${file}: ${causeOf(error)}.`);
  }
}

function ofRepository(root: string): GitIgnores {
  const repository = new Repository(root);
  const ignoresCase = repository.ignoresCase();
  const rules = repository.excludeFiles().flatMap((file) => rulesIn(file, root, ignoresCase));
  return { rules, repository, ignoresCase };
}

function matches({ rules, hidesUntracked }: GitIgnores, entry: string, isDirectory: boolean): boolean {
  return hidesUntracked === true || verdictOf(rules, entry, isDirectory) === true;
}

export function isHiddenByGit(ignores: GitIgnores, entry: string, isDirectory: boolean): boolean {
  return matches(ignores, entry, isDirectory) && !ignores.repository?.tracks(entry);
}

/** Steps into a directory. A repository takes nothing from the one around it. */
export function ignoresInside(directory: string, outside: GitIgnores | undefined, isLetBackIn = false): GitIgnores {
  const isRoot = isRepositoryRoot(directory);
  const isIgnored = outside !== undefined && !isLetBackIn && matches(outside, directory, true);
  if (isIgnored && !isRoot) return { ...outside, hidesUntracked: true };
  const inherited = isRoot ? ofRepository(directory) : (outside ?? NO_IGNORES);
  const own = rulesIn(path.join(directory, ".gitignore"), directory, inherited.ignoresCase);
  return { ...inherited, hidesUntracked: false, rules: [...own, ...inherited.rules] };
}

/**
 * For a directory that the user named, starting from the root of its repository, or without one from the working
 * directory. Someone who names an ignored directory wants it checked, so it inherits nothing.
 */
export function ignoresOfNamed(directory: string): GitIgnores {
  const top = repositoryRootAbove(directory) ?? (isWithin(process.cwd(), directory) ? process.cwd() : directory);
  const upwards = directoriesUpFrom(directory);
  let ignores = ignoresInside(top, undefined);
  for (const child of upwards.slice(0, upwards.indexOf(top)).reverse()) ignores = ignoresInside(child, ignores);
  return ignores.hidesUntracked ? ignoresInside(directory, undefined) : ignores;
}
