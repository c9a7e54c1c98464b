import { isDefined, only } from "../../../collections";
import type { Analysis } from "../../../file";
import { ANY, gcd, includes, modulo } from "../../../integers/integer";
import { globalNameOf } from "../../../program/externals";
import { mayBeWrittenElsewhere, slotOf } from "../../../program/fields";
import { callersOf } from "../../../program/functions";
import type { Slot } from "../../../program/slots";
import { literalsAllowedFor } from "../../../program/types/annotations";
import { type Call, type FunctionNode, isFunction, type Node } from "../../../syntax/ast";
import { parameterPattern, parametersOf } from "../../../syntax/declarations";
import { comparisonOf, operationOf } from "../../../syntax/operations";
import { constantOf, numberOf } from "../constants";
import { argumentsSeenAt, examplesOf } from "../examples";
import { type Guard, guardsAt } from "../guards";
import { integerOf } from "../integer-of";
import { linearOf } from "../linear";
import { narrowedBy } from "../narrowing";
import { estimateOf } from "./estimate";
import { keyOf } from "./expressions";
import type { Scenario, Value } from "./run";
import type { Sliced } from "./slices";

/** One value that a run was given. */
export interface Input {
  /** The parameter, or the expression, that has the value. */
  node: Node;
  value: number;
  /** How the file provides for it. */
  source: "caller" | "type" | "guard" | "mask" | "written" | "trial";
  /** For a caller's value. */
  call?: Call;
}

export interface Provided extends Scenario {
  inputs: Input[];
}

const MAX_SCENARIOS = 32;
const MAX_INPUTS = 12;
/** Calls whose arguments must themselves be found by a run. */
const MAX_COMPUTED_CALLS = 8;

/** Each varies one thing, since two unknown values may depend on each other in ways that the file does not show. */
export function scenariosFor(file: Analysis, slice: Sliced): Provided[] {
  const inputs = slice.parts.flatMap((part) => inputsAt(file, slice, part));
  const distinct = new Map(inputs.map((input) => [`${keyOf(file, input.node)}=${input.value}`, input]));
  const scenarios: Provided[] = [
    { inputs: [] },
    ...branchScenarios(file, slice),
    ...[...distinct.values()].slice(0, MAX_INPUTS).map((input) => giving(file, input)),
    ...callerScenarios(file, slice),
  ];
  return scenarios.slice(0, MAX_SCENARIOS);
}

export function giving(file: Analysis, input: Input): Provided {
  return { inputs: [input], given: new Map([[keyOf(file, input.node), input.value]]) };
}

/** A negative constant among several is a marker for "none", which a count never is when it is used. */
function branchScenarios(file: Analysis, { tracked, parts }: Sliced): Provided[] {
  const written = [...tracked].flatMap(({ writes }) => (writes.length > 1 ? writes.map(({ value }) => value) : []));
  const branches = parts.flatMap((part) =>
    part.type === "ConditionalExpression" ? [part.consequent, part.alternate] : [],
  );
  const vias = [...written, ...branches].filter(isDefined).filter((value) => (numberOf(file, value) ?? -1) > 0);
  return vias.map((via) => ({ inputs: [], via }));
}

function inputsAt(file: Analysis, slice: Sliced, node: Node): Input[] {
  const inputs = (source: Input["source"], values: readonly (number | undefined)[]): Input[] =>
    values.filter(isDefined).map((value) => ({ node, value, source }));
  const slot = slotOf(file, node);
  if (!slot) return inputs("mask", [clampOf(file, node)]);
  return [
    ...inputs("type", (slot.declaration && literalsAllowedFor(file, slot.declaration)) ?? []),
    ...inputs("guard", guardedLimits(file, node, slot, slice.watched[0] ?? node)),
    ...inputs("written", slice.tracked.has(slot) ? [] : writtenElsewhere(file, slot)),
  ];
}

/** The highest value of `x & 63`, `x % 40` or `Math.min(x, 32)`, for an `x` that the run does not know. */
function clampOf(file: Analysis, node: Node): number | undefined {
  if (node.type === "CallExpression") {
    const limits = globalNameOf(file, node.callee) === "Math.min" ? node.arguments : [];
    return limits.map((limit) => numberOf(file, limit)).find((limit) => limit === integerOf(file, node).max);
  }
  const operation = operationOf(node);
  if (operation?.operator !== "&" && operation?.operator !== "%") return undefined;
  const amount = numberOf(file, operation.right);
  if (amount === undefined || amount <= 0) return undefined;
  const period = operation.operator === "&" ? amount + 1 : amount;
  const { max } = integerOf(file, node);
  if (max >= period || integerOf(file, operation.left).max < period) return undefined;
  // Inputs are whole numbers, so `8 * n % 32` stops at 24.
  const { constant, unknowns } = linearOf(file, operation.left);
  const stride = unknowns.reduce((divisor, { factor }) => gcd(divisor, factor), period);
  return max - modulo(max - constant, stride);
}

/** The ends of the range that tests against constants leave of a variable. */
function guardedLimits(file: Analysis, read: Node, slot: Slot, watched: Node): number[] {
  const isStated = ({ test, subject }: Guard): boolean =>
    test.type === "SwitchCase" || numberOf(file, comparisonOf(subject)?.other) !== undefined;
  const guards = [...guardsAt(file, read, slot), ...guardsAt(file, watched, slot)].filter(isStated);
  if (guards.length === 0) return [];
  const stated = narrowedBy(file, guards, ANY);
  const possible = narrowedBy(file, guards, integerOf(file, read));
  const isNear = (limit: number, bound: number): boolean => Math.abs(limit - bound) <= Math.max(1, possible.stride);
  const limits = [isNear(stated.min, possible.min) && possible.min, isNear(stated.max, possible.max) && possible.max];
  return limits.filter((limit) => limit !== false).filter((limit) => includes(possible, limit));
}

/** The ends of what a field, or a variable of an outer function, is given by its one write. */
function writtenElsewhere(file: Analysis, slot: Slot): number[] {
  const value = only(slot.writes)?.value;
  if (!value || isFunction(value) || constantOf(file, value)) return [];
  if (slot.kind === "field" && mayBeWrittenElsewhere(file, slot)) return [];
  return examplesOf(file, value)
    .slice(-1)
    .map((example) => example.value);
}

function callerScenarios(file: Analysis, { host, parts }: Sliced): Provided[] {
  if (!isFunction(host)) return [];
  const slots = parametersOf(host).map((parameter) => slotOf(file, parameterPattern(parameter)));
  const read = new Set(parts.filter(({ type }) => type === "Identifier").map((part) => slotOf(file, part)));
  const needed = slots.flatMap((slot, index) => (slot && read.has(slot) ? [index] : []));
  if (needed.length === 0) return [];

  const scenarios = new Map<string, Provided>();
  for (const { call, values } of argumentLists(file, host, needed)) {
    const inputs = needed.flatMap((index): Input[] => {
      const [node, value] = [slots[index]?.declaration, values[index]];
      return node && typeof value === "number" ? [{ node, value, source: "caller", call }] : [];
    });
    const parameters = new Map(slots.flatMap((slot, index) => (slot ? [[slot, values[index]] as const] : [])));
    if (inputs.length > 0 && !scenarios.has(values.join())) scenarios.set(values.join(), { inputs, parameters });
  }
  const size = ({ inputs }: Provided): number => Math.max(...inputs.map(({ value }) => value));
  const sorted = [...scenarios.values()].sort((a, b) => size(b) - size(a));
  // The least comes first, so that it is kept where there are too many.
  return [...sorted.slice(-1), ...sorted.slice(0, -1)];
}

interface ArgumentList {
  call?: Call;
  values: Value[];
}

function argumentLists(file: Analysis, fn: FunctionNode, needed: number[]): ArgumentList[] {
  const defaults = parametersOf(fn).map((declared): Value => {
    const parameter = declared.type === "TSParameterProperty" ? declared.parameter : declared;
    return parameter.type === "AssignmentPattern" ? plainValue(file, parameter.right) : null;
  });
  const { calls, isOpen } = callersOf(file, fn);
  const lists: ArgumentList[] = isOpen ? [{ values: defaults.map((value) => value ?? undefined) }] : [];
  let computed = 0;
  for (const call of calls) {
    const args = call.arguments;
    if (args.some(({ type }) => type === "SpreadElement")) continue;
    const constants = defaults.map((fallback, index) => (args[index] ? plainValue(file, args[index]) : fallback));
    const unknown = needed.filter((index) => args[index] && constants[index] === undefined);
    const mayBeFound = unknown.some((index) => estimateOf(file, args[index] ?? call));
    const seen = mayBeFound && computed++ < MAX_COMPUTED_CALLS ? argumentsSeenAt(file, call) : [];
    lists.push(
      { call, values: constants },
      ...seen.map((values) => ({ call, values: [...values, ...defaults.slice(args.length)] })),
    );
  }
  return lists;
}

function plainValue(file: Analysis, node: Node): Value {
  const constant = constantOf(file, node);
  return !constant || typeof constant.value === "bigint" ? undefined : (constant.value ?? null);
}
