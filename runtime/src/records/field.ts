import { describe } from "../describe.js";
import { formOf } from "./form.js";
import type { Field, FieldType, Viewable } from "./types.js";

export function checkField(field: unknown, what: string): FieldType<unknown, unknown> {
  const { size, alignment, read, write, needsOrder } = (field ?? {}) as Partial<FieldType & { needsOrder: boolean }>;
  if (Number.isInteger(size) && Number.isInteger(alignment) && read && write && !needsOrder) return field as Field;
  if (read && formOf(field as FieldType)) return field as Field;
  throw new TypeError(`${what} must be a field such as uint32LE or bytes(4), not ${describe(field)}`);
}

export function isFixed(field: FieldType): field is Field {
  return field.size !== undefined;
}

export function isFiller(field: FieldType): boolean {
  return "filler" in field;
}

export function isAlignment(field: FieldType): boolean {
  return formOf(field)?.kind === "alignment";
}

export function isViewable(field: FieldType): field is Viewable {
  return "view" in field;
}

export function checkObject(value: unknown, what: string): Record<string, unknown> {
  if (typeof value === "object" && value !== null) return value as Record<string, unknown>;
  throw new TypeError(`${what} must be an object, not ${describe(value)}`);
}

export function checkOptions(options: unknown, owner: string, known: readonly string[]): Record<string, unknown> {
  const checked = checkObject(options, `The options of ${owner}`);
  const unknown = Object.keys(checked).find((name) => !known.includes(name));
  if (unknown === undefined) return checked;
  throw new TypeError(`Unknown option ${describe(unknown)}: ${owner} takes ${known.join(" and ")}`);
}

export function namedEntries(members: unknown, what: string): [string, unknown][] {
  const entries = Object.entries(checkObject(members, what));
  for (const [name] of entries) {
    if (/^(?:0|[1-9]\d*)$/.test(name)) {
      throw new TypeError(`A field cannot be named ${name}: JavaScript moves integer keys to the front`);
    }
    if (name === "__proto__") throw new TypeError("A field cannot be named __proto__");
  }
  return entries;
}
