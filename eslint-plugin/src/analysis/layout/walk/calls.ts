import { loopsAround } from "../../facts/loops";
import { bodyInSteps } from "../../graph/bodies";
import { read } from "../../graph/build/state";
import { functionAround } from "../../graph/hosts";
import type { Call, Value } from "../../graph/values";
import { locateBase, type Located, locateMethod } from "../../program/imports/locate";
import { closest, consumerOf, isCall, isClass, isFunction, type Node, unwrap } from "../../syntax/ast";
import { constructorOf } from "../../syntax/declarations";
import { callBuiltIn } from "./built-ins";
import { forEachArm, isChoiceOf } from "./conditions";
import { definitionOf, earlierFrame, earlierValue } from "./earlier";
import { evaluate, evaluateHere, MAX_NESTING, pointOf } from "./evaluate";
import { execute } from "./execute";
import { spreadOut } from "./lists";
import { newList } from "./members";
import { callMethod } from "./methods";
import { callRuntime } from "./runtime";
import { isObject, isOpaque, newObject } from "./things";
import { callUnknown } from "./unknown-calls";
import { type Frame, type Invocation, MAX_STEPS, type Walk } from "./walk";

const MAX_CALL_DEPTH = 20;
const NEAR_DEPTH = 4;
/** Each loop is followed two or three times for each time that the one around it is. */
const MAX_LOOP_DEPTH = 3;
/** A call that goes on for this many steps without touching bytes is about something else. */
const MAX_IDLE_STEPS = 1000;
/** After this many events no more calls are followed. */
const MAX_EVENTS = 12_000;

export function callFrom(walk: Walk, source: Call): Value {
  const { node, name, isNew, argNodes, receiverNode, mapping, spreadAt } = source;
  // The graph has the callback as a loop.
  if (mapping)
    return mapping.item.kind === "list" && mapping.item.node === node ? evaluate(walk, mapping.item) : walk.unknown();
  const [receiver, callee] = [source.receiver, source.callee].map((part) => part && evaluateHere(walk, part));
  const given = { ...spreadOut(walk, source.args, spreadAt), argNodes: spreadAt < Infinity ? [] : argNodes };
  const call = { ...given, node, name, receiver, isNew, receiverNode };
  const known = source.global === undefined ? callRuntime(walk, call, source) : callBuiltIn(walk, source.global, call);
  if (known) return known;
  if ([source.calleeNode, receiverNode].some((part) => part && unwrap(part).type === "Super"))
    return callSuper(walk, call, receiver ?? callee);
  if (!receiver || (source.global !== undefined && !walk.things.get(receiver)?.made))
    return invoke(walk, callee ?? walk.unknown({ global: source.global }), call);
  return callMethod(walk, { ...call, receiver }, callee, source.calleeNode);
}

export function invoke(walk: Walk, given: Value, call: Invocation): Value {
  if (isChoiceOf(given, (arm) => walk.things.has(arm)))
    return forEachArm(walk, given, (arm) => invoke(walk, arm, call));
  // Looking into another file takes a parse, so it is left for calls that could be given bytes, a reader or data.
  const mayMatter = call.isNew === true || call.args.some((each) => each.kind !== "constant");
  const callee = mayMatter ? definitionOf(walk, given) : given;
  const { code, bound, global } = walk.things.get(callee) ?? {};
  if (bound)
    return invoke(walk, bound.target, { ...call, receiver: bound.receiver, args: [...bound.args, ...call.args] });
  if (code) return call.isNew ? construct(walk, callee, call) : enter(walk, callee, call);
  return callBuiltIn(walk, global ?? "", call) ?? callUnknown(walk, callee, call, "its code is not at hand");
}

export function newFrame(walk: Walk, { file, node, outer }: Located & { outer?: Frame }, call?: Invocation): Frame {
  const caller = call && (walk.frame as Frame | undefined);
  const at = call ? walk.at : walk.start;
  // The followed function's callbacks are part of it, however they come to be called.
  const isInline = outer?.call !== undefined && !outer.site && isFunction(node) && isCall(consumerOf(node));
  const isOwn = !walk.isEarlier && (node === walk.subject || node === walk.companion || isInline);
  return {
    id: walk.nextId(),
    body: bodyInSteps(file, node),
    scopes: new Map([[undefined, { at, values: new Map(), points: new Map() }]]),
    variables: new Map(),
    closures: new Map(),
    ...{ at, call, outer, caller, receiver: call?.receiver },
    site: isOwn ? undefined : (caller?.site ?? call),
    depth: (caller?.depth ?? 0) + 1,
  };
}

function obstacleTo(walk: Walk, node: Node): string | undefined {
  if (!isFunction(node) || node.generator) return "it is a generator";
  // A method that only throws is there to be overridden.
  const [first] = node.body.type === "BlockStatement" ? node.body.body : [];
  if (first?.type === "ThrowStatement" && node.parent.type === "MethodDefinition") return "a subclass has its code";
  for (let frame: Frame | undefined = walk.frame; frame; frame = frame.caller)
    if (frame.body.node === node && frame.call) return "it calls itself";
  if (loopsAround(walk.at).length > MAX_LOOP_DEPTH) return "its loops go too deep";
  // The helpers that read a field lie near the top, and are followed for longest.
  const budget = walk.frame.depth <= NEAR_DEPTH ? MAX_STEPS / 2 : MAX_STEPS / 10;
  if (walk.frame.depth >= MAX_CALL_DEPTH || walk.nesting > MAX_NESTING / 2) return "the calls go too deep";
  const isSpent = walk.steps > budget || walk.events.length > MAX_EVENTS || walk.steps - walk.busyAt > MAX_IDLE_STEPS;
  return isSpent ? "there is too much code" : undefined;
}

/** Follows a function's body. */
export function enter(walk: Walk, callee: Value, call: Invocation): Value {
  const code = walk.things.get(callee)?.code;
  const obstacle = code && obstacleTo(walk, code.node);
  return code && obstacle === undefined
    ? follow(walk, newFrame(walk, code, call))
    : callUnknown(walk, callee, call, obstacle ?? "");
}

export function follow(walk: Walk, frame: Frame): Value {
  const { body, call } = frame;
  if (walk.isEarlier && call?.isNew) walk.setUpBy.add(body.node);
  return walk.within({ frame }, () => {
    const rest = body.parameters.findIndex(({ kind }) => kind === "unknown");
    const [parameter, { exit }] = [body.parameters[rest], body.state];
    if (parameter && call && !call.isOpen)
      frame.scopes.get(undefined)?.values.set(parameter, newList(walk, call.args.slice(rest)));
    execute(walk);
    const isFinished = exit !== undefined && walk.steps <= MAX_STEPS && pointOf(walk, exit.at) !== undefined;
    return isFinished ? evaluateHere(walk, read(body, exit.block, exit.result)) : walk.unknown();
  });
}

/** `new type(...)`, for a class or function whose code is at hand. */
export function construct(walk: Walk, type: Value, call: Invocation): Value {
  const receiver = newObject(walk, { type: walk.things.get(type)?.code, made: "open" });
  const result = initialise(walk, type, { ...call, receiver });
  return isObject(walk, result) || (isOpaque(walk, result) && walk.things.has(result)) ? result : receiver;
}

function initialise(walk: Walk, type: Value, call: Invocation): Value {
  const code = walk.things.get(type)?.code;
  if (!code || !isClass(code.node)) return enter(walk, type, call);
  const { file, node, outer = earlierFrame(walk, file, functionAround(node)) } = code;
  const constructor = constructorOf(node);
  if (!constructor && node.superClass) initialiseBase(walk, code, call);
  if (!constructor || !node.superClass) initialiseFields(walk, code, call);
  return constructor
    ? enter(walk, walk.unknown({ code: { file, node: constructor, outer } }), call)
    : walk.constant(undefined);
}

function initialiseBase(walk: Walk, type: Located, call: Invocation): void {
  const base = locateBase(type);
  if (base && walk.nesting < MAX_NESTING / 2) walk.within({}, () => initialise(walk, earlierValue(walk, base), call));
  else callUnknown(walk, walk.unknown(), call, "its code is not at hand");
}

function initialiseFields(walk: Walk, { file, node, outer }: Located & { outer?: Frame }, call: Invocation): void {
  for (const member of isClass(node) ? node.body.body : []) {
    if (member.type === "PropertyDefinition" && !member.static && member.value)
      follow(walk, newFrame(walk, { file, node: member, outer }, call));
  }
}

/** `super(...)` and `super.method(...)`. */
function callSuper(walk: Walk, given: Invocation, receiver: Value | undefined): Value {
  const call = { ...given, receiver };
  const node = closest(call.node, isClass);
  const type = node && { file: walk.frame.body.file, node, outer: walk.frame.outer };
  if (type && !given.receiver) {
    initialiseBase(walk, type, { ...call, isNew: true });
    initialiseFields(walk, type, call);
    return walk.constant(undefined);
  }
  const base = type && locateBase(type);
  const method = base && locateMethod(base, call.name);
  return invoke(walk, method ? earlierValue(walk, method) : walk.unknown(), call);
}
