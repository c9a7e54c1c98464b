import { isDefined } from "../../collections";
import { cached } from "../../file";
import { isMisspeltOffset } from "../../knowledge/hints/memory";
import { BUFFER_METHODS } from "../../knowledge/platform/accessors";
import { BUFFER_MEMBERS, DATA_VIEW_MEMBERS, LIST_MEMBERS, TYPED_ARRAY_MEMBERS } from "../../knowledge/platform/types";
import type { Slot } from "../../program/slots";
import { hinted, nodeBuffer, type Storage } from "../../program/types/storage";
import { callOf, isElement, memberOn, nameOf, type Node, writerOf } from "../../syntax/ast";
import { slotsOf } from "../origins";
import { plain } from "../plain";
import type { Value } from "../values";

// What an untyped value seems to be, from the members that the code takes from it. All of these are hints.

export type Look = "view" | "unknown" | "other";

/** Stand for an element, and for what no view allows: assigning a member, or reading on and on with no offset. */
const [ELEMENT, FOREIGN] = ["[]", "="];

const membersOfSlot = cached((_, { reads }: Slot): string[] => {
  const members = reads.flatMap((read) => memberOn(read) ?? []);
  const names = members.map((member) => (isElement(member) ? ELEMENT : writerOf(member) ? FOREIGN : nameOf(member)));
  const isCursor = members.filter(isReadWithoutOffset).length > 1;
  return [...new Set(isCursor ? [FOREIGN] : names.filter(isDefined))];
});

function isReadWithoutOffset(member: Node): boolean {
  const name = nameOf(member) ?? "";
  return name.startsWith("read") && BUFFER_METHODS.has(name) && callOf(member)?.arguments.length === 0;
}

function membersOf(given: Value, isWanted?: (slot: Slot) => boolean): string[] {
  const value = plain(given);
  return slotsOf(value).flatMap((slot) => (isWanted?.(slot) === false ? [] : membersOfSlot(value.at.body.file, slot)));
}

export function lookOfMembers(value: Value): Look {
  const names = membersOf(value);
  if (!names.every((name) => isViewMember(name) || isMisspeltOffset(name))) return "other";
  return names.some((name) => name !== "buffer" && name !== "offset") ? "view" : "unknown";
}

function isViewMember(name: string): boolean {
  return name === ELEMENT || TYPED_ARRAY_MEMBERS.has(name) || DATA_VIEW_MEMBERS.has(name) || BUFFER_MEMBERS.has(name);
}

/** What is known of a value, or else a Buffer if it has a Buffer's methods called on it and nothing that a Buffer lacks. */
export function orAsUsed(storage: Storage, value: Value): Storage {
  const names = storage.kind === "unknown" ? membersOf(value) : [];
  const isBuffer = names.some((name) => BUFFER_METHODS.has(name)) && names.every(isViewMember);
  return isBuffer ? hinted(nodeBuffer(storage.span ?? "unknown")) : storage;
}

/** An ArrayBuffer has no `length`, `push` or elements. */
export function isUsedAsList(value: Value): boolean {
  return membersOf(value, ({ writes }) => writes.length <= 1).some(
    (name) => name === ELEMENT || LIST_MEMBERS.has(name),
  );
}
