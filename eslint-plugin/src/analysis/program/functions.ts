import { groupBy, isDefined } from "../collections";
import { type Analysis, cached } from "../file";
import { type Call, callOf, type FunctionNode, isClass, isFunction, memberOf, type Node } from "../syntax/ast";
import { constructorOf, parameterPattern, parametersOf } from "../syntax/declarations";
import { givenName } from "../syntax/names";
import { nodeIndex } from "../syntax/node-index";
import { type Arguments, argumentsFrom, type Callers, namedCallersOf, type Parameter } from "./callers";
import { ancestryOf, inheritedBy } from "./definitions/inheritance";
import { type Definition, isNode } from "./definitions/meaning";
import { likelyInstanceOf } from "./definitions/likely-class";
import { follow, objectOf, settled } from "./definitions/objects";
import { slotOf } from "./fields";
import { mayDeclare } from "./imports/questions";
import type { Slot } from "./slots";

export { isOnlyAccessedByName, slotHolding } from "./callers";

/** The function in this file that a callee always refers to. A class stands for its constructor. */
export function functionOf(file: Analysis, callee: Node): FunctionNode | undefined {
  return functionBehind(file, objectOf(file, callee));
}

export function functionBehind(file: Analysis, object: Definition | undefined): FunctionNode | undefined {
  if (!isNode(object)) return undefined;
  if (isFunction(object)) return object;
  if (!isClass(object)) return undefined;
  for (const ancestor of ancestryOf(file, object)) {
    if (!isNode(ancestor)) break;
    const constructor = isClass(ancestor) ? constructorOf(ancestor) : ancestor;
    if (constructor && isFunction(constructor)) return constructor;
  }
  return undefined;
}

/** The calls of a function, including those on an object that came out of a factory or in through a parameter. */
export const callersOf = cached((file, fn: FunctionNode): Callers => {
  const named = callbackCallersOf(file, fn) ?? namedCallersOf(file, fn);
  const name = givenName(fn);
  const reaching = name === undefined ? undefined : callsByCallee(file, name).get(fn);
  const calls = reaching && [...new Set([...named.calls, ...reaching])];
  if (!calls || calls.length === named.calls.length) return named;
  return { ...named, calls: calls.sort((a, b) => a.range[0] - b.range[0]) };
});

/** For a function written as an argument, where the function that it is given to does nothing but call it. */
function callbackCallersOf(file: Analysis, fn: FunctionNode): Callers | undefined {
  const call = fn.parent;
  const isPlainCall = call.type === "CallExpression" && call.callee.type === "Identifier";
  const parameter = isPlainCall ? parameterFor(file, call, fn) : undefined;
  if (parameter?.writes.length !== 1 || parameter.reads.length === 0) return undefined;
  const calls = parameter.reads.map(callOf);
  return calls.every(isDefined) ? { calls, references: parameter.reads, isOpen: false, isExported: false } : undefined;
}

const callsByCallee = cached((file, name: string): Map<FunctionNode, Call[]> =>
  groupBy(nodeIndex(file).callsByName.get(name) ?? [], ({ callee }) => functionOf(file, callee)),
);

/** What the file passes for one parameter, its default included. */
export function argumentsFor(file: Analysis, parameter: Parameter): Arguments {
  return argumentsFrom(callersOf, file, parameter);
}

/** The parameter of a function in this file that receives an argument. */
export function parameterFor(file: Analysis, call: Call, argument: Node): Slot | undefined {
  const fn = functionOf(file, call.callee);
  const index = (call.arguments as Node[]).indexOf(argument);
  if (!fn || call.arguments.slice(0, index).some((earlier) => earlier.type === "SpreadElement")) return undefined;
  const parameter = parametersOf(fn)[index];
  return parameter && slotOf(file, parameterPattern(parameter));
}

/** A hint at the method that a call on an unknown object reaches, from the name of that object. */
export function likelyMethodOf(file: Analysis, callee: Node): Definition | undefined {
  const member = memberOf(callee);
  const likely = member && likelyInstanceOf(file, member.object);
  if (!likely?.members.every((name) => mayDeclare(file, likely.instance, name))) return undefined;
  return member && settled(file, follow(file, likely.instance, `.${member.name}`));
}

/** Whether the object has this member from a class, literal or type of its own, on any path that can be followed. */
export function definesMember(file: Analysis, node: Node): boolean {
  const member = memberOf(node);
  if (!member) return false;
  const isInherited = member.object.type === "Super";
  if (!isInherited && (slotOf(file, node)?.writes.length ?? 0) > 0) return true;
  const object = isInherited ? inheritedBy(file, member.object) : member.object;
  return object !== undefined && mayDeclare(file, object, member.name);
}
