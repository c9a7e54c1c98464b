import type { SourceCode } from "eslint";
import { recordsAround, recordsIn } from "../../eslint-plugin/src/analysis/layout/index";
import { tagToDeclare, withDeclarations } from "../../eslint-plugin/src/declarations/index";
import { disableForFile, disableForLine } from "./actions/disable";
import { hintsIn } from "./hints/labels";
import { hoverAt } from "./hover/dispatch";
import type { Mark } from "./hover/marks";
import { bomLength, type Span } from "./spans";

/** One text that parsed. */
export interface Tree {
  text: string;
  sourceCode: SourceCode;
  marks: Mark[];
}

/**
 * All that needs a syntax tree. The tree may be in a project's process, so inputs and answers are plain JSON. Offsets
 * count a byte order mark, except within a layout, whose places are ESLint's.
 */
export const QUESTIONS = {
  hover({ text, sourceCode, marks }: Tree, { offset }: { offset: number }) {
    const origin = bomLength(text);
    const hover = hoverAt(sourceCode, offset - origin, marks);
    return hover && { content: hover.content, start: hover.range[0] + origin, end: hover.range[1] + origin };
  },

  layout({ text, sourceCode }: Tree, { offset }: { offset?: number }) {
    const records = offset === undefined ? recordsIn(sourceCode) : recordsAround(sourceCode, offset - bomLength(text));
    return withDeclarations(sourceCode, records);
  },

  declaring({ text, sourceCode }: Tree, { offset }: { offset: number }) {
    const origin = bomLength(text);
    const tag = tagToDeclare(sourceCode, offset - origin);
    return tag && { start: tag.range[0] + origin, end: tag.range[1] + origin, text: tag.text };
  },

  hints({ text, sourceCode }: Tree, { start, end }: Span) {
    const origin = bomLength(text);
    return hintsIn(sourceCode, [start - origin, end - origin]).map((hint) => ({ ...hint, end: hint.end + origin }));
  },

  disablingComments({ text, sourceCode }: Tree, reports: { ruleId: string; start: number }[]) {
    return reports.map((report) => ({
      line: disableForLine(report, sourceCode, text),
      file: disableForFile(report.ruleId, sourceCode, text),
    }));
  },
};

export type Question = keyof typeof QUESTIONS;
export type InputOf<Name extends Question> = Parameters<(typeof QUESTIONS)[Name]>[1];
export type AnswerTo<Name extends Question> = ReturnType<(typeof QUESTIONS)[Name]>;
