// Reads of numbers and slices from memory and arrays.
import type { Slot } from "./calls";
import { type Lane, shapeOf } from "./lanes";
import { extentOf } from "./origins";
import { type NumberKind, type Order, passes, readAt, type Shape } from "./reads";
import { byteAt, sample } from "./sample";
import { byteIn, piecesOf, type Sequence, type Shadow, sizeOf } from "./shadows";
import { Tag } from "./tags";

/** After this many, the memory has been written over, as by decrypting it in place. */
const MAX_MISMATCHES = 64;

export interface Access {
  kind: NumberKind;
  size: number;
  order: Order;
}

/** `index` counts bytes from the start of the sequence. */
export function readNumber(slot: Slot, from: Sequence, shadow: Shadow, index: number, access: Access, value: unknown) {
  const lanes = lanesAt(from, shadow, index, access);
  const at = shadow.origins.find(shadow.base + index, access.size);
  const order = access.size > 1 ? access.order : undefined;
  const shape: Shape | undefined = lanes && (at < 0 ? shapeOf(lanes) : { at, size: access.size, kind: "uint", order });
  if (!shape) return undefined;
  if (access.kind === "float" && shape.packing) {
    shape.packing = shape.packing.replace("uint", "float");
    shape.value = value as number;
  }
  shape.kind = access.kind;
  return numberTag(slot, shape, access.kind === "float" ? undefined : lanes, value);
}

/** Nothing unless each byte is still the sample's. Writes are not watched, so this is where they show. */
function lanesAt(from: Sequence, shadow: Shadow, index: number, { size, order }: Access): Lane[] | undefined {
  const { origins, base } = shadow;
  const lanes: Lane[] = [];
  for (let place = 0; place < size; place++) {
    const at = origins.find(base + index + place, 1);
    if (at < 0) return undefined;
    const byte = byteAt(at);
    if (byte === undefined || byte !== byteIn(from, index + place)) {
      if (++origins.mismatches > MAX_MISMATCHES) origins.clear();
      return undefined;
    }
    lanes.push({ at, byte, mask: 0xff, shift: 8 * (order === "LE" ? place : size - 1 - place) });
  }
  return order === "LE" ? lanes : lanes.reverse();
}

function numberTag(slot: Slot, shape: Shape, lanes: Lane[] | undefined, value: unknown): Tag | undefined {
  const read = readAt(slot, shape);
  if (!read) return undefined;
  const tag = new Tag(value, read);
  tag.lanes = lanes;
  return tag;
}

export function readByte(slot: Slot, at: number, value: unknown): Tag | undefined {
  if (passes(slot, at, 1)) return undefined;
  return numberTag(slot, { at, size: 1, kind: "uint" }, [{ at, byte: byteAt(at) ?? 0, mask: 0xff, shift: 0 }], value);
}

/** Where a byte outside a sequence would lie, if the sequence ends in bytes of the sample. */
export function offsetBeyond(from: Sequence, { origins, base }: Shadow, index: number): number | undefined {
  const nearest = Math.min(Math.max(index, 0), sizeOf(from) - 1);
  const at = base + nearest < 0 ? -1 : origins.find(base + nearest, 1);
  const offset = at + index - nearest;
  return at >= 0 && offset >= 0 && Number.isSafeInteger(offset) ? offset : undefined;
}

/** A read that threw, or gave nothing. It is kept even from a place that has gone cold, once. */
export function readNothing(slot: Slot, at: number, { kind, size, order }: Access, value?: unknown): Tag | undefined {
  const { reader } = slot;
  if (reader.isCold && reader.latest?.isFailed) return undefined;
  const wasCold = reader.isCold;
  reader.isCold = false;
  const lanes = [{ at, byte: 0, mask: 0xff, shift: 0 }];
  const tag = numberTag(slot, { at, size, kind, order: size > 1 ? order : undefined }, lanes, value);
  reader.isCold ||= wasCold;
  if (tag?.read) tag.read.isFailed = true;
  return tag;
}

/** Bytes that are taken as they are. All of the sample is no field, unless something has consumed it. */
export function readSlice(slot: Slot, slice: Sequence, isConsumed = false): Tag | undefined {
  const extent = extentOf(piecesOf(slice), sizeOf(slice));
  if (!extent || (extent.size === sample.size && !isConsumed)) return undefined;
  return readExtent(slot, extent, slice);
}

export function readExtent(slot: Slot, extent: { at: number; size: number }, value: unknown): Tag | undefined {
  const read = readAt(slot, { ...extent, kind: "bytes" });
  return read && new Tag(value, read);
}
