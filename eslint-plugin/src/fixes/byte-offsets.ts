import type { Analysis } from "../analysis/file";
import type { DroppedOffset } from "../analysis/hazards/dropped-offset";
import type { ViewCall } from "../analysis/values/memory/views";
import { isPure, memberOf, nameOf, type Node, unwrap, withWrappers } from "../analysis/syntax/ast";
import { numberOf } from "../analysis/values/numbers/constants";
import { type Edit, endOfArguments, hasComments, insertAt, replace, type Rewrite } from "./edits";
import { bracketed, outerRange, precedenceOf, PRIMARY, textOf } from "./operands";
import { arrayHelperFor, headOf } from "./views";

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
