import { only } from "../collections";
import { type Analysis, cached } from "../file";
import { bufferEvidence, type ViewCall, viewCallOf } from "../values/memory/views";
import { storageOf } from "../values/kinds/storage";
import { bodyOf, closest, isCall, listLength, memberOf, memberOn, methodOf, nameOf, type Node } from "../syntax/ast";
import { operationsIn } from "../syntax/node-index";
import { numberOf } from "../values/numbers/constants";
import { slotOf } from "../program/fields";
import { functionOf } from "../program/functions";
import { distance, fixed, type Linear, linearOf, plus, substitute } from "../values/numbers/linear";
import { counterOf, onPass, strideOf } from "../values/numbers/loops";
import { originOf } from "../program/reaching";

/** A wide view whose constructor throws. */
export type Misalignment = { view: ViewCall } & (
  | { fault: "offset" | "length"; bytes: number }
  /** Some record of this size starts at a bad offset. */
  | { fault: "stride"; bytes: number }
  /** The `byteOffset` of a Buffer from outside can be anything. */
  | { fault: "foreign"; bytes?: undefined }
);

export function misalignment(file: Analysis, node: Node): Misalignment | undefined {
  const view = viewCallOf(file, node);
  if (!view || view.element.size === 1 || view.isHelper || !bufferEvidence(file, view)) return undefined;
  const offset = view.offset ? withKnownOffsets(file, linearOf(file, view.offset), 0) : fixed(0);
  const found = badOffset(file, view, offset) ?? badLength(file, view, offset);
  const isCertain = found?.fault === "offset" || found?.fault === "length";
  return found && (isCertain ? !isInTry(node) : !mayBeChecked(file, node)) ? found : undefined;
}

/** Writes out `x.byteOffset` where `x` is a known part of a known allocation. */
function withKnownOffsets(file: Analysis, value: Linear, depth: number): Linear {
  return substitute(value, ({ node }) => {
    const member = memberOf(node);
    return member?.name === "byteOffset" && depth < 4 ? byteOffsetOf(file, member.object, depth) : undefined;
  });
}

function byteOffsetOf(file: Analysis, array: Node, depth: number): Linear | undefined {
  const storage = storageOf(file, array);
  const origin = originOf(file, array);
  // Node aligns what it takes from its pool to eight bytes.
  if (storage.span === "whole" || storage.span === "prefix" || storage.allocation === origin) return fixed(0);
  const method = methodOf(origin);
  const [start] = method && /^(subarray|slice)$/.test(method.name) && storage.element?.size === 1 ? method.args : [];
  const base = method && start && depth < 4 ? byteOffsetOf(file, method.object, depth + 1) : undefined;
  return base && start && plus(base, linearOf(file, start));
}

function badOffset(file: Analysis, view: ViewCall, offset: Linear): Misalignment | undefined {
  const { size } = view.element;
  const uneven = offset.unknowns.filter(({ factor }) => factor % size !== 0);
  if (uneven.length === 0)
    return offset.constant % size === 0 ? undefined : { view, fault: "offset", bytes: offset.constant };
  if (uneven.some((unknown) => isForeignBufferOffset(file, unknown.node))) return { view, fault: "foreign" };
  for (const unknown of uneven) {
    const stride = strideOf(file, unknown, view.call);
    if (stride !== undefined && stride % size !== 0) return { view, fault: "stride", bytes: Math.abs(stride) };
  }
  const counter = counterOf(file, only(uneven)?.node ?? view.call);
  const first =
    counter && numberOf(file, counter.start.value) !== undefined ? onPass(file, offset, counter.loop, 0) : undefined;
  const startsBadly = first && first.constant % size !== 0 && first.unknowns.every(({ factor }) => factor % size === 0);
  return startsBadly ? { view, fault: "offset", bytes: first.constant } : undefined;
}

function isForeignBufferOffset(file: Analysis, node: Node): boolean {
  const member = memberOf(node);
  if (member?.name !== "byteOffset") return false;
  const { kind, span, isNodeBuffer } = storageOf(file, member.object);
  if (kind !== "unknown")
    return isNodeBuffer === true && (span === "outside" || (span === "part" && isCutAnywhere(file, member.object)));
  const reads = span === "outside" ? (slotOf(file, member.object)?.reads.slice(0, 64) ?? []) : [];
  return reads.some((read) => /^(read|write)(Big)?(U?Int|Float|Double)/.test(nameOf(memberOn(read) ?? read) ?? ""));
}

function isCutAnywhere(file: Analysis, array: Node): boolean {
  return methodOf(originOf(file, array))?.name === "subarray" && byteOffsetOf(file, array, 0) === undefined;
}

function badLength(file: Analysis, view: ViewCall, offset: Linear): Misalignment | undefined {
  const total = view.length ? undefined : byteLengthOf(file, view.source);
  const bytes = total && distance(total, offset);
  return bytes !== undefined && bytes > 0 && bytes % view.element.size !== 0
    ? { view, fault: "length", bytes }
    : undefined;
}

function byteLengthOf(file: Analysis, buffer: Node): Linear | undefined {
  const { allocation, element, isNodeBuffer } = storageOf(file, buffer);
  const origin = originOf(file, buffer);
  const slice = methodOf(allocation ?? origin);
  const [first, second] = allocation && "arguments" in allocation ? allocation.arguments : (slice?.args ?? []);
  if (
    !first ||
    isNodeBuffer ||
    (allocation && isCall(allocation) && functionOf(file, allocation.callee)) ||
    slice?.name === "from" ||
    slice?.name === "allocUnsafe"
  )
    return undefined;
  const unit = element?.size ?? 1;
  if (slice?.name === "slice") {
    const count =
      second && (numberOf(file, second) ?? 0) >= 0
        ? distance(linearOf(file, second), linearOf(file, first))
        : undefined;
    return count === undefined ? undefined : fixed(count * (memberOf(origin) ? unit : 1));
  }
  const count = listLength(first) ?? (slice?.name === "of" ? slice.args.length : allocation && numberOf(file, first));
  return count === undefined ? undefined : fixed(count * unit);
}

function isInTry(node: Node): boolean {
  const statement = closest(node, (above): above is Node => above.type === "TryStatement");
  return statement?.type === "TryStatement" && statement.handler !== null && bodyOf(statement) === bodyOf(node);
}

const testsAlignment = cached((file, body: Node): boolean =>
  operationsIn(file, body).some(({ operator, left, right }) => {
    if ((operator !== "%" && operator !== "&") || /^(length|byteLength)$/.test(nameOf(left) ?? "")) return false;
    const amount = numberOf(file, right);
    if (amount !== undefined) return [2, 4, 8].includes(operator === "%" ? amount : amount + 1);
    return operator === "%" || /BYTES_PER|size|align/i.test(file.sourceCode.getText(right));
  }),
);

/** Whether the function takes some remainder that may be of this offset, speaks of alignment, or catches the error. */
function mayBeChecked(file: Analysis, node: Node): boolean {
  const body = bodyOf(node);
  const lead = file.sourceCode.text.slice(Math.max(body.range[0], node.range[0] - 400), node.range[0]);
  return isInTry(node) || testsAlignment(file, body) || /align/i.test(lead);
}
