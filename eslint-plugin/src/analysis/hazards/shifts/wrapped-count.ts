import type { Analysis } from "../../file";
import { bitLength } from "../../integers/integer";
import type { Basis } from "../../knowledge/basis";
import { parameterBehind } from "../../program/reaching";
import { nameOf, type Node } from "../../syntax/ast";
import type { Operation } from "../../syntax/operations";
import { quoted } from "../../syntax/quoted";
import { spellingOf } from "../../syntax/text";
import { type Assembly, assemblyAround } from "../../values/bits/assembly";
import { stepsFrom } from "../../values/bits/steps";
import { COUNTING, describeWitness, witnessFor } from "../../values/bits/witness";
import { numberOf } from "../../values/numbers/constants";
import { type Example, examplesOutside } from "../../values/numbers/examples";
import { integerOf, isBigInt } from "../../values/numbers/integer-of";
import type { RelatedPlace } from "../hazard";
import { misbracketing } from "../bracketing/groupings";
import { emptyPrefix } from "./empty-prefix";
import { isMeantToWrap } from "./meant-to-wrap";
import type { ShiftHazard } from "./shift-hazard";
import { wideVarint } from "./wide-varint";
import { shiftWitness } from "./witness";

const COUNTS = { min: 0, max: 31 };

/** A shift whose count is, or can be shown to become, less than 0 or more than 31. */
export function wrappedCount(file: Analysis, shift: Operation): ShiftHazard | undefined {
  const { node, operator, right } = shift;
  const example = failingExample(file, shift) ?? emptyPrefix(file, shift) ?? wideVarint(file, shift);
  if (!example || [node, shift.left, right].some((part) => isBigInt(file, part))) return undefined;
  if (isMeantToWrap(file, shift, example) || misbracketing(file, node)) return undefined;
  const isConstant = numberOf(file, right) !== undefined;
  const count = Math.trunc(example.value);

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

function failingExample(file: Analysis, { left, right }: Operation): (Example & { basis?: Basis }) | undefined {
  const examples = examplesOutside(file, right, COUNTS).filter(
    (example) => Number.isFinite(example.value) && !shiftsZero(file, left, example),
  );
  const highest = examples.at(-1);
  if (highest && highest.value >= 32) return highest;
  // `24 - n % 32` is written for an `n` that is known to be a multiple of 8.
  return examples.find(({ value, inputs }) => value <= -1 && inputs.every(({ source }) => source !== "mask"));
}

/** Whether the call that gives the count also passes 0 for the operand, which any count leaves as it is. */
function shiftsZero(file: Analysis, operand: Node, { inputs }: Example): boolean {
  const parameter = parameterBehind(file, operand);
  return inputs.some(({ call }) => parameter && call && numberOf(file, call.arguments[parameter.index]) === 0);
}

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

function ownWitness(file: Analysis, { operator, left, right }: Operation, count: number): string {
  const { min, max } = integerOf(file, left);
  const goesLeft = (operator === "<<") === count >= 0;
  const emptiesWord = count === 32 && numberOf(file, right) === undefined;
  const typical = goesLeft || emptiesWord ? 1 : 2 ** Math.abs(count);
  return shiftWitness(operator, count, [typical >= min && typical <= max ? typical : undefined, max, min]);
}

/** Whether a right shift leaves nothing of its operand, however it is carried out. */
export function isPastWidth(file: Analysis, { operator, left }: Operation, count: number): boolean {
  const { min, max } = integerOf(file, left);
  return operator !== "<<" && bitLength(Math.max(max, Number.isFinite(min) ? -1 - min : 0)) <= Math.max(count, 32);
}

function adviceFor(file: Analysis, shift: Operation, count: number, isConstant: boolean): string {
  if (count < 0) return "Keep it from 0 to 31";
  if (isConstant)
    return isPastWidth(file, shift, count)
      ? "Check the count, as the value has no such bit"
      : "Use `2 ** n`, or a bigint";
  const copiesSign = count === 32 && shift.operator === ">>";
  return copiesSign ? "Treat 32 apart, and use `>>>` on a full word" : "Keep it below 32, or use `2 ** n`";
}
