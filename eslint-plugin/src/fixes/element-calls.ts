import type { TSESTree } from "@typescript-eslint/utils";
import { isDefined } from "../analysis/collections";
import { memoryOf } from "../analysis/facts/identity";
import { isMadeByLength } from "../analysis/facts/memory/extents";
import type { Reinterpretation } from "../analysis/facts/memory/reinterpretations";
import { touchesOf } from "../analysis/facts/memory/touches";
import { allocationOf, type View, viewOf, viewsSharing } from "../analysis/facts/memory/views";
import type { Analysis } from "../analysis/file";
import { valueOf } from "../analysis/graph/bodies";
import { numberOf } from "../analysis/graph/plain";
import type { Access } from "../analysis/graph/values";
import type { Order, Scalar } from "../analysis/knowledge/elements";
import { dataViewMethodFor } from "../analysis/knowledge/platform/accessors";
import { DATA_VIEW_MEMBERS } from "../analysis/knowledge/platform/types";
import { slotOf } from "../analysis/program/fields";
import { isElement, isPure, memberOn, nameOf, type Node, writerOf } from "../analysis/syntax/ast";
import { operationOf, storesAsIs } from "../analysis/syntax/operations";
import { type Edit, hasComments, insertAt, replace, type Rewrite } from "./edits";
import { bracketed, operatorToken, outerRange, precedenceOf, PRIMARY, textOf } from "./operands";
import { headOf } from "./views";

/** How to spell the call that takes the place of an element: what goes before the array, after it, and last. */
type Spelling = (direction: "read" | "write") => [before: string, after: string, last: string];

/** Turns each `view[i] = x` and `view[i]` into a call with a stated order. The views then only mark out the bytes. */
export function elementsAsCalls(file: Analysis, { view, held }: Reinterpretation, order: Order): Rewrite | undefined {
  const views = (held ? wideViewsBeside(view) : [view]).map((wide) => ({
    wide,
    elements: elementsOf(file, wide),
  }));
  if (views.length === 0 || views.some(({ elements }) => !elements)) return undefined;
  return (helper) =>
    views.flatMap(({ wide: { element }, elements = [] }) =>
      elements.flatMap((each) =>
        asCall(file, each, element, (direction) => [`${helper(`${direction}${element.name}${order}`)}(`, ", ", ")"]),
      ),
    );
}

/** All the wide views of memory that the file allocates empty. */
function wideViewsBeside(view: View): View[] {
  const allocation = allocationOf(view.memory);
  const views = isMadeByLength(allocation) ? [viewOf(allocation), ...viewsSharing(view)] : [];
  return [...new Set(views)].filter(isDefined).filter(({ element }) => element.size > 1);
}

/**
 * Turns a view into a DataView, and its elements into calls of that. It works at any offset, is about as fast, and
 * needs no import. `operands` gives the DataView's offset and length, where those of the view will not do.
 */
export function asDataView(file: Analysis, view: View, order: Order, operands?: Edit[]): Rewrite | undefined {
  const { call, element, length } = view;
  const head = headOf(file, view);
  const elements = elementsOf(file, view);
  const uses = usesOfItsOwn(file, call);
  if (!head || !elements || !uses || element.name === "Float16") return undefined;
  const lengths = uses.filter((use) => nameOf(use) === "length");
  const isKept = (use: Node): boolean => isElement(use) || DATA_VIEW_MEMBERS.has(nameOf(use) ?? "");
  if (!uses.every((use) => isKept(use) || lengths.includes(use))) return undefined;
  const spell: Spelling = (direction) => [
    "",
    `.${dataViewMethodFor({ direction, scalar: element })}(`,
    `, ${String(order === "LE")})`,
  ];
  return () => [
    replace(head, "new DataView"),
    ...(operands ?? []),
    ...(length ? scaled(file, length, element.size) : []),
    ...elements.flatMap((each) => asCall(file, each, element, spell)),
    ...lengths.flatMap((each) => [
      insertAt(each.range[0], "Math.floor("),
      replace(each.property, `byteLength / ${element.size})`),
    ]),
  ];
}

/** The members taken from a view, if it is used in no other way than at once or through one untyped variable. */
function usesOfItsOwn(file: Analysis, call: Node): TSESTree.MemberExpression[] | undefined {
  const holder = call.parent;
  const isPlain = holder?.type === "VariableDeclarator" && holder.id.type === "Identifier" && !holder.id.typeAnnotation;
  const slot = isPlain ? slotOf(file, holder.id) : undefined;
  const reads = slot?.writes.length === 1 && !slot.isExposed ? slot.reads : [call];
  const members = reads.map((read) => (read.parent?.type === "MemberExpression" ? memberOn(read) : undefined));
  return members.every(isDefined) ? members : undefined;
}

/** Every element of a view that is read or written, if each can become a call and nothing else needs its words. */
function elementsOf(file: Analysis, view: View): TSESTree.MemberExpression[] | undefined {
  const { list, isPartial, escapes } = touchesOf(view.made);
  const uses = list.filter(({ kind }) => kind !== "buffer" && kind !== "viewed");
  const elements = uses
    .map(({ element }) =>
      element?.api === "element" && isOnlyOf(element, view) ? memberOn(element.target) : undefined,
    )
    .filter(isDefined)
    .filter((element) => canBeCall(file, element));
  const isComplete = !isPartial && !escapes && elements.length === uses.length;
  return isComplete && elements.length > 0 && view.element.size > 1 && !view.isChosen
    ? [...new Set(elements)]
    : undefined;
}

/** A helper that is also given other arrays must go on working for those. */
function isOnlyOf({ storage, memory }: Access, { element, made }: View): boolean {
  return storage.basis === "proof" && storage.element?.name === element.name && memoryOf(memory) === memoryOf(made);
}

function canBeCall(file: Analysis, element: TSESTree.MemberExpression): boolean {
  if (element.optional) return false;
  const writer = writerOf(element);
  if (!writer) return !hasComments(file, element.object.range[1], element.range[1]);
  if (!isStatement(writer)) return false;
  if (writer.type === "UpdateExpression") return writer.argument === element && isRepeatable(file, writer, element);
  if (writer.type !== "AssignmentExpression" || writer.left !== element) return false;
  if (hasComments(file, element.object.range[1], operatorToken(file, element).range[1])) return false;
  return writer.operator === "=" || (!storesAsIs(writer.operator) && isRepeatable(file, element, element));
}

/** Whether nothing takes the value of an assignment. */
function isStatement({ parent }: Node): boolean {
  return parent?.type === "ExpressionStatement" || (parent?.type === "SequenceExpression" && isStatement(parent));
}

/** An element that is read and then stored is spelt twice. */
function isRepeatable(file: Analysis, whole: Node, element: TSESTree.MemberExpression): boolean {
  const hasElementInIndex = file.sourceCode.getTokens(element.property).some(({ value }) => value === "[");
  return isPure(element) && !hasElementInIndex && !hasComments(file, ...whole.range);
}

/** A count of elements as one of bytes. */
function scaled(file: Analysis, count: Node, size: number): Edit[] {
  const constant = count.type === "Literal" ? numberOf(valueOf(file, count)) : undefined;
  if (constant !== undefined) return [replace(count, String(constant * size))];
  return [...bracketed(file, count, precedenceOf("*")), insertAt(outerRange(file, count)[1], ` * ${size}`)];
}

function asCall(file: Analysis, element: TSESTree.MemberExpression, type: Scalar, spell: Spelling): Edit[] {
  const writer = writerOf(element);
  const [before, after, last] = spell(writer ? "write" : "read");
  const open = file.sourceCode.getTokenAfter(element.object, ({ value }) => value === "[") ?? element;
  const head = [insertAt(element.range[0], before), replace(open, after), ...scaled(file, element.property, type.size)];
  const bracket = element.range[1] - 1;
  if (!writer) return [...head, replace({ range: [bracket, bracket + 1] }, last)];

  const current = (): string => {
    const [readBefore, readAfter, readLast] = spell("read");
    const offset = `${textOf(file, element.property, precedenceOf("*"))} * ${type.size}`;
    return `${readBefore}${textOf(file, element.object, PRIMARY)}${readAfter}${offset}${readLast}`;
  };
  if (writer.type === "UpdateExpression") {
    const value = `${current()} ${writer.operator.charAt(0)} ${type.isBigInt ? "1n" : "1"}`;
    const prefix = replace({ range: [writer.range[0], element.range[0]] }, "");
    return [prefix, ...head, replace({ range: [bracket, writer.range[1]] }, `, ${value}${last}`)];
  }
  const operation = operationOf(writer);
  const operator = { range: [bracket, operatorToken(file, element).range[1]] as const };
  return [
    ...head,
    replace(operator, operation ? `, ${current()} ${operation.operator}` : ","),
    ...(operation ? bracketed(file, operation.right, precedenceOf("**")) : []),
    insertAt(writer.range[1], last),
  ];
}
