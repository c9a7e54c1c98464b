import { only } from "../collections";
import { type Analysis, perFile } from "../file";
import { perBody } from "../graph/fact";
import { operationOf, sliceOf } from "../graph/match";
import { bodiesTakingBits } from "../graph/radices";
import type { Access, Operation } from "../graph/values";
import type { Lane } from "./lanes";
import { type Packing, packingAt, packingOf } from "./packing";
import { accessMadeOf, bytesAfter } from "./places";
import { type Store, storeRunsOf } from "./stores";

/** One store of a split, and the bit of the value that its byte starts at. */
export interface Part {
  readonly store: Store;
  readonly shift: number;
  readonly lane: Lane;
}

/** Consecutive stores that each take some bytes of one value. */
export interface Split {
  /** In the order written. */
  readonly parts: readonly Part[];
  /** Set where the parts are all the low bytes of the value, side by side. */
  readonly field: Access | undefined;
}

export const splitsIn = perFile((file: Analysis): Split[] => bodiesTakingBits(file).flatMap(splitsOf));

export const splitsOf = perBody((body): Split[] => storeRunsOf(body).flatMap(splitsAmong));

/** For stores in the order written, such as those that a callee makes for one call. */
export function splitsAmong(run: readonly Store[]): Split[] {
  const groups: Part[][] = [];
  let previous: Part | undefined;
  for (const store of run) {
    const part = partOf(store);
    if (part && previous && followsOn(previous, part)) groups.at(-1)?.push(part);
    else if (part) groups.push([part]);
    else if (previous?.shift === 0 && goesOnIn(store, previous)) groups.at(-1)?.pop();
    previous = part;
  }
  return groups.filter((parts) => parts.length > 1).map((parts) => ({ parts, field: fieldWritten(parts) }));
}

/** Stores of one size may be misplaced and still belong together. Those of two sizes do only if they touch. */
function followsOn({ store: earlier, lane }: Part, { store: later, lane: { source } }: Part): boolean {
  const gap = lane.source.key === source.key ? bytesAfter(later, earlier) : undefined;
  return gap !== undefined && (earlier.size === later.size || gap === earlier.size || gap === -later.size);
}

/** A low byte belongs to the store after it, where that holds the next byte of the same value beside a flag. */
function goesOnIn(store: Store, { lane }: Part): boolean {
  return packingStored(store).lanes.some(({ source, from }) => source.key === lane.source.key && from === 8);
}

export function packingStored({ written, at, value }: Store): Packing {
  return packingAt(written, at, value);
}

/** The shift down that brings a lane nearest to the store that takes it. */
export function lastShiftOf({ store, lane: { source, from } }: Pick<Part, "store" | "lane">): Operation | undefined {
  const isTaken = (lane: Lane): boolean => lane.source.value === source.value && lane.from === from;
  return sliceOf([store.written], (value) => (value === source.value ? [] : undefined))
    .map((value) => (value === source.value ? undefined : operationOf(value, ">>", ">>>")))
    .find((shift) => shift && packingOf(shift).lanes.some(isTaken));
}

export function partOf(store: Store): Part | undefined {
  const { lanes, constant } = packingStored(store);
  const lane = constant === 0n ? only(lanes) : undefined;
  const fillsPlace = lane?.to === 0 && lane.from % 8 === 0 && (!lane.isMasked || lane.width === store.size * 8);
  return fillsPlace ? { store, lane, shift: lane.from } : undefined;
}

function fieldWritten(parts: readonly Part[]): Access | undefined {
  const bySignificance = parts.toSorted((a, b) => a.shift - b.shift);
  let size = 0;
  for (const { shift, store } of bySignificance) {
    if (shift !== size * 8) return undefined;
    size += store.size;
  }
  const [first] = parts;
  if (!first) return undefined;
  const { value: written, node: value } = first.lane.source;
  const stores = bySignificance.map(({ store }) => store);
  return accessMadeOf(stores, { node: first.store.node, at: first.store.at, isSigned: false, written, value });
}
