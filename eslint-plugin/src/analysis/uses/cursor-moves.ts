import type { TSESTree } from "@typescript-eslint/utils";
import { countUpTo, only } from "../collections";
import { type Analysis, query } from "../file";
import { slotOf } from "../program/fields";
import { isShared, writeAt, writesByBody } from "../program/reaching";
import { bodyOf, type FunctionNode, loopsAround, memberOf, nameOf, type Node } from "../syntax/ast";
import { unconditionalRegion } from "../syntax/control-flow";
import { between, callsIn, operationsIn, returnedBy } from "../syntax/node-index";
import { operationOf } from "../syntax/operations";
import { spellingOf } from "../syntax/text";
import type { Place } from "../values/memory/places";
import { numberOf } from "../values/numbers/constants";
import { distance, linearOf, linearWritten } from "../values/numbers/linear";
import { summaryOfCall } from "../values/summaries/calls";

/** How far past the start of an access its function leaves the cursor. */
export interface CursorMove {
  bytes: number;
  /** With any moves that come before the access. */
  total?: number;
  /** The constant that sets it, or the `++`. */
  amount?: Node;
}

export function cursorMoveAfter(file: Analysis, access: Node, { offset }: Place): CursorMove | undefined {
  const cursor = only(offset.unknowns);
  if (cursor?.factor !== 1) return undefined;
  if (cursor.node.type === "CallExpression") return claimedBy(file, cursor.node, offset.constant);
  const slot = slotOf(file, cursor.node);
  if (!slot || !isShared(file, slot, access)) return undefined;

  const body = bodyOf(access);
  const writes = writesByBody(file, slot).get(body) ?? [];
  const write = writes.at(-1);
  const laterCalls = callsIn(file, body)
    .slice(-2)
    .filter(({ range }) => range[0] >= Math.max(write?.site.range[1] ?? 0, access.range[1]));
  const move = write?.site ?? only(laterCalls);
  if (!move || unconditionalRegion(file, move) !== unconditionalRegion(file, access)) return undefined;
  if (!write) return skippedBy(file, move, cursor.node, offset.constant);
  // A later call may move the cursor further.
  const end = laterCalls.length === 0 ? linearWritten(file, write) : undefined;
  const bytes = end && distance(end, offset);
  const entry = slot.reads[countUpTo(slot.reads, body.range[0], ({ range }) => range[0])];
  const total = end && entry && distance(end, linearOf(file, entry));
  return bytes === undefined ? undefined : { bytes, total, amount: amountIn(write.value ?? move) };
}

/** `if (flags & 1) { energy = view.getUint16(at); at += 1; }`, where the fields after the branch go on from the cursor. */
export function moveEndingBranch(file: Analysis, access: Node, { offset }: Place): CursorMove | undefined {
  const arm = unconditionalRegion(file, access);
  const last = arm.type === "BlockStatement" && arm.parent.type === "IfStatement" ? arm.body.at(-1) : undefined;
  const step = last?.type === "ExpressionStatement" ? last.expression : undefined;
  const moved = step?.type === "UpdateExpression" ? step.argument : step && operationOf(step)?.left;
  const cursor = moved && slotOf(file, moved);
  if (!step || !cursor || between(cursor.reads, ...access.range).length === 0) return undefined;
  const write = writeAt(file, cursor, step);
  // In a loop the cursor may be a search, which moves on by less than it looks at.
  if (!write || loopsAround(access).length > 0 || (cursor.reads.at(-1)?.range[0] ?? 0) < arm.range[1]) return undefined;
  const end = linearWritten(file, write);
  const bytes = end && distance(end, offset);
  return bytes === undefined ? undefined : { bytes, amount: amountIn(write.value ?? write.site) };
}

/** The `2` of `at += 2` or `at = at + 2`, and `at++` itself. */
export function amountIn(move: Node): Node | undefined {
  return move.type === "UpdateExpression" ? move : operationOf(move)?.right;
}

/** What a small function does to a cursor, as plain data. */
interface Advance {
  cursor?: string;
  bytes: number;
  returnsStart: boolean;
}

const advanceBy = query(undefined, (file, fn: FunctionNode): Advance | undefined => {
  const step = only(operationsIn(file, fn).filter(({ type }) => type === "AssignmentExpression"));
  const bytes = step?.operator === "+=" ? numberOf(file, step.right) : undefined;
  if (!step || bytes === undefined || unconditionalRegion(file, step) !== fn.body) return undefined;
  const result = only(returnedBy(file, fn));
  const returnsStart = result !== undefined && distance(linearOf(file, result), linearOf(file, step.left)) === 0;
  return { cursor: nameOf(step.left), bytes, returnsStart };
});

/** `view.getUint32(this.take(2))`. */
function claimedBy(file: Analysis, call: TSESTree.CallExpression, start: number): CursorMove | undefined {
  const amount = only(call.arguments);
  const advance = amount && summaryOfCall(file, call, advanceBy);
  return advance?.returnsStart && start === 0 ? moveOf(file, advance, amount) : undefined;
}

/** `this.skip(2)`, after an access at `this.at`. */
function skippedBy(file: Analysis, call: Node, cursor: Node, start: number): CursorMove | undefined {
  if (call.type !== "CallExpression" || start !== 0) return undefined;
  const [mover, holder] = [call.callee, cursor]
    .map((node) => memberOf(node)?.object)
    .map((node) => node && spellingOf(file, node));
  const advance = mover === holder ? summaryOfCall(file, call, advanceBy) : undefined;
  return advance && advance.cursor === nameOf(cursor) ? moveOf(file, advance, only(call.arguments)) : undefined;
}

function moveOf(file: Analysis, { bytes }: Advance, amount: Node | undefined): CursorMove {
  return { bytes, amount: numberOf(file, amount) === bytes ? amount : undefined };
}
