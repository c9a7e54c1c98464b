import { isDefined } from "../collections";
import { type Analysis, forAnyCall, query } from "../file";
import {
  type Call,
  callOf,
  consumerOf,
  type FunctionNode,
  isClass,
  isFunction,
  memberOf,
  memberOn,
  methodOf,
  type Node,
  unwrap,
} from "../syntax/ast";
import { constructorOf, parameterPattern, parametersOf } from "../syntax/declarations";
import { declaredField, slotOf } from "./fields";
import { ancestryOf, inheritedBy } from "./definitions/inheritance";
import { isNode } from "./definitions/meaning";
import { objectOf } from "./definitions/objects";
import { mayDeclare } from "./imports/questions";
import { ITEM_CALLBACKS } from "../knowledge/language";
import { type Slot, variableSlot } from "./slots";

/** The function in this file that a callee always refers to. A class stands for its constructor. */
export function functionOf(file: Analysis, callee: Node): FunctionNode | undefined {
  const object = objectOf(file, callee);
  return isNode(object) ? functionBehind(file, object) : undefined;
}

function functionBehind(file: Analysis, object: Node): FunctionNode | undefined {
  if (isFunction(object)) return object;
  if (!isClass(object)) return undefined;
  for (const ancestor of ancestryOf(file, object)) {
    if (!isNode(ancestor)) break;
    const constructor = isClass(ancestor) ? constructorOf(ancestor) : ancestor;
    if (constructor && isFunction(constructor)) return constructor;
  }
  return undefined;
}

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

export const callersOf = forAnyCall(
  query(UNKNOWN_CALLERS, (file, fn: FunctionNode): Callers => {
    const holder = fn.parent;
    const isConstructor = holder.type === "MethodDefinition" && holder.kind === "constructor";
    const slot = slotHolding(file, isConstructor ? holder.parent.parent : fn);
    if (!slot) {
      const immediate = callOf(fn);
      return immediate ? { calls: [immediate], references: [fn], isOpen: false, isExported: false } : UNKNOWN_CALLERS;
    }
    const references = isConstructor ? slot.reads.filter((read) => !memberOn(read)) : slot.reads;
    const calls = references.map(callOf).filter(isDefined);
    const isPassedOn = calls.length < references.length;
    const isExposed = slot.isExposed && !isMethodOfLocalObject(file, fn);
    const isExported = isPassedOn || (isExposed && (slot.kind !== "field" || isCommonJsExport(fn)));
    return { calls, references, isOpen: isExposed || isPassedOn || calls.length === 0, isExported };
  }),
);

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
    return value.id ? declaredVariable(file, value) : undefined;
  }
  const holder = consumerOf(value);
  if (holder.type === "VariableDeclarator") return slotOf(file, holder.id);
  if (holder.type === "AssignmentExpression") return slotOf(file, holder.left);
  return declaredField(file, holder);
}

function declaredVariable(file: Analysis, declaration: Node): Slot | undefined {
  // Inside a class its name is a second variable, so look from a reference where there is one.
  const [variable] = file.sourceCode.getDeclaredVariables(declaration);
  const name = variable?.references[0]?.identifier ?? variable?.identifiers[0];
  return name?.type === "Identifier" ? variableSlot(file, name) : undefined;
}

export interface Arguments {
  values: Node[];
  isOpen: boolean;
}

/** What the file passes for one parameter, its default included. */
export function argumentsFor(file: Analysis, { fn, index }: { fn: FunctionNode; index: number }): Arguments {
  const method = methodOf(consumerOf(fn));
  if (method?.name === "then" && method.args[0] === fn && index === 0)
    return { values: [method.object], isOpen: false };

  const list = method && ITEM_CALLBACKS.has(method.name) && method.args[0] === fn ? unwrap(method.object) : undefined;
  if (list?.type === "ArrayExpression" && index === 0)
    return { values: list.elements.filter(isDefined), isOpen: false };

  const { calls, isOpen } = callersOf(file, fn);
  const plainCalls = calls.filter((call) => call.arguments.every((argument) => argument.type !== "SpreadElement"));
  const values: Node[] = plainCalls.map((call) => call.arguments[index]).filter(isDefined);
  const declared = parametersOf(fn)[index];
  const withDefault = declared?.type === "TSParameterProperty" ? declared.parameter : declared;
  if (withDefault?.type === "AssignmentPattern") values.push(withDefault.right);
  return { values, isOpen: isOpen || plainCalls.length < calls.length };
}

/** The parameter of a function in this file that receives an argument. */
export function parameterFor(file: Analysis, call: Call, argument: Node): Slot | undefined {
  const fn = functionOf(file, call.callee);
  const index = (call.arguments as Node[]).indexOf(argument);
  if (!fn || call.arguments.slice(0, index).some((earlier) => earlier.type === "SpreadElement")) return undefined;
  const parameter = parametersOf(fn)[index];
  return parameter && slotOf(file, parameterPattern(parameter));
}

/** Whether the object has this member from a class, literal or type of its own, on any path that can be followed. */
export function definesMember(file: Analysis, node: Node): boolean {
  const member = memberOf(node);
  if (!member) return false;
  const isInherited = member.object.type === "Super";
  if (!isInherited && (slotOf(file, node)?.writes.length ?? 0) > 0) return true;
  const general = file.general ?? file;
  const object = isInherited ? inheritedBy(general, member.object) : member.object;
  return object !== undefined && mayDeclare(general, object, member.name);
}
