import type { ReportDescriptor, RuleContext, RuleMetaData, RuleModule } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, analysisOf } from "../analysis/file";
import type { Hazard } from "../analysis/hazards/hazard";
import { standing } from "../analysis/hazards/precedence";
import { lendParser } from "../analysis/program/imports/host";
import type { Remedies } from "../fixes/proof";
import { type Report, Reporter, RUNTIME_NOTE } from "../fixes/reporter";
import { greetHost } from "./host-hooks";
import { INTERNAL_ERROR, INTERNAL_ERROR_MESSAGE, InternalErrors } from "./internal-errors";

interface RuleDefinition<MessageId extends string, Found, Options extends readonly unknown[]> {
  meta: RuleMetaData<MessageId, unknown, Options>;
  /** Checks the whole file at once. A listener of any kind would slow ESLint down on every node of every file. */
  hazards: (file: Analysis, options: Options) => readonly Found[];
  remedies?: (file: Analysis, hazard: Found) => Remedies<NoInfer<MessageId>>;
}

function withRuntimeNote<MessageId extends string>(messages: Record<MessageId, string>): Record<MessageId, string> {
  const entries = Object.entries<string>(messages).map(([id, text]) => [id, `${text}{{${RUNTIME_NOTE}}}`]);
  return Object.fromEntries(entries) as Record<MessageId, string>;
}

/** Plans the fixes now, and gives the step that hands the reports to ESLint. A hazard outlives an error in its fix. */
function planReports<MessageId extends string>(
  file: Analysis,
  context: Readonly<RuleContext<MessageId, readonly unknown[]>>,
  reports: readonly Report<MessageId>[],
  errors: InternalErrors,
): () => void {
  function plan(planned: readonly Report<MessageId>[]): () => ReportDescriptor<MessageId>[] {
    // They are held back, so that none is made twice where the reporter fails half way.
    const held: ReportDescriptor<MessageId>[] = [];
    const holding = Object.create(context, { report: { value: held.push.bind(held) } }) as typeof context;
    const reporter = new Reporter(file, holding, planned);
    return () => {
      reporter.flush();
      return held;
    };
  }

  function send(descriptor: ReportDescriptor<MessageId>): true {
    context.report(descriptor);
    return true;
  }

  const describe = errors.attempt("remedies", () => plan(reports));
  return () => {
    const descriptors =
      errors.attempt("remedies", () => describe?.()) ?? plan(reports.map(({ hazard }) => ({ hazard })))();
    for (const descriptor of descriptors) {
      const isSent = errors.attempt("remedies", () => send(descriptor));
      if (!isSent) send({ ...descriptor, fix: undefined, suggest: undefined });
    }
  };
}

export function createRule<
  MessageId extends string,
  Options extends readonly unknown[] = [],
  Found extends Hazard<NoInfer<MessageId>> = Hazard<MessageId>,
>({
  meta,
  hazards,
  remedies,
}: RuleDefinition<MessageId, Found, Options>): RuleModule<MessageId | typeof INTERNAL_ERROR, Options> {
  function reportsIn(file: Analysis, options: Options, errors: InternalErrors): Report<MessageId>[] {
    return standing(file, hazards(file, options)).map((hazard) => {
      const { fix, suggest } = errors.attempt("remedies", () => remedies?.(file, hazard)) ?? {};
      return { hazard, fix, suggest };
    });
  }

  return {
    meta: { ...meta, messages: { ...withRuntimeNote(meta.messages), [INTERNAL_ERROR]: INTERNAL_ERROR_MESSAGE } },
    create(context) {
      const file = analysisOf(context.sourceCode);
      lendParser(file, context);
      greetHost(context.settings);
      const errors = new InternalErrors();
      const reports = errors.attempt("hazards", () => reportsIn(file, context.options, errors)) ?? [];
      if (reports.length === 0 && errors.isEmpty) return {};
      const sendReports = planReports<MessageId>(file, context, reports, errors);
      return {
        Program() {
          errors.attempt("hazards", sendReports);
          errors.report(context);
        },
      };
    },
  };
}
