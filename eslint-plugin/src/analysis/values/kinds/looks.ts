import { type Analysis, cached } from "../../file";
import { saysImage, saysReceivedBytes, saysRecord, saysView } from "../../knowledge/hints/memory";
import { BUFFER_METHODS } from "../../knowledge/platform/accessors";
import { BUFFER_MEMBERS, DATA_VIEW_MEMBERS, LIST_MEMBERS, TYPED_ARRAY_MEMBERS } from "../../knowledge/platform/types";
import { slotOf } from "../../program/fields";
import type { Slot } from "../../program/slots";
import { callOf, isElement, memberOf, memberOn, nameOf, type Node, writerOf } from "../../syntax/ast";
import { isWasmMemory } from "./built-ins";
import { hinted, nodeBuffer, type Storage } from "./kinds";
import { storageOf } from "./storage";

// What an untyped value seems to be, from what else is done with it. All of these are hints.

export type Look = "view" | "unknown" | "other";

interface Members {
  names: string[];
  isIndexed: boolean;
  /** Whether a named member is assigned, which none of a view's can be. */
  isAssigned: boolean;
  /** Whether it is read again and again with no offset, as only a cursor can be. */
  isCursor: boolean;
}

const membersOfSlot = cached((_, { reads }: Slot): Members => {
  const members = reads.flatMap((read) => memberOn(read) ?? []);
  const named = members.filter((member) => !isElement(member));
  return {
    names: [...new Set(named.map((member) => memberOf(member)?.name ?? ""))],
    isIndexed: named.length < members.length,
    isAssigned: named.some((member) => writerOf(member) !== undefined),
    isCursor: named.filter(isReadWithoutOffset).length > 1,
  };
});

function isReadWithoutOffset(member: Node): boolean {
  const name = nameOf(member) ?? "";
  return name.startsWith("read") && BUFFER_METHODS.has(name) && callOf(member)?.arguments.length === 0;
}

export function lookOf(file: Analysis, holder: Node): Look {
  if (holder.type === "ObjectPattern") return "other";
  const slot = slotOf(file, holder);
  const look = slot ? lookOfMembers(membersOfSlot(file, slot)) : "unknown";
  // The `data` of an untyped parameter is most often that of an ImageData, which spans its buffer.
  const isUnwrittenField = slot?.kind === "field" && slot.writes.length === 0;
  const owner = isUnwrittenField ? memberOf(holder)?.object : undefined;
  const isInput = owner?.type !== "ThisExpression" && saysReceivedBytes(nameOf(holder));
  if (isUnwrittenField && ((look === "unknown" && !isInput) || saysImage(nameOf(owner ?? holder)))) return "other";
  if (look !== "unknown") return look;
  if (saysView(nameOf(holder))) return "view";
  return saysRecord(nameOf(holder)) || isWasmMemory(file, holder) ? "other" : "unknown";
}

/** Whether the code takes a member from it that no view has. */
export function hasOwnMembers(file: Analysis, node: Node): boolean {
  const slot = slotOf(file, node);
  return slot !== undefined && lookOfMembers(membersOfSlot(file, slot)) === "other";
}

function lookOfMembers({ names, isIndexed, isAssigned, isCursor }: Members): Look {
  if (isAssigned || isCursor || !names.every(isViewMember)) return "other";
  return isIndexed || names.some((name) => name !== "buffer" && name !== "offset") ? "view" : "unknown";
}

function isViewMember(name: string): boolean {
  return TYPED_ARRAY_MEMBERS.has(name) || DATA_VIEW_MEMBERS.has(name) || BUFFER_MEMBERS.has(name);
}

/** Whether it has a Buffer's readers or writers called on it, and nothing that a Buffer lacks. */
function isUsedAsNodeBuffer(file: Analysis, node: Node): boolean {
  const slot = slotOf(file, node);
  const members = slot && membersOfSlot(file, slot);
  return members?.names.some((name) => BUFFER_METHODS.has(name)) === true && lookOfMembers(members) === "view";
}

/** What a value is known to be, or else a Buffer if it is used as one. */
export function storageOrLook(file: Analysis, node: Node): Storage {
  const storage = storageOf(file, node);
  const isBuffer = storage.kind === "unknown" && isUsedAsNodeBuffer(file, node);
  return isBuffer ? hinted(nodeBuffer(storage.span ?? "unknown")) : storage;
}

/** An ArrayBuffer has no `length`, `push` or elements. */
export function isUsedAsList(file: Analysis, node: Node): boolean {
  const slot = slotOf(file, node);
  if (!slot || slot.writes.length > 1) return false;
  const { names, isIndexed } = membersOfSlot(file, slot);
  return isIndexed || names.some((name) => LIST_MEMBERS.has(name));
}
