import path from "node:path";
import picomatch from "picomatch";

interface Glob {
  /** The directory before the first wildcard. */
  base: string;
  /** Takes a path from `base`. */
  matches: (relativePath: string) => boolean;
  isNegated: boolean;
}

const EXTGLOB_MARKS = "@!?*+";

/** As in ESLint, parentheses are literal unless they belong to a group such as `@(a|b)`. */
function withLiteralParentheses(pattern: string): string {
  const isGroup: boolean[] = [];
  return pattern.replace(/\\.|[()|]/g, (found, at: number) => {
    if (found === "(") isGroup.push(at > 0 && EXTGLOB_MARKS.includes(pattern.charAt(at - 1)));
    const isInGroup = found === ")" ? isGroup.pop() : isGroup.at(-1);
    return found.length > 1 || isInGroup ? found : `\\${found}`;
  });
}

/** Undefined for a plain path. */
export function parseGlob(pattern: string): Glob | undefined {
  const escaped = withLiteralParentheses(pattern.replaceAll(path.sep, "/"));
  const { base, glob, isGlob, negated } = picomatch.scan(escaped);
  if (!isGlob && !negated) return undefined;
  return { base: base.replace(/\\(.)/g, "$1"), matches: picomatch(glob || "*", { dot: true }), isNegated: negated };
}
