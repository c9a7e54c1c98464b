import { isDefined } from "../collections";
import { type Analysis, perFile } from "../file";
import type { Node } from "../syntax/ast";
import { placingOperations } from "../syntax/node-index";
import { shiftOf } from "../syntax/operations";
import { numberOf } from "../values/numbers/constants";
import type { Hazard } from "./hazard";
import type { ShiftHazard } from "./shifts/shift-hazard";
import { signedShift } from "./shifts/signed-shift";
import { wideSplit } from "./shifts/wide-split";
import { overflowingShift, truncatingShift } from "./shifts/wide-values";
import { wrappedCount } from "./shifts/wrapped-count";

export type { ShiftHazard, ShiftKind } from "./shifts/shift-hazard";

export const shiftHazardsIn = perFile((file): ShiftHazard[] =>
  placingOperations(file, "shift")
    .map((node) => hazardOf(file, node))
    .filter(isDefined),
);

export function isShiftHazard(hazard: Hazard): hazard is ShiftHazard {
  return "shift" in hazard;
}

function hazardOf(file: Analysis, node: Node): ShiftHazard | undefined {
  const shift = shiftOf(node);
  if (!shift) return undefined;
  const count = numberOf(file, shift.right);
  // Nothing can be said of what a shift by 1.5 or NaN is meant to give.
  if (count === 0 || (count !== undefined && !Number.isInteger(count))) return undefined;
  const isSigned = shift.operator === ">>";
  if (count === undefined || count < 1 || count > 31)
    return wrappedCount(file, shift) ?? (isSigned ? signedShift(file, shift) : undefined);
  if (shift.operator === "<<") return overflowingShift(file, shift, count);
  const cut = wideSplit(file, shift, count) ?? truncatingShift(file, shift, count);
  return cut ?? (isSigned ? signedShift(file, shift) : undefined);
}
