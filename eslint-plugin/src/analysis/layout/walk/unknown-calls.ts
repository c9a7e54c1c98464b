import type { Value } from "../../graph/values";
import { typeDeclaredBy } from "../../intent/declared-types";
import { FILLERS, SENDERS } from "../../knowledge/hints/layouts";
import { forget, forgetMembers } from "./cells";
import { noteUse } from "./execute";
import { madeFrom } from "./members";
import { accessNumber, littleIn } from "./numbers";
import { thingOf } from "./things";
import { knownViewOf, offsetIn, viewOf } from "./views";
import type { Frame, Invocation, Walk } from "./walk";

/** A call that is not followed. Whatever it could change is no longer known. */
export function callUnknown(walk: Walk, callee: Value, call: Invocation, reason: string): Value {
  const declared = readDeclaredBy(walk, call);
  if (declared) return declared;
  const { receiver, args, name } = call;
  const { global, code, given, source } = walk.things.get(callee) ?? {};
  const transfer = FILLERS.has(name) ? "fills" : SENDERS.has(name) ? "sends" : undefined;
  // A method whose code is at hand would have gone on with the bytes that its object holds.
  const handed = code && receiver ? [...args, receiver] : args;
  for (const [index, value] of handed.entries()) {
    if (value.kind === "constant") continue;
    noteUse(walk, value);
    walk.record({ ...walk.now(), kind: "hand-over", value, next: args[index + 1], transfer, reason });
    const view = knownViewOf(walk, value);
    if (view) Object.assign(thingOf(walk, view.memory), { version: walk.nextId(), copyOf: undefined });
  }
  if (code && handed.length === 0) walk.record({ ...walk.now(), kind: "stop", reason });
  const isBuiltIn = global?.match(/^[A-Z]|^console\./);
  if (!isBuiltIn) for (const value of [receiver, callee, ...args]) if (value) forgetMembers(walk, value);
  // A function from a table or a variable may be one that shares this one's variables.
  const mayBeOwn = !(global ?? given ?? source ?? code) && (!receiver || walk.things.get(receiver)?.made !== undefined);
  for (const value of [callee, ...args]) forgetVariables(walk, walk.things.get(value)?.code?.outer);
  if (mayBeOwn) forgetVariables(walk, walk.frame);
  return madeFrom(walk, receiver && !isBuiltIn ? [receiver, ...args] : args, walk.unknown());
}

function forgetVariables(walk: Walk, frame: Frame | undefined): void {
  for (const [{ writes }, cell] of frame?.variables ?? []) if (writes.length > 1) forget(walk, cell);
  if (frame) forgetVariables(walk, frame.outer);
}

/** A function that is called like `readUInt32LE(bytes, 4)` is taken at its word. */
function readDeclaredBy(walk: Walk, { name, args, argNodes }: Invocation): Value | undefined {
  const [source, offset] = args;
  const type = source && args.length <= 3 ? typeDeclaredBy(name) : undefined;
  if (!source || type?.direction !== "read") return undefined;
  const isPlaced = offset !== undefined || (knownViewOf(walk, source) !== undefined && type.order !== undefined);
  const view = isPlaced ? viewOf(walk, source, argNodes?.[0]) : undefined;
  if (!view) return undefined;
  view.isAssumed = false;
  const isLittle = littleIn(walk, type.order) ?? walk.unknown();
  return accessNumber(walk, view, { direction: "read", scalar: type.scalar, isLittle, offset: offsetIn(walk, offset) });
}
