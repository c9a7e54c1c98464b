import { addTo, countUpTo, groupBy, only } from "../collections";
import { type Analysis, cached } from "../file";
import { bodyOf, contains, type Loop, loopsAround, type Node, unwrap } from "../syntax/ast";
import { canPrecede } from "../syntax/control-flow";
import { slotOf } from "./fields";
import { isOverwritten, type Overwrite, regionCoveredBy } from "./overwrites";
import type { Slot } from "./slots";
import { timeOf, type Write } from "./writes";

/** A read that more writes than this may reach is treated as reached by all of them. */
const MAX_REACHING = 48;

export const writesByBody = cached((_, slot: Slot) => groupBy(slot.writes, ({ site }) => bodyOf(site)));

export interface LocalHistory {
  /** The writes in the reader's own function that may supply the value. */
  writes: Write[];
  /** Whether one of them always runs first. */
  isComplete: boolean;
  /** The nearest write before the read, whether or not it runs. */
  latest?: Write;
}

function timeOfWrite({ time }: Write): number {
  return time;
}

export function localHistory(file: Analysis, slot: Slot, read: Node): LocalHistory {
  const local = writesByBody(file, slot).get(bodyOf(read)) ?? [];
  const before = countUpTo(local, timeOf(read, read.range[0]), timeOfWrite);
  const latest = local[before - 1];
  const writes: Write[] = [];
  const overwritten: Overwrite[] = [];
  /** Those of them that began before the write in hand. No other can hold it, or an earlier one. */
  let open: Overwrite[] = [];
  let dominating: Write | undefined;
  for (let at = before - 1; at >= 0 && !dominating; at--) {
    const write = local[at] as Write;
    if (before - at > MAX_REACHING) return { writes: local, isComplete: false, latest };
    if (open.length > 0) open = open.filter(({ start }) => start <= write.time);
    if (open.some((later) => isOverwritten(file, write, later, read))) continue;
    const region = regionCoveredBy(file, write, read, overwritten);
    if (write.time < 0 || (region && contains(region, read))) dominating = write;
    if (dominating ?? canPrecede(write.site, read)) writes.unshift(write);
    if (!region || dominating) continue;
    const overwrite = { region, start: region.range[0], time: write.time };
    overwritten.push(overwrite);
    open.push(overwrite);
  }
  const loop = outermostLoopWithout(read, dominating);
  if (loop) {
    const first = countUpTo(local, loop.range[0], timeOfWrite);
    const last = countUpTo(local, loop.range[1], timeOfWrite);
    if (last - first > MAX_REACHING) return { writes: local, isComplete: false, latest };
    writes.push(...local.slice(first, last).filter((write) => !writes.includes(write)));
  }
  return { writes, isComplete: dominating !== undefined, latest };
}

/** The outermost loop around a read whose passes do not each run the write again. */
function outermostLoopWithout(read: Node, write: Write | undefined): Loop | undefined {
  const loops = loopsAround(read);
  if (!write || loops.length === 0) return loops.at(-1);
  const repeating = loopsAround(write.site);
  return loops.findLast((loop) => !repeating.includes(loop));
}

/** Whether something other than the reader's own function may change the slot. */
export function isShared(file: Analysis, slot: Slot, read: Node): boolean {
  if (slot.kind === "field") return true;
  const bodies = writesByBody(file, slot);
  return bodies.size > 1 || !bodies.has(bodyOf(read));
}

/** The writes whose value a read may see. Fields, and variables shared with closures, may see all of theirs. */
export function reachingWrites(file: Analysis, read: Node): readonly Write[] {
  const slot = slotOf(file, read);
  if (!slot) return NO_WRITES;
  return slot.writes.length <= 1 || slot.kind === "field" ? slot.writes : reachingOfSeveral(file, read);
}

const NO_WRITES: readonly Write[] = [];

const reachingOfSeveral = cached((file, read: Node): readonly Write[] => {
  const slot = slotOf(file, read);
  if (!slot || isShared(file, slot, read)) return slot?.writes ?? NO_WRITES;
  const { writes } = localHistory(file, slot, read);
  return writes.length === slot.writes.length || writes.length > MAX_REACHING ? slot.writes : writes;
});

const readsByWrite = cached((file, slot: Slot): Map<Write | undefined, Node[]> => {
  const groups = new Map<Write | undefined, Node[]>();
  for (const read of slot.reads) {
    const writes = reachingWrites(file, read);
    if (writes === slot.writes) addTo(groups, undefined, read);
    else for (const write of writes) addTo(groups, write, read);
  }
  return groups;
});

/** The reads that may see a write, in two lists so that those which see every write are not copied for each. */
export function readsReachedBy(file: Analysis, slot: Slot, write: Write): Node[][] {
  const groups = readsByWrite(file, slot);
  return [groups.get(write) ?? [], groups.get(undefined) ?? []];
}

const writesBySite = cached((_, slot: Slot) => new Map(slot.writes.map((write) => [write.site, write])));

export function writeAt(file: Analysis, slot: Slot, site: Node): Write | undefined {
  return writesBySite(file, slot).get(site);
}

/** The expression that a name stands for, where only one write can have given it its value. */
export function definitionOf(file: Analysis, node: Node): Node | undefined {
  return only(reachingWrites(file, unwrap(node)))?.value;
}

/** How many names, each defined by the next, are followed. */
export const MAX_HOPS = 16;

/** Follows names back to the expression that made the value, as far as that is unambiguous. */
export function originOf(file: Analysis, start: Node): Node {
  let node = unwrap(start);
  for (let hops = 0; hops < MAX_HOPS; hops++) {
    const definition = node.type === "AwaitExpression" ? node.argument : definitionOf(file, node);
    if (!definition) break;
    node = unwrap(definition);
  }
  return node;
}

/** The parameter whose value on entry an expression has. */
export function parameterBehind(file: Analysis, node: Node): Write["parameter"] {
  const origin = originOf(file, node);
  return origin.type === "Identifier" ? only(reachingWrites(file, origin))?.parameter : undefined;
}
