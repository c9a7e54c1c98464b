import { isChangedLater } from "./lasting";
import type { Run, State } from "./run";
import { unknown, ZERO } from "./terms";
import { type Bytes, bytesIn, type Cell, isOpenable, isTerm, type Memory, type Value } from "./values";

export function load(run: Run, cell: Cell, state: State = run.state): Value {
  return state.values.get(cell) ?? (cell.run === run ? cell.first : inherited(run, cell));
}

export function store(run: Run, cell: Cell, value: Value): void {
  if (value.kind === "bytes" && value.memory.isFresh) noteReplacement(load(run, cell), value);
  if (cell.run === run && !isInConstructor(run)) cell.isReassigned = true;
  run.state.values.set(cell, value);
  offerLabel(value, labelOf(cell), run.frame.depth);
}

function noteReplacement(old: Value, { memory }: Bytes): void {
  if (isOpenable(old)) old.bytes ??= assumedBytes(old.label);
  const replaced = bytesIn(old)?.memory;
  if (replaced && replaced !== memory) (memory.replaces ??= new Set()).add(replaced);
}

export function assumedBytes(label: string | undefined): Bytes {
  return { kind: "bytes", memory: {}, start: ZERO, isAssumed: true, label };
}

function isInConstructor(run: Run): boolean {
  for (let frame: Run["frame"] | undefined = run.frame; frame; frame = frame.caller?.frame) {
    if (frame.isConstructor) return true;
  }
  return false;
}

export function labelOf({ name, owner }: Cell): string {
  return owner?.label === undefined ? name : `${owner.label}.${name}`;
}

/** A value keeps the first name that it is given, until a caller gives it another. */
export function offerLabel(value: Value, label: string, depth: number): void {
  if (!isTerm(value)) {
    value.label ??= label;
  } else if (value.kind !== "constant" && depth < (value.labelDepth ?? Infinity)) {
    value.label = label;
    value.labelDepth = depth;
  }
}

/** Code that cannot be followed may have changed the cell. */
export function forget(run: Run, cell: Cell): void {
  if (cell.run === run) cell.isReassigned = true;
  run.state.values.set(cell, unknown(labelOf(cell)));
}

/** A cell that an earlier run made holds what that run left in it, unless other code can change it in between. */
function inherited(run: Run, cell: Cell): Value {
  let value = run.inherited.get(cell);
  if (!value) {
    const left = cell.run.state.values.get(cell) ?? cell.first;
    value = isChangedLater(run, cell, left) ? changed(run, cell, left) : left;
    run.inherited.set(cell, value);
  }
  return value;
}

const laterMemories = new WeakMap<Run, Map<Memory, Memory>>();

/** Views that were made of the same bytes are taken to be replaced together. */
function changed(run: Run, cell: Cell, left: Value): Value {
  const label = labelOf(cell);
  if (left.kind !== "bytes") return { ...unknown(label), initially: left.kind === "constant" ? left.value : undefined };
  const memories = laterMemories.get(run) ?? new Map<Memory, Memory>();
  const memory = memories.get(left.memory) ?? {};
  laterMemories.set(run, memories.set(left.memory, memory));
  return { kind: "bytes", memory, start: left.start, element: left.element, label };
}
