import { only } from "../../../collections";
import { type Analysis, cached } from "../../../file";
import { type Iteration, ITERATIONS } from "../../../knowledge/list-methods";
import { reachingWrites } from "../../../program/reaching";
import type { Write } from "../../../program/writes";
import {
  bodyOf,
  consumerOf,
  contains,
  type FunctionNode,
  isFunction,
  isJump,
  isLoop,
  loopsAround,
  methodOf,
  type Node,
  unwrap,
} from "../../../syntax/ast";
import { unconditionalRegion } from "../../../syntax/control-flow";
import { walk } from "../../../syntax/walk";

/** A loop in any spelling. The same loop is always the same object. */
export interface Repetition {
  /** The statement or call. */
  node: Node;
  /** The statement or callback that one pass runs. */
  body: Node;
  list?: Node;
  isReversed: boolean;
  /** The condition on which a statement goes on. */
  test?: Node;
  callback?: Iteration & {
    fn: FunctionNode;
    /** What an accumulator starts as. Without it, the first item is taken, and gets no pass. */
    initial?: Node;
  };
}

/** The loop that a statement is, or that a call of `forEach` or its kin makes. */
export function repetitionAt(file: Analysis, node: Node): Repetition | undefined {
  return isLoop(node) || ITERATIONS.has(methodOf(node)?.name ?? "") ? describe(file, node) : undefined;
}

const describe = cached((_, node: Node): Repetition | undefined => {
  if (isLoop(node)) {
    const list = node.type === "ForOfStatement" ? node.right : undefined;
    return { node, body: node.body, list, isReversed: false, test: ("test" in node && node.test) || undefined };
  }
  const method = methodOf(node);
  const iteration = method && ITERATIONS.get(method.name);
  const argument = iteration && method.args[iteration.callback];
  const fn = argument && unwrap(argument);
  if (!iteration || !fn || !isFunction(fn) || fn.async || fn.generator) return undefined;
  const list = iteration.list === undefined ? method.object : method.args[iteration.list];
  const initial = iteration.accumulates ? method.args[1] : undefined;
  return { node, body: fn, list, isReversed: iteration.isReversed === true, callback: { ...iteration, fn, initial } };
});

/** The loop of which a function is the body. */
export function repetitionCalling(file: Analysis, fn: Node): Repetition | undefined {
  const loop = isFunction(fn) ? repetitionAt(file, consumerOf(fn)) : undefined;
  return loop?.body === fn ? loop : undefined;
}

/** Innermost first, up to the nearest function that is not a loop's body. */
export const repetitionsAround = cached((file, node: Node): readonly Repetition[] => {
  const statements = loopsAround(node).flatMap((loop) => describe(file, loop) ?? []);
  const calling = repetitionCalling(file, bodyOf(node));
  return calling ? [...statements, calling, ...repetitionsAround(file, calling.node)] : statements;
});

/** Like `bodyOf`, but a loop's callback is part of the function around it. */
export function hostOf(file: Analysis, node: Node): Node {
  const body = bodyOf(node);
  const loop = repetitionCalling(file, body);
  return loop ? hostOf(file, loop.node) : body;
}

export interface Jumps {
  /** Those that end the loop. A throw is not among them. */
  exits: Node[];
  /** Those that end the pass. */
  skips: Node[];
}

export const jumpsOf = cached((file, loop: Repetition): Jumps => {
  const jumps: Jumps = { exits: [], skips: [] };
  walk(file, loop.body, (node) => {
    if (isFunction(node)) return node === loop.body;
    const target = isJump(node) ? targetOf(node) : undefined;
    if (!target || (target !== loop.body && contains(loop.body, target))) return true;
    const endsPass = loop.callback !== undefined || (node.type === "ContinueStatement" && target === loop.node);
    jumps[endsPass ? "skips" : "exits"].push(node);
    return true;
  });
  return jumps;
});

/** The function, loop, switch or labelled statement that a jump leaves or goes on with. */
export function targetOf(jump: Node): Node {
  if (jump.type !== "BreakStatement" && jump.type !== "ContinueStatement") return bodyOf(jump);
  let above: Node = jump;
  for (; above.parent; above = above.parent) {
    if (jump.label && above.type === "LabeledStatement" && above.label.name === jump.label.name) return above.body;
    if (!jump.label && (isLoop(above) || (above.type === "SwitchStatement" && jump.type === "BreakStatement"))) break;
  }
  return above;
}

/** Whether each pass that goes on to another has run the node exactly once. */
export function runsEveryPass(file: Analysis, site: Node, loop: Repetition): boolean {
  if (repetitionsAround(file, site)[0] !== loop) return false;
  if (!contains(loop.body, site)) return isUnconditionalIn(file, site, loop.node);
  const isSkipped = jumpsOf(file, loop).skips.some(({ range }) => range[1] <= site.range[0]);
  return !isSkipped && isUnconditionalIn(file, site, loop.callback ? loop.body : loop.node);
}

function isUnconditionalIn(file: Analysis, site: Node, outer: Node): boolean {
  const region = unconditionalRegion(file, site);
  return region.parent === outer || region.range[0] <= outer.range[0];
}

export type Role = "accumulator" | "item" | "index" | "list";

const ROLES: readonly Role[] = ["accumulator", "item", "index", "list"];

/** What a loop itself puts into a variable on each pass. */
export function roleOf(file: Analysis, write: Write | undefined): { loop: Repetition; role: Role } | undefined {
  if (write?.element && write.element.index === undefined) {
    const loop = write.site.parent && repetitionAt(file, write.site.parent);
    return loop && { loop, role: "item" };
  }
  const loop = write?.parameter && repetitionCalling(file, write.parameter.fn);
  const role = loop?.callback && ROLES[(write?.parameter?.index ?? 0) - loop.callback.item + 1];
  return role && { loop, role };
}

/** For the item of a `for...of` or of a callback. `indexOn` says which item a pass sees. */
export function elementOf(file: Analysis, read: Node): { loop: Repetition; list: Node } | undefined {
  const given = read.type === "Identifier" ? roleOf(file, only(reachingWrites(file, read))) : undefined;
  return given?.role === "item" && given.loop.list ? { loop: given.loop, list: given.loop.list } : undefined;
}
