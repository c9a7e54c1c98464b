import { isDefined } from "../analysis/collections";
import type { Analysis } from "../analysis/file";
import { wideViewsBeside } from "../analysis/uses/memory/order-neutral";
import type { Reinterpretation } from "../analysis/uses/memory/reinterpretations";
import { type ViewCall, viewCallOf } from "../analysis/values/memory/views";
import type { Order } from "../analysis/knowledge/elements";
import { isElement, type Node, writerOf } from "../analysis/syntax/ast";
import { viewUseOf } from "../analysis/uses/memory/view-use";
import { numberOf } from "../analysis/values/numbers/constants";
import { type Edit, hasComments, insertAt, replace, type Rewrite } from "./edits";
import { bracketed, operatorToken, precedenceOf } from "./operands";

/** Turns each `view[i] = x` and `view[i]` into a call with a stated order. The views then only mark out the bytes. */
export function elementsAsCalls(file: Analysis, { view, held }: Reinterpretation, order: Order): Rewrite | undefined {
  const rewrites = (held ? wideViewsBeside(file, view) : [view]).map((wide) =>
    elementsOfViewAsCalls(file, wide, order),
  );
  return rewrites.length > 0 && rewrites.every(isDefined)
    ? (helper) => rewrites.flatMap((rewrite) => rewrite(helper))
    : undefined;
}

function elementsOfViewAsCalls(file: Analysis, view: ViewCall, order: Order): Rewrite | undefined {
  const { touches, isPartial, escapes } = viewUseOf(file, view.call);
  const elements = touches
    .filter(({ kind, node }) => kind !== "measure" && kind !== "buffer" && !viewCallOf(file, node))
    .map(({ node }) => node);
  const isRewritable = (node: Node): boolean => {
    const writer = writerOf(node);
    const isPlainStore =
      writer?.type === "AssignmentExpression" &&
      writer.operator === "=" &&
      writer.left === node &&
      writer.parent.type === "ExpressionStatement";
    return (
      isElement(node) &&
      !node.optional &&
      (!writer || isPlainStore) &&
      !hasComments(file, node.object.range[1], writer ? operatorToken(file, node).range[1] : node.range[1])
    );
  };
  if (isPartial || escapes || view.element.size === 1 || elements.length === 0 || !elements.every(isRewritable))
    return undefined;
  return (helper) =>
    elements.filter(isElement).flatMap((element): Edit[] => {
      const writer = writerOf(element);
      const index = numberOf(file, element.property);
      const isLiteral = element.property.type === "Literal" && index !== undefined;
      const open = file.sourceCode.getTokenAfter(element.object, ({ value }) => value === "[") ?? element;
      const close = writer ? operatorToken(file, element).range[1] : element.range[1];
      const scale = isLiteral ? "" : ` * ${String(view.element.size)}`;
      return [
        insertAt(element.range[0], `${helper(`${writer ? "write" : "read"}${view.element.name}${order}`)}(`),
        replace(open, ", "),
        ...(isLiteral
          ? [replace(element.property, String(index * view.element.size))]
          : bracketed(file, element.property, precedenceOf("*"))),
        replace({ range: [element.range[1] - 1, close] }, `${scale}${writer ? "," : ")"}`),
        ...(writer ? [insertAt(writer.range[1], ")")] : []),
      ];
    });
}
