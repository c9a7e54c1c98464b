import { only } from "../../collections";
import type { Analysis } from "../../file";
import { functionOf } from "../../program/functions";
import { isShared, localHistory, reachingWrites, writesByBody } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import type { Write } from "../../program/writes";
import { type Call, contains, isFunction, loopsAround, memberOf, type Node } from "../../syntax/ast";
import { between, nodeIndex } from "../../syntax/node-index";
import { spellingOf } from "../../syntax/text";

/** How many characters may lie between a write of a shared slot and a read that is known to see it. */
const MAX_DISTANCE = 1000;
/** How deep and how wide the calls between them are followed. */
const MAX_CALL_DEPTH = 2;
const MAX_CALLS = 8;

/** The writes that reach a read. For a field or a shared variable, one just before it hides all others. */
export function writesSeenBy(file: Analysis, slot: Slot, read: Node): readonly Write[] {
  const reaching = reachingWrites(file, read);
  if (reaching.length < 2 || !isShared(file, slot, read)) return reaching;
  const { writes, isComplete } = localHistory(file, slot, read);
  const site = isComplete ? only(writes)?.site : undefined;
  if (site?.type !== "AssignmentExpression" || site.operator !== "=") return reaching;
  if (read.range[0] - site.range[1] > MAX_DISTANCE || spellingOf(file, site.left) !== spellingOf(file, read))
    return reaching;
  const end = loopsAround(read).findLast((loop) => !contains(loop, site))?.range[1] ?? read.range[0];
  const calls = between(nodeIndex(file).calls, site.range[1], Math.min(end, site.range[1] + MAX_DISTANCE));
  return calls.every((call) => contains(call, read) || !mayWrite(file, call, slot, 0)) ? writes : reaching;
}

/** Whether a call may run one of a slot's writes. Other code can only do so through something that it is given. */
function mayWrite(file: Analysis, call: Call, slot: Slot, depth: number): boolean {
  const fn = functionOf(file, call.callee);
  if (!fn) {
    const isWayIn = (node: Node): boolean =>
      node.type === "ThisExpression" || node.type === "Super" || isFunction(node);
    return [memberOf(call.callee)?.object ?? call.callee, ...call.arguments].some(isWayIn);
  }
  const calls = between(nodeIndex(file).calls, ...fn.range);
  if (depth >= MAX_CALL_DEPTH || calls.length > MAX_CALLS || writesByBody(file, slot).has(fn)) return true;
  return calls.some((inner) => mayWrite(file, inner, slot, depth + 1));
}
