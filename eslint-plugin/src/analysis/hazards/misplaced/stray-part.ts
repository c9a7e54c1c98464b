import { isDefined, only } from "../../collections";
import { bytesAfter } from "../../facts/places";
import { type Part, partOf } from "../../facts/splits";
import { type Store, storeRunsOf } from "../../facts/stores";
import type { Analysis } from "../../file";
import { lineOf, textOf } from "../../graph/names";
import { bodiesTakingBits } from "../../graph/radices";
import type { MisplacedByte } from "./misplaced-byte";

// A split that is fed by two sources, as when lines are copied and one name is not changed:
// `[x >> 8, x & 0xff, y >> 8, x & 0xff]`. One value then lacks just the byte that the other has in its place.

/** Past this many stores, a run is not searched. */
const MAX_STORES = 128;

export function strayPartsIn(file: Analysis): MisplacedByte[] {
  return bodiesTakingBits(file)
    .flatMap(storeRunsOf)
    .filter(({ length }) => length <= MAX_STORES)
    .flatMap((run) => strayPartsAmong(run));
}

function strayPartsAmong(run: readonly Store[]): MisplacedByte[] {
  const parts = run
    .map(partOf)
    .filter(isDefined)
    .filter(({ store }) => store.size === 1);
  return parts.flatMap((stray) => {
    const hosts = parts.filter(
      (other) => keyOf(other) !== keyOf(stray) && Math.abs(bytesAfter(other.store, stray.store) ?? 0) === 1,
    );
    const host = hosts.find((each) => fillsGapOf(each, stray, parts));
    return host ? describe(stray, host) : [];
  });
}

function keyOf({ lane }: Part): number {
  return lane.source.key;
}

function fillsGapOf(host: Part, stray: Part, parts: readonly Part[]): boolean {
  const own = parts.filter((part) => keyOf(part) === keyOf(host));
  const twin = parts.find((part) => part !== stray && keyOf(part) === keyOf(stray) && part.shift === stray.shift);
  // A byte that is stored nowhere else is no copy, and may be a field of its own, unless three others surround it.
  const isCopy = twin !== undefined && isWhole(parts.filter((part) => part !== stray && keyOf(part) === keyOf(stray)));
  const isCut = [stray, ...own].every(({ shift, lane }) => shift > 0 || lane.isMasked) || own.length > 1;
  return (isCopy || own.length === 3) && isCut && isWhole([stray, ...own]);
}

/** Whether some parts are the low bytes of a number, each once, side by side in either order. */
function isWhole(parts: readonly Part[]): boolean {
  const lowest = only(parts.filter(({ shift }) => shift === 0));
  if (!lowest || parts.length < 2 || new Set(parts.map(({ shift }) => shift)).size < parts.length) return false;
  const isInOrder = (direction: number): boolean =>
    parts.every(
      ({ store, shift }) => shift < 8 * parts.length && bytesAfter(store, lowest.store) === (direction * shift) / 8,
    );
  return isInOrder(1) || isInOrder(-1);
}

function describe({ store, lane, shift }: Part, host: Part): MisplacedByte {
  const [actual, meant] = [lane, host.lane].map(({ source }) => textOf(store, source.node));
  const isNamedHere =
    lane.source.node.range[0] >= store.value.range[0] && lane.source.node.range[1] <= store.value.range[1];
  return {
    kind: "strayPart",
    node: store.value,
    related: [{ node: host.store.node, role: "The rest of the value is stored here." }],
    witness: `bits ${shift} to ${shift + 7} of \`${meant ?? ""}\` are never stored`,
    data: { actual: actual ?? "", meant: meant ?? "", line: lineOf(host.store) },
    correction: isNamedHere
      ? { change: "useSource", node: lane.source.node, source: host.lane.source.node }
      : undefined,
  };
}
