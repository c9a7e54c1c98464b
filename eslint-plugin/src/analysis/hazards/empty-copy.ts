import { viewOf } from "../facts/memory/views";
import { isSame } from "../graph/equality";
import { guardsSince } from "../graph/guards";
import { storageOfArgument, storageOfReceiver, storageOfValue } from "../graph/kinds/storage";
import { objectWith, partsOf } from "../graph/match";
import { originOf, sourcesOf } from "../graph/origins";
import type { Call, Point, Value } from "../graph/values";
import type { Node } from "../syntax/ast";
import type { Hazard } from "./hazard";

// A DataView or an ArrayBuffer has no `length`, so whatever copies a list copies nothing of it, and does not throw. It
// misses a source that is one only on some paths.

export interface EmptyCopy extends Hazard<"copiedNothing"> {
  call: Call;
  source: Node;
  isDataView: boolean;
  /** The size of the elements that it is copied to. */
  size: number;
}

/** `call` is a constructor, a `from` or a `set`. */
export function emptyCopy(call: Call): EmptyCopy | undefined {
  const [[given], [source]] = [call.args, call.argNodes];
  const { kind, basis } = storageOfArgument(call, 0);
  const view = viewOf(call);
  // A constructor lays a view over an ArrayBuffer.
  const isLost = view
    ? kind === "dataview" && !view.isHelper && view.name !== "DataView"
    : kind === "dataview" || kind === "buffer";
  if (!given || !source || !isLost || call.spreadAt === 0 || (basis === "hint" && !comesFromPlatform(given)))
    return undefined;
  const target = call.name === "set" ? storageOfReceiver(call) : undefined;
  if ((target && target.kind !== "typed") || hasFailedTest(given, call.at)) return undefined;
  const isDataView = kind === "dataview";
  return {
    kind: "copiedNothing",
    node: call.node,
    label: "nothing copied",
    witness: "Of bytes `01 02`, none arrives",
    data: { type: isDataView ? "A DataView" : "An ArrayBuffer" },
    call,
    source,
    isDataView,
    size: (target ?? view ?? storageOfValue(call)).element?.size ?? 1,
  };
}

/** As opposed to a value that the file gives this kind on one path, and an unknown one on another. */
function comesFromPlatform(given: Value): boolean {
  const value = originOf(given);
  return (
    sourcesOf(value).length === 0 &&
    (value.kind === "call" || objectWith(value, "value", "data", "result") !== undefined)
  );
}

/** Code for any kind of input is right, even where the file's only callers never get to this branch. */
function hasFailedTest(value: Value, at: Point): boolean {
  return guardsSince(at).some(({ test, holds }) => !holds && partsOf(test).some((part) => isSame(part, value)));
}
