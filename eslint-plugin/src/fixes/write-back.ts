import { wordSet } from "../analysis/collections";
import { hasMemoryToItself } from "../analysis/facts/memory/aliasing";
import { touchesOf } from "../analysis/facts/memory/touches";
import { cutFrom, type View, viewOf } from "../analysis/facts/memory/views";
import type { Analysis } from "../analysis/file";
import type { Call } from "../analysis/graph/values";
import type { Basis } from "../analysis/knowledge/basis";
import { slotOf } from "../analysis/program/fields";
import { bodyOf, consumerOf, contains, memberOf, type Node, statementOf, unwrap } from "../analysis/syntax/ast";

/** That a written view can be a copy, if it is stored back after one statement. */
interface WriteBack {
  basis: Basis;
  /** The variable that holds the view. */
  name: string;
  after: Node;
}

const SUSPENDING = wordSet("return yield await");
const JUMPING = wordSet("break continue");

export function writeBackOf(file: Analysis, view: View): WriteBack | undefined {
  const declarator = consumerOf(view.call);
  if (declarator.type !== "VariableDeclarator" || declarator.id.type !== "Identifier") return undefined;
  const block = declarator.parent.parent;
  const slot = slotOf(file, declarator.id);
  const { list, escapes, showsBuffer, isPartial } = touchesOf(view.made);
  if (block.type !== "BlockStatement" || slot?.writes.length !== 1 || escapes || showsBuffer || isPartial)
    return undefined;
  const uses = list.map(({ use }) => use.node);
  if (!uses.every((node) => contains(block, node) && bodyOf(node) === bodyOf(view.call))) return undefined;
  const after = block.body.findLast((statement) => uses.some((node) => contains(statement, node)));
  if (!after || !runsThrough(file, view.call, after) || callsOutIn(view, after) || !hasMemoryToItself(view))
    return undefined;
  const isSteady = [view.source, view.offset].every((operand) => !operand || keepsItsValue(file, operand, after));
  return isSteady ? { basis: "proof", name: declarator.id.name, after } : undefined;
}

function runsThrough(file: Analysis, start: Node, last: Node): boolean {
  const mayJumpOut = statementOf(start).parent?.parent !== bodyOf(start);
  const tokens = [...file.sourceCode.getTokensBetween(start, last), ...file.sourceCode.getTokens(last)];
  return !tokens.some(({ value }) => SUSPENDING.has(value) || (mayJumpOut && JUMPING.has(value)));
}

/** The last statement may go on after the view's last use, to code that looks at the memory. */
function callsOutIn({ made, at }: View, last: Node): boolean {
  const own = touchesOf(made).list.map(({ call }) => call);
  const isForeign = (call: Call): boolean =>
    !own.includes(call) && (call.global === undefined || viewOf(call) !== undefined);
  return at.body.calls.some((call) => contains(last, call.node) && isForeign(call) && !cutFrom(call));
}

/** Whether an operand can be evaluated again after a later statement, with the same result. */
function keepsItsValue(file: Analysis, operand: Node, last: Node): boolean {
  const node = unwrap(operand);
  if (node.type === "Literal" || node.type === "ThisExpression") return true;
  if (node.type === "BinaryExpression") return [node.left, node.right].every((side) => keepsItsValue(file, side, last));
  const member = memberOf(node);
  if (member ? !keepsItsValue(file, member.object, last) : node.type !== "Identifier") return false;
  const writes = slotOf(file, node)?.writes ?? [];
  return !writes.some(({ site }) => site.range[0] > node.range[0] && site.range[0] < last.range[1]);
}
