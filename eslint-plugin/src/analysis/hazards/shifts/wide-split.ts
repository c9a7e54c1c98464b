// `n >>= 8`, repeated in a loop or in statements until the parts that are taken from `n` lie past its low 32 bits. It
// misses a loop with no stated count, such as one that runs while `n > 0`.
import { passesAt, isOnEveryPass } from "../../facts/loops";
import { rangeAt } from "../../facts/range";
import { accessOf } from "../../graph/accessors";
import { consumersOf, objectWith, operationOf, stepsOn } from "../../graph/match";
import { applyOperator } from "../../graph/operators";
import { numberOf, plain } from "../../graph/plain";
import type { Operation, Point, Use, Value } from "../../graph/values";
import { INT32, UINT32 } from "../../integers/integer";
import { hexBytes } from "../../numerals";
import { shiftHazard, type ShiftHazard } from "./shift-hazard";

/** More parts than this fill a block with a number that is known to be far smaller. */
const MAX_SPLIT_BITS = 128;

interface Split {
  /** The number before the first shift. */
  whole: Value;
  at: Point;
  parts: number;
  steps: Operation[];
}

export function wideSplit(shift: Operation, count: number): ShiftHazard | undefined {
  const { operator } = shift;
  const split = splitInLoop(shift, count) ?? splitInSteps(shift, count);
  if (!split || (split.parts - 1) * count < 32 || split.parts * count > MAX_SPLIT_BITS) return undefined;
  const { max } = rangeAt(split.whole, split.at);
  // No string or array is as long as 2^32.
  if (max <= (operator === ">>" ? INT32.max : UINT32.max) || objectWith(split.whole, "length")) return undefined;
  const witness = splitWitness(max > 2 ** 32 ? 2 ** 32 : 2 ** 31, operator, count, split.parts);
  return { ...shiftHazard("wideSplit", shift, count, witness, { bits: split.parts * count }), steps: split.steps };
}

function splitInLoop(shift: Operation, count: number): Split | undefined {
  const rest = plain(shift.left);
  if (rest.kind !== "carried" || plain(rest.next) !== shift || !isOnEveryPass(rest.loop, shift.at)) return undefined;
  const taken = lowPartTaken(rest, count) ?? lowPartTaken(shift, count);
  return taken && { whole: rest.start, at: rest.loop.at, parts: passesAt(rest.loop, taken).count, steps: [shift] };
}

/** For the one of a run of like shifts that takes their total to 32. */
function splitInSteps(shift: Operation, count: number): Split | undefined {
  if (count < 32 && !operationOf(shift.left, ">>", ">>>")) return undefined;
  const isStep = (step: Operation | undefined): step is Operation =>
    step?.operator.startsWith(">>") === true && numberOf(step.right) === count && !!lowPartTaken(step, count);
  const stepAfter = (step: Operation): Operation | undefined =>
    consumersOf(step).find(({ operation }) => isStep(operation))?.operation;

  const steps: Operation[] = [];
  for (let step: Operation | undefined = shift; isStep(step) && steps.length <= 32; step = operationOf(step.left))
    steps.unshift(step);
  const [first] = steps;
  if (!first || steps.length !== Math.ceil(32 / count)) return undefined;
  for (let step = stepAfter(shift); step && steps.length <= 32; step = stepAfter(step)) steps.push(step);
  return { whole: first.left, at: first.at, parts: steps.length + 1, steps };
}

/** Where just so many low bits of a value are masked out or written. */
export function lowPartTaken(value: Value, bits: number): Point | undefined {
  const writesPart = ({ role, by }: Use): boolean => {
    const access = by?.kind === "call" ? accessOf(by) : undefined;
    return role === "stored" ? bits >= 8 : access?.written === value && access.size * 8 === bits;
  };
  const mask = stepsOn(value).find(
    ({ operator, amount }) => amount === { "&": 2 ** bits - 1, "%": 2 ** bits }[operator],
  );
  return (mask?.operation ?? value.uses.find(writesPart))?.at;
}

/** An element of a list of which nothing is known may well be a byte. */
export function isStoredInElement({ uses }: Value): boolean {
  return uses.some(({ role }) => role === "stored");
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
