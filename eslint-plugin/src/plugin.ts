import type { ESLint, Linter, Rule } from "eslint";
import { name, version } from "../../package.json";
import { runtimeSetting } from "./fixes/runtime-setting";
import { mayHandleBytes } from "./rules/signs-of-bytes";

/** For an .eslintrc file. */
interface LegacyConfig {
  plugins: string[];
  rules: Linter.RulesRecord;
}

export interface EndianPlugin extends ESLint.Plugin {
  meta: { name: string; namespace: string; version: string };
  rules: Record<string, Rule.RuleModule>;
  configs: {
    recommended: Linter.Config;
    correctness: Linter.Config;
    "recommended-legacy": LegacyConfig;
    "correctness-legacy": LegacyConfig;
  };
}

type Rules = EndianPlugin["rules"];

// The page of each says why it is in neither preset.
const OPT_IN = new Set(["no-lossy-int64", "no-implausible-sign"]);

function asErrors(names: string[]): Linter.RulesRecord {
  return Object.fromEntries(names.map((rule) => [`endian/${rule}`, "error"]));
}

/** Every rule asks about one file in turn. */
let latest = { text: "", isWorthChecking: false };

/** A config with no `files` also applies to the JSON, Markdown, CSS and HTML that language plugins read. */
function isWorthChecking({ visitorKeys, scopeManager, text = "" }: Partial<Rule.RuleContext["sourceCode"]>): boolean {
  if (!visitorKeys || !scopeManager) return false;
  if (latest.text !== text) latest = { text, isWorthChecking: mayHandleBytes(text) };
  return latest.isWorthChecking;
}

function onDemand(meta: Rule.RuleModule["meta"], load: () => Rule.RuleModule | undefined): Rule.RuleModule {
  return {
    meta,
    create(context) {
      // A bad setting is refused on every file, and not only on one that happens to need a fix.
      runtimeSetting(context);
      return (isWorthChecking(context.sourceCode) ? load()?.create(context) : undefined) ?? {};
    },
  };
}

/** `load` gives the rules that are described. It is not called until a file shows a sign of bytes. */
export function pluginOf(described: Record<string, Pick<Rule.RuleModule, "meta">>, load: () => Rules): EndianPlugin {
  const rules = Object.fromEntries(
    Object.entries(described).map(([rule, { meta }]) => [rule, onDemand(meta, () => load()[rule])]),
  );
  const presetRules = Object.keys(rules).filter((rule) => !OPT_IN.has(rule));
  const recommended = asErrors(presetRules);
  const correctness: Linter.RulesRecord = {
    ...asErrors(presetRules.filter((rule) => rule !== "no-host-order-view")),
    "endian/explicit-byte-order": ["error", { allowBigEndianDefault: true }],
  };

  const plugin: EndianPlugin = {
    meta: { name, namespace: "endian", version },
    rules,
    configs: {
      recommended: { name: "endian/recommended", rules: recommended },
      correctness: { name: "endian/correctness", rules: correctness },
      "recommended-legacy": { plugins: ["endian"], rules: recommended },
      "correctness-legacy": { plugins: ["endian"], rules: correctness },
    },
  };

  for (const config of [plugin.configs.recommended, plugin.configs.correctness]) config.plugins = { endian: plugin };

  return plugin;
}
