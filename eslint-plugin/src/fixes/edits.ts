import type { Analysis } from "../analysis/file";
import { type Node, withWrappers } from "../analysis/syntax/ast";

export interface Edit {
  range: readonly [number, number];
  text: string;
}

/** A change to the source. `helper` gives the name by which the file can call one of the runtime's functions. */
export type Rewrite = (helper: (name: string) => string) => Edit[];

export function replace({ range }: { range: readonly [number, number] }, text: string): Edit {
  return { range, text };
}

export function insertAt(position: number, text: string): Edit {
  return { range: [position, position], text };
}

export function surround({ range }: { range: readonly [number, number] }, before: string, after: string): Edit[] {
  return [insertAt(range[0], before), insertAt(range[1], after)];
}

export function hasComments(file: Analysis, start: number, end: number): boolean {
  const { sourceCode } = file;
  if (!/\/[/*]/.test(sourceCode.text.slice(start, end))) return false;
  return sourceCode.getAllComments().some(({ range }) => range[0] >= start && range[1] <= end);
}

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
  let [start, end] = node.range;
  for (let count = 0; ; count++) {
    const open = sourceCode.getTokenBefore(node, { skip: count });
    const close = sourceCode.getTokenAfter(node, { skip: count });
    if (open?.value !== "(" || close?.value !== ")" || open.range[0] < parent[0] || close.range[1] > parent[1])
      return [start, end];
    [start, end] = [open.range[0], close.range[1]];
  }
}

function hasParentheses(file: Analysis, node: Node): boolean {
  return outerRange(file, node)[0] < node.range[0];
}

/** Parenthesises an operand that stays where it is, if it binds less tightly than its new operator needs. */
export function bracketed(file: Analysis, node: Node, precedence: number): Edit[] {
  return precedenceOfNode(node) < precedence && !hasParentheses(file, node) ? surround(node, "(", ")") : [];
}

/** Whether a binary expression needs parentheses where the node stands. */
export function needsParentheses(file: Analysis, node: Node): boolean {
  const parent = node.parent;
  if (!parent || hasParentheses(file, node)) return false;
  return (
    /^(Binary|Unary|Await|TS\w+)Expression$|^TSTypeAssertion$/.test(parent.type) ||
    (parent.type === "MemberExpression" && parent.object === node)
  );
}

/** Turns `x` into `x >>> 0` or `x & 0xff`, with the parentheses that it needs, and those that make it readable. */
export function applyOperator(file: Analysis, operand: Node, suffix: string): Edit[] {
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

/** Where another argument goes: before any trailing comma, comment or space. */
export function endOfArguments(file: Analysis, call: Node): number {
  const last = file.sourceCode.getLastToken(call, {
    skip: 1,
    filter: ({ value, type }) => value !== "," || type !== "Punctuator",
  });
  return last?.range[1] ?? call.range[1] - 1;
}

/** Joins edits into one. Insertions at the same position keep their order. */
export function mergeEdits(text: string, edits: readonly Edit[]): Edit {
  const sorted = edits
    .filter((edit) => edit.text !== "" || edit.range[0] < edit.range[1])
    .toSorted((a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1]);
  const start = sorted[0]?.range[0] ?? 0;
  let end = start;
  let merged = "";
  for (const { range, text: replacement } of sorted) {
    // Minified code has `return(a)`, where a name in place of the parenthesis would run into the keyword.
    const runsOn =
      (range[0] > end || merged === "") && /[\w$]/.test(text[range[0] - 1] ?? "") && /^[\w$]/.test(replacement);
    merged += text.slice(end, range[0]) + (runsOn ? " " : "") + replacement;
    end = range[1];
  }
  return { range: [start, end], text: merged };
}

export function overlap(a: readonly Edit[], b: readonly Edit[]): boolean {
  const span = (edits: readonly Edit[]): [number, number] => [
    Math.min(...edits.map(({ range }) => range[0])),
    Math.max(...edits.map(({ range }) => range[1])),
  ];
  const [[startA, endA], [startB, endB]] = [span(a), span(b)];
  return startA <= endB && startB <= endA;
}
