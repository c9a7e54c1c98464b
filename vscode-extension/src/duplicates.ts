import type { Diagnostic } from "vscode";

export type DiagnosticsSetting = "auto" | "always" | "never";

type Labelled = Pick<Diagnostic, "source" | "code">;

const ESLINT_SOURCE = "eslint";

/** Whether to show one of our diagnostics, given all the diagnostics that its file has. */
export function isShown(ours: Labelled, all: readonly Labelled[], setting: DiagnosticsSetting): boolean {
  if (setting !== "auto") return setting === "always";
  const ruleId = ruleIdOf(ours);
  return ruleId === undefined || !all.some((other) => other.source === ESLINT_SOURCE && ruleIdOf(other) === ruleId);
}

function ruleIdOf({ code }: Labelled): string | number | undefined {
  return typeof code === "object" ? code.value : code;
}
