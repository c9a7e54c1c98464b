import type { Linter, Rule } from "eslint";

declare const plugin: {
  meta: { name: string; namespace: string; version: string };
  rules: Record<string, Rule.RuleModule>;
  configs: {
    /** What gives a wrong value, or depends on the byte order of the host. */
    recommended: Linter.Config;
    /** Only what gives a wrong value on a little-endian machine. */
    correctness: Linter.Config;
    /** `recommended`, for an .eslintrc file. */
    "recommended-legacy": { plugins: string[]; rules: Linter.RulesRecord };
    /** `correctness`, for an .eslintrc file. */
    "correctness-legacy": { plugins: string[]; rules: Linter.RulesRecord };
  };
};

export = plugin;
