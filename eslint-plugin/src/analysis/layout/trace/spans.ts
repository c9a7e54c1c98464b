import { methodOf, type Node } from "../../syntax/ast";
import type { Direction } from "../data/records";
import { bytesOf, sizeOf, viewOf } from "./bytes";
import { argumentNode, type Invocation } from "./calls";
import type { AccessDetails } from "./events";
import { getMember } from "./members";
import { offsetIn } from "./number-methods";
import { type Run, valueRead } from "./run";
import { constant, isAbsent, minus, numberIn, plus, termOf, textIn, times, UNDEFINED, unknown, ZERO } from "./terms";
import { type Bytes, type Term, type Value } from "./values";

/** How many bytes a character of ASCII takes, in Node's encodings and the platform's. */
const CHARACTER_SIZES: Record<string, number | undefined> = {
  ...Object.fromEntries(["utf8", "utf-8", "ascii", "latin1", "binary"].map((name) => [name, 1])),
  ...Object.fromEntries(["utf16le", "utf-16le", "utf-16be", "ucs2", "ucs-2"].map((name) => [name, 2])),
  hex: 0.5,
};

type SpanMethod = (run: Run, call: Invocation, view: Bytes) => Value | undefined;

/** The methods of typed arrays and Buffers that take a stretch of bytes. */
export const SPAN_METHODS = new Map<string, SpanMethod>([
  ["subarray", part],
  ["slice", part],
  ["toString", readText],
  ["write", writeText],
  ["copy", copy],
  ["set", set],
  ["fill", fill],
]);

/** Records an access of some bytes of a view. `at` is from the view's start. */
export function span(
  run: Run,
  node: Node,
  view: Bytes,
  direction: Direction,
  at: Term,
  details: Partial<AccessDetails>,
) {
  return run.access(node, { view, direction, offset: plus(view.start, at), form: "bytes", ...details });
}

/** A stretch of wide elements is an array, and any other is bytes. */
export function elementsOf({ element, order }: Bytes, size: Term | undefined): Partial<AccessDetails> {
  return element && element.size > 1 ? { form: "array", scalar: element, order: order ?? "host", size } : { size };
}

/** The offset and size in bytes between two indexes, either of which may count from the end. */
function between(
  run: Run,
  { receiver, node }: Invocation,
  view: Bytes,
  from?: Value,
  to?: Value,
): [Term, Term | undefined] {
  const inBytes = (index: Term) => {
    const isFromEnd = (numberIn(index) ?? 0) < 0;
    const length = () =>
      termOf(getMember(run, receiver, (view.element ?? receiver.kind !== "bytes") ? "length" : "byteLength", node));
    return times(isFromEnd ? plus(length(), index) : index, view.element?.size ?? 1);
  };
  const start = inBytes(offsetIn(from));
  return [start, isAbsent(to) ? undefined : minus(inBytes(termOf(to)), start)];
}

function part(run: Run, call: Invocation, view: Bytes): Value {
  const [at, size] = between(run, call, view, call.args[0], call.args[1]);
  const made = { ...viewOf(view, at, size, view.element), order: view.order, isAssumed: view.isAssumed };
  span(run, call.node, view, "read", at, { ...elementsOf(view, size), made });
  return made;
}

function readText(run: Run, call: Invocation, view: Bytes): Value | undefined {
  const [encoding, from, to] = call.args;
  if (view.isAssumed && !from && !view.parent) return undefined;
  if (from) view.isAssumed = false;
  const [at, size] = between(run, call, view, from, to);
  return textOver(run, call.node, view, at, size ?? (view.size && minus(view.size, at)), textIn(encoding));
}

export function textOver(
  run: Run,
  node: Node,
  view: Bytes,
  at: Term,
  size: Term | undefined,
  encoding?: string,
): Value {
  return valueRead(span(run, node, view, "read", at, { form: "text", size, encoding }));
}

/** Only for ASCII, whose size is plain in each encoding. */
export function sizeOfText(text: Value | undefined, encoding: Value | undefined): Term | undefined {
  const [characters, each] = [textIn(text), CHARACTER_SIZES[isAbsent(encoding) ? "utf8" : (textIn(encoding) ?? "")]];
  if (characters === undefined || each === undefined) return undefined;
  return Array.from(characters).every((one) => one <= "\x7f")
    ? constant(Math.floor(characters.length * each))
    : undefined;
}

export function writtenFrom(call: Invocation, index: number): Pick<AccessDetails, "value" | "valueNode"> {
  return { value: call.args[index], valueNode: argumentNode(call, index) };
}

/** `buffer.write(text[, offset[, length]][, encoding])`. */
function writeText(run: Run, call: Invocation, view: Bytes): Value | undefined {
  const [text, ...others] = call.args;
  const [offset, limit] = others.filter((each) => termOf(each).type !== "text");
  const isText = text && text.kind !== "bytes" && text.kind !== "instance";
  if (!isText || offset?.kind === "instance" || (view.isAssumed && !offset)) return undefined;
  const encoding = others.find((each) => termOf(each).type === "text") ?? others[2];
  const [whole, most] = [sizeOfText(text, encoding), numberIn(limit)];
  const size = whole && most !== undefined ? constant(Math.min(numberIn(whole) ?? 0, most)) : whole;
  const written = size ?? unknown();
  const room = size ?? (most === undefined ? written : constant(most));
  span(run, call.node, view, "write", offsetIn(offset), {
    form: "text",
    size: room,
    encoding: textIn(encoding),
    ...writtenFrom(call, 0),
  });
  return written;
}

/** In items, which for a list or a Buffer are bytes. */
export function lengthOf(run: Run, value: Value, node: Node): Term {
  return termOf(getMember(run, value, "length", node));
}

/** `source.copy(target, targetStart, sourceStart, sourceEnd)`. */
function copy(run: Run, call: Invocation, source: Bytes): Value | undefined {
  const [given, to, from, end] = call.args;
  const target = given && given.kind !== "instance" ? bytesOf(run, given, argumentNode(call, 0)) : undefined;
  if (!target) return undefined;
  const [at, stated] = between(run, call, source, from, end);
  const size = stated ?? minus(lengthOf(run, call.receiver, call.node), at);
  if (numberIn(at) === 0 && numberIn(offsetIn(to)) === 0) target.memory.copyOf ??= source.memory;
  const valueNode = methodOf(call.node)?.object;
  span(run, call.node, source, "read", at, { size, peer: target, valueNode: argumentNode(call, 0) });
  span(run, call.node, target, "write", offsetIn(to), { size, peer: source, value: call.receiver, valueNode });
  return size;
}

/** `target.set(source, offset)`. */
function set(run: Run, call: Invocation, view: Bytes): Value | undefined {
  const [given, offset] = call.args;
  if (
    !given ||
    given.kind === "constant" ||
    (view.isAssumed && given.kind !== "bytes" && given.kind !== "instance" && !offset)
  ) {
    return undefined;
  }
  const each = view.element?.size ?? 1;
  const [at, size] = [times(offsetIn(offset), each), times(lengthOf(run, given, call.node), each)];
  const source = given.kind === "instance" ? undefined : bytesOf(run, given);
  if (source && numberIn(at) === 0 && numberIn(source.start) === 0) view.memory.copyOf ??= source.memory;
  if (source) span(run, call.node, source, "read", ZERO, { size: source.size, peer: view });
  span(run, call.node, view, "write", at, { ...elementsOf(view, size), peer: source, ...writtenFrom(call, 0) });
  return UNDEFINED;
}

function fill(run: Run, call: Invocation, view: Bytes): Value {
  const [at, size] = between(run, call, view, call.args[1], call.args[2]);
  const rest = size ?? (view.size && minus(sizeOf(view), at));
  span(run, call.node, view, "write", at, { ...elementsOf(view, rest), ...writtenFrom(call, 0) });
  return call.receiver;
}
