import type { TSESTree } from "@typescript-eslint/utils";
import { type Analysis, cached } from "../../../file";
import { slotOf } from "../../../program/fields";
import type { Slot } from "../../../program/slots";
import { isElement, isFunction, type Node, unwrap } from "../../../syntax/ast";
import { exitOf } from "../../../syntax/control-flow";
import { between } from "../../../syntax/node-index";
import { walk } from "../../../syntax/walk";
import { constantOf } from "../constants";
import { isLocal } from "../loops/carried";
import { itemsOf } from "../loops/lengths";
import { limitingTestsOf } from "../loops/passes";
import { hostOf, type Repetition, repetitionsAround } from "../loops/repetitions";
import type { Slice } from "./run";

const MAX_TRACKED = 16;
const MAX_WRITES = 64;
const MAX_PARTS = 400;
const MAX_TESTS = 8;

export interface Sliced extends Slice {
  /** The function or program that is run. */
  host: Node;
  /** The expressions that the watched values, and the counts of their loops, are made from. */
  parts: Node[];
}

export function sliceFor(file: Analysis, nodes: readonly [Node, ...Node[]]): Sliced {
  const host = hostOf(file, nodes[0]);
  const tracked = new Set<Slot>();
  const seen = new Set<Node>();
  const loops = new Set<Repetition>();
  const pending: Node[] = [];

  const addLoopsAround = (node: Node): void => {
    for (const loop of repetitionsAround(file, node)) {
      if (loops.has(loop)) continue;
      loops.add(loop);
      pending.push(...limitingTestsOf(file, loop), ...(loop.list ? [loop.list] : []));
    }
  };
  const follow = (read: Node): void => {
    const slot = slotOf(file, read);
    if (!slot || tracked.has(slot) || tracked.size >= MAX_TRACKED || !isTrackable(file, slot, host)) return;
    tracked.add(slot);
    for (const { site, value } of slot.writes) {
      if (value) pending.push(value);
      addLoopsAround(site);
    }
  };
  const visit = (node: Node): boolean => {
    if (seen.has(node) || seen.size > MAX_PARTS || isFunction(node) || constantOf(file, node)) return false;
    seen.add(node);
    if (node.type === "Identifier") follow(node);
    if (node.type !== "MemberExpression") return true;
    if (isElement(node) && itemsOf(file, node.object)) pending.push(node.property);
    return false;
  };
  const drain = (): void => {
    for (let next = pending.pop(); next; next = pending.pop()) walk(file, next, visit);
  };

  pending.push(...nodes);
  addLoopsAround(nodes[0]);
  drain();
  const parts = [...seen];
  pending.push(...testsBefore(file, nodes[0], host).toReversed());
  drain();

  const writes = [...tracked].flatMap((slot) =>
    slot.writes.filter(({ parameter }) => !parameter).map(({ site }) => ({ site, slot })),
  );
  writes.sort((a, b) => a.site.range[0] - b.site.range[0]);
  return { host, watched: nodes.map(unwrap), tracked, writes, parts };
}

/** The nearest conditions on the way to a node: those around it, and those of earlier exits. */
function testsBefore(file: Analysis, node: Node, host: Node): Node[] {
  const tests: Node[] = [];
  for (let inner = node; inner !== host && inner.parent && tests.length < MAX_TESTS; inner = inner.parent) {
    const above = inner.parent;
    if ("test" in above && above.test) tests.push(above.test);
    if (above.type === "BlockStatement")
      tests.push(...between(exitTestsIn(file, above), 0, inner.range[0]).slice(-MAX_TESTS));
  }
  return tests;
}

const exitTestsIn = cached((_, block: TSESTree.BlockStatement): Node[] =>
  block.body.flatMap((statement) =>
    statement.type === "IfStatement" && exitOf(statement.consequent) ? statement.test : [],
  ),
);

function isTrackable(file: Analysis, slot: Slot, host: Node): boolean {
  const { declaration, writes } = slot;
  if (!declaration || slot.kind === "import" || writes.length > MAX_WRITES) return false;
  return hostOf(file, declaration) === host && isLocal(file, slot);
}
