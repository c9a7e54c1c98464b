import type { Lane } from "../analysis/values/bits/lanes";
import type { Analysis } from "../analysis/file";
import type { NegativeMask } from "../analysis/hazards/negative-mask";
import { consumerOf, isPure, type Node, unwrap } from "../analysis/syntax/ast";
import { isBigInt } from "../analysis/values/numbers/range";
import { type Edit, insertAt, replace, type Rewrite, surround } from "./edits";
import { appendOperator, bracketed, precedenceOf, textOf, withOperator } from "./operands";

/** Makes a 32-bit result unsigned with `>>> 0`. */
export function asUnsigned(file: Analysis, node: Node): Rewrite | undefined {
  if (node.type !== "AssignmentExpression") return () => appendOperator(file, node, ">>> 0");
  return isPure(node.left) ? () => spelledOut(file, node, textOf(file, node.left), ["(", ") >>> 0"]) : undefined;
}

/** `x & 0xffffffff` as `x >>> 0`. A named mask is kept, since it might otherwise go unused. */
export function maskAsUnsigned(file: Analysis, { node, left, right, mask, bits }: NegativeMask): Rewrite | undefined {
  if (bits !== 2 ** 32 - 1 || mask !== right || mask.type !== "Literal") return asUnsigned(file, node);
  const operator = node.type === "AssignmentExpression" ? ">>>=" : ">>>";
  return () => [...bracketed(file, left, precedenceOf("**")), withOperator(file, left, operator), replace(mask, "0")];
}

/** Masks the operands whose sign spills. */
export function withMasks(file: Analysis, lanes: readonly Lane[]): Rewrite | undefined {
  const leaves = [...new Map(lanes.map((lane) => [lane.leaf, lane.leafWidth]))];
  if (leaves.some(([leaf, width]) => width > 32 && !isBigInt(file, leaf))) return undefined;
  return () =>
    leaves.flatMap(([leaf, width]) => {
      const mask = isBigInt(file, leaf) ? `& 0x${((1n << BigInt(width)) - 1n).toString(16)}n` : maskOf(width);
      const holder = consumerOf(leaf);
      const isAccumulator = holder.type === "AssignmentExpression" && unwrap(holder.left) === leaf;
      return isAccumulator
        ? spelledOut(file, holder, `(${textOf(file, leaf)} ${mask})`)
        : appendOperator(file, leaf, mask);
    });
}

function maskOf(width: number): string {
  return width === 32 ? ">>> 0" : `& 0x${(2 ** width - 1).toString(16)}`;
}

/** Turns `a |= b` into `a = left | b`, with text around the new right side. */
function spelledOut(
  file: Analysis,
  assignment: Node & { left: Node; right: Node; operator: string },
  left: string,
  [open, close] = ["", ""],
): Edit[] {
  const operator = assignment.operator.slice(0, -1);
  const { right } = assignment;
  const isGrouped =
    right.range[1] < assignment.range[1] || textOf(file, right, precedenceOf("**")) === textOf(file, right);
  return [
    withOperator(file, assignment.left, `= ${open}${left} ${operator}`),
    ...(isGrouped ? [] : surround(right, "(", ")")),
    insertAt(assignment.range[1], close),
  ];
}
