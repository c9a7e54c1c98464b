import { CodeActionKind, type CodeAction, type Range } from "vscode-languageserver";
import type { Client } from "../client";
import { diagnosticFor } from "../diagnostics";
import type { Inspection } from "../inspections";
import type { Problem } from "../linting/problems";
import type { Session } from "../session";
import type { Replacement } from "../spans";
import { changeTo, COMMANDS } from "./commands";
import { disableForLine } from "./disable-line";
import { fixAll } from "./fix-all";

const FIX_ALL = { title: "Fix all endian problems", kind: `${CodeActionKind.SourceFixAll}.endian` };

export const CODE_ACTION_KINDS = [CodeActionKind.QuickFix, FIX_ALL.kind];

export function provideCodeActions({ connection, client, inspections }: Session): void {
  connection.onCodeAction(async ({ textDocument, range, context: { only } }, token) => {
    const isRequested = (kind: string) => only?.some((prefix) => !prefix || `${kind}.`.startsWith(`${prefix}.`));
    if (token.isCancellationRequested || (only && !CODE_ACTION_KINDS.some(isRequested))) return [];
    const inspection = await inspections.of(textDocument.uri);
    if (!inspection) return [];

    const problems = !only || isRequested(CodeActionKind.QuickFix) ? problemsIn(range, inspection) : [];
    const actions = problems.flatMap((problem) => fixesFor(problem, inspection, client));
    actions.push(...disablingActions(problems, inspection, client));

    if (isRequested(FIX_ALL.kind)) {
      const isStale = () => token.isCancellationRequested || !inspections.isCurrent(inspection);
      const fixed = await fixAll(inspection, isStale);
      if (isStale()) return [];
      if (fixed) actions.push({ ...FIX_ALL, ...changeTo(inspection.document, fixed, client) });
    } else if (!only && client.appliesEdits && problems.some(({ fix }) => fix)) {
      actions.push(deferredFixAll(inspection));
    }
    return actions;
  });
}

function problemsIn(range: Range, { document, problems }: Inspection): Problem[] {
  const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  return problems.filter((problem) => problem.start <= end && start <= problem.end);
}

function quickFix(title: string, fix: Replacement, problem: Problem, { document }: Inspection, client: Client) {
  const diagnostics = [diagnosticFor(problem, document)];
  return { title, kind: CodeActionKind.QuickFix, diagnostics, ...changeTo(document, fix, client) };
}

function fixesFor(problem: Problem, inspection: Inspection, client: Client): CodeAction[] {
  const suggestions = problem.suggestions.map(({ title, fix }) => quickFix(title, fix, problem, inspection, client));
  if (!problem.fix) return suggestions;
  const fix = quickFix(`Fix this ${problem.ruleId} problem`, problem.fix, problem, inspection, client);
  return [{ ...fix, isPreferred: true }, ...suggestions];
}

function disablingActions(problems: Problem[], inspection: Inspection, client: Client): CodeAction[] {
  const { document } = inspection;
  const sourceCode = problems.length > 0 ? inspection.sourceCode() : undefined;
  if (!sourceCode) return [];
  const onePerRuleAndLine = new Map(
    problems.map((problem) => [`${problem.ruleId} ${document.positionAt(problem.start).line}`, problem]),
  );
  return Array.from(onePerRuleAndLine.values(), (problem) => {
    const comment = disableForLine(problem, sourceCode, document.getText());
    return quickFix(`Disable ${problem.ruleId} for this line`, comment, problem, inspection, client);
  });
}

/** Editors ask for actions at every cursor move, and fixing everything takes several parses, so it waits to be chosen. */
function deferredFixAll({ document: { uri, version } }: Inspection): CodeAction {
  const command = { title: FIX_ALL.title, command: COMMANDS.applyAllFixes, arguments: [{ uri, version }] };
  return { ...FIX_ALL, command };
}
