// What code that ran before the followed function has left for it: a module's variables, and an object's fields.

import { type Analysis, cached } from "../../file";
import { functionAround } from "../../graph/hosts";
import type { Value } from "../../graph/values";
import { locate, type Located, locateValue } from "../../program/imports/locate";
import { bodyOf, contains, isClass, isFunction, type Node, writerOf } from "../../syntax/ast";
import { instancesOf } from "../../syntax/declarations";
import { givenName } from "../../syntax/names";
import { nodeIndex } from "../../syntax/node-index";
import { construct, newFrame } from "./calls";
import { evaluate, MAX_NESTING } from "./evaluate";
import { perform } from "./execute";
import { type Cell, thingOf } from "./things";
import type { Frame, Walk } from "./walk";

/** Methods that call methods are followed this far to see whether a file can reach one. */
const MAX_CALL_CHAIN = 3;
/** Longer code is a table of data, or about something else. */
const MAX_STEPS = 2000;

export function earlierFrame(walk: Walk, file: Analysis, host: Node): Frame {
  let frame = walk.earlierFrames.get(host);
  if (!frame) walk.earlierFrames.set(host, (frame = newFrame(walk, { file, node: host })));
  walk.setUpBy.add(host);
  return frame;
}

/** What an expression, or the declaration of a function or class, gave when it ran. */
export function earlierValue(walk: Walk, { file, node }: Located): Value {
  const frame = earlierFrame(walk, file, functionAround(node));
  const value = frame.body.valueAt.get(node);
  const scope = value && frame.scopes.get(value.at.loop);
  const known = value && scope?.values.get(value);
  if (known) return known;
  if (isFunction(node) || isClass(node)) return closureIn(walk, frame, node);
  const steps = (frame.body.steps?.get(value?.at.loop) ?? []).filter((step) => contains(node, step.node));
  if (!value || !scope || steps.length > MAX_STEPS || walk.nesting > MAX_NESTING)
    return walk.unknown({ source: { file, node } }, walk.start);
  return walk.within({ frame, at: walk.start, heap: walk.earlier }, () => {
    // What it rests on may lead back to it.
    scope.values.set(value, walk.unknown());
    for (const step of steps) perform(walk, step);
    if (!steps.some((step) => step.kind === "make" && step.value === value)) scope.values.delete(value);
    return evaluate(walk, value);
  });
}

export function closureIn(walk: Walk, outer: Frame, node: Node): Value {
  const closure = outer.closures.get(node) ?? walk.unknown({ code: { file: outer.body.file, node, outer } }, outer.at);
  outer.closures.set(node, closure);
  return closure;
}

/** The function, class or object that an import or a member of one stands for, or else the value as it is. */
export function definitionOf(walk: Walk, value: Value): Value {
  const { source } = walk.things.get(value) ?? {};
  const found = source && locateValue(source.file, source.node);
  const isModuleOrInstance = !found?.node.parent || instancesOf(found.node.parent) === found.node;
  return found && !isModuleOrInstance ? earlierValue(walk, found) : value;
}

/** Finds the class of an object from outside, by the code that names it, and makes one such object to stand for it. */
export function adopt(walk: Walk, value: Value, node: Node): void {
  const thing = thingOf(walk, value);
  const found = (thing.type ?? thing.model) ? undefined : locate(walk.frame.body.file, node);
  const type = found?.node.parent;
  if (!found || !type) return;
  if (instancesOf(type) === found.node) adoptType(walk, value, { file: found.file, node: type });
  else if (found.node.type === "ObjectExpression") thing.model = earlierValue(walk, found);
}

export function adoptType(walk: Walk, value: Value, type: Located): void {
  const thing = Object.assign(thingOf(walk, value), { type });
  const call = { node: type.node, name: "", receiver: undefined, args: [], isOpen: true, isNew: true };
  thing.model = walk.within({ at: walk.start, heap: walk.earlier }, () =>
    construct(walk, earlierValue(walk, type), call),
  );
}

/** Whether code other than that which set a member up may assign to it. */
export function mayChangeLater(walk: Walk, { name, owner, setIn = walk.file }: Cell): boolean {
  if (!owner) return true;
  const isSetUp = (body: Node) => isConstructor(body) || (walk.setUpBy.has(body) && body !== walk.subject);
  const isLater = (file: Analysis, body: Node): boolean =>
    !isSetUp(body) && (file === walk.file || isReached(walk.file, file, body, 0));
  return [walk.file, setIn].some((file) => bodiesAssigning(file, name).some((body) => isLater(file, body)));
}

export function isConstructor({ parent }: Node): boolean {
  return parent?.type === "MethodDefinition" && parent.kind === "constructor";
}

const bodiesAssigning = cached((file, name: string): Node[] => [
  ...new Set((nodeIndex(file).properties.get(name) ?? []).filter((node) => writerOf(node)).map(bodyOf)),
]);

/** Whether one file, once its objects are made, can come to call a function of another. */
function isReached(from: Analysis, file: Analysis, body: Node, depth: number): boolean {
  const name = givenName(body);
  const isMember = body.parent?.type === "MethodDefinition" || body.parent?.type === "AssignmentExpression";
  if (name === undefined || !isMember || depth > MAX_CALL_CHAIN) return true;
  const bodiesUsing = (user: Analysis) =>
    (nodeIndex(user).properties.get(name) ?? [])
      .filter((node) => node.type === "MemberExpression" && !writerOf(node))
      .map(bodyOf)
      .filter((other) => other !== body && !isConstructor(other));
  return bodiesUsing(from).length > 0 || bodiesUsing(file).some((other) => isReached(from, file, other, depth + 1));
}
