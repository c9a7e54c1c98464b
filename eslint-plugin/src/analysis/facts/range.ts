import { only, wordSet } from "../collections";
import { type Analysis, query } from "../file";
import { bodyOfFunction } from "../graph/bodies";
import { originalOf } from "../graph/copy";
import { slotBehind, suppliesOf } from "../graph/definitions";
import { fact } from "../graph/fact";
import { isBigInt } from "../graph/kinds/storage";
import { itemsOf } from "../graph/lists";
import { sidesOf, whereOutcomeIs } from "../graph/match";
import { BITWISE, COMPARISONS } from "../graph/operators";
import { isUnset, numberOf, plain } from "../graph/plain";
import { askCallee, resultOf } from "../graph/summaries";
import type { Access, Call, Input, Operation, Point, Value } from "../graph/values";
import { add, multiply } from "../integers/arithmetic";
import { operateOn } from "../integers/built-ins";
import { satisfying } from "../integers/comparisons";
import { ANY, between, exactly, INT32, type Integer, intersection, ofWidth, union, unionOf } from "../integers/integer";
import { operate } from "../integers/operators";
import type { Scalar } from "../knowledge/elements";
import { LENGTHS } from "../knowledge/list-methods";
import { NUMBER_RESULTS } from "../knowledge/platform/numbers";
import { literalsAllowedFor } from "../program/types/annotations";
import type { FunctionNode } from "../syntax/ast";
import { guardedLength } from "./lengths";
import type { Linear } from "./linear";
import { counterOf, mostPassesAt } from "./loops";
import { narrowedAt } from "./narrowing";
import { readingOf } from "./sources";

const MAX_TABLE_LENGTH = 256;
const LENGTH = between(0, Infinity);
const DIFFERS_ON_BIGINTS = wordSet("<< >> & | ^ /");

export function rangeOfScalar({ kind, size }: Pick<Scalar, "kind" | "size">): Integer {
  return kind === "float" ? ANY : ofWidth(size * 8, kind === "int");
}

/** What is proven of a number at a point where it is used: its bounds, its stride and its known bits. */
export function rangeAt(given: Value, at: Point): Integer {
  const value = plain(given);
  const constant = numberOf(value);
  if (constant !== undefined) return exactly(constant);
  return narrowedAt(value, rangeOfCounter(value, at) ?? rangeAsMade(value), at);
}

/** The same where it is made. */
export function rangeOf(value: Value): Integer {
  return rangeAt(value, value.at);
}

export function rangeOfLinear({ constant, terms }: Linear, at: Point): Integer {
  return terms.reduce((sum, { value, factor }) => {
    const isLength = value.kind === "input" && value.name === "length";
    const range = isLength && value.object ? guardedLength(value.object, at) : rangeAt(value, at);
    return add(sum, multiply(range, exactly(factor)));
  }, exactly(constant));
}

function rangeOfCounter(value: Value, at: Point): Integer | undefined {
  // In `for (i = 32; i--; )`, the test that bounds the counter comes after the step.
  const isStep =
    value.kind === "operation" && (value.operator === "+" || value.operator === "-") && value.right.kind === "constant";
  if (isStep && value.left.kind === "carried")
    return operate(value.operator, rangeAt(value.left, at), rangeOf(value.right));
  const counter = counterOf(value);
  if (!counter) return undefined;
  const { loop, start } = counter.value;
  const passes = between(0, Math.max(0, mostPassesAt(loop, at) - 1));
  return add(rangeAt(start, loop.at), multiply(passes, exactly(counter.step)));
}

/** Of the values that something may hold, those that are there at all. */
function rangeOfAny(options: readonly { value: Value; at: Point }[]): Integer {
  return unionOf(options.filter(({ value }) => !isUnset(value)).map(({ value, at }) => rangeAt(value, at)));
}

const rangeAsMade = fact<Value, Integer>(ANY, (value) => {
  switch (value.kind) {
    case "operation":
      return rangeOfOperation(value);
    case "unary":
      return operateOn(value.operator, rangeAt(value.operand, value.at));
    case "choice":
      return rangeOfAny([
        { value: value.yes, at: value.yesAt },
        { value: value.no, at: value.noAt },
      ]);
    case "carried":
      return rangeOfAny([
        { value: value.start, at: value.loop.at },
        { value: value.next, at: value.loop.repeatsAt ?? value.at },
      ]);
    case "final":
      return rangeAt(value.value, value.leftAt);
    case "load":
      return rangeOfLoad(value.access);
    case "call":
      return rangeOfCall(value);
    case "input":
      return rangeOfInput(value);
    default:
      return originalOf(value) === value ? ANY : rangeOf(originalOf(value));
  }
});

function rangeOfOperation(operation: Operation): Integer {
  const { operator, left, right, at } = operation;
  const [a, b] = [rangeAt(left, at), rangeAt(right, at)];
  if (COMPARISONS.has(operator)) return rangeOfComparison(sidesOf(operation)[0].operator, a, b);
  if (operator === "||") return union(satisfying(a, "!==", exactly(0)) ?? a, b);
  if (operator === "&&" || operator === "??") return union(a, b);
  return operate(operator, a, b, DIFFERS_ON_BIGINTS.has(operator) && isBigInt(operation));
}

function rangeOfComparison(operator: string, a: Integer, b: Integer): Integer {
  const canBe = (holds: boolean): boolean => satisfying(a, whereOutcomeIs(holds, operator), b) !== undefined;
  const isSettled = a.isWhole && b.isWhole && canBe(true) !== canBe(false);
  return isSettled ? exactly(Number(canBe(true))) : between(0, 1);
}

function rangeOfLoad({ scalar, memory }: Access): Integer {
  if (scalar) return rangeOfScalar(scalar);
  return itemsOf(memory) ? rangeOfTable(plain(memory)) : ANY;
}

const rangeOfTable = fact<Value, Integer>(ANY, (table) => {
  const items = itemsOf(table) ?? [];
  return items.length > MAX_TABLE_LENGTH ? ANY : unionOf(items.map(rangeOf));
});

function rangeOfCall(call: Call): Integer {
  const builtIn = NUMBER_RESULTS.get(call.global ?? "");
  if (builtIn) return builtIn;
  const result = resultOf(call);
  const range = result && rangeOf(result);
  if (range?.isWhole || result?.kind === "load") return range ?? ANY;
  const general = askCallee(call, rangeReturnedBy);
  if (range) return (general && intersection(range, general)) ?? range;
  return general ?? NUMBER_RESULTS.get(`.${call.name}`) ?? ANY;
}

const rangeReturnedBy = query(ANY, (file: Analysis, fn: FunctionNode): Integer =>
  rangeOfAny(bodyOfFunction(file, fn).returns),
);

function rangeOfInput(value: Input): Integer {
  const { object, name, parameter, node, at } = value;
  if (object && LENGTHS.has(name)) return isGivenSignedWord(value) ? ANY : LENGTH;
  const listed = parameter && literalsAllowedFor(at.body.file, node);
  if (listed) return unionOf(listed.map(exactly));
  if (object && slotBehind(value)?.writes.length !== 1) return ANY;
  const given = suppliesOf(value);
  const range = given.isOpen ? ANY : rangeOfAny(given.supplies);
  // A field that starts as a constant and is never written again here is state that other files change.
  return object && range.min === range.max ? ANY : range;
}

/** A record's own `length` is whatever was put in it. */
function isGivenSignedWord(length: Input): boolean {
  return suppliesOf(length).supplies.some(({ value, at }) => rangeAt(value, at).min === INT32.min);
}

/**
 * What the reads, masks and shifts that make a value leave of it. It takes no account of guards, callers or loops, under
 * which general code is often constant and none the worse for it.
 */
export const bitsAsMade: (value: Value) => Integer = fact<Value, Integer>(ANY, (given) => {
  const value = plain(given);
  const constant = numberOf(value);
  if (constant !== undefined) return exactly(constant);
  if (value.kind === "operation" && BITWISE.has(value.operator))
    return operate(value.operator, bitsAsMade(value.left), bitsAsMade(value.right), isBigInt(value));
  if (value.kind === "unary" && value.operator === "!") return between(0, 1);
  const read = readBehind(value);
  return read ? rangeAsMade(read) : ANY;
});

/** The load of a proven type, or the call of a reader, that gives a value or alone fills the field that it is. */
export const readBehind: (value: Value) => Value | undefined = fact<Value, Value | undefined>(undefined, (given) => {
  const value = plain(given);
  if (value.kind === "load") return value.access.scalar && value.access.basis === "proof" ? value : undefined;
  if (value.kind === "call") return resultOf(value) && readingOf(value).origin === "read" ? value : undefined;
  if (value.kind === "choice") return readBehind(value.yes) === readBehind(value.no) ? readBehind(value.no) : undefined;
  const supplied = value.kind === "input" && value.object ? suppliesOf(value) : undefined;
  const filling = supplied?.isOpen === false ? only(supplied.supplies)?.value : undefined;
  return filling?.kind === "call" ? readBehind(filling) : undefined;
});
