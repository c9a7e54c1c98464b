import { perFile } from "../file";
import { fact } from "./fact";
import { COMMUTATIVE } from "./operators";
import { ownConstantOf, plain } from "./plain";
import type { Point, Value } from "./values";

const keysIn = perFile(() => new Map<string, number>());

/** A number that stands for a text within one file. It is negative, and so never the id of a value. */
function keyFor({ body: { file } }: Point, text: string): number {
  const keys = keysIn(file);
  let key = keys.get(text);
  if (key === undefined) keys.set(text, (key = -1 - keys.size));
  return key;
}

/** Two values with the same key are equal, however and wherever they are spelt. */
export function keyOf(given: Value): number {
  const value = plain(given);
  return sharedKey(value) ?? value.id;
}

export function isSame(a: Value, b: Value): boolean {
  return a === b || keyOf(a) === keyOf(b);
}

/** Equal for equal values that are no constants. It rules most others out for much less than a key costs. */
export function sortOf(given: Value): string {
  const value = plain(given);
  return value.kind === "input" ? value.name : value.kind === "operation" ? value.operator : value.kind;
}

const sharedKey = fact<Value, number | undefined>(undefined, (value) => {
  const text = describe(value);
  return text === undefined ? undefined : keyFor(value.at, text);
});

function describe(value: Value): string | undefined {
  const known = ownConstantOf(value);
  if (known) return `${typeof known.value} ${String(known.value)}`;
  switch (value.kind) {
    case "input": {
      const { object, slot, name, after, parameter } = value;
      if (parameter && !slot) return undefined;
      return `${object ? keyOf(object) : ""}.${slot?.id ?? name}@${after?.id ?? ""}`;
    }
    case "operation": {
      const [left, right] = [keyOf(value.left), keyOf(value.right)];
      const isSwapped = left > right && COMMUTATIVE.has(value.operator);
      return isSwapped ? `${right} ${value.operator} ${left}` : `${left} ${value.operator} ${right}`;
    }
    case "unary":
      return `${value.operator}(${keyOf(value.operand)})`;
    case "load": {
      const { memory, position, version, api, scalar, order } = value.access;
      const type = api === "element" || api === "item" ? "" : `${scalar?.name ?? ""}${order ?? ""}`;
      return `${keyOf(memory)}[${keyOf(position)}]${version}${type}`;
    }
    case "choice":
      return `${keyOf(value.test)} ? ${keyOf(value.yes)} : ${keyOf(value.no)}`;
    default:
      return undefined;
  }
}

/** Equal for each mention of one view or list. A field counts as the same even where a call may have replaced it. */
export function memoryKeyOf(given: Value): number {
  const value = plain(given);
  return sharedMemoryKey(value) ?? keyOf(value);
}

const sharedMemoryKey: (value: Value) => number | undefined = fact<Value, number | undefined>(undefined, (value) => {
  if (value.kind === "input")
    return keyFor(value.at, `${value.object ? memoryKeyOf(value.object) : ""}.${value.slot?.id ?? value.name}@`);
  if (value.kind === "carried") return value.isField ? memoryKeyOf(value.start) : undefined;
  if (value.kind === "final") return memoryKeyOf(value.value);
  if (value.kind === "choice")
    return memoryKeyOf(value.yes) === memoryKeyOf(value.no) ? memoryKeyOf(value.no) : undefined;
  return value.copied && value.copied.original.kind === "input" && value.copied.copier.isLocal
    ? memoryKeyOf(value.copied.original)
    : undefined;
});
