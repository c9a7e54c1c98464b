// The runtime is known by its documentation, and is not followed.

import { wordSet } from "../../collections";
import { runtimeHelperOf } from "../../graph/accessors";
import { ownConstantOf } from "../../graph/plain";
import type { Call, Value } from "../../graph/values";
import { UINT8 } from "../../knowledge/elements";
import { RUNTIME_ACCESSORS, RUNTIME_VIEW_ACCESSORS } from "../../knowledge/platform/accessors";
import { bulkHelperNamed, type BulkHelper } from "../bulk-accesses";
import {
  arrayShape,
  type Extent,
  NESTED_SHAPE,
  type Shape,
  shapeInOrder,
  structShape,
  UNKNOWN_SHAPE,
} from "../struct-shapes";
import { shapeOf } from "../structs";
import { load } from "./cells";
import { decided, forEachArm } from "./conditions";
import { getMember } from "./members";
import { accessBy, littleIn, orderNamedBy } from "./numbers";
import { layOut, typeIn } from "./shapes";
import { newCursor } from "./streams";
import { isObject, thingOf, type View } from "./things";
import { allocate, cut, offsetIn, stretchOf, touch, viewOf } from "./views";
import { type Invocation, isAbsent, numberIn, type Walk } from "./walk";

const RECORD_METHODS = wordSet("read write view encode withOrder");
/** Each choice may double the layouts of a record. */
const MAX_NESTED_CHOICES = 3;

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
  if (bulk) return transferArray(walk, call, view, bulk);
  if (!accessor) return newCursor(walk, view, args[1]);
  const extras = args.slice(accessor.direction === "read" ? 2 : 3);
  const isLittle = littleIn(walk, accessor.order) ?? orderNamedBy(walk, extras[accessor.size === undefined ? 1 : 0]);
  return accessBy(walk, view, accessor, extras[0], { offset: offsetIn(walk, args[1]), isLittle, written: args[2] });
}

function transferArray(
  walk: Walk,
  { args: [, given, extent] }: Invocation,
  view: View,
  { direction, element, order }: BulkHelper,
): Value {
  const [offset, isLittle] = [offsetIn(walk, given), littleIn(walk, order)];
  const length =
    extent && (direction === "read" && !isObject(walk, extent) ? extent : getMember(walk, extent, "length"));
  const size = length && !isAbsent(extent) ? walk.times(length, element.size) : undefined;
  if (direction === "read") return cut(walk, view, offset, { size, element, isLittle });
  touch(walk, view, "write", offset, { ...stretchOf({ ...view, element, isLittle }, size), written: extent });
  return walk.constant(undefined);
}

function callOnType(walk: Walk, type: Value, { name, args, argNodes }: Invocation): Value | undefined {
  const [first, second, third] = args;
  if (name === "withOrder") return inOrder(walk, type, first);
  const bytes = name === "encode" ? allocate(walk, undefined, UINT8) : first;
  const view = bytes && viewOf(walk, bytes, bytes === first ? argNodes?.[0] : undefined);
  if (!view) return undefined;
  if (name !== "encode")
    return layOut(
      walk,
      type,
      { view, direction: name === "write" ? "write" : "read", written: third },
      offsetIn(walk, second),
    ).value;
  view.size = layOut(walk, type, { view, direction: "write", written: first }, walk.constant(0)).end;
  return bytes;
}

/** A field type as a value, for what its definition does not spell: parts, orders and lengths that come from the input. */
function makeType(
  walk: Walk,
  helper: string,
  { node, args: [first, second], argNodes = [] }: Invocation,
): Value | undefined {
  const inner = () => (first && typeIn(walk, first, argNodes[0])) ?? walk.unknown();
  if (helper === "compile") return inner();
  const spelt = shapeOf(walk.frame.body.file, node);
  if (!spelt || !first) return spelt && walk.unknown({ shape: spelt });
  walk.busyAt = walk.steps;
  if (helper === "struct") return structType(walk, spelt, first, second);
  if (helper === "array")
    return forEachChoice(walk, [inner()], ([element = UNKNOWN_SHAPE]) =>
      arrayShape(spelt.element === NESTED_SHAPE ? NESTED_SHAPE : element, extentOf(spelt, second)),
    );
  return walk.unknown({
    shape: helper === "bytes" || helper === "text" ? { ...spelt, ...extentOf(spelt, first) } : spelt,
  });
}

function inOrder(walk: Walk, type: Value, name: Value | undefined): Value {
  const isLittleEndian = orderNamedBy(walk, name);
  const known = ownConstantOf(isLittleEndian);
  const order = known ? (known.value ? "LE" : "BE") : { isLittleEndian };
  return forEachChoice(walk, [type], ([shape = UNKNOWN_SHAPE]) => shapeInOrder(shape.declared ?? shape, order));
}

function extentOf({ length: spelt }: Shape, given: Value | undefined): Extent {
  const count = typeof spelt === "number" ? spelt : numberIn(given);
  if (count !== undefined && Number.isSafeInteger(count) && count >= 0) return { length: count, size: count };
  const isCount = spelt === undefined && given !== undefined && given.kind !== "constant";
  return { length: isCount ? { count: given } : spelt, isVariable: true };
}

function structType(walk: Walk, spelt: Shape, fields: Value, options: Value | undefined): Value {
  const declared = spelt.declared ?? spelt;
  const type = forEachArm(walk, fields, (arm) => typeOfFields(walk, declared, arm));
  const cell = options && walk.things.get(options)?.cells?.get("order");
  const order = cell && load(walk, cell);
  if (order) return isAbsent(order) ? type : inOrder(walk, type, order);
  return spelt.declared ? walk.unknown({ shape: spelt }) : type;
}

function typeOfFields(walk: Walk, spelt: Shape, fields: Value): Value {
  const { made, cells } = thingOf(walk, fields);
  if (made !== "closed") return walk.unknown({ shape: spelt });
  const members = [...(cells?.values() ?? [])].map((cell) => {
    const [held, shape] = [load(walk, cell), spelt.members?.find(({ name }) => name === cell.name)?.shape];
    return { name: cell.name, type: (held && typeIn(walk, held)) ?? walk.unknown({ shape }) };
  });
  const build = (shapes: Shape[]) =>
    structShape(
      members.map(({ name }, index) => [name, shapes[index] ?? UNKNOWN_SHAPE]),
      spelt.isNatural,
    );
  return forEachChoice(
    walk,
    members.map(({ type }) => type),
    build,
  );
}

/** Builds a shape for each way in which its parts can be chosen. Parts that rest on one test are chosen together. */
function forEachChoice(walk: Walk, types: Value[], build: (shapes: Shape[]) => Shape, depth = 0): Value {
  const parts = types.map((type) => decided(type, walk.at));
  const open = depth < MAX_NESTED_CHOICES ? parts.find(({ kind }) => kind === "choice") : undefined;
  if (!open) return walk.unknown({ shape: build(parts.map((part) => walk.things.get(part)?.shape ?? UNKNOWN_SHAPE)) });
  return forEachArm(walk, open, (arm) =>
    forEachChoice(
      walk,
      parts.map((part) => (part === open ? arm : part)),
      build,
      depth + 1,
    ),
  );
}
