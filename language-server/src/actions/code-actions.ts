import { CodeActionKind, type CodeAction, type Command, type Range } from "vscode-languageserver";
import { isTypeScript } from "../../../eslint-plugin/src/fixes/vendored-file";
import type { Client } from "../client";
import { diagnosticFor } from "../diagnostics";
import type { Inspection } from "../inspections";
import { filePathOf, scriptPathOf } from "../linting/defaults";
import type { Problem } from "../linting/problems";
import { COMMANDS, FIX_ALL_KIND } from "../protocol";
import { pageOf } from "../rule-pages";
import type { Session } from "../session";
import { additionOf, type Change, changeTo } from "./changes";
import { DECLARE_KIND, declaringActions } from "./declare";
import { fixAll, isFixedByFixAll } from "./fix-all";
import { inlineChange, inlineTitle } from "./inline";
import { copyFor, followImports, vendorTitle } from "./vendor";

const FIX_ALL_TITLE = "Fix all endian problems";

export const CODE_ACTION_KINDS = [CodeActionKind.QuickFix, DECLARE_KIND, FIX_ALL_KIND];

export function provideCodeActions(session: Session): void {
  const { connection, client, inspections } = session;
  const noteOffer = followImports(session);
  connection.onCodeAction(async ({ textDocument, range, context: { only } }, token) => {
    const isRequested = (kind: string) => only?.some((prefix) => !prefix || `${kind}.`.startsWith(`${prefix}.`));
    if (token.isCancellationRequested || (only && !CODE_ACTION_KINDS.some(isRequested))) return [];
    const inspection = await inspections.of(textDocument.uri);
    if (!inspection?.parses) return [];
    const isStale = () => token.isCancellationRequested || !inspections.isCurrent(inspection);

    const problems = !only || isRequested(CodeActionKind.QuickFix) ? problemsIn(range, inspection) : [];
    const actions = problems.length > 0 ? await new QuickFixes(inspection, client).for(problems) : [];
    if (!only || isRequested(DECLARE_KIND)) actions.push(...(await declaringActions(inspection, range, client)));
    const fixed = isRequested(FIX_ALL_KIND) ? await fixAll(inspection, isStale) : undefined;
    if (isStale()) return [];
    if (fixed?.addition ?? problems.some(({ needs }) => needs?.copy)) noteOffer(textDocument.uri);
    if (fixed)
      actions.push({ title: FIX_ALL_TITLE, kind: FIX_ALL_KIND, ...changeTo(inspection.document, fixed, client) });
    return client.takesActionLiterals ? actions : actions.flatMap(asCommand);
  });
}

function problemsIn(range: Range, { document, problems }: Inspection): Problem[] {
  const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  return problems.filter((problem) => problem.start <= end && start <= problem.end);
}

function asCommand({ title, command }: CodeAction): Command[] {
  return command ? [{ ...command, title }] : [];
}

class QuickFixes {
  constructor(
    private readonly inspection: Inspection,
    private readonly client: Client,
  ) {}

  /** What mends the code comes before what silences the rule. */
  async for(problems: Problem[]): Promise<CodeAction[]> {
    const { document } = this.inspection;
    const perRule = onePer(problems, ({ ruleId }) => ruleId);
    const perLine = onePer(problems, ({ ruleId, start }) => `${ruleId} ${document.positionAt(start).line}`);
    const reports = perLine.map(({ ruleId, start }) => ({ ruleId, start }));
    const comments = (await this.inspection.ask("disablingComments", reports)) ?? [];
    const disabling = (problem: Problem, scope: "line" | "file") => {
      const comment = comments[perLine.indexOf(problem)]?.[scope];
      return comment ? this.#changing(`Disable ${problem.ruleId} for this ${scope}`, comment, problem) : [];
    };
    return [
      ...problems.flatMap((problem) => this.#remedies(problem)),
      ...this.#vendoring(problems),
      ...this.#fixingAll(problems),
      ...perLine.flatMap((problem) => disabling(problem, "line")),
      ...perRule.flatMap((problem) => disabling(problem, "file")),
      ...perRule.flatMap((problem) => this.#documentation(problem)),
    ];
  }

  #remedies(problem: Problem): CodeAction[] {
    const { fix, fixTitle = `Fix this ${problem.ruleId} problem`, devDependency, needs } = problem;
    const suggestions = problem.suggestions.map(({ title, fix }, index) =>
      this.#changing(
        title.replace(/\.$/, ""),
        { ...fix, addition: additionOf(needs?.copy, needs?.forSuggestions[index]) },
        problem,
      ),
    );
    if (!fix) return suggestions;
    const addition = additionOf(needs?.copy, needs?.forFix);
    return [
      { ...this.#changing(fixTitle, { ...fix, devDependency, addition }, problem), isPreferred: true },
      ...suggestions,
    ];
  }

  /** A copy that the file imports is better than one inside it. */
  #vendoring(problems: Problem[]): CodeAction[] {
    const { document } = this.inspection;
    const { uri, languageId } = document;
    const filePath = filePathOf(uri);
    const [problem] = problems.filter(({ needs }) => needs?.way?.copy);
    const copy = copyFor(problems);
    if (problem && copy && filePath)
      return [this.#running(vendorTitle(copy), COMMANDS.vendorRuntime, { uri }, problem)];
    const isTyped = isTypeScript(scriptPathOf(languageId, filePath) ?? "");
    return problems.flatMap((each) =>
      (each.needs?.inline ?? []).map((remedy) =>
        this.#changing(inlineTitle(remedy), inlineChange(remedy, document.getText(), isTyped), each),
      ),
    );
  }

  /** Editors ask for actions at every cursor move, and fixing everything takes several parses, so it waits to be chosen. */
  #fixingAll(problems: Problem[]): CodeAction[] {
    const { uri, version } = this.inspection.document;
    const problem = problems.find(isFixedByFixAll);
    if (!problem || !this.client.appliesEdits) return [];
    return [this.#running(FIX_ALL_TITLE, COMMANDS.applyAllFixes, { uri, version }, problem)];
  }

  #documentation(problem: Problem): CodeAction[] {
    const uri = this.client.showsDocuments && pageOf(problem.ruleId);
    return uri ? [this.#running(`Open the page of ${problem.ruleId}`, COMMANDS.openRulePage, { uri }, problem)] : [];
  }

  #changing(title: string, change: Change, problem: Problem): CodeAction {
    return { ...this.#action(title, problem), ...changeTo(this.inspection.document, change, this.client) };
  }

  #running(title: string, command: string, target: object, problem: Problem): CodeAction {
    return { ...this.#action(title, problem), command: { title, command, arguments: [target] } };
  }

  #action(title: string, problem: Problem): CodeAction {
    return { title, kind: CodeActionKind.QuickFix, diagnostics: [diagnosticFor(problem, this.inspection.document)] };
  }
}

/** The last of each key. */
function onePer(problems: Problem[], keyOf: (problem: Problem) => string): Problem[] {
  return [...new Map(problems.map((problem) => [keyOf(problem), problem])).values()];
}
