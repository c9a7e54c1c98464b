import { countUpTo } from "../../../collections";
import type { Analysis } from "../../../file";
import type { Slot } from "../../../program/slots";
import { contains, type Node } from "../../../syntax/ast";

/** Undefined stands for a value that is not known, and null for both null and undefined. */
export type Value = number | string | boolean | null | undefined;

/** The part of a function that decides some expressions, which is all that a run carries out. */
export interface Slice {
  /** The expressions whose values are wanted, in the order of their evaluation. */
  watched: readonly Node[];
  /** The variables that are followed. Any other is unknown, unless it is written once. */
  tracked: ReadonlySet<Slot>;
  /** Where those are written, in source order. */
  writes: readonly { site: Node; slot: Slot }[];
}

/** What one run takes as given. */
export interface Scenario {
  parameters?: ReadonlyMap<Slot, Value>;
  /** Values of expressions, by the node itself or by its `valueKey`. */
  given?: ReadonlyMap<Node | string, number>;
  /** A node to pass through, where an unknown condition leaves the choice. */
  via?: Node;
}

/** One execution of a slice. Conditions on unknown values come out in the way that leads to the watched expressions. */
export interface Run extends Slice {
  file: Analysis;
  via?: Node;
  variables: Map<Slot, Value>;
  given: Map<Node | string, Value>;
  /** How each unknown condition was taken to come out. */
  assumed: Map<string, boolean>;
  /** The watched values, each time that they were reached. */
  hits: Value[][];
  loopDepth: number;
  /** How many of the loops being run may go on to another pass. */
  repeating: number;
  /** These two only ever rise, so that a change shows that one was made meanwhile. */
  knownReads: number;
  assumptions: number;
  /** What `assumptions` was at the latest hit. */
  assumptionsAtHit: number;
  /** Steps left. A run that cannot go on soundly sets it to 0. */
  fuel: number;
  steps: number;
  /** Set once a given value has turned out to be impossible where it is used. */
  isRuledOut: boolean;
  depth: number;
}

export const MAX_NESTING = 120;

export function startRun(file: Analysis, { watched, tracked, writes }: Slice, scenario: Scenario, fuel: number): Run {
  return {
    file,
    watched,
    tracked,
    writes,
    via: scenario.via,
    variables: new Map(scenario.parameters),
    given: new Map(scenario.given),
    assumed: new Map(),
    hits: [],
    loopDepth: 0,
    repeating: 0,
    knownReads: 0,
    assumptions: 0,
    assumptionsAtHit: 0,
    fuel,
    steps: 0,
    isRuledOut: false,
    depth: 0,
  };
}

/** Whether the run may take one more step. */
export function takeStep(run: Run): boolean {
  if (run.depth > MAX_NESTING) run.fuel = 0;
  run.steps++;
  return run.fuel-- > 0;
}

export function holdsWatched({ watched }: Run, node: Node | null | undefined): boolean {
  if (!node) return false;
  for (const each of watched) if (contains(node, each)) return true;
  return false;
}

export function holdsVia({ via }: Run, node: Node | null | undefined): boolean {
  return !!node && via !== undefined && contains(node, via);
}

function writesBefore({ writes }: Run, position: number): number {
  return countUpTo(writes, position - 1, startOf);
}

function startOf({ site }: Slice["writes"][number]): number {
  return site.range[0];
}

export function holdsWrite(run: Run, { range }: Node): boolean {
  const next = run.writes[writesBefore(run, range[0])];
  return next !== undefined && startOf(next) < range[1];
}

export function matters(run: Run, node: Node): boolean {
  return holdsWatched(run, node) || holdsWrite(run, node);
}

/** For code that may or may not have run: whatever it writes is unknown. */
export function forget(run: Run, { range }: Pick<Node, "range">): void {
  const end = writesBefore(run, range[1]);
  for (let at = writesBefore(run, range[0]); at < end; at++) {
    const write = run.writes[at];
    if (write) run.variables.set(write.slot, undefined);
  }
}
