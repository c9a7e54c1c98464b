import { diffArrays } from "diff";
import type { Replacement } from "./spans";

/** Past this many changed lines in one replacement, matching them up costs more than it is worth. */
const MAX_LINE_CHANGES = 2000;

/**
 * Splits a replacement into the small ones that it amounts to. ESLint merges a new import and a fix far below it into
 * one replacement, which would move the user's cursor, folds and marks in all the lines between.
 */
export function minimalEdits(text: string, replacement: Replacement): Replacement[] {
  const before = linesOf(text.slice(replacement.start, replacement.end));
  const changes = diffArrays(before, linesOf(replacement.text), { maxEditLength: MAX_LINE_CHANGES });
  if (!changes) return [trimmed(text, replacement)];

  const edits: Replacement[] = [];
  let { start } = replacement;
  let [removed, added]: [string[], string[]] = [[], []];
  for (const change of [...changes, { value: [], added: false, removed: false }]) {
    if (change.removed) removed = removed.concat(change.value);
    else if (change.added) added = added.concat(change.value);
    else {
      for (const [old, fresh] of paired(removed, added)) {
        if (old !== fresh) edits.push(trimmed(text, { start, end: start + old.length, text: fresh }));
        start += old.length;
      }
      start += change.value.join("").length;
      [removed, added] = [[], []];
    }
  }
  return edits;
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Line for line where there are as many of each, and otherwise as one block. */
function paired(removed: string[], added: string[]): [string, string][] {
  if (removed.length !== added.length) return [[removed.join(""), added.join("")]];
  return removed.map((line, index) => [line, added[index] ?? ""]);
}

function trimmed(text: string, { start, end, text: fresh }: Replacement): Replacement {
  const shortest = Math.min(end - start, fresh.length);
  let head = 0;
  while (head < shortest && text[start + head] === fresh[head]) head++;
  if (head > 0 && (splitsPair(text, start + head) || splitsPair(fresh, head))) head--;
  let tail = 0;
  while (tail < shortest - head && text[end - tail - 1] === fresh[fresh.length - tail - 1]) tail++;
  if (tail > 0 && (splitsPair(text, end - tail) || splitsPair(fresh, fresh.length - tail))) tail--;
  return { start: start + head, end: end - tail, text: fresh.slice(head, fresh.length - tail) };
}

/** A position cannot point into a CRLF or a surrogate pair. */
function splitsPair(text: string, offset: number): boolean {
  return (text[offset - 1] === "\r" && text[offset] === "\n") || (text.codePointAt(offset - 1) ?? 0) > 0xffff;
}
