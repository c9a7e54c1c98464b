// Each field as a read that can pause. Whatever has a known size is waited for whole, and left to its own decoder.
import { inField } from "../errors.js";
import { endsArray } from "../records/array.js";
import { armToRead } from "../records/choice.js";
import { advance, codecOf, gapBefore, requireBytes } from "../records/codec.js";
import { descend } from "../records/deferred.js";
import { countEmptyElement, spendAllowance } from "../records/empty-elements.js";
import { isFiller } from "../records/field.js";
import { type ArrayForm, type DeferredForm, type Form, formOf, type StructForm } from "../records/form.js";
import { checkedLength, countReader, type Extent } from "../records/length.js";
import { templateOf } from "../records/record-reader.js";
import { looksOutward, type Siblings } from "../records/scope.js";
import { decodeRegion } from "../records/sized.js";
import { findNul } from "../records/strings.js";
import type { FieldType } from "../records/types.js";
import { uint8At } from "../scalars/indexing.js";
import { arrival, type Feed, hasBytes, need, type Paused, tooLarge } from "./feed.js";
import { measured } from "./measuring.js";

type Pausing<Result = unknown> = (feed: Feed, siblings: Siblings) => Paused<Result>;

function* passGap(feed: Feed, start: number, boundary: number): Paused<void> {
  const gap = gapBefore(feed.offset - start, boundary);
  yield* need(feed, gap);
  advance(feed, gap);
}

function pausingRecord({ members, endBoundary }: StructForm, isNested: boolean): Pausing {
  const steps = members.map(({ name, boundary, field }) => {
    const { size = Infinity } = field;
    return { name, boundary, size, decode: codecOf(field).decode, read: pausingOf(field), kept: !isFiller(field) };
  });
  const template = templateOf(members);
  return function* (feed, siblings) {
    const start = feed.offset;
    const record = { ...template };
    const scope = isNested ? { ...template, ...siblings } : record;
    for (const { name, boundary, size, decode, read, kept } of steps) {
      try {
        if (boundary > 1) yield* passGap(feed, start, boundary);
        const value = hasBytes(feed, size) ? decode(feed, scope) : yield* read(feed, scope);
        if (kept) record[name] = scope[name] = value;
      } catch (error) {
        throw inField(error, name);
      }
    }
    if (endBoundary > 1) yield* passGap(feed, start, endBoundary);
    return record;
  };
}

/** Gives the count, once as many things of `unitSize` bytes are there. */
function pausingCount(extent: Extent, unitSize: number): Pausing<number> {
  const readCount = countReader(extent);
  const readPrefix = extent.kind === "prefixed" ? pausingOf(extent.prefix) : undefined;
  return function* (feed, siblings) {
    const { offset } = feed;
    if (extent.kind === "toEnd") yield* arrival(feed, feed.limit + 1);
    const length = readPrefix && (yield* readPrefix(feed, siblings));
    const count =
      extent.kind === "prefixed" ? checkedLength(extent, length, feed.bytes, offset) : readCount(feed, siblings);
    if (!hasBytes(feed, count * unitSize)) yield* need(feed, count * unitSize);
    requireBytes(feed, count * unitSize);
    return count;
  };
}

function pausingArray({ element, extent }: ArrayForm): Pausing {
  const { decode, minSize, emptyElements } = codecOf(element);
  const { size = Infinity } = element;
  const read = pausingOf(element);
  const readCount = extent.kind === "toEnd" || extent.kind === "until" ? undefined : pausingCount(extent, minSize);
  return function* (feed, siblings) {
    let count = readCount ? yield* readCount(feed, siblings) : Infinity;
    const values: unknown[] = [];
    try {
      while (values.length < count) {
        const start = feed.offset;
        if (extent.kind === "toEnd" && start === feed.end) yield* arrival(feed, start + 1);
        if (extent.kind === "toEnd" && start === feed.end) break;
        if (emptyElements) spendAllowance(feed, emptyElements);
        const value = hasBytes(feed, size) ? decode(feed, siblings) : yield* read(feed, siblings);
        if (feed.offset === start) countEmptyElement(feed, extent, count - values.length - 1);
        if (extent.kind === "until" && endsArray(extent, value, siblings, feed, start)) count = 0;
        values.push(value);
      }
    } catch (error) {
      throw inField(error, `[${values.length}]`);
    }
    return values;
  };
}

function pausingDeferred({ resolve }: DeferredForm): Pausing {
  return function* (feed, siblings) {
    const { field, codec } = resolve();
    descend(feed, codec);
    const value = yield* pausingOf(field)(feed, siblings);
    feed.depth--;
    return value;
  };
}

function* nulArrives(feed: Feed, unitSize: number): Paused<void> {
  let searched = feed.offset;
  while (findNul(feed.bytes, searched, feed.end, unitSize) === feed.end) {
    searched = feed.end - ((feed.end - feed.offset) % unitSize);
    if (searched + unitSize > feed.limit) throw tooLarge(feed);
    if (feed.isOver) return;
    yield* arrival(feed, searched + unitSize);
  }
}

function* varintArrives(feed: Feed, maxSize: number): Paused<void> {
  for (let size = 1; size <= maxSize + 1; size++) {
    if (!hasBytes(feed, size)) yield* need(feed, size);
    if (!hasBytes(feed, size) || uint8At(feed.bytes, feed.offset + size - 1) <= 0x7f) return;
  }
}

/** For a field that has no parts to read one by one. */
function wholeArrives(form: Form | undefined, size: number, feed: Feed, siblings: Siblings): Paused<void> {
  if (form?.kind === "cstring") return nulArrives(feed, form.unitSize);
  if (form?.kind === "varint") return varintArrives(feed, form.maxSize);
  return form?.kind === "custom" ? measured(form, feed, siblings) : need(feed, size);
}

function pausingWhole(field: FieldType): Pausing {
  const form = formOf(field);
  const { decode, minSize } = codecOf(field);
  return function* (feed, siblings) {
    yield* wholeArrives(form, minSize, feed, siblings);
    const value = decode(feed, siblings);
    if (feed.offset > feed.limit) throw tooLarge(feed);
    return value;
  };
}

function afterCount(extent: Extent, read: (feed: Feed, size: number, siblings: Siblings) => unknown): Pausing {
  const readCount = pausingCount(extent, 1);
  return function* (feed, siblings) {
    return read(feed, yield* readCount(feed, siblings), siblings);
  };
}

function pausingAnew(field: FieldType): Pausing {
  const form = field.size === undefined ? formOf(field) : undefined;
  switch (form?.kind) {
    case "struct":
      return pausingRecord(form, looksOutward(codecOf(field)));
    case "array":
      return pausingArray(form);
    case "deferred":
      return pausingDeferred(form);
    case "run":
      return afterCount(form.extent, (feed, size) => form.take(feed.bytes, advance(feed, size), feed.offset));
    case "sized": {
      const { decode } = codecOf(form.inner);
      return afterCount(form.extent, (feed, size, siblings) => decodeRegion(feed, size, decode, siblings));
    }
    case "choice": {
      const arms = form.arms.map(pausingOf);
      return (feed, siblings) => (arms[armToRead(form, feed, siblings)] as Pausing)(feed, siblings);
    }
    default:
      return pausingWhole(field);
  }
}

const pausingFields = /* @__PURE__ */ new WeakMap<FieldType, Pausing>();

export function pausingOf(field: FieldType): Pausing {
  const pausing = pausingFields.get(field) ?? pausingAnew(field);
  pausingFields.set(field, pausing);
  return pausing;
}
