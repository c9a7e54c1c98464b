import type { TSESTree } from "@typescript-eslint/utils";
import { only } from "../../collections";
import type { Analysis } from "../../file";
import { consumerOf, type Node } from "../../syntax/ast";
import { exitOf } from "../../syntax/control-flow";
import { comparisonOf } from "../../syntax/operations";
import { numberOf } from "./constants";
import { type Guard, guardsAt } from "./guards";
import { ANY, atLeast, atMost, boundsOnly, mapRange, type Range, stated, union } from "./intervals";
import { linearOf } from "./linear";
import { counterOf } from "./loops";
import { rangeOf } from "./range";
import type { Slot } from "../../program/slots";

/** Narrows a range by the tests of a slot that hold at a node. */
export function guardedRange(file: Analysis, at: Node, slot: Slot, unguarded = ANY): Range {
  const guards = guardsAt(file, at, slot);
  if (guards.length === 0) return unguarded;
  const narrow = (range: Range, guard: Guard): Range => narrowed(file, range, guard);
  // Twice, because `x !== 32` only trims a bound that a later test may be the one to set.
  const range = guards.reduce(narrow, guards.reduce(narrow, unguarded));
  // After `at + n <= 8`, what `n` can reach depends on `at`.
  const isEntangled = guards.some(
    ({ test, subject }) =>
      consumerOf(consumerOf(subject)) === test &&
      test.type === "BinaryExpression" &&
      [test.left, test.right].some((side) => numberOf(file, side) !== undefined),
  );
  if (isEntangled && range.min <= range.max) return boundsOnly(range);
  return range.min > range.max ? boundsOnly(unguarded) : onStride(file, at, range);
}

function narrowed(file: Analysis, range: Range, { test, subject, outcome }: Guard): Range {
  if (test.type === "SwitchCase") return rangeInCase(file, test) ?? boundsOnly(range);
  if (test === subject) return outcome ? without(range, 0) : stated(0);
  const comparison = comparisonOf(subject, outcome);
  if (!comparison) return range;
  const other = rangeOf(file, comparison.other);
  const isConstant = other.min === other.max;
  const limit = (offset: number): Range => mapRange(other, (value) => value + offset);
  const below = (bound: Range): Range => atMost(isConstant ? range : { ...range, reachMax: undefined }, bound);
  const above = (bound: Range): Range =>
    atLeast(isConstant ? range : { ...range, reachMin: undefined }, isConstant ? bound : boundsOnly(bound));
  switch (comparison.operator) {
    case "<":
      return below(limit(-1));
    case "<=":
      return below(other);
    case ">":
      return above(limit(1));
    case ">=":
      return above(other);
    case "===":
      return isConstant ? other : boundsOnly(range);
    default:
      return isConstant ? without(range, other.min) : range;
  }
}

/** The labels that lead into a case, where control cannot also fall into it from other code. */
function rangeInCase(file: Analysis, entered: TSESTree.SwitchCase): Range | undefined {
  const { cases } = entered.parent;
  const labels: Range[] = [];
  for (let at = cases.indexOf(entered); labels.length < 16; at--) {
    const label = numberOf(file, cases[at]?.test ?? undefined);
    if (label === undefined) return undefined;
    labels.push(stated(label));
    const previous = cases[at - 1];
    if (!previous || exitOf(previous)) return union(labels);
    if (previous.consequent.length > 0) return undefined;
  }
  return undefined;
}

function without(range: Range, value: number): Range {
  if (range.min === value)
    return atLeast(range, range.reachMin === value ? stated(value + 1) : boundsOnly(stated(value + 1)));
  if (range.max === value)
    return atMost(range, range.reachMax === value ? stated(value - 1) : boundsOnly(stated(value - 1)));
  return range.reachMax === value ? { ...range, reachMax: undefined } : range;
}

/** A counter that moves by 7 from 0 and is below 35 is at most 28. */
function onStride(file: Analysis, read: Node, range: Range): Range {
  const value = linearOf(file, read);
  const unknown = only(value.unknowns);
  const counter = unknown && counterOf(file, unknown.node);
  const start = counter && numberOf(file, counter.start.value);
  if (!unknown || !counter || start === undefined) return range;
  const first = value.constant + unknown.factor * start;
  const stride = Math.abs(unknown.factor * counter.step);
  const snap = (bound: number, round: (value: number) => number): number =>
    first + round((bound - first) / stride) * stride;
  const [min, max] = [snap(range.min, Math.ceil), snap(range.max, Math.floor)];
  return {
    min,
    max,
    reachMin: range.reachMin === range.min ? min : range.reachMin,
    reachMax: range.reachMax === range.max ? max : range.reachMax,
  };
}
