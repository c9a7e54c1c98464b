import { describe } from "../describe.js";
import { type ByteSource, bytesAt, checkedOffset } from "../source.js";

/** A type of fixed size. `Input` is what `write` takes, where that is wider than what `read` gives. */
export interface Field<Value = unknown, Input = Value> {
  readonly size: number;
  readonly alignment: number;
  readonly read: (source: ByteSource, offset?: number) => Value;
  /** Writes all of its `size` bytes or, if it throws, none. */
  readonly write: (target: ByteSource, offset: number, value: Input) => void;
}

/** A field with parts, which can be laid over bytes so that each part reads and writes them directly. */
export interface Viewable<Value = unknown, Input = Value> extends Field<Value, Input> {
  /** `path` names the whole in error messages. */
  readonly view: (source: ByteSource, offset?: number, path?: string) => Value;
}

/** Padding or a magic constant: it takes up bytes, but is no part of a record's value. */
export interface Filler extends Field<undefined> {
  readonly filler: true;
}

export type AnyField = Field<unknown, never>;
export type ValueOf<Type extends AnyField> = ReturnType<Type["read"]>;
export type InputOf<Type extends AnyField> = Parameters<Type["write"]>[2];

export function checkField(field: unknown, what: string): Field {
  const { size, alignment, read, write } = (field ?? {}) as Partial<Field>;
  if (Number.isInteger(size) && Number.isInteger(alignment) && read && write) return field as Field;
  throw new TypeError(`${what} must be a field such as uint32LE or bytes(4), not ${describe(field)}`);
}

export function isFiller(field: AnyField): boolean {
  return "filler" in field;
}

export function isViewable(field: AnyField): field is Viewable {
  return "view" in field;
}

export function checkObject(value: unknown, what: string): Record<string, unknown> {
  if (typeof value === "object" && value !== null) return value as Record<string, unknown>;
  throw new TypeError(`${what} must be an object, not ${describe(value)}`);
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

/** Encoding aside first leaves the target unchanged on an error, and lets the value be a view of the target. */
export function writeWhole(
  target: ByteSource,
  offset: number,
  size: number,
  encode: (draft: Uint8Array) => void,
): void {
  const index = checkedOffset(target, offset, size);
  const draft = new Uint8Array(size);
  encode(draft);
  if (target instanceof Uint8Array) target.set(draft, index);
  else bytesAt(target, index, size).set(draft);
}
