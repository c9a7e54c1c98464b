import type { Linter, Rule, SourceCode } from "eslint";
import { type Analysis, analysisOf } from "../../../eslint-plugin/src/analysis/file";
import { lendParser } from "../../../eslint-plugin/src/analysis/program/imports/host";
import { HOST_SETTING, type HostHooks } from "../../../eslint-plugin/src/rules/host-hooks";
import { GROWS_COPIES } from "../../../eslint-plugin/src/standalone/vendoring/catalogue";
import type { Report } from "./problems";

export const PROBE_PLUGIN = "endian-language-server";
export const PROBE_RULE = `${PROBE_PLUGIN}/capture`;

/** What one run of ESLint left behind. */
export interface Run {
  reports: Report[];
  syntaxError?: Linter.LintMessage;
  sourceCode?: SourceCode;
}

/** Rides along in a config, to get from a run what ESLint's messages cannot carry. It serves one run at a time. */
export class Probe {
  #sourceCode: SourceCode | undefined;
  /** Those of the copy of the plugin that ran, which in a project is not the server's. */
  #hooks: HostHooks | undefined;

  readonly plugin = { rules: { capture: { create: (context: Rule.RuleContext) => this.#capture(context) } } };

  readonly settings = {
    ...GROWS_COPIES,
    [HOST_SETTING]: (hooks: HostHooks) => {
      this.#hooks = hooks;
    },
  };

  readonly flatConfig: Linter.Config = {
    plugins: { [PROBE_PLUGIN]: this.plugin },
    rules: { [PROBE_RULE]: "error" },
    settings: this.settings,
    linterOptions: { reportUnusedDisableDirectives: "off" },
  };

  runFrom(messages: Linter.LintMessage[], owns: (ruleId: string | null) => boolean): Run {
    const [sourceCode, hooks] = [this.#sourceCode, this.#hooks];
    this.#sourceCode = undefined;
    return {
      reports: messages
        .filter(({ ruleId }) => owns(ruleId))
        .map((message) => ({ message, details: sourceCode && hooks?.detailsOf(sourceCode, message) })),
      syntaxError: messages.find(({ fatal }) => fatal),
      sourceCode,
    };
  }

  #capture(context: Rule.RuleContext): Rule.RuleListener {
    this.#sourceCode = context.sourceCode;
    const file = analysisOf(context.sourceCode as unknown as Analysis["sourceCode"]);
    lendParser(file, context);
    return {};
  }
}
