import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { causeOf, hasCode, UsageError } from "../errors";
import { directoriesUpFrom, isWithin, relativePath } from "./paths";

/** Patterns in .gitignore syntax, relative to one directory. */
export class IgnoreRules {
  readonly #matcherByDepth = new Map<number, Ignore>();

  constructor(
    private readonly directory: string,
    private readonly patterns: string | string[],
  ) {}

  /** Whether the entry itself is ignored, whatever holds for its parents. Undefined if no pattern matches. */
  verdict(entry: string, isDirectory: boolean): boolean | undefined {
    const relative = relativePath(this.directory, entry);
    const { ignored, unignored } = this.#matcher(relative.split("/").length).test(relative + (isDirectory ? "/" : ""));
    return ignored || unignored ? ignored : undefined;
  }

  // The library hides everything below an ignored directory, but a deeper .gitignore may have let that directory back in.
  #matcher(depth: number): Ignore {
    let matcher = this.#matcherByDepth.get(depth);
    if (!matcher) {
      const keepParents = Array.from({ length: depth - 1 }, (_, level) => `!/${"*/".repeat(level + 1)}`);
      matcher = ignore({ ignorecase: false, allowRelativePaths: true }).add(this.patterns).add(keepParents);
      this.#matcherByDepth.set(depth, matcher);
    }
    return matcher;
  }
}

/** The first rules with a matching pattern decide. */
export function isIgnored(rulesByPriority: IgnoreRules[], entry: string, isDirectory: boolean): boolean {
  for (const rules of rulesByPriority) {
    const verdict = rules.verdict(entry, isDirectory);
    if (verdict !== undefined) return verdict;
  }
  return false;
}

/** The directory's own .gitignore, if it has one, ahead of those that it inherits. */
export function withGitignoreOf(directory: string, inherited: IgnoreRules[]): IgnoreRules[] {
  const file = path.join(directory, ".gitignore");
  try {
    return [new IgnoreRules(directory, readFileSync(file, "utf8").replace(/^\uFEFF/, "")), ...inherited];
  } catch (error) {
    if (hasCode(error, "ENOENT", "EISDIR")) return inherited;
    throw new UsageError(`Could not read ${file}: ${causeOf(error)}.`);
  }
}

/**
 * The .gitignore files above a directory, up to the root of its repository, or without one to the working directory.
 * Someone who names an ignored directory wants it checked, so it inherits nothing.
 */
export function inheritedGitignores(directory: string): IgnoreRules[] {
  const upwards = directoriesUpFrom(directory);
  const top =
    upwards.find((candidate) => existsSync(path.join(candidate, ".git"))) ??
    (isWithin(process.cwd(), directory) ? process.cwd() : directory);
  let rules: IgnoreRules[] = [];
  for (const child of upwards.slice(0, upwards.indexOf(top)).reverse()) {
    rules = withGitignoreOf(path.dirname(child), rules);
    if (isIgnored(rules, child, true)) return [];
  }
  return rules;
}
