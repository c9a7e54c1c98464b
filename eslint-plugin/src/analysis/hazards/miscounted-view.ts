import { only } from "../collections";
import { isSameObject } from "../facts/identity";
import { linearOf } from "../facts/linear";
import { bufferEvidence, holderOf, type View } from "../facts/memory/views";
import { orAsUsed } from "../graph/kinds/looks";
import { storageAt, storageOfValue } from "../graph/kinds/storage";
import { objectWith } from "../graph/match";
import { textOf } from "../graph/names";
import { numberOf } from "../graph/plain";
import type { Value } from "../graph/values";
import type { Hazard } from "./hazard";

/** A view whose length is in the wrong unit: bytes for wide elements, or wide elements for bytes. */
export interface MiscountedView extends Hazard<"bytesAsCount" | "countAsBytes"> {
  view: View;
  /** What the length must be multiplied by. */
  ratio: number;
}

export function miscountedView(view: View): MiscountedView | undefined {
  const { count, length, element, memory, start } = view;
  if (!count || !length || view.isChosen || !(view.isHelper || bufferEvidence(view))) return undefined;
  const sum = linearOf(count);
  const term = only(sum.terms.filter(({ factor }) => factor > 0));
  const size = term?.factor === 1 ? term.value : undefined;
  const owner = objectWith(size, "length", "byteLength");
  const isOwn = [memory, holderOf(memory), objectWith(start, "byteOffset")].some((each) => isSameObject(each, owner));
  if (!owner || !isOwn) return undefined;
  const measured = orAsUsed(storageAt(owner, view.at), owner);
  const unit = objectWith(size, "byteLength") ? 1 : measured.kind === "typed" ? measured.element?.size : undefined;
  if (unit === undefined) return undefined;
  // Between two wide types, or on a part, as many elements as before is how an array is narrowed in place.
  const coversAll = sum.constant === 0 && sum.terms.length === 1 && startsAt(view, owner);
  const isTooShort = unit > 1 && element.size === 1 && coversAll;
  if (unit >= element.size && !isTooShort) return undefined;
  const bytes = 2 * Math.max(unit, element.size);
  return {
    kind: isTooShort ? "countAsBytes" : "bytesAsCount",
    node: length,
    label: "wrong length",
    witness: `Of ${bytes} bytes it ${isTooShort ? "covers" : "asks for"} ${(bytes / unit) * element.size}.`,
    data: { name: view.name, size: element.size, holder: nameOfOwner(view, owner) },
    view,
    ratio: unit / element.size,
  };
}

function startsAt({ start }: View, owner: Value): boolean {
  const isWhole = numberOf(start) === 0 && storageOfValue(owner).span === "whole";
  return isWhole || isSameObject(objectWith(start, "byteOffset"), owner);
}

function nameOfOwner(view: View, owner: Value): string {
  return textOf(
    view.made,
    owner.uses.findLast(({ role, at }) => role === "object" && at.body === view.at.body)?.node ?? owner.node,
  );
}
