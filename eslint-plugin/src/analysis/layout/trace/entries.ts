import { only } from "../../collections";
import { type Analysis, query } from "../../file";
import { bodyOf, callOf, closest, type FunctionNode, isClass, isFunction, keyName, type Node } from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import { enter } from "./calls";
import { construct } from "./classes";
import { isClassConstructor } from "./lasting";
import { Run } from "./run";
import { executeAll } from "./statements";
import { UNDEFINED, unknown } from "./terms";
import type { Instance, Value } from "./values";

/** Follows a function or a whole program, with nothing known of its arguments, and records what happens to bytes. */
export const traceOf = query(undefined, (file, body: Node): Run | undefined => {
  const constructor = isFunction(body) ? onlyCallingConstructor(file, body) : undefined;
  const whole = constructor && trace(file, constructor, body);
  return whole?.frames.get(body)?.isOwn ? whole : trace(file, body);
});

function trace(file: Analysis, body: Node, companion?: Node): Run {
  const run = Object.assign(new Run(file, body), { focus: body, companion });
  if (!isFunction(body)) run.top = Object.assign(run.frame, { isOwn: true });
  return follow(run, body);
}

/** Follows a body only to learn what it leaves for the functions in it. */
const setUp = query(undefined, (file, body: Node): Run | undefined => follow(new Run(file, body), body));

function follow(run: Run, body: Node): Run {
  return run.attempt(() => {
    if (body.type === "Program") executeAll(run, body.body);
    else if (isFunction(body)) call(run, body);
  });
}

function call(run: Run, fn: FunctionNode): void {
  const callee = closureAt(run.file, isClassConstructor(fn) ? (closest(fn, isClass) ?? fn) : fn);
  if (!callee) return;
  const invocation = { callee, receiver: UNDEFINED, args: [], rest: [], node: fn };
  if (isClassConstructor(fn) || hasMethods(callee)) construct(run, callee, { ...invocation, isConstruction: true });
  else enter(run, callee, fn, { ...invocation, receiver: receiverOf(callee) });
}

function hasMethods({ members }: Instance): boolean {
  const prototype = members.get("prototype");
  const value = prototype && (prototype.run.state.values.get(prototype) ?? prototype.first);
  return value?.kind === "instance" && [...value.members.keys()].some((name) => name !== "constructor");
}

function receiverOf({ code }: Instance): Value {
  const home = code?.home;
  const receiver = home?.kind === "instance" && home.owner ? instanceOf(home.owner, false) : home;
  return receiver ?? unknown("this");
}

/** An object as its constructor leaves it, from unknown arguments. */
export function instanceOf(type: Instance, isForeign: boolean): Instance | undefined {
  if (!type.code) return undefined;
  const { node, outer } = type.code;
  const run = Object.assign(new Run(outer.file, node), { isForeign });
  let made: Value | undefined;
  run.attempt(() => (made = construct(run, type, { callee: type, receiver: UNDEFINED, args: [], rest: [], node })));
  // A constructor that was not followed to its end shows only the methods.
  const isWhole = made?.kind === "instance" && !run.state.isDead;
  const prototype = type.members.get("prototype");
  const above = prototype && (prototype.run.state.values.get(prototype) ?? prototype.first);
  const instance = isWhole ? (made as Instance) : run.newInstance({ prototype: above, isOpen: true });
  return Object.assign(instance, { label: "this" });
}

/** A function or class, with the variables around it. With `isFresh`, those are not shared with any other answer. */
export function closureAt(file: Analysis, node: Node, isFresh = false): Instance | undefined {
  if (!isFunction(node) && !isClass(node)) return undefined;
  const field = bodyOf(node);
  const type = field.type === "PropertyDefinition" && !field.static ? closureAt(file, field.parent.parent) : undefined;
  const ofInstance = type && instanceOf(type, false)?.run.closures.get(node);
  if (ofInstance) return ofInstance;
  const around = functionAround(node);
  const outermost = setUp(file, file.sourceCode.ast);
  const ranAtLoad = outermost?.setUpBy.has(around) === true && outermost.closures.has(node);
  const run = isFresh ? follow(new Run(file, around), around) : ranAtLoad ? outermost : setUp(file, around);
  if (!run) return undefined;
  // One in a branch that was ruled out still sees the variables of its function.
  const outer = run.frames.get(around) ?? run.frame;
  return run.closures.get(node) ?? run.newInstance({ code: { node, outer }, isOpen: true });
}

function functionAround(node: Node): Node {
  const body = bodyOf(node);
  return body.type === "PropertyDefinition" ? functionAround(body) : body;
}

/** The constructor that is a method's one caller in the file, and so gives it its start. */
function onlyCallingConstructor(file: Analysis, fn: FunctionNode): Node | undefined {
  const { parent } = fn;
  const name = parent.type === "MethodDefinition" ? keyName(parent.key, parent.computed) : undefined;
  const mention = only(
    nodeIndex(file)
      .properties.get(name ?? "")
      ?.filter((node) => node !== parent),
  );
  const caller = mention && callOf(mention) && bodyOf(mention);
  return caller && isClassConstructor(caller) && caller.parent?.parent === parent.parent ? caller : undefined;
}
