import type { AST, SourceCode } from "eslint";
import type { Problem } from "../linting/problems";
import { bomLength, type Replacement } from "../spans";

const DIRECTIVE = /^(\s*eslint-disable-(?:next-)?line\s+(?!--)\S.*?)(?:\s+--.*|\s*)$/s;

/** A comment that silences the problem's rule on its line, or one more rule in a comment that is already there. */
export function disableForLine(problem: Problem, sourceCode: SourceCode, text: string): Replacement {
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
  const lineBreak = /\r?\n/.exec(text)?.[0] ?? "\n";
  return insert(lineStart, `${indent}// eslint-disable-next-line ${problem.ruleId}${lineBreak}`);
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
