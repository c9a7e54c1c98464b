// Reads and writes of one number, by an index or by a method.

import { sliceOf } from "../../graph/match";
import { ownConstantOf, ownNumberOf } from "../../graph/plain";
import type { Value } from "../../graph/values";
import { type Order, type Scalar, scalar as scalarOf, UINT8 } from "../../knowledge/elements";
import { type Accessor, BUFFER_METHODS, DATA_VIEW_METHODS } from "../../knowledge/platform/accessors";
import type { Direction } from "../data/records";
import { builtInValue } from "./built-ins";
import { cellOf, forgetMembers, load, store } from "./cells";
import type { TouchDetails } from "./events";
import { thingOf, type View } from "./things";
import { constantIn, offsetIn, touch, viewOf } from "./views";
import { isAbsent, type MethodCall, type Walk } from "./walk";

const MAX_SIZE = 64;
/** Wider numbers do not fit the operators on bits. */
const MAX_SPLIT_SIZE = 4;

interface NumberAccess extends Pick<TouchDetails, "isLittle" | "isOrderOmitted" | "written"> {
  direction: Direction;
  scalar: Scalar;
  /** From the start of the view, in bytes. */
  offset: Value;
}

export function accessNumber(walk: Walk, view: View, { direction, offset, ...details }: NumberAccess): Value {
  const { scalar, isLittle, written } = details;
  const isNew = walk.things.get(view.memory)?.made !== undefined;
  const start = isNew ? constantIn(walk.plus(view.start, offset)) : undefined;
  const order = isLittle ? ownConstantOf(isLittle) : { value: true };
  // From the least significant up.
  const places =
    start === undefined || !order
      ? []
      : Array.from({ length: scalar.size }, (_, index) => start + (order.value ? index : scalar.size - 1 - index));
  const copied = direction === "read" && copiedNumber(walk, view, places, scalar);
  if (copied) return copied;
  if (written && isNew && !walk.things.get(view.memory)?.isList) keepBytes(walk, view, places, scalar, written);
  const own = scalar.size === 1 ? { isLittle: undefined, isOrderOmitted: false } : {};
  const number = { ...details, ...own, form: "number", extent: walk.constant(scalar.size) } as const;
  return touch(walk, view, direction, offset, number).load ?? walk.constant(undefined);
}

export function accessElement(walk: Walk, view: View, index: Value, written?: Value): Value {
  const { element: scalar = UINT8, isLittle } = view;
  const offset = walk.times(index, scalar.size);
  return accessNumber(walk, view, { direction: written ? "write" : "read", scalar, offset, isLittle, written });
}

/** New memory holds what is written to it, so that a number can be read from bytes that were put together there. */
function keepBytes(walk: Walk, { memory }: View, places: number[], { kind, size }: Scalar, written: Value): void {
  if (places.length === 0) forgetMembers(walk, memory);
  places.forEach((place, index) => {
    const byte = index === 0 ? written : walk.operate(">>", written, 8 * index);
    store(walk, cellOf(walk, memory, String(place)), kind === "float" || size > MAX_SPLIT_SIZE ? walk.unknown() : byte);
  });
}

function copiedNumber(walk: Walk, { memory }: View, places: number[], scalar: Scalar): Value | undefined {
  const thing = thingOf(walk, memory);
  const held = places.map((place) => load(walk, cellOf(walk, memory, String(place))));
  const { copyOf } = thing;
  const isCopied = (place: number, index: number) =>
    held[index] !== undefined || (copyOf && place < (constantIn(copyOf.size) ?? Infinity));
  const isFromData = copyOf ?? sliceOf(held.filter((byte) => byte !== undefined)).some(({ kind }) => kind === "load");
  if (places.length === 0 || !isFromData || !places.every(isCopied)) return undefined;
  thing.isScratch = true;
  const bytes = places.map(
    (place, index) =>
      held[index] ?? accessElement(walk, { ...(copyOf as View), element: UINT8, parent: copyOf }, walk.constant(place)),
  );
  return builtInValue(walk, scalar.isBigInt ? `big ${scalar.kind}` : scalar.kind, bytes);
}

export function littleIn(walk: Walk, order: Order | undefined): Value | undefined {
  return order && walk.constant(order === "LE");
}

/** Whether a value such as "LE" says little-endian. It is unknown for any other than the two names. */
export function orderNamedBy(walk: Walk, name: Value | undefined): Value {
  return name ? builtInValue(walk, "order", [name]) : walk.unknown();
}

type Operands = Omit<NumberAccess, "direction" | "scalar"> & { width?: Value | undefined };

/** An access by an accessor, whose size may be given by an argument. */
export function accessBy(walk: Walk, view: View, accessor: Accessor, { width, ...details }: Operands): Value {
  const { direction, kind, isBigInt, size = ownNumberOf(width) } = accessor;
  const written = direction === "write" ? (details.written ?? walk.unknown()) : undefined;
  view.isAssumed = false;
  if (size !== undefined && Number.isInteger(size) && size > 0 && size <= MAX_SIZE)
    return accessNumber(walk, view, { ...details, written, direction, scalar: scalarOf(kind, size, isBigInt) });
  const stretch = { form: "bytes", typeName: kind, extent: width, isLittle: details.isLittle, written } as const;
  return touch(walk, view, direction, details.offset, stretch).load ?? walk.unknown();
}

/** A DataView's or a Buffer's method. `order` is given where the name leaves it out. */
export function callNumberMethod(walk: Walk, call: MethodCall, order?: Value): Value | undefined {
  const { name, receiver, receiverNode, args, isOpen } = call;
  const [onView, onBuffer] = [DATA_VIEW_METHODS.get(name), BUFFER_METHODS.get(name)];
  const accessor = onView ?? onBuffer;
  const isGivenBytes = args[0] && walk.things.get(args[0])?.view?.isAssumed === false;
  const view = accessor && !isOpen && !isGivenBytes ? viewOf(walk, receiver, receiverNode) : undefined;
  if (!accessor || !view) return undefined;
  const isWrite = accessor.direction === "write";
  // A Buffer takes a width where a DataView takes its flag.
  const [first, second, last] = isWrite ? args : [args[0], ...args];
  if (onBuffer) {
    const [offset, isLittle] = [offsetIn(walk, second), order ?? littleIn(walk, accessor.order)];
    const value = accessBy(walk, view, accessor, { offset, isLittle, written: first, width: last });
    return isWrite ? walk.plus(offset, accessor.size ?? last ?? 0) : value;
  }
  if (!first || typeof ownConstantOf(first)?.value === "boolean") return undefined;
  const isLittle = last ?? walk.constant(false);
  return accessBy(walk, view, accessor, { offset: first, isLittle, isOrderOmitted: isAbsent(last), written: second });
}
