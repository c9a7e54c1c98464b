import { labelOf, load, offerLabel } from "./cells";
import type { Path } from "./events";
import { joined } from "./joins";
import { allOf, apply, areOpposite, choose, not, truthOf } from "./operators";
import type { Jump, Run, State } from "./run";
import { termOf, UNDEFINED } from "./terms";
import { isSame, isTerm, type Term, type Value } from "./values";

export function fork({ values, path, isDead }: State, condition?: Term): State {
  return { values: new Map(values), path: condition ? [...path, condition] : path, isDead };
}

export function deadEnd({ path }: State): State {
  return { values: new Map(), path, isDead: true };
}

/** Also goes by the conditions that have led here. */
export function truthHere(run: Run, value: Value): boolean | undefined {
  const truth = truthOf(value);
  if (truth !== undefined || !isTerm(value) || run.state.path.length === 0) return truth;
  const known = run.state.path.find((condition) => condition.key === value.key || areOpposite(condition, value));
  return known && known.key === value.key;
}

/** A value that an earlier branch chose, in a later branch on the same condition. */
export function decided(run: Run, value: Value): Value {
  const truth = value.kind === "choice" ? truthHere(run, value.test) : undefined;
  return value.kind === "choice" && truth !== undefined ? decided(run, truth ? value.yes : value.no) : value;
}

/** The states in which a test holds, and in which it fails. */
export type Outcomes = [holds: State, fails: State];

export function outcomesOf(run: Run, tested: Value): Outcomes {
  const { state } = run;
  const truth = truthHere(run, tested);
  if (truth !== undefined) return truth ? [state, deadEnd(state)] : [deadEnd(state), state];
  return [fork(state, termOf(tested)), fork(state, not(tested))];
}

/** Follows both arms, unless the test is known, and joins what they leave. */
export function branch(run: Run, tested: Value, yes: () => Value, no: () => Value): Value {
  return followArms(run, outcomesOf(run, tested), yes, no);
}

/** The paths of the two outcomes differ in their last condition alone. */
export function followArms(run: Run, [holds, fails]: Outcomes, yes: () => Value, no: () => Value): Value {
  if (holds.isDead || fails.isDead) {
    run.state = holds.isDead ? fails : holds;
    return holds.isDead ? no() : yes();
  }
  const position = holds.path.length - 1;
  const follow = (state: State, arm: () => Value) => {
    const jumps = run.jumps.length;
    run.state = state;
    const value = arm();
    return { value, state: run.state, throws: run.state.isDead && run.jumps.length === jumps };
  };
  const [first, second] = [follow(holds, yes), follow(fails, no)];
  const [survivor] = first.throws ? [second] : second.throws ? [first] : [];
  if (!survivor) return resume(run, [first, second]);
  // What follows a check that throws is the layout of valid input, and is worth showing on any input.
  run.state = { ...survivor.state, path: survivor.state.path.toSpliced(position, 1) };
  return survivor.value;
}

/** Goes on from several paths at once, and gives the value that they bring. */
export function resume(run: Run, arrivals: Pick<Jump, "state" | "value">[]): Value {
  const alive = arrivals.filter(({ state }) => !state.isDead);
  let { state, value = UNDEFINED } = alive.pop() ?? { state: deadEnd(run.state) };
  // Later paths branched off later, so joining from the last lets opposite conditions cancel.
  for (const earlier of alive.reverse()) {
    const { test, path } = meetingOf(earlier.state.path, state.path);
    const [a, b] = [earlier.state, state];
    const differing = [...a.values.keys()].filter((cell) => a.values.get(cell) !== b.values.get(cell));
    for (const cell of b.values.keys()) if (!a.values.has(cell)) differing.push(cell);
    // The later state is not used again, so its map can hold the result.
    state = run.state = { values: b.values, path, isDead: false };
    for (const cell of differing) {
      const [yes, no] = [load(run, cell, a), load(run, cell, b)];
      const either = isSame(yes, no) ? yes : joined(run, choose(test, yes, no));
      if (either !== yes && either !== no) offerLabel(either, labelOf(cell), cell.variable ? run.frame.depth : 0);
      state.values.set(cell, either);
    }
    value = joined(run, choose(test, earlier.value ?? UNDEFINED, value));
  }
  run.state = state;
  return value;
}

/** The path on which two meet, and the test that holds where the first was taken. */
function meetingOf(a: Path, b: Path): { test: Term; path: Path } {
  const shared = sharedStart([a, b]);
  const [restA, restB] = [a.slice(shared.length), b.slice(shared.length)];
  const [[firstA], [firstB]] = [restA, restB];
  const isFork = firstA && firstB && areOpposite(firstA, firstB);
  const test = isFork ? firstA : firstA ? allOf(restA) : not(allOf(restB));
  const isWhole = !firstA || !firstB || (isFork && restA.length === 1 && restB.length === 1);
  return { test, path: isWhole ? shared : [...shared, apply("||", allOf(restA), allOf(restB))] };
}

export function sharedStart([first = [], ...others]: Path[]): Path {
  const length = first.findIndex(({ key }, index) => others.some((path) => path[index]?.key !== key));
  return length === -1 ? first : first.slice(0, length);
}

export function jump(run: Run, details: Omit<Jump, "state">): void {
  if (!run.state.isDead) run.jumps.push({ ...details, state: run.state });
  run.state = deadEnd(run.state);
}

/** Removes and gives the jumps made since there were `since` of them that land here. */
export function takeJumps(run: Run, since: number, landsHere: (jump: Jump) => boolean): Jump[] {
  const recent = run.jumps.splice(since);
  run.jumps.push(...recent.filter((each) => !landsHere(each)));
  return recent.filter(landsHere);
}
