import { type Part, type Split, splitsIn } from "../values/bits/splits";
import { splittingContainers, storingContainers } from "../values/bits/store-sites";
import { type Store, storeRunsIn } from "../values/bits/stores";
import { isDefined, neighbours, only } from "../collections";
import type { Analysis } from "../file";
import type { ScalarAccess } from "../values/memory/accesses";
import { bytesAfter } from "../values/memory/places";
import { bodyOf, contains, isElement, isJump, nameOf, type Node, unwrap } from "../syntax/ast";
import { unconditionalRegion } from "../syntax/control-flow";
import { saysPixels } from "../syntax/names";
import { spellingOf } from "../syntax/text";
import { someNode } from "../syntax/walk";
import { numberOf } from "../values/numbers/constants";
import { slotOf } from "../program/fields";
import { linearOf } from "../values/numbers/linear";
import { counterOf, strideOf } from "../values/numbers/loops";
import { oddOneOut } from "./odd-one-out";

export type MisplacedWrite =
  /** A store that takes the wrong byte of the value being split. */
  | { fault: "shift"; part: Part; split: Split; meantShift: number }
  /** A store that lands on bytes which an earlier one just wrote, or leaves a hole in a value. */
  | { fault: "overlap" | "gap"; store: Store; earlier: Store; correction: number };

/** The misplaced stores directly in a block or list. */
export function misplacedWrites(file: Analysis, container: Node): MisplacedWrite[] {
  if (!storingContainers(file).has(container)) return [];
  const splitsValues = splittingContainers(file).has(container);
  return storeRunsIn(file, container).flatMap((run) => {
    const splits = splitsValues ? splitsIn(file, run).filter(({ field }) => !field) : [];
    const inSplits = splits.map((split) => wrongByte(file, split) ?? hole(split)).filter(isDefined);
    const overlaps = neighbours(run).map(([earlier, store]) => overlap(file, earlier, store, splits));
    return [...inSplits, ...overlaps.filter(isDefined)];
  });
}

function offsetsOf({ parts }: Split): number[] {
  const [first] = parts;
  return parts.map(({ store }) => (first && bytesAfter(store.place, first.store.place)) ?? NaN);
}

function wrongByte(file: Analysis, split: Split): MisplacedWrite | undefined {
  const offsets = offsetsOf(split);
  const parts = split.parts.toSorted(
    (a, b) => (offsets[split.parts.indexOf(a)] ?? 0) - (offsets[split.parts.indexOf(b)] ?? 0),
  );
  const size = parts[0]?.store.place.size ?? 1;
  const isAdjacent = neighbours(parts).every(
    ([a, b]) => b.store.place.size === size && bytesAfter(b.store.place, a.store.place) === size,
  );
  const shifts = parts.map(({ shift }) => shift);
  const step = size * 8;
  const distinct = new Set(shifts);
  const isComplete =
    distinct.size === parts.length && Math.max(...shifts) - Math.min(...shifts) === step * (parts.length - 1);
  if (!isAdjacent || isComplete || parts.length > 8 || distinct.size < parts.length - 1 || isCopy(file, parts))
    return undefined;

  const options = [...oddOneOut(shifts, -step, step * (parts.length - 1)), ...oddOneOut(shifts, step, 0)];
  const isWrittenAsShift = ({ index }: { index: number }): number =>
    Number(/>>|\//.test(spellingOf(file, parts[index]?.store.value ?? file.sourceCode.ast)));
  const [odd] = options.toSorted((a, b) => isWrittenAsShift(b) - isWrittenAsShift(a));
  const part = odd && parts[odd.index];
  const areBytes =
    parts.every(({ store, lane }) => store.isSized || lane.isMasked) || parts.length > 2 || distinct.size === 1;
  return part && areBytes ? { fault: "shift", part, split, meantShift: part.shift + odd.correction } : undefined;
}

/** One value stored twice on purpose, such as a mono sample in two channels. */
function isCopy(file: Analysis, parts: Part[]): boolean {
  const spellings = parts.map(({ store }) => (store.value ? spellingOf(file, store.value) : ""));
  const [first] = parts;
  if (!first || new Set(parts.map(({ shift }) => shift)).size > 1) return false;
  if (first.shift === 0) return !spellings.some((spelling) => spelling.includes(">>")) || new Set(spellings).size === 1;
  return saysPixels(nameOf(first.store.place.target)) || saysPixels(nameOf(first.lane.source.node));
}

/** Three or more bytes of a value in order, one of which is a place out. */
function hole(split: Split): MisplacedWrite | undefined {
  const { parts } = split;
  const offsets = offsetsOf(split);
  const isInOrder = neighbours(parts).every(([a, b]) => Math.abs(a.shift - b.shift) === 8 && a.store.place.size === 1);
  if (parts.length < 3 || !isInOrder || new Set(offsets).size < parts.length) return undefined;
  const odd = [...oddOneOut(offsets, 1), ...oddOneOut(offsets, -1)].find(
    ({ correction }) => Math.abs(correction) === 1,
  );
  const store = odd && parts[odd.index]?.store;
  const earlier = odd && parts[odd.index === 0 ? 1 : odd.index - 1]?.store;
  return store && earlier && { fault: "gap", store, earlier, correction: odd.correction };
}

function overlap(file: Analysis, earlier: Store, store: Store, splits: Split[]): MisplacedWrite | undefined {
  const start = bytesAfter(store.place, earlier.place);
  if (start === undefined || start >= earlier.place.size || start + store.place.size <= 0) return undefined;
  const isInSplit = splits.some(({ parts }) =>
    [earlier, store].every((each) => parts.some((part) => part.store === each)),
  );
  if (!isInSplit && (!earlier.isSized || !store.isSized || isDeliberate(file, earlier, store, start))) return undefined;
  if (isInSplit && earlier.value && store.value && spellingOf(file, earlier.value) === spellingOf(file, store.value))
    return undefined;
  return {
    fault: "overlap",
    store,
    earlier,
    correction: start >= 0 ? earlier.place.size - start : -store.place.size - start,
  };
}

function isDeliberate(file: Analysis, earlier: Store, store: Store, start: number): boolean {
  const clears = numberOf(file, earlier.value) === 0;
  const target = spellingOf(file, earlier.place.target);
  const buildsOnIt =
    store.value !== undefined &&
    someNode(file, store.value, (node) => node.range[1] - node.range[0] < 80 && spellingOf(file, node) === target);
  // A 24-bit length is written as 32 bits, and its unused top byte then overwritten.
  const topByte = earlier.place.order === "LE" ? earlier.place.size - 1 : 0;
  const usesSpareByte = earlier.place.size > 2 && store.place.size === 1 && start === topByte;
  // Devices take one command after another at the same address.
  const isRepeated =
    start === 0 &&
    earlier.place.size === store.place.size &&
    numberOf(file, earlier.value) !== undefined &&
    numberOf(file, store.value) !== undefined &&
    earlier.place.size === 1;
  return clears || buildsOnIt || usesSpareByte || isRepeated;
}

/** A write in a loop that moves on by less than its own size. */
export function overlapAcrossPasses(
  file: Analysis,
  access: ScalarAccess,
): { size: number; stride: number } | undefined {
  const { call } = access;
  if (access.direction !== "write" || access.scalar.size === 1 || !access.offset) return undefined;
  const moving = only(
    linearOf(file, access.offset).unknowns.filter((unknown) => strideOf(file, unknown, call) !== undefined),
  );
  if (!moving) return undefined;
  const counter = counterOf(file, moving.node);
  const stride = Math.abs(strideOf(file, moving, call) ?? Infinity);
  const { size } = access.scalar;
  // Packed 24-bit samples are written as 32 bits, each overwriting the spare byte of the last.
  if (stride >= size || (size === 4 && stride === 3) || numberOf(file, access.value) === 0) return undefined;
  const repeated = counter?.loop ?? bodyOf(call);
  const made = slotOf(file, access.target)?.writes[0]?.site;
  const isNewTarget = isElement(unwrap(access.target)) || (made !== undefined && contains(repeated, made));
  const runsEachTime = unconditionalRegion(file, call).parent === repeated && !someNode(file, repeated, isJump);
  return runsEachTime && !isNewTarget ? { size, stride } : undefined;
}
