import { setImmediate as nextTurn } from "node:timers/promises";
import type { Inspection } from "../inspections";
import type { Problem } from "../linting/problems";
import type { Replacement } from "../spans";

/** As in `eslint --fix`. Fixes that overlap, as all do that add the same import, take a pass each. */
const MAX_PASSES = 10;

/** The whole text with every automatic fix applied. Undefined if there is none, or if the work went stale. */
export async function fixAll(inspection: Inspection, isStale: () => boolean): Promise<Replacement | undefined> {
  const original = inspection.document.getText();
  let text = original;
  let { problems } = inspection;
  for (let pass = 0; pass < MAX_PASSES && problems.some(({ fix }) => fix); pass++) {
    text = applyFixes(text, problems);
    ({ problems } = await inspection.linter.lint(text));
    await nextTurn();
    if (isStale()) return undefined;
  }
  return text === original ? undefined : { start: 0, end: original.length, text };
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
