import type { RuleMetaData, RuleModule } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, analysisOf } from "../analysis/file";
import type { Hazard } from "../analysis/hazards/hazard";
import { lendParser } from "../analysis/program/imports/host";
import { runtimeSetting } from "../fixes/imports";
import type { Remedies } from "../fixes/proof";
import { type Report, Reporter, RUNTIME_NOTE } from "../fixes/reporter";
import { greetHost } from "./host-hooks";

interface RuleDefinition<MessageId extends string, Found, Options extends readonly unknown[]> {
  meta: RuleMetaData<MessageId, unknown, Options>;
  /** Checks the whole file at once. A listener of any kind would slow ESLint down on every node of every file. */
  hazards: (file: Analysis, options: Options) => readonly Found[];
  remedies?: (file: Analysis, hazard: Found) => Remedies<NoInfer<MessageId>>;
}

/** A config with no `files` also applies to the JSON, Markdown, CSS and HTML that language plugins read. */
function isScript({ visitorKeys, scopeManager }: Partial<Analysis["sourceCode"]>): boolean {
  return Boolean(visitorKeys && scopeManager);
}

function withRuntimeNote<MessageId extends string>(messages: Record<MessageId, string>): Record<MessageId, string> {
  const entries = Object.entries<string>(messages).map(([id, text]) => [id, `${text}{{${RUNTIME_NOTE}}}`]);
  return Object.fromEntries(entries) as Record<MessageId, string>;
}

export function createRule<
  MessageId extends string,
  Options extends readonly unknown[] = [],
  Found extends Hazard<NoInfer<MessageId>> = Hazard<MessageId>,
>({ meta, hazards, remedies }: RuleDefinition<MessageId, Found, Options>): RuleModule<MessageId, Options> {
  function reportsIn(file: Analysis, options: Options): Report<MessageId>[] {
    return hazards(file, options).map((hazard) => {
      const { fix, suggest } = remedies?.(file, hazard) ?? {};
      return { hazard, fix: hazard.basis === "proof" ? fix : undefined, suggest };
    });
  }

  return {
    meta: { ...meta, messages: withRuntimeNote(meta.messages) },
    create(context) {
      // A bad setting is refused on every file, and not only on one that happens to need a fix.
      runtimeSetting(context);
      if (!isScript(context.sourceCode)) return {};
      const file = analysisOf(context.sourceCode);
      lendParser(file, context);
      greetHost(context.settings);
      const reports = reportsIn(file, context.options);
      if (reports.length === 0) return {};
      const reporter = new Reporter(file, context, reports);
      return { Program: reporter.flush.bind(reporter) };
    },
  };
}
