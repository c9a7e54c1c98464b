import { only } from "../collections";
import { suppliesOf } from "../graph/definitions";
import { fact } from "../graph/fact";
import { storageOfValue } from "../graph/kinds/storage";
import { mayBeResized } from "../graph/lists";
import { input } from "../graph/make";
import { plain } from "../graph/plain";
import type { Call, Point, Value } from "../graph/values";
import { ANY, between, type Integer, intersection } from "../integers/integer";
import { elementTypeNamed } from "../knowledge/elements";
import { ALLOCATES, CUTS_WINDOW, KEEPS_LENGTH } from "../knowledge/list-methods";
import { asConstant, fixed, type Linear, linearOf, minus, plus, termFor } from "./linear";
import { narrowedAt } from "./narrowing";

function fieldOf(object: Value, name: string): Value {
  return input(object.node, object.at, name, { object });
}

/** How many items a list has. A window is taken to lie inside its source. */
export function lengthOf(list: Value): Linear {
  return spelledLengthOf(list) ?? termFor(fieldOf(list, "length"));
}

/** Where the code that makes a list says how long it is. */
export const spelledLengthOf = fact<Value, Linear | undefined>(undefined, (given) => {
  const list = plain(given);
  const length = lengthAsMade(list);
  // An empty array is there to be filled, perhaps by code that it is handed to.
  const mayGrow = length && (asConstant(length) === 0 || mayBeResized(list));
  return mayGrow && storageOfValue(list).kind !== "typed" ? undefined : length;
});

function lengthAsMade(list: Value): Linear | undefined {
  switch (list.kind) {
    case "constant":
      return typeof list.value === "string" ? fixed(list.value.length) : undefined;
    case "list": {
      const spread = list.spreadAt === 0 ? only(list.items) : undefined;
      return spread ? lengthOf(spread) : list.spreadAt === Infinity ? fixed(list.items.length) : undefined;
    }
    case "fields": {
      const length = list.fields.size === 1 ? list.fields.get("length") : undefined;
      return length && linearOf(length);
    }
    case "call":
      return list.spreadAt === Infinity ? (lengthConstructed(list) ?? lengthByMethod(list)) : undefined;
    default:
      return undefined;
  }
}

function lengthConstructed({ global, args: [first, second, third] }: Call): Linear | undefined {
  const isArray = global === "Array";
  if (!isArray && !elementTypeNamed(global)) return undefined;
  if (third && !isArray) return linearOf(third);
  if (!first || second) return undefined;
  const { kind } = storageOfValue(first);
  if (kind === "number" || (isArray && kind === "unknown")) return linearOf(first);
  return !isArray && plain(first).kind === "list" ? lengthOf(first) : undefined;
}

function lengthByMethod({ name, global, receiver, args }: Call): Linear | undefined {
  const [first, second] = args;
  if (!receiver) return undefined;
  if (KEEPS_LENGTH.has(name)) return lengthOf(receiver);
  if (CUTS_WINDOW.has(name))
    return minus(second ? positionIn(receiver, second) : lengthOf(receiver), positionIn(receiver, first));
  const [family] = global?.split(".") ?? [];
  if (family === "Buffer" && ALLOCATES.has(name)) return first && linearOf(first);
  if (family !== "Array" && !elementTypeNamed(family)) return undefined;
  if (name === "from") return first && lengthOf(first);
  return name === "of" ? fixed(args.length) : undefined;
}

/** The index that an argument of `slice` stands for. A negative one counts from the end. */
export function positionIn(list: Value, index: Value | undefined): Linear {
  const position = index ? linearOf(index) : fixed(0);
  return (asConstant(position) ?? 0) < 0 ? plus(lengthOf(list), position) : position;
}

/** What the tests of a list's length that hold at a point leave of it. */
export function guardedLength(list: Value, at: Point): Integer {
  const tested = ["length", "byteLength"].reduce((range, name) => narrowedAt(fieldOf(list, name), range, at), ANY);
  return intersection(tested, between(0, Infinity)) ?? ANY;
}

/** The greatest length that the file provides for, by a guard or by what a caller passes. */
export function statedLength(given: Value, at: Point): number | undefined {
  const { max } = guardedLength(given, at);
  if (max < Infinity) return max;
  const list = plain(given);
  const passed = list.kind === "input" && list.parameter ? suppliesOf(list).supplies : [];
  const lengths = passed.flatMap(({ value }) => asConstant(lengthOf(value)) ?? []);
  return lengths.length > 0 ? Math.max(...lengths) : undefined;
}
