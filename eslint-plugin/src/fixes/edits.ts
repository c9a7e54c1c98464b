import type { Analysis } from "../analysis/file";
import type { Node } from "../analysis/syntax/ast";

export interface Edit {
  range: readonly [number, number];
  text: string;
}

/** A change to the source. `helper` gives the name by which the file can call one of the runtime's functions. */
export type Rewrite = (helper: (name: string) => string) => Edit[];

export function replace({ range }: { range: readonly [number, number] }, text: string): Edit {
  return { range, text };
}

export function insertAt(position: number, text: string): Edit {
  return { range: [position, position], text };
}

export function surround({ range }: { range: readonly [number, number] }, before: string, after: string): Edit[] {
  return [insertAt(range[0], before), insertAt(range[1], after)];
}

export function hasComments(file: Analysis, start: number, end: number): boolean {
  const { sourceCode } = file;
  if (!/\/[/*]/.test(sourceCode.text.slice(start, end))) return false;
  return sourceCode.getAllComments().some(({ range }) => range[0] >= start && range[1] <= end);
}

/** Where another argument goes: before any trailing comma, comment or space. */
export function endOfArguments(file: Analysis, call: Node): number {
  const last = file.sourceCode.getLastToken(call, {
    skip: 1,
    filter: ({ value, type }) => value !== "," || type !== "Punctuator",
  });
  return last?.range[1] ?? call.range[1] - 1;
}

/** Joins edits into one. Insertions at the same position keep their order. */
export function mergeEdits(text: string, edits: readonly Edit[]): Edit {
  const sorted = edits
    .filter((edit) => edit.text !== "" || edit.range[0] < edit.range[1])
    .toSorted((a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1]);
  const start = sorted[0]?.range[0] ?? 0;
  let end = start;
  let merged = "";
  for (const { range, text: replacement } of sorted) {
    // Minified code has `return(a)`, where a name in place of the parenthesis would run into the keyword.
    const runsOn =
      (range[0] > end || merged === "") && /[\w$]/.test(text[range[0] - 1] ?? "") && /^[\w$]/.test(replacement);
    merged += text.slice(end, range[0]) + (runsOn ? " " : "") + replacement;
    end = range[1];
  }
  return { range: [start, end], text: merged };
}

export function overlap(a: readonly Edit[], b: readonly Edit[]): boolean {
  const span = (edits: readonly Edit[]): [number, number] => [
    Math.min(...edits.map(({ range }) => range[0])),
    Math.max(...edits.map(({ range }) => range[1])),
  ];
  const [[startA, endA], [startB, endB]] = [span(a), span(b)];
  return startA <= endB && startB <= endA;
}
