import { RuleCreator } from "@typescript-eslint/utils/eslint-utils";
import type { RuleListener, RuleMetaData, RuleModule } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, analysisOf } from "../analysis/file";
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
  /** Text without which a file cannot have this hazard. Other files are not looked at. */
  trigger: RegExp;
  create: (tools: RuleTools<MessageId, Options>) => RuleListener;
}

export function createRule<MessageId extends string, Options extends readonly unknown[] = []>({
  meta,
  trigger,
  create,
}: RuleDefinition<MessageId, Options>): RuleModule<MessageId, Options> {
  return RuleCreator.withoutDocs<Options, MessageId>({
    meta,
    create(context) {
      // A bad setting is refused on every file, and not only on one that happens to need a fix.
      runtimeSetting(context);
      if (!trigger.test(context.sourceCode.text)) return {};
      const file = analysisOf(context.sourceCode);
      const reporter = new Reporter(file, context);
      const listeners = create({
        file,
        options: context.options,
        report: (finding) => {
          reporter.add(finding);
        },
      });
      return {
        ...listeners,
        "Program:exit": () => {
          reporter.flush();
        },
      };
    },
  });
}
