import { groupBy } from "../../collections";
import { cached, perFile } from "../../file";
import { storageOfValue } from "../../graph/kinds/storage";
import { objectWith, partsOf, sliceOf } from "../../graph/match";
import { onwardOf } from "../../graph/onward";
import { COMPARISONS } from "../../graph/operators";
import { possibleValuesOf, sourcesOf } from "../../graph/origins";
import { numberOf, plain } from "../../graph/plain";
import { fieldReadsIn } from "../../graph/search";
import type { Body, Call, Use, Value } from "../../graph/values";
import type { Call as CallNode } from "../../syntax/ast";
import { identityOf, isSameObject, memoryOf } from "../identity";
import { linearOf } from "../linear";
import { allocationOf, type View, viewOf } from "./views";

/** The bytes that a view's constructor, or `slice`, takes from a buffer. */
export interface Cut extends Pick<
  View,
  "made" | "memory" | "start" | "count" | "call" | "source" | "offset" | "length"
> {
  /** Absent for `slice`, whose `count` and `length` are its end. */
  readonly view?: View;
}

export function cutMadeBy(made: Call): Cut | undefined {
  const view = viewOf(made);
  if (view) return { ...view, view };
  const { name, receiver: memory, receiverNode: source, args, argNodes } = made;
  const [[start, count], [offset, length]] = [args, argNodes];
  if (name !== "slice" || !memory || !source) return undefined;
  return { made, memory, start, count, call: made.node as CallNode, source, offset, length };
}

/** All that a position is worked out from, through variables, fields and calls. */
export function ingredientsOf(position: Value): Value[] {
  return sliceOf([position], (value) => {
    if (value.kind === "load" || objectWith(value, "byteOffset", "byteLength", "length")) return [];
    if (value.kind === "call") return [...value.args, ...sourcesOf(value)];
    return value.kind === "input" || value.kind === "choice" ? sourcesOf(value) : undefined;
  });
}

/** Whether a position in `holder.buffer` takes the holder's own place in it into account. */
export function countsFromBuffer(position: Value, holder: Value): boolean {
  if (numberOf(position) !== undefined) return false;
  const start = viewOf(holder)?.start;
  const own = start ? linearOf(start).terms : [];
  const given = linearOf(position).terms;
  if (own.length > 0 && own.every(({ key }) => given.some((term) => term.key === key))) return true;
  return ingredientsOf(position).some((value) => {
    // `offset` is Buffer's old name for it.
    const owner = objectWith(value, "byteOffset", "offset");
    if (!owner) return false;
    // Whose offset another function or a field has brought along cannot be told.
    return value.at.body === position.at.body ? mayShareBuffer(owner, holder) : storageOfValue(owner).kind !== "object";
  });
}

function mayShareBuffer(a: Value, b: Value): boolean {
  const isOver = (view: Value, other: Value): boolean =>
    possibleValuesOf(view).some((option) => memoryOf(option) === memoryOf(other) || isMadeFrom(option, other));
  return isSameObject(a, b) || memoryOf(a) === memoryOf(b) || isOver(a, b) || isOver(b, a);
}

/** Whether a view is what a call gave for another, and so may be a part of it. */
function isMadeFrom(view: Value, other: Value): boolean {
  return view.kind === "call" && allocationOf(view) !== view && partsOf(view).some((part) => isSameObject(part, other));
}

/** The `x` of `x.buffer.byteLength`. */
export function holderMeasuredBy(value: Value): Value | undefined {
  return objectWith(objectWith(value, "byteLength"), "buffer");
}

/** The reads of `byteOffset` that do more than complete one other cut of the same buffer. */
const offsetReadsIn = perFile((file) => {
  const reads = fieldReadsIn(file, "byteOffset").filter(
    ({ value, uses }) => !uses.every((use) => completesCut(value, use)),
  );
  return groupBy(reads, ({ object }) => identityOf(object));
});

function completesCut(offset: Value, use: Use): boolean {
  const { role, by } = use;
  if (role === "named") return onwardOf(offset, use)?.values.length === 0;
  if (by?.kind === "operation" && by.operator === "+")
    return offset.kind === "input" && by.uses.every((each) => completesCut(by, each));
  const cut = by?.kind === "call" ? cutMadeBy(by) : undefined;
  return cut !== undefined && (cut.view !== undefined || !viewOf(cut.memory));
}

/** Whether any code looks at where a view lies, which is enough for a value that leaves its function. */
export function anyoneMinds(holder: Value): boolean {
  return offsetReadsIn(holder.at.body.file).has(identityOf(holder));
}

/** Whether one function does, and so may allow for it in some other place. */
export function minds(body: Body, holder: Value): boolean {
  const reads = [holder, ...sourcesOf(plain(holder))].flatMap(
    (view) => offsetReadsIn(body.file).get(identityOf(view)) ?? [],
  );
  return reads.some(({ at }) => at.body === body) || comparesBuffers(body.file, body);
}

/** `x.byteLength === x.buffer.byteLength` shows that `x` spans its buffer, and `x.buffer === y.buffer` whose it is. */
const comparesBuffers = cached((_, { operations }: Body): boolean =>
  operations.some(({ operator, left, right }) => {
    if (!COMPARISONS.has(operator)) return false;
    return [left, right].some(holderMeasuredBy) || [left, right].every((side) => objectWith(side, "buffer"));
  }),
);
