import { only } from "../collections";
import type { Analysis } from "../file";
import { originOf } from "../program/reaching";
import { memberOf, type Node } from "../syntax/ast";
import { quoted } from "../syntax/quoted";
import type { Storage } from "../values/kinds/kinds";
import { storageOrLook } from "../values/kinds/looks";
import { storageOf } from "../values/kinds/storage";
import { isSameView } from "../values/memory/offsets";
import { bufferEvidence, bufferHolder, type ViewCall } from "../values/memory/views";
import { numberOf } from "../values/numbers/constants";
import { linearOf } from "../values/numbers/linear";
import type { Hazard } from "./hazard";

/** A view whose length is in the wrong unit: bytes for wide elements, or wide elements for bytes. */
export interface MiscountedView extends Hazard<"bytesAsCount" | "countAsBytes"> {
  view: ViewCall;
  /** What the length must be multiplied by. */
  ratio: number;
}

export function miscountedView(file: Analysis, view: ViewCall): MiscountedView | undefined {
  const { length, element, source } = view;
  if (!length || view.isChosen || !(view.isHelper || bufferEvidence(file, view))) return undefined;
  const count = linearOf(file, length);
  const size = only(count.unknowns.filter(({ factor }) => factor > 0));
  const member = size?.factor === 1 ? memberOf(size.node) : undefined;
  const start = view.offset && memberOf(originOf(file, view.offset));
  const sized = [source, bufferHolder(file, source), start?.name === "byteOffset" ? start.object : undefined];
  const owner = member && sized.find((each) => each && isSameView(file, each, member.object));
  if (!owner) return undefined;
  const measured = storageOrLook(file, owner);
  const unit = unitOf(member.name, measured);
  if (unit === undefined || !isWrongUnit(unit, element.size)) return undefined;

  const isBytes = unit < element.size;
  const coversAll = count.constant === 0 && count.unknowns.length === 1 && startsAt(file, view, owner);
  if (!isBytes && !coversAll) return undefined;
  return {
    kind: isBytes ? "bytesAsCount" : "countAsBytes",
    node: length,
    basis: measured.basis,
    label: "wrong length",
    witness: witnessOf(unit, element.size),
    data: { name: view.name, size: element.size, holder: quoted(file, owner) },
    view,
    ratio: unit / element.size,
  };
}

/** How many bytes each unit of a size stands for. */
function unitOf(property: string, { kind, element }: Storage): number | undefined {
  if (property === "byteLength") return 1;
  return property === "length" && kind === "typed" ? element?.size : undefined;
}

/** Between two wide types, as many elements as before is how an array is narrowed in place. */
function isWrongUnit(unit: number, size: number): boolean {
  return unit < size || (unit > 1 && size === 1);
}

function startsAt(file: Analysis, { source, offset }: ViewCall, owner: Node): boolean {
  const start = offset && memberOf(originOf(file, offset));
  if (start?.name === "byteOffset") return isSameView(file, start.object, owner);
  return numberOf(file, offset) === 0 && (owner === source || storageOf(file, owner).span === "whole");
}

function witnessOf(unit: number, size: number): string {
  const bytes = 2 * Math.max(unit, size);
  return `Of ${bytes} bytes it ${unit < size ? "asks for" : "covers"} ${(bytes / unit) * size}.`;
}
