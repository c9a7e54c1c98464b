import { assemblyOf } from "../analysis/facts/assemblies";
import { valueOf } from "../analysis/graph/bodies";
import { isDefined } from "../analysis/collections";
import type { Analysis } from "../analysis/file";
import type { ShiftHazard } from "../analysis/hazards/shift-hazards";
import { slotOf } from "../analysis/program/fields";
import { operationsOn } from "../analysis/program/same-spelling";
import { consumerOf, isPure, type Node, unwrap } from "../analysis/syntax/ast";
import { isJoin, type Operation, operationOf, operationOn, shiftOf } from "../analysis/syntax/operations";
import { demandOf } from "../analysis/uses/demand";
import { has } from "../analysis/uses/demand/uses";
import { signUseOf } from "../analysis/uses/sign";
import type { Assembly } from "../analysis/values/bits/assembly";
import { numberOf } from "../analysis/values/numbers/constants";
import { carriedBy } from "../analysis/values/numbers/loops/carried";
import { accumulateByAdding, maskAsArithmetic, shiftAsArithmetic } from "./arithmetic";
import { isCutToWord, widenAssembly } from "./assemblies-widening";
import { type Edit, type Rewrite, surround } from "./edits";
import { appendOperator, precedenceOf, textOf, withOperator } from "./operands";
import { corrected } from "./placements";
import type { Remedies, Suggestion } from "./proof";

type ShiftRemedy = "useArithmetic" | "useHelper" | "treatFullCountApart" | "closeGap" | "shiftUnsigned" | "shiftSigned";

/** A shift that is no part of a join only ever gets suggestions. */
export function shiftRemedies(file: Analysis, hazard: ShiftHazard): Remedies<ShiftRemedy> {
  const { kind, shift, count, assembly, node } = hazard;
  if (kind === "signedShift") return { suggest: eitherSign(file, shift) };
  if (count < 0) return {};
  const closed = assembly && withGapClosed(file, assembly, node);
  if (closed) return { suggest: [closed] };
  if (assembly?.isDisjoint && assembly.lanes.some(({ wrappedAt }) => wrappedAt === node))
    return widenAssembly(file, assembly, hazard);
  const isLeft = shift.operator === "<<";
  const fix = isLeft ? asProduct(file, hazard) : asQuotient(file, hazard);
  const arithmetic: Suggestion<ShiftRemedy> = { messageId: "useArithmetic", fix };
  const apart = kind === "reachableCount" ? fullCountApart(file, hazard) : [];
  // A mask of high bits stays a word. A power of two is a number that 32 bits cannot hold.
  if (isLeft && fix && numberOf(file, shift.left) === 1) return { suggest: [arithmetic] };
  return { suggest: isLeft && !isJoined(file, shift) ? [...apart, arithmetic] : [arithmetic, ...apart] };
}

/** A top byte that lies past a gap, and would fit in the word without one, has a mistyped count. */
function withGapClosed(
  file: Analysis,
  { lanes, loop, node }: Assembly,
  shift: Node,
): Suggestion<ShiftRemedy> | undefined {
  const top = lanes.at(-1);
  const place = 8 * (lanes.length - 1);
  const followsBytes = lanes.slice(0, -1).every(({ to, width }, index) => to === 8 * index && width === 8);
  if (loop || top?.wrappedAt !== shift || top.width !== 8 || lanes.length < 3 || place > 24 || !followsBytes)
    return undefined;
  const assembly = assemblyOf(valueOf(file, node));
  const moves = (assembly?.lanes.slice(-1) ?? []).map((lane) => ({ lane, bits: place - top.to }));
  const fix = assembly && corrected(file, { change: "shiftBy", moves, assembly });
  return { messageId: "closeGap", data: { place }, fix };
}

/** Whether a loop adds a shifted group to its total. */
function isJoined(file: Analysis, { node }: Operation): boolean {
  const outer = operationOn(node);
  const total = outer && isJoin(outer.operator) ? carriedBy(file, outer.node) : undefined;
  return outer !== undefined && total !== undefined && total.slot === slotOf(file, outer.other);
}

/** A product that goes on into bit operators is cut down again, and then nothing shows the mistake. */
function asProduct(file: Analysis, { shift, count }: ShiftHazard): Rewrite | undefined {
  const { node, left, right } = shift;
  const outer = operationOn(node);
  if (outer && isJoined(file, shift))
    return outer.operator === "^" ? undefined : accumulateByAdding(file, shift, outer);
  const testsBit = outer?.operator === "&" && !outer.isLeft && numberOf(file, left) === 1;
  if (testsBit && numberOf(file, right) !== undefined && unwrap(right).type === "Literal")
    return maskAsArithmetic(file, { operation: outer, span: { low: count, high: count + 1 } });
  // A mask of all 32 bits is the same as a word.
  const isFullMask = count === 32 && outer?.operator === "-" && numberOf(file, outer.other) === 1;
  const isCut = isCutToWord(node) || signUseOf(file, node).isBitwise || standsAmongShifts(node);
  return isCut && !isFullMask ? undefined : shiftAsArithmetic(file, shift);
}

/** As one flag of a set does, or one part of a number that `||` fails to join. */
function standsAmongShifts(node: Node): boolean {
  const user = consumerOf(node);
  const holder = user.parent;
  const isShift = (value: Node | null | undefined): boolean => value != null && value !== node && endsInShift(value);
  if (user.type === "LogicalExpression") return isShift(user.left) || isShift(user.right);
  if (holder?.type === "ObjectExpression")
    return holder.properties.some((each) => each.type === "Property" && isShift(each.value) && isFlag(each.value));
  return user.type === "TSEnumMember";
}

function endsInShift(wrapped: Node): boolean {
  const node = unwrap(wrapped);
  return node.type === "LogicalExpression" ? endsInShift(node.right) : shiftOf(node)?.operator === "<<";
}

function isFlag(node: Node): boolean {
  const shifted = operationOf(unwrap(node))?.left;
  return shifted?.type === "Literal" && shifted.value === 1;
}

function asQuotient(file: Analysis, { shift, count, steps = [shift] }: ShiftHazard): Rewrite | undefined {
  // Where the other half takes the count for its mask, as in `x >> 32` and `x & 32`, both need mending.
  const masksWithCount = ({ operator, other }: { operator: string; other: Node }): boolean =>
    operator === "&" && numberOf(file, other) === count;
  if (count >= 32 && operationsOn(file, shift.left).some(masksWithCount)) return undefined;
  const rewrites = steps.map((step) => shiftAsArithmetic(file, step));
  return rewrites.every(isDefined) ? (helper) => rewrites.flatMap((each) => each(helper)) : undefined;
}

/** `x << n` as `n === 32 ? 0 : x << n`. */
function fullCountApart(file: Analysis, { shift, count }: ShiftHazard): Suggestion<ShiftRemedy>[] {
  const { node, operator, left, right } = shift;
  if (count !== 32 || operator === ">>" || node.type !== "BinaryExpression" || !isPure(left) || !isPure(right))
    return [];
  const test = `${textOf(file, right, precedenceOf("<"))} === 32`;
  return [{ messageId: "treatFullCountApart", fix: () => surround(node, `(${test} ? 0 : `, ")") }];
}

function eitherSign(file: Analysis, { node, left }: Operation): Suggestion<ShiftRemedy>[] {
  const isStep = node.type === "AssignmentExpression";
  const unsigned = (): Edit[] => [withOperator(file, left, isStep ? ">>>=" : ">>>")];
  const suggest: Suggestion<ShiftRemedy>[] = [{ messageId: "shiftUnsigned", fix: unsigned }];
  // A signed result could never equal the constant that the unsigned one is compared with.
  if (!isStep && !has(demandOf(file, node), "matched"))
    suggest.push({ messageId: "shiftSigned", fix: () => appendOperator(file, left, "| 0") });
  return suggest;
}
