import { formatPatch, structuredPatch } from "diff";
import { displayPath } from "./files/paths";
import { printable } from "./terminal";

/** A unified diff that `git apply` and `patch -p1` take. */
export function diffOf(file: string, before: string, after: string): string {
  const name = displayPath(file);
  const patch = structuredPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, { context: 3 });
  return formatPatch(patch, { includeIndex: false, includeUnderline: false, includeFileHeaders: true });
}

/** A patch must be exact, so control characters are spelt out only where a terminal would act on them. */
export function formatDiffs(diffs: string[]): string {
  const text = diffs.join("");
  return process.stdout.isTTY ? text.replace(/\r$/gm, "").replace(/[^\t\n]+/g, printable) : text;
}
