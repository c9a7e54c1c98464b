import { isViewable } from "./field.js";
import { inspectHook } from "./overlay.js";
import { assignElements, assignPart, takePart } from "./parts.js";
import { inField } from "../errors.js";
import { type Place, placement, slotWithin } from "./place.js";
import type { Field, Viewable } from "./types.js";

interface PlacedArray extends Place {
  readonly whole: Viewable;
  readonly element: Field;
  readonly length: number;
}

type ArrayMethod = (this: unknown[], ...args: unknown[]) => unknown;

// Run in place, these would move live elements over each other, or fail half way on the fixed length.
const MOVING_METHODS: readonly PropertyKey[] = [
  "copyWithin",
  "pop",
  "push",
  "reverse",
  "shift",
  "sort",
  "splice",
  "unshift",
];

function numericKey(key: string | symbol): number | undefined {
  return typeof key === "string" && String(Number(key)) === key ? Number(key) : undefined;
}

function hasIndex({ length }: PlacedArray, index: number | undefined): index is number {
  return index !== undefined && Number.isInteger(index) && index >= 0 && index < length;
}

function placeOfElement({ element, source, start, path, slot }: PlacedArray, index: number): Place {
  const inner = slotWithin(slot, index, element as Viewable);
  return { source, start: start + index * element.size, path: `${path}[${index}]`, slot: inner };
}

function getElement(placed: PlacedArray, index: number): unknown {
  const { element, source, start, path } = placed;
  if (isViewable(element)) return takePart(element, placeOfElement(placed, index));
  try {
    return element.read(source, start + index * element.size);
  } catch (error) {
    throw inField(error, `${path}[${index}]`);
  }
}

function setElement(placed: PlacedArray, index: number, value: unknown): void {
  const { element, length, source, start, path } = placed;
  try {
    if (!hasIndex(placed, index)) throw new RangeError(`The array has ${length} elements`);
    if (isViewable(element)) assignPart(element, placeOfElement(placed, index), value);
    else element.write(source, start + index * element.size, value);
  } catch (error) {
    throw inField(error, `${path}[${index}]`);
  }
}

function throughCopy(placed: PlacedArray, method: ArrayMethod): ArrayMethod {
  const { whole, source, start, path } = placed;
  return function (...args) {
    const copy = whole.read(source, start) as unknown[];
    const result = method.apply(copy, args);
    try {
      assignElements(whole, placed, copy);
    } catch (error) {
      throw path === "" ? error : inField(error, path);
    }
    return result === copy ? this : result;
  };
}

function listElements(this: unknown[]): unknown[] {
  return [...this];
}

/** A proxy costs the same to make at any length, where an accessor for each index would not. */
export function liveArray(placed: PlacedArray): unknown[] {
  const shell = Object.defineProperty(new Array<unknown>(placed.length), inspectHook, { value: listElements });
  Object.defineProperty(shell, placement, { value: { place: placed } });
  return new Proxy(shell, {
    get(_, key): unknown {
      const index = numericKey(key);
      if (hasIndex(placed, index)) return getElement(placed, index);
      const member: unknown = Reflect.get(shell, key);
      return MOVING_METHODS.includes(key) ? throughCopy(placed, member as ArrayMethod) : member;
    },
    set(_, key, value) {
      const index = numericKey(key);
      if (index !== undefined) setElement(placed, index, value);
      return index !== undefined;
    },
    has: (_, key) => hasIndex(placed, numericKey(key)) || key in shell,
    ownKeys: () => [...Array.from(shell.keys(), String), ...Reflect.ownKeys(shell)],
    getOwnPropertyDescriptor(_, key) {
      const index = numericKey(key);
      if (!hasIndex(placed, index)) return Reflect.getOwnPropertyDescriptor(shell, key);
      return { value: getElement(placed, index), writable: true, enumerable: true, configurable: true };
    },
    defineProperty: () => false,
    deleteProperty: () => false,
    preventExtensions: () => false,
  });
}
