import { isFiller, isViewable } from "./field.js";
import { assignPart, checkPlace, takePart } from "./parts.js";
import { inField, joinPath } from "../errors.js";
import { type Place, placement, slotWithin } from "./place.js";
import type { Field, Viewable } from "./types.js";

export interface Member {
  readonly name: string;
  readonly offset: number;
  readonly field: Field;
}

interface Placement {
  readonly place: Place;
  readonly taken: (TakenPart | undefined)[];
}

interface TakenPart {
  readonly place: Place;
  readonly part: unknown;
}

interface Overlay {
  [placement]: Placement;
}

/** Without this, Node prints "[Getter/Setter]" in place of each value. */
export const inspectHook: unique symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

function placeOfMember({ source, start, path, slot }: Place, { name, offset, field }: Member, position: number): Place {
  const inner = slotWithin(slot, position, field as Viewable);
  return { source, start: start + offset, path: joinPath(path, name), slot: inner };
}

function readMember({ source, start, path }: Place, { name, offset, field }: Member): unknown {
  try {
    return field.read(source, start + offset);
  } catch (error) {
    throw inField(error, joinPath(path, name));
  }
}

/** Gives the same object each time, until the part is replaced. */
function partOf({ place, taken }: Placement, member: Member, position: number): unknown {
  const field = member.field as Viewable;
  const known = taken[position];
  if (known?.place.slot === slotWithin(place.slot, position, field)) {
    // Any other part checks each access, but a Uint8Array whose memory has gone is merely empty.
    if (known.part instanceof Uint8Array) checkPlace(field, known.place);
    return known.part;
  }
  const inner = placeOfMember(place, member, position);
  return (taken[position] = { place: inner, part: takePart(field, inner) }).part;
}

function accessorFor(member: Member, position: number): PropertyDescriptor {
  const { name, offset, field } = member;
  const hasParts = isViewable(field);
  return {
    enumerable: true,
    get(this: Overlay) {
      return hasParts ? partOf(this[placement], member, position) : readMember(this[placement].place, member);
    },
    set(this: Overlay, value: unknown) {
      const { place } = this[placement];
      try {
        if (hasParts) assignPart(field, placeOfMember(place, member, position), value);
        else field.write(place.source, place.start + offset, value);
      } catch (error) {
        throw inField(error, joinPath(place.path, name));
      }
    },
  };
}

/** Reading a magic constant checks it, and taking a part checks those within. */
function checkConstants(placed: Placement, member: Member, position: number): void {
  if (isViewable(member.field)) partOf(placed, member, position);
  else if (isFiller(member.field)) readMember(placed.place, member);
}

function snapshot(this: object): object {
  return { ...this };
}

/**
 * The accessors are own properties, so that spreading, `Object.keys` and JSON see the fields.
 * All overlays of one type share them, and so share a hidden class.
 */
export function overlayFactory(members: readonly Member[]): (place: Place) => object {
  const accessors = members.flatMap((member, position) =>
    isFiller(member.field) ? [] : [[member.name, accessorFor(member, position)] as const],
  );
  return (place) => {
    const placed: Placement = { place, taken: [] };
    members.forEach((member, position) => {
      checkConstants(placed, member, position);
    });
    const overlay = {};
    Object.defineProperty(overlay, placement, { value: placed });
    Object.defineProperty(overlay, inspectHook, { value: snapshot });
    for (const [name, accessor] of accessors) Object.defineProperty(overlay, name, accessor);
    return Object.preventExtensions(overlay);
  };
}
