import { wordSet } from "../collections";
import { cached } from "../file";
import { keyOf } from "../graph/equality";
import { fact, perBody } from "../graph/fact";
import { guardsSince } from "../graph/guards";
import { partsOf, sliceOf } from "../graph/match";
import { COMPARISONS, type Concrete } from "../graph/operators";
import { numberOf, ownConstantOf, plain } from "../graph/plain";
import type { Body, Call, Guard, Loop, Point, Value } from "../graph/values";
import { type Bounds, constantIn, includes, isWithin } from "../integers/integer";
import { LENGTHS } from "../knowledge/list-methods";
import { firstPass, type Given, giving, MAX_PASSES, nextPass, type Pass, Run } from "./evaluate";
import { statedLength } from "./lengths";
import { guardsToRepeat, loopsAround } from "./loops";
import { opened } from "./narrowing";
import { rangeAt } from "./range";
import { inputsOf, type Scenario, scenariosFor, type Setting } from "./scenarios";

/** A number that a value really takes, found by running the steps and guards that lead to it. */
export interface Example {
  readonly value: number;
  readonly settings: readonly Setting[];
}

/** Milliseconds since 1970 have needed more than 32 bits since February of that year. */
const SOME_TIME = 1.7e12;
const FUEL_OF_A_RUN = 12_000;
const SUMS = wordSet("+ - *");

export function isClock(given: Value): boolean {
  const value = plain(given);
  return value.kind === "call" && (value.name === "getTime" || value.global === "Date.now");
}

/** The steps that all the runs in a body may still take, which keeps their time in proportion to its size. */
const budgetOf = perBody(({ operations }) => ({ steps: 100_000 + 100 * operations.length }));

type Sighting = (Concrete | undefined)[];
type MayPass = (guard: Guard, pass: Pass) => boolean;

/** What some values are, each time that a run gets to a point. */
function sightings(watched: readonly Value[], at: Point, scenario: Scenario): Sighting[] {
  const set = giving(scenario.given);
  const given: Given = (value, pass) => {
    const own = set(value, pass);
    if (own !== undefined) return own;
    const list = value.kind === "input" && value.name === "length" ? value.object : undefined;
    return list ? statedLength(list, at) : isClock(value) ? SOME_TIME : undefined;
  };
  const budget = budgetOf(at.body);
  const fuel = Math.min(FUEL_OF_A_RUN, budget.steps);
  const run = new Run(given, fuel);
  const carriers = new Set(sliceOf(watched).flatMap((part) => (part.kind === "carried" ? part.loop : [])));
  const seen: Sighting[] = [];
  const mayPass: MayPass = (guard, pass) =>
    run.passes(guard, pass) ?? !(mayBoundKnownValue(run, guard, pass) && isTiedTo(watched, guard.test));

  const visit = ([loop, ...inner]: Loop[], pass: Pass): void => {
    const guards = opened(guardsSince(loop?.at ?? at, pass.loop?.at.guard));
    if (!guards.every((guard) => mayPass(guard, pass))) return;
    if (!loop) {
      const values = watched.map((value) => run.value(value, pass));
      if (run.fuel > 0) seen.push(values);
    } else if ([loop, ...inner].some((each) => carriers.has(each))) {
      repeat(run, loop, pass, seen, mayPass, visit.bind(undefined, inner));
    } else {
      visit(inner, firstPass(loop, pass));
    }
  };
  visit(loopsAround(at).reverse(), run.start);
  budget.steps -= fuel - run.fuel;
  return seen;
}

/**
 * Where unknown input decides whether a loop goes on, later passes count only if a known test ends it: that is how the
 * file says how many it provides for.
 */
function repeat(
  run: Run,
  loop: Loop,
  outer: Pass,
  seen: Sighting[],
  mayPass: MayPass,
  visit: (pass: Pass) => void,
): void {
  const guards = guardsToRepeat(loop).reverse();
  let afterFirst = Infinity;
  let isGuessing = false;
  for (let pass = firstPass(loop, outer); pass.index < MAX_PASSES && run.fuel > 0; pass = nextPass(pass)) {
    const before = seen.length;
    visit(pass);
    afterFirst = Math.min(afterFirst, seen.length);
    const outcomes = guards.map((guard) => run.passes(guard, pass));
    const stop = outcomes.indexOf(false);
    // What a pass works out on its way to a certain error is never used.
    if (guards[stop]?.kind === "check" && !outcomes.slice(0, stop).includes(undefined)) seen.length = before;
    if (stop >= 0 || !loop.repeatsAt) return;
    const goesOn = outcomes.includes(true) && guards.every((guard) => mayPass(guard, pass));
    isGuessing ||= !goesOn || outcomes.includes(undefined);
    if (!goesOn) break;
  }
  if (isGuessing) seen.length = Math.min(seen.length, afterFirst);
}

/** Whether a test shares an input with some values. The counters of one loop move together, as do a call's arguments. */
function isTiedTo(watched: readonly Value[], test: Value): boolean {
  const tieOf = (part: Value): Loop | Body | number =>
    part.kind === "carried" ? part.loop : part.kind === "input" && part.parameter ? part.at.body : keyOf(part);
  const ties = new Set(sliceOf(watched, inputsOf).map(tieOf));
  return sliceOf([test], inputsOf).some((part) => !ownConstantOf(part) && ties.has(tieOf(part)));
}

/**
 * A test that mixes a known value with an unknown one may be just what keeps the known one in bounds, as in
 * `at + n <= 8` or `n <= this.bitsLeft`. Only a check that there is enough input is taken to pass.
 */
function mayBoundKnownValue(run: Run, { test: given, kind }: Guard, pass: Pass): boolean {
  const test = plain(given);
  const isOpened = (part: Value): boolean => part === test || (part.kind === "operation" && SUMS.has(part.operator));
  const parts = sliceOf([test], (part) => (isOpened(part) ? partsOf(part) : []));
  if (!parts.some((part) => !ownConstantOf(part) && run.value(part, pass) !== undefined)) return false;
  if (test.kind !== "operation") return test.kind === "call" && kind === "branch";
  if (!COMPARISONS.has(test.operator)) return false;
  if (ownConstantOf(test.left) ?? ownConstantOf(test.right)) return true;
  return kind === "branch" && !parts.some((part) => part.kind === "input" && LENGTHS.has(part.name));
}

function examplesFrom(value: Value, at: Point, scenarios: readonly Scenario[]): Example[] {
  const examples = new Map<number, Example>();
  for (const scenario of scenarios) {
    for (const [seen] of sightings([value], at, scenario)) {
      const isNew = typeof seen === "number" && Number.isFinite(seen) && !examples.has(seen);
      if (isNew) examples.set(seen, { value: seen, settings: scenario.settings });
    }
  }
  return [...examples.values()].sort((a, b) => a.value - b.value);
}

interface Question {
  value: Value;
  at: Point;
}

const questionsAt = cached<Point, Map<Value, Question>>(() => new Map());

const examplesFor = fact<Question, Example[]>([], ({ value, at }) =>
  examplesFrom(value, at, scenariosFor([value], at)),
);

/**
 * In ascending order, on the inputs that the file provides for: a constant, a caller's argument, a guard's limit, a mask,
 * a literal type or a loop's pass. A byte may be 255, but only `x & 0xff` says that it is expected to be.
 */
export function examplesAt(value: Value, at: Point): Example[] {
  const constant = numberOf(value);
  if (constant !== undefined) return [{ value: constant, settings: [] }];
  const questions = questionsAt(at.body.file, at);
  const question = questions.get(value) ?? { value, at };
  questions.set(value, question);
  return examplesFor(question);
}

export function highestOf(value: Value, at: Point): number | undefined {
  return constantIn(rangeAt(value, at)) ?? examplesAt(value, at).at(-1)?.value;
}

/** The examples that lie outside some bounds. Nothing is run where the value is proven to stay inside. */
export function examplesOutside(value: Value, at: Point, bounds: Bounds): Example[] {
  if (isWithin(rangeAt(value, at), bounds)) return [];
  return examplesAt(value, at).filter((example) => example.value < bounds.min || example.value > bounds.max);
}

/** What a value comes to where one of its inputs is a number that the file does not state, but does not rule out. */
export function examplesWith(value: Value, at: Point, subject: Value, number: number): Example[] {
  if (!includes(rangeAt(subject, at), number)) return [];
  const settings = [{ subject, value: number, source: "trial" } as const];
  return examplesFrom(value, at, [{ given: [[subject, number]], settings }]);
}

/** Only this many sets of arguments are taken from each end of those that one call is seen with. */
const MAX_ARGUMENT_LISTS = 4;

export const argumentsSeenAt = fact<Call, Sighting[]>([], ({ args, at }) => {
  const seen = scenariosFor(args, at).flatMap((scenario) => sightings(args, at, scenario));
  const size = (values: Sighting): number => values.reduce<number>((sum, value) => sum + (Number(value) || 0), 0);
  const sorted = [...new Map(seen.map((values) => [values.join(), values])).values()].sort((a, b) => size(a) - size(b));
  return sorted.filter((_, index) => index < MAX_ARGUMENT_LISTS || index >= sorted.length - MAX_ARGUMENT_LISTS);
});
