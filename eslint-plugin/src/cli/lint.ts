import { createRequire } from "node:module";
import path from "node:path";
import { Linter, type SourceCode } from "eslint";
import { dependenciesOf } from "../analysis/program/imports/host";
import { detailsOf, type HelperNeeds } from "../fixes/report-details";
import plugin from "../index";
import { parser } from "../standalone/parser";
import { isListed, type SuppressedCounts } from "../standalone/suppressions";
import { vendoringSettings } from "../standalone/vendoring/catalogue";
import type { Addition } from "../standalone/vendoring/grow";
import { componentParserName } from "./files/languages";
import { type Draft, type Edit, fixAll } from "./fix-passes";
import { appliesSuggestionsOf, type LintSettings } from "./options";
import { isFailure, isHazard, type Message, notice, withoutEdits } from "./report";
import { untraversedParser } from "./untraversed-parser";

export interface LintJob extends LintSettings {
  file: string;
  text: string;
  /** The rules that it lists are not fixed. */
  suppressions: SuppressedCounts;
  /** Only a result that is cached needs its dependencies. */
  isCached?: boolean;
}

export interface LintResult {
  messages: Message[];
  /** Those that a comment turned off. */
  disabled: Message[];
  /** The other paths that the result depends on. */
  dependencies: string[];
}

/** The result for the text as given. */
export interface LintOutcome extends LintResult {
  fixed?: LintResult & { text: string; unsafe: number; additions: Addition[] };
  /** When fixing: the helpers that the suggestions which are left would need in a vendored copy. */
  reserve?: Addition[];
}

const NAMESPACE = "endian/";

function languageOptionsFor({ file, types }: LintJob): Linter.LanguageOptions {
  const parserOptions = {
    sourceType: "module" as const,
    // The search for a tsconfig.json stops at this directory.
    tsconfigRootDir: path.parse(file).root,
    // Only the checker has a use for doc comments as trees.
    ...(types ? { projectService: true } : { jsDocParsingMode: "none" as const }),
  };
  const componentParser = componentParserName(file);
  if (!componentParser) return { parser: untraversedParser, parserOptions };
  return { parser: createRequire(file)(componentParser) as Linter.Parser, parserOptions: { ...parserOptions, parser } };
}

function configFor(job: LintJob): Linter.Config[] {
  return [
    plugin.configs[job.preset],
    {
      files: [() => true] as unknown as string[],
      rules: Object.fromEntries(job.extraRules.map((name) => [NAMESPACE + name, "error"])),
      languageOptions: languageOptionsFor(job),
      linterOptions: { reportUnusedDisableDirectives: "off" },
      settings: {
        ...vendoringSettings(process.cwd()),
        ...(job.runtime !== undefined && { endian: { runtime: job.runtime } }),
      },
    },
  ];
}

function isOurs({ ruleId, messageId }: Message): boolean {
  return ruleId?.startsWith(NAMESPACE) === true && messageId !== undefined;
}

/** What a vendored copy must gain for an edit, or should hold for a message. Neither carries it, since they are printed. */
const additions = new WeakMap<Edit | Message, Addition>();

function noteAdditions(message: Message, { copy, forFix, forSuggestions, inReserve }: HelperNeeds): void {
  if (copy === undefined) return;
  additions.set(message, { copy, helpers: inReserve });
  if (message.fix) additions.set(message.fix, { copy, helpers: forFix });
  message.suggestions?.forEach(({ fix }, index) => additions.set(fix, { copy, helpers: forSuggestions[index] ?? [] }));
}

function additionsOf(keys: (Edit | Message)[]): Addition[] {
  const all = keys.flatMap((key) => additions.get(key) ?? []);
  const helpers = [...new Set(all.flatMap((each) => each.helpers))];
  // One file imports from one copy.
  return all[0] && helpers.length > 0 ? [{ copy: all[0].copy, helpers }] : [];
}

function withDetails(message: Message, sourceCode: SourceCode): Message {
  const { hazard, needs, devDependency } = detailsOf(sourceCode, message) ?? {};
  const related = hazard?.related?.map(({ node: { loc }, role }) => ({
    message: role,
    line: loc.start.line,
    column: loc.start.column + 1,
    endLine: loc.end.line,
    endColumn: loc.end.column + 1,
  }));
  const lack = needs?.way && { lacksRuntime: true, runtimeAdvice: needs.way.advice };
  const detailed = { ...message, ...(related?.length && { related }), ...lack, devDependency };
  if (needs) noteAdditions(detailed, needs);
  return detailed;
}

/** Comments are written for the project's own ESLint set-up. Only a mistake in one about our rules is ours to tell. */
function ownMessages(messages: Message[], sourceCode: SourceCode): Message[] {
  return messages.flatMap((message) => {
    if (message.fatal && message.message.startsWith("Parsing error:")) {
      // ESLint leaves the position out when the parser gives none, as on a stack overflow.
      const { line = 0, column = 0 } = message as Partial<Message>;
      return [{ ...message, line, column }];
    }
    if (isOurs(message)) return [withDetails(message, sourceCode)];
    if (!message.message.includes(NAMESPACE)) return [];
    return [{ ...notice(message.message.replace(/\s+/g, " ").trim()), line: message.line, column: message.column }];
  });
}

function lintText(job: LintJob, text: string): Draft & LintResult {
  // ESLint ignores files outside its working directory, and those in a node_modules below it.
  const linter = new Linter({ cwd: path.dirname(job.file), configType: "flat" });
  const options = {
    filename: job.file,
    // A comment can turn on a core rule, which need not run.
    ruleFilter: ({ ruleId }: { ruleId: string }) => ruleId.startsWith(NAMESPACE),
  };
  const all = linter.verify(text, configFor(job), options);
  const sourceCode = linter.getSourceCode();
  const disabled = (linter as Linter & { getSuppressedMessages: () => Message[] }).getSuppressedMessages();
  const isParsed = !all.some(isFailure) || all.some(isOurs);
  const dependencies = job.isCached && isParsed ? dependenciesOf(sourceCode) : [];
  return { text, messages: ownMessages(all, sourceCode), disabled: disabled.filter(isOurs), dependencies };
}

function lintAndFix(job: LintJob): LintOutcome {
  const trimmed = ({ messages, disabled, dependencies }: LintResult): LintResult =>
    job.showEdits
      ? { messages, disabled, dependencies }
      : { messages: messages.map(withoutEdits), disabled: disabled.map(withoutEdits), dependencies };
  const original = lintText(job, job.text);
  if (!job.fix) return trimmed(original);

  const fixed = fixAll(original, {
    lint: (text) => lintText(job, text),
    isOpen: (message) => isHazard(message) && !isListed(message.ruleId, job.suppressions),
    takesSuggestion: ({ ruleId }) => appliesSuggestionsOf(job, ruleId),
  });
  const { text, unsafe, edits, messages } = fixed;
  const reserve = additionsOf(messages.filter(({ ruleId }) => !isListed(ruleId ?? "", job.suppressions)));
  const outcome = { ...trimmed(original), reserve };
  if (text === job.text) return outcome;
  return { ...outcome, fixed: { ...trimmed(fixed), text, unsafe, additions: additionsOf(edits) } };
}

export function lint(job: LintJob): LintOutcome {
  const outcome = lintAndFix(job);
  const typedFailure = job.types ? outcome.messages.find(isFailure) : undefined;
  if (!typedFailure) return outcome;

  const untyped = lintAndFix({ ...job, types: false });
  if (untyped.messages.some(isFailure)) return untyped;
  const reason = typedFailure.message.includes("project service")
    ? "no tsconfig.json includes this file."
    : typedFailure.message;
  const explanation = notice(`Checked without types: ${reason}`);
  untyped.messages.unshift(explanation);
  untyped.fixed?.messages.unshift(explanation);
  return untyped;
}
