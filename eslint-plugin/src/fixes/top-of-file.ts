import type { TSESTree } from "@typescript-eslint/utils";
import type { Analysis } from "../analysis/file";
import { contains, type Node } from "../analysis/syntax/ast";
import { type Edit, insertAt } from "./edits";
import { styleOf } from "./file-style";

type Comment = TSESTree.Comment;

const ABOUT_THE_FILE =
  /^[!/]|copyright|licen[cs]e|spdx|\(c\)|\xa9|@(file|module|packageDocumentation|author|flow|jsx|ts-nocheck|ts-check|preserve|generated)|^\s*(eslint(?!-disable-next-line)|globals?)\b/i;
const ABOUT_THE_NEXT_STATEMENT =
  /-next-line|@ts-(ignore|expect)|(prettier|biome|deno-lint)-ignore(?!-file)|ignore (next|if|else)|[#@]__\w+__|@(param|returns?|type)\b/;

/** The top-level statements around a node. A Svelte component has them inside its script elements. */
export function topLevelStatements(file: Analysis, near: Node): Node[] {
  const body: Node[] = file.sourceCode.ast.body;
  if (!body[0]?.type.startsWith("Svelte")) return body;
  const scripts = body.filter(({ type }) => (type as string) === "SvelteScriptElement");
  const script = scripts.find((each) => contains(each, near)) ?? scripts.at(-1);
  return (script as { body?: Node[] } | undefined)?.body ?? [];
}

/** Adds statements below the shebang, opening comments and directives, and below any imports that follow them. */
export function insertStatements(file: Analysis, statements: Node[], added: readonly string[]): Edit | undefined {
  const { sourceCode } = file;
  const { semicolon, newline } = styleOf(file);
  const firstCode = statements.findIndex((node) => !isPreamble(node));
  const next = statements[firstCode];
  if (!next) return undefined;
  const end = /^[([`+\-/*<]/.test(sourceCode.getText(next)) ? ";" : semicolon;
  const indentation = /^[ \t]*/.exec(sourceCode.lines[next.loc.start.line - 1] ?? "")?.[0] ?? "";
  const statement = added.join(semicolon + newline).replaceAll(newline, newline + indentation);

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

function isPreamble(node: Node): boolean {
  if (node.type === "ImportDeclaration" || node.type === "TSImportEqualsDeclaration") return true;
  // A parser for ES3 marks no directives.
  return node.type === "ExpressionStatement" && node.expression.type === "Literal";
}

function lastOfHeader(comments: Comment[], first: Node): Comment | undefined {
  const standsApart = (comment: Comment, index: number): boolean =>
    (comments[index + 1] ?? first).loc.start.line > comment.loc.end.line + 1;
  const isBoundToCode = (comment: Comment, index: number): boolean =>
    ABOUT_THE_NEXT_STATEMENT.test(comment.value) && !comments.slice(index).some(standsApart);
  const bound = comments.findIndex(isBoundToCode);
  const free = bound === -1 ? comments : comments.slice(0, bound);

  let last = free.findLastIndex(
    (comment, index) => isShebang(comment) || standsApart(comment, index) || ABOUT_THE_FILE.test(comment.value),
  );
  // The opening comment is the file's, unless it is the documentation of the first declaration.
  const opening = free.findIndex((comment) => !isShebang(comment));
  if (last < opening && !isDocComment(free[opening])) last = opening;
  while (free[last]?.type === "Line" && continues(free[last], free[last + 1])) last++;
  return free[last];
}

function isShebang({ type }: Comment): boolean {
  return !["Line", "Block"].includes(type);
}

function isDocComment(comment: Comment | undefined): boolean {
  return comment?.type === "Block" && comment.value.startsWith("*");
}

function continues(comment: Comment | undefined, next: Comment | undefined): boolean {
  return next?.type === "Line" && next.loc.start.line - 1 === comment?.loc.end.line;
}
