import type { TSESTree } from "@typescript-eslint/utils";
import { type Analysis, cached, perFile, query } from "../file";
import { argumentFor } from "../values/memory/places";
import { bodyOf, type FunctionNode, memberOf, type Node, unwrap } from "../syntax/ast";
import { callsIn } from "../syntax/node-index";
import { operationOf } from "../syntax/operations";
import { slotOf } from "../program/fields";
import { functionOf } from "../program/functions";
import { distance, type Linear, linearOf, linearWritten, substitute, type Unknown } from "../values/numbers/linear";
import { ownerOf } from "../program/owners";
import { isShared, originOf, writesByBody } from "../program/reaching";
import type { Slot } from "../program/slots";
import type { Write } from "../program/writes";
import { sizeOfText } from "./runtime-fields";
import { isPosition, type Move, Timeline } from "./timeline";

type CallExpression = TSESTree.CallExpression;

export function plainCallsIn(file: Analysis, body: Node): CallExpression[] {
  return callsIn(file, body).filter((call) => call.type === "CallExpression");
}

/** The function behind `helper()` or `this.helper()`. One called on another object has that object's cursor. */
export function helperCalledBy(file: Analysis, call: CallExpression): FunctionNode | undefined {
  const receiver = memberOf(call.callee)?.object;
  return !receiver || originOf(file, receiver).type === "ThisExpression" ? functionOf(file, call.callee) : undefined;
}

/** Traces each mention of a cursor that helpers share, such as `this.pos`, through the calls before it. */
export function traceCursors(file: Analysis, value: Linear): Linear {
  return substitute(value, (unknown) => {
    const cursor = isPosition(unknown) ? undefined : cursorAt(file, unknown.node);
    return cursor && timelineOf(file, cursor, bodyOf(unknown.node))?.before(unknown.node);
  });
}

function cursorAt(file: Analysis, read: Node): Slot | undefined {
  const slot = slotOf(file, read);
  return slot && isShared(file, slot, read) && isEverStepped(file, slot) ? slot : undefined;
}

const isEverStepped = cached((file, slot: Slot): boolean =>
  slot.writes.some(({ site, value }) => {
    const sum = value && operationOf(unwrap(value));
    return site.type === "UpdateExpression" || (sum?.operator === "+" && slotOf(file, sum.left) === slot);
  }),
);

/** A value inside a helper as one of its calls sees it. Undefined if it rests on something local to the helper. */
export function atCall(
  file: Analysis,
  value: Linear,
  helper: FunctionNode,
  call: CallExpression,
  positionOf = (cursor: Slot) => timelineOf(file, cursor, bodyOf(call))?.during(call),
): Linear | undefined {
  const outside = (unknown: Unknown): Linear | undefined => {
    if (isPosition(unknown)) {
      const cursor = unknown.node === helper ? cursorsOf(file).get(unknown.timeline) : undefined;
      return cursor && positionOf(cursor);
    }
    const member = memberOf(unknown.node);
    if (member?.name === "length") return sizeOfText(file, argumentFor(file, helper, call, member.object));
    const argument = argumentFor(file, helper, call, unknown.node);
    return argument && linearOf(file, argument);
  };
  return value.unknowns.every(outside) ? substitute(value, outside) : undefined;
}

/** Where a helper finds and leaves the cursor that one of its offsets is counted from. */
export function advanceOf(
  file: Analysis,
  value: Linear,
  helper: FunctionNode,
): { from: Linear; to: Linear } | undefined {
  const timeline = value.unknowns.filter(isPosition).find((position) => position.timeline.body === helper)?.timeline;
  const to = timeline && cursorsOf(file).has(timeline) ? timeline.atExit() : undefined;
  return timeline && to && { from: timeline.entry, to };
}

const cursorsOf = perFile(() => new Map<Timeline, Slot>());

interface CursorInBody {
  cursor: Slot;
  body: Node;
}

const keysOf = cached<Slot, Map<Node, CursorInBody>>(() => new Map());
function timelineOf(file: Analysis, cursor: Slot, body: Node): Timeline | undefined {
  const key = keysOf(file, cursor).get(body) ?? { cursor, body };
  keysOf(file, cursor).set(body, key);
  return builtTimeline(file, key);
}

const builtTimeline = query(undefined, (file, { cursor, body }: CursorInBody): Timeline | undefined => {
  const mention = cursor.reads.find((read) => read.type !== "Property");
  const owner = mention && memberOf(mention)?.object;
  const assignments = (writesByBody(file, cursor).get(body) ?? []).map((write) => assignmentMove(file, cursor, write));
  const calls = plainCallsIn(file, body).flatMap((call) => callMove(file, cursor, owner, call) ?? []);
  const timeline = new Timeline(file, mention ? file.sourceCode.getText(mention) : cursor.name, body, [
    ...assignments,
    ...calls,
  ]);
  cursorsOf(file).set(timeline, cursor);
  return timeline;
});

function traceOn(file: Analysis, cursor: Slot, timeline: Timeline, value: Linear | undefined): Linear | undefined {
  const isMention = (unknown: Unknown) =>
    !isPosition(unknown) && slotOf(file, unknown.node) === cursor && bodyOf(unknown.node) === timeline.body;
  return value && substitute(value, (unknown) => (isMention(unknown) ? timeline.before(unknown.node) : undefined));
}

function assignmentMove(file: Analysis, cursor: Slot, write: Write): Move {
  return { node: write.site, to: (_, timeline) => traceOn(file, cursor, timeline, linearWritten(file, write)) };
}

function callMove(file: Analysis, cursor: Slot, owner: Node | undefined, call: CallExpression): Move | undefined {
  const lost: Move = { node: call, to: () => undefined };
  const helper = helperCalledBy(file, call);
  if (owner) {
    const handedOver = [...call.arguments, helper ? undefined : memberOf(call.callee)?.object];
    if (handedOver.some((node) => node && ownerOf(file, node) === ownerOf(file, owner))) return lost;
  }
  if (!helper) return undefined;
  const inner = timelineOf(file, cursor, helper);
  const exit = inner?.atExit();
  if (!inner || !exit) return lost;
  if (distance(exit, inner.entry) === 0) return undefined;
  return {
    node: call,
    to: (before, timeline) =>
      traceOn(
        file,
        cursor,
        timeline,
        atCall(file, exit, helper, call, () => before),
      ),
  };
}
