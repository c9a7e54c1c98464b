import { RuleCreator } from "@typescript-eslint/utils/eslint-utils";
import type { RuleListener, RuleMetaData, RuleModule } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, analysisOf } from "../analysis/file";
import { runtimeSetting } from "../fixes/imports";
import { type Finding, Reporter } from "../fixes/reporter";
import { isIn } from "./triggers";

export interface RuleTools<MessageId extends string, Options> {
  file: Analysis;
  options: Options;
  /** Like `context.report`, with fixes that may call the runtime. */
  report: (finding: Finding<MessageId>) => void;
}

interface RuleDefinition<MessageId extends string, Options extends readonly unknown[]> {
  meta: RuleMetaData<MessageId, unknown, Options>;
  /** A file that matches none of these cannot have the hazard, and is not looked at. */
  triggers: RegExp[];
  create: (tools: RuleTools<MessageId, Options>) => RuleListener;
}

export function createRule<MessageId extends string, Options extends readonly unknown[] = []>({
  meta,
  triggers,
  create,
}: RuleDefinition<MessageId, Options>): RuleModule<MessageId, Options> {
  const rule = RuleCreator.withoutDocs<Options, MessageId>({
    meta,
    create(context) {
      const file = analysisOf(context.sourceCode);
      const reporter = new Reporter(file, context);
      const listeners = create({ file, options: context.options, report: reporter.add.bind(reporter) });
      return { ...listeners, "Program:exit": reporter.flush.bind(reporter) };
    },
  });
  return {
    ...rule,
    create(context) {
      // A bad setting is refused on every file, and not only on one that happens to need a fix.
      runtimeSetting(context);
      const file = analysisOf(context.sourceCode);
      return triggers.some((trigger) => isIn(file, trigger)) ? rule.create(context) : {};
    },
  };
}
