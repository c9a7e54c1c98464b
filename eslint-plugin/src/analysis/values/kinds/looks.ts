import { wordSet } from "../../collections";
import { type Analysis, cached } from "../../file";
import { isElement, memberOf, memberOn, nameOf, type Node, writerOf } from "../../syntax/ast";
import { saysBytes, saysPixels, saysRecord } from "../../syntax/names";
import { slotOf } from "../../program/fields";
import type { Slot } from "../../program/slots";
import { isWasmMemory } from "./built-ins";

const VIEW_MEMBERS = new Set(
  [Uint8Array.prototype, Object.getPrototypeOf(Uint8Array.prototype), DataView.prototype].flatMap((prototype) =>
    Object.getOwnPropertyNames(prototype),
  ),
);

const BUFFER_MEMBERS = wordSet("copy equals compare toJSON write swap16 swap32 swap64 offset parent");

type Look = "view" | "unknown" | "other";

/** What an untyped value seems to be, from what else is done with it. */
export function lookOf(file: Analysis, holder: Node): Look {
  if (holder.type === "ObjectPattern") return "other";
  const slot = slotOf(file, holder);
  const look = slot ? lookOfSlot(file, slot) : "unknown";
  // The `data` of an untyped parameter is most often that of an ImageData, which spans its buffer.
  const isUnwrittenField = slot?.kind === "field" && slot.writes.length === 0;
  if (isUnwrittenField && (look === "unknown" || saysPixels(nameOf(memberOf(holder)?.object ?? holder))))
    return "other";
  if (look === "unknown" && saysBytes(nameOf(holder))) return "view";
  return look === "unknown" && (saysRecord(nameOf(holder)) || isWasmMemory(file, holder)) ? "other" : look;
}

const lookOfSlot = cached((_, slot: Slot): Look => {
  const members = slot.reads.flatMap((read) => memberOn(read) ?? []);
  const names = members.map((member) => (isElement(member) ? "subarray" : (memberOf(member)?.name ?? "")));
  const isViewMember = (name: string): boolean =>
    VIEW_MEMBERS.has(name) || BUFFER_MEMBERS.has(name) || /^(read|write)[BUIFD]/.test(name);
  if (!names.every(isViewMember) || members.some((member) => writerOf(member) && !isElement(member))) return "other";
  return names.some((name) => name !== "buffer" && name !== "offset") ? "view" : "unknown";
});
