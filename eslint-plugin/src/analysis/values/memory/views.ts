import { groupBy, isDefined } from "../../collections";
import { type Analysis, cached, perFile } from "../../file";
import { elementTypeNamed, type Scalar, UINT8 } from "../../knowledge/elements";
import { storageOf } from "../kinds/storage";
import { type Call, isCall, isElement, memberOf, memberOn, methodOf, nameOf, type Node } from "../../syntax/ast";
import { saysBuffer } from "../../syntax/names";
import { callsNamed } from "../../syntax/node-index";
import { mayMakeViews } from "../../syntax/signs-in-text";
import { globalNameOf } from "../../program/externals";
import { slotOf } from "../../program/fields";
import { originOf } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import { runtimeHelperOf } from "./accesses";
import { type Identity, identityOf } from "./places";

/** A call that makes a typed array, DataView or Buffer out of some value. */
export interface ViewCall {
  call: Call;
  /** "Uint32Array", "DataView", "Buffer", or the name of one of the runtime's `as...` helpers. */
  name: string;
  /** A DataView counts as bytes. */
  element: Scalar;
  isHelper: boolean;
  source: Node;
  offset?: Node;
  length?: Node;
}

const VIEW_NAME = /^(\w+(8|16|32|64|Clamped)Array([LB]E)?|DataView|\w*Buffer|from)$/;

export function viewCallOf(file: Analysis, node: Node): ViewCall | undefined {
  return isCall(node) && node.arguments.length > 0 && VIEW_NAME.test(nameOf(node.callee) ?? "")
    ? namedViewCall(file, node)
    : undefined;
}

const namedViewCall = cached((file, call: Call): ViewCall | undefined => {
  const [source, offset, length] = call.arguments;
  if (!source || call.arguments.some((argument) => argument.type === "SpreadElement")) return undefined;
  const global = globalNameOf(file, call.callee);
  const helper = global === undefined ? runtimeHelperOf(file, call.callee) : undefined;
  const name = helper ?? (global === "Buffer.from" ? "Buffer" : global);
  const isMade = call.type === "NewExpression" || name === "Buffer" || helper !== undefined;
  const element =
    name === "DataView" || name === "Buffer"
      ? UINT8
      : elementTypeNamed(helper ? /^as(\w+)[LB]E$/.exec(helper)?.[1] : name);
  return name !== undefined && element && isMade
    ? { call, name, element, isHelper: helper !== undefined, source, offset, length }
    : undefined;
});

/** Why a source is thought to be an ArrayBuffer. Only "name" is too weak for a fix. */
export type BufferEvidence = "type" | "shape" | "name";

/** Whether a call lays a view over existing memory, as opposed to allocating or copying. */
export function bufferEvidence(file: Analysis, { source, offset, name }: ViewCall): BufferEvidence | undefined {
  const { kind, isProven } = storageOf(file, source);
  if (kind === "buffer" && isProven) return "type";
  if (kind !== "buffer" && kind !== "unknown" && kind !== "mixed" && kind !== "nothing") return undefined;
  const hasOffset = offset !== undefined && (name !== "Buffer" || storageOf(file, offset).kind === "number");
  if (hasOffset || name === "DataView") return "shape";
  if (kind === "mixed") return undefined;
  const holder = bufferHolder(file, source);
  if (holder && holder.type !== "ThisExpression") return "shape";
  if (isUsedAsList(file, source)) return undefined;
  const whole = unsliced(file, source);
  return kind === "buffer" || saysBuffer(nameOf(source)) || saysBuffer(nameOf(whole)) ? "name" : undefined;
}

/** An ArrayBuffer has no `length`, `push` or elements. */
function isUsedAsList(file: Analysis, source: Node): boolean {
  const slot = slotOf(file, source);
  return slot !== undefined && slot.writes.length <= 1 && hasListMembers(file, slot);
}

const hasListMembers = cached((_, { reads }: Slot): boolean =>
  reads.some((read) => {
    const member = memberOn(read);
    return member !== undefined && (isElement(member) || /^(length|push|subarray)$/.test(nameOf(member) ?? ""));
  }),
);

function unsliced(file: Analysis, node: Node): Node {
  const origin = originOf(file, node);
  const method = methodOf(origin);
  return method?.name === "slice" ? originOf(file, method.object) : origin;
}

/** The `x` of a source that is `x.buffer`, directly or through a variable or `slice`. */
export function bufferHolder(file: Analysis, source: Node): Node | undefined {
  const direct = memberOf(source);
  const member =
    direct?.name === "buffer" && direct.object.type !== "ThisExpression" ? direct : memberOf(unsliced(file, source));
  return member?.name === "buffer" ? member.object : undefined;
}

/** The same for all views and buffers that are known to share memory. */
function memoryOf(file: Analysis, node: Node, depth = 0): Identity {
  const { allocation } = storageOf(file, node);
  if (allocation) return allocation;
  const origin = originOf(file, node);
  const member = memberOf(origin);
  const method = methodOf(origin);
  const inner =
    viewCallOf(file, origin)?.source ??
    (member?.name === "buffer" ? member.object : method?.name === "subarray" ? method.object : undefined);
  return inner && inner.type !== "ThisExpression" && depth < 8
    ? memoryOf(file, inner, depth + 1)
    : identityOf(file, node);
}

/** In source order. */
export const viewsIn = perFile((file): ViewCall[] =>
  mayMakeViews(file)
    ? callsNamed(file, VIEW_NAME)
        .map((call) => viewCallOf(file, call))
        .filter(isDefined)
    : [],
);

const viewsByMemory = perFile((file) => groupBy(viewsIn(file), (view) => memoryOf(file, view.call)));

/** Every view of the same memory that the file makes, in source order. It includes the one that allocates it. */
export function viewsSharing(file: Analysis, view: ViewCall): readonly ViewCall[] {
  return viewsByMemory(file).get(memoryOf(file, view.call)) ?? [view];
}
