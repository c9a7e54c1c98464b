import { type Assembly, assemblyAround } from "../values/bits/assembly";
import { type Analysis, cached } from "../file";
import { bodyOf, isCondition, type Node, unwrap } from "../syntax/ast";
import { comparisonOf, type Operation, operationOn, shiftOf } from "../syntax/operations";
import { spellingOf } from "../syntax/text";
import { numberOf } from "../values/numbers/constants";
import { slotOf } from "../program/fields";
import { comparisonsNear } from "../values/numbers/guards";
import { linearOf, plus } from "../values/numbers/linear";
import { isBigInt, rangeOf } from "../values/numbers/range";
import type { Slot } from "../program/slots";
import { misbracketing } from "./misbracketed";

/** A shift whose count is taken modulo 32. */
export interface WrappedShift extends Operation {
  /** The count that goes wrong. */
  count: number;
  isConstant: boolean;
  /** The assembly that the shift places a part of. */
  assembly?: Assembly;
  /** False where an earlier shift already spoils the same assembly. */
  isFirst: boolean;
}

/** A wider mask or a looser bound than this picks a field out of a table, and says nothing about a count. */
export const MAX_MEANT_COUNT = 255;

export function wrappedShift(file: Analysis, node: Node): WrappedShift | undefined {
  const shift = shiftOf(node);
  if (!shift || (shift.right.type === "Literal" && Number(shift.right.value) < 32)) return undefined;
  const { min, max, reachMin = 0, reachMax = 0 } = rangeOf(file, shift.right);
  const count = reachMax >= 32 ? reachMax : reachMin < 0 ? reachMin : undefined;
  if (count === undefined || !Number.isFinite(count) || isBigInt(file, node) || isBigInt(file, shift.right))
    return undefined;
  const isConstant = numberOf(file, shift.right) !== undefined;
  if (isRotation(file, shift, isConstant) || misbracketing(file, node)) return undefined;
  // After `if (n >= 32)`, a shift by `n` is the usual way to write a shift by `n - 32`.
  if (
    !isConstant &&
    (Math.abs(count) > MAX_MEANT_COUNT || (min === 32 && max !== 32) || allowsForWrap(file, shift.right, count))
  )
    return undefined;
  const assembly = shift.operator === "<<" ? assemblyAround(file, node) : undefined;
  const isEarlier = (other: Node | undefined): boolean => other !== undefined && other.range[1] <= node.range[0];
  const isFirst = !assembly?.lanes.some(({ wrappedAt }) => isEarlier(wrappedAt));
  return { ...shift, count: Math.floor(count), isConstant, assembly, isFirst };
}

export function isRotation(file: Analysis, shift: Operation, isConstant: boolean): boolean {
  const outer = operationOn(shift.node);
  const join = outer?.operator === ">>>" ? operationOn(outer.node) : outer;
  let opposite = join && /^[|^+]$/.test(join.operator) ? shiftOf(unwrap(join.other)) : undefined;
  if (opposite && numberOf(file, opposite.right) === 0) opposite = shiftOf(unwrap(opposite.left)) ?? opposite;
  if (!opposite || (opposite.operator === "<<") === (shift.operator === "<<")) return false;
  const total = plus(linearOf(file, shift.right), linearOf(file, opposite.right));
  const isOneValue = spellingOf(file, shift.left) === spellingOf(file, opposite.left);
  return total.unknowns.length === 0 && (isConstant ? total.constant === 32 && isOneValue : total.constant % 32 === 0);
}

/** Whether the code picks a word by the same count, as a bit set does, tests its bits, or special-cases the failing one. */
function allowsForWrap(file: Analysis, countNode: Node, count: number): boolean {
  const { constant, unknowns } = linearOf(file, countNode);
  const names = [
    { node: unwrap(countNode), failing: count },
    ...unknowns.map(({ node, factor }) => ({ node, failing: (count - constant) / factor })),
  ];
  return names.some(({ node, failing }) => {
    const slot = slotOf(file, node);
    const isSpecialCase = comparisonsNear(file, node).some(
      ({ operator, other }) => operator.endsWith("==") && numberOf(file, other) === failing,
    );
    return isSpecialCase || (slot !== undefined && bodiesPickingWords(file, slot).has(bodyOf(node)));
  });
}

const bodiesPickingWords = cached((file, slot: Slot): Set<Node> => {
  const picks = slot.reads.filter((read) => {
    const operation = operationOn(read);
    const amount = operation?.isLeft ? numberOf(file, operation.other) : undefined;
    if (operation?.operator === "&") return isCondition(operation.node) || comparisonOf(operation.node) !== undefined;
    return amount === (operation?.operator.startsWith(">>") ? 5 : operation?.operator === "/" ? 32 : NaN);
  });
  return new Set(picks.map(bodyOf));
});
