import type { TSESTree } from "@typescript-eslint/utils";
import { isDefined } from "../../collections";
import { type Analysis, perFile, query } from "../../file";
import { type Order, type Scalar, scalar } from "../../knowledge/elements";
import { storageOf } from "../kinds/storage";
import { keyName, nameOf, type Node, unwrap } from "../../syntax/ast";
import { saysOrder } from "../../syntax/names";
import { callsNamed } from "../../syntax/node-index";
import { mayCallWithOrder } from "../../syntax/signs-in-text";
import { constantOf, numberOf } from "../numbers/constants";
import { globalNameOf, importOf } from "../../program/externals";
import { definesMember } from "../../program/functions";

/** One call that reads or writes one number. */
export interface ScalarAccess {
  call: TSESTree.CallExpression;
  api: "DataView" | "Buffer" | "runtime";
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

const DATA_VIEW_METHOD = /^(get|set)(?:(Uint|Int)(8|16|32)|(Float)(16|32|64)|Big(Uint|Int)(64))$/;
const BUFFER_METHOD = /^(read|write)(Big)?(U[Ii]nt|Int|Float|Double)(8|16|32|64)?([LB]E)?$/;
const RUNTIME_HELPER = /^(read|write)(Big)?(Uint|Int|Float)(\d+)?([LB]E)?$/;

/** The name under which the runtime exports what a node refers to. */
export function runtimeHelperOf(file: Analysis, node: Node): string | undefined {
  const imported = importOf(file, node);
  if (!imported) return undefined;
  // A project may re-export the runtime under any specifier, and these names are distinctive enough on their own.
  const isRuntime =
    /endian|runtime/.test(imported.specifier) ||
    /^(as(Bytes|\w+Array)|(read|write)(Big)?(Uint|Int|Float)\d+)[LB]E$/.test(imported.name);
  return isRuntime ? imported.name : undefined;
}

export function scalarAccessOf(file: Analysis, node: Node): ScalarAccess | undefined {
  if (node.type !== "CallExpression") return undefined;
  const name = calleeName(file, node);
  const mayAccess = name !== undefined && /^_*(get|set|read|write)[BUIFD]/.test(name);
  return mayAccess ? namedAccess(file, node) : undefined;
}

/** The calls that read or write several bytes, in source order. */
export const wideAccessesIn = perFile((file): ScalarAccess[] => {
  const calls = mayCallWithOrder(file) ? callsNamed(file, /^_*(get|set|read|write)[BUIFD]\w*(?<!t8)$|^$/) : [];
  return calls
    .map((call) => scalarAccessOf(file, call))
    .filter(isDefined)
    .filter(({ scalar }) => scalar.size > 1);
});

function calleeName(file: Analysis, call: TSESTree.CallExpression): string | undefined {
  const callee = unwrap(call.callee);
  if (callee.type === "Identifier") return callee.name;
  if (callee.type !== "MemberExpression") return undefined;
  const name = keyName(callee.property, callee.computed) ?? constantOf(file, callee.property)?.value;
  return typeof name === "string" ? name : undefined;
}

const namedAccess = query(undefined, (file, call: TSESTree.CallExpression): ScalarAccess | undefined => {
  const name = calleeName(file, call) ?? "";
  const helper = /^_*(read|write)/.test(name) ? runtimeHelperOf(file, call.callee) : undefined;
  if (helper !== undefined) return runtimeAccess(file, call, helper);
  const callee = unwrap(call.callee);
  if (callee.type !== "MemberExpression") return undefined;
  return dataViewAccess(file, call, callee, name) ?? bufferAccess(file, call, callee, name);
});

function kindNamed(family: string): Scalar["kind"] {
  return /^U/.test(family) ? "uint" : family === "Int" ? "int" : "float";
}

function dataViewAccess(
  file: Analysis,
  call: TSESTree.CallExpression,
  callee: TSESTree.MemberExpression,
  name: string,
): ScalarAccess | undefined {
  const [, verb, family = "", bits] = DATA_VIEW_METHOD.exec(name)?.filter(Boolean) ?? [];
  if (verb === undefined) return undefined;
  const args = call.arguments;
  const flagIndex = verb === "get" ? 1 : 2;
  const hasSpread = args.slice(0, flagIndex + 1).some((argument) => argument.type === "SpreadElement");
  const misplaced =
    bits === "8" || looksLikeFlag(args[flagIndex]) ? undefined : args.slice(0, flagIndex).find(isBooleanLiteral);
  const receiver = storageOf(file, callee.object);
  if (receiver.kind !== "dataview") {
    // A cursor with DataView's method names takes its flag one place earlier, as it needs no offset.
    const fitsDataView = hasSpread || (!misplaced && args.length >= flagIndex && args.length <= flagIndex + 1);
    if (!fitsDataView || !/^(unknown|mixed|nothing)$/.test(receiver.kind)) return undefined;
  }
  if (callee.object.type !== "Super" && !receiver.isProven && definesMember(file, callee)) return undefined;

  const type = scalar(kindNamed(family), Number(bits) / 8, name.includes("Big"));
  const direction = verb === "get" ? "read" : "write";
  const access = { call, api: "DataView", direction, scalar: type, target: callee.object } as const;
  if (hasSpread) return { ...access, order: undefined, flagKind: "hidden", offset: args[0] };
  if (misplaced) return { ...access, order: undefined, flagKind: "misplaced", flag: misplaced, offset: args[0] };
  const operands = { offset: args[0], value: verb === "set" ? args[1] : undefined };
  return { ...access, ...operands, ...(type.size > 1 ? orderOfFlag(file, args[flagIndex]) : { order: undefined }) };
}

/** With the flag in its place, a boolean before it is a value that is meant as 0 or 1. */
function looksLikeFlag(node: Node | undefined): boolean {
  return node !== undefined && (isBooleanLiteral(node) || saysOrder(nameOf(node)));
}

function isBooleanLiteral(node: Node): boolean {
  return node.type === "Literal" && typeof node.value === "boolean";
}

function orderOfFlag(file: Analysis, flag: Node | undefined): Pick<ScalarAccess, "order" | "flagKind" | "flag"> {
  const constant = flag ? constantOf(file, flag) : { value: undefined };
  if (!constant) {
    const { kind, isProven } = flag ? storageOf(file, flag) : { kind: "", isProven: false };
    return { order: undefined, flag, flagKind: kind === "string" && isProven ? "string" : "variable" };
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
  const [, verb, big, family = "", bits, suffix] = BUFFER_METHOD.exec(name) ?? [];
  if (verb === undefined || (suffix === undefined) !== (bits === "8")) return undefined;
  const [value, offset, byteLength] = verb === "write" ? call.arguments : [undefined, ...call.arguments];
  const fixedSize = bits === undefined ? { Float: 4, Double: 8 }[family] : Number(bits) / 8;
  const size = fixedSize ?? numberOf(file, byteLength);
  if (size === undefined || !Number.isInteger(size) || size < 1 || size > 8) return undefined;
  const receiver = storageOf(file, callee.object);
  if (!/^(typed|unknown|mixed|nothing)$/.test(receiver.kind)) return undefined;
  // Stream readers borrow these names and keep a position of their own. The call stands in for that unknown offset.
  const at = offset ?? (receiver.kind === "typed" ? undefined : call);
  const type = scalar(kindNamed(family), size, big !== undefined);
  const direction = verb as "read" | "write";
  return {
    call,
    api: "Buffer",
    direction,
    scalar: type,
    order: suffix as Order | undefined,
    target: callee.object,
    offset: at,
    value,
  };
}

function runtimeAccess(file: Analysis, call: TSESTree.CallExpression, helper: string): ScalarAccess | undefined {
  const [, verb, big, family = "", bits, suffix] = RUNTIME_HELPER.exec(helper) ?? [];
  const [target, offset, third] = call.arguments;
  if (verb === undefined || !target) return undefined;
  const [byteLength, order] = call.arguments.slice(verb === "write" ? 3 : 2);
  const size = bits === undefined ? numberOf(file, byteLength) : Number(bits) / 8;
  if (size === undefined || !Number.isInteger(size) || size < 1 || size > 64) return undefined;
  const stated = suffix ?? (order && constantOf(file, order)?.value);
  return {
    call,
    api: "runtime",
    direction: verb as "read" | "write",
    scalar: scalar(kindNamed(family), size, big !== undefined),
    order: typeof stated === "string" ? (/^l/i.test(stated) ? "LE" : "BE") : undefined,
    target,
    offset,
    value: verb === "write" ? third : undefined,
  };
}

export function isAtomic(file: Analysis, node: Node): boolean {
  return node.type === "CallExpression" && globalNameOf(file, node.callee)?.startsWith("Atomics.") === true;
}
