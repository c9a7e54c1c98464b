import type { AST, SourceCode } from "eslint";
import type { Problem } from "../linting/problems";
import { bomLength, type Replacement } from "../spans";

const DIRECTIVE = /^(\s*eslint-disable-(?:next-)?line\s+(?!--)\S.*?)(?:\s+--.*|\s*)$/s;

/** A comment that silences the problem's rule on its line, or one more rule in a comment that is already there. */
export function disableForLine(
  problem: Pick<Problem, "ruleId" | "start">,
  sourceCode: SourceCode,
  text: string,
): Replacement {
  const origin = bomLength(text);
  const insert = (offset: number, comment: string) => ({ start: offset + origin, end: offset + origin, text: comment });
  const { line, column } = sourceCode.getLocFromIndex(problem.start - origin);

  const endOfRuleList = endOfRuleListFor(line, sourceCode);
  if (endOfRuleList !== undefined) return insert(endOfRuleList, `, ${problem.ruleId}`);

  const lineStart = problem.start - origin - column;
  const indent = /^\s*/.exec(sourceCode.lines[line - 1] ?? "")?.[0] ?? "";
  if (!startsInScript(lineStart, indent, sourceCode)) {
    return insert(problem.start - origin, `/* eslint-disable-line ${problem.ruleId} */ `);
  }
  return insert(lineStart, `${indent}// eslint-disable-next-line ${problem.ruleId}${lineBreakOf(text)}`);
}

/** A comment at the top of the file, after any `#!` line. In markup it goes at the top of the first script. */
export function disableForFile(ruleId: string, sourceCode: SourceCode, text: string): Replacement {
  const comment = `/* eslint-disable ${ruleId} */`;
  const isMarkup = /^\s*</.test(sourceCode.text) && sourceCode.text.includes("</script>");
  const opening = isMarkup ? endOfScriptTag(sourceCode.text) : /^#!.*/.exec(sourceCode.text)?.[0].length;
  const start = bomLength(text) + (opening ?? 0);
  return { start, end: start, text: opening === undefined ? comment + lineBreakOf(text) : lineBreakOf(text) + comment };
}

function endOfScriptTag(markup: string): number | undefined {
  const tags = markup.matchAll(/<!--[^]*?-->|<script(?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?>/g);
  const tag = Array.from(tags).find(([source]) => !source.startsWith("<!--"));
  return tag && tag.index + tag[0].length;
}

function lineBreakOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? "\n";
}

function endOfRuleListFor(line: number, sourceCode: SourceCode): number | undefined {
  for (const { value, loc, range } of sourceCode.getAllComments()) {
    const isForNextLine = value.trimStart().startsWith("eslint-disable-next-line");
    if (loc?.end.line !== (isForNextLine ? line - 1 : line)) continue;
    const ruleList = DIRECTIVE.exec(value)?.[1];
    if (ruleList && range) return sourceCode.text.indexOf(ruleList, range[0]) + ruleList.length;
  }
  return undefined;
}

/** Above a line that starts in a template literal, a comment or markup, `//` would be text. */
function startsInScript(lineStart: number, indent: string, sourceCode: SourceCode): boolean {
  const { tokens, comments } = sourceCode.ast;
  const spansLineBreak = ({ range }: { range?: AST.Range }) => range && range[0] < lineStart && lineStart <= range[1];
  return sourceCode.text[lineStart + indent.length] !== "<" && ![...tokens, ...comments].some(spansLineBreak);
}
