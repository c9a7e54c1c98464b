import type { Analysis } from "../analysis/file";
import type { Reinterpretation } from "../analysis/uses/memory/reinterpretations";
import type { ViewCall } from "../analysis/values/memory/views";
import type { Order } from "../analysis/knowledge/elements";
import { storageOf } from "../analysis/values/kinds/storage";
import { isPure, memberOf, type Node, statementOf } from "../analysis/syntax/ast";
import { spellingOf } from "../analysis/syntax/text";
import { viewUseOf } from "../analysis/uses/memory/view-use";
import { hasComments, replace, type Rewrite, surround } from "./edits";
import { outerRange, textOf } from "./operands";

export function arrayHelperFor({ element }: ViewCall, order: Order): string {
  return element.size === 1 ? `asBytes${order}` : `as${element.name}Array${order}`;
}

/** From `new` to the opening parenthesis, where that holds no comment. */
export function headOf(file: Analysis, { call }: ViewCall): { range: [number, number] } | undefined {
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

/** `new Uint8Array(x)` as `Uint8Array.from(x)`, which does the same and says so. */
export function asConversion(file: Analysis, view: ViewCall): Rewrite | undefined {
  const head = headOf(file, view);
  if (view.name === "Buffer") return () => surround(view.source, "Uint8Array.from(", ")");
  return head && (() => [replace(head, `${textOf(file, view.call.callee)}.from`)]);
}
