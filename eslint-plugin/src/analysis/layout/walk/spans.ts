// The methods of typed arrays and Buffers that take a stretch of bytes.

import { ownNumberOf } from "../../graph/plain";
import type { Value } from "../../graph/values";
import { isText } from "./built-ins";
import { cellOf, forgetMembers, store } from "./cells";
import { itemsOf } from "./lists";
import { getMember } from "./members";
import { isObject, thingOf, type View } from "./things";
import { constantIn, cut, offsetIn, sizeOf, stretchOf, touch, viewOf } from "./views";
import { type Invocation, isAbsent, type MethodCall, textIn, type Walk } from "./walk";

type SpanMethod = (walk: Walk, call: MethodCall, view: View) => Value | undefined;

export const SPAN_METHODS = new Map<string, SpanMethod>([
  ["subarray", part],
  ["slice", part],
  ["toString", readText],
  ["write", writeText],
  ["copy", copy],
  ["set", set],
  ["fill", fill],
]);

/** The offset and size in bytes between two indexes, either of which may count from the end. */
function between(walk: Walk, view: View, from?: Value, to?: Value): [Value, Value | undefined] {
  const inBytes = (index: Value) => {
    const bytes = walk.times(index, view.element?.size ?? 1);
    return (ownNumberOf(index) ?? 0) < 0 ? walk.plus(sizeOf(walk, view), bytes) : bytes;
  };
  const start = inBytes(offsetIn(walk, from));
  return [start, to && !isAbsent(to) ? walk.operate("-", inBytes(to), start) : undefined];
}

function part(walk: Walk, { args }: Invocation, view: View): Value {
  const [offset, size] = between(walk, view, args[0], args[1]);
  const { element, isLittle, isAssumed } = view;
  return cut(walk, view, offset, { size, element, isLittle, isAssumed });
}

function readText(walk: Walk, { args: [encoding, from, to] }: Invocation, view: View): Value | undefined {
  const isOfBytes = from !== undefined || Buffer.isEncoding(textIn(encoding) ?? "");
  if (view.isAssumed && !isOfBytes && !view.parent) return undefined;
  if (isOfBytes) view.isAssumed = false;
  const [offset, size] = between(walk, view, from, to);
  return textOver(walk, view, offset, size ?? walk.operate("-", sizeOf(walk, view), offset), textIn(encoding));
}

export function textOver(walk: Walk, view: View, offset: Value, extent: Value | undefined, encoding?: string): Value {
  return touch(walk, view, "read", offset, { form: "text", extent, encoding }).load ?? walk.unknown();
}

/** Where both the text and its encoding are constant. Either order of UTF-16 takes as many bytes. */
export function sizeOfText(walk: Walk, text: Value | undefined, given: Value | undefined): Value | undefined {
  const [characters, encoding = ""] = [textIn(text), isAbsent(given) ? "utf8" : textIn(given)?.replace(/be$/, "le")];
  if (characters === undefined || !Buffer.isEncoding(encoding)) return undefined;
  return walk.constant(Buffer.byteLength(characters, encoding));
}

/** `buffer.write(text[, offset[, length]][, encoding])`. */
function writeText(walk: Walk, { args: [written, ...others] }: Invocation, view: View): Value | undefined {
  const [offset, limit] = others.filter((each) => !isText(each));
  if (!written || [written, offset].some((each) => each && isObject(walk, each)) || (view.isAssumed && !offset))
    return undefined;
  const encoding = others.find(isText) ?? others[2];
  const whole = sizeOfText(walk, written, encoding);
  const size = whole && limit ? walk.operate("min", whole, limit) : (whole ?? walk.unknown());
  const extent = !whole && limit && ownNumberOf(limit) !== undefined ? limit : size;
  touch(walk, view, "write", offsetIn(walk, offset), { form: "text", extent, encoding: textIn(encoding), written });
  return size;
}

type Copy = Record<"offset" | "extent" | "written", Value>;

/** Notes both ends of a copy. New memory that starts with a copy is read as its source. */
export function transfer(walk: Walk, source: View | undefined, target: View, { offset, extent, written }: Copy): void {
  const memory = thingOf(walk, target.memory);
  if (memory.made) forgetMembers(walk, target.memory);
  const isFirst = memory.made && memory.version === undefined && constantIn(walk.plus(target.start, offset)) === 0;
  const isOther = source && source.memory !== target.memory && !walk.things.get(source.memory)?.isList;
  memory.copyOf = isFirst && isOther ? source : undefined;
  if (source && !source.cut)
    touch(walk, source, "read", walk.constant(0), { form: "bytes", extent: source.size, peer: target });
  touch(walk, target, "write", offset, { ...stretchOf(target, extent), peer: source, written });
}

/** `source.copy(target, targetStart, sourceStart, sourceEnd)`. */
function copy(walk: Walk, { receiver, args, argNodes }: MethodCall, source: View): Value | undefined {
  const [given, to, from, end] = args;
  const target = given && viewOf(walk, given, argNodes?.[0]);
  if (!target) return undefined;
  const [offset, stated] = between(walk, source, from, end);
  const size = stated ?? walk.operate("-", getMember(walk, receiver, "length"), offset);
  const window: View = { memory: source.memory, start: walk.plus(source.start, offset), size, parent: source };
  window.cut = touch(walk, source, "read", offset, { form: "bytes", extent: size, peer: target, made: window });
  walk.sources.set(target.memory, [window.cut.load ?? receiver]);
  transfer(walk, window, target, { offset: offsetIn(walk, to), extent: size, written: receiver });
  return size;
}

/** `target.set(source, offset)`. */
function set(walk: Walk, { args: [given, offset] }: Invocation, view: View): Value | undefined {
  if (!given || given.kind === "constant" || (view.isAssumed && !isObject(walk, given) && !offset)) return undefined;
  const each = view.element?.size ?? 1;
  const [start, size] = [walk.times(offsetIn(walk, offset), each), walk.times(getMember(walk, given, "length"), each)];
  const isList = walk.things.get(given)?.isList;
  const items = isList && each === 1 && walk.things.get(view.memory)?.made ? itemsOf(walk, given) : undefined;
  transfer(walk, isList ? undefined : viewOf(walk, given), view, { offset: start, extent: size, written: given });
  const first = constantIn(walk.plus(view.start, start));
  for (const [index, item] of items?.entries() ?? [])
    if (first !== undefined) store(walk, cellOf(walk, view.memory, String(first + index)), item);
  return walk.constant(undefined);
}

function fill(walk: Walk, { receiver, args: [written, from, to] }: MethodCall, view: View): Value {
  const [offset, size] = between(walk, view, from, to);
  const rest = size ?? (view.size && walk.operate("-", view.size, offset));
  touch(walk, view, "write", offset, { ...stretchOf(view, rest), written });
  return receiver;
}
