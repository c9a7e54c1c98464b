import { neighbours } from "../../collections";
import type { Analysis } from "../../file";
import { unwrap } from "../../syntax/ast";
import { spellingOf } from "../../syntax/text";
import { someNode } from "../../syntax/walk";
import type { Split } from "../../values/bits/splits";
import type { Store } from "../../values/bits/stores";
import { byteLengthOf } from "../../values/memory/extents";
import { bytesAfter } from "../../values/memory/places";
import { numberOf } from "../../values/numbers/constants";
import { distanceOf, type MisplacedByte } from "./misplaced-byte";
import { counted } from "../../numerals";

/** The stores of a run that land on bytes which the one before wrote. */
export function overwritesIn(file: Analysis, run: readonly Store[], splits: readonly Split[]): MisplacedByte[] {
  const pairs = neighbours(run);
  // Where a constant shows that a wide writer is used for a narrow field, its neighbours are taken to fit as well.
  const habits = new Set(pairs.filter(([earlier, store]) => losesOnlyZeros(file, earlier, store)).map(shapeOf));
  return pairs.flatMap((pair) => (habits.has(shapeOf(pair)) ? [] : (overwrite(file, ...pair, splits) ?? [])));
}

function shapeOf([earlier, store]: readonly [Store, Store]): string {
  return [earlier.place.size, earlier.place.order, bytesAfter(store.place, earlier.place)].join();
}

/** A little-endian constant that fits in the bytes before the next store. */
function losesOnlyZeros(file: Analysis, { place, value }: Store, store: Store): boolean {
  const kept = bytesAfter(store.place, place) ?? 0;
  const constant = numberOf(file, value) ?? -1;
  return place.order === "LE" && kept > 0 && kept < place.size && constant > 0 && constant < 256 ** kept;
}

function overwrite(file: Analysis, earlier: Store, store: Store, splits: readonly Split[]): MisplacedByte | undefined {
  const start = bytesAfter(store.place, earlier.place);
  if (start === undefined || start >= earlier.place.size || start + store.place.size <= 0) return undefined;
  const isInSplit = splits.some(({ parts }) =>
    [earlier, store].every((each) => parts.some((part) => part.store === each)),
  );
  if (
    isInSplit
      ? storeTheSame(file, earlier, store)
      : !earlier.isSized || !store.isSized || isDeliberate(file, earlier, store, start)
  )
    return undefined;
  return describe(store, earlier, start >= 0 ? earlier.place.size - start : -store.place.size - start);
}

function storeTheSame(file: Analysis, { value: a }: Store, { value: b }: Store): boolean {
  return a !== undefined && b !== undefined && spellingOf(file, a) === spellingOf(file, b);
}

function isDeliberate(file: Analysis, earlier: Store, store: Store, start: number): boolean {
  const [first, second] = [numberOf(file, earlier.value), numberOf(file, store.value)];
  const clears = first === 0;
  // A 24-bit length is written as 32 bits, and its unused top byte then overwritten.
  const topByte = earlier.place.order === "LE" ? earlier.place.size - 1 : 0;
  const fillsBuffer = byteLengthOf(file, earlier.place.target) === earlier.place.size;
  const usesSpareByte = (earlier.place.size > 2 || fillsBuffer) && store.place.size === 1 && start === topByte;
  // Devices take one command after another at the same address.
  const areCommands = earlier.place.size + store.place.size === 2 && first !== undefined && second !== undefined;
  return clears || usesSpareByte || areCommands || readsBack(file, store);
}

function readsBack(file: Analysis, { value, place }: Store): boolean {
  const target = unwrap(place.target);
  const spelling = spellingOf(file, target);
  return (
    value !== undefined &&
    someNode(file, value, (node) => node.type === target.type && spellingOf(file, node) === spelling)
  );
}

function describe({ node, place }: Store, other: Store, bytes: number): MisplacedByte {
  const count = counted(Math.min(Math.abs(bytes), place.size), "byte");
  return {
    kind: "overlap",
    node,
    basis: "hint",
    label: "overwrites",
    related: [{ node: other.node, role: "They are written here." }],
    data: { line: other.node.loc.start.line, bytes: count, distance: distanceOf(bytes) },
    correction: { change: "move", access: node, bytes, size: 1 },
  };
}
