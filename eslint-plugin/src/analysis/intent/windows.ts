import { countsFromBuffer, type Cut, holderMeasuredBy, ingredientsOf } from "../facts/memory/cuts";
import { allocationOf } from "../facts/memory/views";
import { perFile } from "../file";
import { type Look, lookOfMembers } from "../graph/kinds/looks";
import { storageAt, storageOfValue } from "../graph/kinds/storage";
import { isTestedNoView } from "../graph/kinds/tested";
import { callOf, objectWith } from "../graph/match";
import { functionNamesOf, namesOf, speltName } from "../graph/names";
import { functionCalledBy, isInSameFunction, originOf, slotsOf } from "../graph/origins";
import { plain } from "../graph/plain";
import { type FieldRead, fieldReadsIn } from "../graph/search";
import { isThis } from "../graph/summaries";
import type { Call, Value } from "../graph/values";
import type { Basis } from "../knowledge/basis";
import {
  mayNameView,
  saysAddress,
  saysCarrier,
  saysHeap,
  saysImage,
  saysMemory,
  saysPiece,
  saysReceivedBytes,
  saysRecord,
  saysView,
} from "../knowledge/hints/memory";
import { slotOf } from "../program/fields";
import { callersOf } from "../program/functions";
import { annotatedStorage } from "../program/types/annotations";
import { isView, type Storage } from "../program/types/storage";
import { speaksOfBluetooth } from "../graph/kinds/loaders";
import { mayUseBufferProperty } from "../syntax/signs-in-text";

// Whether the `x` of `x.buffer` is a view, and may be only part of its buffer. Where no type says so, names do.

/** An `x.buffer`, with what is known of `x`. */
export interface Window {
  read: FieldRead;
  holder: Value;
  storage: Storage;
  /** Whether `x` is a view, or only may be one. */
  look: Look;
  /** A proof only where `x` is proven to be a view. */
  basis: Basis;
}

/** Those whose `x` is some other object with a field of that name are left out. */
export const windowsIn = perFile((file): Window[] =>
  (mayUseBufferProperty(file) ? fieldReadsIn(file, "buffer") : []).flatMap((read) => {
    const { object: holder, objectNode, at } = read;
    const storage = storageAt(holder, at, objectNode);
    const look = isThis(holder) || isTestedNoView(holder, at) ? "other" : lookOf(read, storage);
    return look === "other" ? [] : { read, holder, storage, look, basis: isView(storage) ? storage.basis : "hint" };
  }),
);

function lookOf(read: FieldRead, storage: Storage): Look {
  if (isView(storage) || storage.kind === "mixed") return "view";
  const holder = plain(read.object);
  if (storage.kind !== "unknown" || (holder.kind === "input" && holder.name === "")) return "other";
  const names = namesOf(holder);
  const look = lookOfMembers(holder);
  const owner = ownerOfForeignField(read);
  // The `data` of an untyped parameter is most often that of an ImageData, which spans its buffer.
  if (owner && namesOf(owner).some(saysImage)) return "other";
  if (look !== "unknown") return look;
  if (isCarriedData(holder)) return "view";
  if (owner && (isThis(owner) || !names.some(saysReceivedBytes))) return "other";
  if (names.some(saysView)) return "view";
  return names.some((name) => saysRecord(name) || saysMemory(name)) ? "other" : "unknown";
}

/** The `a` of `a.b.buffer`, where the file never writes `a.b`. */
function ownerOfForeignField({ object, objectNode }: FieldRead): Value | undefined {
  const slot = slotOf(object.at.body.file, objectNode);
  return slot?.kind === "field" && slot.writes.length === 0 && object.kind === "input" ? object.object : undefined;
}

/** Whether the file shows the view to be cut from a larger buffer, or a pool. */
export function isKnownPart({ storage: { span } }: Window): boolean {
  return span === "part" || span === "prefix";
}

/** Whether a view may start after the start of its buffer. `isParsed` is set where it is taken apart as a record. */
export function mayStartLater({ read, holder, storage: { kind, span } }: Window, isParsed: boolean): boolean {
  const origin = originOf(holder);
  if (span === "part") return true;
  if (span === "whole" || span === "prefix" || isHeap(read)) return false;
  if (!isParsed && isWholeImage(origin, read)) return false;
  // The DataView that a Bluetooth handler is given is a characteristic's value, which has a buffer of its own.
  if (span === "outside") return kind !== "dataview" || !speaksOfBluetooth(read.at.body.file);
  // What a call makes is usually new, unless its name says that it picks a piece out of some input.
  const maker = origin.kind === "input" && origin.object ? originOf(origin.object) : origin;
  if (maker.kind === "call" && !saysPiece(maker.name) && !isOnlyDeclared(maker)) return false;
  return (
    namesOf(origin).some(saysReceivedBytes) ||
    slotsOf(holder).some((slot) => slot.kind === "variable" || slot.kind === "parameter")
  );
}

/** By the name that it comes with, or has here. One that it gets on another path is for another kind of input. */
function isHeap({ object, objectNode }: FieldRead): boolean {
  return [namesOf(plain(object))[0], speltName(objectNode)].some(saysHeap);
}

/** Whether all that the file has of a callee is its type. Anyone may implement that, and it promises no whole buffer. */
function isOnlyDeclared(call: Call): boolean {
  const declared = call.receiver && annotatedStorage(call.at.body.file, call.node);
  return declared !== undefined && isView(declared) && !functionCalledBy(call) && !allocationOf(call);
}

/** Whether a value is the bytes that a file, a packet or a response brings in its `data`. */
export function isCarriedData(value: Value): boolean {
  const owner = objectWith(value, "data");
  return owner !== undefined && namesOf(plain(owner)).some(saysCarrier) && storageOfValue(value).span === "outside";
}

/** Code that takes pixels a word at a time is handed whole images, unless other files call it. */
function isWholeImage(holder: Value, read: FieldRead): boolean {
  const parameter = holder.kind === "input" && isInSameFunction(holder, read) ? holder.parameter : undefined;
  if (parameter && callersOf(holder.at.body.file, parameter.fn).isOpen) return false;
  return [...functionNamesOf(read), ...namesOf(holder)].some(saysImage);
}

/** Whether a position counts from the start of the buffer, as it has the view's offset in it or is an address in a heap. */
export function isFromBufferStart(position: Value, { read, holder, storage }: Window): boolean {
  if (countsFromBuffer(position, holder)) return true;
  const names = namesOf(plain(holder));
  const mayBeHeap = isHeap(read) || (!isView(storage) && !names.some(saysView));
  const isAddress = (value: Value): boolean => [callOf(value)?.name, ...namesOf(value)].some(saysAddress);
  return mayBeHeap && ingredientsOf(position).some(isAddress);
}

/** Whether a cut from `x.buffer` may take bytes that are not `x`'s. */
export function missesWindow({ view, start, count }: Partial<Cut>, window: Window): boolean {
  const { holder, look, storage } = window;
  // An untyped `x.buffer.slice()` may as well be of a plain array or string.
  if (!view && look !== "view") return false;
  // `Buffer.from` also copies a Buffer, which many a packet or upload keeps under that name.
  if (view?.name === "Buffer" && look !== "view" && !namesOf(plain(holder)).some(mayNameView)) return false;
  // A length that comes from the whole buffer, or from the view's own offset, reaches round the view on purpose.
  if (count && (ingredientsOf(count).some(holderMeasuredBy) || isFromBufferStart(count, window))) return false;
  if (start && isFromBufferStart(start, window)) return false;
  if (storage.span === "prefix") return !count && view?.name !== "DataView";
  return mayStartLater(window, view?.name === "DataView" || view?.name === "Buffer" || count !== undefined);
}
