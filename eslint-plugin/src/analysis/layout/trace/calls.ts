import {
  type Call,
  callOf,
  consumerOf,
  type FunctionNode,
  isCall,
  isFunction,
  type Node,
  unwrap,
} from "../../syntax/ast";
import { MEASURES } from "../../knowledge/hints/layouts";
import { parametersOf } from "../../syntax/declarations";
import { assign } from "./assignments";
import { branch, resume, takeJumps } from "./branches";
import { callBuiltIn } from "./built-ins";
import { callClassHelper } from "./object-functions";
import { callSuper, construct } from "./classes";
import { definitionOf, methodBehind } from "./definitions";
import { evaluate, memberValue, spreadOut } from "./expressions";
import { newList } from "./members";
import { callMethod } from "./methods";
import { type Run } from "./run";
import { callRuntime } from "./runtime-calls";
import { executeAll } from "./statements";
import { UNDEFINED, unknown } from "./terms";
import { callUnknown } from "./unknown-calls";
import { type Frame, type Instance, isOpenable, isTerm, type Value } from "./values";
import { declareNamesOf } from "./variables";

const MAX_CALL_DEPTH = 12;

export interface Invocation {
  callee: Value;
  receiver: Value;
  args: Value[];
  /** Set where a spread hides the arguments after `args`. It holds what is known to be among them. */
  rest?: Value[];
  /** The call, or the member that runs a getter. */
  node: Node;
  isConstruction?: boolean;
}

/** The code of an argument, where it is written out. */
export function argumentNode({ node, rest }: Invocation, index: number): Node | undefined {
  return isCall(node) && !rest ? node.arguments[index] : undefined;
}

export function callFrom(run: Run, node: Call): Value {
  let target = unwrap(node.callee);
  // Compilers write `(0, module.name)(...)`.
  if (target.type === "SequenceExpression" && target.expressions[0]?.type === "Literal") {
    target = target.expressions.length === 2 ? (target.expressions[1] as Node) : target;
  }
  const { receiver, value: callee } =
    target.type === "MemberExpression"
      ? memberValue(run, target)
      : { receiver: UNDEFINED, value: evaluate(run, target) };
  const { values: args, rest } = spreadOut(run, node.arguments);
  if (target.type === "Super") return callSuper(run, { args, rest, node });
  const call = { callee, receiver, args, rest, node, isConstruction: node.type === "NewExpression" };
  return callRuntime(run, call, node) ?? callClassHelper(run, call) ?? invoke(run, call);
}

export function invoke(run: Run, call: Invocation): Value {
  const { callee } = call;
  if (run.state.isDead) return UNDEFINED;
  if (callee.kind === "choice") {
    const arm = (value: Value) => () => invoke(run, { ...call, callee: value });
    return branch(run, callee.test, arm(callee.yes), arm(callee.no));
  }
  if (callee.kind === "instance") return invokeKnown(run, callee, call);
  const builtIn = callBuiltIn(run, call);
  if (builtIn) return builtIn;

  const found = isWorthLookingUp(run, call)
    ? ((run.top && methodBehind(run, call)) ?? definitionOf(run, callee))
    : callee;
  if (found.kind === "instance") return invokeKnown(run, found, { ...call, callee: found });
  return callMethod(run, call) ?? callUnknown(run, call);
}

/** Looking into another file takes a parse, so it is left for calls that could be given bytes or a reader. */
function isWorthLookingUp(run: Run, { callee, args, isConstruction }: Invocation): boolean {
  if (!run.top && !isConstruction && !run.frame.isConstructor) return false;
  const mayHoldBytes = (value: Value) =>
    isTerm(value)
      ? isOpenable(value) && !value.type && !(value.kind === "unknown" && MEASURES.has(value.member?.name ?? ""))
      : true;
  const isOfImport = callee.kind === "unknown" && callee.isImported === true;
  return !isOfImport || isConstruction === true || args.some(mayHoldBytes);
}

function invokeKnown(run: Run, callee: Instance, call: Invocation): Value {
  if (callee.bound) {
    const { target, receiver, args } = callee.bound;
    return invoke(run, { ...call, callee: target, receiver, args: [...args, ...call.args] });
  }
  const node = callee.code?.node;
  if (!node || !mayEnter(run, callee)) return callUnknown(run, call);
  if (call.isConstruction) return construct(run, callee, call);
  const isFollowed = isFunction(node) && !node.generator && !isAbstract(node);
  return isFollowed ? enter(run, callee, node, call) : callUnknown(run, call);
}

/** A method that only throws is there to be overridden. */
function isAbstract({ body, parent }: FunctionNode): boolean {
  const onlyThrows = body.type === "BlockStatement" && body.body[0]?.type === "ThrowStatement";
  return onlyThrows && parent.type === "MethodDefinition";
}

function mayEnter(run: Run, callee: Instance): boolean {
  const node = callee.code?.node;
  // The traced function's own callbacks are part of it, however they come to be called.
  const isOwn = node !== undefined && callee.code?.outer.isOwn === true && isInline(node);
  if (!isOwn && (!run.mayFollowCalls || run.frame.depth >= MAX_CALL_DEPTH || (node && run.idlers.has(node))))
    return false;
  for (let frame: Frame | undefined = run.frame; frame; frame = frame.caller?.frame) {
    if (frame.callee?.code?.node === callee.code?.node) return false;
  }
  return true;
}

/** Follows a function's body. `prepare` runs once its parameters have their values. */
export function enter(run: Run, callee: Instance, fn: FunctionNode, call: Invocation, prepare?: () => void): Value {
  const [caller, outer] = [run.frame, callee.code?.outer ?? run.frame];
  const isArrow = fn.type === "ArrowFunctionExpression";
  const isTop = fn === run.focus && !run.top;
  const isOwn =
    isTop || (caller.isOwn === true && fn === run.companion) || (outer.isOwn && outer.run === run && isInline(fn));
  const isPartOfSetUp = !run.top && caller.depth === 0 && (fn === run.frame.body || isCalledWhereItStands(fn));
  const frame: Frame = {
    file: outer.file,
    body: fn,
    variables: new Map(),
    run,
    outer,
    caller: isTop ? undefined : run.siteAt(call.node),
    depth: isOwn === true || isPartOfSetUp ? 0 : caller.depth + 1,
    receiver: isArrow ? outer.receiver : call.receiver,
    callee,
    isConstructor: call.isConstruction,
    isOwn,
  };
  if (call.isConstruction === true || isCalledWhereItStands(fn)) run.setUpBy.add(fn);
  run.files.add(frame.file);
  if (isTop) run.top = frame;

  run.frames.set(fn, (run.frame = frame));
  const [since, began] = [run.jumps.length, run.steps];
  if (caller.depth === 0) run.busyAt = began;
  bindParameters(run, callee, fn, call);
  prepare?.();
  let last: Value = UNDEFINED;
  if (fn.body.type === "BlockStatement") executeAll(run, fn.body.body);
  else last = evaluate(run, fn.body);

  const exits = [...takeJumps(run, since, () => true), { state: run.state, value: last }];
  if (!frame.isCaptured && !isTop)
    for (const cell of frame.variables.values()) for (const { state } of exits) state.values.delete(cell);
  const value = resume(run, exits);
  if (isTop) run.result = value;
  if (run.isIdle && run.busyAt <= began) run.idlers.add(fn);

  run.frame = caller;
  return value;
}

/** A function that is written where it is passed or called. */
export function isInline(fn: Node): boolean {
  return isFunction(fn) && isCall(consumerOf(fn));
}

/** Also a factory that is handed to such a function, as in a universal module. */
function isCalledWhereItStands(fn: FunctionNode): boolean {
  const consumer = consumerOf(fn);
  const isCalledOnThis = consumer.type === "MemberExpression" && callOf(consumer) !== undefined;
  return isCalledOnThis || (isCall(consumer) && isFunction(unwrap(consumer.callee)));
}

function bindParameters(run: Run, callee: Instance, fn: FunctionNode, { args, rest }: Invocation): void {
  if (fn.type === "FunctionExpression" && fn.id) declareNamesOf(run, fn, callee);
  parametersOf(fn).forEach((parameter, index) => {
    const pattern = parameter.type === "TSParameterProperty" ? parameter.parameter : parameter;
    if (pattern.type === "RestElement")
      assign(run, pattern.argument, rest ? unknown() : newList(run, args.slice(index)), "let");
    else assign(run, pattern, args[index] ?? (rest ? { ...unknown(), isParameter: true } : UNDEFINED), "let");
  });
}
