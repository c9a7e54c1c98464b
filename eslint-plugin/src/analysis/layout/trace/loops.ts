import type { Node } from "../../syntax/ast";
import { deadEnd, fork, resume, takeJumps, truthHere } from "./branches";
import { labelOf, load } from "./cells";
import { countOf, strideOf } from "./counts";
import type { LoopRun, LoopVariable } from "./events";
import { allOf, not } from "./operators";
import { Halt, type Jump, type Run, type State } from "./run";
import { FALSE, newKey, numberIn, plus, termOf, times, TRUE, unknown, ZERO } from "./terms";
import { type Cell, isSame, isTerm, type Term, type Unknown, type Value } from "./values";

/** Enough for the bytes of one number. */
const MAX_UNROLLED = 8;
/** Each round can only find more cells that a pass changes, and two nearly always find them all. */
const MAX_ROUNDS = 6;

/** A loop in any spelling. */
export interface Passes {
  node: Node;
  label?: string;
  test: () => Value;
  isTestedLast?: boolean;
  body: () => unknown;
  update?: () => unknown;
}

export function repeat(run: Run, passes: Passes): void {
  if (!run.state.isDead && !unroll(run, passes)) summarise(run, passes);
}

function landsOn({ label }: Passes, kind: Jump["kind"]): (jump: Jump) => boolean {
  return (jump) => jump.kind === kind && (jump.label === undefined || jump.label === label);
}

function followBody(run: Run, passes: Passes): void {
  const since = run.jumps.length;
  passes.body();
  resume(run, [...takeJumps(run, since, landsOn(passes, "continue")), { state: run.state }]);
  if (!run.state.isDead) passes.update?.();
}

/** Follows a short loop pass by pass. Where the input has a say in its length, all is put back as it was. */
function unroll(run: Run, passes: Passes): boolean {
  // The loops that set a module up fill tables.
  if (!run.top || run.tooLongToUnroll.has(passes.node)) return false;
  const [before, events, jumps] = [run.state, run.events.length, run.jumps.length];
  run.state = fork(before);
  for (let pass = 0; ; pass++) {
    const goesOn = pass === 0 && passes.isTestedLast ? true : truthHere(run, passes.test());
    if (goesOn === false) return true;
    if (goesOn === undefined && pass === 0) break;
    if (goesOn && pass < MAX_UNROLLED) {
      followBody(run, passes);
      if (run.state.isDead) {
        resume(run, takeJumps(run, jumps, landsOn(passes, "break")));
        return true;
      }
      if (run.jumps.length === jumps) continue;
    }
    run.tooLongToUnroll.add(passes.node);
    break;
  }
  run.state = before;
  run.events.length = events;
  run.jumps.length = jumps;
  return false;
}

interface Round {
  loop: LoopRun;
  symbols: Map<Cell, Unknown>;
  /** The state from which the next pass starts. */
  end: State;
  /** The state in which the test fails. */
  finished: State;
  jumps: Jump[];
}

/** Follows one pass in which each cell that the loop changes holds an unknown. */
function summarise(run: Run, passes: Passes): void {
  const [before, started] = [run.state, newKey()];
  // A loop in a loop is followed once for each round of the outer one, and changes the same variables each time.
  const likely = run.carriedBy.get(passes.node) ?? [];
  const carried = new Set(
    likely.flatMap((cell) => (cell.variable ? (run.frame.variables.get(cell.variable) ?? []) : [])),
  );
  const guessed = new Set(carried);
  for (let count = 0; count < MAX_ROUNDS; count++) {
    const round = followPass(run, passes, before, carried);
    const unchanged = [...guessed].filter(
      (cell) => load(run, cell, round.end) === round.symbols.get(cell) || cell.born >= started,
    );
    guessed.clear();
    for (const cell of unchanged) carried.delete(cell);
    const known = carried.size;
    for (const [cell, value] of round.end.values) {
      if (cell.born < started && value !== round.symbols.get(cell) && !isSame(value, load(run, cell, before)))
        carried.add(cell);
    }
    if (carried.size === known && unchanged.length === 0) {
      run.carriedBy.set(passes.node, [...carried]);
      leave(run, passes, before, round, started);
      return;
    }
  }
  run.isCutShort = true;
  throw new Halt();
}

function followPass(run: Run, passes: Passes, before: State, carried: Set<Cell>): Round {
  const { events, loop: outer } = run;
  const [since, began, site] = [run.jumps.length, newKey(), run.siteAt(passes.node)];
  const loop: LoopRun = {
    kind: "loop",
    site,
    path: before.path,
    loop: outer,
    began,
    ended: began,
    events: [],
    variables: [],
    repeats: FALSE,
    results: [],
  };
  const symbols = new Map(
    [...carried].map((cell) => [cell, { ...symbolFor(run, cell, load(run, cell, before)), loop }]),
  );
  run.state = { values: new Map([...before.values, ...symbols]), path: [], isDead: false };
  [run.events, run.loop] = [loop.events, loop];

  if (passes.isTestedLast) followBody(run, passes);
  const test = run.state.isDead ? FALSE : passes.test();
  const truth = truthHere(run, test);
  const finished = truth ? deadEnd(run.state) : fork(run.state, truth === false ? undefined : not(test));
  if (truth === false) run.state = deadEnd(run.state);
  if (truth === undefined) run.state.path = [...run.state.path, (loop.test = termOf(test))];
  if (!passes.isTestedLast) followBody(run, passes);

  [run.events, run.loop] = [events, outer];
  loop.ended = newKey();
  return { loop, symbols, end: run.state, finished, jumps: run.jumps.splice(since) };
}

function symbolFor(run: Run, cell: Cell, like: Value): Unknown {
  const symbol = unknown(labelOf(cell), cell.variable ? run.frame.depth : 0);
  if (like.kind === "bytes") symbol.bytes = { kind: "bytes", memory: {}, start: ZERO, element: like.element };
  return isTerm(like) ? { ...symbol, type: like.type } : symbol;
}

function leave(run: Run, passes: Passes, before: State, round: Round, started: string): void {
  const { loop, symbols, end, finished, jumps } = round;
  const variables = new Map<Cell, LoopVariable>();
  for (const [cell, symbol] of symbols) {
    const next = load(run, cell, end);
    variables.set(cell, { symbol, start: load(run, cell, before), next, stride: strideOf(symbol, next, loop) });
  }
  loop.variables = [...variables.values()];
  loop.repeats = end.isDead ? FALSE : allOf(end.path);
  const breaks = jumps.filter(landsOn(passes, "break"));
  const count = passes.isTestedLast || breaks.length > 0 ? undefined : countOf(loop);
  if (jumps.length === 0) loop.count = count;

  /** The same cell has one value in the loop and another after it, which must not look alike. */
  function afterwards(state: State, passCount?: Term): State {
    const values = new Map(state.values);
    for (const [cell, value] of state.values) {
      if (cell.born >= started || isSame(value, load(run, cell, before))) continue;
      const closed = passCount && closedForm(variables.get(cell), passCount, value);
      values.set(cell, closed ?? result(value, symbolFor(run, cell, value)));
    }
    return { values, path: before.path, isDead: state.isDead };
  }
  function result(value: Value, symbol: Unknown): Value {
    if (!isTerm(value) || value.kind === "constant") return value;
    loop.results.push({ symbol, value });
    return symbol;
  }

  resume(run, [{ state: finished }, ...breaks]);
  const after = afterwards(run.state, count);
  for (const other of jumps.filter((each) => !breaks.includes(each))) {
    const isOnlyWayOut = after.isDead && jumps.length === 1;
    const taken = isOnlyWayOut ? TRUE : termOf(result(allOf(other.state.path), unknown()));
    const state = { ...afterwards(other.state), path: isOnlyWayOut ? before.path : [...after.path, taken] };
    run.jumps.push({ ...other, state, value: other.value && result(other.value, unknown()) });
    if (!isOnlyWayOut) after.path = [...after.path, not(taken)];
  }
  run.state = before;
  run.record(loop);
  run.state = after;
}

/** `value` is what the cell holds when the test fails, which the test itself may have moved on. */
function closedForm(variable: LoopVariable | undefined, count: Term, value: Value): Term | undefined {
  if (!variable?.stride || !isTerm(variable.start) || value !== variable.symbol) return undefined;
  const [stride, passes] = [numberIn(variable.stride), numberIn(count)];
  if (stride !== undefined) return plus(variable.start, times(count, stride));
  return passes === undefined ? undefined : plus(variable.start, times(variable.stride, passes));
}
