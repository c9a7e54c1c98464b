import { wordSet } from "../../collections";
import { type Iteration, ITERATIONS } from "../../knowledge/list-methods";
import { BUFFER_METHODS, DATA_VIEW_METHODS } from "../../knowledge/platform/accessors";
import { isCall, methodOf } from "../../syntax/ast";
import { bytesOf } from "./bytes";
import { type Invocation, invoke } from "./calls";
import { load, store } from "./cells";
import { elementOf, listedBytes } from "./elements";
import { repeatOver } from "./loop-statements";
import { getMember, setMember } from "./members";
import { callNumberMethod, orderNamedBy } from "./number-methods";
import type { Run } from "./run";
import { lengthOf, SPAN_METHODS, textOver } from "./spans";
import { callStream } from "./streams";
import { constant, minus, numberIn, ONE, plus, termOf, textIn, UNDEFINED, unknown, ZERO } from "./terms";
import { bytesIn, type Instance, isOpenable, type Term, type Value } from "./values";

/** They change nothing, and look at no field. */
const HARMLESS = wordSet("indexOf lastIndexOf includes join hasOwnProperty");

/** A method that is known by its name, on bytes, a list, a function, a text or a stream. */
export function callMethod(run: Run, call: Invocation): Value | undefined {
  const { callee, args } = call;
  if (callee.kind !== "unknown") return undefined;
  if (callee.computed) return callWithOrder(run, call, callee.computed.owner, callee.computed.key);
  if (!callee.member) return undefined;
  const { owner, name } = callee.member;
  const isFunction = owner.kind === "instance" ? (owner.code ?? owner.bound) : isOpenable(owner) || undefined;
  const [first = UNDEFINED, ...others] = args;
  if (isFunction && name === "call") return invoke(run, { ...call, callee: owner, receiver: first, args: others });
  if (isFunction && name === "bind")
    return run.newInstance({ bound: { target: owner, receiver: first, args: others } });
  if (isFunction && name === "apply")
    return invoke(run, { ...call, callee: owner, receiver: first, args: [], rest: others });
  if (HARMLESS.has(name)) return run.unknownAt(call.node);
  if (name === "charCodeAt") return characterCode(owner, first);
  const iteration = first.kind === "instance" && first.code ? ITERATIONS.get(name) : undefined;
  if (iteration?.callback === 0 && !iteration.mayStop) return visit(run, call, owner, iteration);
  if (owner.kind === "instance" && owner.isList) return name === "push" ? push(run, call, owner) : undefined;
  if (name === "decode" && first.kind === "bytes" && isOpenable(owner) && owner.isTextDecoder) {
    return textOver(run, call.node, first, ZERO, first.size);
  }
  return callStream(run, call, owner, name) ?? callOnBytes(run, { ...call, receiver: owner }, name);
}

function callOnBytes(run: Run, call: Invocation, name: string, order?: Term): Value | undefined {
  const { receiver, node } = call;
  const onSpan = SPAN_METHODS.get(name);
  const isNumberMethod = BUFFER_METHODS.has(name) || DATA_VIEW_METHODS.has(name);
  // An object of a class that extends an unknown one has that class's methods, whatever they are called.
  const mayBeBytes = receiver.kind === "bytes" || (isOpenable(receiver) && !receiver.model && !isModule(receiver));
  const isGivenBytes = call.args[0] !== undefined && bytesIn(call.args[0])?.isAssumed === false;
  if (!mayBeBytes || !(onSpan ?? isNumberMethod) || (isNumberMethod && isGivenBytes)) return undefined;
  const view = bytesOf(run, receiver, methodOf(node)?.object);
  return view && (onSpan ? onSpan(run, call, view) : callNumberMethod(run, call, view, name, order));
}

function isModule(value: Value): boolean {
  return value.kind === "unknown" && (value.isImported === true || value.global !== undefined) && !value.member;
}

/** `buffer["readUInt32" + order](...)`. */
function callWithOrder(run: Run, call: Invocation, receiver: Value, key: Term): Value | undefined {
  const [start, suffix] = key.kind === "operation" && key.operator === "concat" ? key.operands : [];
  const name = `${textIn(start) ?? ""}LE`;
  return BUFFER_METHODS.has(name)
    ? callOnBytes(run, { ...call, receiver }, name, orderNamedBy(run, suffix))
    : undefined;
}

function characterCode(text: Value, index: Value): Value {
  const [characters, at] = [textIn(text), numberIn(index)];
  const code = characters === undefined || at === undefined ? unknown() : constant(characters.charCodeAt(at));
  return { ...code, isCharacter: true };
}

function visit(
  run: Run,
  { args: [callee = UNDEFINED, start], node }: Invocation,
  list: Value,
  iteration: Iteration,
): Value {
  const { accumulates: isFold, isReversed } = iteration;
  const last = minus(lengthOf(run, list, node), ONE);
  const total = run.newCell("total", start ?? unknown());
  repeatOver(run, { node, list }, (pass) => {
    const index = isReversed ? minus(last, termOf(pass)) : pass;
    const args = [elementOf(run, list, index, node), index, list];
    const value = invoke(run, { callee, receiver: unknown(), args: isFold ? [load(run, total), ...args] : args, node });
    if (isFold) store(run, total, value);
  });
  return isFold ? load(run, total) : run.unknownAt(node);
}

function push(run: Run, { args, rest, node }: Invocation, list: Instance): Value {
  const length = lengthOf(run, list, node);
  listedBytes(run, list, length, args, node, isCall(node) ? node.arguments : []);
  const start = numberIn(length);
  if (start !== undefined)
    for (const [index, item] of args.entries()) setMember(run, list, String(start + index), item, node);
  setMember(run, list, "length", rest ? unknown() : plus(length, constant(args.length)), node);
  return getMember(run, list, "length", node);
}
