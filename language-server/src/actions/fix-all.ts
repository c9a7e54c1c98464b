import { setImmediate as nextTurn } from "node:timers/promises";
import type { Inspection } from "../inspections";
import type { Problem } from "../linting/problems";
import { additionOf, type Change } from "./changes";

type Fixable = Problem & Required<Pick<Problem, "fix">>;

/** As in `eslint --fix`. Fixes that overlap, as all do that add the same import, take a pass each. */
const MAX_PASSES = 10;

/** The whole text with every automatic fix applied. Undefined if there is none, or if the work went stale. */
export async function fixAll(inspection: Inspection, isStale: () => boolean): Promise<Change | undefined> {
  const original = inspection.document.getText();
  let text = original;
  let fixable = inspection.problems.filter(isFixedByFixAll);
  let devDependency: string | undefined;
  const applied: Problem[][] = [];
  for (let pass = 0; pass < MAX_PASSES && fixable.length > 0; pass++) {
    devDependency ??= fixable.find((problem) => problem.devDependency)?.devDependency;
    const apart = withoutOverlaps(fixable);
    applied.push(apart);
    text = applyFixes(text, apart);
    fixable = (await inspection.linter.lint(text)).problems.filter(isFixedByFixAll);
    await nextTurn();
    if (isStale()) return undefined;
  }
  const needs = applied.flat().flatMap((problem) => problem.needs ?? []);
  const addition = additionOf(
    needs[0]?.copy,
    needs.flatMap(({ forFix }) => forFix),
  );
  return text === original ? undefined : { start: 0, end: original.length, text, devDependency, addition };
}

export function isFixedByFixAll(problem: Problem): problem is Fixable {
  return problem.fix !== undefined && problem.keptFromFixAll === undefined;
}

/** In the order of the text. */
function withoutOverlaps(problems: Fixable[]): Fixable[] {
  const apart: Fixable[] = [];
  for (const problem of problems.toSorted(({ fix: a }, { fix: b }) => a.start - b.start || a.end - b.end)) {
    if (problem.fix.start > (apart.at(-1)?.fix.end ?? -1)) apart.push(problem);
  }
  return apart;
}

function applyFixes(text: string, problems: Fixable[]): string {
  let [output, end] = ["", 0];
  for (const { fix } of problems) {
    output += text.slice(end, fix.start) + fix.text;
    end = fix.end;
  }
  return output + text.slice(end);
}
