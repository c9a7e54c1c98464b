// The mistakes of code that reads or writes a number 7 bits at a time, found by running two passes of its loop. It
// misses a loop whose groups are put together elsewhere.
import { isDefined, only } from "../../collections";
import { type Assembly, assembliesIn } from "../../facts/assemblies";
import { firstPass, mayReach, nextPass, numberGiven, Run } from "../../facts/evaluate";
import { isData } from "../../facts/lanes";
import { counterOf, guardsToRepeat, isOnEveryPass } from "../../facts/loops";
import type { Analysis } from "../../file";
import { isSame } from "../../graph/equality";
import { isInside } from "../../graph/make";
import { consumersOf, operationOf, ownStepOf, realUsesOf, sliceOf, type Step, stepOf } from "../../graph/match";
import { namesOf } from "../../graph/names";
import { numberOf, ownConstantOf, plain } from "../../graph/plain";
import { bodiesWithBits } from "../../graph/search";
import type { Carried, Guard, Loop, Value } from "../../graph/values";
import { hexBytes } from "../../numerals";
import { type Correction, type MisplacedByte, withConstant } from "./misplaced-byte";

const FLAG = 0x80;
const GROUP = 128;

/** A loop that goes on while the top bit of a byte is set, or while a number needs more than one group. */
interface Varint {
  loop: Loop;
  byte: Value;
  test: Value;
  goesOn: (byte: number) => boolean | undefined;
}

/** What a pass leaves in one variable, and what that is after two bytes. */
interface Total extends Varint {
  step: Value;
  after: (first: number, second: number, flag?: number) => number;
}

export function brokenVarintsIn(file: Analysis): MisplacedByte[] {
  const loops = bodiesWithBits(file).flatMap((body) => body.loops);
  return [...assembliesIn(file).map(keptFlagInJoin), ...loops.flatMap(mistakesOf)].filter(isDefined);
}

function mistakesOf(loop: Loop): (MisplacedByte | undefined)[] {
  const varint = guardsToRepeat(loop)
    .map((guard) => varintBy(loop, guard))
    .find(isDefined);
  return varint ? [brokenWriter(varint), ...totalsOf(varint).map(brokenReader)] : [];
}

function varintBy(loop: Loop, { test: given, holds, kind }: Guard): Varint | undefined {
  const flag = plain(given);
  const test = flag.kind === "carried" ? flag.next : flag;
  const isComputed = (value: Value): boolean => value.kind === "operation" || value.kind === "unary";
  const parts = kind === "check" ? [] : sliceOf([test], (part) => (isComputed(part) ? undefined : []));
  const byte = only(parts.filter((part) => !isComputed(part) && isInside(part, loop) && !ownConstantOf(part)));
  if (!byte || counterOf(byte)) return undefined;
  const goesOn = (number: number): boolean | undefined => {
    const outcome = numberGiven(test, [[byte, number]]);
    return outcome === undefined ? undefined : Boolean(outcome) === holds;
  };
  return goesOn(0x7f) === false && goesOn(0x81) ? { loop, byte, test, goesOn } : undefined;
}

/** The steps that the loop writes, in every pass. */
function stepsIn(loop: Loop): Value[] {
  const { operations, choices } = loop.at.body;
  return [...operations, ...choices].filter(({ at }) => at.loop === loop && isOnEveryPass(loop, at));
}

function brokenWriter({ loop, byte, test, goesOn }: Varint): MisplacedByte | undefined {
  if (byte.kind !== "carried" || !stepsIn(loop).some((step) => stepOf(step, "|")?.amount === FLAG)) return undefined;
  const drop = stepOf(byte.next, ">>", ">>>");
  if (drop && isSame(drop.operand, byte) && (drop.amount === 6 || drop.amount === 8)) {
    const witness = `128 leaves ${GROUP >> drop.amount} for the next byte, not 1`;
    return broken("groupStep", drop.operation, byte.name, witness, withConstant(drop, 7));
  }
  const limit = goesOn(GROUP) ? undefined : ownStepOf(test, ">", "<=");
  if (!limit) return undefined;
  return broken("lastGroup", test, byte.name, "128 is written as `80`, not `80 01`", withConstant(limit, GROUP - 1));
}

/** The values that a pass only keeps, for the next one or for the code after the loop. */
function totalsOf(varint: Varint): Total[] {
  const { loop, byte } = varint;
  const isOnlyKept = (step: Value): boolean => {
    const uses = realUsesOf(step);
    const isReplaced = uses.some(({ by }) => by?.kind === "choice" && loop.carried.some(({ next }) => next === by));
    return uses.length > 0 && !isReplaced && uses.every(({ role }) => ["arm", "returned", "kept"].includes(role));
  };
  const startOf = (value: Value): number | undefined =>
    value.kind === "carried" && value.loop === loop ? (numberOf(value.start) ?? 0) : undefined;
  const isByte = (value: Value): boolean =>
    isSame(value, byte) || (byte.kind === "carried" && isSame(value, byte.next));

  const valueAfter = (step: Value, bytes: readonly number[]): number => {
    const run = new Run((value, pass) => (isByte(value) ? bytes[pass] : pass === 0 ? startOf(value) : undefined));
    return run.number(step, nextPass(firstPass(loop, run.start))) ?? NaN;
  };
  return stepsIn(loop)
    .filter(isOnlyKept)
    .map((step) => ({ ...varint, step, after: (a, b, flag = FLAG) => valueAfter(step, [flag | a, flag | b]) }));
}

function brokenReader(total: Total): MisplacedByte | undefined {
  const { after } = total;
  // Bit 1 of a group is clear of the flag beside it, even where that is kept.
  const base = after(0, 0);
  const [first, second] = [(after(2, 0) - base) / 2, (after(0, 2) - base) / 2];
  const takesSevenBits = after(0, 0x40) - base === second * 0x40;
  if (!(second > 0) || !takesSevenBits) return undefined;
  const keepsFlag = after(0, 0, 0) !== base;
  if (first === 0) return !keepsFlag && (second >= GROUP || makesRoom(total)) ? lostTotal(total, second) : undefined;

  const ratio = Math.max(first / second, second / first);
  if (ratio === GROUP) return keepsFlag && after(0, 0, 0) === 0 ? keptFlag(total) : undefined;
  const neverMoves = ratio === 1 && partsIn(total).some((part) => operationOf(part, "<<"));
  return base === 0 && (ratio === GROUP * 2 || ratio === GROUP / 2 || neverMoves) ? wrongStep(total, ratio) : undefined;
}

/** `total <<= 7` makes room for a group, so the total was meant to be kept. */
function makesRoom({ loop, step }: Total): boolean {
  const isShifted = (total: Carried): boolean => consumersOf(total).some(({ operator }) => operator === "<<");
  return loop.carried.some((total) => total.next === step && isShifted(total));
}

/** What the loop makes a total from, as far back as its byte. */
function partsIn({ step, byte, loop }: Total): Value[] {
  const isOpened = (part: Value): boolean => isInside(part, loop) && part.kind !== "load" && !isSame(part, byte);
  return sliceOf([step], (part) => (isOpened(part) ? undefined : []));
}

function lostTotal({ step, after }: Total, weight: number): MisplacedByte {
  const shifted = weight === GROUP ? stepOf(step, "<<", "*")?.operandNode : undefined;
  const witness = `bytes ${bytesOf(1, 2)} and ${bytesOf(5, 2)} both leave ${after(1, 2)}`;
  return broken("totalLost", step, nameOf(step), witness, { change: "keepTotal", step: step.node, shifted });
}

function keptFlag(total: Total): MisplacedByte {
  const { step, byte, after } = total;
  const parts = partsIn(total);
  const bytes = parts
    .filter((part) => isSame(part, byte))
    .flatMap(({ uses }) => uses.filter(({ role, by }) => role === "operand" && by && parts.includes(by)))
    .map(({ node }) => node);
  const witness = `bytes ${bytesOf(2, 4)} leave ${after(2, 4)}, not ${after(2, 4, 0)}`;
  return broken("flagKept", step, nameOf(step), witness, bytes.length > 0 ? { change: "maskGroup", bytes } : undefined);
}

function wrongStep(total: Total, ratio: number): MisplacedByte {
  const { step, after } = total;
  const isCulprit = ({ operator, amount }: Step): boolean => amount === (operator === "*" ? ratio : Math.log2(ratio));
  const culprit = only(
    partsIn(total)
      .flatMap((part) => stepOf(part, "*", "<<", "+") ?? [])
      .filter(isCulprit),
  );
  const witness = `bytes ${bytesOf(1, 0)} leave ${after(1, 0)} and ${bytesOf(0, 1)} leave ${after(0, 1)}, which should be 128 times apart`;
  const correction = culprit && withConstant(culprit, culprit.operator === "*" ? GROUP : 7);
  return broken("groupStep", step, nameOf(step), witness, correction);
}

/** The same mistake without a loop: a byte is joined 7 bits from the next, where a guard has found its top bit set. */
function keptFlagInJoin({ join, at, lanes, joins, constant, loop }: Assembly): MisplacedByte | undefined {
  if (loop || constant !== 0n || joins.includes("^")) return undefined;
  if (!lanes.every((lane, index) => lane.to === index * 7 && lane.from === 0 && isData(lane))) return undefined;
  // The flag may be taken off again afterwards.
  if (consumersOf(join).some(({ operator }) => operator === "-")) return undefined;
  const hasFlag = (byte: Value): boolean => !mayReach(at, [[byte, 2]]) && mayReach(at, [[byte, FLAG | 2]]);
  const flagged = lanes.filter(({ width, source }) => width > 7 && hasFlag(source.value));
  const resultFor = (flag: number): number | undefined =>
    numberGiven(
      join,
      lanes.map((lane) => [lane.source.value, flagged.includes(lane) ? flag | 2 : 2]),
    );
  if (flagged.length === 0 || resultFor(FLAG) === resultFor(0)) return undefined;
  const witness = `groups of 2 give ${String(resultFor(FLAG))}, not ${String(resultFor(0))}`;
  return broken("flagKept", join, nameOf(join), witness, {
    change: "maskGroup",
    bytes: flagged.map(({ leaf }) => leaf),
  });
}

function broken(
  kind: MisplacedByte["kind"],
  { node }: Value,
  total: string,
  witness: string,
  correction?: Correction,
): MisplacedByte {
  return { kind, node, witness, data: { total }, correction };
}

function nameOf(total: Value): string {
  return namesOf(total).at(-1) ?? "the total";
}

function bytesOf(first: number, second: number): string {
  return `\`${hexBytes([FLAG | first, FLAG | second])}\``;
}
