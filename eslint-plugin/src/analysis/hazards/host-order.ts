import { type Analysis, cached, perFile } from "../file";
import { arrayHelperFor } from "../knowledge/platform/runtime-arrays";
import { originOf } from "../program/reaching";
import { isGoverned, isGovernedAt } from "../uses/memory/governed";
import { staysOnHost } from "../uses/memory/host-bound";
import { holdsRandomBytes, isOrderNeutral } from "../uses/memory/order-neutral";
import { isLaidOverBuffer, type Reinterpretation, reinterpretationOf } from "../uses/memory/reinterpretations";
import { orderWitness } from "../values/bits/witness";
import { type RawArray, rawArraysIn } from "../values/memory/consumers";
import { cutFrom, type ViewCall, viewsIn } from "../values/memory/views";
import type { Hazard } from "./hazard";

/** Words that depend on the host's byte order, in code that does not allow for that. */
export type HostOrderHazard = HostOrderView | HostOrderArray;

export interface HostOrderView extends Hazard<"wideView" | "exposedBytes">, Reinterpretation {}

export interface HostOrderArray extends Hazard<"sentArray" | "filledArray"> {
  raw: RawArray;
}

const LABEL = "depends on host";

export const hostOrderHazardsIn = perFile((file): HostOrderHazard[] => [
  ...viewsIn(file).flatMap((view) => hostOrderView(file, view) ?? []),
  ...rawArraysIn(file).flatMap((raw) => hostOrderArray(file, raw) ?? []),
]);

export const hostOrderView = cached((file, view: ViewCall): HostOrderView | undefined => {
  const found = reinterpretationOf(file, view);
  if (!found || isOrderNeutral(file, found) || staysOnHost(file, found) || isGoverned(file, view)) return undefined;
  const { held, evidence } = found;
  const isNarrower = held !== undefined && held.size > view.element.size;
  return {
    ...found,
    kind: isNarrower ? "exposedBytes" : "wideView",
    node: view.call,
    basis: evidence.basis,
    label: LABEL,
    witness: orderWitness(isNarrower ? held : view.element),
    data: {
      name: view.isChosen ? "typed array" : view.name,
      helper: arrayHelperFor(view.element, "LE"),
      bits: (held?.size ?? 1) * 8,
    },
  };
});

function hostOrderArray(file: Analysis, raw: RawArray): HostOrderArray | undefined {
  const { call, array, element, effect, storage } = raw;
  // A view of other memory is reported where it is made, if its words are ever looked at.
  if (isLaidOverBuffer(file, cutFrom(file, originOf(file, array)) ?? array)) return undefined;
  if (isGovernedAt(file, call) || holdsRandomBytes(file, array)) return undefined;
  return {
    kind: effect === "read" ? "sentArray" : "filledArray",
    node: array,
    basis: storage.basis,
    label: LABEL,
    witness: orderWitness(element),
    data: { name: `${element.name}Array`, helper: arrayHelperFor(element, "LE") },
    raw,
  };
}
