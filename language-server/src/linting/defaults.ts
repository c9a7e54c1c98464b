import path from "node:path";
import { Linter, type SourceCode } from "eslint";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import plugin from "../../../eslint-plugin/src/index";
import { parser } from "../../../eslint-plugin/src/standalone/parser";
import type { Preset } from "../client";

const SCRIPT_FILE = /\.(?:[cm]?[jt]s|[jt]sx)$/;

const EXTENSION_OF_LANGUAGE = new Map([
  ["javascript", ".js"],
  ["javascriptreact", ".jsx"],
  ["jsx", ".jsx"],
  ["typescript", ".ts"],
  ["typescriptreact", ".tsx"],
  ["tsx", ".tsx"],
]);

export function filePathOf(document: TextDocument): string | undefined {
  const uri = URI.parse(document.uri);
  return uri.scheme === "file" ? uri.fsPath : undefined;
}

/**
 * A path whose extension tells the bundled parser the dialect, or undefined for a language that it cannot read.
 * An unsaved document is put in the root, outside any package, so that no fix gives it an import.
 */
export function scriptPathOf(document: TextDocument): string | undefined {
  const filePath = filePathOf(document) ?? path.resolve("/untitled");
  if (SCRIPT_FILE.test(filePath)) return filePath;
  const extension = EXTENSION_OF_LANGUAGE.get(document.languageId);
  return extension && filePath + extension;
}

/** Lints with the bundled parser and rules. With no preset, it only parses. */
export function lintWithDefaults(
  text: string,
  scriptPath: string,
  preset?: Preset,
): { messages: Linter.LintMessage[]; sourceCode?: SourceCode } {
  const linter = new Linter({ cwd: path.dirname(scriptPath) });
  const config: Linter.Config = {
    files: [() => true] as unknown as string[],
    plugins: { endian: plugin },
    rules: preset ? plugin.configs[preset].rules : {},
    languageOptions: { parser },
    linterOptions: { reportUnusedDisableDirectives: "off" },
  };
  const ruleFilter = ({ ruleId }: { ruleId: string }) => preset !== undefined && isDefaultRule(ruleId);
  const options = { filename: scriptPath, ruleFilter };
  const messages = linter.verify(text, config, options);
  // ESLint's types leave out that it is null after a syntax error.
  const sourceCode = linter.getSourceCode() as SourceCode | null;
  return { messages, sourceCode: sourceCode ?? undefined };
}

export function isDefaultRule(ruleId: string | null): boolean {
  return ruleId?.startsWith("endian/") ?? false;
}
