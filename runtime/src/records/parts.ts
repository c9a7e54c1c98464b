import { isArrayLike } from "../arrays/copy.js";
import { bytesHolding } from "../scalars/indexing.js";
import { bytesAt, checkedOffset } from "../source.js";
import { copyRange } from "./bytes.js";
import { isViewable } from "./field.js";
import { formOf } from "./form.js";
import { inField } from "../errors.js";
import {
  currentSlot,
  type Place,
  type Placed,
  placement,
  type Replacement,
  replacementOf,
  retire,
  type ViewInSlot,
} from "./place.js";
import type { FieldType, Viewable } from "./types.js";

// The parts of a view are live, so half way through a swap the second value has been overwritten with the first.
// Hence an assignment to a part keeps the bytes that it replaces, for the objects taken before it.

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function placeOf(value: unknown): Place | undefined {
  const placed = isObject(value) ? (value as Placed)[placement] : undefined;
  return placed?.place;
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
  const viewable: { readonly view: ViewInSlot } = field;
  const part = viewable.view(place.source, place.start, place.path, place.slot);
  if (formOf(field)?.kind === "bytes") Object.defineProperty(part, placement, { value: { place } });
  return part;
}

/** What `live` held before it was replaced, or itself if it never was. */
function formerValue(live: object, place: Place): unknown {
  const { field } = place.slot;
  const replacement = replacementOf(place.slot);
  if (!field || !replacement) return live;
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
  const place = placeOf(value);
  if (place) return formerValue(value, place);
  const form = formOf(field);
  if (form?.kind === "struct" && form.members.some((member) => isViewable(member.field))) {
    return Object.fromEntries(form.members.map(({ name, field }) => [name, withFormerValues(field, value[name])]));
  }
  if (form?.kind !== "array" || !isViewable(form.element) || !isArrayLike(value)) return value;
  const fits = form.extent.kind === "fixed" && form.extent.count === value.length;
  return fits ? Array.from(value, (element) => withFormerValues(form.element, element)) : value;
}

function writeKeeping(field: Viewable, { source, start }: Place, value: unknown): Replacement {
  const bytes = bytesHolding(source, start, field.size);
  const before = copyRange(bytes, start, start + field.size);
  field.write(source, start, withFormerValues(field, value));
  return { start, before, after: copyRange(bytes, start, start + field.size) };
}

function changes({ before, after }: Replacement, offset: number, size: number): boolean {
  for (let at = offset; at < offset + size; at++) if (before[at] !== after[at]) return true;
  return false;
}

export function assignPart(field: Viewable, place: Place, value: unknown): void {
  const replacement = writeKeeping(field, place, value);
  const isItself = placeOf(value)?.slot === place.slot;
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
