import {
  suppressedRules,
  SUPPRESSIONS_FILE,
  SuppressionsError,
  suppressionsFor,
} from "../../../eslint-plugin/src/standalone/suppressions";
import type { Problem } from "./problems";

const LISTED = `${SUPPRESSIONS_FILE} lists the rule for this file.`;

/** Applies eslint-suppressions.json as `eslint` does. One that cannot be read hides nothing, and may list any rule. */
export function withoutSuppressed(
  problems: Problem[],
  filePath: string | undefined,
  warn: (message: string) => void,
): Problem[] {
  if (problems.length === 0 || filePath === undefined) return problems;
  try {
    const counts = suppressionsFor(filePath);
    const severities = problems.map(({ ruleId, isError }) => ({ ruleId, severity: isError ? 2 : 1 }));
    const hidden = suppressedRules(severities, counts);
    return problems
      .filter(({ ruleId }) => !hidden.has(ruleId))
      .map((problem) =>
        Object.hasOwn(counts, problem.ruleId)
          ? { ...problem, isListedAsSuppressed: true, keptFromFixAll: LISTED }
          : problem,
      );
  } catch (error) {
    if (!(error instanceof SuppressionsError)) throw error;
    warn(error.message);
    return problems.map((problem) => ({ ...problem, keptFromFixAll: error.message }));
  }
}
