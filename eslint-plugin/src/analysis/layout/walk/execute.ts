import type { Step } from "../../graph/steps";
import type { Input, Loop, Value } from "../../graph/values";
import { callFrom } from "./calls";
import { store } from "./cells";
import { evaluate, evaluateHere, pointOf } from "./evaluate";
import { listFrom, spreadInto } from "./lists";
import { followLoop } from "./loops";
import { getElement, getMember, setElement } from "./members";
import { isObject, newObject } from "./things";
import { readVariable, variableCell, withImport } from "./variables";
import { MAX_STEPS, type Walk } from "./walk";

/** Follows the code of the present frame that is directly in a loop, or outside all of them. */
export function execute(walk: Walk, loop?: Loop): void {
  for (const step of walk.frame.body.steps?.get(loop) ?? []) {
    if (walk.steps > MAX_STEPS) return;
    const at = pointOf(walk, step.at);
    if (at) walk.within({ at }, () => perform(walk, step));
  }
}

export function perform(walk: Walk, step: Step): unknown {
  const { frame } = walk;
  walk.node = step.node;
  walk.steps++;
  if (isOwnText(walk)) walk.busyAt = walk.steps;
  switch (step.kind) {
    case "make":
      return frame.scopes.get(step.at.loop)?.values.set(step.value, make(walk, step.value));
    case "name":
      return nameVariable(walk, step, evaluateHere(walk, step.value));
    case "assign":
      store(walk, variableCell(walk, step.name, step.slot, step.node), evaluateHere(walk, step.value));
      return nameVariable(walk, step, evaluateHere(walk, step.value));
    case "store": {
      const [object, key] = [evaluateHere(walk, step.object), evaluateHere(walk, step.key)];
      if (isOwnText(walk)) walk.seen.set(step.target, evaluateHere(walk, step.value));
      return setElement(walk, object, key, evaluateHere(walk, step.value), step.object.node);
    }
    case "spread":
      spreadInto(walk, evaluate(walk, step.object), evaluateHere(walk, step.value));
      return;
    case "test":
      return noteUse(walk, evaluateHere(walk, step.value));
    case "loop":
      followLoop(walk, step.loop);
      return;
    case "throw":
      walk.record({ ...walk.now(), kind: "stop" });
      return;
  }
}

function make(walk: Walk, value: Extract<Step, { kind: "make" }>["value"]): Value {
  switch (value.kind) {
    case "call":
      return callFrom(walk, value);
    case "fields":
      return newObject(walk);
    case "list":
      return listFrom(walk, value);
    case "load": {
      const { memory, position, target } = value.access;
      return getElement(walk, evaluateHere(walk, memory), evaluateHere(walk, position), target);
    }
    case "input": {
      const { object, name, slot, node } = value;
      if (!object) return nameVariable(walk, value, readVariable(walk, name, slot, node));
      const owner = evaluateHere(walk, object);
      const member = withImport(walk, getMember(walk, owner, name), node);
      labelMember(walk, member, owner, name);
      if (isOwnText(walk)) walk.seen.set(node, member);
      return member;
    }
  }
}

function isOwnText(walk: Walk): boolean {
  return !walk.frame.site && !walk.isEarlier;
}

export function noteUse(walk: Walk, value: Value): Value {
  if (value.kind !== "constant") walk.record({ ...walk.now(), kind: "use", value, isOwn: false });
  return value;
}

function nameVariable(walk: Walk, { name, slot, node }: Pick<Input, "name" | "slot" | "node">, value: Value): Value {
  const isOwn = isOwnText(walk);
  if (isOwn) walk.seen.set(node, value);
  if (isOwn && !walk.labels.get(value)?.isVariable) walk.labels.set(value, { text: name, name, isVariable: true });
  const mayHoldData =
    value.kind !== "constant" && (!isObject(walk, value) || walk.things.get(value)?.view !== undefined);
  if (mayHoldData) walk.record({ ...walk.now(), kind: "use", value, isOwn, variable: { name, slot } });
  return value;
}

/** A helper's `this.pos` is the caller's `reader.pos`. */
export function labelMember(walk: Walk, member: Value, owner: Value, name: string): void {
  const isNamed = walk.labels.has(member) || (member.kind === "constant" && !isOwnText(walk));
  const text = walk.labels.get(owner)?.text;
  if (!isNamed && text !== undefined) walk.labels.set(member, { text: `${text}.${name}`, name });
}
