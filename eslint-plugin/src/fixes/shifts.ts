import { isDefined } from "../analysis/collections";
import type { Assembly } from "../analysis/facts/assemblies";
import type { Analysis } from "../analysis/file";
import { operationOf, type Side, soleConsumerOf, stepsOn } from "../analysis/graph/match";
import { numberOf, plain } from "../analysis/graph/plain";
import type { Operation, Use } from "../analysis/graph/values";
import type { ShiftHazard } from "../analysis/hazards/shift-hazards";
import { assemblyPlacedBy } from "../analysis/hazards/shifts/wrapped-count";
import { signUsesOf } from "../analysis/intent/sign-flow";
import { has } from "../analysis/intent/sign-uses";
import { isPure } from "../analysis/syntax/ast";
import { accumulateByAdding, maskAsArithmetic, shiftAsArithmetic } from "./arithmetic";
import { isCutToWord, widenAssembly } from "./assemblies-widening";
import { type Edit, type Rewrite, surround } from "./edits";
import { appendOperator, precedenceOf, textOf, withOperator } from "./operands";
import { corrected } from "./placements";
import type { Remedies, Suggestion } from "./proof";

type ShiftRemedy = "useArithmetic" | "useHelper" | "treatFullCountApart" | "closeGap" | "shiftUnsigned" | "shiftSigned";

/** A shift that is no part of a join only ever gets suggestions. */
export function shiftRemedies(file: Analysis, hazard: ShiftHazard): Remedies<ShiftRemedy> {
  const { kind, shift, count } = hazard;
  if (kind === "signedShift") return { suggest: eitherSign(file, shift) };
  if (count < 0) return {};
  const assembly = assemblyPlacedBy(shift);
  const closed = assembly && withGapClosed(file, assembly, shift);
  if (assembly) return closed ? { suggest: [closed] } : widenAssembly(file, assembly, hazard);

  const isLeft = shift.operator === "<<";
  const fix = isLeft ? asProduct(file, hazard) : asQuotient(file, hazard);
  const arithmetic: Suggestion<ShiftRemedy> = { messageId: "useArithmetic", fix };
  const apart = kind === "reachableCount" ? fullCountApart(file, hazard) : [];
  // A mask of high bits stays a word. A power of two is a number that 32 bits cannot hold.
  if (isLeft && fix && numberOf(shift.left) === 1) return { suggest: [arithmetic] };
  return { suggest: isLeft && !joinToTotal(shift) ? [...apart, arithmetic] : [arithmetic, ...apart] };
}

/** A top byte that lies past a gap, and would fit in the word without one, has a mistyped count. */
function withGapClosed(file: Analysis, assembly: Assembly, shift: Operation): Suggestion<ShiftRemedy> | undefined {
  const { lanes, loop } = assembly;
  const top = lanes.at(-1);
  const place = 8 * (lanes.length - 1);
  const followsBytes = lanes.slice(0, -1).every(({ to, width }, index) => to === 8 * index && width === 8);
  if (loop || top?.wrappedAt !== shift || top.width !== 8 || lanes.length < 3 || place > 24 || !followsBytes)
    return undefined;
  const fix = corrected(file, { change: "shiftBy", moves: [{ lane: top, bits: place - top.to }], assembly });
  return { messageId: "closeGap", data: { place }, fix };
}

/** The join by which a loop adds a shifted group to its total. */
function joinToTotal(shift: Operation): Side | undefined {
  const join = soleConsumerOf(shift);
  return join && ["|", "+"].includes(join.operator) && plain(join.other).kind === "carried" ? join : undefined;
}

/** A product that goes on into bit operators is cut down again, and then nothing shows the mistake. */
function asProduct(file: Analysis, { kind, shift, count }: ShiftHazard): Rewrite | undefined {
  const join = joinToTotal(shift);
  if (join) return accumulateByAdding(file, shift, join);
  const outer = soleConsumerOf(shift);
  if (
    outer?.operator === "&" &&
    outer.operation.right === shift &&
    numberOf(shift.left) === 1 &&
    shift.rightNode.type === "Literal"
  )
    return maskAsArithmetic(file, { operation: outer.operation, span: { low: count, high: count + 1 } });
  // A mask of all 32 bits is the same as a word.
  const isFullMask = count === 32 && outer?.operator === "-" && numberOf(outer.other) === 1;
  // A place value is only ever shifted again.
  if (plain(shift.left).kind === "carried" && kind === "lostBits") return shiftAsArithmetic(file, shift);
  const isCut =
    isCutToWord(shift) || has(signUsesOf(shift), "bitwise") || shift.uses.some((use) => isAmongShifts(shift, use));
  return isCut && !isFullMask ? undefined : shiftAsArithmetic(file, shift);
}

/** As one flag of a set is, or one part of a number that `||` fails to join. */
function isAmongShifts(shift: Operation, { by, holder }: Use): boolean {
  if (by?.kind === "operation") return by.operator === "||";
  const others = by?.kind === "fields" ? [...by.fields.values()].filter((value) => value !== shift) : [];
  return holder?.node.type === "TSEnumMember" || others.some((value) => numberOf(operationOf(value, "<<")?.left) === 1);
}

function asQuotient(file: Analysis, { shift, count, steps = [shift] }: ShiftHazard): Rewrite | undefined {
  // Where the other half takes the count for its mask, as in `x >> 32` and `x & 32`, both need mending.
  if (count >= 32 && stepsOn(shift.left).some(({ operator, amount }) => operator === "&" && amount === count))
    return undefined;
  const rewrites = steps.map((step) => shiftAsArithmetic(file, step));
  return rewrites.every(isDefined) ? (helper) => rewrites.flatMap((each) => each(helper)) : undefined;
}

/** `x << n` as `n === 32 ? 0 : x << n`. */
function fullCountApart(file: Analysis, { shift, count }: ShiftHazard): Suggestion<ShiftRemedy>[] {
  const { node, operator, rightNode } = shift;
  if (count !== 32 || operator === ">>" || node.type !== "BinaryExpression" || !isPure(node)) return [];
  const test = `${textOf(file, rightNode, precedenceOf("<"))} === 32`;
  return [{ messageId: "treatFullCountApart", fix: () => surround(node, `(${test} ? 0 : `, ")") }];
}

function eitherSign(file: Analysis, shift: Operation): Suggestion<ShiftRemedy>[] {
  const isStep = shift.node.type === "AssignmentExpression";
  const unsigned = (): Edit[] => [withOperator(file, shift.leftNode, isStep ? ">>>=" : ">>>")];
  const suggest: Suggestion<ShiftRemedy>[] = [{ messageId: "shiftUnsigned", fix: unsigned }];
  // A signed result could never equal the constant that the unsigned one is compared with.
  if (!isStep && !has(signUsesOf(shift), "matched"))
    suggest.push({ messageId: "shiftSigned", fix: () => appendOperator(file, shift.leftNode, "| 0") });
  return suggest;
}
