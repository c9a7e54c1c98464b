import { keyOf } from "../../graph/equality";
import { commonGuard } from "../../graph/guards";
import type { Guard, Value } from "../../graph/values";
import { areExclusive, branchesOf, choose, decided } from "./conditions";
import { mayChangeLater } from "./earlier";
import { type Cell, isObject, thingOf } from "./things";
import type { Walk } from "./walk";

/** How many objects deep a call that cannot be followed is taken to reach. */
const MAX_REACH = 2;

export function cellOf(walk: Walk, owner: Value, name: string): Cell {
  const cells = (thingOf(walk, owner).cells ??= new Map<string, Cell>());
  let cell = cells.get(name);
  if (!cell) cells.set(name, (cell = { name, owner, born: owner.id, at: owner.at }));
  return cell;
}

/** What a cell holds on any way through the code so far. Undefined where nothing has been put in it. */
export function heldBy(walk: Walk, cell: Cell): Value | undefined {
  return walk.heap.get(cell) ?? cell.first ?? leftIn(walk, cell);
}

/** What earlier code has left in a cell holds still, unless other code can change it. Bytes and objects are taken to stay. */
function leftIn(walk: Walk, cell: Cell): Value | undefined {
  const left = walk.earlier.get(cell);
  if (!left || isObject(walk, left) || !mayChangeLater(walk, cell)) return left;
  return (cell.first = walk.things.get(left)?.view ? left : walk.unknown({ given: cell.name }, walk.start));
}

export function load(walk: Walk, cell: Cell): Value | undefined {
  const held = heldBy(walk, cell);
  return held && decided(held, walk.at);
}

/** A store that runs only under some guards leaves a choice between the new value and the old. */
export function store(walk: Walk, cell: Cell, value: Value, missing = () => walk.constant(undefined)): void {
  const guards = branchesOf(walk.at, commonGuard(walk.at.guard, cell.at.guard));
  const under = (index: number, old: Value): Value => {
    const guard: Guard | undefined = guards[index];
    if (!guard) return value;
    const isSplit = old.kind === "choice" && keyOf(old.test) === keyOf(guard.test);
    const [yes, no] = isSplit ? [old.yes, old.no] : [old, old];
    const at = { ...walk.at, guard: guard.outer };
    if (guard.holds) return choose(walk, guard.test, under(index + 1, yes), no, at);
    return choose(walk, guard.test, yes, under(index + 1, no), at);
  };
  if (walk.isEarlier) cell.setIn = walk.frame.body.file;
  walk.heap.set(cell, guards.length === 0 ? value : under(0, heldBy(walk, cell) ?? missing()));
}

/** Notes a store to a member. One that mends an earlier store, as `data.t /= 10` does, takes its place. */
export function noteMember(walk: Walk, member: Cell, stored: Value): void {
  const last = walk.events[member.lastUse ?? -1];
  const isLast = last?.kind === "use" && last.member === member;
  const replaces = isLast && last.at.loop === walk.at.loop && !areExclusive(last.at, walk.at) ? last : undefined;
  const at = replaces ? { ...walk.at, guard: commonGuard(replaces.at.guard, walk.at.guard) } : walk.at;
  const value = replaces ? decided(heldBy(walk, member) ?? stored, at) : stored;
  member.lastUse = walk.events.length;
  walk.record({ ...walk.now(), kind: "use", at, value, isOwn: !walk.frame.site, member, replaces });
}

/** Code that cannot be followed may have changed a cell. Bytes and objects in it are taken to stay, and are searched in turn. */
export function forget(walk: Walk, cell: Cell, depth = 0): void {
  const value = heldBy(walk, cell);
  const { view, cells, stream, code } = (value && walk.things.get(value)) ?? {};
  if (!value || code) return;
  if ((view ?? cells ?? stream) || isObject(walk, value)) forgetMembers(walk, value, depth + 1);
  else store(walk, cell, walk.unknown());
}

export function forgetMembers(walk: Walk, owner: Value, depth = 0): void {
  const thing = walk.things.get(owner);
  if (!thing || depth > MAX_REACH) return;
  if (thing.made) thing.made = "open";
  for (const cell of thing.cells?.values() ?? []) {
    // Of an object whose class is at hand, only the members that some method assigns to are taken to change.
    const isFixed = thing.type !== undefined && !mayChangeLater(walk, { ...cell, setIn: thing.type.file });
    const value = heldBy(walk, cell);
    if (!isFixed || (value && isObject(walk, value))) forget(walk, cell, depth);
  }
}
