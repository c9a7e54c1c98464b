import type { Reinterpretation } from "../analysis/facts/memory/reinterpretations";
import { type Touch, touchesOf } from "../analysis/facts/memory/touches";
import type { View } from "../analysis/facts/memory/views";
import type { Analysis } from "../analysis/file";
import { storageOf, storageOfValue } from "../analysis/graph/kinds/storage";
import { mayBeOmitted } from "../analysis/graph/origins";
import { type Order, type Scalar, UINT8 } from "../analysis/knowledge/elements";
import { arrayHelperFor } from "../analysis/knowledge/platform/runtime-arrays";
import { isPure, memberOf, type Node, statementOf } from "../analysis/syntax/ast";
import { spellingOf } from "../analysis/syntax/text";
import { type Edit, hasComments, insertAt, replace, type Rewrite, surround } from "./edits";
import { styleOf } from "./file-style";
import { outerRange, textOf } from "./operands";
import { writeBackOf } from "./write-back";

/** From `new` to the opening parenthesis, where that holds no comment. */
export function headOf(file: Analysis, { call, isChosen }: View): { range: [number, number] } | undefined {
  const opening = file.sourceCode.getTokenAfter(call.typeArguments ?? call.callee, ({ value }) => value === "(");
  const range: [number, number] = [call.range[0], opening?.range[0] ?? call.range[1]];
  return opening && !isChosen && !hasComments(file, ...range) ? { range } : undefined;
}

/** `new Uint32Array(...)` as `asUint32ArrayLE(...)`, with the same arguments. */
export function asOrderedArray(file: Analysis, view: View, order: Order): Rewrite | undefined {
  const head = headOf(file, view);
  return head && ((helper) => [replace(head, helper(arrayHelperFor(view.element, order)))]);
}

/** `new Uint32Array(...)` as `newUint32ArrayLE(...)`, which is the constructor for anything but a buffer. */
export function asConstructedArray(file: Analysis, view: View): Rewrite | undefined {
  const head = headOf(file, view);
  return head && ((helper) => [replace(head, helper(`new${view.element.name}ArrayLE`))]);
}

/** A stated order for a view that is written, which is stored back once it is complete. */
export function withWriteBack(file: Analysis, view: View, order: Order): Rewrite | undefined {
  const rewrite = asOrderedArray(file, view, order);
  const writeBack = writeBackOf(file, view);
  if (!rewrite || !writeBack) return undefined;
  const { name, after } = writeBack;
  const operands = [textOf(file, view.source), offsetText(file, view), name].join(", ");
  return (helper) => [
    ...rewrite(helper),
    statementAfter(file, after, `${helper(`write${view.element.name}Array${order}`)}(${operands})`),
  ];
}

/** A constructor takes a missing offset for 0, and a writer refuses it. */
function offsetText(file: Analysis, { start, offset }: View): string {
  if (!start || !offset) return "0";
  return mayBeOmitted(start) ? `${textOf(file, offset)} || 0` : textOf(file, offset);
}

/** On a line of its own, below any comment that ends the line, unless more code shares that line. */
function statementAfter(file: Analysis, statement: Node, text: string): Edit {
  const { sourceCode } = file;
  const { newline, semicolon } = styleOf(file);
  const { start, end } = statement.loc;
  if (sourceCode.getTokenAfter(statement)?.loc.start.line === end.line)
    return insertAt(statement.range[1], `${sourceCode.getLastToken(statement)?.value === ";" ? "" : ";"} ${text};`);
  const line = sourceCode.lines[start.line - 1] ?? "";
  const indent = line.slice(0, line.length - line.trimStart().length);
  const last = sourceCode.getCommentsAfter(statement).findLast(({ loc }) => loc.start.line === end.line) ?? statement;
  return insertAt(last.range[1], `${newline}${indent}${text}${semicolon}`);
}

/** The `x` of a source written out as `x.buffer`. Only there can a fix put something in place of `x`. */
export function spelledHolder(source: Node): Node | undefined {
  const isPlain = source.type === "MemberExpression" && !source.optional;
  return isPlain && memberOf(source)?.name === "buffer" ? source.object : undefined;
}

/** The `x` of a view made as `(x.buffer)` on a whole array, or as `(x.buffer, x.byteOffset, <all of x>)`. */
function arrayCoveredBy(file: Analysis, { source, offset, length, element }: View): Node | undefined {
  const array = spelledHolder(source);
  if (!array) return undefined;
  const storage = storageOf(file, array);
  if (!offset) return storage.span === "whole" ? array : undefined;
  const name = spellingOf(file, array);
  const ratio = (storage.element?.size ?? 0) / element.size;
  const allOfIt = [
    element.size === 1 ? `${name}.byteLength` : `${name}.byteLength/${element.size}`,
    `${name}.length*${ratio}`,
  ];
  const isAll =
    length && spellingOf(file, offset) === `${name}.byteOffset` && allOfIt.includes(spellingOf(file, length));
  return isAll && isPure(array) ? array : undefined;
}

/** Gives a view a stated byte order. It is then a copy on a host of the other order. */
export function withStatedOrder(file: Analysis, { view, held }: Reinterpretation, order: Order): Rewrite | undefined {
  if (!held) return asOrderedArray(file, view, order);
  const array = arrayCoveredBy(file, view);
  return array ? overBytesOf(file, view, array, order) : overBytesOfBuffer(file, view, order);
}

/**
 * A DataView or Buffer over part of a wide array can only be rebuilt from a copy. That does for a Buffer that is used
 * up in the same statement.
 */
export function staysShared({ view, held, holder }: Reinterpretation): boolean {
  if (!held || view.name === "Uint8Array" || view.element.size > 1) return true;
  if (holder && storageOfValue(holder).span === "whole") return true;
  const { list, escapes } = touchesOf(view.made);
  const isAtOnce = ({ use }: Touch): boolean => statementOf(use.node) === statementOf(view.call);
  return view.name !== "DataView" && !escapes && list.every(isAtOnce);
}

/** Lays a view over the bytes of a wide array, taken in a stated order. */
export function overBytesOf(file: Analysis, view: View, array: Node, order: Order): Rewrite | undefined {
  const { call, name, element } = view;
  if (hasComments(file, ...call.range)) return undefined;
  const isWhole = storageOf(file, array).span === "whole";
  return (helper) => {
    const bytes = `${helper(`asBytes${order}`)}(${textOf(file, array)})`;
    if (name === "Uint8Array") return [replace(call, bytes)];
    if (element.size > 1) return [replace(call, `${helper(arrayHelperFor(element, order))}(${bytes})`)];
    const argument = isWhole ? `${bytes}.buffer` : name === "DataView" ? `${bytes}.slice().buffer` : bytes;
    return [replace(call, `${makerOf(file, view)}(${argument})`)];
  };
}

function makerOf(file: Analysis, { call, name }: View): string {
  if (call.type === "CallExpression") return textOf(file, call.callee);
  return name === "Buffer" ? "Buffer.from" : `new ${textOf(file, call.callee)}`;
}

/** For a view of part of a whole array: `f32.buffer` becomes `asBytesLE(f32).buffer`, and the offsets still hold. */
function overBytesOfBuffer(file: Analysis, view: View, order: Order): Rewrite | undefined {
  const array = spelledHolder(view.source);
  const head = headOf(file, view);
  if (!array || !head || storageOf(file, array).span !== "whole") return undefined;
  return (helper) => [
    ...(view.element.size > 1 ? [replace(head, helper(arrayHelperFor(view.element, order)))] : []),
    ...surround({ range: outerRange(file, array) }, `${helper(`asBytes${order}`)}(`, ")"),
  ];
}

/** A wide array as its bytes. */
export function asBytes(file: Analysis, array: Node, order: Order): Rewrite {
  return (helper) =>
    surround(
      array.type === "SequenceExpression" ? { range: outerRange(file, array) } : array,
      `${helper(`asBytes${order}`)}(`,
      ")",
    );
}

/** `new Uint8Array(x)` as `Uint8Array.from(x)`, which does the same and says so. */
export function asConversion(file: Analysis, view: View): Rewrite | undefined {
  if (view.name === "Buffer") return asConverted(file, view.source);
  const head = isSameKindOfNumber(file, view.source, view.element) ? headOf(file, view) : undefined;
  return head && (() => [replace(head, `${textOf(file, view.call.callee)}.from`)]);
}

export function asConverted(file: Analysis, array: Node): Rewrite | undefined {
  return isSameKindOfNumber(file, array, UINT8) ? () => surround(array, "Uint8Array.from(", ")") : undefined;
}

/** Bigints and numbers do not convert to each other. */
function isSameKindOfNumber(file: Analysis, array: Node, { isBigInt }: Scalar): boolean {
  return (storageOf(file, array).element?.isBigInt ?? false) === isBigInt;
}
