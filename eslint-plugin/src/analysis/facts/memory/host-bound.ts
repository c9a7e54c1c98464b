import { lookOfMembers } from "../../graph/kinds/looks";
import { storageOfValue } from "../../graph/kinds/storage";
import { callOf, objectWith, operationOf, realUsesOf } from "../../graph/match";
import { namesOf } from "../../graph/names";
import { originOf, sourcesOf } from "../../graph/origins";
import { numberOf, plain } from "../../graph/plain";
import type { Value } from "../../graph/values";
import { saysEvent } from "../../knowledge/hints/memory";
import { RANDOM_SOURCES } from "../../knowledge/platform/results";
import { importOf } from "../../program/externals";
import { listensFor } from "../../program/host";
import { isMadeByLength } from "./extents";
import { isFilledWithPieces, isOnlyMoved } from "./moved-words";
import { isGoverned } from "./probes";
import type { Reinterpretation } from "./reinterpretations";
import { isAtomic, type Touch, touchesOf, touchesOfMemory } from "./touches";
import { allocationOf, holderOf, type View, viewOf, viewsSharing } from "./views";

/** Whether a host of the other order would get other results from a view, in code that does not allow for that. */
export function dependsOnHost(found: Reinterpretation): boolean {
  const { view } = found;
  const isSameInEitherOrder = isOnlyMoved(view.made) || showsMovedWords(found) || holdsRandomBytes(view.made);
  return !isSameInEitherOrder && !staysOnHost(found) && !isGoverned(view);
}

/** The elements of an empty array may never have been numbers: only words cut from other bytes, or in a stated order. */
function showsMovedWords({ held, holder }: Reinterpretation): boolean {
  const words = held && holder && originOf(holder);
  return words !== undefined && isMadeByLength(allocationOf(words)) && isFilledWithPieces(words);
}

/** Whether only this machine ever sees the memory: its GPU, or another of its threads. */
function staysOnHost(found: Reinterpretation): boolean {
  return isForGpu(found) || isForAtomics(found.view) || isFromThread(found) || isKeptAsScratch(found);
}

function isForGpu({ view, held }: Reinterpretation): boolean {
  const { isMapped, isBlank } = view.storage;
  const own = touchesOf(view.made);
  if (isMapped) return true;
  const isStaged =
    !own.escapes && own.list.length > 0 && own.list.every((touch) => targetsOfCopy(touch).every(goesToGpu));
  if (!touchesOfMemory(view).reachesGpu && !isStaged) return false;
  // Numbers that are read from a file's bytes are as wrong on their way to the GPU as anywhere.
  return held !== undefined || isBlank === true || own.isWritten || !readsElements(view);
}

function readsElements({ made }: View): boolean {
  return touchesOf(made).list.some(({ kind, element }) => kind === "read" && element);
}

/** Undefined stands for a use that is no copy. */
function targetsOfCopy({ call, use: { by } }: Touch): (Value | undefined)[] {
  if (by?.kind !== "load") return [call?.name === "set" ? call.receiver : undefined];
  return realUsesOf(by).map(({ role, access }) => (role === "stored" ? access?.memory : undefined));
}

function goesToGpu(array: Value | undefined): boolean {
  if (!array) return false;
  const view = viewOf(array);
  return (
    storageOfValue(array).isMapped === true || (view ? touchesOfMemory(view) : touchesOf(originOf(array))).reachesGpu
  );
}

/** Atomics work on the host's own words, and guard memory that its own threads share. */
function isForAtomics(view: View): boolean {
  const isAllWide = viewsSharing(view).every(({ element }) => element.size > 1);
  return (isAllWide ? touchesOfMemory(view) : touchesOf(view.made)).list.some(({ call }) => isAtomic(call));
}

/** A whole buffer that goes between threads, and is seen at one width only, is that of an array which was taken apart. */
function isFromThread({ view, held, holder }: Reinterpretation): boolean {
  const { memory, start, count, element } = view;
  if (held ?? allocationOf(memory) ?? viewsSharing(view).some((other) => other.element.size !== element.size))
    return false;
  // A thread that is told where its words are was not sent a record.
  const isHeader = (start !== undefined && numberOf(start) !== 0) || numberOf(count) !== undefined;
  if (isHeader && !(start && isFieldOfMessage(start))) return false;
  return isFieldOfMessage(memory) || (!holder && sourcesOf(plain(memory)).some(isFieldOfMessage));
}

/** What a socket receives has no fields. The `buffer` of a message is one of them only if it has others. */
function isFieldOfMessage(given: Value): boolean {
  const field = originOf(given);
  const message = field.kind === "input" && field.name !== "data" && field.object && originOf(field.object);
  if (!message) return false;
  if (importOf(message.at.body.file, message.node)?.name === "workerData") return true;
  if (field.name !== "buffer") return isMessage(message);
  const isRecord = storageOfValue(message).kind === "unknown" && lookOfMembers(message) === "other";
  return isRecord && (isMessage(message) || namesOf(message).some(saysEvent));
}

/** Node gives a listener the data itself, and a browser gives it an event. */
function isMessage(given: Value): boolean {
  const value = operationOf(given, "||", "??")?.left ?? given;
  const event = plain(objectWith(value, "data") ?? value);
  return (
    event.kind === "input" &&
    event.parameter !== undefined &&
    listensFor(event.at.body.file, event.parameter.fn, "message")
  );
}

/** Views side by side over all of one buffer, which the file only keeps and fills, and whose origin it does not show. */
function isKeptAsScratch({ view, basis, held, holder }: Reinterpretation): boolean {
  if (basis === "proof" || (view.start ?? held ?? holder)) return false;
  const views = viewsSharing(view);
  const isKeptBeside = (other: View): boolean =>
    other.name !== view.name && other.at.body === view.at.body && isKept(other.made);
  const takesNumbers = (other: View): boolean =>
    readsElements(other) && (other.element.size !== view.element.size || !touchesOf(other.made).isWritten);
  return isKept(view.made) && views.some(isKeptBeside) && !views.some(takesNumbers);
}

function isKept({ uses }: Value): boolean {
  return uses.some(({ role, by }) => role === "kept" || (by?.kind === "choice" && isKept(by)));
}

/** Random bytes make equally random words in either order. */
export function holdsRandomBytes(array: Value): boolean {
  const view = viewOf(array);
  const holder = view && holderOf(view.memory);
  const { list } = view ? touchesOfMemory(view) : touchesOf(allocationOf(array) ?? array);
  const calls = [callOf(originOf(holder ?? array)), ...list.map(({ call }) => call)];
  return calls.some((call) => call && RANDOM_SOURCES.has(call.name));
}
