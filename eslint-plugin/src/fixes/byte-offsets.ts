import { consumerOfArgument } from "../analysis/facts/memory/consumers";
import type { View } from "../analysis/facts/memory/views";
import type { Analysis } from "../analysis/file";
import { valueOf } from "../analysis/graph/bodies";
import { operationOf } from "../analysis/graph/match";
import { mayBeOmitted } from "../analysis/graph/origins";
import { numberOf } from "../analysis/graph/plain";
import type { Value } from "../analysis/graph/values";
import type { DroppedOffset } from "../analysis/hazards/dropped-offset";
import type { EscapedBuffer } from "../analysis/hazards/escaped-buffer";
import type { MiscountedView } from "../analysis/hazards/miscounted-view";
import { arrayHelperFor } from "../analysis/knowledge/platform/runtime-arrays";
import { slotOf } from "../analysis/program/fields";
import { variableNamed } from "../analysis/program/scopes";
import { isByteArray } from "../analysis/program/types/storage";
import { type Call, isPure, memberOf, type Node, unwrap, withWrappers } from "../analysis/syntax/ast";
import { nodeIndex } from "../analysis/syntax/node-index";
import { type Edit, endOfArguments, hasComments, insertAt, replace, type Rewrite, surround } from "./edits";
import { bracketed, outerRange, precedenceOf, PRIMARY, textOf } from "./operands";
import { headOf, spelledHolder } from "./views";

/** The text by which a fix can name the view again, where the cut is made. */
function nameOfHolder(file: Analysis, { source, read: { objectNode: holder } }: DroppedOffset): string | undefined {
  const isDirect = memberOf(source)?.object === holder;
  if (!isPure(holder) || (unwrap(source) !== source && source.type === "ChainExpression")) return undefined;
  return isDirect || isStillNamed(file, holder, source) ? textOf(file, withWrappers(holder), PRIMARY) : undefined;
}

/** Whether a variable that held the view when its buffer was taken is in scope at a later place, and unchanged. */
function isStillNamed(file: Analysis, holder: Node, later: Node): boolean {
  if (holder.type !== "Identifier") return false;
  const isInScope = variableNamed(file, holder.name, later) === variableNamed(file, holder.name, holder);
  return isInScope && !slotOf(file, holder)?.writes.some(({ time }) => time >= holder.range[0]);
}

function isZero(file: Analysis, node: Node): boolean {
  return unwrap(node).type === "Literal" && numberOf(valueOf(file, node)) === 0;
}

/** Makes a position count from `start`. */
function moved(file: Analysis, position: Node, start: string): Edit[] {
  if (isZero(file, position)) return [replace(position, start)];
  if (mayBeOmitted(valueOf(file, position))) return surround(position, `${start} + (`, " || 0)");
  return [insertAt(outerRange(file, position)[0], `${start} + `), ...bracketed(file, position, precedenceOf("*"))];
}

function appended(file: Analysis, call: Call, text: string): Edit {
  return insertAt(endOfArguments(file, call), call.arguments.length > 0 ? `, ${text}` : text);
}

/** Adds `x.byteOffset`, and the length of `x` where none is given. */
export function withByteOffset(file: Analysis, dropped: DroppedOffset): Rewrite | undefined {
  const edits = dropped.view
    ? operandsOfView(file, dropped, dropped.view.element.size)
    : operandsOfSlice(file, dropped);
  return edits && (() => edits);
}

/** The edits that give a view of elements of some size its offset and length. */
export function operandsOfView(file: Analysis, dropped: DroppedOffset, size: number): Edit[] | undefined {
  const { kind, call, view, offset, length, storage } = dropped;
  const name = nameOfHolder(file, dropped);
  if (name === undefined) return undefined;
  const start = `${name}.byteOffset`;
  if (offset && kind === "misspelt") return [replace(unwrap(offset), start)];
  if (offset && length) return moved(file, offset, start);
  if (view?.isChosen === true || (offset && !isPure(offset))) return undefined;

  const skipped = offset && !isZero(file, offset) ? offset : undefined;
  const skippedText =
    skipped &&
    (mayBeOmitted(valueOf(file, skipped))
      ? `(${textOf(file, skipped)} || 0)`
      : textOf(file, skipped, precedenceOf("*")));
  const bytes = skippedText ? `${name}.byteLength - ${skippedText}` : `${name}.byteLength`;
  let count = size === 1 ? bytes : `${skipped ? `(${bytes})` : bytes} / ${size}`;
  if (size > 1 && !skipped && storage.element?.size === size) count = `${name}.length`;
  return offset
    ? [...moved(file, offset, start), appended(file, call, count)]
    : [appended(file, call, `${start}, ${count}`)];
}

function operandsOfSlice(file: Analysis, dropped: DroppedOffset): Edit[] | undefined {
  const { kind, call, source, offset, length: end } = dropped;
  const name = nameOfHolder(file, dropped);
  if (name === undefined) return undefined;
  const start = `${name}.byteOffset`;
  if (offset && kind === "misspelt") return [replace(unwrap(offset), start)];
  if (end && kind === "lengthAsEnd") return [replace(end, `${start} + ${name}.byteLength`)];
  if (!hasPlainBounds(dropped)) {
    // An array's `slice` takes missing and negative positions as the buffer's does.
    const window = surround({ range: outerRange(file, source) }, "new Uint8Array(", `, ${start}, ${name}.byteLength)`);
    return [...window, insertAt(call.range[1], ".buffer")];
  }
  const last = `${start} + ${name}.byteLength`;
  if (!offset) return [appended(file, call, `${start}, ${last}`)];
  return [...moved(file, offset, start), ...(end ? moved(file, end, start) : [appended(file, call, last)])];
}

/** Whether the positions of a slice are surely there, and count from the start. */
function hasPlainBounds({ start, count: end }: DroppedOffset): boolean {
  const isPosition = (value: Value | undefined): boolean => !value || (numberOf(value) ?? -1) >= 0;
  const isStartPlusSize = start && operationOf(end, "+") && numberOf(start) === undefined;
  return Boolean(isStartPlusSize) || (isPosition(start) && isPosition(end));
}

/** `new Float32Array(x.buffer, ...)` as `asFloat32ArrayLE(x, ...)`, which counts from the start of `x` at any alignment. */
export function overHolder(file: Analysis, { kind, view, source, read }: DroppedOffset): Rewrite | undefined {
  const holder = read.objectNode;
  const head = view && headOf(file, view);
  if (!view || !head || kind === "misspelt" || view.element.size === 1 || spelledHolder(source) !== holder)
    return undefined;
  const property = { range: [outerRange(file, holder)[1], source.range[1]] as const };
  if (hasComments(file, ...property.range)) return undefined;
  return (helper) => [
    ...(view.isHelper ? [] : [replace(head, helper(arrayHelperFor(view.element, "LE")))]),
    replace(property, ""),
  ];
}

/** `x.buffer` as a copy of just the bytes of `x`. */
export function ownBytesOf(file: Analysis, { node, read, storage }: EscapedBuffer): Rewrite | undefined {
  const holder = read.objectNode;
  if (spelledHolder(node) !== holder || node.parent?.type === "ChainExpression") return undefined;
  if (isPure(holder)) {
    const name = textOf(file, holder, PRIMARY);
    return () => [insertAt(node.range[1], `.slice(${name}.byteOffset, ${name}.byteOffset + ${name}.byteLength)`)];
  }
  const type = isByteArray(storage) ? "Uint8" : storage.element?.name;
  return type === undefined ? undefined : () => surround({ range: outerRange(file, holder) }, `new ${type}Array(`, ")");
}

/** `x.buffer` as `x`, for an API that takes a view as well. */
export function viewItself(file: Analysis, { node, read, taker: { call } }: EscapedBuffer): Rewrite | undefined {
  const holder = read.objectNode;
  const argument = node.parent?.type === "ArrayExpression" ? node.parent : node;
  const consumer =
    call && argument.parent === call.node ? consumerOfArgument(call, valueOf(file, argument)) : undefined;
  const property = { range: [outerRange(file, holder)[1], node.range[1]] as const };
  // A method that only has a platform method's name may be declared to take nothing but an ArrayBuffer.
  const takesView = consumer?.basis === "proof" || (consumer !== undefined && !nodeIndex(file).hasTypes);
  if (!takesView || consumer.sees === "message" || spelledHolder(node) !== holder) return undefined;
  return hasComments(file, ...property.range) ? undefined : () => [replace(property, "")];
}

/** Converts a view's length to the unit of its elements. */
export function inOwnUnit(file: Analysis, { node, ratio }: MiscountedView): Rewrite {
  const member = unwrap(node);
  if (ratio > 1 && member.type === "MemberExpression" && !member.computed)
    return () => [replace(member.property, "byteLength")];
  const factor = ratio > 1 ? ` * ${ratio}` : ` / ${1 / ratio}`;
  return () => [...bracketed(file, node, precedenceOf("*")), insertAt(outerRange(file, node)[1], factor)];
}

/** Makes a constructor that was given a view share its bytes, as its offset and length suggest was meant. */
export function overSameBytes(file: Analysis, { source, offset }: View): Rewrite | undefined {
  if (!offset || !isPure(source)) return undefined;
  const name = textOf(file, source, PRIMARY);
  const isOwnOffset = memberOf(offset)?.name === "byteOffset";
  return () => [replace(source, `${name}.buffer`), ...(isOwnOffset ? [] : moved(file, offset, `${name}.byteOffset`))];
}
