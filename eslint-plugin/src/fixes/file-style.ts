import type { TSESTree } from "@typescript-eslint/utils";
import { type Analysis, perFile } from "../analysis/file";
import { contains, type Node } from "../analysis/syntax/ast";
import { type Edit, insertAt } from "./edits";

/** The top-level statements around a node. A Svelte component has them inside its script elements. */
export function topLevelStatements(file: Analysis, near: Node): Node[] {
  const body: Node[] = file.sourceCode.ast.body;
  if (!body[0]?.type.startsWith("Svelte")) return body;
  const scripts = body.filter(({ type }) => (type as string) === "SvelteScriptElement");
  const script = scripts.find((each) => contains(each, near)) ?? scripts.at(-1);
  return (script as { body?: Node[] } | undefined)?.body ?? [];
}

export const styleOf = perFile((file) => {
  const { ast, text } = file.sourceCode;
  const string = ast.tokens.find(({ type }) => type === "String");
  const endsStatement = (token: TSESTree.Token, next: TSESTree.Token | undefined): boolean =>
    token.value === ";" && (next?.value === "}" || next?.loc.start.line !== token.loc.end.line);
  const hasSemicolons = ast.tokens.slice(0, 2000).some((token, index) => endsStatement(token, ast.tokens[index + 1]));
  const isOneLine = ast.loc.start.line === ast.loc.end.line;
  return {
    quote: string?.value.startsWith("'") ? "'" : '"',
    semicolon: hasSemicolons || isOneLine ? ";" : "",
    newline: /\r\n|\n/.exec(text)?.[0] ?? "\n",
  };
});

const HEADER =
  /^[!/]|copyright|licen[cs]e|spdx|\(c\)|\xa9|@(file|module|flow|jsx|ts-nocheck|ts-check|preserve|generated)|^\s*(eslint(?!-disable-next-line)|globals?)\b/i;

/** Adds a statement below the shebang, header comments and directives, and below any imports that follow them. */
export function insertStatement(file: Analysis, statements: Node[], statement: string): Edit | undefined {
  const { sourceCode } = file;
  const { semicolon, newline } = styleOf(file);
  const firstCode = statements.findIndex(
    (node) => node.type !== "ImportDeclaration" && !("directive" in node && node.directive),
  );
  const next = statements[firstCode];
  if (!next) return undefined;
  const end = /^[([`+\-/*<]/.test(sourceCode.getText(next)) ? ";" : semicolon;
  const indentation = /^[ \t]*/.exec(sourceCode.lines[next.loc.start.line - 1] ?? "")?.[0] ?? "";

  const start =
    "declaration" in next && next.declaration && "decorators" in next.declaration
      ? earliest(next, next.declaration.decorators[0])
      : next;
  const comments = sourceCode.getCommentsBefore(start);
  const previous = statements[firstCode - 1];
  const preamble = previous
    ? (comments.findLast(({ loc }) => loc.start.line === previous.loc.end.line) ?? previous)
    : lastOfHeader(comments, start);
  const following = comments.find(({ range }) => range[0] >= (preamble?.range[1] ?? 0)) ?? start;
  if (preamble && following.loc.start.line > preamble.loc.end.line)
    return insertAt(preamble.range[1], `${newline}${indentation}${statement}${end}`);
  return insertAt(following.range[0], `${statement}${end}${newline}${indentation}`);
}

function earliest(a: Node, b: Node | undefined): Node {
  return b && b.range[0] < a.range[0] ? b : a;
}

function lastOfHeader(comments: TSESTree.Comment[], first: Node): TSESTree.Comment | undefined {
  const startsHeader = comments.findLastIndex((comment, index) => {
    const standsApart = (comments[index + 1] ?? first).loc.start.line > comment.loc.end.line + 1;
    const documentsCode = index === comments.length - 1 && /@(param|returns?|type)\b/.test(comment.value);
    return (
      /^(Shebang|Hashbang)$/.test(comment.type) ||
      (comment.range[0] === 0 && comment.value.startsWith("/")) ||
      (!documentsCode && (standsApart || HEADER.test(comment.value)))
    );
  });
  // A licence written as line comments goes on to the last of them.
  let last = startsHeader;
  const isLicence = /copyright|licen[cs]e|spdx/i.test(comments[last]?.value ?? "");
  while (
    isLicence &&
    comments[last]?.type === "Line" &&
    comments[last + 1]?.type === "Line" &&
    !/-next-line|@ts-(ignore|expect)/.test(comments[last + 1]?.value ?? "")
  )
    last++;
  return comments[last];
}
