import type { TSESTree } from "@typescript-eslint/utils";
import { type ClassNode, type FunctionNode, isClass, isFunction, type Node } from "../../syntax/ast";
import { parameterPattern } from "../../syntax/declarations";
import { enter, type Invocation, invoke } from "./calls";
import { definitionOf } from "./definitions";
import { evaluate, keyOf } from "./expressions";
import { defineAccessor, defineMember, prototypeOf, setMember } from "./members";
import type { Run } from "./run";
import { execute } from "./statements";
import { UNDEFINED, unknown } from "./terms";
import { callUnknown } from "./unknown-calls";
import type { Code, Frame, Instance, Value } from "./values";
import { declareNamesOf, readVariable } from "./variables";

export function closureFrom(run: Run, node: FunctionNode | ClassNode): Instance {
  const closure = run.newInstance({ code: { node, outer: run.frame }, isOpen: true });
  run.closures.set(node, closure);
  run.frame.isCaptured = true;
  return closure;
}

export function classFrom(run: Run, node: ClassNode): Instance {
  const made = closureFrom(run, node);
  const prototype = prototypeOf(run, made) as Instance;
  if (node.superClass && made.code) {
    made.prototype = made.code.superclass = evaluate(run, node.superClass);
    prototype.prototype = prototypeOf(run, made.prototype);
  }
  declareNamesOf(run, node, made);
  for (const member of node.body.body) {
    if (member.type !== "MethodDefinition" || member.kind === "constructor" || !isFunction(member.value)) continue;
    const [key, method] = [keyOf(run, member.key, member.computed), closureFrom(run, member.value)];
    const owner = member.static ? made : prototype;
    if (key.kind !== "constant") continue;
    if (member.kind === "method") defineMember(owner, String(key.value), method);
    else defineAccessor(owner, String(key.value), member.kind, method);
  }
  initialise(run, made, made, true);
  return made;
}

/** Gives an object, or the class itself, the fields that the class declares. */
function initialise(run: Run, type: Instance, receiver: Value, isStatic: boolean): void {
  const { node, outer } = type.code as Code;
  if (!isClass(node)) return;
  const caller = run.frame;
  for (const member of node.body.body) {
    const isField = member.type === "PropertyDefinition" && member.static === isStatic && !member.declare;
    if (!isField && !(member.type === "StaticBlock" && isStatic)) continue;
    const body = (isField ? member.value : member) ?? member;
    const { depth } = caller;
    run.frame = {
      ...outer,
      body,
      variables: new Map(),
      run,
      outer,
      caller: caller.caller,
      depth,
      receiver,
      isConstructor: true,
      isOwn: caller.isOwn,
    };
    if (isField) initialiseField(run, member, receiver);
    else execute(run, member);
    run.frame = caller;
  }
}

function initialiseField(run: Run, { key, computed, value }: TSESTree.PropertyDefinition, receiver: Value): void {
  const name = keyOf(run, key, computed);
  if (value && name.kind === "constant") setMember(run, receiver, String(name.value), evaluate(run, value), key);
}

export function constructorOf(node: Node): FunctionNode | undefined {
  if (!isClass(node)) return isFunction(node) ? node : undefined;
  for (const member of node.body.body) {
    if (member.type === "MethodDefinition" && member.kind === "constructor" && isFunction(member.value))
      return member.value;
  }
  return undefined;
}

/** `new type(...)`, for a class or function whose code is at hand. */
export function construct(run: Run, type: Instance, call: Invocation): Value {
  const made = run.newInstance({ prototype: prototypeOf(run, type), isOpen: true });
  const result = runConstructor(run, type, { ...call, receiver: made });
  return result.kind === "instance" || result.kind === "bytes" ? result : made;
}

function runConstructor(run: Run, type: Instance, call: Invocation): Value {
  const { node, superclass } = type.code as Code;
  const own = constructorOf(node);
  if (own) {
    return enter(run, type, own, { ...call, isConstruction: true }, () => {
      if (!superclass) finishOwnFields(run, type, call.receiver);
    });
  }
  if (superclass) constructBase(run, superclass, call);
  initialise(run, type, call.receiver, false);
  return UNDEFINED;
}

function constructBase(run: Run, superclass: Value, call: Invocation): void {
  run.descend();
  const base = definitionOf(run, superclass);
  if (base.kind === "instance" && base.code) runConstructor(run, base, call);
  else callUnknown(run, { ...call, callee: base });
  run.nesting--;
}

/** `super(...)`. */
export function callSuper(run: Run, call: Omit<Invocation, "callee" | "receiver">): Value {
  let frame: Frame = run.frame;
  while (!frame.callee?.code?.superclass && frame.outer) frame = frame.outer;
  const { callee, receiver } = frame;
  if (!callee?.code?.superclass) return invoke(run, { ...call, callee: unknown(), receiver });
  constructBase(run, callee.code.superclass, { ...call, callee, receiver });
  finishOwnFields(run, callee, receiver);
  return receiver;
}

function finishOwnFields(run: Run, type: Instance, receiver: Value): void {
  for (const parameter of constructorOf(type.code?.node as Node)?.params ?? []) {
    const name = parameterPattern(parameter);
    if (parameter.type !== "TSParameterProperty" || name.type !== "Identifier") continue;
    setMember(run, receiver, name.name, readVariable(run, name), name);
  }
  initialise(run, type, receiver, false);
}
