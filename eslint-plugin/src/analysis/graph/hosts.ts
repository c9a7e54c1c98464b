import { only } from "../collections";
import { type Analysis, cached } from "../file";
import { type Iteration, ITERATIONS } from "../knowledge/list-methods";
import { slotHolding } from "../program/callers";
import { bodyOf, callOf, consumerOf, type FunctionNode, isFunction, methodOf, type Node, unwrap } from "../syntax/ast";
import { hasMoreNodesThan } from "../syntax/size";
import { someNode } from "../syntax/walk";

/** The callback that a call of `forEach` or its kin runs once for each item. */
export function iterationAt(call: Node): (Iteration & { fn: FunctionNode }) | undefined {
  const method = methodOf(call);
  const iteration = method && ITERATIONS.get(method.name);
  const argument = iteration && method.args[iteration.callback];
  const fn = argument && unwrap(argument);
  return iteration && fn && isFunction(fn) && !fn.async && !fn.generator ? { ...iteration, fn } : undefined;
}

function isCallbackOfLoop(body: Node): boolean {
  return isFunction(body) && iterationAt(consumerOf(body))?.fn === body;
}

/** Like `bodyOf`, but the callback of a loop is part of the function around it. */
export function functionAround(node: Node): Node {
  let body = bodyOf(node);
  while (isCallbackOfLoop(body)) body = bodyOf(body);
  return body;
}

const MAX_HELPER_NODES = 80;
const MAX_HELPER_DEPTH = 4;

const soleCallOf = cached((file, fn: Node): Node | undefined => {
  if (!isFunction(fn) || fn.async || fn.generator) return undefined;
  const slot = slotHolding(file, fn);
  if (slot && (slot.kind !== "variable" || slot.isExposed || slot.writes.length !== 1)) return undefined;
  const mention = slot ? only(slot.reads) : fn;
  const call = mention && callOf(mention);
  if (call?.type !== "CallExpression" || call.arguments.some(({ type }) => type === "SpreadElement")) return undefined;
  const hasOwnContext = (node: Node): boolean =>
    node.type === "ThisExpression" || node.type === "RestElement" || (node !== fn && isFunction(node));
  return !hasMoreNodesThan(file, fn, MAX_HELPER_NODES) && !someNode(file, fn, hasOwnContext) ? call : undefined;
});

/** The one call of a private helper: a small function that nothing else can reach. It is built as part of its caller. */
export function callOfHelper(file: Analysis, fn: Node): Node | undefined {
  const call = soleCallOf(file, fn);
  let outer = call;
  for (let depth = 0; outer && depth < MAX_HELPER_DEPTH; depth++) outer = soleCallOf(file, functionAround(outer));
  return outer ? undefined : call;
}

/** The function, field initialiser or program whose graph holds a node. */
export function hostOf(file: Analysis, node: Node): Node {
  return hostOfFunction(file, bodyOf(node));
}

const hostOfFunction: (file: Analysis, fn: Node) => Node = cached((file, fn: Node): Node => {
  const call = isCallbackOfLoop(fn) ? fn : callOfHelper(file, fn);
  return call ? hostOf(file, call) : fn;
});
