import { bufferEvidence, viewOf as viewMadeBy } from "../../facts/memory/views";
import { valueOf } from "../../graph/bodies";
import { storageOf } from "../../graph/kinds/storage";
import { elementTypeNamed, type Scalar, UINT8 } from "../../knowledge/elements";
import { globalNameOf } from "../../program/externals";
import { isCall } from "../../syntax/ast";
import { allocate, bytesOf, viewOf } from "./bytes";
import { argumentNode, type Invocation, invoke } from "./calls";
import { elementOf, listedBytes } from "./elements";
import { joined } from "./joins";
import { repeatOver } from "./loop-statements";
import { defineMember, getMember, newList } from "./members";
import { offsetIn } from "./number-methods";
import { OBJECT_FUNCTIONS } from "./object-functions";
import { apply, convert, not, operate } from "./operators";
import type { Run } from "./run";
import { elementsOf, lengthOf, sizeOfText, span, textOver } from "./spans";
import { constant, FALSE, isAbsent, numberIn, plus, termOf, times, TRUE, UNDEFINED, unknown, ZERO } from "./terms";
import { type Bytes, bytesIn, isOpenable, isTerm, type Term, type Value } from "./values";

type BuiltIn = (run: Run, call: Invocation) => Value | undefined;

const converter =
  (name: string): BuiltIn =>
  (_, { args }) =>
    convert(name, termOf(args[0]));

const ofTwo =
  (name: string): BuiltIn =>
  (run, { args, node }) =>
    args.length === 2 ? joined(run, apply(name, ...args.map(termOf)), node) : unknown();

const allocator: BuiltIn = (_, { args }) => allocate(termOf(args[0]), UINT8);

const BUILT_INS = new Map<string, BuiltIn>([
  ...OBJECT_FUNCTIONS,
  ...["Number", "BigInt"].map((name) => [name, converter(name)] as const),
  ...["floor", "ceil", "trunc", "abs"].map((name) => [`Math.${name}`, converter(name)] as const),
  ...["alloc", "allocUnsafe", "allocUnsafeSlow"].map((name) => [`Buffer.${name}`, allocator] as const),
  ["Math.min", ofTwo("min")],
  ["Math.max", ofTwo("max")],
  ["Math.pow", ofTwo("**")],
  ["BigInt.asIntN", ofTwo("asIntN")],
  ["BigInt.asUintN", ofTwo("asUintN")],
  ["Boolean", (_, { args }) => not(not(args[0] ?? UNDEFINED))],
  ["String.fromCharCode", characters],
  ["require", () => ({ ...unknown(), isImported: true })],
  ["TextDecoder", () => ({ ...unknown(), isTextDecoder: true })],
  ["ArrayBuffer", (_, { args }) => allocate(termOf(args[0]))],
  ["SharedArrayBuffer", (_, { args }) => allocate(termOf(args[0]))],
  ["ArrayBuffer.isView", (_, { args: [value] }) => (value?.kind === "bytes" && value.element ? TRUE : unknown())],
  ["Array.isArray", (_, { args: [value] }) => (value?.kind === "bytes" ? FALSE : unknown())],
  ["DataView", (run, call) => viewOver(run, call, undefined)],
  ["Buffer", (run, call) => typedArray(run, call, UINT8)],
  ["Buffer.from", (run, call) => typedArray(run, call, UINT8, true)],
  ["Buffer.of", listed],
  ["Uint8Array.of", listed],
  ["Uint8Array.from", (run, call) => (call.args.length > 1 ? mapped(run, call) : typedArray(run, call, UINT8, true))],
  ["Array", (run, { args }) => (args.length === 1 ? listOfLength(run, termOf(args[0])) : newList(run, args))],
  ["Array.from", mapped],
  ["Buffer.isBuffer", () => unknown()],
  ["Buffer.byteLength", (run, { args, node }) => sizeOfText(args[0], args[1]) ?? run.unknownAt(node)],
  ["Buffer.concat", concatenate],
]);

export function callBuiltIn(run: Run, call: Invocation): Value | undefined {
  const { callee, node } = call;
  if (callee.kind !== "unknown") return undefined;
  const name =
    callee.global ?? (callee.isImported && isCall(node) ? globalNameOf(run.frame.file, node.callee) : undefined);
  const element = elementTypeNamed(name);
  if (element) return typedArray(run, call, element);
  return BUILT_INS.get(name ?? "")?.(run, call) ?? (name?.startsWith("Math.") ? run.unknownAt(node) : undefined);
}

function characters(run: Run, { args, rest, node }: Invocation): Value {
  const [spread] = rest ?? [];
  if (spread?.kind === "bytes") return textOver(run, node, spread, ZERO, spread.size);
  for (const code of args) if (code.kind === "read") code.access.isCharacter = true;
  const letters = args.map((code) => apply("fromCharCode", termOf(code)));
  return rest ? unknown() : letters.reduce((text, letter) => operate("+", text, letter), constant(""));
}

function viewOver(run: Run, call: Invocation, element: Scalar | undefined): Value {
  const [source, offset, length] = call.args;
  const buffer = source && bytesOf(run, source, argumentNode(call, 0));
  if (!buffer) return unknown();
  buffer.isAssumed = false;
  const size = isAbsent(length) ? undefined : times(termOf(length), element?.size ?? 1);
  const made = viewOf(buffer, offsetIn(offset), size, element);
  span(run, call.node, buffer, "read", offsetIn(offset), { ...elementsOf(made, size), made });
  return made;
}

/** A view, a copy or new memory, by what the first argument is. With `takesNoLength`, it is never a number. */
function typedArray(run: Run, call: Invocation, element: Scalar, takesNoLength = false): Value {
  const [source, second] = call.args;
  if (!source) return allocate(ZERO, element);
  if (termOf(source).type === "text") return allocate(sizeOfText(source, second), element);
  const known = bytesIn(source);
  if (source.kind === "instance")
    return element.size === 1 && known ? fromList(run, call, source, known) : allocate(undefined, element);
  const isCopy = known?.element !== undefined;
  if (isCopy && known.element?.size !== element.size) return allocate(undefined, element);
  // A copy of bytes has their layout.
  if (isCopy) return { ...(viewOver(run, { ...call, args: [source] }, element) as Bytes), isCopy };
  if (source.kind === "bytes" || isBuffer(run, call)) return viewOver(run, call, element);
  return takesNoLength || (isOpenable(source) && !isNumber(run, call))
    ? { kind: "bytes", memory: {}, start: ZERO, element }
    : allocate(times(termOf(source), element.size), element);
}

function isBuffer(run: Run, { node, args }: Invocation): boolean {
  const { file } = run.frame;
  const view = run.top && isCall(node) ? viewMadeBy(valueOf(file, node)) : undefined;
  const hasOffset = args[1] !== undefined && termOf(args[1]).type !== "text";
  return args[0] !== undefined && isOpenable(args[0]) && (hasOffset || Boolean(view && bufferEvidence(view)));
}

function isNumber(run: Run, call: Invocation): boolean {
  const node = argumentNode(call, 0);
  return node !== undefined && run.top !== undefined && storageOf(run.frame.file, node).kind === "number";
}

function fromList(run: Run, { node }: Invocation, list: Value, items: Bytes): Bytes {
  items.isAssumed = false;
  return viewOf(items, ZERO, lengthOf(run, list, node), UINT8);
}

function listed(run: Run, { args, rest, node }: Invocation): Value {
  const made = allocate(rest ? undefined : constant(args.length), UINT8);
  listedBytes(run, made, ZERO, args, node, isCall(node) ? node.arguments : []);
  return made;
}

function listOfLength(run: Run, length: Term): Value {
  const list = newList(run, []);
  defineMember(list, "length", length);
  return list;
}

/** `Array.from(list, callback)`. */
function mapped(run: Run, { args: [list, callee], node }: Invocation): Value | undefined {
  const isLengthOnly = list?.kind === "instance" && !list.isList;
  if (!list || callee?.kind !== "instance")
    return isLengthOnly ? listOfLength(run, lengthOf(run, list, node)) : undefined;
  repeatOver(run, { node, list }, (index) => {
    const item = isLengthOnly ? UNDEFINED : elementOf(run, list, index, node);
    invoke(run, { callee, receiver: UNDEFINED, args: [item, index], node });
  });
  return listOfLength(run, lengthOf(run, list, node));
}

function concatenate(run: Run, call: Invocation): Value {
  const [[list], { node }, listNode] = [call.args, call, argumentNode(call, 0)];
  const made = allocate(undefined, UINT8);
  const count = list && !isTerm(list) && listNode?.type === "ArrayExpression" ? numberIn(lengthOf(run, list, node)) : 0;
  if (!list || listNode?.type !== "ArrayExpression" || count !== listNode.elements.length) return made;
  let at: Term = ZERO;
  for (const [index, valueNode] of listNode.elements.entries()) {
    const value = getMember(run, list, String(index), node);
    const [size, peer] = [lengthOf(run, value, node), bytesOf(run, value)];
    if (peer) span(run, node, peer, "read", ZERO, { size: peer.size, peer: made });
    if (peer && index === 0) made.memory.copyOf = peer.memory;
    span(run, valueNode ?? node, made, "write", at, { size, peer, value, valueNode: valueNode ?? undefined });
    at = plus(at, size);
  }
  return Object.assign(made, { size: at });
}
