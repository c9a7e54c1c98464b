import { inField, joinPath } from "../errors.js";
import { type ByteOrder, isLittleEndian } from "../order.js";
import { checkField } from "./field.js";
import { formOf, withForm } from "./form.js";
import type { FieldType, Unordered } from "./types.js";

type MakeInOrder<Ordered> = (order: ByteOrder) => Ordered;

export function oncePerOrder<Ordered>(make: MakeInOrder<Ordered>): MakeInOrder<Ordered> {
  let little: Ordered | undefined;
  let big: Ordered | undefined;
  return (order) => (isLittleEndian(order) ? (little ??= make("LE")) : (big ??= make("BE")));
}

/** The path from `field` to its first part with no order, which is "" for itself. Undefined where there is none. */
function unorderedPath(field: FieldType): string | undefined {
  const form = formOf(field);
  return form?.kind === "unordered" ? form.path : undefined;
}

export function needsOrder(field: FieldType): field is Unordered<FieldType> {
  return (field as Partial<Unordered<FieldType>>).needsOrder === true;
}

/** Set where a function stands for a part of it. It can be used as it is, unless that part turns out to need an order. */
function takesOrder(field: FieldType): field is Unordered<FieldType> {
  return (field as { takesOrder?: boolean }).takesOrder === true;
}

/** A field that has an order keeps it. */
export function lendOrder(field: FieldType, order: ByteOrder): FieldType {
  return needsOrder(field) || takesOrder(field) ? field.withOrder(order) : field;
}

export function missingOrder(): TypeError {
  return new TypeError("No byte order: use withOrder, the order option of struct, or a cursor");
}

/** A field within another, and the step that it adds to a path. */
export type Part = readonly [step: string, field: FieldType];

/** Gives a part the order of the whole, if that has one. */
export type Lend = (part: FieldType) => FieldType;

export function lendingOrder(make: (lend: Lend) => FieldType): MakeInOrder<FieldType> {
  return oncePerOrder((order) => make((part) => lendOrder(part, order)));
}

/** The field that `make` builds from `parts`, which waits for an order if one of them does. */
export function composed(
  parts: readonly Part[],
  make: (lend: Lend) => FieldType,
  withOrder: MakeInOrder<FieldType> = lendingOrder(make),
): FieldType {
  for (const [step, part] of parts) {
    const path = unorderedPath(part);
    if (path !== undefined) return unordered(withOrder, joinPath(step, path));
  }
  const whole = make((part) => part);
  return parts.some(([, part]) => takesOrder(part)) ? Object.assign(whole, { takesOrder: true, withOrder }) : whole;
}

/** It has the layout of its ordered forms, and each of their methods throws. */
export function unordered<Ordered extends FieldType>(make: MakeInOrder<Ordered>, path = ""): Unordered<Ordered> {
  function refuse(): never {
    throw inField(missingOrder(), path);
  }
  const withOrder = oncePerOrder(make);
  const sample = withOrder("LE");
  const members = Object.entries(sample)
    .filter(([name]) => name !== "unsignedOrder")
    .map(([name, member]): [string, unknown] => [name, typeof member === "function" ? refuse : member]);
  const field = { ...Object.fromEntries(members), read: refuse, write: refuse, needsOrder: true, withOrder };
  return withForm(field as unknown as Unordered<Ordered>, { kind: "unordered", path, sample });
}

/** A field that is one of these two, by the order of its record or cursor. */
export function eitherOrder<Ordered extends FieldType>(littleEndian: Ordered, bigEndian: Ordered): Unordered<Ordered> {
  const { size, alignment } = checkField(littleEndian, "The little-endian form");
  const other = checkField(bigEndian, "The big-endian form");
  if (other.size !== size || other.alignment !== alignment || needsOrder(littleEndian) || needsOrder(bigEndian)) {
    throw new TypeError("The two forms of a field must each have an order, and the same size and alignment");
  }
  const field = unordered((order) => (order === "LE" ? littleEndian : bigEndian));
  // These two may be getters of a class, which are not copied.
  return Object.assign(field, { size, alignment });
}
