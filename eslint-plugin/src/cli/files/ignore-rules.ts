import ignore, { type Ignore } from "ignore";
import { relativePath } from "./paths";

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
export function verdictOf(rulesByPriority: IgnoreRules[], entry: string, isDirectory: boolean): boolean | undefined {
  for (const rules of rulesByPriority) {
    const verdict = rules.verdict(entry, isDirectory);
    if (verdict !== undefined) return verdict;
  }
  return undefined;
}
