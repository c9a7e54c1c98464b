import type { TSESTree } from "@typescript-eslint/utils";
import type { Iteration } from "../../knowledge/list-methods";
import { type Call as CallNode, type FunctionNode, type Loop as LoopNode, type Node, methodOf } from "../../syntax/ast";
import { assuming, conditionOf } from "../guards";
import { carried, constant, newList, newLoop, operation, unknown, use } from "../make";
import type { Exit, Loop, Value } from "../values";
import { type Builder, catching, fork, join, note, noteMade, resume, type Spelt, startBlock, wayHere } from "./builder";
import { runInPlace } from "./calls";
import { evaluateHere, evaluateTest, spelt } from "./expressions";
import { bind, fieldAt, loadElement, readPlace } from "./places";
import { blockAfter, closeRound, type Event, leaving, type Way } from "./state";
import { execute } from "./statements";
import { COLLECTS_RESULTS } from "../../knowledge/number-consumers";

/** Ends the loop here unless the test holds. */
type GoOnIf = (test: Value, how?: Exit["how"]) => void;

/** Walks one pass of a loop, and goes on from where the loop ends. */
function repeat(
  builder: Builder,
  node: Node,
  list: Value | undefined,
  labels: readonly string[],
  walkPass: (loop: Loop, goOnIf: GoOnIf) => void,
): Loop {
  const { body } = builder;
  const [loop, at] = newLoop(node, builder.at, list);
  const top: Event = { kind: "top", loop, at, cells: new Map() };
  body.loops.push(loop);
  note(builder, { kind: "loop", node, at: loop.at, loop });
  startBlock(builder, top);
  builder.at = at;
  const from = fork(builder);

  const ends: Way[] = [];
  const goOnIf: GoOnIf = (test, how = "test") => {
    if (test.kind === "constant" && test.value) return;
    const parting = fork(builder);
    const end = { block: parting.block, at: assuming(parting.at, test, false, "loop") };
    if (!parting.isDead) ends.push(end);
    loop.exits.push({ how, at: end.at });
    resume(builder, parting, assuming(parting.at, test, true, "loop"));
  };
  const breaks = catching(builder, { kind: "break", labels, takesBareJump: true }, () => {
    walkPass(loop, goOnIf);
  });
  for (const way of breaks) loop.exits.push({ how: "jump", at: way.at });

  if (!builder.isDead) loop.repeatsAt = builder.at;
  const open = [...top.cells];
  top.end = builder.block;
  for (const [cell, value] of open) closeRound(body, top, cell, value);

  // Whoever follows the steps has to be told that what comes next runs only if nothing jumped past it.
  const mayBeSkipped = body.steps !== undefined && builder.departures > from.departures;
  join(builder, node, from, [...ends, ...breaks], mayBeSkipped);
  const ended = mayBeSkipped && leaving(loop, conditionOf(node, builder.at, loop.at.guard), builder.at);
  builder.block = blockAfter(builder.block, { kind: "exit", loop, at: builder.at });
  builder.at = ended ? assuming(loop.at, ended, true) : loop.at;
  return loop;
}

function runPass(builder: Builder, { body }: LoopNode, labels: readonly string[]): void {
  const from = fork(builder);
  const skips = catching(builder, { kind: "continue", labels, takesBareJump: true }, () => {
    execute(builder, body);
  });
  join(builder, body, from, [...skips, ...wayHere(builder)]);
}

export function executeLoop(builder: Builder, node: LoopNode, labels: readonly string[]): void {
  if (node.type === "ForOfStatement" || node.type === "ForInStatement") {
    executeForEach(builder, node, labels);
    return;
  }
  if (node.type === "ForStatement" && node.init) execute(builder, node.init);
  repeat(builder, node, undefined, labels, (_, goOnIf) => {
    const testsLast = node.type === "DoWhileStatement";
    if (node.test && !testsLast) goOnIf(evaluateTest(builder, node.test));
    runPass(builder, node, labels);
    if (node.type === "ForStatement" && node.update) evaluateHere(builder, node.update);
    if (testsLast) goOnIf(evaluateTest(builder, node.test));
  });
}

function executeForEach(
  builder: Builder,
  node: TSESTree.ForOfStatement | TSESTree.ForInStatement,
  labels: readonly string[],
): void {
  const list = spelt(builder, node.right);
  const declaration = node.left.type === "VariableDeclaration" ? node.left : undefined;
  const pattern = declaration?.declarations[0].id ?? node.left;
  const length = node.type === "ForOfStatement" ? lengthOf(builder, node, list) : undefined;
  if (!length) use(list[0], "other", node.right, builder.at);
  repeat(builder, node, length && list[0], labels, ({ pass }, goOnIf) => {
    goOnIf(length ? operation(node, builder.at, "<", pass, length) : unknown(node, builder.at));
    const item = length ? loadElement(builder, pattern, "item", list, [pass, node]) : unknown(pattern, builder.at);
    bind(builder, pattern, [item, pattern], node, declaration !== undefined && declaration.kind !== "var");
    runPass(builder, node, labels);
  });
}

function lengthOf(builder: Builder, node: Node, list: Spelt): Value {
  return readPlace(builder, fieldAt(builder, node, list, "length"));
}

/** `forEach` and its kin. `item` is what one pass gives, or for `reduce` what the last one does. */
export function iterate(
  builder: Builder,
  node: CallNode,
  { fn, list: listAt, accumulates, isReversed, mayStop }: Iteration & { fn: FunctionNode },
  receiver: Spelt,
  args: readonly Value[],
): { loop: Loop; item: Value } {
  const given = listAt === undefined ? undefined : args[listAt];
  const list: Spelt = given ? [given, node.arguments[listAt ?? 0] ?? node] : receiver;
  const length = lengthOf(builder, node, list);
  const plus = (value: Value, amount: number): Value =>
    amount === 0 ? value : operation(node, builder.at, "+", value, constant(node, builder.at, amount));
  const indexOf = (taken: Value): Spelt => [
    isReversed ? operation(node, builder.at, "-", plus(length, -1), taken) : taken,
    node,
  ];
  const itemNode = fn.params[accumulates ? 1 : 0] ?? node;
  const takesFirst = accumulates === true && !args[1];
  const start = takesFirst
    ? loadElement(builder, fn.params[0] ?? node, "item", list, indexOf(constant(node, builder.at, 0)))
    : args[1];

  let item = length;
  // In steps, `map` gives a list that its passes fill.
  const isFilled = builder.body.steps && COLLECTS_RESULTS.has(methodOf(node)?.name ?? "");
  const results = isFilled ? noteMade(builder, newList(node, builder.at, [], [], Infinity)) : undefined;
  const loop = repeat(builder, node, list[0], [], (loop, goOnIf) => {
    const total = accumulates && start ? carried(node, builder.at, loop, "", start) : undefined;
    const taken = plus(loop.pass, Number(takesFirst));
    goOnIf(operation(node, builder.at, "<", taken, length));
    const index = indexOf(taken);
    const passed: Spelt[] = [[loadElement(builder, itemNode, "item", list, index), itemNode], index, list];
    item = runInPlace(builder, fn, total ? [[total, fn.params[0] ?? node], ...passed] : passed);
    if (results)
      note(builder, { kind: "store", node, at: builder.at, value: item, object: results, key: taken, target: node });
    if (mayStop) {
      use(item, "test", item.node, builder.at);
      goOnIf(unknown(node, builder.at), "jump");
    }
    if (!total) return;
    total.next = item;
    loop.carried.push(total);
    use(total.start, "arm", total.start.node, loop.at, total);
    use(item, "arm", item.node, builder.at, total);
    item = total;
  });
  return { loop, item: accumulates ? leaving(loop, item, loop.exits[0]?.at ?? loop.pass.at) : (results ?? item) };
}
