import { readerOf } from "./codec.js";
import { isFiller } from "./field.js";
import type { StructMember } from "./form.js";
import type { Member } from "./overlay.js";
import { inField, offsetToRead } from "../errors.js";
import type { Field } from "./types.js";

/** V8 turns an object that grows by many more computed keys than this into a slow dictionary. */
const MAX_GROWN_FIELDS = 12;

/** The shape to clone for each record, or undefined where growing it from an empty object is faster. */
export function templateOf(
  members: readonly Pick<StructMember, "name" | "field">[],
): Record<string, unknown> | undefined {
  const names = members.filter(({ field }) => !isFiller(field)).map(({ name }) => name);
  // An inherited property that has been frozen refuses an assignment.
  const canGrow = names.length <= MAX_GROWN_FIELDS && !names.some((name) => name in Object.prototype);
  return canGrow ? undefined : Object.fromEntries(names.map((name) => [name, undefined]));
}

/** The `read` of a record of fixed size. */
export function recordReader(members: readonly Member[], size: number): Field["read"] {
  const steps = members.map(({ name, offset, field }) => ({
    name,
    offset,
    read: readerOf(field),
    kept: !isFiller(field),
  }));
  const template = templateOf(members);
  return (source, offset) => {
    const start = offsetToRead(source, offset, size);
    const record = template ? { ...template } : {};
    for (const step of steps) {
      try {
        const value = step.read(source, start + step.offset);
        if (step.kept) record[step.name] = value;
      } catch (error) {
        throw inField(error, step.name);
      }
    }
    return record;
  };
}
