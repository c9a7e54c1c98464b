import { createRequire } from "node:module";
import path from "node:path";
import { Linter, type SourceCode } from "eslint";
import { dependenciesOf } from "../analysis/program/imports/host";
import { detailsOf } from "../fixes/report-details";
import plugin from "../index";
import { parser } from "../standalone/parser";
import { type SuppressedCounts, suppressedRules } from "../standalone/suppressions";
import { componentParserName } from "./files/languages";
import { type Draft, fixAll } from "./fix-passes";
import type { LintSettings } from "./options";
import { isFailure, isHazard, type Message, notice, withoutEdits } from "./report";
import { untraversedParser } from "./untraversed-parser";

export interface LintJob extends LintSettings {
  file: string;
  text: string;
  /** Hazards within these counts are not fixed. */
  suppressions: SuppressedCounts;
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
  fixed?: LintResult & { text: string; unsafe: number };
}

const NAMESPACE = "endian/";

function languageOptionsFor({ file, types }: LintJob): Linter.LanguageOptions {
  const parserOptions = {
    sourceType: "module" as const,
    // The search for a tsconfig.json stops at this directory.
    tsconfigRootDir: path.parse(file).root,
    ...(types && { projectService: true }),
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
      settings: job.runtime === undefined ? {} : { endian: { runtime: job.runtime } },
    },
  ];
}

function isOurs({ ruleId, messageId }: Message): boolean {
  return ruleId?.startsWith(NAMESPACE) === true && messageId !== undefined;
}

function withDetails(message: Message, sourceCode: SourceCode): Message {
  const { hazard, lacksRuntime, devDependency } = detailsOf(sourceCode, message) ?? {};
  const related = hazard?.related?.map(({ node: { loc }, role }) => ({
    message: role,
    line: loc.start.line,
    column: loc.start.column + 1,
    endLine: loc.end.line,
    endColumn: loc.end.column + 1,
  }));
  return { ...message, ...(related?.length && { related }), ...(lacksRuntime && { lacksRuntime }), devDependency };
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
  const dependencies = all.some(isFailure) && !all.some(isOurs) ? [] : dependenciesOf(sourceCode);
  return { text, messages: ownMessages(all, sourceCode), disabled: disabled.filter(isOurs), dependencies };
}

function lintAndFix(job: LintJob): LintOutcome {
  const trimmed = ({ messages, disabled, dependencies }: LintResult): LintResult =>
    job.showEdits
      ? { messages, disabled, dependencies }
      : { messages: messages.map(withoutEdits), disabled: disabled.map(withoutEdits), dependencies };
  const original = lintText(job, job.text);
  if (!job.fix) return trimmed(original);

  const suppressed = suppressedRules(original.messages, job.suppressions);
  const fixed = fixAll(original, {
    lint: (text) => lintText(job, text),
    isOpen: (message) => isHazard(message) && !suppressed.has(message.ruleId),
    appliesSuggestions: job.unsafeFixes,
  });
  if (fixed.text === job.text) return trimmed(original);
  return { ...trimmed(original), fixed: { ...trimmed(fixed), text: fixed.text, unsafe: fixed.unsafe } };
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
