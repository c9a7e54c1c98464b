import path from "node:path";
import { URI } from "vscode-uri";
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

/** Nobody chose the defaults, so code that works on the usual machines gets a warning from them, and no error. */
export function softened(problem: Problem): Problem {
  const isPlainOmission = problem.ruleId === "endian/explicit-byte-order" && problem.messageId === "omitted";
  return isPlainOmission || problem.ruleId === "endian/no-host-order-view" ? { ...problem, isError: false } : problem;
}
