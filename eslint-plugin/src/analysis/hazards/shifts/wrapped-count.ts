import { type Analysis, cached } from "../../file";
import { bitLength } from "../../integers/integer";
import type { Basis } from "../../knowledge/basis";
import { slotOf } from "../../program/fields";
import { originOf } from "../../program/reaching";
import { operationsOn } from "../../program/same-spelling";
import type { Slot } from "../../program/slots";
import { bodyOf, isCondition, isElement, nameOf, type Node, unwrap } from "../../syntax/ast";
import { comparisonOf, isJoin, type Operation, operationOf, operationOn, shiftOf } from "../../syntax/operations";
import { operationsIn } from "../../syntax/node-index";
import { quoted } from "../../syntax/quoted";
import { spellingOf } from "../../syntax/text";
import { type Assembly, assemblyAround } from "../../values/bits/assembly";
import { stepsFrom } from "../../values/bits/steps";
import { COUNTING, describeWitness, witnessFor } from "../../values/bits/witness";
import { numberOf } from "../../values/numbers/constants";
import { type Example, examplesOutside } from "../../values/numbers/examples";
import { comparisonsNear } from "../../values/numbers/guards";
import { integerOf, isBigInt } from "../../values/numbers/integer-of";
import { linearOf, plus } from "../../values/numbers/linear";
import type { RelatedPlace } from "../hazard";
import { misbracketing } from "../misbracketed";
import { emptyPrefix } from "./empty-prefix";
import type { ShiftHazard } from "./shift-hazard";
import { shiftWitness } from "./witness";

const COUNTS = { min: 0, max: 31 };
/** A wider mask or a looser bound than this picks a field out of a table, and says nothing about a count. */
const MAX_MEANT_COUNT = 255;
const MAX_DOUBLE_WORD_COUNT = 64;

/** A shift whose count is, or can be shown to become, less than 0 or more than 31. */
export function wrappedCount(file: Analysis, shift: Operation): ShiftHazard | undefined {
  const { node, operator, right } = shift;
  const example = failingExample(file, right) ?? emptyPrefix(file, shift);
  if (!example || isBigInt(file, node) || isBigInt(file, right)) return undefined;
  const isConstant = numberOf(file, right) !== undefined;
  if (isRotation(file, shift, isConstant) || misbracketing(file, node)) return undefined;
  const count = Math.trunc(example.value);
  if (!isConstant && isMeantToWrap(file, right, count)) return undefined;
  if (isTableField(file, shift, example) || (isConstant && count < 0 && isUndoneNearby(file, shift, count)))
    return undefined;

  const assembly = operator === "<<" ? assemblyAround(file, node) : undefined;
  if (assembly?.lanes.some(({ wrappedAt }) => wrappedAt && wrappedAt.range[1] <= node.range[0])) return undefined;
  return {
    kind: isConstant ? "count" : "reachableCount",
    node,
    basis: example.basis ?? "proof",
    label: "count wraps",
    witness: causeOf(file, right, example) + (assemblyWitness(file, node, assembly) ?? ownWitness(file, shift, count)),
    related: placesOf(example),
    data: { count, actual: count & 31, advice: adviceFor(file, shift, count, isConstant) },
    shift,
    count,
    assembly,
  };
}

function failingExample(file: Analysis, count: Node): (Example & { basis?: Basis }) | undefined {
  const examples = examplesOutside(file, count, COUNTS).filter(({ value }) => Number.isFinite(value));
  const highest = examples.at(-1);
  if (highest && highest.value >= 32) return highest;
  // `24 - n % 32` is written for an `n` that is known to be a multiple of 8.
  return examples.find(({ value, inputs }) => value <= -1 && inputs.every(({ source }) => source !== "mask"));
}

function isMeantToWrap(file: Analysis, node: Node, count: number): boolean {
  const { min, max } = integerOf(file, node);
  const isLoose = Math.abs(count) > MAX_MEANT_COUNT || (count === MAX_MEANT_COUNT && max > count);
  // After `if (n >= 32)`, a shift by `n` is the usual way to write a shift by `n - 32`.
  const isUpperHalf = (min === 32 || min === 33) && max > min;
  return isLoose || isUpperHalf || allowsForWrap(file, node, count);
}

/** A wide mask says how large a count may be only where it is cut from a register. In a packed entry it just ends the field. */
function isTableField(file: Analysis, { left }: Operation, { inputs }: Example): boolean {
  return inputs.some(({ source, node, value }) => {
    const entry = source === "mask" && value > MAX_DOUBLE_WORD_COUNT ? operationOf(node)?.left : undefined;
    if (!entry) return false;
    const isUnpacked =
      shiftOf(originOf(file, entry)) ?? operationsOn(file, entry).find(({ operator }) => operator.startsWith(">>"));
    return isUnpacked !== undefined || numberOf(file, left) !== undefined || isElement(unwrap(entry));
  });
}

/** `x >>> -16` with `y << -16` swaps halves as well as 16 would. */
function isUndoneNearby(file: Analysis, { node, operator }: Operation, count: number): boolean {
  return operationsIn(file, bodyOf(node)).some((other) => {
    const shift = shiftOf(other);
    return shift && (shift.operator === "<<") !== (operator === "<<") && numberOf(file, shift.right) === count;
  });
}

export function isRotation(file: Analysis, shift: Operation, isConstant: boolean): boolean {
  const outer = operationOn(shift.node);
  const join = outer?.operator === ">>>" ? operationOn(outer.node) : outer;
  let opposite = join && isJoin(join.operator) ? shiftOf(originOf(file, join.other)) : undefined;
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

/** "with `n` = 32, ", where the count is not itself that input. */
function causeOf(file: Analysis, count: Node, { value, inputs }: Example): string {
  const causes = inputs.filter(
    (input) => input.value !== value || !spellingOf(file, count).includes(nameOf(input.node) ?? ""),
  );
  const shown = causes.map((input) => `\`${nameOf(input.node) ?? quoted(file, input.node)}\` = ${input.value}`);
  return shown.length > 0 ? `with ${shown.join(" and ")}, ` : "";
}

function placesOf({ inputs }: Example): RelatedPlace[] {
  const call = inputs.find((input) => input.call)?.call;
  return call ? [{ node: call, role: "This call leads to that count." }] : [];
}

function assemblyWitness(file: Analysis, node: Node, assembly: Assembly | undefined): string | undefined {
  const isPlaced = assembly?.isDisjoint && assembly.lanes.some(({ wrappedAt }) => wrappedAt === node);
  const whole = isPlaced ? stepsFrom(file, assembly).at(-1) : undefined;
  const witness = whole && witnessFor(file, whole, COUNTING);
  return witness && describeWitness(witness);
}

function ownWitness(file: Analysis, { operator, left }: Operation, count: number): string {
  const { min, max } = integerOf(file, left);
  const goesLeft = (operator === "<<") === count >= 0;
  const typical = goesLeft ? 1 : 2 ** Math.abs(count);
  return shiftWitness(operator, count, [typical >= min && typical <= max ? typical : undefined, max, min]);
}

/** Whether a right shift leaves nothing of its operand, however it is carried out. */
export function isPastWidth(file: Analysis, { operator, left }: Operation, count: number): boolean {
  const { min, max } = integerOf(file, left);
  return operator !== "<<" && bitLength(Math.max(max, -1 - min)) <= Math.max(count, 32);
}

function adviceFor(file: Analysis, shift: Operation, count: number, isConstant: boolean): string {
  if (count < 0) return "Keep it from 0 to 31";
  if (isConstant)
    return isPastWidth(file, shift, count) ? "Check it: the value has no such bit" : "Use `2 ** n`, or a bigint";
  const copiesSign = count === 32 && shift.operator === ">>";
  return copiesSign ? "Treat 32 apart, and use `>>>` on a full word" : "Keep it below 32, or use `2 ** n`";
}
