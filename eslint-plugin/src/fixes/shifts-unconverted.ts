import { type Assembly, joinAbove } from "../analysis/values/bits/assembly";
import { isData } from "../analysis/values/bits/lanes";
import { stepsFrom } from "../analysis/values/bits/steps";
import type { Analysis } from "../analysis/file";
import type { WrappedShift } from "../analysis/hazards/shift-count";
import { consumerOf, contains, loopsAround, type Node, siteOf, unwrap, writerOf } from "../analysis/syntax/ast";
import { type Operation, operationOf, operationOn } from "../analysis/syntax/operations";
import { demandedBits } from "../analysis/uses/demand";
import { signUseOf } from "../analysis/uses/sign";
import { isMeantSigned } from "../analysis/uses/signed-intent";
import { numberOf } from "../analysis/values/numbers/constants";
import { slotOf } from "../analysis/program/fields";
import { bitLength } from "../analysis/values/numbers/intervals";
import { distance, linearOf } from "../analysis/values/numbers/linear";
import { onPass } from "../analysis/values/numbers/loops";
import { rangeOf } from "../analysis/values/numbers/range";
import { accumulateByAdding, asJoinedWords, assemblyAsArithmetic, shiftAsArithmetic } from "./arithmetic";
import { asHelper, helperFor } from "./assemblies";
import type { Rewrite } from "./edits";
import type { Alternatives, Suggestion } from "./reporter";

export interface Remedies {
  fix?: Alternatives;
  suggest?: Suggestion<"useHelper" | "useArithmetic">[];
}

/** A varint that stops at 53 bits has read 56, and checking the top three is the caller's business. */
const MAX_EXACT_BITS = 56;

function certainOrSuggested(rewrite: Rewrite | undefined, isCertain: boolean): Remedies {
  return isCertain ? { fix: rewrite } : { suggest: [{ messageId: "useArithmetic", fix: rewrite }] };
}

/** For an assembly that needs more than 32 bits. */
export function widenAssembly(file: Analysis, assembly: Assembly): Remedies {
  const whole = stepsFrom(file, assembly).at(-1) ?? assembly;
  const arithmetic = assemblyAsArithmetic(file, assembly);
  const asSigned = isMeantSigned(file, whole.node, true);
  const helpers = [false, true].flatMap((asBigInt) => {
    const name = helperFor(whole, { asBigInt, asSigned });
    const fix = asHelper(file, assembly, { asBigInt, asSigned, trustsTarget: true });
    return name === undefined ? [] : [{ messageId: "useHelper" as const, data: { name }, fix }];
  });
  const everything = [...helpers, { messageId: "useArithmetic" as const, fix: arithmetic }];
  // More 32-bit operations would cut the wider value down again, and hide that they did.
  if (!whole.isDisjoint || goesOnAsInt32(file, whole)) return { suggest: everything };
  // A gap between bytes is more likely a mistyped count than a wide number.
  if (!whole.isTiled && whole.lanes.length > 2 && whole.lanes.every(({ width, source }) => width === 8 && source.place))
    return { suggest: everything };
  if (asSigned && whole.lanes.at(-1)?.signTo === 0 && whole.isTiled) {
    const signed = asHelper(file, assembly, { asSigned });
    return { fix: signed, suggest: helpers.slice(signed ? 1 : 0) };
  }
  const isTooWide = whole.width > 53 && whole.lanes.every(isData);
  const exact = [asHelper(file, assembly), isTooWide ? asJoinedWords(file, assembly) : undefined];
  if (isTooWide && whole.lanes.length > 2) return { fix: exact, suggest: exact[0] ? everything.slice(1) : everything };
  return { fix: [...exact, arithmetic], suggest: helpers.slice(1) };
}

function goesOnAsInt32(file: Analysis, { node, loop }: Assembly): boolean {
  return loop ? isCutDownAfter(file, node) : signUseOf(file, node).isBitwise === true;
}

function accumulatorOf(file: Analysis, step: Node): { site: Node; slot: ReturnType<typeof slotOf> } {
  const site = siteOf(step);
  return { site, slot: site.type === "AssignmentExpression" ? slotOf(file, site.left) : undefined };
}

function isCutDownAfter(file: Analysis, step: Node): boolean {
  const { site, slot } = accumulatorOf(file, step);
  const [loop = site] = loopsAround(site);
  return (
    !slot ||
    slot.reads.some(
      (read) => !contains(site, read) && !(contains(loop, read) && writerOf(read)) && signUseOf(file, read).isBitwise,
    )
  );
}

/** For a shift whose count wraps. */
export function unwrapShift(file: Analysis, shift: WrappedShift): Remedies {
  const { node, operator, count, assembly, isConstant } = shift;
  if (count < 0) return {};
  if (assembly?.lanes.some(({ wrappedAt }) => wrappedAt === node)) return widenAssembly(file, assembly);
  if (operator !== "<<") return widenRightShift(file, shift, isConstant);
  const outer = operationOn(node);
  if (
    outer &&
    /^[|^+]$/.test(outer.operator) &&
    accumulatorOf(file, outer.node).slot === slotOf(file, outer.other) &&
    slotOf(file, outer.other)
  ) {
    return certainOrSuggested(accumulateByAdding(file, shift, outer), fillsFreshBits(file, shift, outer));
  }
  const isLowMask =
    outer?.operator === "-" && outer.isLeft && numberOf(file, outer.other) === 1 && numberOf(file, shift.left) === 1;
  const { isBitwise } = signUseOf(file, node);
  return certainOrSuggested(
    shiftAsArithmetic(file, shift),
    (isLowMask && (count === 32 || !isBitwise)) || (isConstant && isPlainNumber(file, node)),
  );
}

/** For a left shift by less than 32 that still loses bits. */
export function widenLeftShift(file: Analysis, shift: Operation): Remedies {
  const isAlone = !joinAbove(file, shift.node) && numberOf(file, shift.left) !== undefined;
  return isAlone ? certainOrSuggested(shiftAsArithmetic(file, shift), isPlainNumber(file, shift.node)) : {};
}

/** Whether a value is used as a number, so that no 32-bit operation will cut it down again. */
function isPlainNumber(file: Analysis, node: Node): boolean {
  const { isBitwise, isUnknown } = signUseOf(file, node);
  // A flag that is kept for others will meet `&` or `|` there.
  const holder = consumerOf(node);
  const isFlag =
    /^(TSEnumMember|Property|PropertyDefinition)$/.test(holder.type) ||
    holder.parent?.parent?.type === "ExportNamedDeclaration";
  return !isBitwise && !isUnknown && !isFlag && demandedBits(file, node) > 32;
}

/** Whether each pass of a loop puts its group above all that the total holds, so that adding is the same as or-ing. */
function fillsFreshBits(file: Analysis, shift: WrappedShift, join: Operation): boolean {
  const [loop] = loopsAround(shift.node);
  const { site, slot } = accumulatorOf(file, join.node);
  const count = linearOf(file, shift.right);
  const step = loop && distance(onPass(file, count, loop, 1), onPass(file, count, loop, 0));
  const group = rangeOf(file, shift.left);
  if (
    !slot ||
    !step ||
    group.min < 0 ||
    bitLength(group.max) > Math.abs(step) ||
    shift.count + bitLength(group.max) > MAX_EXACT_BITS
  )
    return false;
  const lowest = rangeOf(file, shift.right).min;
  const startsBelow = slot.writes.every(({ site: other, value }) => {
    const start = value && rangeOf(file, value);
    return other === site || (start !== undefined && start.min >= 0 && start.max < 2 ** lowest);
  });
  return startsBelow && !isCutDownAfter(file, join.node);
}

export function widenRightShift(file: Analysis, shift: Operation, isConstant: boolean): Remedies {
  const { min, max } = rangeOf(file, shift.left);
  // `>>>` makes a negative value positive, which dividing does not, though the low bits agree.
  const keepsValue =
    shift.operator === ">>" ||
    min >= 0 ||
    demandedBits(file, shift.node) <= 8 ||
    (isConstant && (numberOf(file, shift.right) ?? 0) >= 32);
  const isAlreadyCut = max < 2 ** 32 && min > -(2 ** 32) && operationOf(unwrap(shift.left)) !== undefined;
  const isBoundedByType = !isConstant && max < 2 ** 32;
  return certainOrSuggested(
    shiftAsArithmetic(file, shift),
    keepsValue && !isAlreadyCut && !isBoundedByType && (isConstant || demandedBits(file, shift.node) <= 8),
  );
}
