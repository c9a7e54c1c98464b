import { only } from "../../collections";
import type { Analysis } from "../../file";
import { ANY, INT32, type Integer, UINT32 } from "../../integers/integer";
import { hexBytes } from "../../numerals";
import { slotOf } from "../../program/fields";
import { definitionOf, originOf, readsReachedBy, writeAt } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import { consumerOf, contains, isElement, memberOf, type Node, siteOf, unwrap } from "../../syntax/ast";
import { type Operation, operationOn, shiftOf } from "../../syntax/operations";
import { scalarAccessOf } from "../../graph/accessors";
import { applyOperator, numberOf } from "../../values/numbers/constants";
import { guardsAt } from "../../values/numbers/guards";
import { integerOf, integerWritten, isBigInt } from "../../values/numbers/integer-of";
import { carriedBy } from "../../values/numbers/loops/carried";
import { passesOf } from "../../values/numbers/loops/passes";
import { narrowedBy } from "../../values/numbers/narrowing";
import type { ShiftHazard } from "./shift-hazard";

/** More parts than this fill a block with a number that is known to be far smaller. */
const MAX_SPLIT_BITS = 128;

interface Split {
  /** The number before the first shift. */
  whole: Integer;
  parts: number;
  steps: Operation[];
}

/** `n >>= 8`, repeated in a loop or in statements until the parts that are taken from `n` lie past its low 32 bits. */
export function wideSplit(file: Analysis, shift: Operation, count: number): ShiftHazard | undefined {
  const { node, operator } = shift;
  const slot = shiftedInPlace(file, shift);
  const split = slot && (splitInLoop(file, shift, slot, count) ?? splitInSteps(file, shift, slot, count));
  if (!split || (split.parts - 1) * count < 32 || split.parts * count > MAX_SPLIT_BITS) return undefined;
  const limit = operator === ">>" ? INT32.max : UINT32.max;
  if (split.whole.max <= limit || isBigInt(file, node)) return undefined;
  const example = split.whole.max > 2 ** 32 ? 2 ** 32 : 2 ** 31;
  return {
    kind: "wideSplit",
    node,
    basis: "proof",
    label: "cut to 32 bits",
    witness: splitWitness(example, operator, count, split.parts),
    data: { operator, count, bits: split.parts * count },
    shift,
    count,
    steps: split.steps,
  };
}

export function shiftedInPlace(file: Analysis, { node, left }: Operation): Slot | undefined {
  const site = siteOf(node);
  if (site.type !== "AssignmentExpression" || site.left.type !== "Identifier") return undefined;
  const slot = slotOf(file, site.left);
  return (site === node || site.operator === "=") && slotOf(file, left) === slot ? slot : undefined;
}

function splitInLoop(file: Analysis, shift: Operation, slot: Slot, count: number): Split | undefined {
  const carried = carriedBy(file, shift.node);
  if (!carried?.isEveryPass || carried.steps.length > 1) return undefined;
  const { loop, entry } = carried;
  const taken = slot.reads.find((read) => contains(loop.node, read) && takesLowPart(file, read, count));
  const passes = taken && passesOf(file, loop, taken);
  if (!passes || isLength(file, entry?.value)) return undefined;
  const whole = narrowedBy(file, guardsAt(file, loop.node, slot), entry ? integerWritten(file, entry) : ANY);
  return { whole, parts: passes.count, steps: [shift] };
}

/** No string or array is as long as 2^32. */
function isLength(file: Analysis, value: Node | undefined): boolean {
  return value !== undefined && memberOf(originOf(file, value))?.name === "length";
}

/** For the step of a run of like statements that takes the total to 32. */
function splitInSteps(file: Analysis, shift: Operation, slot: Slot, count: number): Split | undefined {
  const isLike = (step: Operation | undefined): step is Operation =>
    step !== undefined &&
    step.operator !== "<<" &&
    numberOf(file, step.right) === count &&
    shiftedInPlace(file, step) === slot;
  const steps = [shift];
  for (let step = stepBefore(file, shift); isLike(step) && steps.length <= 32; step = stepBefore(file, step))
    steps.unshift(step);
  if (steps.length !== Math.ceil(32 / count)) return undefined;
  const usesAfter = (step: Operation): Node[] => {
    const write = writeAt(file, slot, siteOf(step.node));
    return [siteOf(step.node), ...(write ? readsReachedBy(file, slot, write).flat() : [])];
  };
  const isTaken = (step: Operation): boolean => usesAfter(step).some((use) => takesLowPart(file, use, count));
  if (!steps.every(isTaken)) return undefined;
  const stepAfter = (step: Operation): Operation | undefined =>
    only(usesAfter(step).flatMap((use) => shiftOf(consumerOf(use)) ?? []));
  for (let step = stepAfter(shift); isLike(step) && steps.length <= 32 && isTaken(step); step = stepAfter(step))
    steps.push(step);
  return { whole: integerOf(file, (steps[0] ?? shift).left), parts: steps.length + 1, steps };
}

function stepBefore(file: Analysis, { left }: Operation): Operation | undefined {
  const definition = definitionOf(file, left);
  return definition && shiftOf(unwrap(definition));
}

export function takesLowPart(file: Analysis, value: Node, bits: number): boolean {
  const operation = operationOn(value);
  if (operation) return numberOf(file, operation.other) === { "&": 2 ** bits - 1, "%": 2 ** bits }[operation.operator];
  if (isStoredInElement(value)) return bits >= 8;
  const access = scalarAccessOf(file, consumerOf(value));
  return access?.value !== undefined && unwrap(access.value) === value && access.scalar.size * 8 === bits;
}

/** An element of a list of which nothing is known may well be a byte. */
export function isStoredInElement(value: Node): boolean {
  const user = consumerOf(value);
  return user.type === "AssignmentExpression" && user.operator === "=" && isElement(unwrap(user.left));
}

function splitWitness(example: number, operator: string, count: number, parts: number): string {
  const size = 2 ** count;
  const actual: number[] = [];
  for (let rest = example; actual.length < parts; rest = Number(applyOperator(operator, rest, count)))
    actual.push(rest & (size - 1));
  const meant = actual.map((_, index) => Math.floor(example / size ** index) % size);
  if (count === 8 && parts <= 8)
    return `${example} gives the bytes \`${hexBytes(actual)}\`, lowest first, not \`${hexBytes(meant)}\``;
  const index = actual.findIndex((part, at) => part !== meant[at]);
  return `part ${index + 1} of ${example} comes out as ${String(actual[index])}, not ${String(meant[index])}`;
}
