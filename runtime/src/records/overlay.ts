import type { ByteSource } from "../source.js";
import { isFiller, isViewable } from "./field.js";
import { inField, joinPath } from "./path.js";
import type { Field } from "./types.js";

export interface Member {
  readonly name: string;
  readonly offset: number;
  readonly field: Field;
}

interface Placement {
  source: ByteSource;
  start: number;
  path: string;
  parts: unknown[];
}

const placement = /* @__PURE__ */ Symbol("placement");

interface Overlay {
  [placement]: Placement;
}

/** Without this, Node prints "[Getter/Setter]" in place of each value. */
export const inspectHook: unique symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

function accessorFor({ name, offset, field }: Member, position: number): PropertyDescriptor {
  return {
    enumerable: true,
    get(this: Overlay) {
      const { source, start, path, parts } = this[placement];
      try {
        return parts[position] ?? field.read(source, start + offset);
      } catch (error) {
        throw inField(error, joinPath(path, name));
      }
    },
    set(this: Overlay, value: unknown) {
      const { source, start, path } = this[placement];
      try {
        field.write(source, start + offset, value);
      } catch (error) {
        throw inField(error, joinPath(path, name));
      }
    },
  };
}

function placePart({ name, offset, field }: Member, source: ByteSource, start: number, path: string): unknown {
  if (isViewable(field)) return field.view(source, start + offset, joinPath(path, name));
  if (!isFiller(field)) return undefined;
  try {
    // Reading a magic constant checks it.
    return field.read(source, start + offset);
  } catch (error) {
    throw inField(error, joinPath(path, name));
  }
}

function snapshot(this: object): object {
  return { ...this };
}

/**
 * The accessors are own properties, so that spreading, `Object.keys` and JSON see the fields.
 * All overlays of one type share them, and so share a hidden class.
 */
export function overlayFactory(
  members: readonly Member[],
): (source: ByteSource, start: number, path: string) => object {
  const accessors = members.flatMap((member, position) =>
    isFiller(member.field) ? [] : [[member.name, accessorFor(member, position)] as const],
  );
  return (source, start, path) => {
    const parts = members.map((member) => placePart(member, source, start, path));
    const overlay = {};
    Object.defineProperty(overlay, placement, { value: { source, start, path, parts } });
    Object.defineProperty(overlay, inspectHook, { value: snapshot });
    for (const [name, accessor] of accessors) Object.defineProperty(overlay, name, accessor);
    return Object.preventExtensions(overlay);
  };
}
