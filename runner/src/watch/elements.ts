// Values on their way into and out of the program's variables, objects and lists.
import { endianness } from "node:os";
import type { Slot } from "./calls";
import { type Access, offsetBeyond, readNothing, readNumber } from "./memory";
import { fieldOf, markSigned } from "./numbers";
import { Distance, Named, type Naming, type Order, passes, Read, record } from "./reads";
import { findShadow, isArray, type Sequence, type Shadow, shadowOf } from "./shadows";
import { naming, spend, Tag, tagFor } from "./tags";

/** A loop that copies more bytes than this in a row takes them as one slice. */
const MAX_COPIED_READS = 32;
const HOST_ORDER = endianness();

export function giveName(
  slot: Slot,
  kind: Naming["kind"],
  name: string | undefined,
  tag: Tag,
  element?: Partial<Naming>,
): void {
  if (!spend(tag)) return;
  const named = tag.list ?? (tag.read?.fuel ? fieldOf(tag) : undefined);
  if (kind === "property" && tag.distance !== Distance.Mixed) tag.read?.reader?.noteProperty(name);
  if (named?.fuel) named.addName({ ...naming(slot, kind, name, tag), ...element });
}

function accessOf({ kind, elementSize }: Shadow): Access {
  return { kind, size: elementSize, order: HOST_ORDER };
}

/** The tag of `holder[key]`, which gave `value`. */
export function load(slot: Slot, holder: object, shadow: Shadow, key: unknown, value: unknown): Tag | undefined {
  if (typeof key === "number" && value !== undefined && isCounted(slot, shadow, key)) return undefined;
  const index = typeof key === "string" && /^\d+$/.test(key) ? Number(key) : key;
  if (typeof index !== "number") return tagFor(value, shadow.tags?.get(key));
  const stored = tagFor(value, shadow.tags?.get(shadow.base + index));
  if (stored || shadow.origins.pieces.length === 0 || !Number.isInteger(index)) return stored;

  const offset = index * shadow.elementSize;
  if (value !== undefined) return readNumber(slot, holder as Sequence, shadow, offset, accessOf(shadow), value);
  // The end of a list is often found by reading past it.
  const at = isArray(holder) && shadow.list ? undefined : offsetBeyond(holder as Sequence, shadow, offset);
  return at === undefined ? undefined : readNothing(slot, at, accessOf(shadow));
}

export function elementOf(slot: Slot, holder: unknown, index: number, value: unknown): Tag | undefined {
  const shadow = findShadow(holder);
  return shadow && load(slot, holder as object, shadow, index, value);
}

/** Whether it is a read of the sample by a place that has gone cold. */
export function isCounted(slot: Slot, { origins, base, elementSize }: Shadow, index: number): boolean {
  const at = origins.find(base + index * elementSize, elementSize);
  return passes(slot, at, elementSize);
}

export function storeProperty(slot: Slot, holder: object, key: string, tag: Tag): void {
  shadowOf(holder).ownTags.set(key, tag);
  giveName(slot, "property", key, tag);
}

export function storeElement(slot: Slot, holder: object, index: number, tag: Tag): void {
  if (!spend(tag)) return;
  const shadow = shadowOf(holder);
  // A typed array converts what it is given.
  const stored = ArrayBuffer.isView(holder) && { value: (holder as Uint8Array)[index] };
  giveName(slot, "element", slot.site.list, tag, { list: (shadow.list ??= new Named()), index, ...stored });
  const offset = shadow.base + index * shadow.elementSize;
  if (ArrayBuffer.isView(holder)) {
    if (shadow.kind === "int" && shadow.elementSize === tag.read?.shape.size) markSigned(tag);
    if (shadow.kind !== "float") place(shadow, offset, shadow.elementSize, HOST_ORDER, tag);
  } else if (isArray(holder) && isPlainByte(tag)) {
    shadow.tags?.delete(offset);
    place(shadow, offset, 1, HOST_ORDER, tag);
  } else {
    shadow.ownTags.set(offset, tag);
  }
  if (shadow.elementSize === 1 && isPlainByte(tag)) noteCopy(slot, shadow, offset, tag.read);
}

function isPlainByte(tag: Tag): tag is Tag & { read: Read } {
  return tag.lanes?.length === 1 && !tag.isPartial && tag.distance === Distance.Same && tag.read?.isFailed === false;
}

/** Gives the bytes that a number is written to the origins of its own. */
export function place({ origins }: Shadow, offset: number, size: number, order: Order, { lanes = [] }: Tag): void {
  for (const { at, mask, shift } of lanes.toSorted((a, b) => a.at - b.at)) {
    const significance = shift / 8;
    const isWholeByte = mask === 0xff && Number.isInteger(significance) && significance >= 0 && significance < size;
    if (isWholeByte) origins.fill(offset + (order === "LE" ? significance : size - 1 - significance), 1, at);
  }
}

/** A long copy is one read, so its place never goes cold, and every byte keeps its origin. */
function noteCopy(slot: Slot, shadow: Shadow, offset: number, read: Read): void {
  const last = shadow.copied?.at(-1);
  const continues = last?.end === read.shape.at && shadow.origins.find(offset - 1, 2) >= 0;
  if (!shadow.copied || !last || !continues) {
    shadow.copied = [read];
  } else if (last.isGrowing) {
    last.shape.size++;
    last.absorb(read);
    read.reader?.refund();
  } else if (shadow.copied.push(read) > MAX_COPIED_READS) {
    const size = shadow.copied.length;
    const whole = new Read({ at: read.end - size, size, kind: "bytes" }, slot, read.reader);
    whole.isGrowing = true;
    whole.addName({ ...naming(slot, "element", slot.site.list, new Tag(undefined, whole)), list: shadow.list });
    for (const part of shadow.copied) whole.absorb(part);
    for (const part of shadow.copied.slice(1)) part.reader?.refund();
    shadow.copied = [record(whole)];
  }
}

/** A tag by which the names that a list is given reach its elements. */
export function listTag(list: unknown): Tag | undefined {
  const named = findShadow(list)?.list;
  if (!named?.fuel) return undefined;
  const tag = new Tag(list, undefined);
  tag.list = named;
  return tag;
}
