import path from "node:path";
import { Linter } from "eslint";
import plugin from "../../../eslint-plugin/src/index";
import { parser } from "../../../eslint-plugin/src/standalone/parser";
import type { Preset } from "../client";
import { Probe, PROBE_RULE, type Run } from "./probe";

/** Lints with the bundled parser and rules. With no preset, it only parses. */
export function lintWithDefaults(text: string, scriptPath: string, preset?: Preset): Run {
  const linter = new Linter({ cwd: path.dirname(scriptPath), configType: "flat" });
  const config: Linter.Config = {
    files: [() => true] as unknown as string[],
    plugins: { endian: plugin },
    rules: preset ? plugin.configs[preset].rules : {},
    languageOptions: { parser },
  };
  const owns = (ruleId: string | null) => preset !== undefined && (ruleId?.startsWith("endian/") ?? false);
  const ruleFilter = ({ ruleId }: { ruleId: string }) => owns(ruleId) || ruleId === PROBE_RULE;
  const options = { filename: scriptPath, ruleFilter };
  const probe = new Probe();
  return probe.runFrom(linter.verify(text, [config, probe.flatConfig], options), owns);
}
