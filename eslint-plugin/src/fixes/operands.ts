import { wordSet } from "../analysis/collections";
import type { Analysis } from "../analysis/file";
import { isCall, type Node, withWrappers } from "../analysis/syntax/ast";
import { type Edit, replace, surround } from "./edits";

const BINARY_OPERATORS = [
  "??",
  "||",
  "&&",
  "|",
  "^",
  "&",
  "== != === !==",
  "< <= > >= in instanceof",
  "<< >> >>>",
  "+ -",
  "* / %",
  "**",
];

const BINDS_OPERAND = wordSet(`
  BinaryExpression UnaryExpression AwaitExpression TSAsExpression TSSatisfiesExpression TSNonNullExpression TSTypeAssertion
`);

/** Higher binds tighter. */
export function precedenceOf(operator: string): number {
  return 2 + BINARY_OPERATORS.findIndex((group) => group.split(" ").includes(operator));
}

export const ARGUMENT = 1;
const UNARY = precedenceOf("**") + 1;
export const PRIMARY = UNARY + 1;

function precedenceOfNode(node: Node): number {
  switch (node.type) {
    case "SequenceExpression":
      return 0;
    case "AssignmentExpression":
    case "ConditionalExpression":
    case "ArrowFunctionExpression":
    case "YieldExpression":
      return ARGUMENT;
    case "BinaryExpression":
    case "LogicalExpression":
      return precedenceOf(node.operator);
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      return precedenceOf("<");
    case "UnaryExpression":
    case "UpdateExpression":
    case "AwaitExpression":
    case "TSTypeAssertion":
      return UNARY;
    default:
      return PRIMARY;
  }
}

/** The text of a node, in parentheses if it binds less tightly than its new place needs. */
export function textOf(file: Analysis, node: Node, precedence = ARGUMENT): string {
  const text = file.sourceCode.getText(node);
  return precedenceOfNode(node) < precedence ? `(${text})` : text;
}

/** The range of an operand together with the parentheses around it. */
export function outerRange(file: Analysis, node: Node): readonly [number, number] {
  const { sourceCode } = file;
  const parent = node.parent?.range ?? node.range;
  const callsOwn = openingOfArguments(file, node);
  let [start, end] = node.range;
  for (let count = 0; ; count++) {
    const open = sourceCode.getTokenBefore(node, { skip: count });
    const close = sourceCode.getTokenAfter(node, { skip: count });
    if (open?.value !== "(" || close?.value !== ")" || open.range[0] < parent[0] || close.range[1] > parent[1])
      return [start, end];
    if (open === callsOwn) return [start, end];
    [start, end] = [open.range[0], close.range[1]];
  }
}

/** For an argument, the parenthesis that belongs to its call. */
function openingOfArguments(file: Analysis, node: Node): unknown {
  const call = node.parent;
  if (!call || !isCall(call) || call.callee === node) return undefined;
  return file.sourceCode.getTokenAfter(call.typeArguments ?? call.callee, ({ value }) => value === "(");
}

function hasParentheses(file: Analysis, node: Node): boolean {
  return outerRange(file, node)[0] < node.range[0];
}

/** Parenthesises an operand that stays where it is, if it binds less tightly than its new operator needs. */
export function bracketed(file: Analysis, node: Node, precedence: number): Edit[] {
  return precedenceOfNode(node) < precedence && !hasParentheses(file, node) ? surround(node, "(", ")") : [];
}

/** Takes the parentheses off an operand that no longer needs them, where they hug it. */
export function unbracketed(file: Analysis, node: Node): Edit[] {
  const [start, end] = outerRange(file, node);
  const isHugged = start === node.range[0] - 1 && end === node.range[1] + 1;
  if (!isHugged || !/^(Binary|Assignment)Expression$/.test(node.parent?.type ?? "")) return [];
  // In `return(a) + b` the parenthesis keeps two words apart, and after a comment it may be that of a JSDoc cast.
  if (/(?:[\w$+-]|\*\/ ?)$/.test(file.sourceCode.text.slice(Math.max(0, start - 3), start))) return [];
  return [replace({ range: [start, start + 1] }, ""), replace({ range: [end - 1, end] }, "")];
}

/** Whether a binary expression needs parentheses where the node stands. */
export function needsParentheses(file: Analysis, node: Node): boolean {
  const parent = node.parent;
  if (!parent || hasParentheses(file, node)) return false;
  return BINDS_OPERAND.has(parent.type) || (parent.type === "MemberExpression" && parent.object === node);
}

/** Turns `x` into `x >>> 0` or `x & 0xff`, with the parentheses that it needs, and those that make it readable. */
export function appendOperator(file: Analysis, operand: Node, suffix: string): Edit[] {
  const node = withWrappers(operand);
  const [open, close] = precedenceOfNode(node) < UNARY ? ["(", ")"] : ["", ""];
  return needsParentheses(file, node)
    ? surround(node, `(${open}`, `${close} ${suffix})`)
    : surround(node, open, `${close} ${suffix}`);
}

/** The operator token of a binary expression or assignment. */
export function operatorToken(file: Analysis, left: Node): { range: readonly [number, number] } {
  return file.sourceCode.getTokenAfter(left, ({ value }) => value !== ")") ?? left;
}

/** Replaces the operator after an operand, with a space on each side where the code had none. */
export function withOperator(file: Analysis, left: Node, text: string): Edit {
  const { range } = operatorToken(file, left);
  const space = (position: number): string => (/\s/.test(file.sourceCode.text[position] ?? "") ? "" : " ");
  return { range, text: space(range[0] - 1) + text + space(range[1]) };
}
