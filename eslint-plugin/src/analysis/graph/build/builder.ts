import type { Node } from "../../syntax/ast";
import { assuming, commonGuard, conditionOf } from "../guards";
import { final, nextId, operation, unknown, use } from "../make";
import type { Body, Exit, Guard, Loop, Operation, Point, Use, Value } from "../values";
import { type Block, blockAfter, type Cell, type Event, type Way } from "./state";
import { MAX_BRANCHES, type Step } from "../steps";
import { addTo } from "../../collections";

/** Where a `break`, a `continue` or a `return` goes. */
export interface Target {
  readonly kind: "break" | "continue" | "return";
  readonly labels: readonly string[];
  /** False for a labelled block, which a bare `break` does not leave. */
  readonly takesBareJump: boolean;
  readonly loop: Loop | undefined;
  readonly ways: Way[];
  readonly result?: Cell;
}

/** The walk through one body, in the order in which it runs. */
export interface Builder {
  readonly body: Body;
  block: Block;
  at: Point;
  /** Set after a jump or a throw. What follows still gets its values, and leads nowhere. */
  isDead: boolean;
  /** How many ways have left the code that is being walked, and not yet arrived. */
  departures: number;
  readonly targets: Target[];
  /** How many stores each memory has had. */
  readonly versions: Map<Value, number>;
  /** The last store to each field. One that the same block overwrites is seen by nobody else. */
  readonly stores: Map<Cell, { use: Use; block: Block }>;
  depth: number;
}

/** Deeper syntax is not followed, which keeps the stack safe on any input. */
export const MAX_NESTING = 300;

/** With more ways into one point than this, nothing is kept of which was taken. */
const MAX_ALTERNATIVES = 16;

/** Lists a step, where the body is built in steps and the code can be reached. */
export function note({ body: { steps }, isDead }: Builder, step: Step): void {
  if (steps && !isDead) addTo(steps, step.at.loop, step);
}

/** The same for a value that takes a step to make. */
export function noteMade<Made extends Extract<Step, { kind: "make" }>["value"]>(builder: Builder, value: Made): Made {
  if (builder.body.steps) note(builder, { kind: "make", node: value.node, at: value.at, value });
  return value;
}

/** Where ways part. */
export interface Fork {
  readonly block: Block;
  readonly at: Point;
  readonly time: number;
  readonly departures: number;
  readonly isDead: boolean;
}

export function fork(builder: Builder): Fork {
  const { block, at, departures, isDead } = builder;
  builder.block = blockAfter(block);
  return { block, at, time: nextId(builder.body.file), departures, isDead };
}

export function resume(builder: Builder, from: Fork, at: Point): void {
  builder.block = blockAfter(from.block);
  builder.at = at;
  builder.isDead = from.isDead;
}

export function startBlock(builder: Builder, event: Event): void {
  builder.block = blockAfter(builder.block, event);
}

/** The present way, unless it has ended. */
export function wayHere({ block, at, isDead }: Builder, test?: Value): Way[] {
  return isDead ? [] : [{ block, at, test }];
}

/** Goes on from where some ways meet. `isPartial` says that they are not all the ways from the fork. */
export function join(builder: Builder, node: Node, from: Fork, ways: Way[], isPartial?: boolean): void {
  const [first, second] = ways;
  builder.isDead = !first;
  if (!first || !second) {
    builder.block = blockAfter(first?.block ?? from.block);
    builder.at = first?.at ?? from.at;
    return;
  }
  const common = ways.reduce((guard, way) => commonGuard(guard, way.at.guard), first.at.guard);
  const shared = { body: builder.body, guard: common, loop: first.at.loop };
  const at = (isPartial ?? builder.departures > from.departures) ? anyOf(node, shared, ways) : shared;
  const until = nextId(builder.body.file);
  builder.block = blockAfter(from.block, { kind: "merge", ways, node, at, common, since: from.time, until });
  builder.at = at;
}

function anyOf(node: Node, shared: Point, ways: readonly Way[]): Point {
  if (ways.length > (shared.body.steps ? MAX_BRANCHES : MAX_ALTERNATIVES))
    return assuming(shared, unknown(node, shared), true);
  const conditions = ways.map(({ at }) => conditionOf(node, at, shared.guard));
  return assuming(
    shared,
    conditions.reduce((a, b) => operation(node, shared, "||", a, b)),
    true,
  );
}

type Kinds = readonly [whereTrue: Guard["kind"], whereFalse: Guard["kind"]];

/** Walks both outcomes of a test, and goes on from where they meet. */
export function branch(
  builder: Builder,
  node: Node,
  test: Value,
  whenTrue: () => void,
  whenFalse: () => void,
  kinds: Kinds = ["branch", "branch"],
): void {
  const from = fork(builder);
  builder.at = assuming(from.at, test, true, kinds[0]);
  whenTrue();
  const ways = wayHere(builder, test);
  resume(builder, from, assuming(from.at, test, false, kinds[1]));
  whenFalse();
  join(builder, node, from, [...ways, ...wayHere(builder)]);
}

/** Ends the present way. Without a target it is a throw. */
export function depart(builder: Builder, node: Node, target: Target | undefined, how: Exit["how"] = "jump"): void {
  if (builder.isDead) return;
  let { block, at } = builder;
  for (let loop = at.loop; loop && loop !== target?.loop; loop = loop.at.loop) {
    loop.exits.push({ how, at });
    block = blockAfter(block, { kind: "exit", loop, at });
    at = assuming(loop.at, final(node, loop, conditionOf(node, at, loop.at.guard), at), true);
  }
  target?.ways.push({ block, at });
  // A throw is a step, after which nothing is followed.
  if (target ?? !builder.body.steps) builder.departures++;
  builder.isDead = true;
  builder.block = blockAfter(builder.block);
}

/** Walks the code that a kind of jump leaves, and gives the ways that jumped. */
export function catching(builder: Builder, target: Omit<Target, "ways" | "loop">, walk: () => void): Way[] {
  const ways: Way[] = [];
  builder.targets.push({ ...target, loop: builder.at.loop, ways });
  walk();
  builder.targets.pop();
  builder.departures -= ways.length;
  return ways;
}

/** An operation that the source spells out. */
export function operate(
  builder: Builder,
  node: Node,
  operator: string,
  [left, leftNode]: Spelt,
  [right, rightNode]: Spelt,
  rightAt = builder.at,
): Operation {
  const value = operation(node, builder.at, operator, left, right, leftNode, rightNode);
  use(left, "operand", leftNode, builder.at, value);
  use(right, "operand", rightNode, rightAt, value);
  builder.body.operations.push(value);
  return value;
}

/** A value, and the expression that stands for it. */
export type Spelt = readonly [value: Value, node: Node];
