import type { Replacement } from "../spans";

/** Past this many changed lines in one replacement, matching them up costs more than it is worth. */
const MAX_LINE_CHANGES = 2000;

/**
 * Splits a replacement into the small ones that it amounts to. ESLint merges a new import and a fix far below it into
 * one replacement, which would move the user's cursor, folds and marks in all the lines between.
 */
export function minimalEdits(text: string, replacement: Replacement): Replacement[] {
  const before = linesOf(text.slice(replacement.start, replacement.end));
  const after = linesOf(replacement.text);
  const edits: Replacement[] = [];
  let start = replacement.start;
  let [nextBefore, nextAfter] = [0, 0];

  for (const [inBefore, inAfter] of [...commonLines(before, after), [before.length, after.length] as const]) {
    const removed = before.slice(nextBefore, inBefore);
    const added = after.slice(nextAfter, inAfter);
    const isLineForLine = removed.length === added.length;
    for (const [index, old] of (isLineForLine ? removed : [removed.join("")]).entries()) {
      const fresh = isLineForLine ? (added[index] ?? "") : added.join("");
      if (old !== fresh) edits.push(trimmed(text, { start, end: start + old.length, text: fresh }));
      start += old.length;
    }
    start += before[inBefore]?.length ?? 0;
    [nextBefore, nextAfter] = [inBefore + 1, inAfter + 1];
  }
  return edits;
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

interface Path {
  /** How many lines of the old text this path has consumed. */
  reached: number;
  matches?: Match;
}

interface Match {
  lines: readonly [number, number];
  previous?: Match;
}

/** The index pairs of a longest common subsequence, by Myers's algorithm. */
function commonLines(before: string[], after: string[]): (readonly [number, number])[] {
  const furthest = new Map<number, Path>([[1, { reached: 0 }]]);
  for (let changes = 0; changes <= MAX_LINE_CHANGES; changes++) {
    for (let diagonal = -changes; diagonal <= changes; diagonal += 2) {
      const inserting = furthest.get(diagonal + 1) ?? { reached: -1 };
      const deleting = furthest.get(diagonal - 1) ?? { reached: -Infinity };
      let { reached, matches } =
        inserting.reached > deleting.reached ? inserting : { ...deleting, reached: deleting.reached + 1 };
      for (; reached < before.length && before[reached] === after[reached - diagonal]; reached++) {
        matches = { lines: [reached, reached - diagonal], previous: matches };
      }
      if (reached >= before.length && reached - diagonal >= after.length) return inOrder(matches);
      furthest.set(diagonal, { reached, matches });
    }
  }
  return [];
}

function inOrder(last: Match | undefined): (readonly [number, number])[] {
  const lines = [];
  for (let match = last; match; match = match.previous) lines.push(match.lines);
  return lines.reverse();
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
