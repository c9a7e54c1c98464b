import type { Diagnostic } from "vscode";
import { FIX_ALL_KIND } from "../../language-server/src/protocol";

export type DiagnosticsSetting = "auto" | "always" | "never";

type Labelled = Pick<Diagnostic, "source" | "code">;

const ESLINT_SOURCE = "eslint";

/** Whether to show one of our diagnostics, given all the diagnostics that its file has. */
export function isShown(ours: Labelled, all: readonly Labelled[], setting: DiagnosticsSetting): boolean {
  if (setting !== "auto") return setting === "always";
  const ruleId = ruleIdOf(ours);
  return ruleId === undefined || !all.some((other) => other.source === ESLINT_SOURCE && ruleIdOf(other) === ruleId);
}

export function ruleIdOf({ code }: Labelled): string | number | undefined {
  return typeof code === "object" ? code.value : code;
}

/** With diagnostics off, a fix on save that does not name this extension must leave the file alone. */
export function isFixAllWanted(requestedKind: string | undefined, setting: DiagnosticsSetting): boolean {
  return setting !== "never" || requestedKind === FIX_ALL_KIND;
}
