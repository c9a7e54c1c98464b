import { type Analysis, cached } from "../file";
import { variableSlot } from "../program/slots";
import { type FunctionNode, isFunction, keyName, type Node } from "../syntax/ast";
import { parameterPattern, parametersOf } from "../syntax/declarations";
import type { Builder } from "./build/builder";
import { runBody } from "./build/calls";
import { evaluate } from "./build/expressions";
import { bind, noteOwnField } from "./build/places";
import { blockAfter } from "./build/state";
import { execute, keep } from "./build/statements";
import { hostOf } from "./hosts";
import { constant, input, unknown, use } from "./make";
import type { Body, Point, Value } from "./values";

/** The graph that holds a node. It is built on first use, and building it asks nothing of any other. */
export function bodyAround(file: Analysis, node: Node): Body {
  return bodyOfHost(file, hostOf(file, node));
}

/** The graph that holds the code of a function. */
export function bodyOfFunction(file: Analysis, fn: FunctionNode): Body {
  return bodyAround(file, fn.body);
}

/** The graphs that hold some nodes, each once. */
export function bodiesAround(file: Analysis, nodes: readonly Node[]): Body[] {
  return [...new Set(nodes.map((node) => bodyAround(file, node)))];
}

/** What an expression works out to. For a name that is only written, and for syntax that is not followed, it is unknown. */
export function valueOf(file: Analysis, node: Node): Value {
  const body = bodyAround(file, node);
  let value = body.valueAt.get(node);
  if (value) return value;
  const at = pointIn(body, node);
  value = node.type === "Literal" && !("regex" in node) ? constant(node, at, node.value) : unknown(node, at);
  body.valueAt.set(node, value);
  return value;
}

/** Where a node runs. A value that it only names may have been made earlier, under fewer guards. */
export function pointOf(file: Analysis, node: Node): Point {
  return pointIn(bodyAround(file, node), node);
}

/** Where the function of a body is made. Undefined for the program. */
export function pointAround({ file, node }: Body): Point | undefined {
  return node.parent ? pointOf(file, node) : undefined;
}

function pointIn({ points, state, node: host }: Body, node: Node): Point {
  for (let inner: Node | undefined = node; inner && inner !== host; inner = inner.parent) {
    const at = points.get(inner);
    if (at) return at;
  }
  return state.entry;
}

export function emptyBody(file: Analysis, node: Node, steps?: Body["steps"]): Body {
  // A body and its entry refer to each other.
  const entry = { body: undefined as unknown as Body, guard: undefined, loop: undefined };
  entry.body = {
    file,
    node,
    operations: [],
    unaries: [],
    calls: [],
    choices: [],
    lists: [],
    elements: [],
    loops: [],
    returns: [],
    parameters: [],
    defaults: [],
    valueAt: new Map(),
    points: new Map(),
    steps,
    state: { entry, variables: new Map(), fields: new Map(), callTimes: [], exit: undefined, isSealed: false },
  };
  return entry.body;
}

const bodyOfHost = cached((file, node: Node) => build(emptyBody(file, node)));

/** A function, a field's initialiser or the program, for code that follows it step by step. */
export const bodyInSteps = cached((file, node: Node) => build(emptyBody(file, node, new Map())));

function build(body: Body): Body {
  const { node } = body;
  const builder: Builder = {
    body,
    block: blockAfter(undefined),
    at: body.state.entry,
    isDead: false,
    departures: 0,
    targets: [],
    versions: new Map(),
    stores: new Map(),
    depth: 0,
  };
  if (isFunction(node)) buildFunction(builder, node);
  else if (node.type === "PropertyDefinition") keep(builder, node, keyName(node.key, node.computed), node.value);
  else execute(builder, node);
  body.state.isSealed = true;
  return body;
}

function buildFunction(builder: Builder, fn: FunctionNode): void {
  const { body, at } = builder;
  parametersOf(fn).forEach((declared, index) => {
    const pattern = parameterPattern(declared);
    const slot = pattern.type === "Identifier" ? variableSlot(body.file, pattern) : undefined;
    const isRest = pattern.type === "RestElement";
    const value = isRest
      ? unknown(pattern, at)
      : input(pattern, at, slot?.name ?? "", { slot, parameter: { fn, index } });
    const fallback = pattern.parent?.type === "AssignmentPattern" ? evaluate(builder, pattern.parent.right) : undefined;
    body.parameters.push(value);
    body.defaults.push(fallback);
    body.valueAt.set(pattern, value);
    if (fallback) use(fallback, "arm", fallback.node, at, value);
    const holder = { name: slot?.name ?? "", node: declared, slot: undefined };
    if (declared.type === "TSParameterProperty") use(value, "kept", pattern, at, undefined, undefined, holder);
    if (declared.type === "TSParameterProperty") noteOwnField(builder, declared, holder.name, value);
    bind(builder, pattern, [value, pattern], declared, true);
  });
  const result = runBody(builder, fn);
  if (!builder.isDead) body.state.exit = { block: builder.block, at: builder.at, result };
}
