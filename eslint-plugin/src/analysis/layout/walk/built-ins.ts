import { storageOf } from "../../graph/kinds/storage";
import { sliceOf } from "../../graph/match";
import { ownConstantOf } from "../../graph/plain";
import type { Call, Value } from "../../graph/values";
import { elementTypeNamed, type Scalar, UINT8 } from "../../knowledge/elements";
import { callPure, GIVE_TEXT, PURE } from "../data/calculate";
import { touchOf } from "./events";
import { itemsOf, spreadInto, writtenList } from "./lists";
import { getMember, madeFrom, newList } from "./members";
import { accessElement } from "./numbers";
import { sizeOfText, textOver, transfer } from "./spans";
import { isObject, isOpaque, newObject } from "./things";
import { allocate, cut, knownViewOf, offsetIn, viewOf } from "./views";
import { type Invocation, isAbsent, textIn, type Walk } from "./walk";

type BuiltIn = (walk: Walk, call: Invocation) => Value | undefined;

const allocator: BuiltIn = (walk, { args }) => allocate(walk, args[0], UINT8);
const newBuffer: BuiltIn = (walk, { args }) => allocate(walk, args[0]);
const bytesFrom: BuiltIn = (walk, call) => typedArray(walk, call, UINT8, true);
const itself: BuiltIn = (_, { args }) => args[0];

const BUILT_INS = new Map<string, BuiltIn>([
  ...["alloc", "allocUnsafe", "allocUnsafeSlow"].map((name) => [`Buffer.${name}`, allocator] as const),
  ["ArrayBuffer", newBuffer],
  ["SharedArrayBuffer", newBuffer],
  ["DataView", viewOver],
  ["Buffer", (walk, call) => typedArray(walk, call, UINT8)],
  ["Buffer.from", bytesFrom],
  ["Uint8Array.from", bytesFrom],
  ["Buffer.of", listed],
  ["Uint8Array.of", listed],
  ["Buffer.concat", concatenate],
  ["Buffer.byteLength", (walk, { args }) => sizeOfText(walk, args[0], args[1])],
  [
    "Array",
    (walk, { args }) => (args.length === 1 ? madeFrom(walk, args, newList(walk, [], args[0])) : newList(walk, args)),
  ],
  ["Array.from", listFrom],
  ["Boolean", (walk, { args: [value] }) => value && walk.convert("!", walk.convert("!", value))],
  ["String.fromCharCode", characters],
  ["String.fromCodePoint", characters],
  [
    "TextDecoder",
    (walk, { args }) => newObject(walk, { global: `TextDecoder ${textIn(args[0]) ?? "utf-8"}`, made: "open" }),
  ],
  ["Object.freeze", itself],
  ["Object.seal", itself],
  ["Promise.resolve", itself],
  ["Object.assign", assign],
  ["require", (walk, { node }) => walk.unknown({ source: { file: walk.frame.body.file, node } }, walk.start)],
]);

export function callBuiltIn(walk: Walk, global: string, call: Invocation): Value | undefined {
  const element = elementTypeNamed(global);
  if (element) return typedArray(walk, call, element);
  const name = global.replace(/^Number\.(?=parse)/, "");
  const builtIn = BUILT_INS.get(name);
  return builtIn
    ? builtIn(walk, call)
    : PURE.has(name) && !call.isOpen
      ? builtInValue(walk, name, call.args)
      : undefined;
}

/** What a call has only where the code spells it. */
const UNSPELT = {
  kind: "call",
  name: "()",
  answers: null,
  callee: undefined,
  receiver: undefined,
  receiverNode: undefined,
  argNodes: [],
  isNew: false,
  spreadAt: Infinity,
  mapping: undefined,
  known: undefined,
  before: undefined,
} as const;

/** A call of one of the pure functions that `callPure` knows. A method takes its receiver first. */
export function builtInValue(walk: Walk, name: string, args: readonly Value[]): Value {
  if (args.some((each) => isObject(walk, each))) return madeFrom(walk, args);
  const known = args.flatMap((each) => ownConstantOf(each) ?? []).map(({ value }) => value ?? null);
  const result = known.length === args.length ? callPure(name, known) : undefined;
  const { node, at } = walk;
  const call: Call = { ...UNSPELT, id: walk.nextId(), node, at, uses: [], global: name, args, calleeNode: node };
  const value = result === undefined ? call : madeFrom(walk, args, walk.constant(result));
  if (name === ".charCodeAt") walk.characters.add(value);
  return value;
}

/** Whether a value is surely a string. */
export function isText(value: Value, depth = 0): boolean {
  if (depth > 8) return false;
  if (value.kind === "operation")
    return value.operator === "+" && (isText(value.right, depth + 1) || isText(value.left, depth + 1));
  if (value.kind === "carried") return isText(value.start, depth + 1);
  if (value.kind === "final") return isText(value.value, depth + 1);
  if (value.kind === "load") return touchOf(value).form === "text";
  return value.kind === "call" ? GIVE_TEXT.has(value.global ?? "") : textIn(value) !== undefined;
}

function characters(walk: Walk, { args, isOpen }: Invocation): Value | undefined {
  const view = isOpen && args[0] ? knownViewOf(walk, args[0]) : undefined;
  if (isOpen) return view && textOver(walk, view, walk.constant(0), view.size, "latin1");
  for (const code of args) walk.characters.add(code);
  return builtInValue(walk, "String.fromCharCode", args);
}

function viewOver(walk: Walk, { args, argNodes }: Invocation, element?: Scalar, isCopy = false): Value | undefined {
  const [source, offset, length] = args;
  const buffer = source && viewOf(walk, source, argNodes?.[0]);
  if (!buffer) return undefined;
  buffer.isAssumed = false;
  const size = length && !isAbsent(length) ? walk.times(length, element?.size ?? 1) : undefined;
  const { behind } = buffer;
  // `new DataView(bytes.buffer, bytes.byteOffset)` is a view of `bytes`.
  if (behind && offset && sliceOf([offset]).includes(behind.start)) {
    behind.isAssumed = false;
    return cut(walk, behind, walk.operate("-", offset, behind.start), { size, element });
  }
  return cut(walk, buffer, offsetIn(walk, offset), { size, element, isCopy });
}

/** A view, a copy or new memory, by what the first argument is. With `takesNoLength`, it is never a number. */
function typedArray(walk: Walk, call: Invocation, element: Scalar, takesNoLength = false): Value | undefined {
  const [source, second] = call.args;
  if (!source) return allocate(walk, walk.constant(0), element);
  if (isText(source) || (second && isText(second))) return allocate(walk, sizeOfText(walk, source, second), element);
  const known = knownViewOf(walk, source);
  if (walk.things.get(source)?.isList) return bytesOfList(walk, source, element);
  // A copy of bytes has their layout.
  if (known?.element)
    return known.element.size === element.size
      ? viewOver(walk, { ...call, args: [source] }, element, true)
      : allocate(walk, undefined, element);
  const node = call.argNodes?.[0];
  const mayBeLength = isOpaque(walk, source) && !known?.parent && !second && !takesNoLength;
  const isLength = mayBeLength && node && storageOf(walk.frame.body.file, node).kind === "number";
  const isSize = isLength === true || walk.things.get(source)?.sizeOf !== undefined;
  const view = isSize ? undefined : viewOver(walk, call, element);
  return view ?? allocate(walk, walk.times(source, element.size), element);
}

function bytesOfList(walk: Walk, list: Value, element: Scalar): Value {
  const [size, items] = [walk.times(getMember(walk, list, "length"), element.size), viewOf(walk, list)];
  if (items && element.size === 1)
    return walk.unknown({ view: { ...Object.assign(items, { isAssumed: false }), parent: items, size, element } });
  const made = allocate(walk, size, element);
  const view = viewOf(walk, made);
  if (view && !walk.isEarlier)
    itemsOf(walk, list)?.forEach((item, index) => accessElement(walk, view, walk.constant(index), item));
  return made;
}

function listed(walk: Walk, { args, argNodes = [], isOpen }: Invocation): Value {
  return isOpen ? allocate(walk, undefined, UINT8) : bytesOfList(walk, writtenList(walk, args, argNodes), UINT8);
}

function listFrom(walk: Walk, { args: [source] }: Invocation): Value | undefined {
  const thing = source && walk.things.get(source);
  return source && thing?.made && !thing.view && !thing.isList
    ? newList(walk, [], getMember(walk, source, "length"))
    : source;
}

function assign(walk: Walk, { args: [target, ...sources] }: Invocation): Value | undefined {
  if (target) for (const source of sources) spreadInto(walk, target, source);
  return target;
}

function concatenate(walk: Walk, { args: [list] }: Invocation): Value {
  const made = allocate(walk, undefined, UINT8);
  const [view, parts] = [viewOf(walk, made), list && itemsOf(walk, list)];
  if (!view || !parts) return made;
  view.size = parts.reduce((offset: Value, part) => {
    const size = getMember(walk, part, "length");
    transfer(walk, viewOf(walk, part), view, { offset, extent: size, written: part });
    return walk.plus(offset, size);
  }, walk.constant(0));
  return made;
}
