import path from "node:path";
import type { Linter, Rule } from "eslint";
import type { ReportDetails } from "../../../eslint-plugin/src/fixes/report-details";
import { bomLength, type Replacement, type Span } from "../spans";

/** A rule's report, placed by offsets in the editor's text. */
export interface Problem extends Span {
  ruleId: string;
  messageId?: string;
  message: string;
  /** Two or three words, for a hover. */
  label: string;
  isError: boolean;
  /** The other places that the message names. */
  related: (Span & { role: string })[];
  fix?: Replacement;
  fixTitle?: string;
  /** What its remedies need of the runtime. Its edits count from after a byte-order mark. */
  needs?: ReportDetails["needs"];
  /** What the fix starts to import, where that is a dev dependency. */
  devDependency?: string;
  /** Set where eslint-suppressions.json lists the rule for this file, which keeps `eslint --fix` away from it. */
  isListedAsSuppressed?: boolean;
  /** Why Fix all must leave it alone, as a sentence. Its quick fixes are still offered. */
  keptFromFixAll?: string;
  suggestions: { title: string; fix: Replacement }[];
}

// ESLint also ends a line at U+2028 and U+2029, and editors do not, so its line numbers cannot be passed on.
const ESLINT_LINE_BREAK = /\r\n|[\r\n\u2028\u2029]/g;

/** Someone who has only the extension has no `endian-lint`. */
function forEditor(message: string, needs: Problem["needs"]): string {
  if (!needs?.way) return message;
  const place = needs.way.copy ? "the project" : needs.inline.length > 0 && "this file";
  return place
    ? message.replace(`runtime${needs.way.advice}`, `runtime: a quick fix copies it into ${place}.`)
    : message;
}

export interface Report {
  message: Linter.LintMessage;
  /** An earlier release of the plugin gives none. */
  details: ReportDetails | undefined;
}

export function problemsFrom(reports: Report[], text: string): Problem[] {
  if (reports.length === 0) return [];
  const origin = bomLength(text);
  const lineStarts = [origin, ...Array.from(text.matchAll(ESLINT_LINE_BREAK), (end) => end.index + end[0].length)];
  const offsetAt = (line: number, column: number) => (lineStarts[line - 1] ?? text.length) + column - 1;
  const spanOf = (range: [number, number]) => ({ start: range[0] + origin, end: range[1] + origin });
  const replacementFor = ({ range, text }: Rule.Fix) => ({ ...spanOf(range), text });

  return reports.map(({ message, details }) => ({
    ruleId: message.ruleId ?? "",
    messageId: message.messageId,
    message: forEditor(message.message, details?.needs),
    label: details?.hazard.label ?? path.posix.basename(message.ruleId ?? ""),
    isError: message.severity === 2,
    start: offsetAt(message.line, message.column),
    end: offsetAt(message.endLine ?? message.line, message.endColumn ?? message.column),
    related: (details?.hazard.related ?? []).map(({ node, role }) => ({ ...spanOf(node.range), role })),
    fix: message.fix && replacementFor(message.fix),
    fixTitle: details?.fixTitle,
    needs: details?.needs,
    devDependency: details?.devDependency,
    suggestions: (message.suggestions ?? []).map(({ desc, fix }) => ({ title: desc, fix: replacementFor(fix) })),
  }));
}
