// A shift whose count is, or is seen to become, less than 0 or more than 31. It misses a count that only its type
// allows to be that large.
import { type Assembly, assemblyAround, isWideOnlyToSkip } from "../../facts/assemblies";
import { mayReach } from "../../facts/evaluate";
import { type Example, examplesOutside } from "../../facts/examples";
import { placeOf } from "../../facts/places";
import { rangeAt } from "../../facts/range";
import type { Setting } from "../../facts/scenarios";
import { readingOf } from "../../facts/sources";
import { COUNTING, describeWitness, witnessFor } from "../../facts/witness";
import { originalOf } from "../../graph/copy";
import { isSame } from "../../graph/equality";
import { stepOf } from "../../graph/match";
import { textOf } from "../../graph/names";
import { numberOf } from "../../graph/plain";
import type { Operation, Value } from "../../graph/values";
import { bitLength } from "../../integers/integer";
import { impliedCount, isMeantToWrap } from "../../intent/counts";
import { shiftHazard, type ShiftHazard } from "./shift-hazard";
import { shiftWitness } from "./witness";

const COUNTS = { min: 0, max: 31 };
/** A looser bound than this says nothing about a count. */
const MAX_STATED_COUNT = 255;
/** A wider mask ends a field of a packed entry, unless it takes a count from a register. */
const MAX_MASKED_COUNT = 64;

export function wrappedCount(shift: Operation): ShiftHazard | undefined {
  const stated = failingExample(shift);
  const example = stated ?? impliedCount(shift);
  if (!example) return undefined;
  const count = Math.trunc(example.value);
  if (isMeantToWrap(shift, count, example.settings) || !mayReach(shift.at, []) || followsWrappedPart(shift))
    return undefined;

  const assembly = assemblyPlacedBy(shift);
  if (assembly && isWideOnlyToSkip(assembly)) return undefined;
  const isConstant = numberOf(shift.right) !== undefined;
  const joined = assembly && witnessFor(assembly, COUNTING);
  const witness = causeOf(shift, example) + (joined ? describeWitness(joined) : ownWitness(shift, count));
  const data = { actual: count & 31, advice: adviceFor(shift, count, isConstant) };
  const found = shiftHazard(isConstant ? "count" : "reachableCount", shift, count, witness, data);
  const call = example.settings.find((setting) => setting.call)?.call;
  const related = call && [{ node: call.node, role: "This call leads to that count." }];
  return { ...found, related, basis: stated ? "proof" : "hint" };
}

function failingExample(shift: Operation): Example | undefined {
  const { right, at } = shift;
  const count = numberOf(right) ?? NaN;
  if (count >= COUNTS.min && count <= COUNTS.max) return undefined;
  const examples = examplesOutside(right, at, COUNTS).filter((example) => !shiftsZero(shift, example));
  const highest = examples.at(-1);
  const failing = highest && highest.value >= 32 ? highest : examples.find(({ value }) => value <= -1);
  return failing && (numberOf(right) !== undefined || isProvidedFor(shift, failing)) ? failing : undefined;
}

/** Any count leaves 0 as it is. */
function shiftsZero({ left, right, at }: Operation, { settings }: Example): boolean {
  const index = at.body.parameters.indexOf(left);
  return (
    settings.some(({ call }) => numberOf(call?.args[index]) === 0) ||
    (numberOf(left) === 0 && numberOf(right) === undefined)
  );
}

function isProvidedFor(shift: Operation, { value, settings }: Example): boolean {
  // `24 - n % 32` is written for an `n` that is known to be a multiple of 8.
  const isLooseMask = (setting: Setting): boolean =>
    setting.source === "mask" &&
    (value < 0 || (setting.value > MAX_MASKED_COUNT && !areRegisters(shift.left, setting.subject)));
  // A caller's -1 stands for "none", and a branch is there to keep it away.
  const isMarker = (setting: Setting): boolean => setting.value === -1 && shift.at.guard !== undefined;
  return Math.abs(value) <= MAX_STATED_COUNT && !settings.some((setting) => isLooseMask(setting) || isMarker(setting));
}

/** As in an emulator, whose operand and count come from the same list. */
function areRegisters(operand: Value, masked: Value): boolean {
  const [own, other] = [operand, stepOf(masked)?.operand].map((value) => value && readingOf(value).access);
  return own !== undefined && other !== undefined && placeOf(own).memory === placeOf(other).memory;
}

/** The shifts of one join are one mistake, which is reported at the first. */
function followsWrappedPart(shift: Operation): boolean {
  const lanes = assemblyAround(shift)?.lanes ?? [];
  return lanes.some(({ wrappedAt }) => wrappedAt && originalOf(wrappedAt).id < shift.id);
}

/** "with `n` = 32, ", where the count is not itself that input. */
function causeOf({ right }: Operation, { settings }: Example): string {
  const shown = settings
    .filter(({ subject }) => !isSame(subject, right))
    .map(
      ({ subject, value }) =>
        `\`${subject.kind === "input" || subject.kind === "carried" ? subject.name : textOf(subject)}\` = ${value}`,
    );
  return shown.length > 0 ? `with ${shown.join(" and ")}, ` : "";
}

/** The join of which a wrapped shift places a part, where the parts would otherwise lie side by side. */
export function assemblyPlacedBy(shift: Operation): Assembly | undefined {
  const assembly = assemblyAround(shift);
  const isPlaced = assembly?.lanes.some(({ wrappedAt }) => wrappedAt && originalOf(wrappedAt) === shift);
  return isPlaced && assembly?.isDisjoint ? assembly : undefined;
}

function ownWitness({ operator, left, right, at }: Operation, count: number): string {
  const { min, max } = rangeAt(left, at);
  const goesLeft = (operator === "<<") === count >= 0;
  const emptiesWord = count === 32 && numberOf(right) === undefined;
  const typical = goesLeft || emptiesWord ? 1 : 2 ** Math.abs(count);
  return shiftWitness(operator, count, [typical >= min && typical <= max ? typical : undefined, max, min]);
}

/** Whether a right shift leaves nothing of its operand, however it is carried out. */
function isPastWidth({ operator, left, at }: Operation, count: number): boolean {
  const { min, max } = rangeAt(left, at);
  return operator !== "<<" && bitLength(Math.max(max, Number.isFinite(min) ? -1 - min : 0)) <= Math.max(count, 32);
}

function adviceFor(shift: Operation, count: number, isConstant: boolean): string {
  if (count < 0) return "Keep it from 0 to 31";
  if (isConstant)
    return isPastWidth(shift, count) ? "Check the count, as the value has no such bit" : "Use `2 ** n`, or a bigint";
  const copiesSign = count === 32 && shift.operator === ">>";
  return copiesSign ? "Treat 32 apart, and use `>>>` on a full word" : "Keep it below 32, or use `2 ** n`";
}
