import { type Analysis, perFile, query } from "../../file";
import { type Bounds, constantIn, isWithin } from "../../integers/integer";
import { slotOf } from "../../program/fields";
import { type Call, contains, isFunction, type Node, unwrap } from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import { numberOf } from "./constants";
import { estimateOf } from "./evaluation/estimate";
import { asNumber, evaluate, keyOf } from "./evaluation/expressions";
import { type Run, type Scenario, startRun, type Value } from "./evaluation/run";
import { giving, type Input, type Provided, scenariosFor } from "./evaluation/scenarios";
import { type Sliced, sliceFor } from "./evaluation/slices";
import { execute } from "./evaluation/statements";
import { integerOf } from "./integer-of";

export type { Input } from "./evaluation/scenarios";

/** A value that an expression really takes, found by running its function through the steps and guards that lead to it. */
export interface Example {
  value: number;
  inputs: readonly Input[];
}

/** Only this many sets of arguments are taken from each end of those that one call is seen with. */
const MAX_ARGUMENT_LISTS = 4;

const FUEL_OF_A_RUN = 6000;

/** The steps that all the runs in a file may still take, which keeps their time in proportion to its size. */
const budgetOf = perFile((file) => ({ steps: 200_000 + nodeIndex(file).operations.length }));

function perform(file: Analysis, slice: Sliced, scenario: Scenario): Run {
  const budget = budgetOf(file);
  const fuel = Math.min(FUEL_OF_A_RUN, budget.steps);
  const run = startRun(file, slice, scenario, fuel);
  const { host, watched } = slice;
  const body = isFunction(host) ? host.body : host;
  if (body.type !== "Program" && body.type !== "BlockStatement") evaluate(run, body);
  else if (watched.every((node) => contains(body, node))) execute(run, body);
  else for (const parameter of watched) if (slotOf(file, parameter)) evaluate(run, parameter);
  budget.steps -= run.steps;
  return run;
}

function examplesFrom(file: Analysis, slice: Sliced, scenarios: Provided[]): Example[] {
  const examples = new Map<number, Example>();
  for (const scenario of scenarios) {
    for (const [value] of perform(file, slice, scenario).hits) {
      const isNew = typeof value === "number" && Number.isFinite(value) && !examples.has(value);
      if (isNew) examples.set(value, { value, inputs: scenario.inputs });
    }
  }
  return [...examples.values()].sort((a, b) => a.value - b.value);
}

const computedExamples = query([], (file, node: Node): Example[] => {
  if (!estimateOf(file, node)) return [];
  const slice = sliceFor(file, [node]);
  return examplesFrom(file, slice, scenariosFor(file, slice));
});

/**
 * In ascending order, on the inputs that the file provides for: a constant, a caller's argument, a guard's limit, a mask,
 * a literal type or a loop's pass. A byte may be 255, but only `x & 0xff` says that it is expected to be.
 */
export function examplesOf(file: Analysis, wrapped: Node): Example[] {
  const node = unwrap(wrapped);
  const value = numberOf(file, node);
  return value === undefined ? computedExamples(file, node) : [{ value, inputs: [] }];
}

export function highestOf(file: Analysis, node: Node): number | undefined {
  return constantIn(integerOf(file, node)) ?? examplesOf(file, node).at(-1)?.value;
}

/** The examples that lie outside some bounds. Much cheaper than `examplesOf` where there are none. */
export function examplesOutside(file: Analysis, node: Node, bounds: Bounds): Example[] {
  const estimate = estimateOf(file, node);
  if (!estimate || isWithin(estimate, bounds)) return [];
  return examplesOf(file, node).filter(({ value }) => value < bounds.min || value > bounds.max);
}

/** What an expression gives where one of its inputs has a value that the file does not state, but does not rule out. */
export function examplesWith(file: Analysis, node: Node, input: Node, value: number): Example[] {
  return examplesFrom(file, sliceFor(file, [node]), [giving(file, { node: input, value, source: "trial" })]);
}

export const argumentsSeenAt = query([], (file, call: Call): Value[][] => {
  const [first, ...rest] = call.arguments;
  if (!first) return [];
  const slice = sliceFor(file, [first, ...rest]);
  const seen = scenariosFor(file, slice)
    .flatMap((scenario) => perform(file, slice, scenario).hits)
    .filter((values) => values.length === call.arguments.length);
  const size = (values: Value[]): number => values.reduce<number>((sum, value) => sum + (asNumber(value) ?? 0), 0);
  const sorted = [...new Map(seen.map((values) => [values.join(), values])).values()].sort((a, b) => size(a) - size(b));
  return sorted.filter((_, index) => index < MAX_ARGUMENT_LISTS || index >= sorted.length - MAX_ARGUMENT_LISTS);
});

/** False if the guards keep a node from being evaluated where some expressions have the given values. */
export function mayReach(file: Analysis, at: Node, given: ReadonlyMap<Node, number>): boolean {
  const keyed = new Map([...given].map(([node, value]) => [keyOf(file, unwrap(node)), value]));
  const { hits, fuel } = perform(file, sliceFor(file, [at]), { given: keyed });
  return hits.length > 0 || fuel <= 0;
}

/** What one expression gives where some nodes in it have the given values. A boolean comes out as 0 or 1. */
export function valueGiven(file: Analysis, node: Node, given: ReadonlyMap<Node, number>): number | undefined {
  const values = new Map<Node | string, number>();
  for (const [part, value] of given) values.set(unwrap(part), value).set(keyOf(file, unwrap(part)), value);
  return asNumber(
    evaluate(startRun(file, { watched: [], tracked: new Set(), writes: [] }, { given: values }, FUEL_OF_A_RUN), node),
  );
}
