import { isDefined } from "../collections";
import { type Analysis, query } from "../file";
import { ITEM_CALLBACKS } from "../knowledge/language";
import {
  type Call,
  callOf,
  consumerOf,
  type FunctionNode,
  memberOf,
  memberOn,
  methodOf,
  nameOf,
  type Node,
  unwrap,
} from "../syntax/ast";
import { parametersOf } from "../syntax/declarations";
import { between, nodeIndex } from "../syntax/node-index";
import { declaredField, slotOf } from "./fields";
import { declaredSlot, type Slot } from "./slots";
import type { Write } from "./writes";

export interface Callers {
  calls: Call[];
  /** Every mention of the function, called or not. */
  references: Node[];
  /** Whether it may also be called with arguments that the file does not show. */
  isOpen: boolean;
  /** Whether it is handed to other code by name, as opposed to being a method of something that is. */
  isExported: boolean;
}

const UNKNOWN_CALLERS: Callers = { calls: [], references: [], isOpen: true, isExported: true };

/** The calls that name the variable or field in which a function is kept. Finding them needs no flow of values. */
export const namedCallersOf = query(UNKNOWN_CALLERS, (file, fn: FunctionNode): Callers => {
  const holder = fn.parent;
  const isConstructor = holder.type === "MethodDefinition" && holder.kind === "constructor";
  const slot = slotHolding(file, isConstructor ? holder.parent.parent : fn);
  if (!slot) {
    const immediate = callOf(fn);
    return immediate ? { calls: [immediate], references: [fn], isOpen: false, isExported: false } : UNKNOWN_CALLERS;
  }
  const references = isConstructor ? slot.reads.filter((read) => !memberOn(read)) : slot.reads;
  const calls = references.map(callOf).filter(isDefined);
  const isPassedOn = calls.length < references.length || (isConstructor && isMadeThroughThis(file, holder.parent));
  const isExposed = slot.isExposed && !isMethodOfLocalObject(file, fn);
  const isExported = isPassedOn || (isExposed && (slot.kind !== "field" || isCommonJsExport(fn)));
  return { calls, references, isOpen: isExposed || isPassedOn || calls.length === 0, isExported };
});

/** `new this(...)` or `new this.constructor(...)`. */
function isMadeThroughThis(file: Analysis, classBody: Node): boolean {
  return between(nodeIndex(file).calls, ...classBody.range).some(
    ({ type, callee }) =>
      type === "NewExpression" && (callee.type === "ThisExpression" || nameOf(callee) === "constructor"),
  );
}

function isCommonJsExport(fn: Node): boolean {
  const holder = consumerOf(fn);
  const object = holder.type === "AssignmentExpression" ? memberOf(holder.left)?.object : undefined;
  return object !== undefined && (object.type === "Identifier" ? object.name : memberOf(object)?.name) === "exports";
}

function isMethodOfLocalObject(file: Analysis, fn: FunctionNode): boolean {
  const object = fn.parent.type === "Property" ? slotHolding(file, fn.parent.parent) : undefined;
  return object?.kind === "variable" && isOnlyAccessedByName(file, object);
}

export const isOnlyAccessedByName = query(
  false,
  (_, object: Slot): boolean => !object.isExposed && object.reads.every((read) => memberOn(read)?.computed === false),
);

/** The variable or field that a value is declared as or assigned to. */
export function slotHolding(file: Analysis, value: Node): Slot | undefined {
  if (value.type === "FunctionDeclaration" || value.type === "ClassDeclaration") {
    return declaredSlot(file, value);
  }
  const holder = consumerOf(value);
  if (holder.type === "VariableDeclarator") return slotOf(file, holder.id);
  if (holder.type === "AssignmentExpression") return slotOf(file, holder.left);
  return declaredField(file, holder);
}

export type Parameter = NonNullable<Write["parameter"]>;

export interface Arguments {
  values: Node[];
  isOpen: boolean;
}

/** What some callers pass for one parameter, its default included. */
export function argumentsFrom(
  callers: (file: Analysis, fn: FunctionNode) => Callers,
  file: Analysis,
  { fn, index }: Parameter,
): Arguments {
  const method = methodOf(consumerOf(fn));
  if (method?.name === "then" && method.args[0] === fn && index === 0)
    return { values: [method.object], isOpen: false };

  const list = method && ITEM_CALLBACKS.has(method.name) && method.args[0] === fn ? unwrap(method.object) : undefined;
  if (list?.type === "ArrayExpression" && index === 0)
    return { values: list.elements.filter(isDefined), isOpen: false };

  const { calls, isOpen } = callers(file, fn);
  const plainCalls = calls.filter((call) => call.arguments.every((argument) => argument.type !== "SpreadElement"));
  const values: Node[] = plainCalls.map((call) => call.arguments[index]).filter(isDefined);
  const declared = parametersOf(fn)[index];
  const withDefault = declared?.type === "TSParameterProperty" ? declared.parameter : declared;
  if (withDefault?.type === "AssignmentPattern") values.push(withDefault.right);
  return { values, isOpen: isOpen || plainCalls.length < calls.length };
}
