import { type Analysis, cached } from "../../file";
import { slotOf } from "../../program/fields";
import { argumentsFor } from "../../program/functions";
import { originOf } from "../../program/reaching";
import type { Write } from "../../program/writes";
import { consumerOf, contains, isCall, isElement, memberOf, methodOf, type Node, statementOf } from "../../syntax/ast";
import { storageOf } from "../../values/kinds/storage";
import { isFieldOfMessage } from "../../values/memory/messages";
import { anyViewCallOf, type ViewCall, viewsSharing } from "../../values/memory/views";
import { numberOf } from "../../values/numbers/constants";
import { otherUsesOfMemory } from "./aliasing";
import { MAX_SIBLINGS, type Reinterpretation } from "./reinterpretations";
import { type ViewUse, viewUseOf } from "./view-use";

/**
 * Whether memory is meant to be in the host's order, because only this machine ever sees it: its GPU, another of its
 * threads, or a second array of the same width.
 */
export function staysOnHost(file: Analysis, found: Reinterpretation): boolean {
  return isForGpu(file, found) || isSharedWithThread(file, found) || isKeptAsScratch(file, found);
}

function isForGpu(file: Analysis, { view, held }: Reinterpretation): boolean {
  const { isMapped, isBlank } = storageOf(file, view.source);
  if (isMapped) return true;
  const own = viewUseOf(file, view.call);
  const uses = [own, ...otherUsesOfMemory(file, view)];
  if (!uses.some(({ reachesGpu }) => reachesGpu) && !isOnlyStaged(file, own)) return false;
  // Numbers that are read from a file's bytes are as wrong on their way to the GPU as anywhere.
  return held !== undefined || isBlank === true || own.isWritten || !readsElements(own);
}

function readsElements({ touches }: ViewUse): boolean {
  return touches.some(({ kind, node }) => kind === "read" && !isCall(node));
}

/** Whether a view is only copied into arrays that go to the GPU. */
function isOnlyStaged(file: Analysis, { touches, escapes }: ViewUse): boolean {
  const targets = touches.filter(({ kind }) => kind !== "measure").map(({ node }) => targetOfCopy(node));
  return !escapes && targets.length > 0 && targets.every((target) => target && isStaging(file, target));
}

function targetOfCopy(use: Node): Node | undefined {
  const method = methodOf(use);
  if (method) return method.name === "set" ? method.object : undefined;
  const store = consumerOf(use);
  const isCopy = store.type === "AssignmentExpression" && store.operator === "=" && contains(store.right, use);
  return isCopy && isElement(store.left) ? store.left.object : undefined;
}

function isStaging(file: Analysis, array: Node): boolean {
  const origin = originOf(file, array);
  const view = anyViewCallOf(file, origin);
  const uses = view ? otherUsesOfMemory(file, view) : [viewUseOf(file, origin)];
  return storageOf(file, array).isMapped === true || uses.some(({ reachesGpu }) => reachesGpu);
}

/** A whole buffer that goes between threads, and is seen at one width only, is that of an array which was taken apart. */
function isSharedWithThread(file: Analysis, found: Reinterpretation): boolean {
  const { view } = found;
  if (!hasOneWidth(file, found) || isRecordHeader(file, view) || storageOf(file, view.source).allocation) return false;
  if (isFieldOfMessage(file, view.source)) return true;
  if (found.holder) return false;
  const writes = slotOf(file, view.source)?.writes ?? [];
  const valuesOf = ({ value, parameter }: Write): Node[] =>
    parameter ? argumentsFor(file, parameter).values.slice(0, MAX_WRITES) : value ? [value] : [];
  return writes.length <= MAX_WRITES && writes.flatMap(valuesOf).some((value) => isFieldOfMessage(file, value));
}

const MAX_WRITES = 16;

function isRecordHeader(file: Analysis, { offset, length }: ViewCall): boolean {
  // A thread that is told where its words are was not sent a record.
  if (offset && isFieldOfMessage(file, offset)) return false;
  return (offset !== undefined && numberOf(file, offset) !== 0) || numberOf(file, length) !== undefined;
}

function hasOneWidth(file: Analysis, { view, held }: Reinterpretation): boolean {
  return !held && widthsOf(file, viewsSharing(file, view)) === 1;
}

const widthsOf = cached((_, views: readonly ViewCall[]) => new Set(views.map(({ element }) => element.size)).size);

/** Views side by side over all of one buffer, which the file only keeps and fills, and whose origin it does not show. */
function isKeptAsScratch(file: Analysis, found: Reinterpretation): boolean {
  const { view, evidence } = found;
  const isInherited =
    memberOf(view.source)?.object.type === "ThisExpression" && slotOf(file, view.source)?.writes.length === 0;
  if ((evidence.basis === "proof" && !isInherited) || view.offset || found.holder || found.held) return false;
  const views = viewsSharing(file, view).slice(0, MAX_SIBLINGS);
  const isUsed = (other: ViewCall): boolean => viewUseOf(file, other.call).touches.length > 0;
  const isSeenAtOtherWidth = (other: ViewCall): boolean =>
    other.element.size !== view.element.size &&
    (other.element.size === 1 ? isUsed(other) || !isUsed(view) : readsElements(viewUseOf(file, other.call)));
  if (views.some(isSeenAtOtherWidth)) return false;
  const isKeptBeside = (other: ViewCall): boolean =>
    other.name !== view.name && !other.offset && isKept(other.call) && runTogether(view.call, other.call);
  return (
    isKept(view.call) &&
    views.some(isKeptBeside) &&
    !views.some(({ call }) => readsElements(viewUseOf(file, call)) && !viewUseOf(file, call).isWritten)
  );
}

/** Whether a value is stored in a field. */
function isKept(value: Node): boolean {
  const user = consumerOf(value);
  if (user.type === "ConditionalExpression") return isKept(user);
  return user.type === "AssignmentExpression" && memberOf(user.left) !== undefined;
}

function runTogether(a: Node, b: Node): boolean {
  return statementOf(a) !== statementOf(b) && statementOf(a).parent === statementOf(b).parent;
}
