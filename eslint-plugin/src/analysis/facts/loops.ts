import { isDefined, only } from "../collections";
import { Copier } from "../graph/copy";
import { fact } from "../graph/fact";
import { guardsSince } from "../graph/guards";
import { constant, isInside } from "../graph/make";
import { sidesOf, whereOutcomeIs } from "../graph/match";
import { COMPARISONS } from "../graph/operators";
import { plain } from "../graph/plain";
import type { Carried, Guard, Loop, Point, Value } from "../graph/values";
import { highestOf } from "./examples";
import { statedLength } from "./lengths";
import { asConstant, distance, fixed, type Linear, linearOf, minus, plus, substitute, termFor, times } from "./linear";
import { rangeOfLinear } from "./range";

/** A value that its loop moves by the same amount on each pass. */
interface Counter {
  readonly value: Carried;
  readonly step: number;
}

export function counterOf(given: Value): Counter | undefined {
  const value = plain(given);
  return value.kind === "carried" ? asCounter(value) : undefined;
}

const asCounter = fact<Carried, Counter | undefined>(undefined, (value) => {
  const step = distance(linearOf(value.next), termFor(value));
  return step ? { value, step } : undefined;
});

/** A sum as it stands on one pass of a loop, counting from 0. */
export function onPass(sum: Linear, loop: Loop, pass: number): Linear {
  return substitute(sum, (value) => {
    const counter = counterOf(value);
    return counter?.value.loop === loop ? plus(linearOf(counter.value.start), fixed(counter.step * pass)) : undefined;
  });
}

/** How far the counters of a loop move a sum from one pass to the next. */
export function strideOf(sum: Linear, loop: Loop): number {
  return distance(onPass(sum, loop, 1), onPass(sum, loop, 0)) ?? 0;
}

/** The loops around a point, innermost first. */
export function loopsAround({ loop }: Point): Loop[] {
  return loop ? [loop, ...loopsAround(loop.at)] : [];
}

/** What must hold for a pass to go on to another, nearest first. */
export function guardsToRepeat(loop: Loop): Guard[] {
  return loop.repeatsAt ? guardsSince(loop.repeatsAt, loop.at.guard).filter(({ kind }) => kind !== "call") : [];
}

/** Whether each pass that goes on to another gets to a point once. */
export function isOnEveryPass(loop: Loop, at: Point): boolean {
  const needed = guardsToRepeat(loop);
  const isNeeded = (guard: Guard): boolean => guard.kind === "call" || needed.includes(guard);
  return at.loop === loop && guardsSince(at, loop.at.guard).every(isNeeded);
}

/** A guard that holds on the first `ceil(room / step)` passes. */
interface Limit {
  readonly guard: Guard;
  readonly room: Linear;
  readonly step: number;
}

export const limitsOf = fact<Loop, Limit[]>([], (loop) =>
  guardsToRepeat(loop)
    .map((guard) => limitBy(loop, guard))
    .filter(isDefined),
);

function limitBy(loop: Loop, guard: Guard): Limit | undefined {
  const test = plain(guard.test);
  const [side] = test.kind === "operation" && COMPARISONS.has(test.operator) ? sidesOf(test) : [];
  const operator = whereOutcomeIs(guard.holds, side?.operator ?? "!==");
  const gap = minus(side ? linearOf(side.other) : fixed(0), linearOf(side?.operand ?? test));
  const closing = -strideOf(gap, loop);
  const isClosing = operator === "!==" || (operator !== "===" && operator.startsWith("<") === closing > 0);
  if (closing === 0 || !isClosing || !Number.isInteger(closing)) return undefined;

  const room = times(onPass(gap, loop, 0), Math.sign(closing));
  const step = Math.abs(closing);
  const varies = (value: Value): boolean => value.kind === "carried" && value.loop === loop && !value.isField;
  if (room.terms.some(({ value }) => varies(value))) return undefined;
  if (operator !== "!==") return { guard, step, room: plus(room, fixed(operator.endsWith("=") ? 1 : 0)) };
  const isMet = room.terms.length === 0 ? room.constant >= 0 && room.constant % step === 0 : step === 1;
  return isMet ? { guard, step, room } : undefined;
}

/** Code that comes before a limit is tested runs once more than the limit holds. */
function passesWithin(loop: Loop, { guard, step }: Limit, room: number, at: Point): number {
  const isTested = isInside({ at }, loop) && guardsSince(at, loop.at.guard).includes(guard);
  return Math.max(0, Math.ceil(room / step)) + Number(!isTested);
}

function fewestPasses(loop: Loop, at: Point, sizeOf: (room: Linear) => number): number {
  const most = loop.repeatsAt ? Infinity : 1;
  return Math.min(most, ...limitsOf(loop).map((limit) => passesWithin(loop, limit, sizeOf(limit.room), at)));
}

/** A proven bound on how often a loop gets to a point. */
export function mostPassesAt(loop: Loop, at: Point): number {
  return fewestPasses(loop, at, (room) => rangeOfLinear(room, loop.at).max);
}

export interface Passes {
  readonly kind: "known" | "bounded" | "open";
  /** For a bounded loop, the most that the file provides for. For an open one, Infinity. */
  readonly count: number;
  /** The count as a sum, where one limit sets it. */
  readonly total: Linear | undefined;
  /** Whether nothing but that limit, or a throw, ends the loop. */
  readonly isByLimit: boolean;
}

/** How often a loop gets to a point. */
export function passesAt(loop: Loop, at: Point): Passes {
  const count = fewestPasses(loop, at, (room) => statedRoom(loop, room));
  const own = only(limitsOf(loop).filter(({ guard }) => guard.kind !== "check"));
  const isByLimit = !!own && guardsToRepeat(loop).every((guard) => guard === own.guard || guard.kind === "check");
  const total = own && totalBy(loop, own, at);
  const isKnown = isByLimit && total !== undefined && asConstant(total) === count;
  return { kind: isKnown ? "known" : count < Infinity ? "bounded" : "open", count, total, isByLimit };
}

function totalBy(loop: Loop, limit: Limit, at: Point): Linear | undefined {
  const { room, step } = limit;
  if (room.terms.length === 0) return fixed(passesWithin(loop, limit, room.constant, at));
  if (room.terms.some(({ factor }) => factor % step !== 0)) return undefined;
  const constant = Math.ceil(room.constant / step) + passesWithin(loop, limit, 0, at);
  return { constant, terms: times(room, 1 / step).terms };
}

function statedRoom({ at }: Loop, { constant, terms }: Linear): number {
  const term = only(terms);
  if (!term || term.factor < 0) return terms.length === 0 ? constant : Infinity;
  const { value, factor } = term;
  const list = value.kind === "input" && value.name === "length" ? value.object : undefined;
  return constant + factor * ((list ? statedLength(list, at) : highestOf(value, at)) ?? Infinity);
}

/**
 * Writes a loop out. Each copier gives the values inside the loop as one pass has them.
 * `total` is the sum that sets the count. What is made from it outside the loop then becomes a constant.
 */
export function unroll(loop: Loop, count: number, total?: Linear): Copier[] {
  const passes: Copier[] = [];
  const replace = (pass: number, value: Value, copier: Copier): Value | undefined => {
    if (value === loop.pass) return constant(value.node, loop.at, pass);
    if (value.kind === "carried" && value.loop === loop)
      return passes[pass - 1]?.value(value.next) ?? copier.value(value.start);
    const setting = total && value.kind !== "constant" ? settingOf(linearOf(value), total, count) : undefined;
    if (setting !== undefined) return constant(value.node, loop.at, setting);
    return isInside(value, loop) && value.kind !== "constant" ? undefined : value;
  };
  for (let pass = 0; pass < count; pass++) {
    const rules = { from: loop.pass.at, to: loop.at, time: [loop.pass.id, pass], isLocal: true, see: plain };
    passes.push(new Copier({ ...rules, replace: replace.bind(undefined, pass) }));
  }
  return passes;
}

/** What a sum is where another is known to be `count`, if that settles it. */
function settingOf(sum: Linear, total: Linear, count: number): number | undefined {
  const [first] = total.terms;
  const factor = first && (sum.terms.find(({ key }) => key === first.key)?.factor ?? 0) / first.factor;
  const rest = factor ? distance(sum, times(total, factor)) : undefined;
  return factor && rest !== undefined ? rest + factor * count : undefined;
}
