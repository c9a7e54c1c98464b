import { setImmediate as nextTurn } from "node:timers/promises";
import type { Inspection } from "../inspections";
import type { Problem } from "../linting/problems";
import type { Change } from "./changes";

/** As in `eslint --fix`. Fixes that overlap, as all do that add the same import, take a pass each. */
const MAX_PASSES = 10;

/** The whole text with every automatic fix applied. Undefined if there is none, or if the work went stale. */
export async function fixAll(inspection: Inspection, isStale: () => boolean): Promise<Change | undefined> {
  const original = inspection.document.getText();
  let text = original;
  let fixable = inspection.problems.filter(isFixedByFixAll);
  let devDependency: string | undefined;
  for (let pass = 0; pass < MAX_PASSES && fixable.length > 0; pass++) {
    devDependency ??= fixable.find((problem) => problem.devDependency)?.devDependency;
    text = applyFixes(text, fixable);
    fixable = (await inspection.linter.lint(text)).problems.filter(isFixedByFixAll);
    await nextTurn();
    if (isStale()) return undefined;
  }
  return text === original ? undefined : { start: 0, end: original.length, text, devDependency };
}

export function isFixedByFixAll({ fix, isListedAsSuppressed }: Problem): boolean {
  return fix !== undefined && !isListedAsSuppressed;
}

function applyFixes(text: string, problems: Problem[]): string {
  const fixes = problems.flatMap(({ fix }) => fix ?? []).sort((a, b) => a.start - b.start || a.end - b.end);
  let output = "";
  let end: number | undefined;
  for (const fix of fixes) {
    if (end !== undefined && fix.start <= end) continue;
    output += text.slice(end, fix.start) + fix.text;
    end = fix.end;
  }
  return output + text.slice(end);
}
