import { countUpTo, only } from "../../../collections";
import { type Analysis, cached } from "../../../file";
import { slotOf } from "../../../program/fields";
import { localHistory, reachingWrites, writesByBody } from "../../../program/reaching";
import type { Slot } from "../../../program/slots";
import type { Write } from "../../../program/writes";
import { bodyOf, contains, type Node, siteOf, unwrap } from "../../../syntax/ast";
import { parameterPattern, parametersOf } from "../../../syntax/declarations";
import { returnedBy } from "../../../syntax/node-index";
import { hostOf, type Repetition, repetitionAt, repetitionsAround, runsEveryPass } from "./repetitions";

/** A variable whose value one pass of a loop leaves for the next. */
export interface Carried {
  loop: Repetition;
  slot: Slot;
  /** Its value before the first pass, where that is one expression. */
  start?: Node;
  /** The one write that gives it that value. */
  entry?: Write;
  /** The values stored in one pass, in order. For `v |= b` and `i++` that is the whole expression. */
  steps: Node[];
  isEveryPass: boolean;
}

const MAX_STEPS = 16;

const carriedByLoop = cached<Repetition, Map<Slot, Carried | undefined>>(() => new Map());

function carriedIn(file: Analysis, loop: Repetition, slot: Slot): Carried | undefined {
  const known = carriedByLoop(file, loop);
  if (!known.has(slot)) known.set(slot, describe(file, loop, slot));
  return known.get(slot);
}

function accumulatorOf(file: Analysis, { callback }: Repetition): Slot | undefined {
  const [first] = callback?.accumulates ? parametersOf(callback.fn) : [];
  return first && slotOf(file, parameterPattern(first));
}

/** Whether loops are the only functions besides its own that write a variable. */
export const isLocal = cached((file, slot: Slot): boolean => {
  if (slot.kind === "field" || !slot.declaration) return false;
  const host = hostOf(file, slot.declaration);
  return [...writesByBody(file, slot).values()].every(([write]) => !write || hostOf(file, write.site) === host);
});

function describe(file: Analysis, loop: Repetition, slot: Slot): Carried | undefined {
  const [first, last] = loop.node.range.map((position) => countUpTo(slot.writes, position, ({ time }) => time));
  if ((last ?? 0) - (first ?? 0) > MAX_STEPS || !isLocal(file, slot)) return undefined;
  const inside = slot.writes
    .slice(first, last)
    .filter(({ site, parameter }) => !parameter && repetitionsAround(file, site).includes(loop));
  const steps = inside.map(({ site, value }) => value ?? site);
  const isEveryPass = inside.every(({ site }) => runsEveryPass(file, site, loop));
  if (loop.callback && slot === accumulatorOf(file, loop)) {
    const results = returnedBy(file, loop.callback.fn);
    const start = loop.callback.initial;
    return { loop, slot, start, steps: [...steps, ...results], isEveryPass: isEveryPass && results.length === 1 };
  }
  const isOwnToPass = slot.kind === "parameter" && slot.declaration && contains(loop.body, slot.declaration);
  if (steps.length === 0 || isOwnToPass) return undefined;
  const entry = entryOf(file, loop, slot, inside);
  return { loop, slot, start: entry?.value, entry, steps, isEveryPass };
}

function entryOf(file: Analysis, loop: Repetition, slot: Slot, inside: Write[]): Write | undefined {
  const first = loop.node.type === "DoWhileStatement" ? loop.body : (loop.test ?? loop.body);
  const { writes, isComplete } = localHistory(file, slot, loop.callback ? loop.node : first);
  const entry = isComplete ? only(writes.filter((write) => !inside.includes(write))) : undefined;
  // If an outer loop comes round again without setting it, it starts from where it ended.
  const outer = repetitionsAround(file, loop.node)[0];
  return entry && (!outer || repetitionsAround(file, entry.site).includes(outer)) ? entry : undefined;
}

/** For a read in a loop that sees what the previous pass left. */
export const carriedAt = cached((file, read: Node): Carried | undefined => {
  const loops = read.type === "Identifier" ? repetitionsAround(file, read) : [];
  const slot = loops.length > 0 ? slotOf(file, read) : undefined;
  if (!slot || (slot.writes.length < 2 && slot.kind !== "parameter")) return undefined;
  for (const loop of loops) {
    const carried = carriedIn(file, loop, slot);
    if (carried) return seesPreviousPass(file, carried, read) ? carried : undefined;
  }
  return undefined;
});

function seesPreviousPass(file: Analysis, { loop, slot }: Carried, read: Node): boolean {
  const { writes, isComplete } = localHistory(file, slot, read);
  const isFromBefore = ({ site, parameter }: Write): boolean =>
    parameter !== undefined || !repetitionsAround(file, site).includes(loop);
  return !isComplete || writes.some(isFromBefore);
}

/** From any one of its steps. */
export function carriedBy(file: Analysis, step: Node): Carried | undefined {
  const [loop] = repetitionsAround(file, step);
  if (!loop) return undefined;
  const site = step.type === "UpdateExpression" ? step : siteOf(step);
  const target = site.type === "AssignmentExpression" ? site.left : site.type === "UpdateExpression" && site.argument;
  const slots = [target ? slotOf(file, target) : undefined, accumulatorOf(file, loop)];
  return slots
    .map((slot) => slot && carriedIn(file, loop, slot))
    .find((carried) => carried?.steps.some((each) => unwrap(each) === unwrap(step)));
}

/** For a call of `reduce`, or a read after a loop: the variable of which this is the final value. */
export function carriedOutOf(file: Analysis, node: Node): Carried | undefined {
  const reduction = repetitionAt(file, node);
  const accumulator = reduction && accumulatorOf(file, reduction);
  if (accumulator) return carriedIn(file, reduction, accumulator);

  const slot = node.type === "Identifier" ? slotOf(file, node) : undefined;
  if (!slot || slot.writes.length < 2) return undefined;
  const last = slot.writes[countUpTo(slot.writes, node.range[0], ({ time }) => time) - 1];
  const loop = last && repetitionsAround(file, last.site)[0];
  if (!loop || contains(loop.node, node) || bodyOf(loop.node) !== bodyOf(node)) return undefined;
  const carried = carriedIn(file, loop, slot);
  const writes = loop.callback ? localHistory(file, slot, node).writes : reachingWrites(file, node);
  return writes.every((write) => write === carried?.entry || contains(loop.node, write.site)) ? carried : undefined;
}
