import type { Analysis } from "../analysis/file";
import { negativeJoinsIn } from "../analysis/hazards/negative-join";
import type { ShiftHazard } from "../analysis/hazards/shift-hazards";
import { isPastWidth } from "../analysis/hazards/shifts/wrapped-count";
import { bitLength } from "../analysis/integers/integer";
import { slotOf } from "../analysis/program/fields";
import { operationsOn } from "../analysis/program/same-spelling";
import { consumerOf, contains, isPure, type Node, unwrap } from "../analysis/syntax/ast";
import { isJoin, type Operation, operationOn } from "../analysis/syntax/operations";
import { demandedBits } from "../analysis/uses/demand";
import { liesAsLowWord } from "../analysis/uses/order/word-order";
import { provenUnsigned, signUseOf } from "../analysis/uses/sign";
import { isMeantSigned } from "../analysis/uses/signed-intent";
import { joinAbove } from "../analysis/values/bits/assembly";
import { numberOf } from "../analysis/values/numbers/constants";
import { integerOf } from "../analysis/values/numbers/integer-of";
import { distance, linearOf } from "../analysis/values/numbers/linear";
import { type Carried, carriedBy } from "../analysis/values/numbers/loops/carried";
import { onPass } from "../analysis/values/numbers/loops/counters";
import { repetitionsAround } from "../analysis/values/numbers/loops/repetitions";
import { accumulateByAdding, shiftAsArithmetic } from "./arithmetic";
import { type Edit, type Rewrite, surround } from "./edits";
import { appendOperator, precedenceOf, textOf, withOperator } from "./operands";
import { autofix, type Remedies, type Suggestion } from "./proof";
import { widenAssembly } from "./assemblies-widening";

type ShiftRemedy = "useArithmetic" | "useHelper" | "treatFullCountApart" | "shiftUnsigned" | "shiftSigned";
type ShiftRemedies = Remedies<ShiftRemedy>;

/** A varint that stops at 53 bits has read 56, and checking the top three is the caller's business. */
const MAX_EXACT_BITS = 56;

export function shiftRemedies(file: Analysis, hazard: ShiftHazard): ShiftRemedies {
  const { kind, shift, count, assembly, node } = hazard;
  if (kind === "signedShift") return signRemedies(file, shift);
  if (kind === "wideSplit") return splitRemedies(file, hazard);
  if (kind === "lostBits") {
    const isAlone = !joinAbove(file, node) && numberOf(file, shift.left) !== undefined;
    return isAlone ? byArithmetic(hazard, shiftAsArithmetic(file, shift), isPlainNumber(file, node)) : {};
  }
  if (count < 0) return {};
  // With the words the wrong way round, the wrapped shift is what keeps small values right.
  if (shift.operator === "<<" && liesAsLowWord(file, shift.left))
    return byArithmetic(hazard, shiftAsArithmetic(file, shift), false);
  if (assembly?.lanes.some(({ wrappedAt }) => wrappedAt === node)) return widenAssembly(file, assembly, hazard);
  return shift.operator === "<<" ? leftRemedies(file, hazard) : rightRemedies(file, hazard);
}

function byArithmetic(hazard: ShiftHazard, rewrite: Rewrite | undefined, isOnlyReading: boolean): ShiftRemedies {
  const title = hazard.shift.operator === "<<" ? "Multiply by a power of two" : "Divide by a power of two";
  const fix = isOnlyReading ? autofix({ contract: "the only reading", because: [hazard], title, rewrite }) : undefined;
  return fix ? { fix } : { suggest: [{ messageId: "useArithmetic", fix: rewrite }] };
}

function leftRemedies(file: Analysis, hazard: ShiftHazard): ShiftRemedies {
  const { shift, count, node, kind } = hazard;
  const outer = operationOn(node);
  const total = outer && isJoin(outer.operator) ? carriedBy(file, outer.node) : undefined;
  if (outer && total && total.slot === slotOf(file, outer.other))
    return byArithmetic(
      hazard,
      accumulateByAdding(file, shift, outer),
      fillsFreshBits(file, hazard, total) && !mayBeSignedWord(file, hazard, outer.node),
    );

  const arithmetic = shiftAsArithmetic(file, shift);
  const isLowMask =
    outer?.operator === "-" && outer.isLeft && numberOf(file, outer.other) === 1 && numberOf(file, shift.left) === 1;
  if (isLowMask)
    return byArithmetic(hazard, arithmetic, count === 32 || (count <= 53 && !signUseOf(file, outer.node).isBitwise));
  if (kind === "count") return byArithmetic(hazard, arithmetic, isPlainNumber(file, node));
  const product: Suggestion<ShiftRemedy> = { messageId: "useArithmetic", fix: arithmetic };
  const apart = fullCountApart(file, hazard);
  // A mask of high bits stays a word. A power of two is a number that 32 bits cannot hold.
  return { suggest: numberOf(file, shift.left) === 1 ? [product] : [...apart, product] };
}

/** Whether a value is used as a number, so that no 32-bit operation will cut it down again. */
function isPlainNumber(file: Analysis, node: Node): boolean {
  const { isBitwise, isUnknown } = signUseOf(file, node);
  return !isBitwise && !isUnknown && !isKeptForOthers(node) && demandedBits(file, node) > 32;
}

/** A flag that is kept for other code will meet `&` or `|` there. */
function isKeptForOthers(node: Node): boolean {
  const { type, parent } = consumerOf(node);
  if (type === "TSEnumMember" || type === "Property" || type === "PropertyDefinition") return true;
  return parent?.parent?.type === "ExportNamedDeclaration";
}

/** A varint of a signed word relies on the wrap in its fifth group, and its guard may let just one more through. */
function mayBeSignedWord(file: Analysis, { shift, count }: ShiftHazard, total: Node): boolean {
  const isOneGroupOver = count - bitLength(integerOf(file, shift.left).max) < 32;
  return isMeantSigned(file, total) || (isOneGroupOver && !provenUnsigned(file, total));
}

/** Whether each pass of a loop puts its group above all that the total holds, so that adding is the same as or-ing. */
function fillsFreshBits(file: Analysis, { shift, count }: ShiftHazard, { loop, slot, steps }: Carried): boolean {
  const counts = linearOf(file, shift.right);
  const step = distance(onPass(file, counts, loop, 1), onPass(file, counts, loop, 0));
  const group = integerOf(file, shift.left);
  const width = bitLength(group.max);
  if (!step || group.min < 0 || !group.isWhole || width > Math.abs(step) || count + width > MAX_EXACT_BITS)
    return false;
  const lowest = integerOf(file, shift.right).min;
  const isBelow = (value: Node | undefined): boolean => {
    const start = value && integerOf(file, value);
    return start !== undefined && start.min >= 0 && start.max < 2 ** lowest;
  };
  const startsBelow = steps.length === 1 && slot.writes.every(({ value }) => value === steps[0] || isBelow(value));
  const isCutDown = (read: Node): boolean => !contains(steps[0] ?? loop.node, read) && signUseOf(file, read).isBitwise;
  return startsBelow && !slot.reads.some(isCutDown);
}

function rightRemedies(file: Analysis, hazard: ShiftHazard): ShiftRemedies {
  const { shift, count, node, kind } = hazard;
  const arithmetic = shiftAsArithmetic(file, shift);
  const takesByte = demandedBits(file, node) <= 8;
  // A count past the operand's width is a typo, and dividing by it would give 0 and hide that.
  const mayBeWide = !isPastWidth(file, shift, count);
  if (kind === "reachableCount") {
    const remedies = byArithmetic(hazard, arithmetic, mayBeWide && takesByte && splitsOneValue(file, shift));
    return remedies.fix ? remedies : { suggest: [...(remedies.suggest ?? []), ...fullCountApart(file, hazard)] };
  }
  // `>>>` makes a negative value positive, which dividing does not, though the low bits agree.
  const keepsValue = shift.operator === ">>" || integerOf(file, shift.left).min >= 0 || takesByte || count >= 32;
  const isMeant = kind === "truncated" || (mayBeWide && picksPartOfWideNumber(file, hazard, takesByte));
  return byArithmetic(hazard, arithmetic, keepsValue && isMeant);
}

/** Whether a loop takes part after part from one value. Where the word changes with the count, the wrap picks a byte in it. */
function splitsOneValue(file: Analysis, { node, left }: Operation): boolean {
  const [loop] = repetitionsAround(file, node);
  const writes = slotOf(file, left)?.writes;
  return loop !== undefined && writes?.every(({ site }) => !contains(loop.node, site)) === true;
}

/** Any other count past 31 is as likely to be mistyped. */
function picksPartOfWideNumber(file: Analysis, { shift, count }: ShiftHazard, takesByte: boolean): boolean {
  if (count % 8 !== 0 || count >= 64) return false;
  const isNamed = unwrap(shift.right).type !== "Literal";
  return count === 32 || isNamed || takesByte || operationsOn(file, shift.left).length > 1;
}

/** `x << n` as `n === 32 ? 0 : x << n`. */
function fullCountApart(file: Analysis, { shift, count }: ShiftHazard): Suggestion<ShiftRemedy>[] {
  const { node, operator, left, right } = shift;
  if (count !== 32 || operator === ">>" || node.type !== "BinaryExpression" || !isPure(left) || !isPure(right))
    return [];
  const test = `${textOf(file, right, precedenceOf("<"))} === 32`;
  return [{ messageId: "treatFullCountApart", fix: () => surround(node, `(${test} ? 0 : `, ")") }];
}

function splitRemedies(file: Analysis, hazard: ShiftHazard): ShiftRemedies {
  const steps = hazard.steps ?? [];
  const rewrites = steps.flatMap((step) => shiftAsArithmetic(file, step) ?? []);
  const rewrite: Rewrite = (helper) => rewrites.flatMap((each) => each(helper));
  // Dividing fills a negative number's top bytes with ones, as `>>` does and `>>>` does not.
  const keepsNegatives = steps.every(({ operator }) => operator === ">>") || hazard.isNatural === true;
  // A writer that is mended alone would hand its reader numbers that it cannot join.
  const hasNarrowReader = negativeJoinsIn(file).some(({ kind }) => kind === "anyLength");
  return byArithmetic(hazard, rewrite, keepsNegatives && !hasNarrowReader);
}

/** The author may have wanted the sign, so neither is the only reading. */
function signRemedies(file: Analysis, { node, left }: Operation): ShiftRemedies {
  const isStep = node.type === "AssignmentExpression";
  const unsigned = (): Edit[] => [withOperator(file, left, isStep ? ">>>=" : ">>>")];
  const suggest: Suggestion<ShiftRemedy>[] = [{ messageId: "shiftUnsigned", fix: unsigned }];
  if (!isStep) suggest.push({ messageId: "shiftSigned", fix: () => appendOperator(file, left, "| 0") });
  return { suggest };
}
