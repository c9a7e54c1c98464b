import { isDefined } from "../collections";
import { type Analysis, cached } from "../file";
import { COLLECTS_RESULTS } from "../knowledge/number-consumers";
import { declaredField, slotOf } from "../program/fields";
import { callersOf, functionOf, slotHolding } from "../program/functions";
import type { Slot } from "../program/slots";
import {
  callOf,
  consumerOf,
  type FunctionNode,
  isFunction,
  memberOn,
  methodOf,
  nameOf,
  type Node,
} from "../syntax/ast";
import { annotationOn, isGetter, referencedName } from "../syntax/declarations";
import { givenName } from "../syntax/names";
import { nodeIndex } from "../syntax/node-index";
import { bodyOfFunction, valueOf } from "./bodies";
import { isPrivate, isReadOnlyIn } from "./build/state";
import { armsOf } from "./match";
import { LOGICAL } from "./operators";
import type { Call, Use, Value } from "./values";

/** How code that the file does not show can get at a value. "exported" is certain, and the others are likely. */
export type Escape = "exported" | "returned" | "stored";

/** Where a use hands a value on as it is. */
export interface Onward {
  /** What stands for it from there on. */
  readonly values: readonly Value[];
  readonly escape?: Escape | undefined;
  /** That of the variable, field, parameter or function. */
  readonly name?: string | undefined;
  /** The `u32` of `: u32`. */
  readonly typeName?: string | undefined;
  /** Whether its type is declared at all. */
  readonly isTyped?: boolean;
  /** The calls of `map` and its kin whose items it becomes. */
  readonly lists?: readonly Value[];
  /** Set for a field. */
  readonly isField?: boolean;
}

const NOWHERE: Onward = { values: [] };

/** A name that is read more often than this is not followed to its reads. */
const MAX_READS = 256;

/** Undefined where the use consumes the value, or puts it in a list. */
export function onwardOf(value: Value, use: Use): Onward | undefined {
  const { role, by, holder, at } = use;
  const { file, node: host } = at.body;
  switch (role) {
    case "arm":
      return by && { values: [by] };
    case "operand": {
      const isLogical = by?.kind === "operation" && LOGICAL.has(by.operator);
      return isLogical && (by.operator !== "&&" || by.right === value) ? { values: [by] } : undefined;
    }
    case "overwritten":
      return NOWHERE;
    case "named":
      return holder?.slot ? intoVariable(holder.slot, use) : { ...NOWHERE, ...declaredBy(holder?.node) };
    case "kept":
      return intoField(file, use);
    case "argument":
      return by?.kind === "call" ? intoParameter(file, by, use.node) : undefined;
    case "returned":
      return isFunction(host) ? outOf(file, host) : undefined;
    case "exported":
      return { values: [], escape: "exported", name: nameOf(use.node) };
    default:
      return undefined;
  }
}

function declaredBy(declaration: Node | undefined): Pick<Onward, "name" | "typeName" | "isTyped"> {
  const fn = declaration && isFunction(declaration) ? declaration : undefined;
  const type = fn ? fn.returnType?.typeAnnotation : annotationOn(declaration);
  return { name: fn && givenName(fn), typeName: referencedName(type), isTyped: type !== undefined };
}

function intoVariable(slot: Slot, { at: { body } }: Use): Onward {
  const isSeenOnlyHere = isReadOnlyIn(body, slot) && !body.state.variables.get(slot)?.isShared;
  const taken = isSeenOnlyHere ? NOWHERE : takenFrom(body.file, slot);
  return {
    ...taken,
    ...declaredBy(slot.declaration),
    name: slot.name,
    escape: slot.isExposed ? "exported" : taken.escape,
  };
}

function intoField(file: Analysis, { by: object, holder }: Use): Onward {
  const name = holder?.name;
  // In TypeScript, a field may have its type from an interface.
  const isTyped = nodeIndex(file).hasTypes;
  if (object && isPrivate(object)) return { values: [], name, isTyped };
  const slot = holder && (slotOf(file, holder.node) ?? declaredField(file, holder.node));
  const taken = slot ? takenFrom(file, slot) : NOWHERE;
  const escape = slot?.isExposed === false ? taken.escape : "stored";

  return { values: taken.values, escape, ...declaredBy(slot?.declaration), isTyped, name, isField: true };
}

/** The inputs through which bodies see what others have put in a variable or a field. */
const takenFrom = cached((file, slot: Slot): Onward => {
  if (slot.reads.length > MAX_READS) return { values: [], escape: "stored" };
  const seen = new Set(slot.reads.map((read) => valueOf(file, read)));
  for (const value of seen) {
    if (seen.size > 4 * MAX_READS) break;
    for (const arm of armsOf(value)) seen.add(arm);
  }
  const isOfSlot = (value: Value): boolean =>
    value.kind === "input" && !value.parameter && (value.slot ? value.slot === slot : value.name === slot.name);
  return { values: [...seen].filter(isOfSlot) };
});

function intoParameter(file: Analysis, call: Call, argument: Node): Onward | undefined {
  const index = call.argNodes.findIndex((node) => node === argument || node === argument.parent);
  const fn = call.global === undefined && index < call.spreadAt ? functionOf(file, call.calleeNode) : undefined;
  const body = fn && bodyOfFunction(file, fn);
  const parameter = body?.node === fn ? body?.parameters[index] : undefined;
  return parameter?.kind === "input" ? { values: [parameter] } : undefined;
}

const outOf = cached((file, fn: FunctionNode): Onward => {
  const slot = slotHolding(file, fn);
  if (isGetter(fn)) return { values: slot ? takenFrom(file, slot).values : [], escape: "returned", ...declaredBy(fn) };
  const { calls, references, isOpen, isExported } = callersOf(file, fn);
  const borrowed = references.map(borrowingCall).filter(isDefined);
  const values = [...calls, ...borrowed].slice(0, MAX_READS).map((call) => valueOf(file, call));
  const isOnlyCalled = borrowed.length > 0 && borrowed.length + calls.length === references.length;
  const isSeenOutside = isOnlyCalled ? slot?.isExposed : isOpen;
  const escape = isExported && !isOnlyCalled ? "exported" : isSeenOutside ? "returned" : undefined;
  const lists = [fn, ...references.slice(0, MAX_READS)].flatMap((callback) => listMappedBy(file, callback) ?? []);
  return { values, lists, escape, ...declaredBy(fn) };
});

function listMappedBy(file: Analysis, callback: Node): Value | undefined {
  const call = consumerOf(callback);
  const method = methodOf(call);
  const name = method?.name === "call" ? nameOf(method.object) : method?.name;
  return method?.args.includes(callback) && COLLECTS_RESULTS.has(name ?? "") ? valueOf(file, call) : undefined;
}

/** `f.call(...)` or `f.apply(...)`. */
function borrowingCall(fn: Node): Node | undefined {
  const member = memberOn(fn);
  const name = member && nameOf(member);
  return member && (name === "call" || name === "apply") ? callOf(member) : undefined;
}
