import { type Analysis, query } from "../../file";
import { functionOf } from "../../program/functions";
import { originOf } from "../../program/reaching";
import { type Call, isCall, listLength, memberOf, methodOf, nameOf, type Node } from "../../syntax/ast";
import { storageOf } from "../kinds/storage";
import { numberOf } from "../numbers/constants";
import { distance, fixed, type Linear, linearOf, linearOrZero, plus, substitute, times } from "../numbers/linear";
import { bufferEvidence, cutFrom, viewCallOf } from "./views";

/** Writes out `x.byteOffset` where `x` is a known part of a known allocation. */
export function withKnownOffsets(file: Analysis, value: Linear): Linear {
  return substitute(value, ({ node }) => {
    const member = memberOf(node);
    return member?.name === "byteOffset" ? byteOffsetOf(file, member.object) : undefined;
  });
}

/** Where an array starts in its buffer, but for a multiple of eight, to which Node aligns what it takes from its pool. */
export const byteOffsetOf: (file: Analysis, array: Node) => Linear | undefined = query(
  undefined,
  (file, array: Node) => {
    const { span, allocation, element } = storageOf(file, array);
    const origin = originOf(file, array);
    if (span === "whole" || allocation === origin) return fixed(0);
    const view = viewCallOf(file, origin);
    if (view && !view.isHelper && bufferEvidence(file, view)) return linearOrZero(file, view.offset);
    const whole = cutFrom(file, origin);
    const base = whole && element ? byteOffsetOf(file, whole) : undefined;
    const start = linearOrZero(file, methodOf(origin)?.args[0]);
    // A negative start counts from the end.
    return base && element && start.constant >= 0 ? plus(base, times(start, element.size)) : undefined;
  },
);

/** The size of a buffer, where the file spells it out. */
export function byteLengthOf(file: Analysis, buffer: Node): number | undefined {
  const { allocation, element, isBlank } = storageOf(file, buffer);
  const origin = originOf(file, buffer);
  const maker = allocation ?? origin;
  if (!isCall(maker) || functionOf(file, maker.callee)) return undefined;
  const method = methodOf(maker);
  const unit = isBlank || (method?.name === "slice" && !memberOf(origin)) ? 1 : (element?.size ?? 1);
  const count = method?.name === "slice" ? lengthOfSlice(file, method.args) : lengthAllocatedBy(file, maker);
  return count === undefined ? undefined : count * unit;
}

function lengthOfSlice(file: Analysis, [start, end]: Node[]): number | undefined {
  if (!start || !end || (numberOf(file, end) ?? 0) < 0) return undefined;
  return distance(linearOf(file, end), linearOf(file, start));
}

function lengthAllocatedBy(file: Analysis, call: Call): number | undefined {
  const { allocation, span, kind } = storageOf(file, call);
  const [first] = call.arguments;
  if (allocation !== call || (kind !== "buffer" && span !== "whole")) return undefined;
  const name = nameOf(call.callee);
  if (name === "of")
    return call.arguments.some(({ type }) => type === "SpreadElement") ? undefined : call.arguments.length;
  const takesLength = call.type === "NewExpression" || name === "alloc";
  return takesLength || name === "from" ? (listLength(first) ?? numberOf(file, first)) : undefined;
}

/** Whether an allocation is given only a length, as in `new Uint8Array(n)`, and so starts empty. */
export function isMadeByLength(file: Analysis, allocation: Node | undefined): boolean {
  const [length] = allocation?.type === "NewExpression" ? allocation.arguments : [];
  return length !== undefined && storageOf(file, length).kind === "number";
}
