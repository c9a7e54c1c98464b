import { createRequire } from "node:module";
import { Linter } from "eslint";
import plugin from "../../eslint-plugin/src/index.ts";

export const ALL_RULES = Object.keys(plugin.rules);

// Loading TypeScript takes longer than most test files do.
const typescriptParser = {
  parseForESLint: (...all) => createRequire(import.meta.url)("@typescript-eslint/parser").parseForESLint(...all),
};

const linter = new Linter();

/** `runtime: null` leaves the setting out. */
export function configFor({
  rules = ALL_RULES,
  options = [],
  filename = "file.js",
  runtime = "endian-runtime",
  languageOptions,
} = {}) {
  return {
    files: ["**/*.*"],
    plugins: { endian: plugin },
    rules: Object.fromEntries(rules.map((name) => [`endian/${name}`, ["error", ...options]])),
    settings: runtime === null ? {} : { endian: { runtime } },
    languageOptions: { ...(/\.[cm]?tsx?$/.test(filename) ? { parser: typescriptParser } : {}), ...languageOptions },
  };
}

export function lint(code, settings = {}) {
  const messages = linter.verify(code, configFor(settings), settings.filename ?? "file.js");
  const fatal = messages.find((message) => message.fatal);
  if (fatal) throw new SyntaxError(`${fatal.message} at ${fatal.line}:${fatal.column} in\n${code}`);
  return messages;
}

/** Fixes as `--fix` does, and checks that the result parses and that a second run would change nothing. */
export function fix(code, settings = {}) {
  const { output } = linter.verifyAndFix(code, configFor(settings), settings.filename ?? "file.js");
  if (lint(output, settings).some((message) => message.fix)) throw new Error(`The fix is not stable:\n${output}`);
  return output;
}

export function applyEdit(code, { range: [start, end], text }) {
  return code.slice(0, start) + text + code.slice(end);
}

export function reportedText(code, { line, column, endLine, endColumn }) {
  const lines = code.split(/\r?\n/).slice(line - 1, endLine);
  lines.push(lines.pop().slice(0, endColumn - 1));
  return lines.join("\n").slice(column - 1);
}
