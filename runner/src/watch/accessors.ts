// The methods of DataView and Buffer that read a number. They are replaced, so a call by any route is seen.
import type { Slot } from "./calls";
import { type Method, replaceMethod } from "./disguises";
import { type Access, offsetBeyond, readNothing, readNumber } from "./memory";
import { type NumberKind, type Order, passes } from "./reads";
import type { Registers } from "./registers";
import { findShadow, shadowOf } from "./shadows";
import type { Tag } from "./tags";

const ACCESSOR = /^(?:get|set|read|write)(?:Big)?(UInt|Uint|Int|Float|Double)(\d*)(LE|BE)?$/;

/** Its size is 0, or its order absent, where an argument gives it. */
export type Accessor = Omit<Access, "order"> & { order?: Order };

export function accessNamed(method: string): Accessor | undefined {
  const [, family, bits, order] = ACCESSOR.exec(method) ?? [];
  if (family === undefined) return undefined;
  const kind: NumberKind = family === "Int" ? "int" : family.startsWith("U") ? "uint" : "float";
  const unstated = { Float: 4, Double: 8 }[family] ?? 0;
  return { kind, size: bits ? Number(bits) / 8 : unstated, order: order as Order | undefined };
}

export function orderOf({ order }: Accessor, isLittleEndian: unknown): Order {
  return order ?? (isLittleEndian ? "LE" : "BE");
}

export function watchAccessors(registers: Registers): void {
  for (const prototype of [DataView.prototype, Buffer.prototype as object]) {
    for (const name of Object.getOwnPropertyNames(prototype)) {
      const accessor = /^(?:get|read)/.test(name) ? accessNamed(name) : undefined;
      if (accessor) replaceMethod(prototype, name, (original) => watching(registers, original, accessor));
    }
  }
}

function watching(registers: Registers, original: Method, accessor: Accessor): Method {
  const accessWith = (second: unknown): Access => ({
    kind: accessor.kind,
    size: accessor.size || Number(second),
    order: orderOf(accessor, second),
  });
  const fixedSize = accessor.size;

  return function (this: ArrayBufferView, offset: unknown, second: unknown): unknown {
    let value: unknown;
    try {
      value = original.call(this, offset, second);
    } catch (error) {
      if (error instanceof RangeError) noteFailure(registers, this, offset, accessWith(second));
      throw error;
    }
    const slot = registers.at;
    const shadow = slot.holder === this ? slot.shadow : undefined;
    const isCounted =
      shadow !== undefined &&
      typeof offset === "number" &&
      offset === (offset | 0) &&
      fixedSize > 0 &&
      passes(slot, shadow.origins.find(shadow.base + offset, fixedSize), fixedSize);
    if (!isCounted) registers.result = noteRead(slot, this, indexOf(offset), accessWith(second), value);
    return value;
  };
}

function noteRead(slot: Slot, view: ArrayBufferView, index: number, access: Access, value: unknown): Tag | undefined {
  const shadow = shadowOf(view);
  if (shadow.origins.pieces.length === 0) return undefined;
  slot.holder = view;
  slot.shadow = shadow;
  const isCounted = passes(slot, shadow.origins.find(shadow.base + index, access.size), access.size);
  return isCounted ? undefined : readNumber(slot, view, shadow, index, access, value);
}

/** An object is not converted a second time, which could run the program's code. */
function indexOf(offset: unknown): number {
  return typeof offset === "object" && offset !== null ? -Infinity : Math.trunc(Number(offset)) || 0;
}

function noteFailure({ at: slot }: Registers, view: ArrayBufferView, offset: unknown, access: Access): void {
  const shadow = findShadow(view);
  const at = shadow && access.size > 0 ? offsetBeyond(view, shadow, indexOf(offset)) : undefined;
  if (at !== undefined) readNothing(slot, at, access);
}
