import { createRequire } from "node:module";
import path from "node:path";
import { Linter } from "eslint";
import plugin from "../index";
import { parser } from "../standalone/parser";
import { componentParserName } from "./files/languages";
import type { LintSettings } from "./options";
import { isFailure, isFixable, type Message, notice, withoutEdits } from "./report";

export interface LintJob extends LintSettings {
  file: string;
  text: string;
}

export interface LintOutcome {
  /** For the text as given. */
  messages: Message[];
  fixed?: { text: string; messages: Message[] };
}

const NAMESPACE = "endian/";

/** ESLint stops after ten passes, which a long run of overlapping fixes can outlast. */
const MAX_FIX_ROUNDS = 5;

function languageOptionsFor({ file, types }: LintJob): Linter.LanguageOptions {
  const parserOptions = {
    sourceType: "module" as const,
    // The search for a tsconfig.json stops at this directory.
    tsconfigRootDir: path.parse(file).root,
    ...(types && { projectService: true }),
  };
  const componentParser = componentParserName(file);
  if (!componentParser) return { parser, parserOptions };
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

/** Comments are written for the project's own ESLint set-up. Only a mistake in one about our rules is ours to tell. */
function ownMessages(messages: Message[]): Message[] {
  return messages.flatMap((message) => {
    if (message.fatal && message.message.startsWith("Parsing error:")) {
      // ESLint leaves the position out when the parser gives none, as on a stack overflow.
      const { line = 0, column = 0 } = message as Partial<Message>;
      return [{ ...message, line, column }];
    }
    if (message.ruleId?.startsWith(NAMESPACE) && message.messageId) return [message];
    if (!message.message.includes(NAMESPACE)) return [];
    return [{ ...notice(message.message.replace(/\s+/g, " ").trim()), line: message.line, column: message.column }];
  });
}

function lintAsGiven(job: LintJob): LintOutcome {
  // ESLint ignores files outside its working directory, and those in a node_modules below it.
  const linter = new Linter({ cwd: path.dirname(job.file) });
  const config = configFor(job);
  const options = {
    filename: job.file,
    // A comment can turn on a core rule, which must neither report nor fix.
    ruleFilter: ({ ruleId }: { ruleId: string }) => ruleId.startsWith(NAMESPACE),
  };
  const relevant = (all: Message[]): Message[] =>
    job.showEdits ? ownMessages(all) : ownMessages(all).map(withoutEdits);
  const messages = relevant(linter.verify(job.text, config, options));
  if (!job.fix) return { messages };

  let fixed = { text: job.text, messages };
  for (let round = 0; round < MAX_FIX_ROUNDS && fixed.messages.some(isFixable); round++) {
    const result = linter.verifyAndFix(fixed.text, config, options);
    fixed = { text: result.output, messages: relevant(result.messages) };
  }
  return fixed.text === job.text ? { messages } : { messages, fixed };
}

export function lint(job: LintJob): LintOutcome {
  const outcome = lintAsGiven(job);
  const typedFailure = job.types ? outcome.messages.find(isFailure) : undefined;
  if (!typedFailure) return outcome;

  const untyped = lintAsGiven({ ...job, types: false });
  if (untyped.messages.some(isFailure)) return untyped;
  const reason = typedFailure.message.includes("project service")
    ? "no tsconfig.json includes this file."
    : typedFailure.message;
  const explanation = notice(`Checked without types: ${reason}`);
  untyped.messages.unshift(explanation);
  untyped.fixed?.messages.unshift(explanation);
  return untyped;
}
