import { only } from "../collections";
import { type Analysis, cached } from "../file";
import { saysAlignment, saysElementSize } from "../knowledge/hints/memory";
import { arrayHelperFor } from "../knowledge/platform/runtime-arrays";
import { originOf } from "../program/reaching";
import { bodyOf, closest, contains, memberOf, nameOf, type Node, unwrap } from "../syntax/ast";
import { operationsIn } from "../syntax/node-index";
import { operationOf } from "../syntax/operations";
import { storageOrLook } from "../values/kinds/looks";
import { byteLengthOf, byteOffsetOf, withKnownOffsets } from "../values/memory/extents";
import { bufferEvidence, cutFrom, type ViewCall, viewsIn } from "../values/memory/views";
import { numberOf } from "../values/numbers/constants";
import { integerOf } from "../values/numbers/integer-of";
import { distance, fixed, type Linear, linearOf, type Unknown } from "../values/numbers/linear";
import { counterOf, onPass, strideOf } from "../values/numbers/loops/counters";
import type { Hazard } from "./hazard";

/**
 * A wide view whose constructor throws. With "stride", some record starts at a bad offset. With "foreign", the
 * `byteOffset` of a Buffer from outside can be anything.
 */
export interface Misalignment extends Hazard<Fault["kind"]> {
  view: ViewCall;
}

type Fault = { kind: "offset" | "length" | "stride"; bytes: number | string } | { kind: "foreign"; bytes?: undefined };

export function misalignmentsIn(file: Analysis): Misalignment[] {
  return viewsIn(file).flatMap((view) => misalignment(file, view) ?? []);
}

export function misalignment(file: Analysis, view: ViewCall): Misalignment | undefined {
  const { call, element, name } = view;
  const evidence = element.size === 1 || view.isHelper || view.isChosen ? undefined : bufferEvidence(file, view);
  if (!evidence) return undefined;
  const offset = view.offset ? withKnownOffsets(file, linearOf(file, view.offset)) : fixed(0);
  const fault = badOffset(file, view, offset) ?? badLength(file, view, offset);
  if (!fault || isCaught(call)) return undefined;
  const { kind, bytes = 0 } = fault;
  if ((kind === "stride" || kind === "foreign") && mayBeChecked(file, call)) return undefined;
  return {
    kind,
    node: kind === "length" ? call : (view.offset ?? call),
    basis: evidence.basis,
    label: "misaligned",
    data: { bytes, size: element.size, name, helper: arrayHelperFor(element, "LE") },
    view,
  };
}

function badOffset(file: Analysis, view: ViewCall, offset: Linear): Fault | undefined {
  if (!view.offset) return undefined;
  const { size } = view.element;
  const uneven = offset.unknowns.filter(({ factor }) => factor % size !== 0);
  if (uneven.length === 0) return atResidue(offset.unknowns.length > 0 ? size : 0, offset.constant, size);
  const { isWhole, stride, residue } = integerOf(file, view.offset);
  const period = [size, size / 2, size / 4].find((each) => each > 1 && stride % each === 0);
  if (isWhole && period !== undefined && (period === size || residue % period !== 0))
    return atResidue(stride === 0 ? 0 : period, residue, period);
  if (uneven.some((unknown) => isForeignBufferOffset(file, unknown.node))) return { kind: "foreign" };
  return badRecord(file, view, offset, uneven);
}

/** An offset that is always `period * n + residue`. */
function atResidue(period: number, residue: number, size: number): Fault | undefined {
  if (residue % size === 0) return undefined;
  return { kind: "offset", bytes: period === 0 ? residue : `${period}n + ${((residue % period) + period) % period}` };
}

function badRecord(
  file: Analysis,
  { call, element: { size } }: ViewCall,
  offset: Linear,
  uneven: Unknown[],
): Fault | undefined {
  for (const unknown of uneven) {
    const stride = strideOf(file, unknown, call);
    if (stride !== undefined && stride % size !== 0) return { kind: "stride", bytes: Math.abs(stride) };
  }
  const counter = counterOf(file, only(uneven)?.node ?? call);
  const first = counter?.start.unknowns.length === 0 ? onPass(file, offset, counter.loop, 0) : undefined;
  return first?.unknowns.every(({ factor }) => factor % size === 0) ? atResidue(0, first.constant, size) : undefined;
}

function isForeignBufferOffset(file: Analysis, node: Node): boolean {
  const member = memberOf(node);
  if (member?.name !== "byteOffset") return false;
  const { span, isNodeBuffer } = storageOrLook(file, member.object);
  return isNodeBuffer === true && (span === "outside" || (span === "part" && isCutAnywhere(file, member.object)));
}

function isCutAnywhere(file: Analysis, array: Node): boolean {
  return cutFrom(file, originOf(file, array)) !== undefined && byteOffsetOf(file, array) === undefined;
}

function badLength(file: Analysis, view: ViewCall, offset: Linear): Fault | undefined {
  const total = view.length ? undefined : byteLengthOf(file, view.source);
  const bytes = total === undefined ? undefined : distance(fixed(total), offset);
  return bytes !== undefined && bytes > 0 && bytes % view.element.size !== 0 ? { kind: "length", bytes } : undefined;
}

function isCaught(node: Node): boolean {
  const statement = closest(node, (above): above is Node => above.type === "TryStatement");
  if (statement?.type !== "TryStatement" || !statement.handler) return false;
  return contains(statement.block, node) && bodyOf(statement) === bodyOf(node);
}

const ALIGNMENTS = [2, 4, 8];

const testsAlignment = cached((file, body: Node): boolean =>
  operationsIn(file, body).some(({ operator, left, right }) => {
    const isSize = nameOf(left) === "length" || nameOf(left) === "byteLength";
    if ((operator !== "%" && operator !== "&") || isSize) return false;
    const amount = numberOf(file, right);
    if (amount !== undefined) return ALIGNMENTS.includes(operator === "%" ? amount : amount + 1);
    return operator === "%" || saysElementSize(nameOf(operationOf(unwrap(right))?.left ?? right));
  }),
);

/** How many characters before a view may speak of its alignment. */
const MAX_LEAD = 400;

/** Whether the function takes some remainder that may be of this offset, or speaks of alignment. */
function mayBeChecked(file: Analysis, node: Node): boolean {
  const body = bodyOf(node);
  const lead = file.sourceCode.text.slice(Math.max(body.range[0], node.range[0] - MAX_LEAD), node.range[0]);
  return testsAlignment(file, body) || saysAlignment(lead);
}
