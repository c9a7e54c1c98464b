import { only } from "../../collections";
import { fixed, type Linear, linearKey, linearOf, plus, substitute, type Term, times } from "../../facts/linear";
import { counterOf, limitsOf, strideOf } from "../../facts/loops";
import { assuming } from "../../graph/guards";
import { carried, final, isInside, newLoop } from "../../graph/make";
import { ownConstantOf, ownNumberOf } from "../../graph/plain";
import type { Carried, Guard, Loop, Point, Value } from "../../graph/values";
import type { Node } from "../../syntax/ast";
import { heldBy, store } from "./cells";
import { branchesOf, decided } from "./conditions";
import { evaluate, pointOf } from "./evaluate";
import { execute, labelMember } from "./execute";
import { type Cell, isObject, type View } from "./things";
import { knownViewOf, sizeOf } from "./views";
import type { Walk } from "./walk";

/** Enough for the bytes of one number. */
const MAX_UNROLLED = 8;
/** A loop that stays on each byte for several passes takes the bits of one. */
const MAX_UNROLLED_BITS = 32;
const MAX_UNROLLED_STEPS = 2000;
/** Each round can only find more cells that a pass changes, and two nearly always find them all. */
const MAX_ROUNDS = 6;

/** Follows one pass from the present point, and gives the point at which another starts. `loop` is set where it stands for all. */
type Pass = (loop?: Loop) => Point | undefined;

export function followLoop(walk: Walk, source: Loop): void {
  const { frame } = walk;
  const cells = [source.pass, ...source.carried].map(
    (each) => [each, counterCell(walk, each.name, evaluate(walk, each.start))] as const,
  );
  repeat(walk, source.node, (loop) => {
    const values = new Map<Value, Value>(cells.map(([each, cell]) => [each, heldBy(walk, cell) ?? walk.unknown()]));
    frame.scopes.set(source, { at: walk.at, values, points: new Map(), loop });
    execute(walk, source);
    const end = source.repeatsAt && pointOf(walk, source.repeatsAt);
    if (end) for (const [each, cell] of cells) walk.heap.set(cell, decided(evaluate(walk, each.next), end));
    return end;
  });
}

/** A cell that only one loop uses. */
export function counterCell(walk: Walk, name: string, first: Value): Cell {
  return { name, born: walk.nextId(), at: walk.at, first };
}

/** Follows a short loop pass by pass. Of any other it follows one pass, in which each cell that changes is carried. */
export function repeat(walk: Walk, node: Node, pass: Pass): void {
  const [before, events, began] = [new Map(walk.heap), walk.events.length, walk.nextId()];
  const changed = new Set<Cell>();
  const findsMore = (): boolean => {
    const count = changed.size;
    for (const [cell, value] of walk.heap)
      if (cell.born < began && value !== before.get(cell) && value !== cell.first) changed.add(cell);
    return changed.size > count;
  };
  const restore = (cells: Iterable<Cell>) => {
    for (const cell of cells)
      if (before.has(cell)) walk.heap.set(cell, before.get(cell) as Value);
      else walk.heap.delete(cell);
  };
  if (unroll(walk, node, pass)) return;
  findsMore();
  for (let round = 1; ; round++) {
    restore(walk.heap.keys());
    walk.events.length = events;
    const [loop, top] = newLoop(node, walk.at, undefined);
    const tops = [...changed].map((cell) => carry(walk, cell, loop, top));
    loop.repeatsAt = walk.within({ at: top }, () => pass(loop));
    if (findsMore() && round < MAX_ROUNDS) continue;
    const ends = tops.map((leave) => leave());
    restore(changed);
    for (const [cell, value] of ends) store(walk, cell, value);
    return;
  }
}

function unroll(walk: Walk, node: Node, pass: Pass): boolean {
  if (walk.tooLongToUnroll.has(node)) return false;
  const [since, { steps }] = [walk.events.length, walk];
  const takesBits = () => {
    const places = walk.events
      .slice(since)
      .flatMap((event) => (event.kind === "touch" ? linearKey(linearOf(event.position)) : []));
    return places.length > 0 && new Set(places).size * 4 <= places.length;
  };
  for (let count = 0; count <= MAX_UNROLLED || (count <= MAX_UNROLLED_BITS && takesBits()); count++) {
    const end = pass();
    if (!end) return true;
    if (branchesOf(end, walk.at.guard).length > 0) return false;
    if (walk.steps - steps > MAX_UNROLLED_STEPS) break;
  }
  walk.tooLongToUnroll.add(node);
  return false;
}

/** Puts what a cell holds at the top of a pass into it. What it gives ties that to the end of the pass, and gives what is left. */
function carry(walk: Walk, cell: Cell, loop: Loop, top: Point): () => [Cell, Value] {
  const first = decided(heldBy(walk, cell) ?? walk.constant(undefined), loop.at);
  const open = (start: Value): Carried =>
    Object.assign(carried(loop.node, top, loop, cell.name, start), { next: walk.unknown() });
  // `rest = rest.subarray(size)` moves a window over the same bytes.
  const window = walk.things.get(first)?.isList ? undefined : knownViewOf(walk, first);
  const bounds = window && ([open(window.start), open(sizeOf(walk, window))] as const);
  const moving: View | undefined = window &&
    bounds && { ...window, parent: window, cut: undefined, start: bounds[0], size: bounds[1] };
  const atTop = moving ? walk.unknown({ view: moving }, top) : open(first);
  walk.heap.set(cell, atTop);
  if (cell.owner) labelMember(walk, atTop, cell.owner, cell.name);
  return () => {
    const end = walk.heap.get(cell) ?? atTop;
    const next = loop.repeatsAt ? decided(end, loop.repeatsAt) : atTop;
    const moved = knownViewOf(walk, next);
    if (moved) moved.isRest = true;
    if (atTop.kind === "carried") atTop.next = next;
    else if (bounds && moved?.memory === window.memory)
      [bounds[0].next, bounds[1].next] = [moved.start, sizeOf(walk, moved)];
    // The point at which the loop ends, as far as that is known.
    const guard = onlyGuardOf(loop);
    return [cell, leftBy(walk, loop, decided(end, guard ? assuming(top, guard.test, !guard.holds) : top), top)];
  };
}

/** A value as it is after a loop. */
export function leftBy(walk: Walk, loop: Loop, value: Value, at: Point): Value {
  const varies = isInside(value, loop) && !isObject(walk, value) && !ownConstantOf(value);
  return varies ? final(loop.node, loop, value, at) : value;
}

function onlyGuardOf({ repeatsAt, at }: Loop): Guard | undefined {
  return repeatsAt && only(branchesOf(repeatsAt, at.guard));
}

/** How often a loop repeats, where only a counter's limit ends it. */
export function countOf(loop: Loop): Linear | undefined {
  const limit = limitsOf(loop).find(({ guard }) => guard === onlyGuardOf(loop));
  const room = limit && settled(limit.room);
  if (!room || room.terms.some(({ value, factor }) => isInside(value, loop) || factor % limit.step !== 0))
    return undefined;
  const [constant, { terms }] = [Math.ceil(room.constant / limit.step), times(room, 1 / limit.step)];
  return { constant: terms.length === 0 ? Math.max(0, constant) : constant, terms };
}

/** The same sum, in which each cursor that a counted loop has moved is worked out. */
export function settled(sum: Linear): Linear {
  const { constant, terms } = substitute(sum, closedForm);
  return terms.reduce((total, term) => plus(total, withoutDivision(term)), fixed(constant));
}

/** `2 * (n / 2)` is `n`. */
function withoutDivision(term: Term): Linear {
  const { value, factor } = term;
  const divisor = value.kind === "operation" && value.operator === "/" ? ownNumberOf(value.right) : undefined;
  const cancels = value.kind === "operation" && divisor !== undefined && factor % divisor === 0;
  return cancels ? times(linearOf(value.left), factor / divisor) : { constant: 0, terms: [term] };
}

function closedForm(value: Value): Linear | undefined {
  if (value.kind !== "final") return undefined;
  const [{ loop }, sum] = [value, settled(linearOf(value.value))];
  const count = isSteady(sum, loop) ? countOf(loop) : undefined;
  return count && plus(settled(onFirstPass(sum, loop)), times(count, strideOf(sum, loop)));
}

/** Whether each pass moves a sum by the same amount. */
export function isSteady({ terms }: Linear, loop: Loop): boolean {
  return terms.every(({ value }) => !isInside(value, loop) || counterOf(value)?.value.loop === loop);
}

export function onFirstPass(sum: Linear, loop: Loop): Linear {
  return substitute(sum, (value) =>
    value.kind === "carried" && value.loop === loop ? linearOf(value.start) : undefined,
  );
}
