import type { TSESTree } from "@typescript-eslint/utils";
import { isDefined } from "../collections";
import { type Analysis, perFile } from "../file";
import { type Order, type Scalar, scalar, UINT8 } from "../knowledge/elements";
import { saysRuntime } from "../knowledge/hints/memory";
import { mentionsOrder } from "../knowledge/hints/order";
import {
  type Accessor,
  BUFFER_METHODS,
  DATA_VIEW_METHODS,
  RUNTIME_ACCESSORS,
  RUNTIME_VIEW_ACCESSORS,
} from "../knowledge/platform/accessors";
import { RUNTIME_ARRAYS } from "../knowledge/platform/runtime-arrays";
import { importOf } from "../program/externals";
import { slotOf } from "../program/fields";
import { definesMember } from "../program/functions";
import { isOpenKind, isView, proven, type Storage, UNKNOWN } from "../program/types/storage";
import { type Call as CallNode, nameOf, type Node } from "../syntax/ast";
import { nodeIndex } from "../syntax/node-index";
import { mayCallWithOrder } from "../syntax/signs-in-text";
import { valueOf } from "./bodies";
import { fact } from "./fact";
import { storageOf } from "./kinds/storage";
import { constant, load } from "./make";
import { objectWith } from "./match";
import { constantOf, numberOf, ownConstantOf, plain } from "./plain";
import type { Access, Call, Callee, Load, Value } from "./values";

/** One call of a DataView, a Buffer or the runtime that reads or writes one number. */
export interface ScalarAccess extends Access {
  readonly call: TSESTree.CallExpression;
  /** The call as a value. */
  readonly made: Call;
  readonly api: "DataView" | "Buffer" | "runtime";
  readonly scalar: Scalar;
  /** How a DataView call gives its order. "hidden" is behind a spread argument, and "misplaced" stands in for the offset or value. */
  readonly flagKind?: "omitted" | "constant" | "string" | "variable" | "hidden" | "misplaced";
  readonly flag?: Node | undefined;
}

/** The name under which the runtime exports what a node refers to. */
export function runtimeHelperOf(file: Analysis, node: Node): string | undefined {
  const imported = importOf(file, node);
  return imported && (saysRuntime(imported.specifier) || isDistinctive(imported.name)) ? imported.name : undefined;
}

/** A project may re-export the runtime under any specifier, so a name that states a type and an order is enough. */
function isDistinctive(name: string): boolean {
  const accessor = helperNamed(name);
  return accessor ? accessor.size !== undefined && accessor.order !== undefined : RUNTIME_ARRAYS.has(name);
}

function helperNamed(name: string): Accessor | undefined {
  return RUNTIME_ACCESSORS.get(name) ?? RUNTIME_VIEW_ACCESSORS.get(name);
}

/** A fix imports a helper with leading underscores where its own name is taken. */
export function withoutUnderscores(name: string): string {
  return name.startsWith("_") ? withoutUnderscores(name.slice(1)) : name;
}

function accessorNamed(name: string): Accessor | undefined {
  return DATA_VIEW_METHODS.get(name) ?? BUFFER_METHODS.get(name) ?? helperNamed(withoutUnderscores(name));
}

/** The name of a method may be picked at run time, or be borrowed with `call`. */
function mayBeAccessor(name: string): boolean {
  return name === "" || name === "call" || accessorNamed(name) !== undefined;
}

export function scalarAccessOf(file: Analysis, node: Node): ScalarAccess | undefined {
  const name = node.type === "CallExpression" ? (nameOf(node.callee) ?? "") : "call";
  const value = name !== "call" && mayBeAccessor(name) ? valueOf(file, node) : undefined;
  return value?.kind === "call" && value.node === node ? accessOf(value) : undefined;
}

/** The calls that read or write several bytes, in source order. */
export const wideAccessesIn = perFile((file): ScalarAccess[] =>
  mayCallWithOrder(file)
    ? accessesNamed(file, (name) => (accessorNamed(name) ?? UINT8).size !== 1).filter(({ size }) => size > 1)
    : [],
);

/** Every call that reads or writes a number, single bytes included, in source order. */
export const scalarAccessesIn = perFile((file) => accessesNamed(file, (name) => accessorNamed(name) !== undefined));

function accessesNamed(file: Analysis, isWanted: (name: string) => boolean): ScalarAccess[] {
  return callsWhere(file, (name) => (name === "" ? mayCallWithOrder(file) : isWanted(name)))
    .map((call) => scalarAccessOf(file, call))
    .filter(isDefined);
}

/** The calls whose callee has a name that passes a test, in source order. */
export function callsWhere(file: Analysis, isWanted: (name: string) => boolean): CallNode[] {
  const found: CallNode[][] = [];
  for (const [name, calls] of nodeIndex(file).callsByName) {
    if (isWanted(name)) found.push(calls);
  }
  return found.flat().sort((a, b) => a.range[0] - b.range[0] || b.range[1] - a.range[1]);
}

export function calleeOf(call: Call): Callee | undefined {
  const { name, known, before, calleeNode, receiverNode, argNodes, at } = call;
  if (!before || !mayBeAccessor(name)) return known;
  const { file } = at.body;
  const helper = helperNamed(withoutUnderscores(name)) ? runtimeHelperOf(file, calleeNode) : undefined;
  const memory = helper !== undefined || name === "call" ? argNodes[0] : receiverNode;
  const storage = memory ? storageOf(file, memory) : UNKNOWN;
  const isPlatforms = storage.kind === "dataview" ? storage.basis === "proof" : storage.isNodeBuffer === true;
  const mayBeOwn = !isPlatforms && helper === undefined && !(storage.kind === "dataview" && memory?.type === "Super");
  return { storage, helper, isOwnMethod: mayBeOwn && definesMember(file, calleeNode) };
}

export function accessOf(call: Call): ScalarAccess | undefined {
  return !call.isNew && mayBeAccessor(call.name) ? namedAccess(call) : undefined;
}

/** Also true where a caller may still supply the method, as in `bytes[method](at)`, or its width. */
export function mayAccess(call: Call): boolean {
  if (accessOf(call)) return true;
  const takesMethod = call.name === "" ? call.receiver && call.callee : call.name === "call" && call.receiver;
  if (takesMethod) return takesMethod.kind === "input" && takesMethod.parameter !== undefined;
  const accessor = accessorNamed(call.name);
  return accessor !== undefined && accessor.size === undefined && calleeOf(call)?.isOwnMethod === false;
}

export const loadOf = fact<Call, Load | undefined>(undefined, (call) => {
  const access = accessOf(call);
  const value = access?.direction === "read" ? load(access) : undefined;
  if (value) value.copied = call.copied;
  return value;
});

/** A call's memory, and its other arguments, whichever way it is made. */
interface Operands {
  call: Call;
  storage: Storage;
  memory: Value;
  target: Node;
  args: readonly Value[];
  nodes: readonly Node[];
}

const namedAccess = fact<Call, ScalarAccess | undefined>(undefined, (call) => {
  const { receiver, receiverNode, args, argNodes } = call;
  const borrowed = call.name === "call" && receiver ? plain(receiver) : undefined;
  const isBorrowed = borrowed?.kind === "input" && objectWith(borrowed.object, "prototype") !== undefined;
  const picked = call.name === "" && receiver && call.callee ? ownConstantOf(call.callee)?.value : undefined;
  const name = isBorrowed ? borrowed.name : typeof picked === "string" ? picked : call.name;
  const callee = accessorNamed(name) && calleeOf(call);
  if (!callee || (callee.isOwnMethod && !isBorrowed)) return undefined;

  const takesMemory = isBorrowed || callee.helper !== undefined;
  const [memory, target] = takesMemory ? [args[0], argNodes[0]] : [receiver, receiverNode];
  if (!memory || !target) return undefined;
  const storage = isBorrowed ? proven(DATA_VIEW_METHODS.has(name) ? "dataview" : "typed") : callee.storage;
  const skipped = Number(takesMemory);
  const operands = { call, storage, memory, target, args: args.slice(skipped), nodes: argNodes.slice(skipped) };
  if (callee.helper !== undefined) return runtimeAccess(operands, helperNamed(callee.helper));
  return dataViewAccess(operands, DATA_VIEW_METHODS.get(name)) ?? bufferAccess(operands, BUFFER_METHODS.get(name));
});

/** `offsetAt` and `valueAt` are positions among the arguments. */
function accessWith(
  { call, storage, memory, target, args, nodes }: Operands,
  api: ScalarAccess["api"],
  { direction, kind, isBigInt, order }: Accessor,
  size: number,
  [offsetAt, valueAt]: [number, number],
): ScalarAccess {
  const { id, node, at } = call;
  const isWrite = direction === "write";
  return {
    id,
    node,
    at,
    call: node as TSESTree.CallExpression,
    made: call,
    api,
    basis: api === "runtime" ? "proof" : isView(storage) ? storage.basis : "hint",
    direction,
    memory,
    storage,
    target,
    position: args[offsetAt] ?? constant(node, at, 0),
    offset: nodes[offsetAt],
    unit: 1,
    size,
    scalar: scalar(kind, size, isBigInt),
    order,
    written: isWrite ? args[valueAt] : undefined,
    value: isWrite ? nodes[valueAt] : undefined,
    version: 0,
  };
}

function dataViewAccess(operands: Operands, accessor: Accessor | undefined): ScalarAccess | undefined {
  if (!accessor) return undefined;
  const { call, storage, args, nodes } = operands;
  const { direction, size = 1 } = accessor;
  const flagAt = direction === "read" ? 1 : 2;
  const isHidden = call.spreadAt <= flagAt;
  const mayBeEarly = size > 1 && !looksLikeFlag(args[flagAt], nodes[flagAt]);
  const early = mayBeEarly ? args.slice(0, flagAt).findIndex(isBoolean) : -1;
  // A cursor with DataView's method names takes its flag one place earlier, as it needs no offset.
  const fitsDataView = isHidden || (early < 0 && args.length >= flagAt && args.length <= flagAt + 1);
  if (storage.kind !== "dataview" && !(fitsDataView && isOpenKind(storage))) return undefined;

  const access = accessWith(operands, "DataView", accessor, size, [0, isHidden || early >= 0 ? Infinity : 1]);
  if (isHidden) return { ...access, flagKind: "hidden" };
  if (early >= 0) return { ...access, flagKind: "misplaced", flag: nodes[early], isLittle: args[early] };
  return size > 1 ? { ...access, ...orderOfFlag(args[flagAt], nodes[flagAt]) } : access;
}

/** With the flag in its place, a boolean before it is a value that is meant as 0 or 1. */
function looksLikeFlag(value: Value | undefined, node: Node | undefined): boolean {
  return value !== undefined && (isBoolean(value) || [node && nameOf(node), nameOf(value.node)].some(mentionsOrder));
}

function isBoolean(value: Value): boolean {
  return value.kind === "constant" && typeof value.value === "boolean";
}

function orderOfFlag(
  isLittle: Value | undefined,
  flag: Node | undefined,
): Pick<ScalarAccess, "order" | "flagKind" | "flag" | "isLittle"> {
  const known = isLittle ? constantOf(isLittle) : { value: undefined };
  if (!known) {
    const { kind, basis } = isLittle && flag && !isLittle.copied ? storageOf(isLittle.at.body.file, flag) : UNKNOWN;
    return {
      order: undefined,
      flag,
      isLittle,
      flagKind: kind === "string" && basis === "proof" ? "string" : "variable",
    };
  }
  // A private helper has its flag, even where its one caller gives it none.
  const isTaken = isLittle && flag && slotOf(isLittle.at.body.file, flag)?.kind === "parameter";
  if (known.value === undefined && !isTaken) return { order: "BE", flag, isLittle, flagKind: "omitted" };
  const isText = typeof known.value === "string" && known.value !== "";
  return { order: known.value ? "LE" : "BE", flag, isLittle, flagKind: isText ? "string" : "constant" };
}

function sizeOf({ size }: Accessor, byteLength: Value | undefined, most: number): number | undefined {
  const bytes = size ?? numberOf(byteLength) ?? 0;
  return Number.isInteger(bytes) && bytes >= 1 && bytes <= most ? bytes : undefined;
}

function bufferAccess(operands: Operands, accessor: Accessor | undefined): ScalarAccess | undefined {
  const { call, storage, args } = operands;
  const offsetAt = accessor?.direction === "write" ? 1 : 0;
  const size = accessor && sizeOf(accessor, args[offsetAt + 1], 8);
  // A list of buffers, whose class does not show its methods, reads at an offset as a Buffer does.
  const readsLikeOne = storage.kind === "object" && accessor?.direction === "read" && args.length > 0;
  if (!size || (storage.kind !== "typed" && !isOpenKind(storage) && !readsLikeOne)) return undefined;
  const access = accessWith(operands, "Buffer", accessor, size, [offsetAt, 0]);
  // Stream readers borrow these names and keep a position of their own. The call stands in for that unknown offset.
  return access.offset || storage.kind === "typed" ? access : { ...access, position: call, offset: call.node };
}

function runtimeAccess(operands: Operands, accessor: Accessor | undefined): ScalarAccess | undefined {
  const [byteLength, given] = operands.args.slice(accessor?.direction === "write" ? 2 : 1);
  const size = accessor && sizeOf(accessor, byteLength, 64);
  if (!size) return undefined;
  const stated = accessor.order ?? (given && constantOf(given)?.value);
  const order: Order | undefined =
    typeof stated === "string" ? (stated.toLowerCase().startsWith("l") ? "LE" : "BE") : undefined;
  return accessWith(operands, "runtime", { ...accessor, order }, size, [0, 1]);
}
