import { isDefined } from "../collections";
import { isKnownToTakeBytes, type RawArray, rawArraysIn } from "../facts/memory/consumers";
import { dependsOnHost, holdsRandomBytes } from "../facts/memory/host-bound";
import { isGovernedAt } from "../facts/memory/probes";
import { type Reinterpretation, reinterpretationOf } from "../facts/memory/reinterpretations";
import { cutFrom, isLaidOverBuffer, type View, viewsIn } from "../facts/memory/views";
import { perFile } from "../file";
import { fact } from "../graph/fact";
import { weakest } from "../knowledge/basis";
import type { Scalar } from "../knowledge/elements";
import { arrayHelperFor } from "../knowledge/platform/runtime-arrays";
import { decodeNumber } from "../layout/data/calculate";
import { hexBytes } from "../numerals";
import type { Fixable, Hazard } from "./hazard";
import { bigEndianOne } from "./order-witness";

// Memory is seen at two element widths, or a wide array goes to an API as raw bytes, so that a big-endian host gets other
// values. It misses memory whose other width shows only in another file, and reports memory that stays on the host
// where this file does not show that.

export type HostOrderHazard = HostOrderView | HostOrderArray;
export interface HostOrderView extends Hazard<"wideView" | "exposedBytes">, Reinterpretation {}
export interface HostOrderArray extends Fixable<"sentArray" | "filledArray"> {
  raw: RawArray;
}

const LABEL = "depends on host";

export const hostOrderHazardsIn = perFile((file): HostOrderHazard[] =>
  [...viewsIn(file).map(hostOrderView), ...rawArraysIn(file).map(hostOrderArray)].filter(isDefined),
);

export const hostOrderView = fact<View, HostOrderView | undefined>(undefined, (view) => {
  const found = reinterpretationOf(view);
  if (!found || !dependsOnHost(found)) return undefined;
  const { held } = found;
  const isNarrower = held !== undefined && held.size > view.element.size;
  return {
    ...found,
    kind: isNarrower ? "exposedBytes" : "wideView",
    node: view.call,
    label: LABEL,
    witness: witnessFor(isNarrower ? held : view.element),
    data: {
      name: view.isChosen ? "typed array" : view.name,
      helper: arrayHelperFor(view.element, "LE"),
      bits: (held?.size ?? 1) * 8,
    },
  };
});

function hostOrderArray(raw: RawArray): HostOrderArray | undefined {
  const { call, array, node, element, api, storage } = raw;
  // A view of other memory is reported where it is made, if its words are ever looked at.
  if (!isKnownToTakeBytes(raw) || isLaidOverBuffer(cutFrom(array) ?? array)) return undefined;
  if (isGovernedAt(call.at) || holdsRandomBytes(array)) return undefined;
  return {
    kind: api.effect === "read" ? "sentArray" : "filledArray",
    node,
    basis: weakest(storage.basis, api.basis),
    label: LABEL,
    witness: witnessFor(element),
    data: { name: `${element.name}Array`, helper: arrayHelperFor(element, "LE") },
    raw,
  };
}

function witnessFor(element: Scalar): string {
  const bytes = bigEndianOne(element).reverse();
  const value = decodeNumber(bytes, element.kind, false);
  const swapped = element.kind === "float" ? `about ${Number(value).toPrecision(2)}` : String(value);
  return `bytes \`${hexBytes(bytes)}\` are 1 on a little-endian host and ${swapped} on a big-endian one`;
}
