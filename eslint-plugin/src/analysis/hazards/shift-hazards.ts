import { groupBy, isDefined } from "../collections";
import { perFile } from "../file";
import { isBigInt } from "../graph/kinds/storage";
import { keyOf } from "../graph/equality";
import { numberOf } from "../graph/plain";
import { shiftsIn } from "../graph/search";
import type { Operation } from "../graph/values";
import type { Hazard } from "./hazard";
import type { ShiftHazard } from "./shifts/shift-hazard";
import { signedShift } from "./shifts/signed-shift";
import { wideSplit } from "./shifts/wide-split";
import { lostPlaceValue, overflowingShift, truncatingShift } from "./shifts/wide-values";
import { wrappedCount } from "./shifts/wrapped-count";

export type { ShiftHazard } from "./shifts/shift-hazard";

export const shiftHazardsIn = perFile((file): ShiftHazard[] => {
  const found = shiftsIn(file)
    .map(hazardOf)
    .filter(isDefined)
    .filter(({ shift }) => ![shift, shift.left, shift.right].some(isBigInt));
  return [...groupBy(found, mistakeOf).values()].flatMap(asOneMistake);
});

/** Equal for the shifts that each take another high part of one number. */
function mistakeOf({ kind, shift, count }: ShiftHazard): string | Operation {
  const takesHighPart = kind === "count" && shift.operator !== "<<" && count > 0;
  return takesHighPart ? `${shift.at.body.node.range.join()} ${keyOf(shift.left)}` : shift;
}

function asOneMistake([first, ...others]: ShiftHazard[]): ShiftHazard[] {
  if (!first || others.length === 0) return first ? [first] : [];
  const related = others.map(({ node }) => ({ node, role: "This count wraps too." }));
  const steps = [first, ...others].map(({ shift }) => shift);
  return [{ ...first, related, steps, restsOn: steps.map(({ node }) => node) }];
}

export function isShiftHazard(hazard: Hazard): hazard is ShiftHazard {
  return "shift" in hazard;
}

function hazardOf(shift: Operation): ShiftHazard | undefined {
  const count = numberOf(shift.right);
  // Nothing can be said of what a shift by 1.5 or NaN is meant to give.
  if (count === 0 || !Number.isInteger(count ?? 0)) return undefined;
  if (count === undefined || count < 0 || count > 31) return wrappedCount(shift) ?? signedShift(shift);
  if (shift.operator === "<<") return overflowingShift(shift, count) ?? lostPlaceValue(shift, count);
  return wideSplit(shift, count) ?? truncatingShift(shift, count) ?? signedShift(shift);
}
