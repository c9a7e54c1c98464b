// The methods of typed arrays and Buffers that take a stretch of bytes.

import type { Value } from "../../graph/values";
import { isText } from "./built-ins";
import { cellOf, forgetMembers, store } from "./cells";
import { itemsOf } from "./lists";
import { getMember } from "./members";
import { isObject, thingOf, type View } from "./things";
import { constantIn, cut, offsetIn, sizeOf, stretchOf, touch, viewOf } from "./views";
import { type Invocation, isAbsent, numberIn, textIn, type Walk } from "./walk";

/** How many bytes a character of ASCII takes, in Node's encodings and the platform's. */
const CHARACTER_SIZES = new Map([
  ...["utf8", "utf-8", "ascii", "latin1", "binary"].map((name) => [name, 1] as const),
  ...["utf16le", "utf-16le", "utf-16be", "ucs2", "ucs-2"].map((name) => [name, 2] as const),
  ["hex", 0.5],
]);

type SpanMethod = (walk: Walk, call: Invocation & { receiver: Value }, view: View) => Value | undefined;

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
    return (numberIn(index) ?? 0) < 0 ? walk.plus(sizeOf(walk, view), bytes) : bytes;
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

/** Only for ASCII, whose size is plain in each encoding. */
export function sizeOfText(walk: Walk, text: Value | undefined, encoding: Value | undefined): Value | undefined {
  const [characters, each] = [
    textIn(text),
    CHARACTER_SIZES.get(isAbsent(encoding) ? "utf8" : (textIn(encoding) ?? "")),
  ];
  const isAscii = characters !== undefined && Array.from(characters).every((one) => one <= "\x7f");
  return isAscii && each !== undefined ? walk.constant(Math.floor(characters.length * each)) : undefined;
}

/** `buffer.write(text[, offset[, length]][, encoding])`. */
function writeText(walk: Walk, { args: [written, ...others] }: Invocation, view: View): Value | undefined {
  const [offset, limit] = others.filter((each) => !isText(each));
  if (!written || [written, offset].some((each) => each && isObject(walk, each)) || (view.isAssumed && !offset))
    return undefined;
  const encoding = others.find(isText) ?? others[2];
  const whole = sizeOfText(walk, written, encoding);
  const size = whole && limit ? walk.operate("min", whole, limit) : (whole ?? walk.unknown());
  const extent = !whole && limit && numberIn(limit) !== undefined ? limit : size;
  touch(walk, view, "write", offsetIn(walk, offset), { form: "text", extent, encoding: textIn(encoding), written });
  return size;
}

/** Notes both ends of a copy. New memory that starts with a copy is read as its source. */
export function transfer(
  walk: Walk,
  source: View | undefined,
  target: View,
  offset: Value,
  extent: Value,
  written: Value,
): void {
  const memory = thingOf(walk, target.memory);
  if (memory.made) forgetMembers(walk, target.memory);
  const isFirst = memory.made && memory.version === undefined && constantIn(walk.plus(target.start, offset)) === 0;
  memory.copyOf =
    isFirst && source && source.memory !== target.memory && !walk.things.get(source.memory)?.isList
      ? source
      : undefined;
  if (source && !source.cut)
    touch(walk, source, "read", walk.constant(0), { form: "bytes", extent: source.size, peer: target });
  touch(walk, target, "write", offset, { ...stretchOf(target, extent), peer: source, written });
}

/** `source.copy(target, targetStart, sourceStart, sourceEnd)`. */
function copy(
  walk: Walk,
  { receiver, args: [given, to, from, end], argNodes }: Invocation & { receiver: Value },
  source: View,
): Value | undefined {
  const target = given && viewOf(walk, given, argNodes?.[0]);
  if (!target) return undefined;
  const [offset, stated] = between(walk, source, from, end);
  const size = stated ?? walk.operate("-", getMember(walk, receiver, "length"), offset);
  const window: View = { memory: source.memory, start: walk.plus(source.start, offset), size, parent: source };
  window.cut = touch(walk, source, "read", offset, { form: "bytes", extent: size, peer: target, made: window });
  walk.sources.set(target.memory, [window.cut.load ?? receiver]);
  transfer(walk, window, target, offsetIn(walk, to), size, receiver);
  return size;
}

/** `target.set(source, offset)`. */
function set(walk: Walk, { args: [given, offset] }: Invocation, view: View): Value | undefined {
  if (!given || given.kind === "constant" || (view.isAssumed && !isObject(walk, given) && !offset)) return undefined;
  const each = view.element?.size ?? 1;
  const [start, size] = [walk.times(offsetIn(walk, offset), each), walk.times(getMember(walk, given, "length"), each)];
  const isList = walk.things.get(given)?.isList;
  const items = isList && each === 1 && walk.things.get(view.memory)?.made ? itemsOf(walk, given) : undefined;
  transfer(walk, isList ? undefined : viewOf(walk, given), view, start, size, given);
  const first = constantIn(walk.plus(view.start, start));
  if (first !== undefined)
    items?.forEach((item, index) => {
      store(walk, cellOf(walk, view.memory, String(first + index)), item);
    });
  return walk.constant(undefined);
}

function fill(
  walk: Walk,
  { receiver, args: [written, from, to] }: Invocation & { receiver: Value },
  view: View,
): Value {
  const [offset, size] = between(walk, view, from, to);
  const rest = size ?? (view.size && walk.operate("-", view.size, offset));
  touch(walk, view, "write", offset, { ...stretchOf(view, rest), written });
  return receiver;
}
