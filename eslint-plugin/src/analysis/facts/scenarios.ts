import { isDefined, only, wordSet } from "../collections";
import { valueOf } from "../graph/bodies";
import { slotBehind, suppliesOf } from "../graph/definitions";
import { guardsSince } from "../graph/guards";
import { itemsOf } from "../graph/lists";
import { partsOf, sidesOf, sliceOf, stepOf, whereOutcomeIs } from "../graph/match";
import type { Concrete } from "../graph/operators";
import { constantOf, numberOf, ownConstantOf, plain } from "../graph/plain";
import { ownResultOf } from "../graph/summaries";
import type { Body, Call, Guard, Input, Loop, Point, Value } from "../graph/values";
import { ANY, gcd, includes, modulo } from "../integers/integer";
import { callersOf } from "../program/functions";
import { literalsAllowedFor } from "../program/types/annotations";
import type { Inputs } from "./evaluate";
import { argumentsSeenAt, examplesAt } from "./examples";
import { spelledLengthOf } from "./lengths";
import { linearOf } from "./linear";
import { limitsOf, loopsAround } from "./loops";
import { type Claim, narrowedAt } from "./narrowing";
import { rangeAt, rangeOf } from "./range";

/** One number that a run is given, and how the file provides for it. */
export interface Setting {
  readonly subject: Value;
  readonly value: number;
  readonly source: "caller" | "type" | "guard" | "mask" | "written" | "trial";
  /** For a caller's value. */
  readonly call?: Call;
}

export interface Scenario {
  readonly given: Inputs;
  readonly settings: readonly Setting[];
}

const MAX_SCENARIOS = 32;
const MAX_SETTINGS = 12;
const MAX_BRANCHES = 8;
const MAX_VALUES_SEARCHED = 64;
const CLAMPS = wordSet("& % min");

/** Calls whose arguments must themselves be found by a run. */
const MAX_COMPUTED_CALLS = 8;

/** Each varies one thing, since two unknown values may depend on each other in ways that the file does not show. */
export function scenariosFor(watched: readonly Value[], at: Point): Scenario[] {
  const roots = [...watched, ...loopsAround(at).flatMap(valuesLimiting)];
  const parts = sliceOf(roots, inputsOf);
  const settings = parts.flatMap((part) => settingsFor(part, at)).slice(0, MAX_SETTINGS);
  const parameters = parts.filter((part): part is Input => part.kind === "input" && part.parameter !== undefined);
  const bodies = new Set(parameters.map((parameter) => parameter.at.body));
  const scenarios: Scenario[] = [
    { given: [], settings: [] },
    ...roots.flatMap((value) => branchScenarios(value, [], { room: MAX_VALUES_SEARCHED })).slice(0, MAX_BRANCHES),
    ...settings.map((setting) => ({ given: [[setting.subject, setting.value] as const], settings: [setting] })),
    ...[...bodies].flatMap((body) => callerScenarios(body, parameters)),
  ];
  return scenarios.slice(0, MAX_SCENARIOS);
}

function valuesLimiting(loop: Loop): Value[] {
  return limitsOf(loop).flatMap(({ room }) => room.terms.map(({ value }) => value));
}

/** What a number is worked out from. The data that a load or a reader gives is not. */
export function inputsOf(value: Value): readonly Value[] {
  if (ownConstantOf(value)) return [];
  switch (value.kind) {
    case "load":
      return itemsOf(value.access.memory) ? [value.access.position] : [];
    case "call": {
      const result = ownResultOf(value);
      const isOwn = (part: Value): boolean => part.copied !== undefined;
      const parts = result ? sliceOf([result], (part) => (isOwn(part) ? partsOf(part) : [])) : [];
      const readsData = parts.some((part) => part.kind === "load" || (part.kind === "call" && isOwn(part)));
      return result && !readsData ? [result] : [];
    }
    case "final":
      return [value.value, ...valuesLimiting(value.loop)];
    case "input": {
      const length = value.name === "length" && value.object ? spelledLengthOf(value.object) : undefined;
      return length?.terms.map((term) => term.value) ?? [];
    }
    case "list":
      return [];
    default:
      return partsOf(value);
  }
}

type Outcome = Pick<Guard, "test" | "holds">;

/** The ways to each constant that a branch picks. A negative one is a marker for "none", which is never used as a number. */
function branchScenarios(given: Value, outcomes: readonly Outcome[], budget: { room: number }): Scenario[] {
  const value = plain(given);
  if (budget.room-- <= 0 || ownConstantOf(value)) return [];
  if (value.kind !== "choice") {
    const parts = value.kind === "carried" ? [value.start] : inputsOf(value);
    return parts.flatMap((part) => branchScenarios(part, outcomes, budget));
  }
  return [true, false].flatMap((holds) => {
    const [arm, end] = holds ? [value.yes, value.yesAt] : [value.no, value.noAt];
    const guards = guardsSince(end, value.at.guard).filter(({ kind }) => kind !== "call");
    const way = [...outcomes, { test: value.test, holds }, ...guards];
    return (numberOf(arm) ?? 0) > 0 ? { given: way.flatMap(assumed), settings: [] } : branchScenarios(arm, way, budget);
  });
}

function assumed({ test: given, holds }: Outcome): Inputs {
  const test = plain(given);
  const equal = (test.kind === "operation" ? sidesOf(test) : []).find(
    ({ operator, other }) => whereOutcomeIs(holds, operator) === "===" && ownConstantOf(other),
  );
  if (equal) return [[equal.operand, ownConstantOf(equal.other)?.value ?? null]];
  const range = rangeOf(test);
  return includes(range, Number(holds)) || holds ? [[test, holds]] : [];
}

function settingsFor(subject: Value, at: Point): Setting[] {
  if (ownConstantOf(subject)) return [];
  const from = (source: Setting["source"], values: readonly (number | undefined)[]): Setting[] =>
    [...new Set(values)]
      .filter(isDefined)
      .filter((value) => includes(rangeAt(subject, at), value))
      .map((value) => ({ subject, value, source }));
  const input = subject.kind === "input" ? subject : undefined;
  const declaration = input && slotBehind(input)?.declaration;
  return [
    ...from("mask", [clampOf(subject)]),
    ...from("type", (declaration && literalsAllowedFor(at.body.file, declaration)) ?? []),
    ...from("guard", guardedLimits(subject, at)),
    ...from("written", input && !input.parameter ? [writtenElsewhere(input)] : []),
  ];
}

/** The highest value of `x & 63`, `x % 40` or `Math.min(x, 32)`, for an `x` that the run does not know. */
function clampOf(value: Value): number | undefined {
  if (value.kind !== "operation" || !CLAMPS.has(value.operator)) return undefined;
  const side = sidesOf(value).find(({ isLeft, other }) => isLeft && numberOf(other) !== undefined);
  const amount = numberOf(side?.other) ?? 0;
  if (!side || amount <= 0) return undefined;
  const { max } = rangeOf(value);
  if (value.operator === "min") return amount === max ? max : undefined;
  const period = value.operator === "&" ? amount + 1 : amount;
  if (max >= period || rangeAt(side.operand, value.at).max < period) return undefined;
  // Inputs are whole numbers, so `8 * n % 32` stops at 24.
  const { constant, terms } = linearOf(side.operand);
  const stride = terms.reduce((divisor, { factor }) => gcd(divisor, factor), period);
  return max - modulo(max - constant, stride);
}

/** The ends of the range that tests against constants leave of a value. */
function guardedLimits(value: Value, at: Point): number[] {
  const isStated = ({ limit, step }: Claim): boolean => !step && numberOf(limit) !== undefined;
  const stated = narrowedAt(value, ANY, at, isStated);
  // A counter that moves by a fraction steps over its limit.
  if (stated === ANY || (value.kind === "carried" && !Number.isInteger(stepOf(value.next)?.amount ?? 0))) return [];
  const possible = rangeAt(value, at);
  const isNear = (limit: number, bound: number): boolean => Math.abs(limit - bound) <= Math.max(1, possible.stride);
  return (["min", "max"] as const).filter((end) => isNear(stated[end], possible[end])).map((end) => possible[end]);
}

/** The most that a field, or a variable of an outer function, is given by its one write. */
function writtenElsewhere(input: Input): number | undefined {
  const given = slotBehind(input)?.writes.length === 1 ? suppliesOf(input) : undefined;
  const supply = given?.isOpen === false ? only(given.supplies) : undefined;
  return supply && !constantOf(supply.value) ? examplesAt(supply.value, supply.at).at(-1)?.value : undefined;
}

function callerScenarios(body: Body, parameters: readonly Input[]): Scenario[] {
  const needed = parameters.filter((parameter) => parameter.at.body === body);
  const scenarios = new Map<string, Scenario>();
  for (const { call, values } of argumentLists(body, needed)) {
    const settings = needed.flatMap((subject): Setting[] => {
      const value = values[body.parameters.indexOf(subject)];
      return typeof value === "number" ? [{ subject, value, source: "caller", call }] : [];
    });
    const given = body.parameters.flatMap((parameter, index) => {
      const value = values[index];
      return value === undefined ? [] : [[parameter, value] as const];
    });
    if (settings.length > 0 && !scenarios.has(values.join())) scenarios.set(values.join(), { given, settings });
  }
  const size = ({ settings }: Scenario): number => Math.max(...settings.map(({ value }) => value));
  const sorted = [...scenarios.values()].sort((a, b) => size(b) - size(a));
  // The least comes first, so that it is kept where there are too many.
  return [...sorted.slice(-1), ...sorted.slice(0, -1)];
}

interface ArgumentList {
  call?: Call;
  values: (Concrete | undefined)[];
}

function concreteOf(value: Value): Concrete | undefined {
  const known = constantOf(value);
  return known && (known.value ?? null);
}

function argumentLists({ file, defaults }: Body, needed: readonly Input[]): ArgumentList[] {
  const fn = needed[0]?.parameter?.fn;
  if (!fn) return [];
  const fallbacks = defaults.map((fallback) => (fallback ? concreteOf(fallback) : null));
  const { calls, isOpen } = callersOf(file, fn);
  const lists: ArgumentList[] = isOpen ? [{ values: fallbacks.map((value) => value ?? undefined) }] : [];
  let computed = 0;
  for (const call of calls.map((node) => valueOf(file, node))) {
    if (call.kind !== "call" || call.spreadAt < Infinity) continue;
    const { args } = call;
    const values = fallbacks.map((fallback, index) => (args[index] ? concreteOf(args[index]) : fallback));
    const isWanting = needed.some(({ parameter }) => values[parameter?.index ?? 0] === undefined);
    const seen = isWanting && computed++ < MAX_COMPUTED_CALLS ? argumentsSeenAt(call) : [];
    lists.push({ call, values }, ...seen.map((each) => ({ call, values: [...each, ...fallbacks.slice(args.length)] })));
  }
  return lists;
}
