import type { Assembly } from "../analysis/values/bits/assembly";
import type { Analysis } from "../analysis/file";
import { scalarAccessOf } from "../analysis/values/memory/accesses";
import { contains, isElement, type Node, unwrap, withWrappers } from "../analysis/syntax/ast";
import { operationOf, operationOn } from "../analysis/syntax/operations";
import { someNode } from "../analysis/syntax/walk";
import { numberOf } from "../analysis/values/numbers/constants";
import { originOf } from "../analysis/program/reaching";
import { isRepeatable } from "./assemblies";
import { type Edit, insertAt, replace, type Rewrite } from "./edits";
import { appendOperator, bracketed, outerRange, precedenceOf, textOf } from "./operands";

/** A number spelt like the literal that it replaces. */
function literalLike(file: Analysis, literal: Node, value: number): string {
  const text = file.sourceCode.getText(literal);
  return (/^0x/i.test(text) ? `0x${value.toString(16)}` : String(value)) + (text.endsWith("n") ? "n" : "");
}

/** Adds a constant to an expression, by changing its last literal where it ends in one. */
function adjusted(file: Analysis, node: Node, amount: number): Edit[] {
  const sum = operationOf(node);
  const literal = node.type === "BinaryExpression" && sum?.operator === "+" ? sum.right : node;
  const value = literal.type === "Literal" ? numberOf(file, literal) : undefined;
  if (value !== undefined && value + amount >= 0) return [replace(literal, literalLike(file, literal, value + amount))];
  return [
    ...bracketed(file, node, precedenceOf("+")),
    insertAt(node.range[1], ` ${amount < 0 ? "-" : "+"} ${String(Math.abs(amount))}`),
  ];
}

/** Moves an element access or a call by some bytes. */
export function movedAccess(file: Analysis, access: Node, bytes: number, size: number): Rewrite | undefined {
  const element = access.type === "AssignmentExpression" ? unwrap(access.left) : access;
  if (isElement(element)) return () => adjusted(file, element.property, bytes / size);
  const offset =
    scalarAccessOf(file, access)?.offset ??
    (access.type === "CallExpression"
      ? access.arguments.findLast((argument) => operationOf(argument)?.operator === "+")
      : undefined);
  return offset && offset !== access ? () => adjusted(file, offset, bytes) : undefined;
}

/** Changes how far an operand of an assembly is shifted left. */
export function shiftedOperand(file: Analysis, leaf: Node, bits: number): Rewrite | undefined {
  const shift = operationOn(leaf);
  const count = shift?.operator === "<<" && shift.isLeft ? numberOf(file, shift.right) : undefined;
  if (shift && count !== undefined)
    return count + bits >= 0 ? () => [replace(shift.right, literalLike(file, shift.right, count + bits))] : undefined;
  return bits > 0 && shift?.node.type === "BinaryExpression" && shift.operator !== "*"
    ? () => appendOperator(file, leaf, `<< ${String(bits)}`)
    : undefined;
}

/** Changes which byte of a value a store takes. */
export function shiftedPart(file: Analysis, value: Node, meantShift: number): Rewrite | undefined {
  let count: Node | undefined;
  someNode(file, value, (node) => {
    const operation = operationOf(node);
    if (operation?.operator.startsWith(">>")) count = operation.right;
    return count !== undefined;
  });
  const found = count;
  if (found) return () => [replace(found, literalLike(file, found, meantShift))];
  const mask = operationOf(unwrap(value));
  return meantShift < 32
    ? () => appendOperator(file, mask?.operator === "&" ? mask.left : value, `>>> ${String(meantShift)}`)
    : undefined;
}

/** Puts parentheses around each run of operands. */
export function withGroups(file: Analysis, groups: [Node, Node][]): Rewrite {
  return () =>
    groups.flatMap(([first, last]) => {
      const [start] = outerRange(file, withWrappers(first));
      const [, end] = outerRange(file, last);
      const open = file.sourceCode.getTokenBefore(last);
      // `a << (8 + b)` already has one in the wrong place, which moves to the front.
      const isMisplaced = open?.value === "(" && open.range[0] > start && end === last.range[1];
      return [
        insertAt(start, isMisplaced ? "((" : "("),
        ...(isMisplaced ? [replace(open, "")] : []),
        insertAt(end, ")"),
      ];
    });
}

/** Raises a radix by one wherever it is used for the same number. */
export function raisedRadix(file: Analysis, uses: readonly Node[], value: number): Rewrite {
  return () => [...new Set(uses)].map((use) => replace(use, literalLike(file, originOf(file, use), value + 1)));
}

/** Swaps the operands of an assembly end for end, so that it reads the other order. */
export function reversed(file: Analysis, { node, lanes }: Assembly): Rewrite | undefined {
  const leaves = lanes.map(({ leaf }) => leaf);
  if (new Set(leaves).size < leaves.length || !leaves.every((leaf) => contains(node, leaf) && isRepeatable(file, leaf)))
    return undefined;
  return () =>
    leaves.map((leaf, index) => replace(leaf, textOf(file, leaves.at(-1 - index) ?? leaf, precedenceOf("**"))));
}
