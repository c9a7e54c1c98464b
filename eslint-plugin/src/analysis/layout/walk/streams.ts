// Readers and writers that are known by the names of their methods: the runtime's, and any with a `readUint32()`.

import { wordSet } from "../../collections";
import { runtimeHelperOf } from "../../graph/accessors";
import { storageOf } from "../../graph/kinds/storage";
import type { Value } from "../../graph/values";
import { typeDeclaredBy } from "../../intent/declared-types";
import { UINT8 } from "../../knowledge/elements";
import { BYTES_NAME, STREAM_VERBS } from "../../knowledge/hints/layouts";
import { BUFFER_METHODS, RUNTIME_ACCESSORS } from "../../knowledge/platform/accessors";
import { VARIABLE_CURSOR_METHODS } from "../../knowledge/runtime-field-names";
import { slotOf } from "../../program/fields";
import { annotationOn } from "../../syntax/declarations";
import { wordsOf } from "../../words";
import { cellOf, store } from "./cells";
import { labelMember } from "./execute";
import { makeType, typeIn } from "./field-types";
import { getMember } from "./members";
import { accessBy, accessNumber, littleIn, orderNamedBy } from "./numbers";
import { layOut, roundedUp } from "./shapes";
import { sizeOfText, textOver } from "./spans";
import { isOpaque, newObject, thingOf, type View } from "./things";
import { cut, touch } from "./views";
import { type MethodCall, textIn, type Walk } from "./walk";

const FIELD_METHODS = wordSet("read peek write");

/** One of the runtime's `ByteReader`s or `ByteWriter`s. Its position and order are its `offset` and `order`. */
export function newCursor(walk: Walk, view: View, order: Value | undefined): Value {
  const cursor = newObject(walk, { made: "open", stream: { view, isRuntime: true } });
  store(walk, cellOf(walk, cursor, "offset"), walk.constant(0));
  store(walk, cellOf(walk, cursor, "order"), order ?? walk.unknown());
  return cursor;
}

function ownBytes(walk: Walk, { at }: Value): View {
  const memory = walk.unknown({}, at);
  return (thingOf(walk, memory).view = { memory, start: walk.constant(0) });
}

/** A variable or field that is declared to hold one of the runtime's cursors. */
export function noteDeclaredCursor(walk: Walk, { receiver, receiverNode }: MethodCall): void {
  if (!receiverNode || !isOpaque(walk, receiver) || walk.things.get(receiver)?.stream) return;
  const { file } = walk.frame.body;
  const type = annotationOn(slotOf(file, receiverNode)?.declaration);
  const name = type?.type === "TSTypeReference" ? runtimeHelperOf(file, type.typeName) : undefined;
  if (name === "ByteReader" || name === "ByteWriter")
    thingOf(walk, receiver).stream = { view: ownBytes(walk, receiver), isRuntime: true };
}

/** A method that goes on from where the last one stopped. */
export function callStream(walk: Walk, call: MethodCall): Value | undefined {
  const { receiver, name, args, isOpen } = call;
  const thing = walk.things.get(receiver);
  if (thing?.stream?.isRuntime) return callCursor(walk, call, thing.stream.view);
  const { direction, verb = "", scalar, order } = typeDeclaredBy(name) ?? {};
  if (!scalar || !direction || !STREAM_VERBS.has(verb) || isOpen || args.length !== Number(direction === "write"))
    return undefined;
  if (!(isOpaque(walk, receiver) || thing?.type) || mayBeBuffer(walk, call)) return undefined;
  const { view } = (thingOf(walk, receiver).stream ??= { view: ownBytes(walk, receiver), isRuntime: false });
  const offset = positionOf(walk, receiver);
  store(walk, cellOf(walk, receiver, "offset"), walk.plus(offset, scalar.size));
  const isLittle = littleIn(walk, order) ?? walk.unknown();
  const value = accessNumber(walk, view, { direction, scalar, offset, isLittle, written: args[0] });
  return direction === "read" ? value : receiver;
}

/** On a Buffer, an offset that is left out is 0. */
function mayBeBuffer(walk: Walk, { receiver, receiverNode, name }: MethodCall): boolean {
  const { stream, view } = walk.things.get(receiver) ?? {};
  if (!BUFFER_METHODS.has(name) || stream) return false;
  const isTyped = receiverNode && storageOf(walk.frame.body.file, receiverNode).kind === "typed";
  return (
    isTyped === true || view?.isAssumed === false || BYTES_NAME.test(wordsOf(walk.labels.get(receiver)?.text ?? ""))
  );
}

function positionOf(walk: Walk, cursor: Value): Value {
  const offset = getMember(walk, cursor, "offset");
  labelMember(walk, offset, cursor, "offset");
  return offset;
}

function callCursor(walk: Walk, call: MethodCall, view: View): Value | undefined {
  const { receiver, name, args, argNodes = [] } = call;
  const [first = walk.constant(undefined), second] = args;
  const direction = name.startsWith("write") ? "write" : "read";
  const [offset, isLittle] = [positionOf(walk, receiver), orderNamedBy(walk, getMember(walk, receiver, "order"))];
  const movedTo = (end: Value, result = receiver) => (store(walk, cellOf(walk, receiver, "offset"), end), result);
  const accessor = RUNTIME_ACCESSORS.get(name);
  const width = direction === "read" ? first : second;
  const number = accessor && accessBy(walk, view, accessor, { offset, isLittle, written: first, width });
  if (number) return movedTo(walk.plus(offset, accessor.size ?? width ?? 0), number);
  switch (name) {
    case "seek":
      return movedTo(first);
    case "skip":
      return movedTo(walk.plus(offset, first));
    case "align":
      return movedTo(roundedUp(walk, offset, first));
    case "toBytes":
      return walk.unknown({ view: { ...view, parent: view, element: UINT8 } });
    case "readBytes":
      return movedTo(walk.plus(offset, first), cut(walk, view, offset, { size: first, element: UINT8 }));
    case "readText":
      return movedTo(walk.plus(offset, first), textOver(walk, view, offset, first, textIn(second)));
    case "writeBytes":
    case "writeText": {
      const isText = name === "writeText";
      const extent = isText ? (sizeOfText(walk, first, second) ?? walk.unknown()) : getMember(walk, first, "length");
      touch(walk, view, "write", offset, { form: isText ? "text" : "bytes", extent, written: first });
      return movedTo(walk.plus(offset, extent));
    }
    default: {
      const [isGiven, isWrite] = [FIELD_METHODS.has(name), direction === "write"];
      const type = isGiven
        ? (typeIn(walk, first, argNodes[0]) ?? walk.unknown())
        : makeType(walk, VARIABLE_CURSOR_METHODS.get(name) ?? "", { args: args.slice(Number(isWrite)) });
      const written = isWrite ? args[Number(isGiven)] : undefined;
      const placed = type && layOut(walk, type, { view, direction, isLittle, written }, offset);
      return placed && movedTo(name === "peek" ? offset : placed.end, placed.value);
    }
  }
}
