import type { ByteSource } from "../source.js";
import { isViewable } from "./field.js";
import { inspectHook } from "./overlay.js";
import { inField } from "./path.js";
import type { Field } from "./types.js";

interface PlacedArray {
  whole: Field<unknown[], unknown>;
  element: Field;
  length: number;
  source: ByteSource;
  start: number;
  path: string;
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

function holds({ length }: PlacedArray, index: number | undefined): index is number {
  return index !== undefined && Number.isInteger(index) && index >= 0 && index < length;
}

function getElement({ element, source, start, path }: PlacedArray, index: number): unknown {
  const offset = start + index * element.size;
  if (isViewable(element)) return element.view(source, offset, `${path}[${index}]`);
  try {
    return element.read(source, offset);
  } catch (error) {
    throw inField(error, `${path}[${index}]`);
  }
}

function setElement(placed: PlacedArray, index: number, value: unknown): void {
  const { element, length, source, start, path } = placed;
  try {
    if (!holds(placed, index)) throw new RangeError(`The array has ${length} elements`);
    element.write(source, start + index * element.size, value);
  } catch (error) {
    throw inField(error, `${path}[${index}]`);
  }
}

function throughCopy({ whole, source, start, path }: PlacedArray, method: ArrayMethod): ArrayMethod {
  return function (...args) {
    const copy = whole.read(source, start);
    const result = method.apply(copy, args);
    try {
      whole.write(source, start, copy);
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
  return new Proxy(shell, {
    get(_, key): unknown {
      const index = numericKey(key);
      if (holds(placed, index)) return getElement(placed, index);
      const member: unknown = Reflect.get(shell, key);
      return MOVING_METHODS.includes(key) ? throughCopy(placed, member as ArrayMethod) : member;
    },
    set(_, key, value) {
      const index = numericKey(key);
      if (index !== undefined) setElement(placed, index, value);
      return index !== undefined;
    },
    has: (_, key) => holds(placed, numericKey(key)) || key in shell,
    ownKeys: () => [...Array.from(shell.keys(), String), ...Reflect.ownKeys(shell)],
    getOwnPropertyDescriptor(_, key) {
      const index = numericKey(key);
      if (!holds(placed, index)) return Reflect.getOwnPropertyDescriptor(shell, key);
      return { value: getElement(placed, index), writable: true, enumerable: true, configurable: true };
    },
    defineProperty: () => false,
    deleteProperty: () => false,
    preventExtensions: () => false,
  });
}
