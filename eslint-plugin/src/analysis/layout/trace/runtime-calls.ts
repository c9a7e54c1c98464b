import { wordSet } from "../../collections";
import { UINT8 } from "../../knowledge/elements";
import { RUNTIME_ACCESSORS, RUNTIME_VIEW_ACCESSORS } from "../../knowledge/platform/accessors";
import { type Call, methodOf } from "../../syntax/ast";
import { runtimeHelperOf } from "../../graph/accessors";
import { type BulkAccess, bulkAccessOf } from "../bulk-accesses";
import { allocate, bytesOf, viewOf } from "./bytes";
import { argumentNode, type Invocation } from "./calls";
import { fieldTypeOf, makeFieldType } from "./field-types";
import { numberAccess, offsetIn, orderNamedBy, orderOf } from "./number-methods";
import type { Run } from "./run";
import { layOut } from "./shapes";
import { elementsOf, lengthOf, span, writtenFrom } from "./spans";
import { runtimeCursor } from "./streams";
import { isAbsent, termOf, times, UNDEFINED, unknown, ZERO } from "./terms";
import { type Bytes, isTerm, type Value } from "./values";

const RECORD_METHODS = wordSet("read write view encode");

/** A call of the runtime, which is known by its documentation and not followed. */
export function callRuntime(run: Run, call: Invocation, node: Call): Value | undefined {
  const { callee, args } = call;
  const { file } = run.frame;
  const source = () => args[0] && bytesOf(run, args[0], argumentNode(call, 0));
  const method = methodOf(node);
  const shape =
    method &&
    RECORD_METHODS.has(method.name) &&
    callee.kind === "unknown" &&
    fieldTypeOf(run, call.receiver, method.object);
  if (shape && method.name === "encode") {
    const view = allocate(undefined, UINT8);
    return Object.assign(view, {
      size: layOut(run, shape, { node, view, direction: "write", ...writtenFrom(call, 0) }, ZERO).end,
    });
  }
  const target = shape && source();
  if (target) {
    const direction = method.name === "write" ? "write" : "read";
    return layOut(run, shape, { node, view: target, direction, ...writtenFrom(call, 2) }, offsetIn(args[1])).value;
  }
  const made = makeFieldType(run, call, node);
  if (made) return made;
  const name = callee.kind === "unknown" && callee.isImported ? runtimeHelperOf(file, node.callee) : undefined;
  if (name === undefined) return undefined;
  if (name === "ByteWriter") return runtimeCursor(run, node, allocate(undefined, UINT8), args[0] ?? unknown());
  const accessor = RUNTIME_ACCESSORS.get(name) ?? RUNTIME_VIEW_ACCESSORS.get(name);
  const bulk = bulkAccessOf(file, node);
  const view = (accessor ?? bulk ?? name === "ByteReader") ? source() : undefined;
  if (!view) return undefined;
  view.isAssumed = false;
  if (bulk) return transferArray(run, call, view, bulk);
  if (!accessor) return runtimeCursor(run, node, view, args[1] ?? unknown());
  const { direction, size } = accessor;
  const extras = args.slice(direction === "read" ? 2 : 3);
  const order = orderOf(accessor.order) ?? orderNamedBy(run, extras[size === undefined ? 1 : 0]);
  return numberAccess(run, call, {
    view,
    direction,
    scalar: accessor,
    width: extras[0],
    order,
    at: offsetIn(args[1]),
    valueIndex: 2,
  });
}

function transferArray(run: Run, call: Invocation, view: Bytes, { direction, element, order }: BulkAccess): Value {
  const [, offset = ZERO, extent = UNDEFINED] = call.args;
  const length = direction === "read" && isTerm(extent) ? termOf(extent) : lengthOf(run, extent, call.node);
  const size = isAbsent(extent) ? undefined : times(length, element.size);
  const made = { ...viewOf(view, offsetIn(offset), size, element), order: orderOf(order) };
  const ends = direction === "read" ? { made } : writtenFrom(call, 2);
  span(run, call.node, view, direction, offsetIn(offset), { ...elementsOf(made, size), ...ends });
  return direction === "read" ? made : UNDEFINED;
}
