import { wordSet } from "../../collections";
import type { Analysis } from "../../file";
import type { Basis } from "../../knowledge/basis";
import { slotOf } from "../../program/fields";
import { bodyOf, consumerOf, contains, memberOf, type Node, statementOf, unwrap } from "../../syntax/ast";
import type { ViewCall } from "../../values/memory/views";
import { hasMemoryToItself } from "./aliasing";
import { type Touch, viewUseOf } from "./view-use";

/** That a written view can be a copy, if it is stored back after one statement. */
export interface WriteBack {
  basis: Basis;
  /** The variable that holds the view. */
  name: string;
  after: Node;
}

const SUSPENDING = wordSet("return yield await");
const JUMPING = wordSet("break continue");

/** A longer stretch of code than this, in characters, is not searched. */
const MAX_STRETCH = 8000;

export function writeBackOf(file: Analysis, view: ViewCall): WriteBack | undefined {
  const declarator = consumerOf(view.call);
  if (declarator.type !== "VariableDeclarator" || declarator.id.type !== "Identifier") return undefined;
  const block = declarator.parent.parent;
  const { touches, escapes, showsBuffer, isPartial } = viewUseOf(file, view.call);
  if (block.type !== "BlockStatement" || slotOf(file, declarator.id)?.writes.length !== 1) return undefined;
  const isLocal = ({ node }: Touch): boolean => contains(block, node) && bodyOf(node) === bodyOf(view.call);
  if (escapes || showsBuffer || isPartial || !touches.every(isLocal)) return undefined;

  const after = block.body.findLast((statement) => touches.some(({ node }) => contains(statement, node)));
  if (!after || after.range[1] - view.call.range[1] > MAX_STRETCH) return undefined;
  const isSteady = (operand: Node | undefined): boolean => !operand || keepsItsValue(file, operand, after);
  const isSafe =
    runsThrough(file, view.call, after) &&
    isSteady(view.source) &&
    isSteady(view.offset) &&
    hasMemoryToItself(file, view, after.range[1]);
  return isSafe ? { basis: "proof", name: declarator.id.name, after } : undefined;
}

function runsThrough(file: Analysis, start: Node, last: Node): boolean {
  const mayJumpOut = statementOf(start).parent?.parent !== bodyOf(start);
  const tokens = [...file.sourceCode.getTokensBetween(start, last), ...file.sourceCode.getTokens(last)];
  return !tokens.some(({ value }) => SUSPENDING.has(value) || (mayJumpOut && JUMPING.has(value)));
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
