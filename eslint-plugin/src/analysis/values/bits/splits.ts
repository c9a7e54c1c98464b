import { only } from "../../collections";
import { type Analysis, cached } from "../../file";
import { bytesAfter, joinedPlace, type Place } from "../memory/places";
import { scalar } from "../../knowledge/elements";
import type { Lane } from "./lanes";
import { type Field, packingOf } from "./packing";
import type { Store } from "./stores";

/** One store of a split, and the bit of the value that its byte starts at. */
export interface Part {
  store: Store;
  shift: number;
  lane: Lane;
}

/** Consecutive stores that each take some bytes of one value. */
export interface Split {
  /** In the order written. */
  parts: Part[];
  /** Set where the parts are all the low bytes of the value, side by side. */
  field?: Field;
}

export const splitsIn = cached((file, run: readonly Store[]): Split[] => {
  const groups: Part[][] = [];
  let previous: Part | undefined;
  for (const store of run) {
    const part = partOf(file, store);
    const continues =
      part && previous?.lane.source.key === part.lane.source.key && followsOn(previous.store.place, store.place);
    if (continues) groups.at(-1)?.push(part);
    else if (part) groups.push([part]);
    previous = part;
  }
  return groups.filter((parts) => parts.length > 1).map((parts) => ({ parts, field: fieldWritten(parts) }));
});

/** Stores of one size may be misplaced and still belong together. Those of two sizes do only if they touch. */
function followsOn(earlier: Place, later: Place): boolean {
  const gap = bytesAfter(later, earlier);
  return gap !== undefined && (earlier.size === later.size || gap === earlier.size || gap === -later.size);
}

function partOf(file: Analysis, store: Store): Part | undefined {
  const packing = store.value && packingOf(file, store.value);
  const lane = packing?.constant === 0n ? only(packing.lanes) : undefined;
  const fillsPlace = lane?.to === 0 && lane.from % 8 === 0 && (!lane.isMasked || lane.width === store.place.size * 8);
  return fillsPlace ? { store, lane, shift: lane.from } : undefined;
}

function fieldWritten(parts: readonly Part[]): Field | undefined {
  const bySignificance = parts.toSorted((a, b) => a.shift - b.shift);

  let size = 0;
  for (const { shift, store } of bySignificance) {
    if (shift !== size * 8) return undefined;
    size += store.place.size;
  }
  const place = joinedPlace(bySignificance.map(({ store }) => store.place));
  return place && { place, scalar: scalar("uint", size) };
}
