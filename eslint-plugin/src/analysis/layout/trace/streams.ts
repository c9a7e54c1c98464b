import { wordSet } from "../../collections";
import { runtimeHelperOf } from "../../graph/accessors";
import { storageOf } from "../../graph/kinds/storage";
import { UINT8 } from "../../knowledge/elements";
import { BYTES_NAME, STREAM_VERBS } from "../../knowledge/hints/layouts";
import { BUFFER_METHODS, RUNTIME_ACCESSORS } from "../../knowledge/platform/accessors";
import { slotOf } from "../../program/fields";
import { methodOf, type Node } from "../../syntax/ast";
import { annotationOn } from "../../syntax/declarations";
import { wordsOf } from "../../words";
import type { Direction } from "../data/records";
import { typeDeclaredBy } from "../declared-types";
import { UNKNOWN_SHAPE } from "../struct-shapes";
import { shapeOfCursorMethod } from "../structs";
import { viewOf } from "./bytes";
import { argumentNode, type Invocation } from "./calls";
import { fieldTypeOf } from "./field-types";
import { getMember, setMember } from "./members";
import { numberAccess, orderNamedBy, orderOf } from "./number-methods";
import { convert, operate } from "./operators";
import type { Run } from "./run";
import { layOut } from "./shapes";
import { lengthOf, sizeOfText, span, textOver, writtenFrom } from "./spans";
import { constant, plus, termOf, textIn, UNDEFINED, unknown, ZERO } from "./terms";
import { type Bytes, isOpenable, type Term, type Value } from "./values";

const FIELD_METHODS = wordSet("read peek write");

/** One of the runtime's `ByteReader`s or `ByteWriter`s. Its position and order are its `offset` and `order`. */
export function runtimeCursor(run: Run, node: Node, view: Bytes, order: Value): Value {
  const cursor = { ...unknown(), stream: { view, isRuntime: true } };
  setMember(run, cursor, "offset", ZERO, node);
  setMember(run, cursor, "order", order, node);
  return cursor;
}

/** A variable or field that is declared to hold one of the runtime's cursors. */
export function noteDeclaredCursor(run: Run, value: Value, node: Node | undefined): void {
  if (!node || !isOpenable(value) || value.stream) return;
  const { file } = run.frame;
  const type = annotationOn(slotOf(file, node)?.declaration);
  const name = type?.type === "TSTypeReference" ? runtimeHelperOf(file, type.typeName) : undefined;
  if (name === "ByteReader" || name === "ByteWriter")
    value.stream = { view: { kind: "bytes", memory: {}, start: ZERO }, isRuntime: true };
}

/** A method that goes on from where the last one stopped: the runtime's, or one such as `readUint32()` on anything. */
export function callStream(run: Run, call: Invocation, owner: Value, name: string): Value | undefined {
  if (isOpenable(owner) && owner.stream?.isRuntime) return callCursor(run, call, owner, owner.stream.view, name);
  const type = run.top && (isOpenable(owner) || owner.kind === "instance") ? typeDeclaredBy(name) : undefined;
  const direction = type?.direction;
  if (!type || !direction || !STREAM_VERBS.has(type.verb ?? "")) return undefined;
  if (call.rest ?? call.args.length !== Number(direction === "write")) return undefined;
  if (!(isOpenable(owner) || owner.kind === "instance") || mayBeBuffer(run, call, owner, name)) return undefined;
  const { view } = (owner.stream ??= { view: { kind: "bytes", memory: {}, start: ZERO }, isRuntime: false });
  const at = advance(run, call, owner, constant(type.scalar.size));
  const value = numberAccess(run, call, {
    view,
    direction,
    scalar: type.scalar,
    order: orderOf(type.order) ?? unknown(),
    at,
  });
  return direction === "read" ? value : owner;
}

/** On a Buffer, an offset that is left out is 0. */
function mayBeBuffer(run: Run, { node }: Invocation, owner: Value, name: string): boolean {
  const object = methodOf(node)?.object;
  if (!BUFFER_METHODS.has(name) || !isOpenable(owner) || owner.stream) return false;
  const isTyped = object !== undefined && storageOf(run.frame.file, object).kind === "typed";
  return isTyped || owner.bytes?.isAssumed === false || BYTES_NAME.test(wordsOf(owner.label ?? ""));
}

/** Gives the position before the move. */
function advance(run: Run, { node }: Invocation, cursor: Value, size: Term | undefined): Term {
  const at = termOf(getMember(run, cursor, "offset", node));
  setMember(run, cursor, "offset", size ? plus(at, size) : unknown(), node);
  return at;
}

function callCursor(run: Run, call: Invocation, cursor: Value, view: Bytes, name: string): Value | undefined {
  const { node, args } = call;
  const [first = UNDEFINED, second] = args;
  const direction: Direction = name.startsWith("write") ? "write" : "read";
  const accessor = RUNTIME_ACCESSORS.get(name);
  const order = orderNamedBy(run, getMember(run, cursor, "order", node));
  if (accessor) {
    const width = direction === "read" ? first : second;
    const at = advance(run, call, cursor, accessor.size === undefined ? termOf(width) : constant(accessor.size));
    return numberAccess(run, call, { view, direction, scalar: accessor, width, order, at });
  }
  const here = termOf(getMember(run, cursor, "offset", node));
  const moveTo = (offset: Value, result: Value = UNDEFINED) => {
    setMember(run, cursor, "offset", offset, node);
    return result;
  };
  switch (name) {
    case "seek":
      return moveTo(first);
    case "skip":
      return moveTo(plus(here, termOf(first)));
    case "align":
      return moveTo(operate("*", convert("ceil", operate("/", here, first)), first));
    case "toBytes":
      return viewOf(view, ZERO, undefined, UINT8);
    case "readBytes": {
      const made = viewOf(view, here, termOf(first), UINT8);
      span(run, node, view, "read", here, { size: made.size, made });
      return moveTo(plus(here, termOf(first)), made);
    }
    case "readText":
      return moveTo(plus(here, termOf(first)), textOver(run, node, view, here, termOf(first), textIn(second)));
    case "writeBytes":
    case "writeText": {
      const isText = name === "writeText";
      const size = isText ? (sizeOfText(first, second) ?? unknown()) : lengthOf(run, first, node);
      span(run, node, view, "write", here, { form: isText ? "text" : "bytes", size, ...writtenFrom(call, 0) });
      return moveTo(plus(here, size));
    }
    default: {
      const { file } = run.frame;
      const type = FIELD_METHODS.has(name) ? argumentNode(call, 0) : undefined;
      const shape = type
        ? (fieldTypeOf(run, first, type) ?? UNKNOWN_SHAPE)
        : shapeOfCursorMethod(file, name, methodOf(node)?.args ?? []);
      const placed =
        shape && layOut(run, shape, { node, view, direction, order, ...writtenFrom(call, type ? 1 : 0) }, here);
      return placed && moveTo(name === "peek" ? here : placed.end, placed.value);
    }
  }
}
