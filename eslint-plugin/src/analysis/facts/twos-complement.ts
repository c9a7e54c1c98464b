import { isDefined, only } from "../collections";
import { isSame } from "../graph/equality";
import { guardsSince } from "../graph/guards";
import { ownStepOf, realUsesOf, sidesOf, type Step } from "../graph/match";
import { exponentOf, ORDERINGS } from "../graph/operators";
import { ownNumberOf, plain } from "../graph/plain";
import type { Body, Guard, Use, Value } from "../graph/values";
import { giving, Run } from "./evaluate";
import { packingOf } from "./packing";

/** A branch that leaves the lower half of some values as they are, and changes the upper half by constants alone. */
export interface SignBranch {
  readonly raw: Value;
  /** The width of the value, going by where the test divides it. */
  readonly bits: number;
  /** The comparison, mask or shift in the test. */
  readonly limit: Step;
  /** False where that is a shift, or is of the value's high byte. */
  readonly isOfValue: boolean;
  /** What the upper half gives. */
  readonly negative: Value;
  readonly guard: Guard;
  /** What the branch as a whole gives. */
  readonly resultFor: (raw: number) => number | undefined;
}

/** The narrowest signed field that is looked for has 4 bits. */
const MIN_SIGN_BIT = 3;
const MAX_STEPS = 6;
const CONVERTING = ["+", "-", "|", "^", "&"];

export function signBranchesOf({ operations, unaries }: Body): SignBranch[] {
  return [...operations, ...unaries].flatMap((negative) => {
    const [use] = realUsesOf(negative);
    const isLastStep = use?.at.guard && operandBehind(negative) && !(use.by && operandBehind(use.by) === negative);
    const guard = isLastStep ? guardsSince(use.at).find(({ kind }) => kind === "branch") : undefined;
    const branches = use && guard ? limitsIn(guard.test).map((limit) => signBranch(negative, use, guard, limit)) : [];
    return branches.find(isDefined) ?? [];
  });
}

/** The one operand of a step that changes a number by a constant, or negates it. */
function operandBehind(value: Value): Value | undefined {
  if (value.kind === "unary") return value.operator === "-" ? value.operand : undefined;
  if (value.kind !== "operation") return undefined;
  const side = only(sidesOf(value).filter(({ other }) => ownNumberOf(other) !== undefined));
  const converts =
    side && (CONVERTING.includes(side.operator) || (side.operator === "*" && ownNumberOf(side.other) === -1));
  return converts ? side.operand : undefined;
}

function signBranch(negative: Value, use: Use, guard: Guard, limit: Step): SignBranch | undefined {
  const signBit = signBitOf(limit);
  if (signBit === undefined) return undefined;
  let raw = operandBehind(negative);
  for (let steps = 0; raw && steps < MAX_STEPS; steps++, raw = operandBehind(plain(raw))) {
    const [input, position] = [raw, positionIn(raw, limit.operand, signBit)];
    if (position === undefined) continue;
    const resultFor = (number: number): number | undefined => {
      const tested = [limit.operand, Math.floor(number / 2 ** position)] as const;
      const run = new Run(giving([[input, number], tested]));
      const isTaken = run.passes(guard);
      return isTaken === undefined ? undefined : isTaken ? run.number(negative) : number;
    };
    const half = 2 ** (signBit + position);
    const high = 2 * half - 2;
    const dividesRange = resultFor(half / 2) === half / 2 && (resultFor(high) ?? high) !== high;
    if (!dividesRange || !leavesOthersAlone(use, raw)) return undefined;
    const isOfValue = position === 0 && !limit.operator.startsWith(">>");
    return { raw, bits: signBit + position + 1, limit, isOfValue, negative, guard, resultFor };
  }
  return undefined;
}

/** The `> 0x7fff` of a test, or its `& 0x8000` or `>> 15`, however that is then compared. */
function limitsIn(test: Value): Step[] {
  const step = ownStepOf(test);
  return step ? [step, ...limitsIn(step.operand)] : [];
}

/** A comparison may divide the values anywhere in their upper half, as `> 60000` does. */
function signBitOf({ operator, amount }: Step): number | undefined {
  if (operator === ">>" || operator === ">>>") return amount >= MIN_SIGN_BIT ? amount : undefined;
  const bit = ORDERINGS.has(operator) ? Math.floor(Math.log2(amount + 1)) : operator === "&" && exponentOf(amount);
  return bit && bit >= MIN_SIGN_BIT ? bit : undefined;
}

/** The bit of a value at which what is tested starts: 0 for the value itself, 8 for the high byte of two. */
function positionIn(value: Value, tested: Value, bit: number): number | undefined {
  if (isSame(value, tested)) return 0;
  const top = packingOf(value).lanes.at(-1);
  const part = only(packingOf(tested).lanes);
  if (!top || top.source.key !== part?.source.key || top.from !== part.from) return undefined;
  // Where a mask has left the tested bit out of the value, its weight is taken off just once.
  return top.width > bit ? top.to : undefined;
}

/** What is stored under a condition leaves what was there. A choice and a result show their other way. */
function leavesOthersAlone({ role, by, at }: Use, raw: Value): boolean {
  if (by?.kind === "choice") return [by.yes, by.no].some((arm) => isSame(arm, raw));
  return role !== "returned" || at.body.returns.some(({ value }) => isSame(value, raw));
}
