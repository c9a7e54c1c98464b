// Built-ins that call back with each element, such as `map` and `reduce`.
import { types } from "node:util";
import type { Slot } from "./calls";
import type { Model } from "./copies";
import { elementOf, listTag, storeElement } from "./elements";
import type { Registers } from "./registers";
import { findShadow, isArray, isSequence } from "./shadows";
import { type Tag, tagFor } from "./tags";

type Callback = (this: unknown, ...args: unknown[]) => unknown;

const COLLECTING = new Set(["map", "from", "reduce", "reduceRight"]);
/** The tags of what each watched callback returned, by the element's index. */
const results = new WeakMap<object, Map<number, Tag>>();

/** Only a built-in is given another function than the program's own, since nothing else could then tell. */
function isBuiltIn(receiver: unknown, method: string): boolean {
  if (receiver === Array || receiver === Uint8Array) return true;
  const prototype = isArray(receiver) ? Array.prototype : types.isTypedArray(receiver) && Uint8Array.prototype;
  return prototype !== false && Reflect.get(receiver as object, method) === Reflect.get(prototype, method);
}

export function watchedCallback(
  registers: Registers,
  slot: Slot,
  receiver: unknown,
  callback: unknown,
  source: unknown,
): unknown {
  const method = slot.site.name ?? "";
  if (typeof callback !== "function" || !isBuiltIn(receiver, method)) return callback;
  const shadow = findShadow(source);
  const holdsSample = shadow !== undefined && (shadow.origins.pieces.length > 0 || shadow.tags !== undefined);
  if (!holdsSample && !COLLECTING.has(method)) return callback;

  const isFold = method.startsWith("reduce");
  const kept = new Map<number, Tag>();
  let carried: Tag | undefined;
  let isFirst = true;
  const watched: Callback = function (...args) {
    const [element, index] = (isFold ? args.slice(1) : args) as [unknown, number];
    if (isFold && isFirst && holdsSample) carried = firstElement(slot, source, method, index, args[0]);
    isFirst = false;
    const tag = holdsSample ? elementOf(slot, source, index, element) : undefined;
    registers.at = slot;
    registers.args = isFold ? [carried, tag] : [tag];
    registers.result = undefined;
    const result = Reflect.apply(callback as Callback, this, args);
    registers.wasOwn = false;
    carried = tagFor(result, registers.result);
    if (carried && !isFold) kept.set(index, carried);
    return result;
  };
  results.set(watched, kept);
  return watched;
}

/** Without a starting value, a fold starts from an element. */
function firstElement(slot: Slot, source: unknown, method: string, index: number, start: unknown): Tag | undefined {
  const neighbour = method === "reduce" ? index - 1 : index + 1;
  const isElement = start !== undefined && (source as unknown[])[neighbour] === start;
  return isElement ? elementOf(slot, source, neighbour, start) : undefined;
}

export const mapped: Model = ({ slot, args, result }) => {
  const kept = args
    .map((argument) => (typeof argument === "function" ? results.get(argument) : undefined))
    .find(Boolean);
  if (!kept || !isSequence(result)) return undefined;
  for (const [index, tag] of kept) storeElement(slot, result, index, tag);
  return listTag(result);
};
