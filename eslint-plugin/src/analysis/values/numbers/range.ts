import type { TSESTree } from "@typescript-eslint/utils";
import { only } from "../../collections";
import { type Analysis, query } from "../../file";
import { scalarAccessOf } from "../memory/accesses";
import { literalsAllowedFor } from "../kinds/annotations";
import { storageOf } from "../kinds/storage";
import { type FunctionNode, memberOf, methodOf, type Node, unwrap } from "../../syntax/ast";
import { returnedBy } from "../../syntax/node-index";
import { operationOf } from "../../syntax/operations";
import { numberOf } from "./constants";
import { globalNameOf } from "../../program/externals";
import { mayBeWrittenElsewhere, slotOf } from "../../program/fields";
import { argumentsFor, functionOf } from "../../program/functions";
import { guardedRange } from "./guarded-range";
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
import { counterOf, passesOf } from "./loops";
import { reachingWrites } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import type { Write } from "../../program/writes";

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
