import path from "node:path";
import { Linter } from "eslint";
import { URI } from "vscode-uri";
import plugin from "../../../eslint-plugin/src/index";
import { parser } from "../../../eslint-plugin/src/standalone/parser";
import type { Preset } from "../client";
import { Probe, PROBE_RULE, type Run } from "./probe";
import type { Problem } from "./problems";

const SCRIPT_FILE = /\.(?:[cm]?[jt]s|[jt]sx)$/;

const EXTENSION_OF_LANGUAGE = new Map([
  ["javascript", ".js"],
  ["javascriptreact", ".jsx"],
  ["jsx", ".jsx"],
  ["typescript", ".ts"],
  ["typescriptreact", ".tsx"],
  ["tsx", ".tsx"],
]);

export function filePathOf(uri: string): string | undefined {
  const parsed = URI.parse(uri);
  return parsed.scheme === "file" ? parsed.fsPath : undefined;
}

/**
 * A path whose extension tells the bundled parser the dialect, or undefined for a language that it cannot read.
 * An unsaved document is put in the root, outside any package, so that no fix gives it an import.
 */
export function scriptPathOf(languageId: string, filePath = path.resolve("/untitled")): string | undefined {
  if (SCRIPT_FILE.test(filePath)) return filePath;
  const extension = EXTENSION_OF_LANGUAGE.get(languageId);
  return extension && filePath + extension;
}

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

/** Nobody chose the defaults, so code that works on the usual machines gets a warning from them, and no error. */
export function softened(problem: Problem): Problem {
  const isPlainOmission = problem.ruleId === "endian/explicit-byte-order" && problem.messageId === "omitted";
  return isPlainOmission || problem.ruleId === "endian/no-host-order-view" ? { ...problem, isError: false } : problem;
}
