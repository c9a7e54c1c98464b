import { wordSet } from "../../collections";
import type { Value } from "../../graph/values";
import { typeDeclaredBy } from "../../intent/declared-types";
import { BUFFER_METHODS } from "../../knowledge/platform/accessors";
import { isNode } from "../../program/definitions/meaning";
import { likelyMethodOf } from "../../program/functions";
import { locate } from "../../program/imports/locate";
import { closest, isClass, isFunction, type Node } from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import { PURE } from "../data/calculate";
import { builtInValue, isText } from "./built-ins";
import { invoke } from "./calls";
import { forEachArm, isChoiceOf } from "./conditions";
import { adopt, adoptType, definitionOf, earlierValue } from "./earlier";
import { callListMethod, itemsOf } from "./lists";
import { getElement, getMember, madeFrom } from "./members";
import { callNumberMethod, orderNamedBy } from "./numbers";
import { SPAN_METHODS, textOver } from "./spans";
import { callStream, noteDeclaredCursor } from "./streams";
import { isObject, isOpaque, thingOf } from "./things";
import { knownViewOf, viewOf } from "./views";
import { type MethodCall, textIn, type Walk } from "./walk";

/** They change nothing, and look at no field. */
const HARMLESS = wordSet("indexOf lastIndexOf includes join hasOwnProperty");

/** `key` is given where the name of the method is worked out. */
export function callMethod(walk: Walk, call: MethodCall, key: Value | undefined, callee: Node): Value {
  const { receiver, name } = call;
  if (key) return callComputed(walk, call, key, callee);
  const isOfClass = (arm: Value) => walk.things.get(arm)?.type !== undefined;
  if (isChoiceOf(receiver, isOfClass))
    return forEachArm(walk, receiver, (arm) => callMethod(walk, { ...call, receiver: arm }, key, callee));
  noteDeclaredCursor(walk, call);
  const method = ownMethod(walk, call, callee);
  const known = method ? undefined : (callOnFunction(walk, call) ?? callStream(walk, call) ?? callOnData(walk, call));
  return known ?? invoke(walk, method ?? walk.within({ node: callee }, () => getMember(walk, receiver, name)), call);
}

function callComputed(walk: Walk, call: MethodCall, key: Value, callee: Node): Value {
  const name = textIn(key);
  if (name !== undefined) return callMethod(walk, { ...call, name }, undefined, callee);
  if (isChoiceOf(key, isText)) return forEachArm(walk, key, (arm) => callComputed(walk, call, arm, callee));
  // `buffer["readUInt32" + order](...)`.
  const ordered = key.kind === "operation" ? `${textIn(key.left) ?? ""}LE` : "";
  const order = key.kind === "operation" && BUFFER_METHODS.has(ordered) ? orderNamedBy(walk, key.right) : undefined;
  const number = order && callNumberMethod(walk, { ...call, name: ordered }, order);
  if (number) return number;
  return invoke(
    walk,
    getElement(walk, call.receiver, walk.things.get(call.receiver)?.made ? key : walk.unknown()),
    call,
  );
}

/** The method that the program itself gives an object, where its code is at hand. */
function ownMethod(walk: Walk, { receiver, receiverNode, name, args }: MethodCall, callee: Node): Value | undefined {
  const { view, stream, global, source, isList } = walk.things.get(receiver) ?? {};
  const mayHaveOne = isObject(walk, receiver) || isOpaque(walk, receiver);
  if (!mayHaveOne || view?.isAssumed === false || (view?.parent ?? stream ?? global ?? isList)) return undefined;
  if (source && args.every(({ kind }) => kind === "constant") && !typeDeclaredBy(name)) return undefined;
  const { file } = walk.frame.body;
  if (isOpaque(walk, receiver) && receiverNode) adopt(walk, receiver, receiverNode);
  const member = walk.within({ node: callee }, () => getMember(walk, receiver, name));
  const held = definitionOf(walk, member);
  if (isChoiceOf(held, (arm) => isObject(walk, arm)) || isObject(walk, held)) return held;
  const isKnown = walk.things.get(receiver)?.type ?? (BUFFER_METHODS.has(name) && args.length > 0);
  const likely = isKnown ? undefined : likelyClassOf(walk, name, callee);
  if (likely) adoptType(walk, receiver, { file, node: likely });
  const found = locate(file, callee) ?? (likely && { file, node: methodsNamed(walk, name)[0] ?? likely });
  return found && isFunction(found.node) ? earlierValue(walk, found) : undefined;
}

/** For an object with no type: the class that its name suggests, or the one in the file that has such a typed method. */
function likelyClassOf(walk: Walk, name: string, callee: Node): Node | undefined {
  const named = likelyMethodOf(walk.frame.body.file, callee);
  const [method, other] = isNode(named) ? [named] : typeDeclaredBy(name) ? methodsNamed(walk, name) : [];
  const type = method && !other ? closest(method, isClass) : undefined;
  return type === closest(callee, isClass) ? undefined : type;
}

function methodsNamed(walk: Walk, name: string): Node[] {
  const mentions = nodeIndex(walk.frame.body.file).properties.get(name) ?? [];
  return mentions.flatMap((node) => (node.type === "MethodDefinition" ? node.value : []));
}

/** `call`, `apply` and `bind`. */
function callOnFunction(walk: Walk, { node, name, receiver: target, args: given }: MethodCall): Value | undefined {
  const [receiver, ...args] = given;
  if (name === "bind") return walk.unknown({ bound: { target, receiver, args } });
  if (name !== "call" && name !== "apply") return undefined;
  const global = walk.things.get(target)?.global;
  const isText = global === "String.fromCharCode";
  const items = name === "call" ? args : args[0] && !isText ? itemsOf(walk, args[0]) : undefined;
  const inner = { node, name, receiver, args: items ?? (isText ? args : []), isOpen: !items };
  const borrowed = global?.split(".prototype.")[1];
  if (borrowed && receiver) return callMethod(walk, { ...inner, receiver, name: borrowed }, undefined, node);
  return invoke(walk, target, inner);
}

/** A method of bytes, a list, a text or a number. */
function callOnData(walk: Walk, call: MethodCall): Value | undefined {
  const { receiver, receiverNode, name, args } = call;
  const { global, source, type } = walk.things.get(receiver) ?? {};
  const decoded = name === "decode" && global?.startsWith("TextDecoder ") && args[0] && viewOf(walk, args[0]);
  if (decoded) return textOver(walk, decoded, walk.constant(0), decoded.size, global?.split(" ")[1]);
  // A class such as a list of buffers may have been given a Buffer's methods in a way that is not followed.
  const isLikeBuffer =
    type !== undefined && BUFFER_METHODS.has(name) && args.length > 0 && !args.some((each) => knownViewOf(walk, each));
  if (isLikeBuffer) thingOf(walk, receiver).view ??= { memory: receiver, start: walk.constant(0) };
  if (global ?? type) return isLikeBuffer ? callNumberMethod(walk, call) : undefined;
  const onSpan = source ? undefined : SPAN_METHODS.get(name);
  const isNumberAsText =
    name === "toString" && !knownViewOf(walk, receiver) && args.length < 2 && !args.some((each) => isText(each));
  const listed = callNumberMethod(walk, call) ?? callListMethod(walk, call);
  const view = !listed && onSpan && !isNumberAsText ? viewOf(walk, receiver, receiverNode) : undefined;
  const known = listed ?? (view && onSpan?.(walk, call, view));
  if (known) return known;
  if (PURE.has(`.${name}`) && !isObject(walk, receiver)) return builtInValue(walk, `.${name}`, [receiver, ...args]);
  return HARMLESS.has(name) ? madeFrom(walk, [receiver, ...args]) : undefined;
}
