import { isDefined } from "../collections";
import { distance, fixed, type Linear } from "../facts/linear";
import { loopsAround, onPass, strideOf } from "../facts/loops";
import { byteLengthOf, startOf } from "../facts/memory/extents";
import { bufferEvidence, cutFrom, type View, viewsIn } from "../facts/memory/views";
import { rangeAt } from "../facts/range";
import type { Analysis } from "../file";
import { orAsUsed } from "../graph/kinds/looks";
import { storageOfValue } from "../graph/kinds/storage";
import { objectWith, stepOf } from "../graph/match";
import { commentsOn } from "../graph/names";
import { isCaught } from "../graph/origins";
import type { Operation, Value } from "../graph/values";
import { modulo } from "../integers/integer";
import { saysAlignment } from "../knowledge/hints/memory";
import { arrayHelperFor } from "../knowledge/platform/runtime-arrays";
import { UNKNOWN } from "../program/types/storage";
import type { Fixable } from "./hazard";

// A wide view whose constructor throws, as its offset or the length that it takes is no multiple of its element size. It
// misses an offset of which nothing is known, and one that varies in a function that takes some remainder.

/** With "stride", some record starts at a bad offset. With "foreign", a Buffer's `byteOffset` can be anything. */
type Fault = { kind: "offset" | "length" | "stride"; bytes: number | string } | { kind: "foreign"; bytes?: undefined };

export interface Misalignment extends Fixable<Fault["kind"]> {
  view: View;
}

export function misalignmentsIn(file: Analysis): Misalignment[] {
  return viewsIn(file).map(misalignment).filter(isDefined);
}

export function misalignment(view: View): Misalignment | undefined {
  const { call, element, name, made } = view;
  const basis = element.size === 1 || view.isHelper || view.isChosen ? undefined : bufferEvidence(view);
  const fault = basis && (badOffset(view) ?? badLength(view));
  if (!fault || isCaught(made)) return undefined;
  const { kind, bytes = 0 } = fault;
  if ((kind === "stride" || kind === "foreign") && mayBeChecked(view)) return undefined;
  return {
    kind,
    node: kind === "length" ? call : (view.offset ?? call),
    basis,
    label: "misaligned",
    data: { bytes, size: element.size, name, helper: arrayHelperFor(element, "LE") },
    view,
  };
}

function badOffset(view: View): Fault | undefined {
  const { start, at, element } = view;
  const offset = startOf(view);
  const uneven = offset.terms.filter(({ factor }) => factor % element.size !== 0);
  if (!start || uneven.length === 0)
    return offsetOf(offset.terms.length > 0 ? element.size : 0, offset.constant, element.size);
  const { isWhole, stride, residue } = rangeAt(start, at);
  const period = [1, 2, 4].map((part) => element.size / part).find((each) => each > 1 && stride % each === 0);
  if (isWhole && period && (period === element.size || residue % period !== 0))
    return offsetOf(stride && period, residue, period);
  return uneven.some(({ value }) => isOffsetOfForeignBuffer(value)) ? { kind: "foreign" } : badRecord(view, offset);
}

/** An offset that is always `period * n + residue`. */
function offsetOf(period: number, residue: number, size: number): Fault | undefined {
  if (residue % size === 0) return undefined;
  return { kind: "offset", bytes: period === 0 ? residue : `${period}n + ${modulo(residue, period)}` };
}

function badRecord({ at, element: { size } }: View, offset: Linear): Fault | undefined {
  const loops = loopsAround(at);
  const stride = loops.map((loop) => strideOf(offset, loop)).find((each) => each % size !== 0);
  if (stride !== undefined) return { kind: "stride", bytes: Math.abs(stride) };
  const first = loops.reduce((sum, loop) => onPass(sum, loop, 0), offset);
  return first.terms.every(({ factor }) => factor % size === 0) ? offsetOf(0, first.constant, size) : undefined;
}

function isOffsetOfForeignBuffer(value: Value): boolean {
  const array = objectWith(value, "byteOffset");
  const { span, isNodeBuffer } = array ? orAsUsed(storageOfValue(array), array) : UNKNOWN;
  return isNodeBuffer === true && (span === "outside" || (span === "part" && cutFrom(array ?? value) !== undefined));
}

function badLength(view: View): Fault | undefined {
  const total = view.count ? undefined : byteLengthOf(view.memory);
  const bytes = total === undefined ? undefined : distance(fixed(total), startOf(view));
  return bytes !== undefined && bytes > 0 && bytes % view.element.size !== 0 ? { kind: "length", bytes } : undefined;
}

/** Whether the function takes some remainder that may be of this offset, or speaks of alignment. */
function mayBeChecked({ made, at }: View): boolean {
  const { operations, calls } = at.body;
  return (
    operations.some(takesRemainder) || calls.some(({ name }) => saysAlignment(name)) || saysAlignment(commentsOn(made))
  );
}

const ALIGNMENTS = [2, 4, 8];

function takesRemainder(operation: Operation): boolean {
  const step = stepOf(operation, "%", "&");
  if (objectWith(step?.operand ?? operation.left, "length", "byteLength")) return false;
  if (step) return ALIGNMENTS.includes(step.operator === "%" ? step.amount : step.amount + 1);
  return operation.operator === "%" || (operation.operator === "&" && stepOf(operation.right, "-")?.amount === 1);
}
