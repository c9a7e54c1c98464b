import { type Analysis, cached } from "../file";
import { type Node, statementOf } from "./ast";

/** The text of a node without its white space, for telling whether two expressions are spelt alike. */
export const spellingOf = cached((file, node: Node): string => file.sourceCode.getText(node).replace(/\s+/g, ""));

export function isParenthesized(file: Analysis, node: Node): boolean {
  const { sourceCode } = file;
  return sourceCode.getTokenBefore(node)?.value === "(" && sourceCode.getTokenAfter(node)?.value === ")";
}

/** The comments on the lines of a node, and those just above its statement. */
export function commentsAbout(file: Analysis, node: Node): string {
  const { sourceCode } = file;
  let statement = statementOf(node);
  if (statement.parent?.type.startsWith("Export")) statement = statement.parent;
  const previous = sourceCode.getTokenBefore(statement);
  // A comment that trails a line is about that line, unless the line only opens the branch that the statement starts.
  const previousLine = previous?.value === "{" || previous?.value === ":" ? undefined : previous?.loc.end.line;
  const above = sourceCode.getCommentsBefore(statement).filter((comment) => comment.loc.start.line !== previousLine);
  const trailing = /\/[/*].*/.exec(sourceCode.lines[node.loc.end.line - 1]?.slice(node.loc.end.column, 300) ?? "");
  return [...above.map((comment) => comment.value), trailing?.[0] ?? ""].join("\n");
}
