import {
  suppressedRules,
  SuppressionsError,
  suppressionsFor,
} from "../../../eslint-plugin/src/standalone/suppressions";
import type { Problem } from "./problems";

/** Applies eslint-suppressions.json as `eslint` does. One that cannot be read suppresses nothing. */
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
      .map((problem) => ({ ...problem, isListedAsSuppressed: Object.hasOwn(counts, problem.ruleId) }));
  } catch (error) {
    if (!(error instanceof SuppressionsError)) throw error;
    warn(error.message);
    return problems;
  }
}
