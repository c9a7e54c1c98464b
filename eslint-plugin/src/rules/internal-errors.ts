import { relative, resolve } from "node:path";
import type { RuleContext } from "@typescript-eslint/utils/ts-eslint";

export const INTERNAL_ERROR = "internalError";

export const INTERNAL_ERROR_MESSAGE =
  "Internal error in `{{rule}}` on {{file}}: {{cause}}. {{loss}} This is a bug in eslint-plugin-endian, and all else is still checked.";

const LOSSES = {
  hazards: "This rule has not checked the file.",
  remedies: "Some of this rule's reports lack their fixes.",
};

type Stage = keyof typeof LOSSES;

/** ESLint ends the whole run where a rule throws. This turns the first error of one rule on one file into a report. */
export class InternalErrors {
  private first: { stage: Stage; error: unknown } | undefined;

  get isEmpty(): boolean {
    return this.first === undefined;
  }

  /** Undefined where the work throws. */
  attempt<Result>(stage: Stage, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.first ??= { stage, error };
      return undefined;
    }
  }

  report(context: Readonly<RuleContext<typeof INTERNAL_ERROR, readonly unknown[]>>): void {
    if (!this.first) return;
    const { stage, error } = this.first;
    const { id, cwd, filename, sourceCode } = context;
    context.report({
      // The first token lies below an `eslint-disable` comment that heads the file.
      loc: sourceCode.ast.tokens[0]?.loc ?? { line: 1, column: 0 },
      messageId: INTERNAL_ERROR,
      data: {
        rule: id,
        file: relative(cwd, resolve(cwd, filename)),
        cause: String(error).replace(/\.?(?:\n[^]*)?$/, ""),
        loss: LOSSES[stage],
      },
    });
  }
}
