import type { Linter, Rule } from "eslint";
import { bomLength, type Replacement, type Span } from "../spans";

/** A rule's report, placed by offsets in the editor's text. */
export interface Problem extends Span {
  ruleId: string;
  message: string;
  isError: boolean;
  fix: Replacement | undefined;
  suggestions: { title: string; fix: Replacement }[];
}

// ESLint also ends a line at U+2028 and U+2029, and editors do not, so its line numbers cannot be passed on.
const ESLINT_LINE_BREAK = /\r\n|[\r\n\u2028\u2029]/g;

export function problemsFrom(messages: Linter.LintMessage[], text: string): Problem[] {
  if (messages.length === 0) return [];
  const origin = bomLength(text);
  const lineStarts = [origin, ...Array.from(text.matchAll(ESLINT_LINE_BREAK), (end) => end.index + end[0].length)];
  const offsetAt = (line: number, column: number) => (lineStarts[line - 1] ?? text.length) + column - 1;
  const replacementFor = ({ range, text }: Rule.Fix) => ({ start: range[0] + origin, end: range[1] + origin, text });

  return messages.map((message) => ({
    ruleId: message.ruleId ?? "",
    message: message.message,
    isError: message.severity === 2,
    start: offsetAt(message.line, message.column),
    end: offsetAt(message.endLine ?? message.line, message.endColumn ?? message.column),
    fix: message.fix && replacementFor(message.fix),
    suggestions: (message.suggestions ?? []).map(({ desc, fix }) => ({ title: desc, fix: replacementFor(fix) })),
  }));
}
