import { type FileReport, isFailure, isFixable } from "../report";

/** The shape of ESLint's `json` format, which other tools already read. */
export function formatJson(reports: FileReport[]): string {
  const results = reports.map(({ path, messages, suppressed }) => {
    const errors = messages.filter(({ severity }) => severity === 2);
    const warnings = messages.filter(({ severity }) => severity === 1);
    return {
      filePath: path,
      messages,
      suppressedMessages: suppressed,
      errorCount: errors.length,
      fatalErrorCount: errors.filter(isFailure).length,
      warningCount: warnings.length,
      fixableErrorCount: errors.filter(isFixable).length,
      fixableWarningCount: warnings.filter(isFixable).length,
      usedDeprecatedRules: [],
    };
  });
  return `${JSON.stringify(results)}\n`;
}
