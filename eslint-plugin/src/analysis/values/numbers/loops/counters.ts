import { isDefined, only } from "../../../collections";
import { type Analysis, query } from "../../../file";
import { RECORD_INDEX } from "../../../knowledge/hints/numbers";
import { slotOf } from "../../../program/fields";
import { reachingWrites } from "../../../program/reaching";
import type { Slot } from "../../../program/slots";
import type { Write } from "../../../program/writes";
import { nameOf, type Node, unwrap } from "../../../syntax/ast";
import { operationOf } from "../../../syntax/operations";
import { numberOf } from "../constants";
import {
  fixed,
  type Linear,
  linearWritten,
  plus,
  stepOfUpdate,
  substitute,
  times,
  type Unknown,
  unknownValue,
} from "../linear";
import { carriedAt } from "./carried";
import { lengthOf, withLengths } from "./lengths";
import { mostPassesOf, totalOf } from "./passes";
import { type Repetition, roleOf } from "./repetitions";

/** A variable that a loop moves by the same amount on each pass, as it stands at the top of a pass. */
export interface Counter {
  loop: Repetition;
  start: Linear;
  step: number;
  /** The write that gives the start. A callback's index has none. */
  entry?: Write;
}

export const counterOf = query(undefined, (file, read: Node): Counter | undefined => {
  if (read.type !== "Identifier") return undefined;
  const given = roleOf(file, only(reachingWrites(file, read)));
  if (given?.role === "index")
    return { loop: given.loop, start: indexOn(file, given.loop, 0), step: given.loop.isReversed ? -1 : 1 };

  const carried = carriedAt(file, read);
  if (!carried?.isEveryPass) return undefined;
  const { loop, slot, entry } = carried;
  const steps = carried.steps.map((step) => amountOf(file, slot, step));
  const step = steps.every(isDefined) ? steps.reduce((sum, each) => sum + each, 0) : 0;
  if (step === 0) return undefined;
  const written = entry && linearWritten(file, entry);
  const start = written ?? unknownValue(entry?.site ?? read, entry ? entryKey(slot, entry) : startKey(slot, loop));
  return { loop, start, step, entry };
});

function entryKey({ id }: Slot, { time }: Write): string {
  return `#${id}:${time}:1:0`;
}

function startKey({ id }: Slot, { node }: Repetition): string {
  return `#${id} before ${node.range[0]}`;
}

function amountOf(file: Analysis, slot: Slot, step: Node): number | undefined {
  if (step.type === "UpdateExpression") return stepOfUpdate(step);
  const operation = operationOf(unwrap(step));
  if (!operation || (operation.operator !== "+" && operation.operator !== "-")) return undefined;
  const { operator, left, right } = operation;
  if (operator === "+" && slotOf(file, right) === slot) return numberOf(file, left);
  const amount = slotOf(file, left) === slot ? numberOf(file, right) : undefined;
  return amount !== undefined && operator === "-" ? -amount : amount;
}

/** The index of the item that one pass over a list sees, counting passes from 0. */
export function indexOn(file: Analysis, { list, isReversed, callback }: Repetition, pass: number): Linear {
  const taken = pass + (callback?.accumulates && !callback.initial ? 1 : 0);
  return isReversed && list ? plus(lengthOf(file, list), fixed(-1 - taken)) : fixed(taken);
}

/**
 * A value as it stands on one pass of a loop, counting from 0. With the count of passes, the unknown that sets it is
 * filled in too.
 */
export function onPass(file: Analysis, value: Linear, loop: Repetition, pass: number, count?: number): Linear {
  const moved = substitute(value, ({ node }) => {
    const counter = counterOf(file, node);
    return counter?.loop === loop ? plus(counter.start, fixed(counter.step * pass)) : undefined;
  });
  if (count === undefined || moved.unknowns.length === 0) return moved;
  const total = totalOf(file, loop);
  const measured = withLengths(file, moved);
  const setting = total?.unknowns.findLast(({ key }) => measured.unknowns.some((unknown) => unknown.key === key));
  if (!total || !setting) return measured.unknowns.length === 0 ? measured : moved;
  const rest = substitute(total, ({ key }) => (key === setting.key ? fixed(0) : undefined));
  const solved = times(plus(fixed(count), times(rest, -1)), 1 / setting.factor);
  const filled = substitute(measured, ({ key }) => (key === setting.key ? solved : undefined));
  return filled.unknowns.length < moved.unknowns.length ? filled : moved;
}

/** How far an offset moves from one record to the next, where an unknown counts records. */
export function strideOf(file: Analysis, { node, factor }: Unknown, at: Node): number | undefined {
  const counter = counterOf(file, node);
  if (counter) return mostPassesOf(file, counter.loop, at) > 1 ? counter.step * factor : undefined;
  const isParameter = only(reachingWrites(file, node))?.parameter !== undefined;
  return isParameter && Math.abs(factor) > 2 && RECORD_INDEX.test(nameOf(node) ?? "") ? factor : undefined;
}
