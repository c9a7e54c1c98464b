import { countUpTo } from "../../collections";
import { type Analysis, cached } from "../../file";
import { CURSOR } from "../../knowledge/hints/numbers";
import type { Slot } from "../../program/slots";
import { contains, type Node, writerOf } from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import { conditionOf } from "../guards";
import { functionAround, hostOf } from "../hosts";
import { carried, choice, constant, final, input, isInside, nextId, unknown, use } from "../make";
import type { Body, Call, Carried, Guard, Loop, Point, Value } from "../values";
import { homeOf, MAX_BRANCHES } from "../steps";

/** A variable, or one field of one object. */
export interface Cell {
  readonly name: string;
  readonly slot: Slot | undefined;
  readonly object: Value | undefined;
  /** Where it is first mentioned. */
  readonly node: Node;
  /** Whether code outside the body may write it. */
  readonly isShared: boolean;
  /** When the body writes it, as ids. */
  readonly times: number[];
  /** Set once it is known to hold one value throughout. */
  fixed: Value | undefined;
  onEntry: Value | undefined;
}

/** The end of one path through the code. */
export interface Way {
  readonly block: Block;
  readonly at: Point;
  /** What tells this way from the later ones of a merge. It is worked out from the guards where it is not given. */
  test?: Value;
}

/** What starts a block. */
export type Event =
  /** `since` and `until` are the ids between which the ways were apart. */
  | { kind: "merge"; ways: Way[]; node: Node; at: Point; common: Guard | undefined; since: number; until: number }
  | { kind: "top"; loop: Loop; at: Point; cells: Map<Cell, Carried>; end?: Block }
  | { kind: "exit"; loop: Loop; at: Point }
  /** Without a call it is an `await` or a `yield`. */
  | { kind: "call"; call: Call | undefined; at: Point }
  /** Code that may have run in part, or that is not followed. */
  | { kind: "doubt"; node: Node; at: Point };

/** A stretch of straight code. What a cell holds is found on demand, by going back through the blocks before. */
export interface Block {
  readonly before: Block | undefined;
  readonly event: Event | undefined;
  values: Map<Cell, Value> | undefined;
}

/** Past these, what a cell holds is unknown. */
const MAX_BLOCKS_BACK = 2000;
const MAX_NESTED_MERGES = 150;

export function blockAfter(before: Block | undefined, event?: Event): Block {
  return { before, event, values: undefined };
}

export function newCell(name: string, node: Node, isShared = false, slot?: Slot, object?: Value): Cell {
  return { name, slot, object, node, isShared, times: [], fixed: undefined, onEntry: undefined };
}

/** Whether only its own function, and the callbacks of that function's loops, write a variable. */
const isWrittenOnlyAtHome = cached((_, { declaration, writes }: Slot): boolean => {
  const home = declaration && functionAround(declaration);
  return writes.every(({ site }) => functionAround(site) === home);
});

export function variableCell(body: Body, slot: Slot | undefined, name: string, node: Node): Cell {
  const { variables, entry } = body.state;
  let cell = variables.get(slot ?? name);
  if (cell) return cell;
  const [first, second] = slot?.writes ?? [];
  const isDeclared = first?.site.type === "VariableDeclarator" || first?.site.type === "Identifier";
  const isSetOnce = !second && (isDeclared || first?.site.type !== "AssignmentExpression");
  const isOwn =
    slot?.declaration !== undefined && (body.steps ? homeOf(slot) : hostOf(body.file, slot.declaration)) === body.node;
  const isShared = slot !== undefined && !isSetOnce && !(isOwn && isWrittenOnlyAtHome(body.file, slot));
  cell = newCell(name, node, isShared, slot);
  const isHoisted = first !== undefined && first.time < 0;
  if (!isOwn || isHoisted || isShared) cell.onEntry = input(node, entry, name, { slot });
  if (slot && isSetOnce && (!isOwn || isHoisted)) cell.fixed = cell.onEntry;
  variables.set(slot ?? name, cell);
  return cell;
}

/** Whether a field of this name can change once its object is made. */
const mayChange = cached((file: Analysis, name: string): boolean => {
  const writers = (nodeIndex(file).properties.get(name) ?? []).flatMap((mention) =>
    mention.type === "MemberExpression" ? (writerOf(mention) ?? []) : [],
  );
  const [first, second] = writers;
  const isSetOnce = !second && (!first || (first.type === "AssignmentExpression" && first.operator === "="));
  return !isSetOnce || (name !== "byteOffset" && CURSOR.test(name));
});

export function fieldCell(body: Body, object: Value, name: string, node: Node): Cell {
  const { fields } = body.state;
  let cells = fields.get(object);
  if (!cells) fields.set(object, (cells = new Map<string, Cell>()));
  let cell = cells.get(name);
  // A view keeps its buffer, whatever the file's classes do with fields of that name.
  const isOfView = name === "buffer" && (object.kind !== "input" || object.name !== "this");
  if (!cell) cells.set(name, (cell = newCell(name, node, !isOfView && mayChange(body.file, name), undefined, object)));
  return cell;
}

export function write(body: Body, block: Block, cell: Cell, value: Value): void {
  cell.times.push(nextId(body.file));
  (block.values ??= new Map()).set(cell, value);
}

/** Whether nothing but its own body can get at an object literal. */
export function isPrivate(object: Value): boolean {
  return (
    object.kind === "fields" &&
    object.uses.every(
      ({ role, holder, at }) =>
        role === "object" || (role === "named" && (!holder?.slot || isReadOnlyIn(at.body, holder.slot))),
    )
  );
}

export function isReadOnlyIn({ file, node }: Body, slot: Slot): boolean {
  return soleReaderOf(file, slot) === node;
}

const soleReaderOf = cached((file, { declaration, reads, isExposed }: Slot): Node | undefined => {
  const host = declaration && !isExposed ? hostOf(file, declaration) : undefined;
  return reads.every((read) => hostOf(file, read) === host) ? host : undefined;
});

function mayChangeInCalls({ isShared, object, times }: Cell): boolean {
  if (!object) return isShared;
  return object.kind === "fields" ? !isPrivate(object) : isShared || times.length > 0;
}

function mayChangeIn(body: Body, { slot, isShared, object, name }: Cell, code: Node): boolean {
  if (isShared) return true;
  if (object) return isWrittenIn(nodeIndex(body.file).properties.get(name) ?? [], code);
  const writes = slot?.writes ?? [];
  const next = writes[countUpTo(writes, code.range[0], ({ time }) => time)];
  return next !== undefined && contains(code, next.site);
}

function isWrittenIn(mentions: readonly Node[], code: Node): boolean {
  const first = countUpTo(mentions, code.range[0] - 1, ({ range }) => range[0]);
  for (let at = first, mention = mentions[at]; mention && contains(code, mention); mention = mentions[++at])
    if (writerOf(mention)) return true;
  return false;
}

function hasTimeBetween(times: readonly number[], since: number, until: number): boolean {
  return (times[countUpTo(times, since, Number)] ?? Infinity) < until;
}

/** What a cell holds at the end of a block. */
export function read(body: Body, start: Block, cell: Cell, depth = 0): Value {
  if (cell.fixed) return cell.fixed;
  const isVolatile = mayChangeInCalls(cell);
  let steps = 0;
  for (let block: Block | undefined = start; block; block = block.before) {
    const isTooFar = ++steps > MAX_BLOCKS_BACK || depth > (body.steps ? MAX_BRANCHES : MAX_NESTED_MERGES);
    const found = isTooFar
      ? unknown(cell.node, body.state.entry)
      : (block.values?.get(cell) ?? (block.event && afterEvent(body, block, block.event, cell, isVolatile, depth)));
    if (!found) continue;
    (block.values ??= new Map()).set(cell, found);
    if (block !== start) (start.values ??= new Map()).set(cell, found);
    return found;
  }
  const value = (cell.onEntry ??= valueOnEntry(body, cell));
  if (steps > 1) (start.values ??= new Map()).set(cell, value);
  return value;
}

function valueOnEntry({ state: { entry } }: Body, { name, object, node }: Cell): Value {
  if (!object) return constant(node, entry, undefined);
  return (object.kind === "fields" ? object.fields.get(name) : undefined) ?? input(node, object.at, name, { object });
}

/** Undefined where the event leaves the cell as it was. */
function afterEvent(
  body: Body,
  { before }: Block,
  event: Event,
  cell: Cell,
  isVolatile: boolean,
  depth: number,
): Value | undefined {
  const { name, object, slot, node } = cell;
  switch (event.kind) {
    case "call":
      if (!isVolatile) return undefined;
      return event.call ? input(node, event.at, name, { object, slot, after: event.call }) : unknown(node, event.at);
    case "doubt":
      return mayChangeIn(body, cell, event.node) ? unknown(node, event.at) : undefined;
    case "top":
      if (!before || !mayChangeIn(body, cell, event.loop.node)) return undefined;
      return carriedRound(body, event, cell, read(body, before, cell, depth + 1));
    case "exit":
      return before && leaving(event.loop, read(body, before, cell, depth + 1), event.at);
    case "merge": {
      const { since, until } = event;
      const mayDiffer =
        hasTimeBetween(cell.times, since, until) || (isVolatile && hasTimeBetween(body.state.callTimes, since, until));
      return mayDiffer ? merged(body, event, cell, depth) : undefined;
    }
  }
}

type Top = Extract<Event, { kind: "top" }>;

function carriedRound(body: Body, top: Top, cell: Cell, start: Value): Value {
  const known = top.cells.get(cell);
  if (known) return known;
  const { loop, at } = top;
  const value = carried(loop.node, at, loop, cell.name, start, cell.object !== undefined);
  use(start, "arm", start.node, loop.at, value);
  top.cells.set(cell, value);
  loop.carried.push(value);
  if (top.end) closeRound(body, top, cell, value);
  return value;
}

/** Once the end of a pass is known, ties a carried value to what that pass leaves. */
export function closeRound(body: Body, { end, loop }: Top, cell: Cell, value: Carried): void {
  if (!end || !loop.repeatsAt) return;
  value.next = read(body, end, cell);
  if (value.next !== value) use(value.next, "arm", value.next.node, loop.repeatsAt, value);
}

/** A value as the code after a loop sees it. */
export function leaving(loop: Loop, value: Value, at: Point): Value {
  if (value.kind === "constant" || !isInside(value, loop)) return value;
  const after = final(loop.node, loop, value, at);
  use(value, "arm", value.node, at, after);
  return after;
}

function merged(body: Body, { ways, node, at, common }: Extract<Event, { kind: "merge" }>, cell: Cell, depth: number) {
  const arms = ways.map((way) => ({ way, value: read(body, way.block, cell, depth + 1), at: way.at }));
  return arms.reduceRight((no, yes) => {
    if (yes.value === no.value) return { ...yes, at };
    const test = (yes.way.test ??= conditionOf(node, yes.at, common));
    return { way: yes.way, value: choose(node, at, test, yes, no), at };
  }).value;
}

interface Arm {
  value: Value;
  at: Point;
  node?: Node;
}

export function choose(node: Node, at: Point, test: Value, yes: Arm, no: Arm): Value {
  const value = choice(node, at, test, yes.value, no.value, yes.at, no.at);
  for (const arm of [yes, no]) use(arm.value, "arm", arm.node ?? arm.value.node, arm.at, value);
  if (!at.body.state.isSealed) at.body.choices.push(value);
  return value;
}
