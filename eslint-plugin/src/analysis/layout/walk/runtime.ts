// The runtime is known by its documentation, and is not followed.

import { wordSet } from "../../collections";
import { runtimeHelperOf } from "../../graph/accessors";
import type { Call, Value } from "../../graph/values";
import { UINT8 } from "../../knowledge/elements";
import { RUNTIME_ACCESSORS, RUNTIME_VIEW_ACCESSORS } from "../../knowledge/platform/accessors";
import { type BulkHelper, bulkHelperNamed } from "../bulk-accesses";
import { makeType, typeIn } from "./field-types";
import { getMember } from "./members";
import { accessBy, littleIn, orderNamedBy } from "./numbers";
import { layOut } from "./shapes";
import { newCursor } from "./streams";
import { isObject, type View } from "./things";
import { allocate, cut, offsetIn, stretchOf, touch, viewOf } from "./views";
import { type Invocation, isAbsent, type Walk } from "./walk";

const RECORD_METHODS = wordSet("read write view encode withOrder");

export function callRuntime(walk: Walk, call: Invocation, { calleeNode }: Call): Value | undefined {
  const { receiver, receiverNode, args, argNodes } = call;
  const type = receiver && RECORD_METHODS.has(call.name) ? typeIn(walk, receiver, receiverNode) : undefined;
  if (type) return callOnType(walk, type, call);
  const name = runtimeHelperOf(walk.frame.body.file, calleeNode);
  if (name === undefined) return undefined;
  if (name === "ByteWriter") return newCursor(walk, viewOf(walk, allocate(walk, undefined, UINT8)) as View, args[0]);
  const [accessor, bulk] = [RUNTIME_ACCESSORS.get(name) ?? RUNTIME_VIEW_ACCESSORS.get(name), bulkHelperNamed(name)];
  if (!(accessor ?? bulk ?? name === "ByteReader")) return makeType(walk, name, call);
  const view = args[0] && viewOf(walk, args[0], argNodes?.[0]);
  if (!view) return undefined;
  view.isAssumed = false;
  const offset = offsetIn(walk, args[1]);
  if (bulk) return transferArray(walk, view, offset, args[2], bulk);
  if (!accessor) return newCursor(walk, view, args[1]);
  const extras = args.slice(accessor.direction === "read" ? 2 : 3);
  const isLittle = littleIn(walk, accessor.order) ?? orderNamedBy(walk, extras[accessor.size === undefined ? 1 : 0]);
  return accessBy(walk, view, accessor, { offset, isLittle, written: args[2], width: extras[0] });
}

function transferArray(walk: Walk, view: View, offset: Value, extent: Value | undefined, helper: BulkHelper): Value {
  const [{ direction, element }, isLittle] = [helper, littleIn(walk, helper.order)];
  const length =
    extent && (direction === "read" && !isObject(walk, extent) ? extent : getMember(walk, extent, "length"));
  const size = length && !isAbsent(extent) ? walk.times(length, element.size) : undefined;
  if (direction === "read") return cut(walk, view, offset, { size, element, isLittle });
  touch(walk, view, "write", offset, { ...stretchOf({ ...view, element, isLittle }, size), written: extent });
  return walk.constant(undefined);
}

function callOnType(walk: Walk, type: Value, { name, args, argNodes }: Invocation): Value | undefined {
  const [first, second, third] = args;
  if (name === "withOrder") return makeType(walk, name, { args: [type, ...args] });
  const bytes = name === "encode" ? allocate(walk, undefined, UINT8) : first;
  const view = bytes && viewOf(walk, bytes, bytes === first ? argNodes?.[0] : undefined);
  if (!view) return undefined;
  const use = name === "write" ? ({ direction: name, written: third } as const) : ({ direction: "read" } as const);
  if (name !== "encode") return layOut(walk, type, { view, ...use }, offsetIn(walk, second)).value;
  view.size = layOut(walk, type, { view, direction: "write", written: first }, walk.constant(0)).end;
  return bytes;
}
