import type { RuleMetaData, RuleModule } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, analysisOf } from "../analysis/file";
import { mayHandleBytes } from "../analysis/syntax/signs-in-text";
import { runtimeSetting } from "../fixes/imports";
import { type Finding, Reporter } from "../fixes/reporter";

export interface RuleTools<MessageId extends string, Options> {
  file: Analysis;
  options: Options;
  /** Like `context.report`, with fixes that may call the runtime. */
  report: (finding: Finding<MessageId>) => void;
}

interface RuleDefinition<MessageId extends string, Options extends readonly unknown[]> {
  meta: RuleMetaData<MessageId, unknown, Options>;
  /** Checks the whole file at once. A listener of any kind would slow ESLint down on every node of every file. */
  create: (tools: RuleTools<MessageId, Options>) => void;
}

/** A config with no `files` also applies to the JSON, Markdown, CSS and HTML that language plugins read. */
function isScript({ visitorKeys, scopeManager }: Partial<Analysis["sourceCode"]>): boolean {
  return Boolean(visitorKeys && scopeManager);
}

export function createRule<MessageId extends string, Options extends readonly unknown[] = []>({
  meta,
  create,
}: RuleDefinition<MessageId, Options>): RuleModule<MessageId, Options> {
  return {
    meta,
    create(context) {
      // A bad setting is refused on every file, and not only on one that happens to need a fix.
      runtimeSetting(context);
      if (!isScript(context.sourceCode)) return {};
      const file = analysisOf(context.sourceCode);
      if (!mayHandleBytes(file)) return {};
      const findings: Finding<MessageId>[] = [];
      create({ file, options: context.options, report: (finding) => findings.push(finding) });
      if (findings.length === 0) return {};
      const reporter = new Reporter(file, context, findings);
      return { Program: reporter.flush.bind(reporter) };
    },
  };
}
