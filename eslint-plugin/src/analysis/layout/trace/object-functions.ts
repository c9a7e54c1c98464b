import { CLASS_BUILDERS, INHERITERS } from "../../knowledge/hints/layouts";
import { isCall, nameOf } from "../../syntax/ast";
import type { Invocation } from "./calls";
import { load } from "./cells";
import { defineAccessor, getMember, prototypeOf, setMember } from "./members";
import type { Run } from "./run";
import { numberIn, textIn, UNDEFINED } from "./terms";
import type { Instance, Value } from "./values";

type ObjectFunction = (run: Run, call: Invocation) => Value | undefined;

/** The functions of `Object` with which classes are put together. */
export const OBJECT_FUNCTIONS = new Map<string, ObjectFunction>([
  ["Object.freeze", (_, { args }) => args[0]],
  ["Object.seal", (_, { args }) => args[0]],
  ["Object.create", (run, { args }) => run.newInstance({ prototype: args[0], isOpen: true })],
  ["Object.setPrototypeOf", (_, { args: [object, above] }) => inherit(object, above)],
  ["Object.assign", assignAll],
  ["Object.defineProperty", (run, call) => define(run, call, call.args[0], textIn(call.args[1]), call.args[2])],
]);

function inherit(object: Value | undefined, above: Value | undefined): Value | undefined {
  if (object?.kind === "instance") object.prototype = above;
  return object;
}

function assignAll(run: Run, { args: [target, ...sources], node, rest }: Invocation): Value | undefined {
  if (!target || rest || !sources.every((source): source is Instance => source.kind === "instance" && !source.isOpen)) {
    return undefined;
  }
  for (const [name, cell] of sources.flatMap(({ members }) => [...members])) {
    const value = load(run, cell);
    if (value.kind === "instance" && value.code?.home === cell.owner) delete value.code?.home;
    setMember(run, target, name, value, node);
  }
  return target;
}

function define(run: Run, { node }: Invocation, target?: Value, name?: string, descriptor?: Value): Value | undefined {
  if (target?.kind !== "instance" || name === undefined || descriptor?.kind !== "instance") return undefined;
  for (const kind of ["get", "set", "value"] as const) {
    const cell = descriptor.members.get(kind);
    const value = cell && load(run, cell);
    if (!value) continue;
    if (value.kind === "instance") delete value.code?.home;
    if (kind === "value") setMember(run, target, name, value, node);
    else defineAccessor(target, name, kind, value);
  }
  return target;
}

/** What compilers and Node's `util` have in place of `class`. Their own code is too general to follow. */
export function callClassHelper(run: Run, call: Invocation): Value | undefined {
  const { node, args } = call;
  const [type, second] = args;
  const name = type?.kind === "instance" && type.code && isCall(node) ? (nameOf(node.callee) ?? "") : "";
  if (!type || !second) return undefined;
  if (INHERITERS.has(name)) return inherit(prototypeOf(run, type), prototypeOf(run, second)) && UNDEFINED;
  if (!CLASS_BUILDERS.has(name)) return undefined;
  const count = numberIn(getMember(run, second, "length", node)) ?? 0;
  for (let index = 0; index < count; index++) {
    const descriptor = getMember(run, second, String(index), node);
    define(run, call, prototypeOf(run, type), textIn(getMember(run, descriptor, "key", node)), descriptor);
  }
  return type;
}
