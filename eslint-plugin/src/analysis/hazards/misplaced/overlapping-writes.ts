// A write lands on bytes that another has just written, before anything can have looked at them. Writes are compared
// where they always run together, at offsets that differ by a constant.
import { isDefined, neighbours } from "../../collections";
import { bodiesWithFields } from "../../facts/accesses";
import { spelledLengthOf } from "../../facts/lengths";
import { bytesAfter } from "../../facts/places";
import { runsOf, straddledBy } from "../../facts/runs";
import { splitsIn } from "../../facts/splits";
import type { Analysis } from "../../file";
import { scalarAccessesIn } from "../../graph/accessors";
import { numberOf } from "../../graph/plain";
import type { Access } from "../../graph/values";
import { isPlacedHere } from "../../intent/whole-fields";
import { collisionOf } from "./collisions";
import type { MisplacedByte } from "./misplaced-byte";

type Pair = readonly [earlier: Access, write: Access];

export function overwritesIn(file: Analysis): MisplacedByte[] {
  const writing = scalarAccessesIn(file).flatMap(({ direction, at }) => (direction === "write" ? at.body : []));
  const runs = [...new Set([...bodiesWithFields(file), ...writing])].flatMap(runsOf);
  const inSplits = splitsIn(file).flatMap(({ parts }) => {
    const pairs = neighbours(parts).flatMap(([a, b]): Pair[] => (a.shift === b.shift ? [] : [[a.store, b.store]]));
    const stores = parts.map(({ store }) => store);
    return pairs.filter(overlaps).map((pair) => collisionOf(...pair, stores));
  });
  const records = runs.map((run) => run.filter((access) => access.written && access.scalar && isPlacedHere(access)));
  return [
    ...inSplits,
    ...records.flatMap((writes) => overwritesAmong(writes).map((pair) => collisionOf(...pair, writes))),
  ];
}

function overwritesAmong(writes: readonly Access[]): Pair[] {
  const pairs = writes
    .map((write, index): Pair | undefined => {
      const earlier = straddledBy(writes, index) ?? writes[index - 1];
      return earlier && [earlier, write];
    })
    .filter(isDefined)
    .filter(overlaps);
  // Where a constant shows that a wide writer is used for a narrow field, its neighbours are taken to fit as well.
  const habits = new Set(pairs.filter(losesOnlyZeros).map(shapeOf));
  return pairs.filter((pair) => !habits.has(shapeOf(pair)) && !isDeliberate(pair));
}

function overlaps([earlier, write]: Pair): boolean {
  const start = bytesAfter(write, earlier);
  return start !== undefined && start < earlier.size && start + write.size > 0;
}

function shapeOf([earlier, write]: Pair): string {
  return [earlier.size, earlier.order, bytesAfter(write, earlier)].join();
}

/** A little-endian constant that fits in the bytes before the next write. */
function losesOnlyZeros([earlier, write]: Pair): boolean {
  const [kept, constant] = [bytesAfter(write, earlier) ?? 0, numberOf(earlier.written) ?? 0];
  return earlier.order === "LE" && kept > 0 && constant > 0 && constant < 256 ** kept;
}

function isDeliberate([earlier, write]: Pair): boolean {
  const [first, second] = [numberOf(earlier.written), numberOf(write.written)];
  if (first === 0) return true;
  // Devices take one command after another at the same address.
  if (earlier.size + write.size === 2) return first !== undefined && second !== undefined;
  // A 24-bit length is written as 32 bits, and its unused top byte then overwritten.
  const hasSpareByte = earlier.size > 2 || spelledLengthOf(earlier.memory)?.constant === earlier.size;
  return (
    hasSpareByte && write.size === 1 && bytesAfter(write, earlier) === (earlier.order === "LE" ? earlier.size - 1 : 0)
  );
}
