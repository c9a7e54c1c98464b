import type { TSESTree } from "@typescript-eslint/utils";
import { isDefined } from "../../collections";
import { type Analysis, perFile, query } from "../../file";
import type { Basis } from "../../knowledge/basis";
import { type Order, type Scalar, scalar, UINT8 } from "../../knowledge/elements";
import { saysOrderFlag, saysRuntime } from "../../knowledge/hints/memory";
import {
  type Accessor,
  BUFFER_METHODS,
  DATA_VIEW_METHODS,
  RUNTIME_ACCESSORS,
  RUNTIME_VIEW_ACCESSORS,
} from "../../knowledge/platform/accessors";
import { RUNTIME_ARRAYS } from "../../knowledge/platform/runtime-arrays";
import { globalNameOf, importOf } from "../../program/externals";
import { definesMember } from "../../program/functions";
import { type Call, keyName, nameOf, type Node, unwrap } from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import { mayCallWithOrder } from "../../syntax/signs-in-text";
import { isOpenKind, type Storage, UNKNOWN } from "../kinds/kinds";
import { storageOf } from "../kinds/storage";
import { constantOf, numberOf } from "../numbers/constants";

/** One call that reads or writes one number. */
export interface ScalarAccess {
  call: TSESTree.CallExpression;
  api: "DataView" | "Buffer" | "runtime";
  /** A proof where the receiver is proven to have this API. Otherwise only the name of the method says so. */
  basis: Basis;
  direction: "read" | "write";
  scalar: Scalar;
  /** Undefined for a single byte, and where the order is decided at run time. */
  order: Order | undefined;
  /** How a DataView call gives its order. "hidden" is behind a spread argument, and "misplaced" stands in for the offset or value. */
  flagKind?: "omitted" | "constant" | "string" | "variable" | "hidden" | "misplaced";
  flag?: Node;
  /** The view or buffer accessed. */
  target: Node;
  /** Absent where it is left to default to 0. */
  offset?: Node;
  value?: Node;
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

export function scalarAccessOf(file: Analysis, node: Node): ScalarAccess | undefined {
  if (node.type !== "CallExpression") return undefined;
  const name = calleeName(file, node);
  return name !== undefined && accessorNamed(name) ? namedAccess(file, node) : undefined;
}

/** The calls that read or write several bytes, in source order. */
export const wideAccessesIn = perFile((file): ScalarAccess[] => {
  const mayBeWide = (name: string): boolean => name === "" || (accessorNamed(name) ?? UINT8).size !== 1;
  return (mayCallWithOrder(file) ? callsWhere(file, mayBeWide) : [])
    .map((call) => scalarAccessOf(file, call))
    .filter(isDefined)
    .filter(({ scalar }) => scalar.size > 1);
});

/** Every call that reads or writes a number, single bytes included, in source order. */
export const scalarAccessesIn = perFile((file): ScalarAccess[] =>
  callsWhere(file, (name) => name === "" || accessorNamed(name) !== undefined)
    .map((call) => scalarAccessOf(file, call))
    .filter(isDefined),
);

/** The calls whose callee has a name that passes a test, in source order. */
export function callsWhere(file: Analysis, isWanted: (name: string) => boolean): Call[] {
  const found: Call[][] = [];
  for (const [name, calls] of nodeIndex(file).callsByName) {
    if (isWanted(name)) found.push(calls);
  }
  return found.flat().sort((a, b) => a.range[0] - b.range[0] || b.range[1] - a.range[1]);
}

function calleeName(file: Analysis, call: TSESTree.CallExpression): string | undefined {
  const callee = unwrap(call.callee);
  if (callee.type === "Identifier") return callee.name;
  if (callee.type !== "MemberExpression") return undefined;
  const name = keyName(callee.property, callee.computed) ?? constantOf(file, callee.property)?.value;
  return typeof name === "string" ? name : undefined;
}

const namedAccess = query(undefined, (file, call: TSESTree.CallExpression): ScalarAccess | undefined => {
  const name = calleeName(file, call) ?? "";
  const helper = helperNamed(withoutUnderscores(name)) ? runtimeHelperOf(file, call.callee) : undefined;
  if (helper !== undefined) return runtimeAccess(file, call, helper);
  const callee = unwrap(call.callee);
  if (callee.type !== "MemberExpression") return undefined;
  return dataViewAccess(file, call, callee, name) ?? bufferAccess(file, call, callee, name);
});

/** Whether a receiver may have the methods of a kind of view. */
function mayBe(kind: "dataview" | "typed", receiver: Storage): boolean {
  return receiver.kind === kind || isOpenKind(receiver);
}

function dataViewAccess(
  file: Analysis,
  call: TSESTree.CallExpression,
  callee: TSESTree.MemberExpression,
  name: string,
): ScalarAccess | undefined {
  const accessor = DATA_VIEW_METHODS.get(name);
  if (!accessor) return undefined;
  const { direction, kind, size = 1, isBigInt } = accessor;
  const args = call.arguments;
  const flagIndex = direction === "read" ? 1 : 2;
  const hasSpread = args.slice(0, flagIndex + 1).some((argument) => argument.type === "SpreadElement");
  const misplaced =
    size === 1 || looksLikeFlag(args[flagIndex]) ? undefined : args.slice(0, flagIndex).find(isBooleanLiteral);
  const receiver = storageOf(file, callee.object);
  if (receiver.kind !== "dataview") {
    // A cursor with DataView's method names takes its flag one place earlier, as it needs no offset.
    const fitsDataView = hasSpread || (!misplaced && args.length >= flagIndex && args.length <= flagIndex + 1);
    if (!fitsDataView || !mayBe("dataview", receiver)) return undefined;
  }
  if (callee.object.type !== "Super" && receiver.basis === "hint" && definesMember(file, callee)) return undefined;

  const type = scalar(kind, size, isBigInt);
  const basis = receiver.kind === "dataview" ? receiver.basis : "hint";
  const access = { call, api: "DataView", basis, direction, scalar: type, target: callee.object } as const;
  if (hasSpread) return { ...access, order: undefined, flagKind: "hidden", offset: args[0] };
  if (misplaced) return { ...access, order: undefined, flagKind: "misplaced", flag: misplaced, offset: args[0] };
  const operands = { offset: args[0], value: direction === "write" ? args[1] : undefined };
  return { ...access, ...operands, ...(type.size > 1 ? orderOfFlag(file, args[flagIndex]) : { order: undefined }) };
}

/** With the flag in its place, a boolean before it is a value that is meant as 0 or 1. */
function looksLikeFlag(node: Node | undefined): boolean {
  return node !== undefined && (isBooleanLiteral(node) || saysOrderFlag(nameOf(node)));
}

function isBooleanLiteral(node: Node): boolean {
  return node.type === "Literal" && typeof node.value === "boolean";
}

function orderOfFlag(file: Analysis, flag: Node | undefined): Pick<ScalarAccess, "order" | "flagKind" | "flag"> {
  const constant = flag ? constantOf(file, flag) : { value: undefined };
  if (!constant) {
    const { kind, basis } = flag ? storageOf(file, flag) : UNKNOWN;
    return { order: undefined, flag, flagKind: kind === "string" && basis === "proof" ? "string" : "variable" };
  }
  if (constant.value === undefined) return { order: "BE", flag, flagKind: "omitted" };
  const isText = typeof constant.value === "string" && constant.value !== "";
  return { order: constant.value ? "LE" : "BE", flag, flagKind: isText ? "string" : "constant" };
}

function bufferAccess(
  file: Analysis,
  call: TSESTree.CallExpression,
  callee: TSESTree.MemberExpression,
  name: string,
): ScalarAccess | undefined {
  const accessor = BUFFER_METHODS.get(name);
  if (!accessor) return undefined;
  const { direction, kind, isBigInt, order } = accessor;
  const [value, offset, byteLength] = direction === "write" ? call.arguments : [undefined, ...call.arguments];
  const size = accessor.size ?? numberOf(file, byteLength);
  if (size === undefined || !Number.isInteger(size) || size < 1 || size > 8) return undefined;
  const receiver = storageOf(file, callee.object);
  // A class that extends Uint8Array may give itself methods of the same names.
  if (!mayBe("typed", receiver) || (!receiver.isNodeBuffer && definesMember(file, callee))) return undefined;
  return {
    call,
    api: "Buffer",
    basis: receiver.kind === "typed" ? receiver.basis : "hint",
    direction,
    scalar: scalar(kind, size, isBigInt),
    order,
    target: callee.object,
    // Stream readers borrow these names and keep a position of their own. The call stands in for that unknown offset.
    offset: offset ?? (receiver.kind === "typed" ? undefined : call),
    value,
  };
}

function runtimeAccess(file: Analysis, call: TSESTree.CallExpression, helper: string): ScalarAccess | undefined {
  const accessor = helperNamed(helper);
  const [target, offset, third] = call.arguments;
  if (!accessor || !target) return undefined;
  const { direction, kind, isBigInt } = accessor;
  const [byteLength, order] = call.arguments.slice(direction === "write" ? 3 : 2);
  const size = accessor.size ?? numberOf(file, byteLength);
  if (size === undefined || !Number.isInteger(size) || size < 1 || size > 64) return undefined;
  const stated = accessor.order ?? (order && constantOf(file, order)?.value);
  return {
    call,
    api: "runtime",
    basis: "proof",
    direction,
    scalar: scalar(kind, size, isBigInt),
    order: typeof stated === "string" ? (stated.toLowerCase().startsWith("l") ? "LE" : "BE") : undefined,
    target,
    offset,
    value: direction === "write" ? third : undefined,
  };
}

export function isAtomic(file: Analysis, node: Node): boolean {
  return node.type === "CallExpression" && globalNameOf(file, node.callee)?.startsWith("Atomics.") === true;
}
