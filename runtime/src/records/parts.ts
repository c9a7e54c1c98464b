import { isArrayLike } from "../arrays/copy.js";
import { bytesAt, checkedOffset } from "../source.js";
import { isViewable } from "./field.js";
import { formOf } from "./form.js";
import { inField } from "./path.js";
import { currentSlot, type Place, type Replacement, replacementOf, retire, type ViewInSlot } from "./place.js";
import type { FieldType, Viewable } from "./types.js";

// The parts of a view are live, so half way through a swap the second value has been overwritten with the first.
// Hence an assignment to a part keeps the bytes that it replaces, for the objects taken before it.

interface Part {
  readonly field: Viewable;
  readonly place: Place;
}

const parts = /* @__PURE__ */ new WeakMap<object, Part>();

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

export function checkPlace({ size }: Viewable, { source, start, path }: Place): void {
  try {
    checkedOffset(source, start, size);
  } catch (error) {
    throw inField(error, path);
  }
}

export function takePart(field: Viewable, place: Place): unknown {
  checkPlace(field, place);
  const part = (field.view as ViewInSlot)(place.source, place.start, place.path, place.slot);
  if (isObject(part)) parts.set(part, { field, place });
  return part;
}

/** What `live` held before it was replaced, or itself if it never was. */
function formerValue(live: object, { field, place }: Part): unknown {
  const replacement = replacementOf(place.slot);
  if (!replacement) return live;
  const offset = place.start - replacement.start;
  const isAsLeft = (byte: number, index: number) => byte === replacement.after[offset + index];
  if (bytesAt(place.source, place.start, field.size).every(isAsLeft)) return field.read(replacement.before, offset);
  throw new TypeError(
    `The value was taken from ${place.path}, which has since been replaced and then changed: ` +
      "take it again for what it holds now, or keep a copy from read for what it held",
  );
}

/** `value`, with the former value of each part in it. What does not fit `field` is left for the write to refuse. */
function withFormerValues(field: FieldType, value: unknown): unknown {
  if (!isViewable(field) || !isObject(value)) return value;
  const part = parts.get(value);
  if (part) return formerValue(value, part);
  const form = formOf(field);
  if (form?.kind === "struct" && form.members.some((member) => isViewable(member.field))) {
    return Object.fromEntries(form.members.map(({ name, field }) => [name, withFormerValues(field, value[name])]));
  }
  if (form?.kind !== "array" || !isViewable(form.element) || !isArrayLike(value)) return value;
  const fits = form.extent.kind === "fixed" && form.extent.count === value.length;
  return fits ? Array.from(value, (element) => withFormerValues(form.element, element)) : value;
}

function writeKeeping(field: Viewable, { source, start }: Place, value: unknown): Replacement {
  const bytes = bytesAt(source, start, field.size);
  const before = bytes.slice();
  field.write(source, start, withFormerValues(field, value));
  return { start, before, after: bytes.slice() };
}

function changes({ before, after }: Replacement, offset: number, size: number): boolean {
  for (let at = offset; at < offset + size; at++) if (before[at] !== after[at]) return true;
  return false;
}

export function assignPart(field: Viewable, place: Place, value: unknown): void {
  const replacement = writeKeeping(field, place, value);
  const isItself = isObject(value) && parts.get(value)?.place.slot === place.slot;
  if (!isItself && changes(replacement, 0, field.size)) retire(place.slot, replacement);
}

/** Replaces the elements of an array, which itself remains the same part. */
export function assignElements(whole: Viewable, place: Place, values: unknown[]): void {
  const replacement = writeKeeping(whole, place, values);
  const stride = whole.size / values.length;
  currentSlot(place.slot).inner?.forEach((slot, index) => {
    if (slot && changes(replacement, index * stride, stride)) retire(slot, replacement);
  });
}
