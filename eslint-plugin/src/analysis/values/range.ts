import type { TSESTree } from "@typescript-eslint/utils";
import { only } from "../collections";
import { type Analysis, query } from "../file";
import { scalarAccessOf } from "../memory/accesses";
import { literalsAllowedFor } from "../storage/annotations";
import { storageOf } from "../storage/storage";
import { consumerOf, type FunctionNode, memberOf, methodOf, type Node, operationOf, unwrap } from "../syntax/ast";
import { returnedBy } from "../syntax/nodes";
import { numberOf } from "./constants";
import { mayBeWrittenElsewhere, slotOf } from "./fields";
import { argumentsFor, functionOf } from "./functions";
import { comparisonOf, type Guard, guardsAt } from "./guards";
import {
  ANY,
  atLeast,
  atMost,
  boundsOnly,
  INT32,
  mapRange,
  operate,
  type Range,
  rangeOfScalar,
  stated,
  union,
} from "./intervals";
import { linearOf } from "./linear";
import { counterOf, passesOf } from "./loops";
import { exitOf, reachingWrites } from "./reaching";
import { globalNameOf, type Slot, type Write } from "./slots";

/** Milliseconds since 1970 have needed more than 32 bits since February of that year. */
const TIMESTAMP: Range = { min: 0, max: 8.64e15, reachMax: 1.7e12 };

export function isBigInt(file: Analysis, node: Node): boolean {
  return storageOf(file, node).kind === "bigint";
}

export function rangeOf(file: Analysis, wrapped: Node): Range {
  const node = unwrap(wrapped);
  const constant = numberOf(file, node);
  return constant === undefined ? computedRange(file, node) : stated(constant);
}

const computedRange = query(ANY, (file, node: Node): Range => {
  const operation = operationOf(node);
  if (operation) {
    const { operator, left, right } = operation;
    const isWide = /^(<<|>>|[&|^])$/.test(operator) && isBigInt(file, node);
    return operate(operator, rangeOf(file, left), rangeOf(file, right), isWide);
  }
  switch (node.type) {
    case "AssignmentExpression":
      return node.operator === "=" ? rangeOf(file, node.right) : ANY;
    case "UpdateExpression":
      return node.prefix ? rangeAfter(file, node) : rangeOf(file, node.argument);
    case "UnaryExpression":
      if (node.operator === "~") return isBigInt(file, node) ? ANY : INT32;
      if (node.operator === "+") return rangeOf(file, node.argument);
      return node.operator === "-" ? mapRange(rangeOf(file, node.argument), (value) => 0 - value) : ANY;
    case "ConditionalExpression":
      return union([rangeOf(file, node.consequent), rangeOf(file, node.alternate)]);
    case "LogicalExpression":
      return union([rangeOf(file, node.left), rangeOf(file, node.right)]);
    case "CallExpression":
      return rangeOfCall(file, node);
    case "Identifier":
    case "MemberExpression":
    case "Property": {
      if (node.type === "MemberExpression" && !memberOf(node)) return rangeOfElements(file, node.object);
      const slot = slotOf(file, node);
      return slot ? guardedRange(file, node, slot, unguardedRange(file, node, slot)) : ANY;
    }
    default:
      return ANY;
  }
});

function rangeAfter(file: Analysis, update: TSESTree.UpdateExpression): Range {
  return mapRange(rangeOf(file, update.argument), (value) => value + (update.operator === "++" ? 1 : -1));
}

function rangeOfElements(file: Analysis, list: Node): Range {
  const { kind, element } = storageOf(file, list);
  return kind === "typed" && element ? rangeOfScalar(element) : ANY;
}

function rangeOfCall(file: Analysis, call: TSESTree.CallExpression): Range {
  const access = scalarAccessOf(file, call);
  if (access?.direction === "read") return rangeOfScalar(access.scalar);
  const method = methodOf(call)?.name;
  if (method === "charCodeAt") return { min: 0, max: 0xffff };
  if (method === "getTime") return TIMESTAMP;
  const global = globalNameOf(file, call.callee);
  if (global !== undefined)
    return rangeOfBuiltIn(
      global,
      call.arguments.slice(0, 8).map((argument) => rangeOf(file, argument)),
    );
  const fn = functionOf(file, call.callee);
  return fn && !fn.async ? rangeReturnedBy(file, fn) : ANY;
}

function rangeOfBuiltIn(name: string, [first = ANY, ...rest]: Range[]): Range {
  switch (name) {
    case "Math.min":
      return rest.reduce((a, b) => ({ ...atMost(a, b), min: Math.min(a.min, b.min), reachMin: undefined }), first);
    case "Math.max":
      return rest.reduce((a, b) => ({ ...atLeast(a, b), max: Math.max(a.max, b.max), reachMax: undefined }), first);
    case "Math.floor":
    case "Math.ceil":
    case "Math.round":
    case "Math.trunc":
      return mapRange(first, (value) => Math[name.slice("Math.".length) as "floor"](value));
    case "Math.abs":
      return { min: 0, max: Math.max(-first.min, first.max) };
    case "Math.pow":
      return operate("**", first, rest[0] ?? ANY, false);
    case "Math.clz32":
      return { min: 0, max: 32 };
    case "Math.imul":
      return INT32;
    case "Number":
    case "BigInt":
      return first;
    case "BigInt.asUintN":
      return { min: 0, max: 2 ** first.max - 1 };
    case "BigInt.asIntN":
      return { min: -(2 ** (first.max - 1)), max: 2 ** (first.max - 1) - 1 };
    case "Date.now":
      return TIMESTAMP;
    default:
      return ANY;
  }
}

// One helper serves many callers, so what one of them reaches says nothing about another.
const rangeReturnedBy = query(ANY, (file, fn: FunctionNode): Range =>
  boundsOnly(union(returnedBy(file, fn).map((value) => rangeOf(file, value)))),
);

function unguardedRange(file: Analysis, read: Node, slot: Slot): Range {
  if (slot.kind === "field") {
    if (/^(length|byteLength|byteOffset)$/.test(slot.name)) return { min: 0, max: Infinity };
    const write = mayBeWrittenElsewhere(file, slot) ? undefined : only(slot.writes);
    const written = write ? rangeWritten(file, write) : ANY;
    // A field that starts as a constant and is never written again here is state that other files change.
    return written.min === written.max ? ANY : written;
  }
  const writes = reachingWrites(file, read);
  if (writes.length > 16) return ANY;
  const counted = countedRange(file, read);
  if (counted) return counted;
  const range = union(writes.map((write) => rangeWritten(file, write)));
  return writes.length > 1 && !(Number.isFinite(range.min) && Number.isFinite(range.max)) ? boundsOnly(range) : range;
}

const rangeWritten = query(ANY, (file, { site, value, element, parameter }: Write): Range => {
  if (value) return rangeOf(file, value);
  if (element) {
    const list = unwrap(element.list);
    const isListed = list.type === "ArrayExpression" && element.index === undefined;
    return isListed
      ? union(list.elements.map((item) => (item ? rangeOf(file, item) : ANY)))
      : rangeOfElements(file, element.list);
  }
  if (site.type === "UpdateExpression") return rangeAfter(file, site);
  if (!parameter) return ANY;
  const listed = literalsAllowedFor(file, site);
  if (listed) return union(listed.map((literal) => stated(literal)));
  const { values, isOpen } = argumentsFor(file, parameter);
  const passed = union(values.map((argument) => rangeOf(file, argument)));
  return isOpen ? { ...ANY, reachMax: passed.reachMax } : { ...passed, reachMin: undefined };
});

function countedRange(file: Analysis, read: Node): Range | undefined {
  const counter = counterOf(file, read);
  if (!counter) return undefined;
  const start = rangeWritten(file, counter.start);
  const passes = passesOf(file, counter.loop, read);
  const travel = passes && start.min === start.max ? Math.max(0, passes.count - 1) * counter.step : undefined;
  if (travel !== undefined) return stated(start.min + Math.min(0, travel), start.min + Math.max(0, travel));
  return counter.step > 0
    ? { min: start.min, max: Infinity, reachMin: start.reachMin }
    : { min: -Infinity, max: start.max, reachMax: start.reachMax };
}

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
