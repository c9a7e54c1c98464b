import type { RuleMetaData, RuleModule } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, analysisOf } from "../analysis/file";
import type { Hazard } from "../analysis/hazards/hazard";
import { lendParser } from "../analysis/program/imports/host";
import { runtimeSetting } from "../fixes/imports";
import { autofix, type Remedies } from "../fixes/proof";
import { type Finding, type Report, Reporter, RUNTIME_NOTE } from "../fixes/reporter";
import { greetHost } from "./host-hooks";

interface RuleDefinition<MessageId extends string, Found, Options extends readonly unknown[]> {
  meta: RuleMetaData<MessageId, unknown, Options>;
  /** Checks the whole file at once. A listener of any kind would slow ESLint down on every node of every file. */
  hazards: (file: Analysis, options: Options) => readonly Found[];
  remedies?: (file: Analysis, hazard: Found) => Remedies<NoInfer<MessageId>>;
}

export interface RuleTools<MessageId extends string, Options> {
  file: Analysis;
  options: Options;
  report: (finding: Finding<MessageId>) => void;
}

interface UnconvertedRule<MessageId extends string, Options extends readonly unknown[]> {
  meta: RuleMetaData<MessageId, unknown, Options>;
  create: (tools: RuleTools<MessageId, Options>) => void;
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
>(
  definition: RuleDefinition<MessageId, Found, Options> | UnconvertedRule<MessageId, Options>,
): RuleModule<MessageId, Options> {
  const { meta } = definition;

  function reportsIn(file: Analysis, options: Options): Report<MessageId>[] {
    if ("hazards" in definition) {
      return definition.hazards(file, options).map((hazard) => {
        const { fix, suggest } = definition.remedies?.(file, hazard) ?? {};
        return { hazard, fix: hazard.basis === "proof" ? fix : undefined, suggest };
      });
    }
    const reports: Report<MessageId>[] = [];
    definition.create({
      file,
      options,
      report({ node, messageId, data, fix, suggest }) {
        const hazard = { kind: messageId, node, basis: "proof", label: messageId, data } as const;
        reports.push({
          hazard,
          suggest,
          fix: autofix({ contract: "the same", because: [hazard], title: "Fix", rewrite: fix }),
        });
      },
    });
    return reports;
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
