import { only } from "../../collections";
import { perFile } from "../../file";
import { ASSERTION, CHECKS } from "../../knowledge/hints/numbers";
import { BINARY_BUILT_INS, LEAVES_STATE_ALONE, UNARY_BUILT_INS } from "../../knowledge/language";
import { CHANGES_LENGTH } from "../../knowledge/list-methods";
import { globalNameOf } from "../../program/externals";
import { variableSlot } from "../../program/slots";
import {
  bodyOf,
  type Call as CallNode,
  type FunctionNode,
  isFunction,
  keyName,
  type Node,
  unwrap,
} from "../../syntax/ast";
import { parametersOf } from "../../syntax/declarations";
import { givenName } from "../../syntax/names";
import { nodeIndex } from "../../syntax/node-index";
import { assuming } from "../guards";
import { callOfHelper, iterationAt } from "../hosts";
import { constant, nextId, unknown, use } from "../make";
import type { Call, Value } from "../values";
import { type Builder, catching, fork, join, noteMade, operate, type Spelt, startBlock, wayHere } from "./builder";
import { convert, evaluate, evaluateAll, evaluateHere, spelt } from "./expressions";
import { iterate } from "./loops";
import { bind } from "./places";
import { type Cell, fieldCell, newCell, read, write } from "./state";
import { execute, giveBack } from "./statements";

/** The names of the functions in a file that throw. */
const throwersIn = perFile((file) => new Set(nodeIndex(file).throws.map((node) => givenName(bodyOf(node)))));

export function evaluateCall(builder: Builder, node: CallNode): Value {
  const { file } = builder.body;
  const callee = unwrap(node.callee);
  const global = globalNameOf(file, callee);
  const builtIn = global !== undefined && node.type === "CallExpression" && evaluateBuiltIn(builder, node, global);
  if (builtIn) return builtIn;
  const helper = !builder.body.steps && privateHelperAt(builder, node, callee);
  return helper ? evaluateHelper(builder, node, helper) : evaluateOpaque(builder, node, callee, global);
}

/** The functions that are operators in all but spelling. */
function evaluateBuiltIn(builder: Builder, node: CallNode, global: string): Value | undefined {
  const [first, ...rest] = node.arguments;
  if (!first || node.arguments.some(({ type }) => type === "SpreadElement")) return undefined;
  const operator = (rest.length === 0 ? UNARY_BUILT_INS : BINARY_BUILT_INS).get(global);
  if (operator === undefined) return undefined;
  if (rest.length === 0) return convert(builder, node, operator, spelt(builder, first));
  const fold = (left: Spelt, right: Node): Spelt => [
    operate(builder, node, operator, left, spelt(builder, right)),
    node,
  ];
  return rest.reduce(fold, spelt(builder, first))[0];
}

function privateHelperAt({ body: { file } }: Builder, call: Node, callee: Node): FunctionNode | undefined {
  const slot = callee.type === "Identifier" ? variableSlot(file, callee) : undefined;
  const definition = slot?.reads.length === 1 ? only(slot.writes)?.value : callee;
  const fn = definition && unwrap(definition);
  return fn && isFunction(fn) && callOfHelper(file, fn) === call ? fn : undefined;
}

function evaluateHelper(builder: Builder, call: CallNode, fn: FunctionNode): Value {
  const args = call.arguments.map((argument) => spelt(builder, argument));
  const result = runInPlace(builder, fn, args);
  use(result, "named", call, builder.at, undefined, undefined, {
    name: givenName(fn) ?? "",
    node: fn,
    slot: undefined,
  });
  return result;
}

/** Walks a function as part of its caller, and gives its result. */
export function runInPlace(builder: Builder, fn: FunctionNode, args: readonly Spelt[]): Value {
  parametersOf(fn).forEach((parameter, index) => {
    const isDefaulted = parameter.type === "AssignmentPattern";
    const missing = (): Spelt => [constant(parameter, builder.at, undefined), parameter];
    const argument = args[index] ?? (isDefaulted ? spelt(builder, parameter.right) : missing());
    bind(builder, isDefaulted ? parameter.left : parameter, argument, parameter, true);
  });
  const result = runBody(builder, fn);
  return read(builder.body, builder.block, result);
}

/** Leaves the builder where the function returns. */
export function runBody(builder: Builder, fn: FunctionNode): Cell {
  const result = newCell("", fn);
  const from = fork(builder);
  const returns = catching(builder, { kind: "return", labels: [], takesBareJump: true, result }, () => {
    if (fn.body.type === "BlockStatement") execute(builder, fn.body);
    else giveBack(builder, fn.body, [evaluateHere(builder, fn.body), fn.body]);
  });
  join(builder, fn, from, [...returns, ...wayHere(builder)]);
  return result;
}

function evaluateOpaque(builder: Builder, node: CallNode, callee: Node, global: string | undefined): Value {
  const { body } = builder;
  const member = callee.type === "MemberExpression" ? callee : undefined;
  const receiver = member && evaluate(builder, member.object);
  const name = keyName(member?.property ?? callee, member?.computed ?? false);
  const called = member && name !== undefined ? undefined : evaluate(builder, member?.property ?? callee);
  const { values: args, spreadAt } = evaluateAll(builder, node.arguments);

  const iteration = receiver && iterationAt(node);
  const mapping = iteration && iterate(builder, node, iteration, [receiver, member.object], args);
  if (mapping && iteration.accumulates) return mapping.item;

  const { at } = builder;
  const call: Call = {
    kind: "call",
    id: nextId(body.file),
    node,
    at,
    uses: [],
    answers: null,
    name: name ?? "",
    global,
    callee: called,
    receiver,
    args,
    calleeNode: node.callee,
    receiverNode: member?.object,
    argNodes: node.arguments,
    isNew: node.type === "NewExpression",
    spreadAt,
    mapping,
    known: undefined,
    before: builder.block,
  };
  body.calls.push(noteMade(builder, call));
  if (receiver) use(receiver, "receiver", member.object, at, call);
  if (called) use(called, "callee", node.callee, at, call);
  args.forEach((argument, index) => use(argument, "argument", node.arguments[index] ?? node, at, call));
  if (mapping) use(mapping.item, "item", mapping.item.node, mapping.item.at, call);
  afterCall(builder, call);
  return call;
}

function afterCall(builder: Builder, call: Call): void {
  const { body } = builder;
  const { name, global, receiver, args, node, at } = call;
  if (body.steps) return;
  if (global === undefined || !LEAVES_STATE_ALONE.test(global)) passTime(builder, call);
  if (receiver && CHANGES_LENGTH.has(name))
    write(body, builder.block, fieldCell(body, receiver, "length", node), unknown(node, at));
  if (!args[0]) return;
  if (throwersIn(body.file).has(name)) builder.at = assuming(at, call, true, "call");
  if (ASSERTION.test(name)) builder.at = assuming(at, args[0], true, "check");
  else if (builder.at === at && CHECKS.test(name)) builder.at = assuming(at, call, true, "call");
}

/** Other code runs here, which may change whatever it can reach. */
export function passTime(builder: Builder, call: Call | undefined): void {
  const { file, state } = builder.body;
  state.callTimes.push(nextId(file));
  startBlock(builder, { kind: "call", call, at: builder.at });
}
