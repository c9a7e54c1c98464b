import { isDefined } from "../analysis/collections";
import type { Analysis } from "../analysis/file";
import type { DroppedOffset } from "../analysis/hazards/dropped-offset";
import { wideViewsBeside } from "../analysis/memory/order-neutral";
import { isElement } from "../analysis/memory/places";
import type { Reinterpretation } from "../analysis/memory/reinterpretations";
import { type ViewCall, viewCallOf } from "../analysis/memory/views";
import type { Order } from "../analysis/storage/elements";
import { storageOf } from "../analysis/storage/storage";
import {
  isPure,
  memberOf,
  nameOf,
  type Node,
  statementOf,
  unwrap,
  withWrappers,
  writerOf,
} from "../analysis/syntax/ast";
import { spellingOf } from "../analysis/syntax/nodes";
import { viewUseOf } from "../analysis/use/view-use";
import { numberOf } from "../analysis/values/constants";
import {
  bracketed,
  type Edit,
  endOfArguments,
  hasComments,
  insertAt,
  operatorToken,
  outerRange,
  precedenceOf,
  PRIMARY,
  replace,
  type Rewrite,
  surround,
  textOf,
} from "./edits";

export function arrayHelperFor({ element }: ViewCall, order: Order): string {
  return element.size === 1 ? `asBytes${order}` : `as${element.name}Array${order}`;
}

/** From `new` to the opening parenthesis, where that holds no comment. */
function headOf(file: Analysis, { call }: ViewCall): { range: [number, number] } | undefined {
  const opening = file.sourceCode.getTokenAfter(call.typeArguments ?? call.callee, ({ value }) => value === "(");
  const range: [number, number] = [call.range[0], opening?.range[0] ?? call.range[1]];
  return opening && !hasComments(file, ...range) ? { range } : undefined;
}

/** `new Uint32Array(...)` as `asUint32ArrayLE(...)`, with the same arguments. */
export function asOrderedArray(file: Analysis, view: ViewCall, order: Order): Rewrite | undefined {
  const head = headOf(file, view);
  return head && ((helper) => [replace(head, helper(arrayHelperFor(view, order)))]);
}

/** The `x` of a source written out as `x.buffer`. Only there can a fix put something in place of `x`. */
function spelledHolder(source: Node): Node | undefined {
  return source.type === "MemberExpression" && !source.optional && memberOf(source)?.name === "buffer"
    ? source.object
    : undefined;
}

/** The `x` of a view made as `(x.buffer)` on a whole array, or as `(x.buffer, x.byteOffset, <all of x>)`. */
function arrayCoveredBy(file: Analysis, { source, offset, length, element }: ViewCall): Node | undefined {
  const array = spelledHolder(source);
  if (!array) return undefined;
  if (!offset) return storageOf(file, array).span === "whole" ? array : undefined;
  const name = spellingOf(file, array);
  const allBytes = element.size === 1 ? `${name}.byteLength` : `${name}.byteLength/${String(element.size)}`;
  const isAll =
    length !== undefined && spellingOf(file, offset) === `${name}.byteOffset` && spellingOf(file, length) === allBytes;
  return isAll && isPure(array) ? array : undefined;
}

/** Gives a view a stated byte order. */
export function withStatedOrder(file: Analysis, { view, held }: Reinterpretation, order: Order): Rewrite | undefined {
  if (!held) return asOrderedArray(file, view, order);
  const array = arrayCoveredBy(file, view);
  return array ? overBytesOf(file, view, array, order) : overBytesOfBuffer(file, view, order);
}

/**
 * A DataView or Buffer over part of a wide array can only be rebuilt from a copy. That does for a Buffer that is used
 * up in the same statement.
 */
export function staysShared(file: Analysis, { view, held, holder }: Reinterpretation): boolean {
  if (
    !held ||
    view.name === "Uint8Array" ||
    view.element.size > 1 ||
    (holder && storageOf(file, holder).span === "whole")
  )
    return true;
  const { touches, escapes } = viewUseOf(file, view.call);
  return (
    view.name !== "DataView" && !escapes && touches.every(({ node }) => statementOf(node) === statementOf(view.call))
  );
}

/** Lays a view over the bytes of a wide array, taken in a stated order. */
export function overBytesOf(file: Analysis, view: ViewCall, array: Node, order: Order): Rewrite | undefined {
  const { call, name, element } = view;
  if (hasComments(file, ...call.range)) return undefined;
  const isWhole = storageOf(file, array).span === "whole";
  return (helper) => {
    const bytes = `${helper(`asBytes${order}`)}(${textOf(file, array)})`;
    if (name === "Uint8Array") return [replace(call, bytes)];
    if (element.size > 1) return [replace(call, `${helper(arrayHelperFor(view, order))}(${bytes})`)];
    const maker = name === "Buffer" ? textOf(file, call.callee) : `new ${textOf(file, call.callee)}`;
    const argument = isWhole ? `${bytes}.buffer` : name === "DataView" ? `${bytes}.slice().buffer` : bytes;
    return [
      replace(call, `${name === "Buffer" && call.type === "NewExpression" ? "Buffer.from" : maker}(${argument})`),
    ];
  };
}

/** For a view of part of a whole array: `f32.buffer` becomes `asBytesLE(f32).buffer`, and the offsets still hold. */
function overBytesOfBuffer(file: Analysis, view: ViewCall, order: Order): Rewrite | undefined {
  const array = spelledHolder(view.source);
  const head = headOf(file, view);
  if (!array || !head || storageOf(file, array).span !== "whole") return undefined;
  return (helper) => [
    ...(view.element.size > 1 ? [replace(head, helper(arrayHelperFor(view, order)))] : []),
    ...surround({ range: outerRange(file, array) }, `${helper(`asBytes${order}`)}(`, ")"),
  ];
}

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

/** Adds `x.byteOffset`, and the length of `x` where none is given. */
export function withByteOffset(
  file: Analysis,
  { call, view, source, holder, offset, length, misspelt, storage }: DroppedOffset,
): Rewrite | undefined {
  const isDirect = memberOf(source)?.object === holder;
  if (!isPure(holder) || (!isDirect && holder.type !== "Identifier")) return undefined;
  // After `x = x.buffer`, the name no longer stands for the view.
  if (!isDirect && source.type === "Identifier" && source.name === nameOf(holder)) return undefined;
  const name = textOf(file, withWrappers(holder), PRIMARY);
  const start = `${name}.byteOffset`;
  if (misspelt) return () => [replace(misspelt, start)];
  const isZero = (node: Node): boolean => unwrap(node).type === "Literal" && numberOf(file, node) === 0;
  const moved = (position: Node): Edit[] =>
    isZero(position)
      ? [replace(position, start)]
      : [insertAt(position.range[0], `${start} + `), ...bracketed(file, position, precedenceOf("*"))];
  const append = (text: string): Edit =>
    insertAt(endOfArguments(file, call), call.arguments.length > 0 ? `, ${text}` : text);

  if (!view) {
    if ([offset, length].some((position) => position && (numberOf(file, position) ?? 0) < 0)) return undefined;
    const end = `${start} + ${name}.byteLength`;
    if (!offset) return () => [insertAt(call.range[1] - 1, `${start}, ${end}`)];
    return () => [...moved(offset), ...(length ? moved(length) : [append(end)])];
  }
  if (offset && length) return () => moved(offset);
  if (offset && !isPure(offset)) return undefined;
  const { size } = view.element;
  const skipped = offset && !isZero(offset) ? ` - ${textOf(file, offset, precedenceOf("*"))}` : "";
  const bytes = `${name}.byteLength${skipped}`;
  const count =
    size === 1
      ? bytes
      : !skipped && storage.element?.size === size
        ? `${name}.length`
        : `${skipped ? `(${bytes})` : bytes} / ${String(size)}`;
  return () => (offset ? [...moved(offset), append(count)] : [append(`${start}, ${count}`)]);
}

/** `new Float32Array(x.buffer, ...)` as `asFloat32ArrayLE(x, ...)`, which counts from the start of `x` at any alignment. */
export function overHolder(file: Analysis, { view, source, holder, misspelt }: DroppedOffset): Rewrite | undefined {
  const head = view && headOf(file, view);
  if (
    !view ||
    !head ||
    misspelt ||
    view.element.size === 1 ||
    source.type !== "MemberExpression" ||
    source.object !== holder ||
    source.optional
  )
    return undefined;
  const property = { range: [outerRange(file, holder)[1], source.range[1]] as const };
  if (hasComments(file, ...property.range)) return undefined;
  return (helper) => [
    ...(view.isHelper ? [] : [replace(head, helper(arrayHelperFor(view, "LE")))]),
    replace(property, ""),
  ];
}

/** Makes a constructor that was given a view share its bytes, as its offset and length suggest was meant. */
export function overSameBytes(file: Analysis, { source, offset }: ViewCall): Rewrite | undefined {
  if (!offset || !isPure(source)) return undefined;
  const name = textOf(file, source, PRIMARY);
  return () => [
    replace(source, `${name}.buffer`),
    insertAt(offset.range[0], `${name}.byteOffset + `),
    ...bracketed(file, offset, precedenceOf("*")),
  ];
}

/** `new Uint8Array(x)` as `Uint8Array.from(x)`, which does the same and says so. */
export function asConversion(file: Analysis, view: ViewCall): Rewrite | undefined {
  const head = headOf(file, view);
  if (view.name === "Buffer") return () => surround(view.source, "Uint8Array.from(", ")");
  return head && (() => [replace(head, `${textOf(file, view.call.callee)}.from`)]);
}
