import { type Analysis, cached } from "../../file";
import { type Scalar, scalar } from "../../knowledge/elements";
import { storageOf } from "../../values/kinds/storage";
import { methodOf, nameOf, type Node } from "../../syntax/ast";
import { elementSizeInName } from "../../syntax/names";
import { spellingOf } from "../../syntax/text";
import { viewUseOf } from "./view-use";
import { numberOf } from "../../values/numbers/constants";
import { distance, type Linear, linearOf, linearOrZero, plus, times } from "../../values/numbers/linear";
import { originOf } from "../../program/reaching";
import {
  type BufferEvidence,
  bufferEvidence,
  bufferHolder,
  type ViewCall,
  viewCallOf,
  viewsSharing,
} from "../../values/memory/views";

/** A view that shows memory at another element width than it was written with. */
export interface Reinterpretation {
  view: ViewCall;
  evidence: BufferEvidence;
  /** The wide elements that the memory holds. Absent where it holds bytes. */
  held?: Scalar;
  /** The array whose `buffer` the view is laid over. */
  holder?: Node;
}

/** Only this many other views of one buffer are compared with each. */
const MAX_SIBLINGS = 32;

export const reinterpretationOf = cached((file, view: ViewCall): Reinterpretation | undefined => {
  const evidence = view.isHelper ? undefined : bufferEvidence(file, view);
  if (!evidence) return undefined;
  const memory = storageOf(file, view.source);
  const holder = bufferHolder(file, view.source);
  if (memory.isBlank) return onBlankMemory(file, view, evidence);

  const namedSize =
    holder && storageOf(file, holder).kind === "unknown" ? elementSizeInName(nameOf(holder)) : undefined;
  // As many elements as the array has can only be elements of the same width.
  if (
    holder &&
    !memory.element &&
    view.length &&
    spellingOf(file, view.length) === `${spellingOf(file, holder)}.length`
  )
    return undefined;
  const held = memory.element ?? (namedSize === undefined ? undefined : scalar("uint", namedSize));
  if (!held || held.size === 1) return view.element.size > 1 ? { view, evidence, holder } : undefined;
  if (held.size === view.element.size || (holder && isLaidOverBuffer(file, holder))) return undefined;
  return { view, evidence: memory.element ? evidence : "name", held, holder };
});

function isLaidOverBuffer(file: Analysis, array: Node): boolean {
  const view = viewCallOf(file, originOf(file, array));
  return view !== undefined && !view.isHelper && bufferEvidence(file, view) !== undefined;
}

/** Of two widths on a new buffer, the wide view is the culprit beside bytes, and the narrower one beside a wide view. */
function onBlankMemory(file: Analysis, view: ViewCall, evidence: BufferEvidence): Reinterpretation | undefined {
  if (view.element.size === 1) return undefined;
  const rivals = viewsSharing(file, view)
    .slice(0, MAX_SIBLINGS)
    .filter((other) => other.element.size !== view.element.size && !other.isHelper)
    .filter((other) => mayOverlap(file, view, other) && !onlyMovesBlankMemory(file, other));
  const wider = rivals.find(({ element }) => element.size > view.element.size);
  if (wider) return { view, evidence, held: wider.element };
  return rivals.some(({ element }) => element.size === 1) ? { view, evidence } : undefined;
}

function mayOverlap(file: Analysis, a: ViewCall, b: ViewCall): boolean {
  const startOf = ({ offset }: ViewCall): Linear => linearOrZero(file, offset);
  const gapAfter = (first: ViewCall, second: ViewCall): number | undefined =>
    first.length &&
    distance(startOf(second), plus(startOf(first), times(linearOf(file, first.length), first.element.size)));
  if ((gapAfter(a, b) ?? -1) >= 0 || (gapAfter(b, a) ?? -1) >= 0) return false;
  // Regions carved out at offsets that are computed separately are taken to be separate.
  const [earlier, later] = a.call.range[0] < b.call.range[0] ? [a, b] : [b, a];
  return !earlier.length || !later.offset || distance(startOf(a), startOf(b)) !== undefined;
}

/** As in `new Uint8Array(bigger).set(new Uint8Array(old))`, which grows a buffer without looking at its bytes. */
function onlyMovesBlankMemory(file: Analysis, bytes: ViewCall): boolean {
  const { touches, escapes } = viewUseOf(file, bytes.call);
  const isMove = (node: Node): boolean => {
    const method = methodOf(node);
    const [argument] = method?.args ?? [];
    if (!method || !argument) return false;
    if (method.name === "fill") return numberOf(file, argument) === 0;
    return method.name === "set" && [method.object, argument].every((side) => storageOf(file, side).isBlank);
  };
  return !escapes && touches.length > 0 && touches.every(({ node }) => isMove(node));
}
